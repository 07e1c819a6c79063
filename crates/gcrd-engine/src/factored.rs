//! A divisor with the operators that it divides, and their cofactors.

use gcrd_exact::{self as exact, CommonDivisor, Rational, long};
use gcrd_ore::{ComplexOperator, Operator};

use crate::{Answer, Cofactor, Precise};

/// The identities denominatorₖ·nearbyₖ = numeratorₖ·divisor, or their mirror images for a left problem. Nothing
/// has checked them yet. The numbers are doubles, fractions or fixed-point integers.
#[derive(Clone, Debug)]
pub struct Factored<T = Operator> {
    /// The common factor h.
    pub divisor: T,
    /// The nearby operator and the cofactor of each input.
    pub multiples: Vec<Multiple<T>>,
}

/// An operator f with its cofactor q⁻¹·u, so that q·f = u·h.
#[derive(Clone, Debug)]
pub struct Multiple<T = Operator> {
    /// The operator f, which lies near an input.
    pub nearby: T,
    /// The operator u.
    pub numerator: T,
    /// The polynomial q.
    pub denominator: T,
}

impl<T> Factored<T> {
    /// The identities in other numbers; `None` if `convert` fails for some operator.
    pub fn try_map<U>(&self, convert: impl Fn(&T) -> Option<U>) -> Option<Factored<U>> {
        let multiple = |Multiple { nearby, numerator, denominator }: &Multiple<T>| {
            let (numerator, denominator) = (convert(numerator)?, convert(denominator)?);
            Some(Multiple { nearby: convert(nearby)?, numerator, denominator })
        };
        let multiples = self.multiples.iter().map(multiple).collect::<Option<_>>()?;
        Some(Factored { divisor: convert(&self.divisor)?, multiples })
    }

    /// The identities in other numbers.
    pub fn map<U>(&self, convert: impl Fn(&T) -> U) -> Factored<U> {
        self.try_map(|operator| Some(convert(operator))).expect("each operator is converted")
    }

    /// The identities in another type, which takes over their numbers.
    pub(crate) fn converted<U>(self, convert: fn(T) -> U) -> Factored<U> {
        let multiple = |Multiple { nearby, numerator, denominator }| Multiple {
            nearby: convert(nearby),
            numerator: convert(numerator),
            denominator: convert(denominator),
        };
        let multiples = self.multiples.into_iter().map(multiple).collect();
        Factored { divisor: convert(self.divisor), multiples }
    }

    /// The operators that the divisor divides.
    pub fn nearby(&self) -> impl Iterator<Item = &T> + Clone {
        self.multiples.iter().map(|multiple| &multiple.nearby)
    }
}

impl Multiple {
    /// The identity with its denominator made monic.
    pub fn monic(nearby: Operator, numerator: &Operator, denominator: &Operator) -> Self {
        let [numerator, denominator] = [numerator, denominator].map(|part| part.clone().into());
        let monic = Multiple::complex_monic(nearby.into(), &numerator, &denominator);
        let [nearby, numerator, denominator] =
            [monic.nearby, monic.numerator, monic.denominator].map(ComplexOperator::into_re);
        Self { nearby, numerator, denominator }
    }
}

impl Multiple<ComplexOperator> {
    /// [`Multiple::monic`] over either field.
    pub(crate) fn complex_monic(
        nearby: ComplexOperator,
        numerator: &ComplexOperator,
        denominator: &ComplexOperator,
    ) -> Self {
        let top = denominator.coefficient(0, denominator.degree());
        Self { nearby, numerator: numerator.divided(top), denominator: denominator.divided(top) }
    }
}

impl Factored {
    /// The doubles of `answer`.
    pub fn of(answer: &Answer) -> Self {
        let multiple = |(nearby, cofactor): (Operator, Cofactor)| {
            let denominator = Operator::from(&cofactor.denominator);
            Multiple { nearby, numerator: cofactor.numerator, denominator }
        };
        let parts = answer.nearby.iter().cloned().zip(answer.cofactors.iter().cloned());
        Self { divisor: answer.gcrd.clone(), multiples: parts.map(multiple).collect() }
    }
}

impl Factored<exact::Operator> {
    /// The long numbers of `answer`, or else the decimals that its doubles print as.
    pub fn of_long(answer: &Answer) -> Self {
        match answer.precise.clone() {
            Some(Precise { result, nearby, .. }) => Self::of_parts(result, nearby),
            None => Factored::of(answer).map(long::spelled),
        }
    }

    /// The exact result for `nearby`, with the leading coefficient 1 in the divisor and in each denominator.
    pub fn of_exact(found: &CommonDivisor, nearby: Vec<exact::Operator>) -> Self {
        let unit = found.divisor.leading_coefficient();
        let cofactors = found.cofactors.iter().map(|cofactor| long::monic(cofactor, unit));
        let divisor = found.divisor.scaled(&(Rational::ONE / unit));
        Self::of_parts(CommonDivisor::new(divisor, cofactors.collect()), nearby)
    }

    /// The divisor 1, of which each operator is its own cofactor.
    pub fn trivial(operators: Vec<exact::Operator>) -> Self {
        let one = exact::Operator::one;
        let cofactors = operators.iter().map(|f| exact::Cofactor::new(f.clone(), one()));
        Self::of_parts(CommonDivisor::new(one(), cofactors.collect()), operators)
    }

    fn of_parts(found: CommonDivisor, nearby: Vec<exact::Operator>) -> Self {
        let multiple = |(nearby, exact::Cofactor { numerator, denominator, .. })| Multiple {
            nearby,
            numerator,
            denominator,
        };
        let multiples = nearby.into_iter().zip(found.cofactors).map(multiple).collect();
        Self { divisor: found.divisor, multiples }
    }

    /// The divisor and the cofactors, as the exact solver gives them.
    pub fn to_common_divisor(&self) -> CommonDivisor {
        let cofactor = |multiple: &Multiple<exact::Operator>| {
            exact::Cofactor::new(multiple.numerator.clone(), multiple.denominator.clone())
        };
        CommonDivisor::new(self.divisor.clone(), self.multiples.iter().map(cofactor).collect())
    }

    /// A `result` for these nearby operators, whose identities have this `residual`. See [`Precise::digits`].
    pub fn precise<T>(&self, result: T, residual: f64, digits: Option<u32>) -> Precise<T> {
        let nearby = self.nearby().cloned().collect();
        Precise { result, nearby, is_exact: residual == 0.0, residual, digits }
    }
}
