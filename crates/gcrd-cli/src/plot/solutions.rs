//! The plot of the solution that initial values pick, or else of the basis.

use dashu_base::EstimatedLog2;
use gcrd::{Algebra, Solution, Solutions};
use plotters::prelude::*;

use super::axis::{Axis, Scale};
use super::{COLOURS, HEIGHT, chart, draw};
use crate::failure::Failure;

/// A sequence whose terms differ by more than this factor gets a logarithmic scale.
const WIDEST_LINEAR: f64 = 1e3;

/// Up to this many terms get a mark each.
const MOST_MARKS: usize = 200;

pub(crate) fn solutions(
    solutions: &Solutions,
    algebra: Algebra,
    variable: &str,
) -> Result<String, Failure> {
    let (grid, is_sequence) = (&solutions.grid, algebra == Algebra::Shift);
    let letter = if is_sequence { "a" } else { "y" };
    let (title, curves): (_, Vec<(String, &Solution)>) = match &solutions.solution {
        Some(solution) => {
            ("The solution with the initial values", vec![(letter.to_owned(), solution)])
        }
        None => {
            let named = |(solution, k)| (format!("y{k}"), solution);
            ("Shared solutions", solutions.basis.iter().zip(1..).map(named).collect())
        }
    };
    let is_logarithmic = is_sequence && curves.iter().any(|curve| needs_logarithms(curve.1));
    let heights = |solution: &Solution| {
        if is_logarithmic { logarithms(solution) } else { solution.values.clone() }
    };
    let curves: Vec<(String, Vec<f64>)> =
        curves.into_iter().map(|(name, solution)| (name, heights(solution))).collect();

    let all = || curves.iter().flat_map(|curve| &curve.1).copied().filter(|y| y.is_finite());
    let (least, most) =
        (all().fold(f64::INFINITY, f64::min), all().fold(f64::NEG_INFINITY, f64::max));
    let (vertical, label) = if is_logarithmic {
        (
            Axis::new((least - 0.1).floor()..(most + 0.1).ceil(), Scale::Logarithmic),
            "absolute value",
        )
    } else {
        (Axis::around(least, most)?, "value")
    };
    let scale = if is_sequence { Scale::Integer } else { Scale::Real };
    let horizontal = Axis::new(grid[0]..grid[grid.len() - 1], scale);
    draw(HEIGHT, |area| {
        let mut chart = chart(area, title, (horizontal, variable), (vertical, label))?;
        let mut legend = Vec::new();
        for ((name, heights), &colour) in curves.iter().zip(COLOURS.iter().cycle()) {
            let points: Vec<(f64, f64)> =
                grid.iter().copied().zip(heights.iter().copied()).collect();
            // A sequence has values at its marks alone, and a term 0 has no logarithm.
            let mark = if is_sequence && grid.len() <= MOST_MARKS { 3 } else { 0 };
            let line = LineSeries::new(
                points.into_iter().filter(|point| point.1.is_finite()),
                colour.filled().stroke_width(2),
            );
            chart.draw_series(line.point_size(mark))?;
            legend.push((name.clone(), colour.stroke_width(2)));
        }
        Ok(legend)
    })
}

/// Whether a line would hide most terms beside the largest. One that is small by chance does not count.
fn needs_logarithms(sequence: &Solution) -> bool {
    let mut sizes = logarithms(sequence);
    sizes.retain(|size| size.is_finite());
    sizes.sort_by(f64::total_cmp);
    let is_wide = |largest: &f64| largest - sizes[sizes.len() / 4] > WIDEST_LINEAR.log10();
    sizes.last().is_some_and(is_wide) || sequence.values.iter().any(|term| term.is_infinite())
}

/// The decimal logarithm of the size of each term, also beyond the range of doubles.
fn logarithms(sequence: &Solution) -> Vec<f64> {
    let of_fraction =
        |term: &gcrd::exact::Rational| f64::from(term.log2_est()) * std::f64::consts::LOG10_2;
    match &sequence.terms {
        Some(terms) => terms
            .iter()
            .map(|term| if term.is_zero() { f64::NEG_INFINITY } else { of_fraction(term) })
            .collect(),
        None => sequence.values.iter().map(|term| term.abs().log10()).collect(),
    }
}
