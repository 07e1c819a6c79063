//! An equation in integers, from the short vectors of a shape's lattice.

use gcrd_exact::{Algebra, Operator};

use super::system::{Monomial, operator};
use super::{Search, families, fractions, lattice};
use crate::instances::{Instances, excusing};
use crate::{Equation, Error, Guess, Guesser, LEAST_SPARE, NearMiss, Shape, Terms, wrong_terms};

impl Search<'_> {
    /// An equation in integers of this `shape`, or a near miss.
    pub(super) fn in_integers(&self, shape: Shape) -> Result<Option<Guess>, Error> {
        let monomials = Monomial::all(self.guesser.algebra, shape);
        let Some(rows) = self.rows(&self.data, shape)? else { return Ok(None) };
        lattice::search(&rows, self.budget, |short| {
            let vectors = &short.basis[..short.count];
            let operators: Vec<Operator> =
                vectors.iter().map(|vector| operator(&monomials, vector)).collect();
            // Where zeros recur, the monomials that take other terms have no part in it.
            let used = || monomials.iter().zip(vectors[0]).filter(|(_, c)| !c.is_zero());
            let unknowns = monomials
                .iter()
                .filter(|monomial| used().any(|(other, _)| other.reach() == monomial.reach()))
                .count();
            let divisor = self.budget.solve(|solver| solver.gcrd(&operators))?.divisor;
            let operator = match self.guesser.degree.is_none_or(|most| divisor.degree() <= most) {
                true => divisor,
                false => self.budget.solve(|solver| solver.primitive(&operators[0]))?.divisor,
            };
            let Some(guess) = self.checked(operator, unknowns)? else { return Ok(None) };
            Ok(families::is_unlikely(short, &rows, self.data.bits, self.budget)?.then_some(guess))
        })
    }

    /// The equation, if it fits all terms. It came from a vector with so many `unknowns`.
    fn checked(&self, mut operator: Operator, unknowns: usize) -> Result<Option<Guess>, Error> {
        let (guesser, terms) = (self.guesser, self.terms);
        let is_recurrence = guesser.algebra == Algebra::Shift;
        if self.is_degenerate(&operator) {
            return Ok(None);
        }
        let mut instances = Instances::new(guesser, &operator, terms)?;
        self.budget.spend_on_instances(&instances)?;
        let non_trivial: Vec<usize> = instances.non_trivial().collect();
        let (failures, held): (Vec<usize>, Vec<usize>) =
            non_trivial.iter().partition(|&&last| instances.fails_for(terms, last));
        // The first terms carry the evidence, so only the first instance may be excused.
        if is_recurrence && failures.len() == 1 && non_trivial.starts_with(&failures) {
            operator = excusing(&operator, terms, &failures);
            instances = Instances::new(guesser, &operator, terms)?;
        } else if let Some(last) = failures.last() {
            let is_late = held.get(LEAST_SPARE - 1).is_some_and(|earlier| earlier < last);
            let wrong = wrong_terms::explain(&instances, &failures).filter(|_| is_late);
            return Ok(wrong.map(|terms| Guess {
                near_miss: Some(NearMiss { operator, terms }),
                ..Guess::default()
            }));
        }
        let spare = (held.len() + 1).saturating_sub(unknowns);
        if spare < LEAST_SPARE || self.fit(&operator, &instances, &[])?.is_none() {
            return Ok(None);
        }
        if !is_recurrence && self.leaves_first_terms_free(&operator)?
            || self.fails_for_fractions(&operator)?
            || self.only_fits_first_terms(&instances, Shape::of(&operator).coefficients())?
        {
            return Ok(None);
        }
        let initial_values = instances.initial_values();
        let equation = Equation { operator, is_exact: true, spare, initial_values };
        Ok(Some(Guess { equation: Some(equation), ..Guess::default() }))
    }

    /// Whether `operator` fails for the first terms, taken as exact fractions. It may fail once, since the
    /// last of them can be simple by chance.
    fn fails_for_fractions(&self, operator: &Operator) -> Result<bool, Error> {
        let ratios = fractions::evident_ratios(self.terms, self.budget)?;
        Ok(self.failures(self.guesser, operator, &ratios)? > 1)
    }

    /// Whether the recurrence of this differential `equation` has a factor that excuses several instances. Dᵏ·L has.
    fn leaves_first_terms_free(&self, equation: &Operator) -> Result<bool, Error> {
        let guesser = self.guesser.with_algebra(Algebra::Shift);
        let recurrence =
            self.budget.solve(|solver| solver.primitive(&solver.convert(equation)?))?.divisor;
        Ok(self.failures(&guesser, &recurrence, self.terms)? > 1)
    }

    /// How many instances of `operator` fail for `terms`.
    fn failures(
        &self,
        guesser: &Guesser<'_>,
        operator: &Operator,
        terms: &Terms,
    ) -> Result<usize, Error> {
        let instances = Instances::new(guesser, operator, terms)?;
        self.budget.spend_on_instances(&instances)?;
        Ok(instances.failures())
    }

    /// Whether the last terms have a simpler recurrence, which fails too seldom to confirm what this equation
    /// adds to it. Few terms of 1 + 2^(−n²) differ from 1, and as simple fractions they meet small integers far more
    /// often than the odds say.
    fn only_fits_first_terms(
        &self,
        instances: &Instances<'_>,
        coefficients: usize,
    ) -> Result<bool, Error> {
        let (terms, shape) = (self.terms, instances.shape());
        let guesser = self.guesser.with_algebra(Algebra::Shift);
        let guesser = guesser.with_order(shape.order).with_degree(shape.degree);
        let tail = terms.without_first(2 * terms.len() / 3);
        let search = Search::new(&guesser, &tail, self.budget);
        for lower in
            search.shapes().into_iter().take_while(|lower| 2 * lower.coefficients() <= coefficients)
        {
            if let Some(Guess { equation: Some(simpler), .. }) = search.in_integers(lower)? {
                let failures = self.failures(&guesser, &simpler.operator, terms)?;
                let added = Shape::new(shape.order - lower.order, shape.degree - lower.degree)
                    .coefficients();
                return Ok(failures > 1 && failures + 1 < added.min(coefficients) + LEAST_SPARE);
            }
        }
        Ok(false)
    }
}
