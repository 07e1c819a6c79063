//! An equation as linear relations among the terms: one instance for each position of a last term.

use dashu_base::Abs;
use gcrd_exact::{Algebra, InitialValue, Integer, Operator, Rational};
use gcrd_limits::MOST_FACTORIAL;

use crate::terms::factorial;
use crate::{Error, Guesser, Shape, Terms};

pub(crate) struct Instances<'a> {
    pub(crate) terms: &'a Terms,
    /// The polynomials of the recurrence, or of that of the series.
    polys: Vec<Vec<Integer>>,
    /// A series has zeros before its first term, and so an instance at every position.
    is_series: bool,
}

/// The positions of the terms in one instance, each with its weight, which is not zero.
pub(crate) type Weights = Vec<(usize, Integer)>;

impl<'a> Instances<'a> {
    /// `operator` is in integers.
    pub(crate) fn new(
        guesser: &Guesser<'_>,
        operator: &Operator,
        terms: &'a Terms,
    ) -> Result<Self, Error> {
        let is_series = guesser.algebra != Algebra::Shift;
        let converted = is_series.then(|| guesser.solver().convert(operator)).transpose()?;
        let integers = |row: &Vec<Rational>| row.iter().map(|c| c.numerator().clone()).collect();
        let polys = converted.as_ref().unwrap_or(operator).rows().iter().map(integers).collect();
        Ok(Self { terms, polys, is_series })
    }

    /// The order of the recurrence.
    pub(crate) fn order(&self) -> usize {
        self.polys.len() - 1
    }

    pub(crate) fn shape(&self) -> Shape {
        Shape::new(self.order(), self.polys.iter().map(Vec::len).max().unwrap_or(1) - 1)
    }

    pub(crate) fn all(&self) -> std::ops::Range<usize> {
        (if self.is_series { 0 } else { self.order() })..self.terms.len()
    }

    /// The weight of the term `back` places before that of `index`.
    fn weight(&self, index: i64, back: usize) -> Integer {
        let n = index - self.order() as i64;
        self.polys[self.order() - back].iter().rfold(Integer::ZERO, |sum, c| sum * n + c)
    }

    pub(crate) fn weights(&self, last: usize) -> Weights {
        let weight = |position| (position, self.weight(self.terms.index(last), last - position));
        (last.saturating_sub(self.order())..=last)
            .map(weight)
            .filter(|term| !term.1.is_zero())
            .collect()
    }

    /// Whether the instance that ends at `last` reads 0 = 0.
    pub(crate) fn is_trivial(&self, last: usize) -> bool {
        self.weights(last).iter().all(|term| self.terms.values[term.0].is_zero())
    }

    pub(crate) fn non_trivial(&self) -> impl Iterator<Item = usize> {
        self.all().filter(|&last| !self.is_trivial(last))
    }

    /// Whether the instance that ends at `last` fails for `terms`, by more than their errors explain.
    pub(crate) fn fails_for(&self, terms: &Terms, last: usize) -> bool {
        let (sum, error) = combined(terms, &self.weights(last));
        sum.abs() > error
    }

    /// The number of instances that fail.
    pub(crate) fn failures(&self) -> usize {
        self.all().filter(|&last| self.fails_for(self.terms, last)).count()
    }

    /// Whether the earlier terms leave the one at `position` open.
    pub(crate) fn is_free(&self, position: usize) -> bool {
        position < self.all().start || self.weight(self.terms.index(position), 0).is_zero()
    }

    /// The terms that are free, as values of the sequence or as derivatives of the series.
    pub(crate) fn initial_values(&self) -> Vec<InitialValue> {
        let Terms { values, offset, .. } = self.terms;
        let free = (0..values.len()).filter(|&position| self.is_free(position));
        let given = free.map(|position| (self.terms.index(position), values[position].clone()));
        if !self.is_series {
            return given.map(|(index, value)| InitialValue::new(0, index, value)).collect();
        }
        let before =
            (0..*offset).take(MOST_FACTORIAL).filter(|&index| self.weight(index, 0).is_zero());
        let derivative = |(index, value): (i64, Rational)| {
            let order = usize::try_from(index).ok().filter(|&order| order <= MOST_FACTORIAL)?;
            Some(InitialValue::new(order, 0, value * factorial(order)))
        };
        let all = before.map(|index| (index, Rational::ZERO)).chain(given);
        all.map(derivative).collect::<Option<_>>().unwrap_or_default()
    }
}

/// The weighted sum of the terms, and a bound on its error.
pub(crate) fn combined(terms: &Terms, weights: &[(usize, Integer)]) -> (Rational, Rational) {
    weights.iter().fold(Default::default(), |(sum, error), (position, weight)| {
        (sum + &terms.values[*position] * weight, error + (terms.error(*position) * weight).abs())
    })
}

/// The recurrence times the polynomial that vanishes for the instances that end at these positions.
pub(crate) fn excusing(recurrence: &Operator, terms: &Terms, failures: &[usize]) -> Operator {
    let factor = failures.iter().fold(Operator::one(), |product, &last| {
        &Operator::from_rows([[recurrence.order() as i64 - terms.index(last), 1]]) * &product
    });
    &factor * recurrence
}
