//! The shared solutions of operators: Taylor series at an ordinary point, continued along an interval.

use gcrd_engine::{Answer, Error, Note, new};
use gcrd_exact::{Conditions, InitialValue, Rational};
use gcrd_limits::Clock;
use gcrd_ore::Operator;
use gcrd_poly::{Complex64, euclidean_norm};

use super::basis::{Solution, Solutions};
use super::continuation::{Continuation, Path};
use super::errors::{self, Errors};
use super::fit::{self, Combination, Condition, double};
use super::inhomogeneous::Inhomogeneous;
use super::interval::Interval;
use super::singular::Singularities;
use crate::taylor::{Equation, Jets};

/// Without an interval, the expansion point is sought between these ends: first 0, and then their middle, 1.
const USUAL_ENDS: (f64, f64) = (-1.0, 3.0);

/// How fast the solutions turn is seen at this many points that no even grid shares.
const PROBES: u32 = 256;

/// A line through points this many to the radian looks smooth.
const POINTS_PER_RADIAN: f64 = 3.0;

pub(super) fn values(
    operators: &[Operator],
    answer: &Answer,
    interval: &Interval,
    clock: &Clock,
) -> Result<Solutions, Error> {
    let inhomogeneous = Inhomogeneous::of(&interval.conditions, &answer.gcrd);
    if let Some(equation) = inhomogeneous.filter(|_| operators.len() == 1) {
        // The further solutions of its annihilator may be singular where these are not.
        match continued(operators, answer, Some(&equation), interval, clock) {
            Err(Error::SingularPoint(_)) => {}
            outcome => return outcome,
        }
    }
    continued(operators, answer, None, interval, clock)
}

/// The solutions of the GCRD, continued by that operator or else by way of the `inhomogeneous` equation.
fn continued(
    operators: &[Operator],
    answer: &Answer,
    inhomogeneous: Option<&Inhomogeneous>,
    interval: &Interval,
    clock: &Clock,
) -> Result<Solutions, Error> {
    let annihilator = inhomogeneous.map_or(&answer.gcrd, Inhomogeneous::annihilator);
    let Interval { ends, point, points, terms, ref conditions } = *interval;
    let places: Vec<f64> = conditions.values.iter().map(|given| double(&given.point)).collect();
    let (from, to) = ends.unwrap_or(USUAL_ENDS);
    if !(from < to && (to - from).is_finite() && point.iter().chain(&places).all(|x| x.is_finite()))
    {
        return Err(Error::Interval);
    }
    let noise = super::errors::first_order_error(answer);
    let singularities = Singularities::of(&annihilator.leading(), to - from, noise)?;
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

    let derivatives =
        operators.iter().chain([annihilator]).map(Operator::order).max().unwrap_or(0) + 1;
    let highest =
        conditions.values.iter().map(|given| given.derivative + 1).fold(derivatives, usize::max);
    let equation = Equation::new(annihilator, singularities.roots(), highest, clock);
    let (start, right_side) = inhomogeneous.map(|equation| equation.basis(point)).unzip();
    let start = start.unwrap_or_else(|| equation.unit_jets(1.0));
    let path = Path {
        singularities: &singularities,
        point,
        from: places.iter().copied().fold(from.min(point), f64::min),
        to: places.iter().copied().fold(to.max(point), f64::max),
        clock,
    };
    let continuation = path.follow(&equation, &start)?;
    let divisor = (annihilator, errors::divisor_error(answer));
    let errors = Errors::new(&continuation, path, divisor, &start, highest)?;
    let picked = pick(conditions, (point, right_side), answer, &continuation, &errors)?;
    let combination = picked.as_ref().and_then(|picked| picked.as_ref().ok());

    let series =
        equation.series(point.into(), 1.0, &with_combination(start, combination), terms)?;
    let begin = |series: Vec<Complex64>| Solution {
        series: series.iter().take(terms).map(|c| c.re).collect(),
        values: Vec::new(),
        errors: Vec::new(),
        residuals: Vec::new(),
        terms: None,
    };
    let mut basis: Vec<Solution> = series.into_iter().map(begin).collect();
    let lost = sample(&mut basis, operators, &grid, (&continuation, &errors), combination)?;
    if !basis.iter().all(Solution::is_finite) {
        return Err(Error::OutOfRange);
    }
    let mut solutions = Solutions::none(point, grid, resolving_points(&continuation, from, to)?);
    if let Some(picked) = picked {
        solutions.pick(picked.map(|_| basis.remove(answer.order())));
    }
    solutions.notes.extend(new::no_correct_digit(&lost));
    Ok(Solutions { basis, ..solutions })
}

/// The `jets` of the basis, and after them that of the `combination`, if there is one.
fn with_combination(mut jets: Jets, combination: Option<&Combination>) -> Jets {
    if let Some(Combination { coefficients, .. }) = combination {
        let combined = |n: usize| jets.iter().zip(coefficients).map(|(jet, c)| jet[n] * c).sum();
        jets.push((0..jets[0].len()).map(combined).collect());
    }
    jets
}

