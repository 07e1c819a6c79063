//! The plot of the distance to a GCRD of each order.

use gcrd::{Profile, ProfileEntry};
use plotters::prelude::*;

use super::axis::{Axis, Scale};
use super::{COLOURS, HEIGHT, chart, draw};
use crate::failure::Failure;

/// Distances are drawn as their logarithms; an exact zero is drawn this far below the largest.
const DECADES: f64 = 17.0;

pub(crate) fn profile(profile: &Profile) -> Result<String, Failure> {
    let both = |entry: &ProfileEntry| entry.distance().into_iter().chain([entry.lower_bound]);
    let values = || profile.entries.iter().flat_map(both).chain(profile.suggested_tolerance);
    let top =
        values().map(f64::log10).filter(|log| log.is_finite()).reduce(f64::max).unwrap_or(0.0);
    let height = |distance: f64| distance.log10().max(top - DECADES);
    let heights = values().map(height).fold(top, f64::min).floor() - 1.0..top.ceil() + 1.0;
    let orders = 0.5..profile.entries.len().max(1) as f64 + 0.5;
    draw(HEIGHT, |area| {
        let label = format!("distance ({} norm)", profile.norm.name());
        let horizontal = (Axis::new(orders.clone(), Scale::Integer), "order");
        let vertical = (Axis::new(heights.clone(), Scale::Logarithmic), label.as_str());
        let mut chart = chart(area, "Distance to a GCRD of each order", horizontal, vertical)?;
        let mut legend = Vec::new();
        if let Some(order) = profile.widest_gap {
            let distance = |index: usize| profile.entries.get(index)?.distance();
            let found = |index: usize| distance(index).map_or(heights.end, height);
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
