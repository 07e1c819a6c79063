//! One operator as it was typed, with all that is known of its errors. Rounding it to doubles is a step of the
//! solver, so distances and bounds are those from the typed numbers.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use gcrd_exact::{self as exact, Rational};
use gcrd_ore::Operator;
use gcrd_sylvester::Shape;

use super::uncertainty::Uncertainty;

/// An operator with its doubles, its typed numbers, the sizes of its terms and its error model.
#[derive(Clone, Debug)]
#[must_use]
pub struct Input {
    pub(crate) doubles: Operator,
    /// The numbers as they were typed; `None` where the doubles are the input.
    typed: Option<Arc<Typed>>,
    /// For each coefficient, the sum of the magnitudes of the terms that it was expanded from.
    pub(super) term_sizes: Operator,
    /// The uncertainties that the user stated, which nothing has checked yet.
    pub(super) stated: Option<Operator>,
    /// How many coefficients of each row were given, trailing zeros too; `None` where that is not known.
    row_lengths: Option<Vec<usize>>,
    /// The error model. A [`Problem`](super::Problem) derives it from its norm and the fields above.
    pub(crate) uncertainty: Uncertainty,
}

#[derive(Debug)]
struct Typed {
    numbers: exact::Operator,
    /// `numbers` less their doubles, to double precision. Exact arithmetic never asks for it.
    remainder: OnceLock<Operator>,
}

impl From<Operator> for Input {
    fn from(doubles: Operator) -> Self {
        let (term_sizes, uncertainty) = (Operator::zero(), Uncertainty::none());
        Self { doubles, typed: None, term_sizes, stated: None, row_lengths: None, uncertainty }
    }
}

/// Numbers that do not fit double precision get the doubles 0.
impl From<exact::Operator> for Input {
    fn from(numbers: exact::Operator) -> Self {
        let doubles = exact::long::scaled_floats(&numbers, &exact::Rational::ONE)
            .unwrap_or_else(Operator::zero);
        Self {
            typed: Some(Arc::new(Typed { numbers, remainder: OnceLock::new() })),
            ..doubles.into()
        }
    }
}

impl Input {
    /// A change of each coefficient is then relative to its entry of `term_sizes`, in the coefficientwise norm.
    pub fn with_term_sizes(self, term_sizes: Operator) -> Self {
        Self { term_sizes, ..self }
    }

    /// States an uncertainty for each coefficient, for the weighted norm.
    pub fn with_uncertainties(self, stated: Option<Operator>) -> Self {
        Self { stated, ..self }
    }

    /// States how many coefficients of each row were given, which is the order that a covariance follows.
    pub fn with_row_lengths(self, row_lengths: Vec<usize>) -> Self {
        Self { row_lengths: Some(row_lengths), ..self }
    }

    /// See [`Input::with_uncertainties`].
    pub fn uncertainties(&self) -> Option<&Operator> {
        self.stated.as_ref()
    }

    /// See [`Input::with_row_lengths`].
    pub fn row_lengths(&self) -> Option<&[usize]> {
        self.row_lengths.as_deref()
    }

    /// The operator in doubles.
    pub fn doubles(&self) -> &Operator {
        &self.doubles
    }

    /// The numbers as they were typed; `None` where the doubles are the input.
    pub fn typed(&self) -> Option<&exact::Operator> {
        self.typed.as_ref().map(|typed| &typed.numbers)
    }

    /// See [`Input::with_term_sizes`].
    pub fn term_sizes(&self) -> &Operator {
        &self.term_sizes
    }

    /// The operator in fractions: as it was typed, or else the fractions that its doubles are.
    pub fn numbers(&self) -> Cow<'_, exact::Operator> {
        let of_doubles =
            || Cow::Owned(exact::Operator::from_floats(&self.doubles).unwrap_or_default());
        self.typed().map_or_else(of_doubles, Cow::Borrowed)
    }

    /// The polynomial beside Dⁱ as an operator with constant coefficients: its tʲ becomes Dʲ.
    pub fn row_in_derivation(&self, i: usize) -> Self {
        let turned =
            |table: &Operator| Operator::from_fn(table.degree(), 0, |j, _| table.coefficient(i, j));
        let numbers =
            self.typed().map(|numbers| exact::Operator::from_rows(numbers.rows().get(i).cloned()));
        let doubles = turned(&self.doubles);
        Self {
            term_sizes: turned(&self.term_sizes),
            stated: self.stated.as_ref().map(turned),
            row_lengths: self.row_lengths().and_then(|lengths| Some(vec![1; *lengths.get(i)?])),
            uncertainty: self.uncertainty.rearranged(Shape::of(&doubles), |j, _| (i, j)),
            ..numbers.map_or_else(|| doubles.into(), |row| row.transposed().into())
        }
    }

    /// The shape that holds the operator and all that it may become.
    pub fn shape(&self) -> Shape {
        Shape {
            order: self.doubles.order(),
            degree: self.doubles.degree().max(self.uncertainty.degree()),
        }
    }

    /// `nearby` less the typed operator. A coefficient that is held fixed is taken to be its double.
    pub fn change(&self, nearby: &Operator) -> Operator {
        let change = nearby - &self.doubles;
        match self.remainder() {
            Some(remainder) => &change - &self.uncertainty.movable(remainder),
            None => change,
        }
    }

    /// The typed numbers less their doubles, unless that is zero.
    pub(super) fn remainder(&self) -> Option<&Operator> {
        let Typed { numbers, remainder } = self.typed.as_deref()?;
        let lost = |i, j, double: f64| {
            Rational::try_from(double)
                .map_or(0.0, |rounded| (numbers.coefficient(i, j) - rounded).to_f64_fast())
        };
        let remainder =
            remainder.get_or_init(|| numbers.to_floats().unwrap_or_else(Operator::zero).map(lost));
        Some(remainder).filter(|remainder| !remainder.is_zero())
    }
}