/// Fills in the values, errors and residuals of the `solutions`, which are the basis and then its
/// `combination`. Gives the point of each value that has no correct digit.
fn sample(
    solutions: &mut [Solution],
    operators: &[Operator],
    grid: &[f64],
    (continuation, errors): (&Continuation<'_>, &Errors<'_>),
    combination: Option<&Combination>,
) -> Result<Vec<f64>, Error> {
    let derivatives = operators.iter().map(Operator::order).max().unwrap_or(0) + 1;
    let normalized: Vec<Operator> = operators.iter().map(Operator::normalized).collect();
    let mut residuals = vec![vec![Residual::default(); operators.len()]; solutions.len()];
    let mut lost = Vec::new();
    for &t in grid {
        let at = |operator| fit::coefficients_at(operator, t);
        let coefficients: Vec<Vec<f64>> = normalized.iter().map(at).collect();
        let jets = with_combination(continuation.jets(t, derivatives)?, combination);
        let mut value_errors: Vec<f64> = errors.at(t, 1)?.into_iter().flatten().collect();
        let values = jets.iter().map(|jet| jet[0].re);
        value_errors
            .extend(combination.map(|picked| picked.error(values, value_errors.iter().copied())));
        for (k, (jet, error)) in jets.iter().zip(value_errors).enumerate() {
            solutions[k].values.push(jet[0].re);
            solutions[k].errors.push(error);
            if errors::is_lost(jet.iter().map(|y| y.re), error, continuation.patch(t)) {
                lost.push(t);
            }
            residuals[k]
                .iter_mut()
                .zip(&coefficients)
                .for_each(|(residual, at_t)| residual.add(at_t, jet));
        }
    }
    for (solution, residuals) in solutions.iter_mut().zip(residuals) {
        solution.residuals = residuals.iter().map(Residual::relative).collect();
    }
    Ok(lost)
}

/// The combination of the basis that the `conditions` ask for, if there are any. An inhomogeneous
/// equation is imposed at the ordinary `point`, unless the condition on its `right_side` is known.
fn pick(
    conditions: &Conditions,
    (point, right_side): (f64, Option<Condition>),
    answer: &Answer,
    continuation: &Continuation<'_>,
    errors: &Errors<'_>,
) -> Result<Option<Result<Combination, Note>>, Error> {
    if conditions.values.is_empty() {
        return Ok(None);
    }
    let mut rows = Vec::new();
    for InitialValue { derivative, point, value, .. } in &conditions.values {
        let (t, n) = (double(point), *derivative);
        let jets = continuation.jets(t, n + 2)?;
        // The point of the initial value is rounded to a double, which shifts the value by its slope.
        let shift =
            (point - Rational::try_from(t).map_err(|_| Error::Interval)?).to_f64_fast().abs();
        let each = errors.at(t, n + 1)?.into_iter().zip(&jets);
        rows.push(Condition {
            row: jets.iter().map(|jet| jet[n].re).collect(),
            errors: each
                .map(|(errors, jet)| errors[n] + 2.0 * shift * jet[n + 1].re.abs())
                .collect(),
            value: double(value),
        });
    }
    let place = Rational::try_from(point).map_err(|_| Error::Interval)?;
    for equation in conditions.inhomogeneous.iter().filter(|_| right_side.is_none()) {
        let (count, real) =
            (equation.0.order() + 1, |jet: &Vec<Complex64>| jet.iter().map(|y| y.re).collect());
        let jets: Vec<Vec<f64>> = continuation.jets(point, count)?.iter().map(real).collect();
        rows.push(Condition::of_equation(equation, &place, &jets, &errors.at(point, count)?));
    }
    rows.extend(right_side);
    Ok(Some(fit::combination(&rows, answer)))
}

/// How many even points follow the waves of the basis between `from` and `to`.
fn resolving_points(continuation: &Continuation<'_>, from: f64, to: f64) -> Result<usize, Error> {
    let mut shares: Vec<f64> =
        (0..PROBES).map(|k| (f64::from(k) * std::f64::consts::SQRT_2).fract()).collect();
    shares.sort_by(f64::total_cmp);
    let probe = |share: &f64| continuation.jets(from + (to - from) * share, 2);
    let jets: Vec<Jets> = shares.iter().map(probe).collect::<Result<_, _>>()?;
    Ok(((POINTS_PER_RADIAN * (to - from) * frequency(&jets)).ceil() as usize).max(2))
}

/// The largest slope of any solution that oscillates, over its largest value, from `jets` at ascending points.
fn frequency(jets: &[Jets]) -> f64 {
    let largest = |k: usize, n: usize| jets.iter().map(|at| at[k][n].re.abs()).fold(0.0, f64::max);
    let turns = |k: usize| {
        jets.windows(2)
            .filter(|pair| pair[0][k][1].re.signum() != pair[1][k][1].re.signum())
            .count()
    };
    let oscillating = (0..jets[0].len()).filter(|&k| turns(k) > 1);
    oscillating.map(|k| largest(k, 1) / largest(k, 0)).fold(0.0, f64::max)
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
