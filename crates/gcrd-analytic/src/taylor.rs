//! Analytic continuation of a basis of solutions by Taylor series, in the complex plane.

use std::cell::Cell;

use gcrd_engine::Error;
use gcrd_engine::roots::clearance;
use gcrd_limits::{Clock, at_most};
use gcrd_ore::{Operator, Polynomial};
use gcrd_poly::Complex64;

/// Terms beyond the derivatives that are needed. At a third of the radius of convergence they
/// reach rounding.
pub(crate) const SERIES_TERMS: usize = 44;
const REACH: f64 = 1.0 / 3.0;

/// A patch is short enough once its last terms are this small beside its first ones, and no term
/// is more than `GROWTH` times larger, which would cost digits by cancellation.
const TAIL: f64 = 1e-17;
const GROWTH: f64 = 20.0;

const MOST_TAYLOR_STEPS: usize = 20_000;

/// The clock is read once in this many terms of a series.
const POLL_TERMS: usize = 32;

/// For each solution, its derivatives at one point, ascending.
pub(crate) type Jets = Vec<Vec<Complex64>>;

/// Series for each solution, in powers of (t − centre)/radius.
pub(crate) struct Patch {
    pub(crate) centre: Complex64,
    pub(crate) radius: f64,
    pub(crate) series: Vec<Vec<Complex64>>,
}

/// Changes the jets at the far end of a patch.
type AfterStep<'a> = &'a dyn Fn(&Patch, &mut Jets);

pub(crate) struct Equation<'a> {
    rows: Vec<Polynomial>,
    singular_points: &'a [Complex64],
    terms: usize,
    steps: Cell<usize>,
    step_work: f64,
    after_step: Option<AfterStep<'a>>,
    clock: &'a Clock,
}

impl<'a> Equation<'a> {
    pub(crate) fn new(
        operator: &Operator,
        singular_points: &'a [Complex64],
        derivatives: usize,
        clock: &'a Clock,
    ) -> Self {
        let rows = (0..=operator.order()).map(|i| operator.polynomial(i)).collect();
        let (terms, steps) = (SERIES_TERMS + derivatives + operator.degree(), Cell::new(0));
        Self { rows, singular_points, terms, steps, step_work: 0.0, after_step: None, clock }
    }

    /// Makes each attempt at a step cost this much work.
    pub(crate) fn with_step_work(self, step_work: f64) -> Self {
        Self { step_work, ..self }
    }

    /// Makes each step end with this change of its jets.
    pub(crate) fn with_after_step(self, change: AfterStep<'a>) -> Self {
        Self { after_step: Some(change), ..self }
    }

    pub(crate) fn order(&self) -> usize {
        self.rows.len() - 1
    }

    /// The basis in which solution k has k-th derivative 1 in units of `length`, and the others 0.
    pub(crate) fn unit_jets(&self, length: f64) -> Jets {
        let jet = |k: usize| {
            (0..self.order()).map(|i| (f64::from(i == k) / length.powi(i as i32)).into()).collect()
        };
        (0..self.order()).map(jet).collect()
    }

    /// At least `terms` coefficients of each solution, by the recurrence of the equation.
    pub(crate) fn series(
        &self,
        centre: Complex64,
        radius: f64,
        jets: &Jets,
        terms: usize,
    ) -> Result<Vec<Vec<Complex64>>, Error> {
        let order = self.order();
        let local = |(i, row): (usize, &Polynomial)| {
            let scaled = row.expand_at(centre).into_iter().enumerate();
            scaled.map(|(j, c)| c * radius.powi((j + order - i) as i32)).collect()
        };
        let rows: Vec<Vec<Complex64>> = self.rows.iter().enumerate().map(local).collect();
        // Entry n of row i is n·(n − 1)·…·(n − i + 1).
        let mut fallings = vec![vec![1.0; terms.max(order)]];
        for i in 0..order {
            let next = |(n, lower): (usize, &f64)| lower * n.saturating_sub(i) as f64;
            fallings.push(fallings[i].iter().enumerate().map(next).collect());
        }
        let begin = |jet: &Vec<Complex64>| {
            let mut series = Vec::with_capacity(terms.max(order));
            series.extend((0..order).map(|i| jet[i] * radius.powi(i as i32) / fallings[i][i]));
            series
        };
        let mut all: Vec<Vec<Complex64>> = jets.iter().map(begin).collect();
        let width = rows.iter().enumerate().map(|(i, row)| row.len() + order - i).max();
        let mut recurrence = vec![Complex64::ZERO; width.unwrap_or(1)];
        for power in 0..terms.saturating_sub(order) {
            if power % POLL_TERMS == 0 && self.clock.is_over() {
                return Err(Error::Interrupted);
            }
            // Entry k multiplies the term k places before the new one, in every solution alike.
            recurrence.fill(Complex64::ZERO);
            for (i, row) in rows.iter().enumerate() {
                let factors = fallings[i][i..=power + i].iter().rev();
                for ((sum, c), factor) in recurrence[order - i..].iter_mut().zip(row).zip(factors) {
                    *sum += c * factor;
                }
            }
            let scale = -recurrence[0].finv();
            for series in &mut all {
                let products = series.iter().rev().zip(&recurrence[1..]).map(|(y, c)| y * c);
                series.push(products.sum::<Complex64>() * scale);
            }
        }
        Ok(all)
    }

