//! Rounded terms. A good fit is no evidence here, since every smooth sequence nearly satisfies many equations.
//!
//! Shapes are taken by their number of coefficients. The [`factors`] of a shape's [`system`] may exclude it.
//! Otherwise its [`lattice`] may have short vectors with [`evidence`], also within their [`families`], which give an
//! equation in [`integers`]; or a wide gap gives one in [`floats`]. Either must [`fit`] every term. An equation in
//! integers must also hold exactly for the [`fractions`] that the first terms evidently are.

mod budget;
mod evidence;
mod factors;
mod families;
mod fit;
mod fixed;
mod floats;
mod fractions;
mod integers;
mod lattice;
mod limbs;
mod minimax;
mod orthogonal;
mod reduction;
mod system;

use std::cell::Cell;

use gcrd_exact::{Algebra, Integer, Operator};

use self::budget::Budget;
use self::factors::Factors;
use self::fit::Variation;
use self::fixed::GUARD_BITS;
use self::minimax::Fit;
use self::system::{Data, Monomial};
use crate::instances::Instances;
use crate::{Equation, Error, Guess, Guesser, LEAST_SPARE, Note, Shape, Terms};

/// The first conditions carry the evidence. No more than these are searched, and all are checked.
const MOST_CONDITIONS: usize = 120;

/// The work for up to `USUAL_TERMS` terms, about half a second. Beyond, it grows as the cube of their number.
const USUAL_WORK: usize = 540_000_000;
const USUAL_TERMS: usize = 60;

/// Shapes are first excluded from this many bits of each term, which is cheaper.
const FIRST_BITS: usize = 32;

struct Search<'a> {
    guesser: &'a Guesser<'a>,
    terms: &'a Terms,
    data: Data,
    /// The terms to only as many bits as it has taken to exclude shapes so far.
    coarse: Data,
    budget: &'a Budget<'a>,
    /// The first shape with an equation whose fit could not be decided.
    undecided: Cell<Option<Shape>>,
}

impl Guesser<'_> {
    pub(crate) fn of_rounded(&self, terms: &Terms) -> Result<Guess, Error> {
        let count = terms.len().clamp(USUAL_TERMS, MOST_CONDITIONS);
        let budget = Budget::new(self, USUAL_WORK / USUAL_TERMS.pow(3) * count.pow(3));
        Search::new(self, terms, &budget).run()
    }
}

impl<'a> Search<'a> {
    fn new(guesser: &'a Guesser<'a>, terms: &'a Terms, budget: &'a Budget<'a>) -> Self {
        let [data, coarse] =
            [usize::MAX, FIRST_BITS].map(|bits| Data::new(terms, bits, GUARD_BITS));
        Self { guesser, terms, data, coarse, budget, undecided: Cell::new(None) }
    }

    fn run(mut self) -> Result<Guess, Error> {
        let (mut excluded, mut fitting, mut notes) = (Vec::new(), Vec::new(), Vec::new());
        for shape in self.shapes() {
            if self.budget.is_spent() {
                notes.push(Note::WorkLimit);
                break;
            }
            match self.try_shape(shape, &mut excluded, &mut fitting) {
                Ok(Some(guess)) => return Ok(Guess { excluded, ..guess }),
                Ok(None) => {}
                Err(_) if self.budget.is_overdrawn() => {
                    notes.push(Note::WorkLimit);
                    break;
                }
                Err(error) => return Err(error),
            }
        }
        // A shape that was never tried may stand out with the digits that there are.
        let too_few_digits =
            fitting.first().copied().filter(|_| notes.is_empty()).map(Note::TooFewDigits);
        notes.extend(self.undecided.get().map(Note::FitUndecided).or(too_few_digits));
        Ok(Guess { excluded, notes, ..Guess::default() })
    }

    /// An equation or a near miss of this `shape`, which is added to those that are `excluded` or `fitting`.
    fn try_shape(
        &mut self,
        shape: Shape,
        excluded: &mut Vec<Shape>,
        fitting: &mut Vec<Shape>,
    ) -> Result<Option<Guess>, Error> {
        // Above a shape that fits, all fit, and none has a gap.
        let mut least_fitting = None;
        if !fitting.iter().any(|&lower| shape.contains(lower)) {
            let Some(factors) = self.factors(shape)? else { return Ok(None) };
            if factors.exclude() {
                excluded.push(shape);
                return Ok(None);
            }
            fitting.push(shape);
            least_fitting = Some(factors);
        }
        if let Some(guess) = self.in_integers(shape)? {
            let equation = guess.equation.map(|first| self.least(first, shape)).transpose()?;
            return Ok(Some(Guess { equation, ..guess }));
        }
        let Some(factors) = least_fitting else { return Ok(None) };
        let equation = self.in_floats(shape, &factors)?;
        Ok(equation.map(|equation| Guess { equation: Some(equation), ..Guess::default() }))
    }

