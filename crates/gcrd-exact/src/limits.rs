//! The stated limits on an exact problem, checked before the work begins.

use dashu_base::BitTest;
use gcrd_limits::MOST_INDEX;

use crate::integer::Rows;
use crate::kernel::primes::{LEAST_FIELDS, MOST_BITS};
use crate::watch::Watch;
use crate::{Algebra, Error, Operator};

/// The most memory for all operators together, as integers.
const MOST_INPUT_MIB: usize = 64;

/// The most operations on words for one prime: some minutes.
const MOST_MILLIONS: usize = 200_000;

/// The most operations on integers for one product or division.
const MOST_PRODUCT_MILLIONS: usize = 1000;

/// The most operations on words for the cofactor of one factor in a factorization: some tens of seconds.
const MOST_COFACTOR_MILLIONS: usize = 20_000;

/// The bound on the size of an LCLM or of Bézout's multipliers.
const MOST_RELATION_MIB: usize = 256;

/// The most terms of a sequence.
const MOST_TERMS: usize = 100_000;

const BITS_PER_MIB: f64 = (8 << 20) as f64;

/// Refuses no operators, zero ones, and those that are too large once their denominators are cleared.
pub(crate) fn check_operators(operators: &[Operator], watch: Watch<'_>) -> Result<(), Error> {
    if operators.is_empty() {
        return Err(Error::NoOperator);
    }
    let mut bits = 0.0;
    for (index, operator) in operators.iter().enumerate() {
        if operator.is_zero() {
            return Err(Error::ZeroOperator(index + 1));
        }
        let room = MOST_INPUT_MIB * BITS_PER_MIB as usize / operator.terms().count();
        let common = operator.denominator(room, watch)?.map_or(2 * room, |common| common.bit_len());
        bits += operator
            .terms()
            .map(|(_, _, c)| (c.numerator().bit_len() + common) as f64)
            .sum::<f64>();
        let quantity = "the size of the operators as integers, in MiB,";
        at_most(quantity, bits / BITS_PER_MIB, MOST_INPUT_MIB)?;
    }
    Ok(())
}

/// Refuses a GCRD that is too much work. It takes about twice its degree in points, each with one elimination, and
/// then divisions.
pub(crate) fn check_divisor(algebra: Algebra, operators: &[Rows]) -> Result<(), Error> {
    let most = |size: fn(&Rows) -> usize| operators.iter().map(size).max().unwrap_or(0) as f64;
    let (order, degree) = (most(Rows::order), most(Rows::degree));
    let size = order + operators.iter().map(Rows::order).min().unwrap_or(0) as f64;
    let points = if degree == 0.0 { 0.0 } else { 2.0 * degree + 2.0 };
    check_prime((operators.len() - 1) as f64 * points, size, degree)?;
    check_product(algebra, (order / 2.0, degree / 2.0), (order, degree / 2.0))
}

/// Refuses an LCLM or a Bézout identity that may be too large. By Cramer's rule, each row of the system adds at most
/// its degree and its bits.
pub(crate) fn check_relation(f: &Rows, g: &Rows) -> Result<(), Error> {
    let size = (f.order() + g.order() + 2) as f64;
    let summed =
        |each: fn(&Rows) -> usize| ((g.order() + 1) * each(f) + (f.order() + 1) * each(g)) as f64;
    let degree = summed(Rows::degree);
    let bits = summed(|operator| {
        let all = operator.polys().iter().flat_map(|row| row.coefficients());
        all.map(BitTest::bit_len).max().unwrap_or(0) + operator.order()
    });
    let mib = size * (degree + 1.0) * bits / BITS_PER_MIB;
    at_most("the bound on the size of the result, in MiB,", mib, MOST_RELATION_MIB)?;
    check_prime(2.0 * degree + 2.0, size, f.degree().max(g.degree()) as f64)
}

/// Refuses a division that is too much work. Each step may multiply the rest and the quotient by the divisor's
/// leading coefficient.
pub(crate) fn check_division(dividend: &Rows, divisor: &Rows) -> Result<(), Error> {
    let steps = (dividend.order().saturating_sub(divisor.order()) + 1) as f64;
    let degree = dividend.degree() as f64 + steps * divisor.degree() as f64;
    let work =
        steps * (dividend.order() + 1) as f64 * (degree + 1.0) * (divisor.degree() + 1) as f64;
    let quantity = "the number of operations in an exact division, in millions,";
    at_most(quantity, work / 1e6, MOST_PRODUCT_MILLIONS)
}

/// Refuses the cofactor of a factor with long coefficients. Each step of the division but the first and the last may
/// multiply it by the factor's leading coefficient.
pub(crate) fn check_cofactor(dividend: &Rows, divisor: &Rows) -> Result<(), Error> {
    let steps = dividend.order().saturating_sub(divisor.order() + 1) as f64;
    let words = steps * (divisor.degree() + 1) as f64 * divisor.norm_bits() as f64 / 64.0;
    let quantity = "the number of operations for the cofactor of a factor, in millions,";
    at_most(quantity, dividend.order() as f64 * words * words / 1e6, MOST_COFACTOR_MILLIONS)
}

/// Refuses a product that is too much work. Each factor is given by its order and its degree.
pub(crate) fn check_product(
    algebra: Algebra,
    left: (f64, f64),
    right: (f64, f64),
) -> Result<(), Error> {
    // A shift of a polynomial is quadratic in its degree, and a derivative linear.
    let commuting = if algebra == Algebra::Shift { right.1 / 2.0 + 1.0 } else { 1.0 };
    let work = (left.0 + 1.0)
        * (left.1 + 1.0 + commuting)
        * (right.0 + left.0.min(right.1) + 1.0)
        * (right.1 + 1.0);
    let quantity = "the number of operations in an exact product, in millions,";
    at_most(quantity, work / 1e6, MOST_PRODUCT_MILLIONS)
}

pub(crate) fn check_terms(count: usize, offset: i64) -> Result<(), Error> {
    at_most("the number of terms", count as f64, MOST_TERMS)?;
    at_most("the magnitude of the first index", offset.unsigned_abs() as f64, MOST_INDEX)
}

/// Why there is no result after at most `most_fields`, a number that is known to suffice.
pub(crate) fn out_of_fields(most_fields: usize) -> Error {
    if most_fields <= LEAST_FIELDS {
        return Error::Unverified;
    }
    let quantity = "the number of bits in a coefficient of the result";
    Error::TooLarge { quantity, value: MOST_BITS + 1, limit: MOST_BITS }
}

fn check_prime(points: f64, size: f64, degree: f64) -> Result<(), Error> {
    let work = points * size * (size * (size / 3.0 + degree) + points);
    at_most("the number of operations for one prime, in millions,", work / 1e6, MOST_MILLIONS)
}

fn at_most(quantity: &'static str, value: f64, limit: usize) -> Result<(), Error> {
    Ok(gcrd_limits::at_most(quantity, value.ceil() as usize, limit)?)
}
