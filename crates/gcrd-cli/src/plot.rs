//! SVG plots of a profile and of solutions.

use std::error::Error;

use gcrd::{Algebra, Profile, Solutions};
use plotters::coord::Shift;
use plotters::prelude::*;

use crate::failure::Failure;

/// The entries of the legend, if the chart was drawn.
type Drawn = Result<Vec<(String, ShapeStyle)>, Box<dyn Error>>;

const SIZE: (u32, u32) = (860, 440);

/// The legend has a strip of its own, so that it hides nothing.
const LEGEND_WIDTH: u32 = 150;

const COLOURS: [RGBColor; 5] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
];

/// Distances are drawn as their logarithms; an exact zero is drawn this far below the largest.
const DECADES: f64 = 17.0;

pub(crate) fn profile(profile: &Profile) -> Result<String, Failure> {
    let values = || {
        profile
            .entries
            .iter()
            .flat_map(|entry| entry.distance().into_iter().chain([entry.lower_bound]))
            .chain(profile.suggested_tolerance)
    };
    let top =
        values().map(f64::log10).filter(|log| log.is_finite()).reduce(f64::max).unwrap_or(0.0);
    let height = |distance: f64| distance.log10().max(top - DECADES);
    let heights = values().map(height).fold(top, f64::min).floor() - 1.0..top.ceil() + 1.0;
    let orders = 0.5..profile.entries.len().max(1) as f64 + 0.5;
    draw(|area| {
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
        let mut legend = Vec::new();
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
            chart.draw_series([band])?;
            legend.push(("widest gap".to_owned(), COLOURS[2].mix(0.15).stroke_width(12)));
        }
        if let Some(tolerance) = profile.suggested_tolerance {
            let (level, style) = (height(tolerance), BLACK.stroke_width(1));
            chart.draw_series(LineSeries::new(
                [(orders.start, level), (orders.end, level)],
                style,
            ))?;
            legend.push((format!("tol {tolerance:.2e}"), style));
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
            chart.draw_series(line)?;
            legend.push((name.to_owned(), colour.stroke_width(2)));
        }
        Ok(legend)
    })
}

pub(crate) fn solutions(
    solutions: &Solutions,
    algebra: Algebra,
    variable: &str,
) -> Result<String, Failure> {
    let values = solutions.basis.iter().flat_map(|solution| &solution.values);
    let (least, most) = values.fold((0.0, 0.0), |(least, most), &y| (y.min(least), y.max(most)));
    let (grid, margin) =
        (&solutions.grid, if most > least { 0.05 * most - 0.05 * least } else { 1.0 });
    if !(most - least + 2.0 * margin).is_finite() {
        return Err(gcrd::Error::OutOfRange.into());
    }
    draw(|area| {
        let mut chart = builder(area, "Shared solutions")
            .build_cartesian_2d(grid[0]..grid[grid.len() - 1], least - margin..most + margin)?;
        let short = |y: &f64| {
            if most.max(-least) < 1e5 {
                format!("{}", (y * 1e6).round() / 1e6 + 0.0)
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
        let mut legend = Vec::new();
        for (index, (solution, &colour)) in
            solutions.basis.iter().zip(COLOURS.iter().cycle()).enumerate()
        {
            let line = LineSeries::new(
                grid.iter().copied().zip(solution.values.iter().copied()),
                colour.filled().stroke_width(2),
            );
            // A sequence has values at its marks alone.
            chart.draw_series(line.point_size(if algebra == Algebra::Shift { 3 } else { 0 }))?;
            legend.push((format!("y{}", index + 1), colour.stroke_width(2)));
        }
        Ok(legend)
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

fn draw_legend(
    area: &DrawingArea<SVGBackend<'_>, Shift>,
    entries: Vec<(String, ShapeStyle)>,
) -> Result<(), Box<dyn Error>> {
    for ((name, style), y) in entries.into_iter().zip((55..).step_by(22)) {
        area.draw(&PathElement::new([(0, y), (20, y)], style))?;
        area.draw(&Text::new(name, (27, y - 6), ("sans-serif", 15)))?;
    }
    Ok(())
}

fn draw(
    content: impl FnOnce(&DrawingArea<SVGBackend<'_>, Shift>) -> Drawn,
) -> Result<String, Failure> {
    let mut svg = String::new();
    let drawn = {
        let area = SVGBackend::with_string(&mut svg, SIZE).into_drawing_area();
        let (chart, strip) = area.split_horizontally(SIZE.0 - LEGEND_WIDTH);
        area.fill(&WHITE).map_err(Into::into).and_then(|()| draw_legend(&strip, content(&chart)?))
    };
    drawn.map_err(|error| Failure::Other(format!("cannot draw the plot: {error}")))?;
    Ok(svg)
}