    /// Walks straight from `from` to `to`, handing each patch, its far end and the jets there to `visit`.
    pub(crate) fn walk(
        &self,
        from: Complex64,
        jets: &Jets,
        to: Complex64,
        mut visit: impl FnMut(Patch, Complex64, &Jets),
    ) -> Result<Jets, Error> {
        let (mut centre, mut jets, mut radius) = (from, jets.clone(), f64::INFINITY);
        while centre != to {
            if self.clock.is_over() {
                return Err(Error::Interrupted);
            }
            let clearance = clearance(self.singular_points, centre);
            let rest = (to - centre).norm();
            let patch =
                self.patch(centre, (2.0 * radius).min(REACH * clearance).min(rest), &jets)?;
            radius = patch.radius;
            centre = if radius >= rest { to } else { centre + (to - centre) * (radius / rest) };
            jets = patch.jets(centre, self.order());
            if let Some(change) = self.after_step {
                change(&patch, &mut jets);
            }
            visit(patch, centre, &jets);
        }
        Ok(jets)
    }

    fn patch(&self, centre: Complex64, mut radius: f64, jets: &Jets) -> Result<Patch, Error> {
        let larger = |most: f64, size: f64| if size <= most { most } else { size };
        let largest = |terms: &[Complex64]| terms.iter().map(|c| c.l1_norm()).fold(0.0, larger);
        if !jets.iter().flatten().all(|y| y.is_finite()) {
            return Err(Error::OutOfRange);
        }
        loop {
            self.steps.set(self.steps.get() + 1);
            self.clock.spend(self.step_work);
            at_most("the number of Taylor steps", self.steps.get(), MOST_TAYLOR_STEPS)?;
            let series = self.series(centre, radius, jets, self.terms)?;
            let converged = |series: &Vec<Complex64>| {
                let first = largest(&series[..self.order()]);
                largest(series) <= GROWTH * first
                    && largest(&series[SERIES_TERMS - 4..]) <= TAIL * first
                    && series.iter().all(|c| c.is_finite())
            };
            if series.iter().all(converged) {
                return Ok(Patch { centre, radius, series });
            }
            radius /= 2.0;
            if !radius.is_normal() {
                return Err(Error::OutOfRange);
            }
        }
    }
}

impl Patch {
    /// For each entry of [`Patch::jets`], the sum of the magnitudes of its terms.
    pub(crate) fn sizes(&self, point: Complex64, count: usize) -> Vec<Vec<f64>> {
        let magnitudes =
            |series: &Vec<Complex64>| series.iter().map(|c| c.l1_norm().into()).collect();
        let series = self.series.iter().map(magnitudes).collect();
        let patch = Self { centre: Complex64::ZERO, radius: self.radius, series };
        let jets = patch.jets((point - self.centre).norm().into(), count);
        jets.iter().map(|jet| jet.iter().map(|size| size.re).collect()).collect()
    }

    /// The first `count` derivatives of each solution at `point`.
    pub(crate) fn jets(&self, point: Complex64, count: usize) -> Jets {
        let offset = (point - self.centre) / self.radius;
        let jet = |series: &Vec<Complex64>| {
            // Horner's rule for all derivatives at once, which gives entry i over i!.
            let mut jet = vec![Complex64::ZERO; count];
            for &coefficient in series.iter().rev() {
                let mut lower = coefficient;
                for entry in &mut jet {
                    lower = std::mem::replace(entry, *entry * offset + lower);
                }
            }
            for i in 1..count {
                jet[i..].iter_mut().for_each(|entry| *entry *= i as f64 / self.radius);
            }
            jet
        };
        self.series.iter().map(jet).collect()
    }
}
