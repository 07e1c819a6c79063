//! The shared solutions: Taylor series at an ordinary point, continued along an interval.

mod singular;
mod taylor;

use gcrd_ore::Operator;
use gcrd_poly::{Complex64, euclidean_norm};

use self::singular::Singularities;
use self::taylor::{Equation, Patch};
use crate::{Answer, Error, limits};

const MOST_TERMS: usize = 10_000;
const MOST_POINTS: usize = 100_000;

/// Where the solutions are wanted.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Interval {
    ends: Option<(f64, f64)>,
    point: Option<f64>,
    points: usize,
    terms: usize,
}

impl Interval {
    /// 101 evenly spaced points from `from` to `to`, and series of 12 terms.
    pub fn new(from: f64, to: f64) -> Self {
        Self { ends: Some((from, to)), ..Self::near_point() }
    }

    /// The same on an interval around the expansion point that reaches halfway to the nearest
    /// singular point, and at most 1 to each side.
    pub fn near_point() -> Self {
        Self { ends: None, point: None, points: 101, terms: 12 }
    }

    /// The expansion point. The default is 0 if that is an ordinary point of the interval, and
    /// otherwise one near the middle.
    pub fn with_point(self, point: f64) -> Self {
        Self { point: Some(point), ..self }
    }

    /// The number of points with values, at least 2.
    pub fn with_points(self, points: usize) -> Self {
        Self { points: points.max(2), ..self }
    }

    /// The number of Taylor coefficients.
    pub fn with_terms(self, terms: usize) -> Self {
        Self { terms, ..self }
    }
}

/// A basis of the solutions of a GCRD.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solutions {
    /// The expansion point.
    pub point: f64,
    /// The points at which there are values.
    pub grid: Vec<f64>,
    /// Solution k has k-th derivative 1 at `point`, and its other derivatives below the order 0.
    pub basis: Vec<Solution>,
}

/// One shared solution.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The coefficients of (t − point)ⁿ.
    pub series: Vec<f64>,
    /// The values on the grid.
    pub values: Vec<f64>,
    /// For each given operator f, the largest |f·y| on the grid, relative to the largest product of
    /// the norms of f's coefficients and of y's derivatives.
    pub residuals: Vec<f64>,
}

/// A basis of the solutions of `answer.gcrd`, and how well each satisfies each of `operators`.
///
/// An apparent singularity, where every solution is analytic, is passed by way of the complex plane.
///
/// # Errors
///
/// [`Error::SingularPoint`] names a true singular point in the interval or on the way to it.
pub fn solutions(
    operators: &[Operator],
    answer: &Answer,
    interval: &Interval,
) -> Result<Solutions, Error> {
    limits::check_operators(operators)?;
    limits::at_most("the number of terms", interval.terms, MOST_TERMS)?;
    limits::at_most("the number of points", interval.points, MOST_POINTS)?;
    let Interval { ends, point, points, terms } = *interval;
    let (from, to) = ends.unwrap_or((-1.0, 3.0));
    if !(from < to && (to - from).is_finite() && point.is_none_or(f64::is_finite)) {
        return Err(Error::Interval);
    }
    let noise = answer.condition.unwrap_or(1.0) * answer.distance;
    let singularities = Singularities::of(&answer.gcrd.leading(), to - from, noise)?;
    let point = singularities.expansion_point(point, from, to)?;
    let reach =
        singularities.roots().iter().map(|root| (root - point).norm() / 2.0).fold(1.0, f64::min);
    let (from, to) = ends.unwrap_or((point - reach, point + reach));
    if from >= to {
        return Err(Error::Interval);
    }
    let grid: Vec<f64> =
        (0..points).map(|k| from + (to - from) * (k as f64 / (points - 1) as f64)).collect();
    if answer.order() == 0 {
        return Ok(Solutions { point, grid, basis: vec![] });
    }

    let derivatives = operators.iter().map(Operator::order).max().unwrap_or(0) + 1;
    let equation = Equation::new(&answer.gcrd, singularities.roots(), derivatives);
    let start = equation.unit_jets(1.0);
    let mut patches = singularities.cover(&equation, point, &start, from.min(point))?;
    patches.reverse();
    patches.extend(singularities.cover(&equation, point, &start, to.max(point))?);
    let jets_at = |&t: &f64| {
        let index = patches.partition_point(|patch| patch.right_end < t).min(patches.len() - 1);
        Patch::jets(&patches[index].patch, t.into(), derivatives)
    };
    let jets: Vec<Vec<Vec<Complex64>>> = grid.iter().map(jets_at).collect();

    let solution = |(k, series): (usize, Vec<Complex64>)| Solution {
        series: series.iter().take(terms).map(|c| c.re).collect(),
        values: jets.iter().map(|at| at[k][0].re).collect(),
        residuals: operators
            .iter()
            .map(|operator| residual(operator, grid.iter().zip(jets.iter().map(|at| &at[k][..]))))
            .collect(),
    };
    let basis: Vec<Solution> = equation
        .series(point.into(), 1.0, &start, terms)
        .into_iter()
        .enumerate()
        .map(solution)
        .collect();
    let finite = basis
        .iter()
        .flat_map(|y| y.series.iter().chain(&y.values).chain(&y.residuals))
        .all(|x| x.is_finite());
    if finite { Ok(Solutions { point, grid, basis }) } else { Err(Error::OutOfRange) }
}

fn residual<'a>(
    operator: &Operator,
    jets: impl Iterator<Item = (&'a f64, &'a [Complex64])>,
) -> f64 {
    let operator = operator.normalized();
    let rows: Vec<_> = (0..=operator.order()).map(|i| operator.polynomial(i)).collect();
    let (mut error, mut size): (f64, f64) = (0.0, f64::MIN_POSITIVE);
    for (&t, jet) in jets {
        let (coefficients, jet) =
            (rows.iter().map(|row| row.evaluate(t)), jet[..rows.len()].iter().map(|y| y.re));
        error =
            error.max(coefficients.clone().zip(jet.clone()).map(|(c, y)| c * y).sum::<f64>().abs());
        size = size.max(euclidean_norm(coefficients) * euclidean_norm(jet));
    }
    error / size
}
