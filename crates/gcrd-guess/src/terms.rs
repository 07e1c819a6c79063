//! The data: terms, their first index and their errors.

use dashu_base::{Abs, EstimatedLog2};
use gcrd_exact::{Integer, Rational};
use gcrd_limits::{MOST_DIGITS, MOST_FACTORIAL, MOST_INDEX, at_most};

use crate::{Error, Guesser};

const MOST_ROUNDED: usize = 1000;

/// The terms a(0), a(1), … of a sequence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Terms {
    pub(crate) values: Vec<Rational>,
    /// A bound for each term, and 0 for a term that is 0; `None` if all are exact.
    pub(crate) errors: Option<Vec<Rational>>,
    pub(crate) offset: i64,
}

impl Terms {
    /// Terms that are integers or fractions.
    pub fn exact(values: impl IntoIterator<Item = impl Into<Rational>>) -> Self {
        Self { values: values.into_iter().map(Into::into).collect(), errors: None, offset: 0 }
    }

    /// Terms with this many significant digits, that is, with a relative error of up to 5·10^−`digits`.
    pub fn rounded(
        values: impl IntoIterator<Item = impl Into<Rational>>,
        digits: u32,
    ) -> Result<Self, Error> {
        if !(1..=MOST_DIGITS).contains(&digits) {
            return Err(Error::Digits(digits));
        }
        let relative = Rational::from(5) / Integer::from(10).pow(digits as usize);
        Ok(Self::with_errors(values.into_iter().map(Into::into).map(|value: Rational| {
            let error = (&value * &relative).abs();
            (value, error)
        })))
    }

    /// Terms that each come with a bound on their error. A term that is 0 is exact.
    pub fn with_errors(terms: impl IntoIterator<Item = (Rational, Rational)>) -> Self {
        let each = terms.into_iter().map(|(value, error)| match value.is_zero() {
            true => (value, Rational::ZERO),
            false => (value, error),
        });
        let (values, errors) = each.unzip();
        Self { values, errors: Some(errors), offset: 0 }
    }

    /// The index of the first term; the default is 0.
    pub fn with_offset(self, offset: i64) -> Self {
        Self { offset, ..self }
    }

    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }

    pub(crate) fn index(&self, position: usize) -> i64 {
        self.offset + position as i64
    }

    pub(crate) fn error(&self, position: usize) -> &Rational {
        self.errors.as_ref().map_or(const { &Rational::ZERO }, |errors| &errors[position])
    }

    pub(crate) fn without_first(&self, count: usize) -> Self {
        let errors = self.errors.as_ref().map(|errors| errors[count..].to_vec());
        Self { values: self.values[count..].to_vec(), errors, offset: self.index(count) }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.values.is_empty() {
            return Err(Error::NoTerms);
        }
        let magnitude = self.offset.unsigned_abs() as usize;
        at_most("the magnitude of the first index", magnitude, MOST_INDEX)?;
        let Some(errors) = &self.errors else { return Ok(()) };
        at_most("the number of rounded terms", self.len(), MOST_ROUNDED)?;
        for (position, (value, error)) in self.values.iter().zip(errors).enumerate() {
            if value.is_zero() {
                continue;
            } else if *error <= Rational::ZERO {
                return Err(Error::Uncertainty(self.index(position)));
            }
            let digits = (value.log2_est() - error.log2_est()) * std::f32::consts::LOG10_2;
            let quantity = "the number of digits in a rounded term";
            at_most(quantity, (digits - 0.5) as usize, MOST_DIGITS as usize)?;
        }
        Ok(())
    }

    /// The terms a(n)/n!.
    pub(crate) fn over_factorials(&self, guesser: &Guesser<'_>) -> Result<Self, Error> {
        let first = usize::try_from(self.offset).map_err(|_| Error::NegativeIndex(self.offset))?;
        at_most("the last index of an exponential series", first + self.len() - 1, MOST_FACTORIAL)?;
        let (mut divided, mut divisor) = (self.clone(), factorial(first));
        for position in 0..self.len() {
            guesser.proceed()?;
            let error = divided.errors.as_mut().map(|errors| &mut errors[position]);
            for number in [&mut divided.values[position]].into_iter().chain(error) {
                *number = &*number / &divisor;
            }
            divisor *= first + position + 1;
        }
        Ok(divided)
    }
}

pub(crate) fn factorial(n: usize) -> Integer {
    (1..=n).map(Integer::from).product()
}