    /// The `first` shape to show an equation need not have the least order. Somewhat larger ones hold that
    /// operator, or several multiples of which it is the GCRD.
    fn least(&self, mut equation: Equation, first: Shape) -> Result<Equation, Error> {
        let mut best = first;
        for shape in self.shapes().into_iter().skip_while(|&shape| shape != first).skip(1) {
            let order = equation.operator.order();
            let is_much_larger = 2 * shape.coefficients() > 3 * best.coefficients();
            if order == 1 || is_much_larger || self.budget.is_spent() {
                break;
            } else if shape.order > order {
                continue;
            }
            let guess = match self.in_integers(shape) {
                Err(_) if self.budget.is_overdrawn() => break,
                guess => guess?,
            };
            if let Some(Guess { equation: Some(lower), .. }) = guess
                && lower.operator.order() < order
            {
                equation = Equation { spare: equation.spare.max(lower.spare), ..lower };
                best = shape;
            }
        }
        Ok(equation)
    }

    /// The changes of [`fit::changes`], if a solution of `operator` is known to fit.
    fn fit(
        &self,
        operator: &Operator,
        instances: &Instances<'_>,
        variations: &[Variation],
    ) -> Result<Option<Vec<Integer>>, Error> {
        Ok(match fit::changes(instances, variations, self.budget)? {
            Fit::Within(changes) => Some(changes),
            Fit::Impossible => None,
            Fit::Unknown => {
                self.undecided.set(self.undecided.get().or(Some(Shape::of(operator))));
                None
            }
        })
    }

    /// Whether `operator` has no order, or is some Sᵏ·L. That skips the first terms, which alone may tell the
    /// sequence from its limit.
    fn is_degenerate(&self, operator: &Operator) -> bool {
        operator.order() == 0
            || self.guesser.algebra == Algebra::Shift && operator.rows()[0].is_empty()
    }

    /// The shapes within the bounds that the terms determine, from the fewest coefficients up.
    fn shapes(&self) -> Vec<Shape> {
        let (count, bounds) = (self.terms.len().min(MOST_CONDITIONS), self.guesser.bounds());
        let of_order = |order| {
            let all = (0..).map(move |degree| Shape::new(order, degree));
            all.take_while(move |&shape| shape.terms_needed() <= count && bounds.contains(shape))
        };
        let mut shapes: Vec<Shape> = (1..count).flat_map(of_order).collect();
        shapes.sort_by_key(|shape| shape.coefficients());
        shapes
    }

    /// The linear conditions on the coefficients of `shape`; `None` if zeros leave too few.
    fn rows(&self, data: &Data, shape: Shape) -> Result<Option<Vec<Vec<Integer>>>, Error> {
        let monomials = Monomial::all(self.guesser.algebra, shape);
        let rows: Vec<Vec<Integer>> = data.rows(&monomials).take(MOST_CONDITIONS).collect();
        self.budget
            .spend_on_products(3 * rows.len() * monomials.len(), [data.bits + GUARD_BITS, 1])?;
        Ok(Some(rows).filter(|rows| rows.len() + 1 >= monomials.len() + LEAST_SPARE))
    }

    /// The factors of the conditions on `shape`: from as many bits as exclude it, or else from all.
    fn factors(&mut self, shape: Shape) -> Result<Option<Factors>, Error> {
        loop {
            let Some(rows) = self.rows(&self.coarse, shape)? else { return Ok(None) };
            let factors = Factors::new(&rows, GUARD_BITS, self.budget)?;
            if factors.exclude() || self.coarse.bits >= self.data.bits {
                return Ok(Some(factors));
            }
            self.coarse = Data::new(self.terms, self.coarse.bits * 3 / 2 + FIRST_BITS, GUARD_BITS);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_exact_steps_count_as_work() {
        // The lattice of 120 conditions is cheap here, and the exact solution of 1000 terms is not.
        let powers = (0..1000).map(|n| Integer::from(1_000_003).pow(n));
        let (terms, guesser) = (Terms::rounded(powers, 30).unwrap(), Guesser::new());
        let guess =
            |work| Search::new(&guesser, &terms, &Budget::new(&guesser, work)).run().unwrap();
        assert_eq!(guess(3_000_000).notes, [Note::WorkLimit]);
        assert!(guess(1_000_000_000).equation.is_some());
    }
}
