//! Exact terms: what to make of the least equation, where it fails at some of them.

use gcrd_exact::{Algebra, Annihilation, Annihilator, InitialValue};

use crate::instances::{Instances, excusing};
use crate::{
    Equation, Error, Guess, Guesser, LEAST_SPARE, NearMiss, Note, Shape, Terms, wrong_terms,
};

/// An equation is excused at no more indices than this.
const MOST_EXCUSED: usize = 100;

impl Guesser<'_> {
    pub(crate) fn of_exact(&self, terms: &Terms) -> Result<Guess, Error> {
        let Annihilation { annihilator, excluded, is_exhaustive, .. } =
            self.solver().annihilator(&terms.values, terms.offset, self.order, self.degree)?;
        let mut guess =
            annihilator.map(|found| self.judged(found, terms)).transpose()?.unwrap_or_default();
        guess.excluded =
            excluded.into_iter().map(|(order, degree)| Shape::new(order, degree)).collect();
        if guess.equation.is_none() && guess.near_miss.is_none() && !is_exhaustive {
            guess.notes.push(Note::WorkLimit);
        }
        // A wrong term only adds a solution to a differential equation, and so must be sought in the recurrence.
        let is_suspect = guess.equation.is_none() || matches!(guess.notes[..], [Note::FreeTerm(_)]);
        let may_have_typo = is_suspect && guess.near_miss.is_none() && is_exhaustive;
        if self.algebra != Algebra::Shift && may_have_typo {
            guess = self.with_wrong_terms(guess, terms)?;
        }
        Ok(guess)
    }

    fn judged(&self, found: Annihilator, terms: &Terms) -> Result<Guess, Error> {
        let Annihilator { operator, failures, spare, .. } = found;
        let failures: Vec<usize> =
            failures.iter().map(|index| (index - terms.offset) as usize).collect();
        let instances = Instances::new(self, &operator, terms)?;
        let mut guess = Guess::default();
        if failures.is_empty() {
            let initial_values = instances.initial_values();
            let zeros = terms.values.iter().take_while(|value| value.is_zero()).count();
            let index = |value: &InitialValue| {
                value.derivative as i64 + i64::try_from(value.point.numerator()).unwrap_or(0)
            };
            let late = initial_values
                .iter()
                .map(index)
                .find(|&index| index >= terms.index(zeros + operator.order() + LEAST_SPARE));
            guess.notes.extend(late.map(Note::FreeTerm));
            guess.equation = Some(Equation { operator, is_exact: true, spare, initial_values });
            return Ok(guess);
        }
        let (longest, after) = self.runs(&instances, &failures)?;
        let wrong = wrong_terms::explain(&instances, &failures);
        // First terms are often set by convention. A later exception is more likely a typing error.
        let is_mistyped = wrong.is_some() && longest >= LEAST_SPARE;
        let spare = spare.min(after).saturating_sub(failures.len());
        let is_excused = self.algebra == Algebra::Shift
            && !is_mistyped
            && spare >= LEAST_SPARE + longest
            && failures.len() <= MOST_EXCUSED;
        if is_excused {
            let operator = excusing(&operator, terms, &failures);
            let initial_values = Instances::new(self, &operator, terms)?.initial_values();
            guess.equation = Some(Equation { operator, is_exact: true, spare, initial_values });
            guess.notes.extend(wrong.is_none().then_some(Note::Factor(failures.len())));
        } else if wrong.is_none() && 2 * failures[0] >= terms.len() {
            guess.notes.push(Note::FailsAt(Shape::of(&operator), terms.index(failures[0])));
        }
        guess.near_miss = wrong.map(|terms| NearMiss { operator, terms });
        Ok(guess)
    }

    /// The lengths of two runs of non-trivial instances that hold: the longest before a failure, and the last.
    fn runs(&self, instances: &Instances<'_>, failures: &[usize]) -> Result<(usize, usize), Error> {
        let (mut longest, mut run) = (0, 0);
        for last in instances.all() {
            self.proceed()?;
            if failures.binary_search(&last).is_ok() {
                (longest, run) = (run.max(longest), 0);
            } else {
                run += usize::from(!instances.is_trivial(last));
            }
        }
        Ok((longest, run))
    }

    /// `guess` for a series, unless its recurrence names wrong terms.
    fn with_wrong_terms(&self, guess: Guess, terms: &Terms) -> Result<Guess, Error> {
        let mut of_recurrence = self.with_algebra(Algebra::Shift);
        (of_recurrence.order, of_recurrence.degree) = (None, None);
        let Guess { equation: None, near_miss: Some(missed), .. } =
            of_recurrence.of_exact(terms)?
        else {
            return Ok(guess);
        };
        let mut mended = terms.clone();
        for term in &missed.terms {
            mended.values[(term.index - terms.offset) as usize] = term.expected.clone();
        }
        let operator = match self.of_exact(&mended)?.equation {
            Some(equation) => equation.operator,
            None => of_recurrence.solver().convert(&missed.operator)?,
        };
        let near_miss = Some(NearMiss { operator, ..missed });
        Ok(Guess { near_miss, excluded: guess.excluded, ..Guess::default() })
    }
}
