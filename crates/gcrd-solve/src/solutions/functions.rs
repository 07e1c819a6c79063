//! The shared solutions of operators: Taylor series at an ordinary point, continued along an interval.

use gcrd_exact::{Conditions, Rational};
use gcrd_ore::Operator;
use gcrd_poly::{Complex64, euclidean_norm};

use super::basis::{Solution, Solutions};
use super::continuation::Path;
use super::fit::{self, Condition, double};
use super::interval::Interval;
use super::singular::Singularities;
use crate::taylor::{Equation, Jets};
use crate::types::budget::Budget;
use crate::{Answer, Error, Note};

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
    let Interval { ends, point, points, terms, ref conditions } = *interval;
    let places: Vec<f64> = conditions.values.iter().map(|own| double(&own.point)).collect();
    let (from, to) = ends.unwrap_or((-1.0, 3.0));
    if !(from < to && (to - from).is_finite() && point.iter().chain(&places).all(|x| x.is_finite()))
    {
        return Err(Error::Interval);
    }
    let noise = answer.condition.unwrap_or(1.0) * answer.distance;
    let singularities = Singularities::of(&answer.gcrd.leading(), to - from, noise)?;
    let is_ordinary = |&place: &f64| singularities.expansion_point(Some(place), from, to).is_ok();
    let point = point.or(places.first().copied().filter(is_ordinary));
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
        let mut solutions = Solutions::none(point, grid, 2);
        solutions.notes.extend(fit::without_basis(conditions));
        return Ok(solutions);
    }

    let derivatives = operators.iter().map(Operator::order).max().unwrap_or(0) + 1;
    let highest =
        conditions.values.iter().map(|own| own.derivative + 1).fold(derivatives, usize::max);
    let equation = Equation::new(&answer.gcrd, singularities.roots(), highest, budget);
    let start = equation.unit_jets(1.0);
    let path = Path {
        singularities: &singularities,
        point,
        from: places.iter().copied().fold(from.min(point), f64::min),
        to: places.iter().copied().fold(to.max(point), f64::max),
        budget,
    };
    let continuation = path.follow(&equation, &start)?;
    let jets_at = |t: f64, count: usize| continuation.jets(t, count);

    let picked = pick(conditions, point, answer, jets_at)?;
    // The solution that is picked comes after the basis.
    let with_picked = |mut jets: Jets| {
        if let Some(Ok(coefficients)) = &picked {
            let combined =
                |n: usize| jets.iter().zip(coefficients).map(|(jet, c)| jet[n] * c).sum();
            jets.push((0..jets[0].len()).map(combined).collect());
        }
        jets
    };
    let series = equation.series(point.into(), 1.0, &with_picked(start), terms)?;
    let mut values = vec![Vec::with_capacity(points); series.len()];
    let mut residuals = vec![vec![Residual::default(); operators.len()]; series.len()];
    let normalized: Vec<Operator> = operators.iter().map(Operator::normalized).collect();
    for &t in &grid {
        let at = |operator: &Operator| {
            (0..=operator.order()).map(|i| operator.polynomial(i).evaluate(t)).collect()
        };
        let coefficients: Vec<Vec<f64>> = normalized.iter().map(at).collect();
        for ((jet, values), residuals) in
            with_picked(jets_at(t, derivatives)?).iter().zip(&mut values).zip(&mut residuals)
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
        terms: None,
    };
    let mut basis: Vec<Solution> =
        series.into_iter().zip(values).zip(residuals).map(solution).collect();
    let probe =
        |k| jets_at(from + (to - from) * (f64::from(k) * std::f64::consts::SQRT_2).fract(), 2);
    let radians = (to - from) * frequency(&(0..PROBES).map(probe).collect::<Result<Vec<_>, _>>()?);
    let resolving_points = ((POINTS_PER_RADIAN * radians).ceil() as usize).max(2);
    if !basis.iter().all(Solution::is_finite) {
        return Err(Error::OutOfRange);
    }
    let mut solutions = Solutions::none(point, grid, resolving_points);
    if let Some(picked) = picked {
        solutions.pick(picked.map(|_| basis.remove(answer.order())));
    }
    Ok(Solutions { basis, ..solutions })
}

/// The coefficients of the basis that the `conditions` ask for, if there are any. An inhomogeneous
/// equation is imposed at the ordinary `point`.
fn pick(
    conditions: &Conditions,
    point: f64,
    answer: &Answer,
    jets_at: impl Fn(f64, usize) -> Result<Jets, Error>,
) -> Result<Option<Result<Vec<f64>, Note>>, Error> {
    if conditions.values.is_empty() {
        return Ok(None);
    }
    let mut rows = Vec::new();
    for own in &conditions.values {
        let jets = jets_at(double(&own.point), own.derivative + 1)?;
        let row = jets.iter().map(|jet| jet[own.derivative].re).collect();
        rows.push(Condition { row, value: double(&own.value) });
    }
    let place = Rational::try_from(point).map_err(|_| Error::Interval)?;
    for equation in &conditions.inhomogeneous {
        let real = |jet: &Vec<Complex64>| jet.iter().map(|y| y.re).collect();
        let jets: Vec<Vec<f64>> =
            jets_at(point, equation.0.order() + 1)?.iter().map(real).collect();
        let jets: Vec<&[f64]> = jets.iter().map(Vec::as_slice).collect();
        rows.push(Condition::of_equation(equation, &place, &jets));
    }
    Ok(Some(fit::coefficients(&rows, answer)))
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
