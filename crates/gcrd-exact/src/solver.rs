//! The entry points: rational operators in, verified integer results out.

use crate::integer::{Poly, Quotient, Rows};
use crate::kernel::field::Field;
use crate::kernel::lanes::Residue;
use crate::watch::Watch;
use crate::{
    Algebra, Bezout, Cofactor, CommonDivisor, CommonMultiple, Error, Integer, Operator, limits,
};

/// The Euclidean operations. Each takes one or more operators, none of them zero.
#[derive(Clone, Copy)]
#[must_use]
pub struct Solver<'a> {
    pub(crate) watch: Watch<'a>,
    pub(crate) algebra: Algebra,
    /// The most threads; `None` for all cores.
    pub(crate) threads: Option<usize>,
    /// Tests choose the first point in each field, to be unlucky.
    pub(crate) first_point: Option<fn(&Field) -> Option<Residue>>,
}

impl Default for Solver<'_> {
    fn default() -> Self {
        let algebra = Algebra::Differential;
        Self { watch: Watch::NEVER, algebra, threads: None, first_point: None }
    }
}

impl<'a> Solver<'a> {
    /// A solver that runs to the end.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stop with [`Error::Interrupted`] once `cancelled` returns `true`. It is polled often, and only
    /// on the caller's thread.
    pub fn with_cancel(self, cancelled: &'a dyn Fn() -> bool) -> Self {
        Self { watch: Watch(cancelled), ..self }
    }

    /// Work in this ring; the default is the differential one.
    pub fn with_algebra(self, algebra: Algebra) -> Self {
        Self { algebra, ..self }
    }

