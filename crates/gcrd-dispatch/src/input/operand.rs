//! One operator as it was typed.

use dashu_base::Abs;
use gcrd_ore::{ComplexOperator, Operator, Parts};
use gcrd_solve::exact::long::{self, spelled_number};
use gcrd_solve::exact::{self, Rational};
use gcrd_solve::typed::Input;

/// An operator q⁻¹·N, with the numbers of N and of the polynomial q as they were typed.
#[derive(Clone, Debug)]
#[must_use]
pub struct Operand {
    /// N, with all that the solver is to know of it.
    pub(crate) input: Input,
    /// The denominator q, unless it is 1.
    pub(crate) denominator: Option<exact::ComplexOperator>,
    /// Whether every number was written as an integer or a fraction.
    pub(crate) is_exact: bool,

    /// See [`Document::remarks`](gcrd_notation::Document::remarks).
    pub(crate) remarks: Vec<String>,
    /// The covariance that came with the operator, in the order of its rows.
    pub(crate) covariance: Option<Vec<Vec<f64>>>,
    /// For each typed radius that moves N: its index among those of all operands, and the change for one radius.
    pub(crate) moves: Vec<(usize, Operator)>,
    /// Whether a radius acts on a factor that has cancelled, so that `moves` cannot say how.
    pub(crate) has_lost_radius: bool,
}

impl Operand {
    /// The operator with these numbers. Unless `is_exact`, some were written as decimals.
    pub fn new(numbers: exact::Operator, is_exact: bool) -> Self {
        Self::of(numbers, is_exact)
    }

    /// The operator of any numbers, also complex ones. This is internal to `gcrd`.
    #[doc(hidden)]
    pub fn of(input: impl Into<Input>, is_exact: bool) -> Self {
        Self {
            input: input.into(),
            denominator: None,
            is_exact,
            remarks: Vec::new(),
            covariance: None,
            moves: Vec::new(),
            has_lost_radius: false,
        }
    }

    /// The operator with this polynomial divided out on its left. A constant one counts as 1.
    pub fn with_denominator(self, denominator: exact::Operator) -> Self {
        self.with_complex_denominator(denominator.into())
    }

    /// [`Operand::with_denominator`] for a polynomial that may be complex. This is internal to `gcrd`.
    #[doc(hidden)]
    pub fn with_complex_denominator(self, denominator: exact::ComplexOperator) -> Self {
        Self { denominator: (denominator.degree() > 0).then_some(denominator), ..self }
    }

    /// See [`Options::with_term_sizes`](gcrd_solve::Options::with_term_sizes).
    pub fn with_term_sizes(self, term_sizes: Operator) -> Self {
        Self { input: self.input.with_term_sizes(term_sizes), ..self }
    }

    /// How its text was read, as in [`Document::remarks`](gcrd_notation::Document::remarks).
    pub fn with_remarks(self, remarks: Vec<String>) -> Self {
        Self { remarks, ..self }
    }

    /// The operand with the covariance of its coefficients, row after row. It serves unless the settings say how far
    /// the operators may move.
    pub fn with_covariance(self, covariance: Vec<Vec<f64>>) -> Self {
        Self { covariance: Some(covariance), ..self }
    }

    /// How many coefficients of each row were given, trailing zeros too. A covariance follows those rows.
    pub fn with_row_lengths(self, row_lengths: Vec<usize>) -> Self {
        Self { input: self.input.with_row_lengths(row_lengths), ..self }
    }

    /// How each typed radius moves the operator, if that is defined. This is internal to `gcrd`.
    #[doc(hidden)]
    pub fn with_moves(self, moves: Option<Vec<(usize, Operator)>>) -> Self {
        Self { has_lost_radius: moves.is_none(), moves: moves.unwrap_or_default(), ..self }
    }

    /// Whether N or q was given with an imaginary part.
    pub(crate) fn is_complex(&self) -> bool {
        self.input.is_complex()
            || self.denominator.as_ref().is_some_and(|below| !below.im().is_zero())
    }

    /// N in doubles; `None` if it does not fit them.
    pub(crate) fn complex_doubles(&self) -> Option<&ComplexOperator> {
        let is_zero = self.input.complex_typed().is_none_or(exact::ComplexOperator::is_zero);
        Some(self.input.complex_doubles())
            .filter(|doubles| doubles.up_to_phase().is_finite() && (is_zero || !doubles.is_zero()))
    }

    /// A real N in doubles; `None` if it does not fit them.
    pub(crate) fn doubles(&self) -> Option<&Operator> {
        self.complex_doubles().map(Parts::re)
    }

    /// N in fractions. A double is the fraction that its shortest decimal spells.
    pub(crate) fn complex_numbers(&self) -> exact::ComplexOperator {
        let spelled = |doubles: &ComplexOperator| {
            exact::ComplexOperator::new(
                long::spelled(doubles.re()),
                doubles.im().map(long::spelled).unwrap_or_default(),
            )
        };
        let of_doubles = || self.complex_doubles().map(spelled).unwrap_or_default();
        self.input.complex_typed().cloned().unwrap_or_else(of_doubles)
    }

    /// A real N in fractions, as for [`Operand::complex_numbers`].
    pub(crate) fn numbers(&self) -> exact::Operator {
        self.complex_numbers().into_parts().0
    }

    /// The denominator q, also where it is 1.
    pub(crate) fn below(&self) -> exact::ComplexOperator {
        self.denominator.clone().unwrap_or_else(|| exact::Operator::one().into())
    }

    /// Whether q is anything but a power of the variable.
    pub(crate) fn has_pole_off_zero(&self) -> bool {
        let parts = self.denominator.iter().flat_map(|below| [below.re(), below.im()]);
        parts.flat_map(exact::Operator::terms).count() > 1
    }

    /// Whether N is a polynomial other than zero.
    pub(crate) fn is_function(&self) -> bool {
        match self.input.complex_typed() {
            Some(typed) => typed.order() == 0 && !typed.is_zero(),
            None => self
                .complex_doubles()
                .is_some_and(|doubles| doubles.order() == 0 && !doubles.is_zero()),
        }
    }

    /// Whether N was given in doubles, of which some differ from the decimals that they print as.
    pub(crate) fn has_binary_fractions(&self) -> bool {
        let mut doubles = self.doubles().into_iter().flat_map(Operator::terms);
        self.input.typed().is_none()
            && doubles.any(|(_, _, c)| spelled_number(c) != Rational::try_from(c).ok())
    }

    /// Whether some coefficient cannot be told from its double. That of 1/3 or of 0.1 gives back
    /// the numerator, once the denominator is known.
    pub(crate) fn loses_digits(&self) -> bool {
        let (Some(typed), Some(doubles)) = (self.input.complex_typed(), self.complex_doubles())
        else {
            return false;
        };
        loses_digits(typed.re(), doubles.re())
            || doubles.im().is_some_and(|im| loses_digits(typed.im(), im))
    }
}

/// [`Operand::loses_digits`] for the `typed` numbers of one part, and their `doubles`.
fn loses_digits(typed: &exact::Operator, doubles: &Operator) -> bool {
    doubles.terms().any(|(i, j, double)| {
        let number = &typed.rows()[i][j];
        let error = Rational::try_from(double).map(|rounded| (number - rounded).abs());
        error.is_ok_and(|error| error * (number.denominator() << 1) >= Rational::ONE)
            && spelled_number(double).as_ref() != Some(number)
    })
}

/// Doubles, which count as rounded.
impl From<Operator> for Operand {
    fn from(doubles: Operator) -> Self {
        Self::of(doubles, false)
    }
}
