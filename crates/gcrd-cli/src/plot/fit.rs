//! The plot of a fit: the samples with the fitted solution, and below them the residuals.

use gcrd::fit::{Equation, Samples};
use plotters::prelude::*;

use super::axis::{Axis, Scale};
use super::{COLOURS, HEIGHT, chart, draw};
use crate::failure::Failure;

const RESIDUALS_HEIGHT: u32 = 240;

/// A longer record is drawn by the lowest and the highest point in each of this many parts, so that no outlier is lost.
const MOST_PARTS: usize = 1000;

type Points = Vec<(f64, f64)>;

/// What is drawn of one record.
struct Drawing {
    samples: Points,
    fitted: Points,
    residuals: Points,
}

pub(crate) fn fit(samples: &Samples, equation: &Equation) -> Result<String, Failure> {
    let t = samples.t();
    let mut order: Vec<usize> = (0..t.len()).collect();
    order.sort_by(|&a, &b| t[a].total_cmp(&t[b]));
    let drawing = |(record, fitted): (&Vec<Option<f64>>, &Vec<f64>)| {
        let points = |height: fn(f64, f64) -> f64| {
            thinned(
                order.iter().filter_map(|&k| Some((t[k], height(record[k]?, fitted[k])))).collect(),
            )
        };
        Drawing {
            samples: points(|y, _| y),
            fitted: points(|_, fit| fit),
            residuals: points(|y, fit| y - fit),
        }
    };
    let drawings: Vec<Drawing> =
        samples.records().iter().zip(&equation.values).map(drawing).collect();
    let horizontal = Axis::new(t[order[0]]..t[order[t.len() - 1]], Scale::Real);
    let values =
        axis(drawings.iter().flat_map(|drawing| drawing.samples.iter().chain(&drawing.fitted)))?;
    let residuals = axis(drawings.iter().flat_map(|drawing| &drawing.residuals))?;
    let title = format!(
        "Fit of order {} and degree {}",
        equation.operator.order(),
        equation.operator.degree()
    );
    draw(HEIGHT + RESIDUALS_HEIGHT, |area| {
        let (upper, lower) = area.split_vertically(HEIGHT);
        let mut above =
            chart(&upper, &title, (horizontal.clone(), "t"), (values, "samples and fit"))?;
        let mut below = chart(&lower, "Residuals", (horizontal, "t"), (residuals, "sample - fit"))?;
        let mut legend = Vec::new();
        for ((drawing, colour), number) in drawings.into_iter().zip(COLOURS.iter().cycle()).zip(1..)
        {
            let dot = |point| Circle::new(point, 2, colour.mix(0.5).filled());
            above.draw_series(drawing.samples.into_iter().map(dot))?;
            above.draw_series(LineSeries::new(drawing.fitted, colour.stroke_width(2)))?;
            below.draw_series(drawing.residuals.into_iter().map(dot))?;
            legend.push((format!("record {number}"), colour.stroke_width(2)));
        }
        Ok(legend)
    })
}

fn axis<'a>(points: impl Iterator<Item = &'a (f64, f64)>) -> Result<Axis, gcrd::Error> {
    let (least, most) =
        points.fold((0.0, 0.0), |(least, most), &(_, y)| (y.min(least), y.max(most)));
    Axis::around(least, most)
}

fn thinned(points: Points) -> Points {
    if points.len() <= 2 * MOST_PARTS {
        return points;
    }
    let extremes = |part: &[(f64, f64)]| {
        let by_height = |a: &usize, b: &usize| part[*a].1.total_cmp(&part[*b].1);
        let [lowest, highest] =
            [(0..part.len()).min_by(by_height), (0..part.len()).max_by(by_height)]
                .map(Option::unwrap_or_default);
        [part[lowest.min(highest)], part[lowest.max(highest)]]
    };
    points.chunks(points.len().div_ceil(MOST_PARTS)).flat_map(extremes).collect()
}