    /// Use at most this many threads, and at least the caller's own. By default a large problem takes
    /// all cores. The result is the same on any number.
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads: Some(threads.max(1)), ..self }
    }

    /// The greatest common right divisor.
    pub fn gcrd(&self, operators: &[Operator]) -> Result<CommonDivisor, Error> {
        let (rows, denominators) = self.cleared(operators)?;
        limits::check_divisor(self.algebra, &rows)?;
        let (divisor, quotients) = self.common_divisor(&rows)?;
        self.with_cofactors(divisor, quotients, denominators)
    }

    /// The greatest common left divisor, which has no content on its right.
    pub fn gcld(&self, operators: &[Operator]) -> Result<CommonDivisor, Error> {
        let adjoints = operators.iter().map(|operator| self.adjoint(operator));
        limits::check_operators(operators, self.watch)?;
        let mut found = self.gcrd(&adjoints.collect::<Result<Vec<_>, _>>()?)?;
        let top_sign = |x: &Operator| {
            let degree = x.rows().last().map_or(0, |row| row.len() - 1);
            if self.algebra.adjoint_negates(x.order(), degree) { -1 } else { 1 }
        };
        let turn = |x: &mut Operator, sign: i8| {
            x.adjoint_in(self.algebra, self.watch).map(|adjoint| *x = adjoint.scaled(&sign.into()))
        };
        let sign = top_sign(&found.divisor);
        turn(&mut found.divisor, sign)?;
        for Cofactor { numerator, denominator } in &mut found.cofactors {
            let below_sign = top_sign(denominator);
            turn(denominator, below_sign)?;
            turn(numerator, sign * below_sign)?;
        }
        Ok(found)
    }

    /// The least common left multiple.
    pub fn lclm(&self, operators: &[Operator]) -> Result<CommonMultiple, Error> {
        let (rows, denominators) = self.cleared(operators)?;
        let (multiple, quotients) = self.common_multiple(&rows)?;
        self.with_multipliers(multiple, quotients, denominators)
    }

    /// [`lclm`](Self::lclm) and [`gcrd`](Self::gcrd). The LCLM of a pair finds the GCRD on its way.
    #[doc(hidden)]
    pub fn lclm_and_gcrd(
        &self,
        operators: &[Operator],
    ) -> Result<(CommonMultiple, CommonDivisor), Error> {
        let (rows, denominators) = self.cleared(operators)?;
        let [f, g] = &rows[..] else { return Ok((self.lclm(operators)?, self.gcrd(operators)?)) };
        limits::check_relation(f, g)?;
        limits::check_divisor(self.algebra, &rows)?;
        let (divisor, cofactors) = self.common_divisor(&rows)?;
        let (multiple, quotients) =
            self.multiple_of_pair([f, g], &divisor, [&cofactors[0], &cofactors[1]])?;
        let lclm = self.with_multipliers(multiple, quotients, denominators.clone())?;
        Ok((lclm, self.with_cofactors(divisor, cofactors, denominators)?))
    }

    /// The `multiple` with cofactors for the operators as given, before they were cleared by these `denominators`.
    fn with_multipliers(
        &self,
        multiple: Rows,
        quotients: Vec<Quotient>,
        denominators: Vec<Integer>,
    ) -> Result<CommonMultiple, Error> {
        let as_given = |(Quotient { numerator, denominator }, cleared_by): (Quotient, Integer)| {
            let numerator =
                if cleared_by.is_one() { numerator } else { numerator.scaled(&cleared_by) };
            self.cofactor(Quotient { numerator, denominator }, &Integer::ONE)
        };
        let cofactors =
            quotients.into_iter().zip(denominators).map(as_given).collect::<Result<_, _>>()?;
        Ok(CommonMultiple { multiple: multiple.into(), cofactors })
    }

    /// Multipliers that combine the operators to a polynomial times their GCRD.
    pub fn bezout(&self, operators: &[Operator]) -> Result<Bezout, Error> {
        let (rows, denominators) = self.cleared(operators)?;
        let (multipliers, sum) = self.combination(&rows)?;
        let sign = if sum.is_negative() { -1 } else { 1 };
        let as_given =
            |(multiplier, cleared_by): (&Rows, Integer)| multiplier.scaled(&(cleared_by * sign));
        let multipliers = multipliers.iter().zip(denominators).map(as_given).collect();
        let (multipliers, scale) =
            self.in_lowest_terms(multipliers, self.split_content(sum.polys())?.content)?;
        let (multipliers, scale) =
            (multipliers.into_iter().map(Operator::from).collect(), Rows::from(scale).into());
        Ok(Bezout { gcrd: self.gcrd(operators)?, multipliers, scale })
    }

    /// The quotient with the least denominator, in denominator·`dividend` = numerator·`divisor`; `None`
    /// if a remainder is left. A polynomial divides every operator.
    pub fn divide(
        &self,
        dividend: &Operator,
        divisor: &Operator,
    ) -> Result<Option<Cofactor>, Error> {
        let (rows, denominators) = self.cleared(&[dividend.clone(), divisor.clone()])?;
        limits::check_division(&rows[0], &rows[1])?;
        let found = self.quotient(&rows[0], &rows[1])?;
        let as_given = |Quotient { numerator, denominator }| {
            let numerator = numerator.scaled(&denominators[1]);
            self.cofactor(Quotient { numerator, denominator }, &denominators[0])
        };
        found.map(as_given).transpose()
    }

    /// The primitive part as the `divisor`, and the content as its one cofactor.
    pub fn primitive(&self, operator: &Operator) -> Result<CommonDivisor, Error> {
        let (rows, denominators) = self.cleared(std::slice::from_ref(operator))?;
        let (primitive, content) = self.primitive_part(&rows[0])?;
        let quotient = Quotient { numerator: content.into(), denominator: Poly::constant(1) };
        self.with_cofactors(primitive, vec![quotient], denominators)
    }

    /// The GCD of ordinary polynomials. Each denominator is a number.
    pub fn polynomial_gcd(&self, polynomials: &[Operator]) -> Result<CommonDivisor, Error> {
        if let Some(index) = polynomials.iter().position(|polynomial| polynomial.order() > 0) {
            return Err(Error::NotAPolynomial(index + 1));
        }
        let (rows, denominators) = self.cleared(polynomials)?;
        let (divisor, mut quotients) =
            self.common_divisor(&rows.iter().map(Rows::transposed).collect::<Vec<_>>())?;
        quotients
            .iter_mut()
            .for_each(|quotient| quotient.numerator = quotient.numerator.transposed());
        self.with_cofactors(divisor.transposed(), quotients, denominators)
    }

    /// The product, left to right. Unlike `*`, it keeps to the limits and can be stopped.
    pub fn product(&self, factors: &[Operator]) -> Result<Operator, Error> {
        limits::check_operators(factors, self.watch)?;
        factors.iter().try_rfold(Operator::from(Rows::one()), |product, factor| {
            self.proceed()?;
            let shape = |operator: &Operator| (operator.order() as f64, operator.degree() as f64);
            limits::check_product(self.algebra, shape(factor), shape(&product))?;
            limits::check_operators(std::slice::from_ref(&product), self.watch)?;
            factor.times_in(&product, self.algebra, self.watch)
        })
    }

    /// The formal adjoint. Unlike [`Operator::adjoint`], it keeps to the limits.
    pub fn adjoint(&self, operator: &Operator) -> Result<Operator, Error> {
        limits::check_operators(std::slice::from_ref(operator), self.watch)?;
        let (order, degree) = (operator.order() as f64, operator.degree() as f64);
        limits::check_product(self.algebra, (order, 0.0), (order, degree))?;
        operator.adjoint_in(self.algebra, self.watch)
    }

    pub(crate) fn proceed(&self) -> Result<(), Error> {
        self.watch.proceed()
    }

    /// The operators as integers, and what each was multiplied by.
    fn cleared(&self, operators: &[Operator]) -> Result<(Vec<Rows>, Vec<Integer>), Error> {
        limits::check_operators(operators, self.watch)?;
        operators.iter().map(|operator| operator.cleared(self.watch)).collect()
    }

    /// The result with cofactors for the operators as given, before they were `cleared_by` these numbers.
    fn with_cofactors(
        &self,
        divisor: Rows,
        quotients: Vec<Quotient>,
        cleared_by: Vec<Integer>,
    ) -> Result<CommonDivisor, Error> {
        let each = quotients.into_iter().zip(&cleared_by);
        let cofactors = each.map(|(quotient, number)| self.cofactor(quotient, number));
        Ok(CommonDivisor {
            divisor: divisor.into(),
            cofactors: cofactors.collect::<Result<_, _>>()?,
        })
    }

    fn cofactor(&self, quotient: Quotient, cleared_by: &Integer) -> Result<Cofactor, Error> {
        let denominator = quotient.denominator.scaled(cleared_by);
        let all = [&denominator].into_iter().chain(quotient.numerator.polys());
        let shared = Poly::integer_content(all, self.watch)?;
        let reduced = |rows: Rows| match shared.is_one() {
            true => Ok(Operator::from(rows)),
            false => Operator::over(&rows, &shared, self.watch),
        };
        Ok(Cofactor {
            numerator: reduced(quotient.numerator)?,
            denominator: reduced(denominator.into())?,
        })
    }
}

