//! One operator as it was typed.

use dashu_base::Abs;
use gcrd_ore::Operator;
use gcrd_solve::exact::long::{self, spelled_number};
use gcrd_solve::exact::{self, Rational};

/// An operator q⁻¹·N, with the numbers of N and of the polynomial q as they were typed.
#[derive(Clone, Debug)]
#[must_use]
pub struct Operand {
    /// N in doubles; `None` if it does not fit.
    pub(crate) doubles: Option<Operator>,
    /// N itself; `None` if it was given in doubles.
    pub(crate) typed: Option<exact::Operator>,
    /// q, unless it is 1.
    pub(crate) denominator: Option<exact::Operator>,
    /// Whether every number was written as an integer or a fraction.
    pub(crate) is_exact: bool,
    /// See [`Options::with_term_sizes`](gcrd_solve::Options::with_term_sizes).
    pub(crate) term_sizes: Operator,
    /// See [`Document::remarks`](gcrd_notation::Document::remarks).
    pub(crate) remarks: Vec<String>,
}

impl Operand {
    /// The operator with these numbers. Unless `is_exact`, some were written as decimals.
    pub fn new(numbers: exact::Operator, is_exact: bool) -> Self {
        let doubles = numbers.to_floats();
        Self { doubles, typed: Some(numbers), ..Self::of_doubles(Operator::zero(), is_exact) }
    }

    pub(crate) fn of_doubles(doubles: Operator, is_exact: bool) -> Self {
        Self {
            doubles: Some(doubles),
            typed: None,
            denominator: None,
            is_exact,
            term_sizes: Operator::zero(),
            remarks: Vec::new(),
        }
    }

    /// The operator with this polynomial divided out on its left. A constant one counts as 1.
    pub fn with_denominator(self, denominator: exact::Operator) -> Self {
        Self { denominator: (denominator.degree() > 0).then_some(denominator), ..self }
    }

    /// See [`Options::with_term_sizes`](gcrd_solve::Options::with_term_sizes).
    pub fn with_term_sizes(self, term_sizes: Operator) -> Self {
        Self { term_sizes, ..self }
    }

    /// How its text was read, as in [`Document::remarks`](gcrd_notation::Document::remarks).
    pub fn with_remarks(self, remarks: Vec<String>) -> Self {
        Self { remarks, ..self }
    }

    /// N in fractions. A double is the fraction that its shortest decimal spells.
    pub(crate) fn numbers(&self) -> exact::Operator {
        self.typed.clone().or_else(|| self.doubles.as_ref().map(long::spelled)).unwrap_or_default()
    }

    /// Whether q is anything but a power of the variable.
    pub(crate) fn has_pole_off_zero(&self) -> bool {
        self.denominator.iter().flat_map(exact::Operator::terms).count() > 1
    }

    /// Whether N is a polynomial other than zero.
    pub(crate) fn is_function(&self) -> bool {
        match (&self.typed, &self.doubles) {
            (Some(typed), _) => typed.order() == 0 && !typed.is_zero(),
            (_, doubles) => doubles.as_ref().is_some_and(|own| own.order() == 0 && !own.is_zero()),
        }
    }

    /// Whether N was given in doubles, of which some differ from the decimals that they print as.
    pub(crate) fn has_binary_fractions(&self) -> bool {
        let mut doubles = self.doubles.iter().flat_map(Operator::terms);
        self.typed.is_none()
            && doubles.any(|(_, _, c)| spelled_number(c) != Rational::try_from(c).ok())
    }

    /// Whether some coefficient cannot be told from its double. That of 1/3 or of 0.1 gives back
    /// the numerator, once the denominator is known.
    pub(crate) fn loses_digits(&self) -> bool {
        let (Some(typed), Some(doubles)) = (&self.typed, &self.doubles) else { return false };
        doubles.terms().any(|(i, j, double)| {
            let number = &typed.rows()[i][j];
            let error = Rational::try_from(double).map(|rounded| (number - rounded).abs());
            error.is_ok_and(|error| error * (number.denominator() << 1) >= Rational::ONE)
                && spelled_number(double).as_ref() != Some(number)
        })
    }
}

/// Doubles, which count as rounded.
impl From<Operator> for Operand {
    fn from(doubles: Operator) -> Self {
        let is_finite = doubles.is_finite();
        Self { doubles: is_finite.then_some(doubles), ..Self::of_doubles(Operator::zero(), false) }
    }
}
