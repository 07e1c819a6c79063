//! SVG plots of a profile and of solutions.

use std::error::Error;
use std::path::Path;

use gcrd::{Profile, Solutions};
use plotters::coord::Shift;
use plotters::prelude::*;

use crate::failure::Failure;
use crate::printer::save;

type Drawn = Result<(), Box<dyn Error>>;

const COLOURS: [RGBColor; 5] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
];

/// Distances are drawn as their logarithms; an exact zero is drawn this far below the largest.
const DECADES: f64 = 17.0;

pub(crate) fn profile(profile: &Profile, path: &Path) -> Result<(), Failure> {
    let values = || {
        profile
            .entries
            .iter()
            .flat_map(|entry| entry.distance().into_iter().chain([entry.lower_bound]))
    };
    let top =
        values().map(f64::log10).filter(|log| log.is_finite()).reduce(f64::max).unwrap_or(0.0);
    let height = |distance: f64| distance.log10().max(top - DECADES);
    let heights = values().map(height).fold(top, f64::min).floor() - 1.0..top.ceil() + 1.0;
    let orders = 0.5..profile.entries.len().max(1) as f64 + 0.5;
    draw(path, |area| {
        let mut chart = builder(area, "Distance to a GCRD of each order")
            .build_cartesian_2d(orders.clone(), heights.clone())?;
        let whole = |x: &f64, prefix: &str| {
            if x.fract() == 0.0 { format!("{prefix}{x}") } else { String::new() }
        };
        let label = format!("distance ({} norm)", profile.norm.name());
        let mut mesh = chart.configure_mesh();
        mesh.x_desc("order")
            .y_desc(label)
            .label_style(("sans-serif", 15))
            .light_line_style(TRANSPARENT);
        mesh.x_label_formatter(&|x| whole(x, "")).y_label_formatter(&|y| whole(y, "1e")).draw()?;
        if let Some(order) = profile.widest_gap {
            let found = |index: usize| {
                profile
                    .entries
                    .get(index)
                    .and_then(|entry| entry.distance())
                    .map_or(heights.end, height)
            };
            let shade = COLOURS[2].mix(0.15).filled();
            let band = Rectangle::new(
                [(orders.start, found(order - 1)), (orders.end, found(order))],
                shade,
            );
            chart
                .draw_series([band])?
                .label("widest gap")
                .legend(move |(x, y)| Rectangle::new([(x, y - 5), (x + 20, y + 5)], shade));
        }
        let found = profile
            .entries
            .iter()
            .filter_map(|entry| Some((entry.order as f64, height(entry.distance()?))));
        let bounds =
            profile.entries.iter().map(|entry| (entry.order as f64, height(entry.lower_bound)));
        for (name, points, colour) in [
            ("best found", found.collect::<Vec<_>>(), COLOURS[0]),
            ("lower bound", bounds.collect(), COLOURS[1]),
        ] {
            let line = LineSeries::new(points, colour.filled().stroke_width(2)).point_size(4);
            chart.draw_series(line)?.label(name).legend(move |at| stroke(at, colour));
        }
        Ok(chart
            .configure_series_labels()
            .position(SeriesLabelPosition::LowerRight)
            .label_font(("sans-serif", 15))
            .background_style(WHITE)
            .draw()?)
    })
}

pub(crate) fn solutions(solutions: &Solutions, variable: &str, path: &Path) -> Result<(), Failure> {
    let values = solutions.basis.iter().flat_map(|solution| &solution.values);
    let (least, most) = values.fold((0.0, 0.0), |(least, most), &y| (y.min(least), y.max(most)));
    let (grid, margin) =
        (&solutions.grid, if most > least { 0.05 * most - 0.05 * least } else { 1.0 });
    if !(most - least + 2.0 * margin).is_finite() {
        return Err(gcrd::Error::OutOfRange.into());
    }
    draw(path, |area| {
        let mut chart = builder(area, "Shared solutions")
            .build_cartesian_2d(grid[0]..grid[grid.len() - 1], least - margin..most + margin)?;
        let short = |y: &f64| {
            if most.max(-least) < 1e5 {
                format!("{}", (y * 1e6).round() / 1e6)
            } else {
                format!("{y:.1e}")
            }
        };
        chart
            .configure_mesh()
            .x_desc(variable)
            .y_label_formatter(&short)
            .label_style(("sans-serif", 15))
            .light_line_style(TRANSPARENT)
            .draw()?;
        for (index, (solution, &colour)) in
            solutions.basis.iter().zip(COLOURS.iter().cycle()).enumerate()
        {
            let line = LineSeries::new(
                grid.iter().copied().zip(solution.values.iter().copied()),
                colour.stroke_width(2),
            );
            chart
                .draw_series(line)?
                .label(format!("y{}", index + 1))
                .legend(move |at| stroke(at, colour));
        }
        Ok(chart
            .configure_series_labels()
            .position(SeriesLabelPosition::UpperLeft)
            .label_font(("sans-serif", 15))
            .background_style(WHITE)
            .draw()?)
    })
}

fn builder<'a, 'b, 'c>(
    area: &'a DrawingArea<SVGBackend<'c>, Shift>,
    title: &str,
) -> Box<ChartBuilder<'a, 'b, SVGBackend<'c>>> {
    let mut builder = Box::new(ChartBuilder::on(area));
    builder
        .caption(title, ("sans-serif", 20))
        .margin(15)
        .x_label_area_size(45)
        .y_label_area_size(70);
    builder
}

fn stroke((x, y): (i32, i32), colour: RGBColor) -> PathElement<(i32, i32)> {
    PathElement::new([(x, y), (x + 20, y)], colour.stroke_width(2))
}

fn draw(
    path: &Path,
    content: impl FnOnce(&DrawingArea<SVGBackend<'_>, Shift>) -> Drawn,
) -> Result<(), Failure> {
    let mut svg = String::new();
    let area = SVGBackend::with_string(&mut svg, (720, 440)).into_drawing_area();
    let drawn = area.fill(&WHITE).map_err(Into::into).and_then(|()| content(&area));
    drop(area);
    drawn.map_err(|error| Failure::Other(format!("cannot draw the plot: {error}")))?;
    save(path, &svg)
}
