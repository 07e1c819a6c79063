//! One operator as it was typed, with all that is known of its errors. Rounding it to doubles is a step of the
//! solver, so distances and bounds are those from the typed numbers.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use gcrd_exact::{self as exact, Rational};
use gcrd_ore::{ComplexOperator, Operator, Parts};
use gcrd_sylvester::{Field, Shape};

use super::uncertainty::Uncertainty;

/// An operator with its doubles, its typed numbers, the sizes of its terms and its error model.
#[derive(Clone, Debug)]
#[must_use]
pub struct Input {
    pub(crate) doubles: ComplexOperator,
    /// The field is complex if the operator was given with an imaginary part, even one that is zero.
    pub(super) field: Field,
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
    numbers: exact::ComplexOperator,
    /// `numbers` less their doubles, to double precision. Exact arithmetic never asks for it.
    remainder: OnceLock<ComplexOperator>,
}

impl From<ComplexOperator> for Input {
    fn from(doubles: ComplexOperator) -> Self {
        Self {
            doubles,
            field: Field::Complex,
            typed: None,
            term_sizes: Operator::zero(),
            stated: None,
            row_lengths: None,
            uncertainty: Uncertainty::none(),
        }
    }
}

/// Numbers that do not fit double precision get the doubles 0.
impl From<exact::ComplexOperator> for Input {
    fn from(numbers: exact::ComplexOperator) -> Self {
        let rounded = |part| exact::long::scaled_floats(part, &Rational::ONE);
        let parts = rounded(numbers.re()).zip(rounded(numbers.im()));
        let doubles =
            parts.map_or_else(ComplexOperator::zero, |(re, im)| ComplexOperator::new(re, im));
        Self {
            typed: Some(Arc::new(Typed { numbers, remainder: OnceLock::new() })),
            ..doubles.into()
        }
    }
}

impl From<Operator> for Input {
    fn from(doubles: Operator) -> Self {
        Self { field: Field::Real, ..ComplexOperator::from(doubles).into() }
    }
}

impl From<exact::Operator> for Input {
    fn from(numbers: exact::Operator) -> Self {
        Self { field: Field::Real, ..exact::ComplexOperator::from(numbers).into() }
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

    /// Whether the operator was given with an imaginary part.
    pub fn is_complex(&self) -> bool {
        self.field == Field::Complex
    }

    /// The operator in doubles.
    pub fn complex_doubles(&self) -> &ComplexOperator {
        &self.doubles
    }

    /// The numbers as they were typed; `None` where the doubles are the input.
    pub fn complex_typed(&self) -> Option<&exact::ComplexOperator> {
        self.typed.as_ref().map(|typed| &typed.numbers)
    }

    /// The doubles of a real operator.
    pub fn doubles(&self) -> &Operator {
        self.doubles.re()
    }

    /// The numbers of a real operator as they were typed; `None` where the doubles are the input.
    pub fn typed(&self) -> Option<&exact::Operator> {
        self.complex_typed().map(exact::ComplexOperator::re)
    }

    /// See [`Input::with_term_sizes`].
    pub fn term_sizes(&self) -> &Operator {
        &self.term_sizes
    }

    /// A real operator in fractions: as it was typed, or else the fractions that its doubles are.
    pub fn numbers(&self) -> Cow<'_, exact::Operator> {
        let of_doubles =
            || Cow::Owned(exact::Operator::from_floats(self.doubles()).unwrap_or_default());
        self.typed().map_or_else(of_doubles, Cow::Borrowed)
    }

    /// The imaginary part in fractions, as for [`Input::numbers`].
    pub(crate) fn imaginary_numbers(&self) -> exact::Operator {
        let of_doubles =
            || self.doubles.im().and_then(exact::Operator::from_floats).unwrap_or_default();
        self.complex_typed().map_or_else(of_doubles, |typed| typed.im().clone())
    }

    /// The polynomial beside Dⁱ as an operator with constant coefficients: its tʲ becomes Dʲ.
    pub fn row_in_derivation(&self, i: usize) -> Self {
        let turned =
            |table: &Operator| Operator::from_fn(table.degree(), 0, |j, _| table.coefficient(i, j));
        let numbers = self.complex_typed().map(|numbers| numbers.polynomial(i));
        let doubles = self.doubles.map_parts(turned);
        Self {
            field: self.field,
            term_sizes: turned(&self.term_sizes),
            stated: self.stated.as_ref().map(turned),
            row_lengths: self.row_lengths().and_then(|lengths| Some(vec![1; *lengths.get(i)?])),
            uncertainty: self.uncertainty.rearranged(Shape::of_parts(&doubles), |j, _| (i, j)),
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
        self.complex_change(&nearby.clone().into()).into_re()
    }

    /// [`Input::change`] over either field.
    pub(crate) fn complex_change(&self, nearby: &ComplexOperator) -> ComplexOperator {
        let change = nearby - &self.doubles;
        match self.remainder() {
            Some(remainder) => &change - &self.uncertainty.movable(remainder),
            None => change,
        }
    }

    /// The typed numbers less their doubles, unless that is zero.
    pub(super) fn remainder(&self) -> Option<&ComplexOperator> {
        let Typed { numbers, remainder } = self.typed.as_deref()?;
        let of_part = |part: &exact::Operator| {
            let lost = |i, j, double: f64| {
                Rational::try_from(double)
                    .map_or(0.0, |rounded| (part.coefficient(i, j) - rounded).to_f64_fast())
            };
            part.to_floats().unwrap_or_else(Operator::zero).map(lost)
        };
        let remainder = remainder
            .get_or_init(|| ComplexOperator::new(of_part(numbers.re()), of_part(numbers.im())));
        Some(remainder).filter(|remainder| !remainder.is_zero())
    }
}
