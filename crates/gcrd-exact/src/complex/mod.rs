//! Operators over the Gaussian rationals Q(i), and the [`Solver`]'s operations on them.
//!
//! In a result all numbers are Gaussian integers. The highest coefficient of a divisor and of each denominator is a
//! positive integer, and the least that allows this.

mod divisor;
mod gaussian;
mod operator;

use self::gaussian::{Gaussian, Quotient};
pub use self::operator::ComplexOperator;
use crate::{Cofactor, CommonDivisor, Error, Integer, Operator, Solver, limits};

impl Solver<'_> {
    /// [`gcrd`](Self::gcrd) with complex coefficients. The highest coefficient of the divisor is a positive integer.
    pub fn complex_gcrd(
        &self,
        operators: &[ComplexOperator],
    ) -> Result<CommonDivisor<ComplexOperator>, Error> {
        let (integers, cleared_by) = self.gaussian_integers(operators)?;
        let majorants: Vec<_> = integers.iter().map(Gaussian::majorant).collect();
        limits::check_divisor(self.algebra, &majorants)?;
        let (divisor, quotients) = self.gaussian_divisor(&integers)?;
        let cofactors = quotients.into_iter().zip(&cleared_by);
        let cofactors =
            cofactors.map(|(quotient, number)| self.gaussian_cofactor(quotient, number));
        Ok(CommonDivisor {
            divisor: divisor.into(),
            cofactors: cofactors.collect::<Result<_, _>>()?,
        })
    }

    /// [`polynomial_gcd`](Self::polynomial_gcd) with complex coefficients.
    pub fn complex_polynomial_gcd(
        &self,
        polynomials: &[ComplexOperator],
    ) -> Result<CommonDivisor<ComplexOperator>, Error> {
        if let Some(index) = polynomials.iter().position(|polynomial| polynomial.order() > 0) {
            return Err(Error::NotAPolynomial(index + 1));
        }
        let in_derivation: Vec<_> = polynomials.iter().map(ComplexOperator::transposed).collect();
        let mut found = self.complex_gcrd(&in_derivation)?;
        let numerators = found.cofactors.iter_mut().map(|cofactor| &mut cofactor.numerator);
        numerators.chain([&mut found.divisor]).for_each(|factor| *factor = factor.transposed());
        Ok(found)
    }

    /// [`divide`](Self::divide) with complex coefficients.
    pub fn complex_divide(
        &self,
        dividend: &ComplexOperator,
        divisor: &ComplexOperator,
    ) -> Result<Option<Cofactor<ComplexOperator>>, Error> {
        let (integers, cleared_by) =
            self.gaussian_integers(&[dividend.clone(), divisor.clone()])?;
        limits::check_division(&integers[0].majorant(), &integers[1].majorant())?;
        let as_given = |Quotient { numerator, denominator }| {
            let numerator = numerator.scaled(&cleared_by[1]);
            self.gaussian_cofactor(Quotient { numerator, denominator }, &cleared_by[0])
        };
        self.gaussian_quotient(&integers[0], &integers[1])?.map(as_given).transpose()
    }

    /// [`product`](Self::product) with complex coefficients.
    pub fn complex_product(&self, factors: &[ComplexOperator]) -> Result<ComplexOperator, Error> {
        check_operators(factors, self)?;
        let of_parts = |left: &Operator, right: &Operator| match left.is_zero() || right.is_zero() {
            true => Ok(Operator::default()),
            false => self.product(&[left.clone(), right.clone()]),
        };
        factors.iter().try_rfold(Operator::one().into(), |product, factor| {
            factor.bilinear(&product, of_parts)
        })
    }

    /// [`adjoint`](Self::adjoint) with complex coefficients. No coefficient is conjugated.
    pub fn complex_adjoint(&self, operator: &ComplexOperator) -> Result<ComplexOperator, Error> {
        check_operators(std::slice::from_ref(operator), self)?;
        let of_part =
            |part: &Operator| if part.is_zero() { Ok(part.clone()) } else { self.adjoint(part) };
        Ok(ComplexOperator::new(of_part(operator.re())?, of_part(operator.im())?))
    }

    /// The operators as Gaussian integers, and what each was multiplied by.
    fn gaussian_integers(
        &self,
        operators: &[ComplexOperator],
    ) -> Result<(Vec<Gaussian>, Vec<Integer>), Error> {
        check_operators(operators, self)?;
        operators.iter().map(|operator| Gaussian::cleared(operator, self.watch)).collect()
    }

    /// The cofactor of an operator as it was given, before it was `cleared_by` this number.
    fn gaussian_cofactor(
        &self,
        Quotient { numerator, denominator }: Quotient,
        cleared_by: &Integer,
    ) -> Result<Cofactor<ComplexOperator>, Error> {
        let phase = denominator.top().conjugate();
        let numerator = numerator.multiplied(&phase, self.watch)?;
        let denominator = denominator.scaled(cleared_by).multiplied(&phase, self.watch)?;
        let Quotient { numerator, denominator } =
            Quotient { numerator, denominator }.without_integer_content(self.watch)?;
        Ok(Cofactor { numerator: numerator.into(), denominator: denominator.into() })
    }
}

fn check_operators(operators: &[ComplexOperator], solver: &Solver<'_>) -> Result<(), Error> {
    let stacked: Vec<Operator> = operators.iter().map(ComplexOperator::stacked).collect();
    limits::check_operators(&stacked, solver.watch)
}
