//! Rounded terms. A good fit is no evidence here: at 8 to 16 digits, some false equation fits about half
//! of all sequences.
//!
//! Shapes are taken by their number of coefficients. The [`system`] of conditions excludes a shape, or
//! gives a [`lattice`]. Its short vectors need [`evidence`], and their GCRD must [`fit`]. Failing that, an
//! equation in [`floats`] needs a wide gap.

mod budget;
mod evidence;
mod fit;
mod fixed;
mod floats;
mod lattice;
mod orthogonal;
mod reduction;
mod system;

use gcrd_exact::{Algebra, Integer, Operator};

use self::budget::Budget;
use self::fixed::GUARD_BITS;
use self::system::{Condition, Data, System, monomials};
use crate::instances::{Instances, excusing};
use crate::{
    Equation, Error, Guess, Guesser, LEAST_SPARE, NearMiss, Note, Shape, Terms, wrong_terms,
};

/// The first conditions carry the evidence. No more than these are searched, and all are checked.
const MOST_CONDITIONS: usize = 120;

/// The work for 60 terms, about half a second. It grows as the cube of their number.
const WORK_FOR_60_TERMS: usize = 600_000_000;

struct Search<'a> {
    guesser: &'a Guesser<'a>,
    terms: &'a Terms,
    data: Data,
    budget: Budget<'a>,
}

impl Guesser<'_> {
    pub(crate) fn of_rounded(&self, terms: &Terms) -> Result<Guess, Error> {
        let count = terms.len().clamp(60, MOST_CONDITIONS);
        let budget = Budget::new(self, WORK_FOR_60_TERMS / 60_usize.pow(3) * count.pow(3));
        let data = Data::new(terms, self.algebra, usize::MAX, GUARD_BITS);
        Search { guesser: self, terms, data, budget }.run()
    }
}

impl Search<'_> {
    fn run(&self) -> Result<Guess, Error> {
        let (mut guess, mut least_fitting) = (Guess::default(), None);
        for shape in self.shapes() {
            if self.budget.is_spent() {
                guess.notes.push(Note::WorkLimit);
                break;
            }
            let Some(system) = self.system(shape)? else { continue };
            if system.excludes() {
                guess.excluded.push(shape);
                continue;
            }
            least_fitting.get_or_insert(shape);
            guess.equation = match self.in_integers(shape, &system, &mut guess.near_miss)? {
                Some(equation) => Some(self.least(equation, shape)?),
                None => self.in_floats(shape, &system)?,
            };
            if guess.equation.is_some() {
                return Ok(Guess { near_miss: None, ..guess });
            } else if guess.near_miss.is_some() {
                return Ok(guess);
            }
        }
        guess.notes.extend(least_fitting.map(Note::TooFewDigits));
        Ok(guess)
    }

    /// Those within the bounds that the terms determine, from the fewest coefficients up.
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

    /// `None` if zeros leave too few conditions.
    fn system(&self, shape: Shape) -> Result<Option<System>, Error> {
        let monomials = monomials(shape);
        let conditions: Vec<Condition<'_>> =
            self.data.conditions(shape.order, &monomials).take(MOST_CONDITIONS).collect();
        let is_determined = conditions.len() + 1 >= monomials.len() + LEAST_SPARE;
        is_determined.then(|| System::new(&conditions, &self.budget)).transpose()
    }

    fn in_integers(
        &self,
        shape: Shape,
        system: &System,
        near_miss: &mut Option<NearMiss>,
    ) -> Result<Option<Equation>, Error> {
        let monomials = monomials(shape);
        lattice::search(&system.factors.triangle, &self.budget, |vectors: &[&[Integer]]| {
            let operators: Vec<Operator> =
                vectors.iter().map(|own| self.data.operator(&monomials, own)).collect();
            let unknowns = vectors[0].iter().filter(|c| !c.is_zero()).count();
            let divisor = self.guesser.solver().gcrd(&operators)?.divisor;
            match self.guesser.bounds().contains(Shape::of(&divisor)) {
                true => self.checked(divisor, unknowns, near_miss),
                false => self.checked(operators[0].clone(), unknowns, near_miss),
            }
        })
    }

    /// The shape of fewest coefficients need not have the least order. One degree higher there are more
    /// multiples of that operator, and it is their GCRD.
    fn least(&self, equation: Equation, shape: Shape) -> Result<Equation, Error> {
        let higher = Shape::new(shape.order, shape.degree + 1);
        let system = if equation.operator.order() > 1 { self.system(higher)? } else { None };
        let Some(system) = system else { return Ok(equation) };
        let lower = self.in_integers(higher, &system, &mut None)?;
        let lower = lower.filter(|own| own.operator.order() < equation.operator.order());
        Ok(lower.map_or(equation.clone(), |own| Equation { spare: equation.spare, ..own }))
    }

    /// The equation, if it fits all terms. It came from a vector with so many `unknowns`.
    fn checked(
        &self,
        mut operator: Operator,
        unknowns: usize,
        near_miss: &mut Option<NearMiss>,
    ) -> Result<Option<Equation>, Error> {
        let (guesser, terms) = (self.guesser, self.terms);
        let is_recurrence = guesser.algebra == Algebra::Shift;
        // Sᵏ·L skips the first terms, which alone may tell the sequence from its limit.
        if operator.order() == 0 || is_recurrence && operator.rows()[0].is_empty() {
            return Ok(None);
        }
        let mut instances = Instances::new(guesser, &operator, terms)?;
        let non_trivial: Vec<usize> =
            instances.all().filter(|&last| !instances.is_trivial(last)).collect();
        let failures: Vec<usize> =
            non_trivial.iter().copied().filter(|&last| instances.fails_for(terms, last)).collect();
        let spare = (non_trivial.len() + 1).saturating_sub(unknowns);
        // For the same reason only the first instance may be excused.
        if is_recurrence && !failures.is_empty() && failures == non_trivial[..1] {
            operator = excusing(&operator, terms, &failures);
            instances = Instances::new(guesser, &operator, terms)?;
        } else if !failures.is_empty() {
            let held = non_trivial
                .iter()
                .filter(|&last| failures.last() > Some(last) && !failures.contains(last));
            if held.count() >= LEAST_SPARE {
                *near_miss = wrong_terms::explain(&instances, &failures)
                    .map(|terms| NearMiss { operator, terms });
            }
            return Ok(None);
        }
        let holds = spare >= LEAST_SPARE && fit::has_solution(&instances, &self.budget)?;
        Ok(holds.then(|| Equation {
            operator,
            is_exact: true,
            spare,
            initial_values: instances.initial_values(),
        }))
    }

    fn in_floats(&self, shape: Shape, system: &System) -> Result<Option<Equation>, Error> {
        let found = floats::equation(
            self.guesser,
            self.terms,
            (shape, system),
            self.data.bits,
            &self.budget,
        )?;
        let Some((operator, spare)) = found else { return Ok(None) };
        let skips = self.guesser.algebra == Algebra::Shift && operator.rows()[0].is_empty();
        if skips || operator.order() == 0 || spare < LEAST_SPARE {
            return Ok(None);
        }
        let integers = self.guesser.solver().primitive(&operator)?.divisor;
        let initial_values = Instances::new(self.guesser, &integers, self.terms)?.initial_values();
        Ok(Some(Equation { operator, is_exact: false, spare, initial_values }))
    }
}
