//! Factors of any order from series solutions, and Norton's criterion for irreducibility.
//!
//! Suppose that in some class at a rational point, the series y beside the highest logarithm is unique up to scale.
//! Then a polynomial in the local monodromy maps all solutions onto y. So the solutions of any right factor either
//! contain y, or are orthogonal to the like series of the adjoint, in the class of the negated exponents. If neither
//! series has an annihilator of lower order, the operator is irreducible, even over ℂ. Fuchs' relation bounds the
//! degree of such an annihilator. Without that bound, or without a unique series, factors are found but none is
//! excluded.

use super::analysis::Analysis;
use super::series::{CONFIRMING_TERMS, Series, Shown};
use crate::integer::Rows;
use crate::{Error, Solver};

/// The first terms suffice for an annihilator of this degree. Their number then doubles.
const FIRST_DEGREE: usize = 7;

/// The most products for one order basis where a proof is in reach, and where none is: some seconds, and some tens of
/// milliseconds.
const MOST_WORK_FOR_PROOF: usize = 2_000_000_000;
const MOST_WORK_FOR_SEARCH: usize = 20_000_000;

pub(super) enum Outcome {
    Factor(Rows),
    Irreducible,
    Open,
}

/// The search for an annihilator of one series.
struct Trial<'a> {
    /// The operator or its adjoint, of which the series is a solution.
    equation: &'a Rows,
    is_adjoint: bool,
    series: Series,
    order: usize,
    /// No annihilator has a higher degree, if that is known.
    most_degree: Option<usize>,
    term_count: usize,
}

impl<'a> Trial<'a> {
    /// The search for a right factor of the analysed operator, of one of these `orders`.
    fn new(analysis: &'a Analysis<'_>, is_adjoint: bool, series: Series, orders: &[usize]) -> Self {
        let whole = analysis.operator.order();
        let orders = orders.iter().map(|&order| if is_adjoint { whole - order } else { order });
        let bounds = orders.clone().filter_map(|order| analysis.degree_bound(order));
        let most_degree = analysis.is_fuchsian().then(|| bounds.max().unwrap_or(0));
        let order = orders.max().unwrap_or(1);
        let mut trial = Self {
            equation: &analysis.operator,
            is_adjoint,
            series,
            order,
            most_degree,
            term_count: 0,
        };
        trial.term_count = trial.terms_for(FIRST_DEGREE);
        trial
    }

    /// The number of terms that show an annihilator of this `degree`, or exclude it.
    fn terms_for(&self, degree: usize) -> usize {
        let spare = self.series.initial.len() + CONFIRMING_TERMS + self.order;
        (self.order + 1).saturating_mul(degree.saturating_add(1)).saturating_add(spare)
    }

    /// Takes twice the terms, or fewer if those should reach the bound on the degree.
    fn lengthen(&mut self) {
        let enough = self
            .most_degree
            .map(|degree| self.terms_for(degree))
            .filter(|&enough| enough > self.term_count);
        self.term_count = enough.unwrap_or(usize::MAX).min(2 * self.term_count);
    }

    fn work(&self) -> usize {
        (self.order + 1) * self.term_count.pow(2) / 2
    }
}

impl Solver<'_> {
    /// Norton's criterion for the first of the `pair`, a Fuchsian operator and its adjoint. Every rational right factor
    /// must have one of the `orders`.
    pub(super) fn norton(
        &self,
        pair: [&Analysis<'_>; 2],
        orders: &[usize],
    ) -> Result<Outcome, Error> {
        for trials in self.trials(pair, orders) {
            let trials = trials?;
            if matches!(&trials[..], [first, second] if !first.is_adjoint && second.is_adjoint) {
                return self.run(trials, MOST_WORK_FOR_PROOF, orders);
            }
        }
        Ok(Outcome::Open)
    }

    /// A right factor of one of the `orders` that any series of the operator or of its adjoint shows, unless one is
    /// `known`.
    pub(super) fn series_factor(
        &self,
        pair: [&Analysis<'_>; 2],
        orders: &[usize],
        known: Option<Rows>,
    ) -> Result<Option<Rows>, Error> {
        if known.is_some() {
            return Ok(known);
        }
        let mut all = Vec::new();
        for trials in self.trials(pair, orders) {
            all.extend(trials?);
        }
        Ok(match self.run(all, MOST_WORK_FOR_SEARCH, orders)? {
            Outcome::Factor(factor) => Some(factor),
            _ => None,
        })
    }

    /// For each class at a rational point, the trials of its series and of the adjoint's.
    fn trials<'a>(
        &self,
        [operator, adjoint]: [&'a Analysis<'_>; 2],
        orders: &[usize],
    ) -> impl Iterator<Item = Result<Vec<Trial<'a>>, Error>> {
        operator.rational_classes().into_iter().map(move |(point, class)| {
            let mut sides = vec![(operator, false, class)];
            for dual in &adjoint.singularities[point].classes {
                if dual.exponent.plus(&class.exponent).denominator.is_one()
                    && class.polar_part.is_empty()
                {
                    sides.push((adjoint, true, dual));
                }
            }
            let mut trials = Vec::new();
            for (analysis, is_adjoint, class) in sides {
                let basis =
                    self.series_of(&analysis.operator, &analysis.singularities[point], class)?;
                trials.extend(
                    basis
                        .into_iter()
                        .map(|series| Trial::new(analysis, is_adjoint, series, orders)),
                );
            }
            Ok(trials)
        })
    }

    /// Runs the `trials` side by side on ever more terms, until one shows a factor of one of the `orders`.
    /// `Irreducible` says that each trial passed its bound on the degree.
    fn run(
        &self,
        mut trials: Vec<Trial<'_>>,
        most_work: usize,
        orders: &[usize],
    ) -> Result<Outcome, Error> {
        let mut outcome = Outcome::Irreducible;
        while !trials.is_empty() {
            for mut trial in std::mem::take(&mut trials) {
                if trial.work() > most_work {
                    outcome = Outcome::Open;
                    continue;
                }
                match self.annihilate(
                    trial.equation,
                    &trial.series,
                    trial.order,
                    trial.term_count,
                )? {
                    Shown::Factor(found) => {
                        let factor = if trial.is_adjoint {
                            self.complement(trial.equation, &found)?
                        } else {
                            found
                        };
                        if orders.contains(&factor.order()) {
                            return Ok(Outcome::Factor(factor));
                        }
                        outcome = Outcome::Open;
                    }
                    Shown::LeastDegree(least)
                        if trial.most_degree.is_some_and(|most| least > most) => {}
                    Shown::LeastDegree(_) => {
                        trial.lengthen();
                        trials.push(trial);
                    }
                }
            }
        }
        Ok(outcome)
    }
}