#[cfg(test)]
mod tests {
    use gcrd_testkit::Random;

    use super::*;
    use crate::Rational;
    use crate::kernel::primes::fields;

    fn results(solver: &Solver<'_>, pair: &[Operator]) -> (CommonMultiple, Bezout, CommonDivisor) {
        let primitive = solver.primitive(&pair[0]).unwrap();
        (solver.lclm(pair).unwrap(), solver.bezout(pair).unwrap(), primitive)
    }

    fn assert_identities(
        (lclm, bezout, _): &(CommonMultiple, Bezout, CommonDivisor),
        pair: &[Operator; 2],
        divisor: &Operator,
    ) {
        assert_eq!(&bezout.gcrd.divisor, divisor);
        let [a, b] = [0, 1].map(|side| &bezout.multipliers[side] * &pair[side]);
        assert_eq!(&a + &b, &bezout.scale * divisor);
        assert_eq!(lclm.multiple.order() + divisor.order(), pair[0].order() + pair[1].order());
        assert_eq!(Solver::new().primitive(&lclm.multiple).unwrap().divisor, lclm.multiple);
        for (cofactor, operator) in lclm.cofactors.iter().zip(pair) {
            assert_eq!(&cofactor.denominator * &lclm.multiple, &cofactor.numerator * operator);
        }
    }

    #[test]
    fn unlucky_primes_and_points_change_nothing() {
        let operator =
            |rows: &[&[i128]]| Operator::from_rows(rows.iter().map(|row| row.iter().copied()));
        let (plain, singular) = (operator(&[&[1, 1], &[2]]), operator(&[&[1, 1], &[1, -2, 1]]));
        let cases = |prime: i128| {
            [
                // Modulo this prime the cofactors agree, a leading term vanishes, or content appears.
                [operator(&[&[1], &[1]]), operator(&[&[1 + prime], &[1]]), plain.clone()],
                [
                    operator(&[&[1], &[prime]]),
                    operator(&[&[2], &[1]]),
                    operator(&[&[1], &[1, prime]]),
                ],
                [
                    operator(&[&[1], &[1]]),
                    operator(&[&[2], &[1]]),
                    operator(&[&[1 + prime, 1], &[1, 1]]),
                ],
                // At t = 1 the cofactors agree, or the divisor is singular.
                [operator(&[&[1, 1], &[1]]), operator(&[&[0, 2], &[1]]), plain.clone()],
                [operator(&[&[1], &[0, 1]]), operator(&[&[3], &[1]]), singular.clone()],
            ]
        };
        let singular_at_first = |field: &Field| {
            (field.primes == fields().next().unwrap().primes).then_some(Residue::ONE)
        };
        let [first, second, ..] = fields().next().unwrap().primes.map(i128::from);
        for [u, v, divisor] in [first, second, first * second].into_iter().flat_map(cases) {
            let pair = [&u * &divisor, &v * &divisor];
            let found = results(&Solver::new(), &pair);
            assert_identities(&found, &pair, &divisor);
            assert_eq!(
                found,
                results(&Solver { first_point: Some(singular_at_first), ..Solver::new() }, &pair)
            );
        }
    }

    #[test]
    fn whole_fields_that_are_unlucky_change_nothing() {
        let mut random = Random::new(1);
        for count in [1, 2, 3, 11].repeat(5) {
            // Modulo the first fields, or only the later ones, each factor is another one.
            let skipped = random.size(0..=1);
            let primes = fields().skip(skipped).take(count).flat_map(|field| field.primes);
            let product = Rational::from(primes.map(Integer::from).product::<Integer>());
            let mut draw = |order, degree| {
                Operator::from_floats(&random.integer_operator(order, degree)).unwrap()
            };
            let (small, left) = (draw(1, 1), draw(1, 1));
            let divisor = &draw(2, 2).scaled(&product) + &(&draw(0, 1) * &small);
            let other = &left + &draw(1, 1).scaled(&product);
            let pair = [&left * &divisor, &other * &divisor];
            let primitive = Solver::new().primitive(&divisor).unwrap().divisor;
            assert_identities(&results(&Solver::new(), &pair), &pair, &primitive);
        }
    }
}
