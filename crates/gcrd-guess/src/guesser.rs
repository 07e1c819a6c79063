//! The entry point.

use gcrd_exact::{Algebra, Solver};

use crate::terms::factorial;
use crate::{Error, Guess, Note, Shape, Terms, shape};

/// Guesses an equation of the ring and within the bounds that it is given.
#[derive(Clone, Copy)]
#[must_use]
pub struct Guesser<'a> {
    pub(crate) algebra: Algebra,
    is_exponential: bool,
    pub(crate) order: Option<usize>,
    pub(crate) degree: Option<usize>,
    cancelled: &'a dyn Fn() -> bool,
}

impl Default for Guesser<'_> {
    fn default() -> Self {
        let algebra = Algebra::Shift;
        Self { algebra, is_exponential: false, order: None, degree: None, cancelled: &|| false }
    }
}

impl<'a> Guesser<'a> {
    /// Looks for a recurrence of any shape.
    pub fn new() -> Self {
        Self::default()
    }

    /// [`Algebra::Differential`] asks for the equation of Σ a(n)·tⁿ.
    pub fn with_algebra(self, algebra: Algebra) -> Self {
        Self { algebra, is_exponential: false, ..self }
    }

    /// Asks for the differential equation of Σ a(n)·tⁿ/n!.
    pub fn with_exponential_series(self) -> Self {
        Self { algebra: Algebra::Differential, is_exponential: true, ..self }
    }

    /// The highest order that the equation may have.
    pub fn with_order(self, order: usize) -> Self {
        Self { order: Some(order), ..self }
    }

    /// The highest degree. A bound below that of the least equation gives one of higher order.
    pub fn with_degree(self, degree: usize) -> Self {
        Self { degree: Some(degree), ..self }
    }

    /// Stop with an error once `cancelled` returns `true`. It is polled often, on the caller's thread.
    pub fn with_cancel(self, cancelled: &'a dyn Fn() -> bool) -> Self {
        Self { cancelled, ..self }
    }

    /// The least equation that `terms` show, or else which they exclude.
    pub fn guess(&self, terms: &Terms) -> Result<Guess, Error> {
        terms.check()?;
        let divided = self.is_exponential.then(|| terms.over_factorials(self)).transpose()?;
        let terms = divided.as_ref().unwrap_or(terms);
        let mut guess = match terms.errors {
            Some(_) => self.of_rounded(terms)?,
            None => self.of_exact(terms)?,
        };
        let is_beyond = |shape| !self.bounds().contains(shape);
        if let Some(beyond) = guess.equation.take_if(|found| is_beyond(Shape::of(&found.operator)))
        {
            guess.notes = vec![Note::BeyondBounds(Shape::of(&beyond.operator))];
        }
        guess.excluded = shape::maximal(guess.excluded);
        if guess.equation.is_none() {
            guess.next = shape::next(&guess.excluded, self.bounds());
            let zeros = terms.values.iter().rev().take_while(|value| value.is_zero()).count();
            if 2 * zeros >= terms.len() {
                guess.notes.push(Note::ZerosFrom(terms.index(terms.len() - zeros)));
            }
        } else if guess.equation.as_ref().is_some_and(|equation| equation.initial_values.is_empty())
        {
            guess.notes.push(Note::NoInitialValues(terms.offset));
        }
        let wrong = guess.near_miss.iter_mut().flat_map(|missed| &mut missed.terms);
        for term in wrong.filter(|_| self.is_exponential) {
            let factor = factorial(term.index as usize);
            (term.given, term.expected) = (&term.given * &factor, &term.expected * &factor);
        }
        Ok(guess)
    }

    pub(crate) fn bounds(&self) -> Shape {
        Shape::new(self.order.unwrap_or(usize::MAX), self.degree.unwrap_or(usize::MAX))
    }

    pub(crate) fn solver(&self) -> Solver<'a> {
        Solver::new().with_algebra(self.algebra).with_cancel(self.cancelled)
    }

    pub(crate) fn proceed(&self) -> Result<(), Error> {
        if (self.cancelled)() { Err(gcrd_exact::Error::Interrupted.into()) } else { Ok(()) }
    }
}
