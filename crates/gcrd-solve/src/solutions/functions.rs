//! The shared solutions of operators: Taylor series at an ordinary point, continued along an interval.

use gcrd_ore::Operator;
use gcrd_poly::{Complex64, euclidean_norm};

use super::basis::{Solution, Solutions};
use super::interval::Interval;
use super::singular::Singularities;
use super::taylor::{Equation, Patch};
use crate::types::budget::Budget;
use crate::{Answer, Error};

/// How fast the solutions turn is seen at this many points that no even grid shares.
const PROBES: u32 = 256;

/// A line through points this many to the radian looks smooth.
const POINTS_PER_RADIAN: f64 = 3.0;

pub(super) fn values(
    operators: &[Operator],
    answer: &Answer,
    interval: &Interval,
    budget: &Budget,
) -> Result<Solutions, Error> {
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
        return Ok(Solutions { point, grid, basis: vec![], resolving_points: 2 });
    }

    let derivatives = operators.iter().map(Operator::order).max().unwrap_or(0) + 1;
    let equation = Equation::new(&answer.gcrd, singularities.roots(), derivatives, budget);
    let start = equation.unit_jets(1.0);
    let mut patches = singularities.cover(&equation, point, &start, from.min(point))?;
    patches.reverse();
    patches.extend(singularities.cover(&equation, point, &start, to.max(point))?);
    let jets_at = |t: f64, count: usize| {
        let index = patches.partition_point(|patch| patch.right_end < t).min(patches.len() - 1);
        if budget.is_over() {
            Err(Error::Interrupted)
        } else {
            Ok(Patch::jets(&patches[index].patch, t.into(), count))
        }
    };

    let series = equation.series(point.into(), 1.0, &start, terms)?;
    let mut values = vec![Vec::with_capacity(points); series.len()];
    let mut residuals = vec![vec![Residual::default(); operators.len()]; series.len()];
    let normalized: Vec<Operator> = operators.iter().map(Operator::normalized).collect();
    for &t in &grid {
        let at = |operator: &Operator| {
            (0..=operator.order()).map(|i| operator.polynomial(i).evaluate(t)).collect()
        };
        let coefficients: Vec<Vec<f64>> = normalized.iter().map(at).collect();
        for ((jet, values), residuals) in
            jets_at(t, derivatives)?.iter().zip(&mut values).zip(&mut residuals)
        {
            values.push(jet[0].re);
            residuals
                .iter_mut()
                .zip(&coefficients)
                .for_each(|(residual, own)| residual.add(own, jet));
        }
    }
    let solution = |((series, values), residuals): ((Vec<Complex64>, _), Vec<Residual>)| Solution {
        series: series.iter().take(terms).map(|c| c.re).collect(),
        values,
        residuals: residuals.iter().map(Residual::relative).collect(),
    };
    let basis: Vec<Solution> =
        series.into_iter().zip(values).zip(residuals).map(solution).collect();
    let probe =
        |k| jets_at(from + (to - from) * (f64::from(k) * std::f64::consts::SQRT_2).fract(), 2);
    let radians = (to - from) * frequency(&(0..PROBES).map(probe).collect::<Result<Vec<_>, _>>()?);
    let resolving_points = ((POINTS_PER_RADIAN * radians).ceil() as usize).max(2);
    let finite = basis
        .iter()
        .flat_map(|y| y.series.iter().chain(&y.values).chain(&y.residuals))
        .all(|x| x.is_finite());
    if finite {
        Ok(Solutions { point, grid, basis, resolving_points })
    } else {
        Err(Error::OutOfRange)
    }
}

/// The largest slope of any solution over its largest value, from jets at several points.
fn frequency(jets: &[Vec<Vec<Complex64>>]) -> f64 {
    let largest = |k: usize, n: usize| jets.iter().map(|at| at[k][n].re.abs()).fold(0.0, f64::max);
    (0..jets[0].len()).map(|k| largest(k, 1) / largest(k, 0)).fold(0.0, f64::max)
}

/// How well one solution satisfies one operator, at the points so far.
#[derive(Clone, Default)]
struct Residual {
    error: f64,
    size: f64,
}

impl Residual {
    fn add(&mut self, coefficients: &[f64], jet: &[Complex64]) {
        let jet = jet[..coefficients.len()].iter().map(|y| y.re);
        self.error = self
            .error
            .max(coefficients.iter().zip(jet.clone()).map(|(c, y)| c * y).sum::<f64>().abs());
        self.size =
            self.size.max(euclidean_norm(coefficients.iter().copied()) * euclidean_norm(jet));
    }

    fn relative(&self) -> f64 {
        self.error / self.size.max(f64::MIN_POSITIVE)
    }
}
