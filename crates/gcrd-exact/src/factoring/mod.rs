//! Complete factorizations over the rationals, with proofs of irreducibility.
//!
//! This module splits an operator until no [`decision`] gives a further factor, and [`product`] multiplies the factors
//! out. A decision draws on:
//!
//! - the [`polygon`] and the [`local`] solutions at each singular point, in the [`number_field`] of that point, whose
//!   polynomials [`trager`] factors; together they are the [`analysis`] of a differential operator;
//! - the search for factors of [`first_order`], which is complete, on the [`outer`] ends of the operator;
//! - [`norton`]'s criterion, on the [`series`] that [`frobenius`] singles out.

mod analysis;
mod commutative;
mod decision;
mod echelon;
mod first_order;
mod frobenius;
mod local;
mod norton;
mod number_field;
mod outer;
mod polygon;
mod product;
mod results;
mod series;
mod trager;
mod unrolling;

use dashu_base::Abs;

use self::decision::Decision;
pub use self::results::{Criterion, Factor, Factorization};
use crate::integer::{Quotient, Rows};
use crate::watch::Watch;
use crate::{Error, Integer, Operator, Solver, limits};

/// A search for a right factor of an operator on which every criterion fails.
type LastResort<'a> = &'a dyn Fn(&Rows) -> Option<Rows>;

impl Solver<'_> {
    /// The operator as a product of factors with rational coefficients, each irreducible as far as a [`Criterion`]
    /// shows it. Of a family of first-order factors, the one of least degree and then of least integers is taken.
    ///
    /// ```
    /// use gcrd_exact::{Operator, Solver};
    ///
    /// let airy = Operator::from_rows([vec![0, -1], vec![], vec![1]]); // D² − t
    /// let product = &airy * &Operator::from_rows([vec![-1], vec![0, 2]]);
    /// let factors = Solver::new().factor(&product)?.factors;
    /// assert_eq!((factors.len(), &factors[0].operator), (2, &airy));
    /// assert!(factors[0].is_irreducible());
    /// # Ok::<(), gcrd_exact::Error>(())
    /// ```
    pub fn factor(&self, operator: &Operator) -> Result<Factorization, Error> {
        let found = self.factor_with(operator, &|_| None)?;
        let is_stopped =
            found.factors.iter().any(|factor| factor.obstacle == Some(Error::Interrupted));
        if is_stopped { Err(Error::Interrupted) } else { Ok(found) }
    }

    /// [`factor`](Self::factor), with a `last_resort`. An interruption only ends the splitting, and is the obstacle of
    /// the factors that it meets.
    #[doc(hidden)]
    pub fn factor_with(
        &self,
        operator: &Operator,
        last_resort: &dyn Fn(&Operator) -> Option<Operator>,
    ) -> Result<Factorization, Error> {
        let last_resort =
            &|factor: &Rows| self.primitive_rows(&last_resort(&factor.clone().into())?).ok();
        let factors = match operator.order() {
            0 => Vec::new(),
            _ => self.split(self.primitive_rows(operator)?, last_resort)?,
        };
        Self { watch: Watch::NEVER, ..*self }.factorization(operator, factors)
    }

    /// A right factor of this `order`, which must be below the operator's, if the exact searches show one.
    #[doc(hidden)]
    pub fn right_factor(
        &self,
        operator: &Operator,
        order: usize,
    ) -> Result<Option<Operator>, Error> {
        Ok(self.factor_of_order(&self.primitive_rows(operator)?, order)?.map(Operator::from))
    }

    fn primitive_rows(&self, operator: &Operator) -> Result<Rows, Error> {
        limits::check_operators(std::slice::from_ref(operator), self.watch)?;
        Ok(self.primitive_part(&operator.cleared(self.watch)?.0)?.0)
    }

    /// Factors whose product is a rational function times `operator`, which has no content.
    fn split(&self, operator: Rows, last_resort: LastResort<'_>) -> Result<Vec<Factor>, Error> {
        let mut factor = Factor::unproved(operator.clone());
        let mut divisor = None;
        match self.decide(&operator) {
            Ok(Decision::Factor(found)) => divisor = Some(found),
            Ok(Decision::Irreducible { criterion, is_absolute }) => {
                return Ok(vec![Factor {
                    criterion: Some(criterion),
                    is_absolutely_irreducible: is_absolute,
                    ..factor
                }]);
            }
            Ok(Decision::Open) => {}
            Err(error) => factor.obstacle = Some(as_obstacle(error)?),
        }
        let divisor = divisor.or_else(|| last_resort(&operator));
        match divisor.map(|divisor| self.split_at(&operator, divisor, last_resort)) {
            Some(Ok(factors)) => return Ok(factors),
            Some(Err(error)) => factor.obstacle = Some(as_obstacle(error)?),
            None => {}
        }
        Ok(vec![factor])
    }

    /// The factors of `operator`, given its right `divisor`. Dividing by the product of the divisor's own factors moves
    /// their denominators to the far left.
    fn split_at(
        &self,
        operator: &Rows,
        divisor: Rows,
        last_resort: LastResort<'_>,
    ) -> Result<Vec<Factor>, Error> {
        let left_of = |right: &Rows| {
            Ok(self.primitive_part(&self.cofactor_of(operator, right)?.numerator)?.0)
        };
        // This division comes first, so that an interruption of the later work leaves two factors.
        let mut left = left_of(&divisor)?;
        let mut right = self.split(divisor.clone(), last_resort)?;
        if right.len() > 1 {
            match self.multiplied_out(&right).and_then(|product| left_of(&product)) {
                Ok(moved) => left = moved,
                Err(error) => {
                    right = vec![Factor {
                        obstacle: Some(as_obstacle(error)?),
                        ..Factor::unproved(divisor)
                    }]
                }
            }
        }
        Ok([self.split(left, last_resort)?, right].concat())
    }

    /// The quotient by a `divisor` that is known to leave no remainder.
    fn cofactor_of(&self, operator: &Rows, divisor: &Rows) -> Result<Quotient, Error> {
        limits::check_cofactor(operator, divisor)?;
        self.quotient(operator, divisor)?.ok_or(Error::Unverified)
    }
}

/// An error that ends the work on one factor, and leaves the others as they are.
fn as_obstacle(error: Error) -> Result<Error, Error> {
    if matches!(error, Error::TooLarge { .. } | Error::Interrupted) {
        Ok(error)
    } else {
        Err(error)
    }
}

/// The operator of least order, then of least degree, and then with the least integers.
fn simplest(operators: Vec<Rows>) -> Option<Rows> {
    operators.into_iter().min_by_key(|operator| {
        let integers: Vec<Integer> =
            operator.polys().iter().flat_map(|row| row.coefficients()).cloned().collect();
        (
            operator.order(),
            operator.degree(),
            integers.iter().map(Abs::abs).sum::<Integer>(),
            integers,
        )
    })
}
