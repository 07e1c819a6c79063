//! The rule for `found`, which every identity of the crate is held to.
//!
//! In q·f = Σ u·h, the norm of the difference is below 1e-10·‖q·f‖, and each of its coefficients is
//! at most 1e-13 times that of |q|·|f| + Σ |u|·|h|, plus a hundredth of what it may move. It costs
//! one compensated product for each term. For complex coefficients, |·| is the modulus.

use gcrd_exact as exact;
use gcrd_exact::long;
use gcrd_exact::long::times_power_of_two;
use gcrd_ore::{Algebra, Operator, Parts};
use gcrd_poly::euclidean_norm;
use gcrd_sylvester::{Field, Shape};

use super::compensated::ProductSum;
use crate::Norm;
use crate::problem::binary::{balancing_exponent, exponent_in, rescale, weight};

/// The largest relative norm of the difference.
const RESIDUAL_LIMIT: f64 = 1e-10;

/// The share of its terms by which a coefficient may be off.
const TERMS_SHARE: f64 = 1e-13;

/// The share of its allowed move by which a coefficient may be off.
const MOVE_SHARE: f64 = 0.01;

/// Covers the check's own rounding. A sum of n ≤ 10⁷ magnitudes errs by n·ε of itself, and a
/// compensated sum by (n·ε)² of its terms, which is 5e-5 of [`TERMS_SHARE`].
const SAFETY: f64 = 0.999;

/// Products of coefficients in this range neither overflow nor lose their low halves to underflow.
const SAFE_RANGE: std::ops::Range<f64> = 1e-120..1e120;

/// A left factor and a right one.
pub type Product<'a, T = Operator> = (&'a T, &'a T);

/// A left factor and a right one, in fractions.
pub type LongProduct<'a> = (&'a exact::Operator, &'a exact::Operator);

/// How far the tolerance lets each coefficient of q·f move.
#[derive(Clone, Copy, Debug)]
pub enum Leeway {
    /// A coefficient may move by this share of its coefficient in |q|·|f|.
    Relative(f64),
    /// A coefficient may move by this amount.
    Flat(f64),
    /// A coefficient may move by the less of a share and an amount. With a denominator, an error that is small beside
    /// the norm need not be one that any change in f could close.
    Least {
        /// As in [`Leeway::Relative`].
        share: f64,
        /// As in [`Leeway::Flat`].
        amount: f64,
    },
}

impl Leeway {
    /// For `denominator`·`multiple`, where `multiple` may move by `radius` in `norm`.
    pub fn new<T: Parts>(norm: Norm, radius: f64, denominator: &T, multiple: &T) -> Self {
        let (denominator, multiple) = (denominator.up_to_phase(), multiple.up_to_phase());
        let flat = || radius * denominator.terms().map(|term| term.2.abs()).sum::<f64>();
        let amount = match norm {
            Norm::Coefficientwise => return Self::Relative(radius),
            Norm::Weighted => return Self::Relative(0.0),
            Norm::Relative => flat() * multiple.norm().min(f64::MAX),
            Norm::Absolute => flat(),
        };
        match denominator.degree() {
            0 => Self::Flat(amount),
            _ => Self::Least { share: radius, amount },
        }
    }
}

/// The outcome of a check.
#[derive(Clone, Copy, Debug)]
pub struct Verdict {
    /// The norm of the difference over that of the left side; infinite if there is no such number.
    pub residual: f64,
    /// Whether the rule is met.
    pub holds: bool,
}

impl Verdict {
    /// The verdict on several identities together.
    pub fn of_all(verdicts: impl IntoIterator<Item = Self>) -> Self {
        verdicts.into_iter().fold(Self { residual: 0.0, holds: true }, |all, one| Self {
            residual: all.residual.max(one.residual),
            holds: all.holds && one.holds,
        })
    }
}

/// Holds `left` = Σ `right` to the rule.
pub fn check<T: Parts>(
    algebra: Algebra,
    left: Product<'_, T>,
    right: &[Product<'_, T>],
    leeway: Leeway,
) -> Verdict {
    Difference::in_range(algebra, left, right).judge(leeway, TERMS_SHARE)
}

/// Holds an identity in long numbers to the rule, with a hundredth of the `accuracy` for the share of rounding where
/// that is less. The residual is 0 only if the identity holds exactly.
pub fn check_long(
    algebra: Algebra,
    left: LongProduct<'_>,
    right: &[LongProduct<'_>],
    leeway: Leeway,
    accuracy: f64,
) -> Verdict {
    let errors = &right
        .iter()
        .fold(left.0.times(left.1, algebra), |rest, (a, b)| &rest - &a.times(b, algebra));
    if errors.is_zero() {
        return Verdict { residual: 0.0, holds: true };
    }
    let rounded = |&(a, b): &LongProduct<'_>| [a, b].map(|factor| long::floats(factor, |_, _| 0));
    let ([q, f], right) = (rounded(&left), right.iter().map(rounded).collect::<Vec<_>>());
    let (left, right) = ((&q, &f), &right.iter().map(|[u, h]| (u, h)).collect::<Vec<_>>());
    let mut difference = Difference::in_range(algebra, left, right);
    // All that is as small as the errors is raised by this power of two, so that none of it underflows.
    let lift = -accuracy.max(f64::MIN_POSITIVE).log2() as i32;
    let scaled = long::floats(errors, |i, j| lift - difference.to_user(i, j));
    let shape = difference.shape;
    difference.errors.fill(0.0);
    for (i, j, _) in errors.terms() {
        if i > shape.order || j > shape.degree {
            return Verdict { residual: f64::INFINITY, holds: false };
        }
        difference.errors[shape.index(i, j)] =
            scaled.coefficient(i, j).abs().max(f64::MIN_POSITIVE);
    }
    difference.lift = lift;
    let verdict = difference.judge(leeway, TERMS_SHARE.min(MOVE_SHARE * accuracy));
    Verdict { residual: verdict.residual.max(f64::MIN_POSITIVE), ..verdict }
}

/// The moduli of the coefficients of an identity, flattened.
struct Difference {
    shape: Shape,
    left: Vec<f64>,
    left_terms: Vec<f64>,
    errors: Vec<f64>,
    terms: Vec<f64>,
    /// The user's coefficients are these times 2^`exponent`, with t replaced by 2^−`t_exponent`·t.
    exponent: i32,
    t_exponent: i32,
    /// The errors alone are 2^`lift` times too large.
    lift: i32,
}

impl Difference {
    /// `left` less the sum of `right`, in coordinates in which their products are doubles.
    fn in_range<T: Parts>(
        algebra: Algebra,
        left: Product<'_, T>,
        right: &[Product<'_, T>],
    ) -> Self {
        let products: Vec<Product<'_, T>> = [left].iter().chain(right).copied().collect();
        let is_safe =
            |x: &T| x.up_to_phase().terms().all(|term| SAFE_RANGE.contains(&term.2.abs()));
        if products.iter().all(|(a, b)| is_safe(a) && is_safe(b)) {
            return Self::of(algebra, &products);
        }
        // Powers of two for t and for each factor change no digit, and usually restore the range.
        let t_exponent = balancing_exponent(algebra, [left.0, left.1]);
        let exponent = exponent_in(left.0, t_exponent) + exponent_in(left.1, t_exponent);
        let balance = |&(a, b): &Product<'_, T>| {
            let of_right = exponent_in(b, t_exponent);
            (rescale(a, of_right - exponent, t_exponent), rescale(b, -of_right, t_exponent))
        };
        let balanced: Vec<(T, T)> = products.iter().map(balance).collect();
        let mut difference =
            Self::of(algebra, &balanced.iter().map(|(a, b)| (a, b)).collect::<Vec<_>>());
        difference.allow_for_underflow(algebra, &products, &balanced);
        Self { exponent, t_exponent, ..difference }
    }

    /// The first product less the others.
    fn of<T: Parts>(algebra: Algebra, products: &[Product<'_, T>]) -> Self {
        let most = |size: fn(Shape) -> usize| {
            let sizes =
                products.iter().map(|&(a, b)| size(Shape::of_parts(a)) + size(Shape::of_parts(b)));
            sizes.max().unwrap_or(0)
        };
        let shape = Shape { order: most(|shape| shape.order), degree: most(|shape| shape.degree) };
        let is_real = products.iter().all(|(a, b)| a.im().is_none() && b.im().is_none());
        let field = if is_real { Field::Real } else { Field::Complex };
        let mut sum = ProductSum::new(algebra, field, shape);
        sum.add(1.0, products[0].0, products[0].1);
        let (left, left_terms) = (field.moduli(&sum.values()), sum.terms().to_vec());
        products[1..].iter().for_each(|&(a, b)| sum.add(-1.0, a, b));
        let (errors, terms) = (field.moduli(&sum.values()), sum.terms().to_vec());
        Self { shape, left, left_terms, errors, terms, exponent: 0, t_exponent: 0, lift: 0 }
    }

    /// Each term may have lost up to the least normal number, in a factor or in the product.
    fn allow_for_underflow<T: Parts>(
        &mut self,
        algebra: Algebra,
        products: &[Product<'_, T>],
        balanced: &[(T, T)],
    ) {
        for ((a, b), (balanced_a, _)) in products.iter().zip(balanced) {
            let real_products = [a, b].map(|factor| 1.0 + f64::from(factor.im().is_some()));
            let loss = f64::MIN_POSITIVE
                * balanced_a.up_to_phase().norm().max(1.0)
                * real_products[0]
                * real_products[1];
            let losses = algebra.multiply(
                &a.up_to_phase().map(|_, _, _| loss),
                &b.up_to_phase().map(|_, _, _| 1.0),
            );
            for (error, loss) in self.errors.iter_mut().zip(self.shape.flatten(&losses)) {
                *error += loss;
            }
        }
    }

    /// The power of two that takes the coefficient of tʲDⁱ to the user's.
    fn to_user(&self, i: usize, j: usize) -> i32 {
        self.exponent - weight(i, j) * self.t_exponent
    }

    fn judge(&self, leeway: Leeway, terms_share: f64) -> Verdict {
        let Self { exponent, t_exponent, lift, .. } = *self;
        let (width, raised) = (self.shape.degree + 1, times_power_of_two(1.0, lift));
        let to_user = |index: usize| self.to_user(index / width, index % width);
        let is_small = |(index, error): (usize, &f64)| {
            let relative = |share: f64| raised * share * self.left_terms[index];
            let flat = |amount| times_power_of_two(amount, lift - to_user(index));
            let movable = match leeway {
                Leeway::Relative(share) => relative(share),
                Leeway::Flat(amount) => flat(amount),
                Leeway::Least { share, amount } => relative(share).min(flat(amount)),
            };
            let rounding = raised * terms_share * self.terms[index];
            *error <= SAFETY * (rounding + MOVE_SHARE * movable)
        };
        let largest = exponent + exponent_in(&self.shape.operator(&self.left), -t_exponent);
        let norm = |values: &[f64]| {
            let each = values.iter().enumerate();
            euclidean_norm(each.map(|(index, &x)| times_power_of_two(x, to_user(index) - largest)))
        };
        let residual = norm(&self.errors) / norm(&self.left) / raised;
        let is_finite = residual.is_finite() && self.terms.iter().all(|sum| sum.is_finite());
        let is_below_limit = is_finite && residual < SAFETY * RESIDUAL_LIMIT;
        let holds = is_below_limit && self.errors.iter().enumerate().all(is_small);
        Verdict { residual: if is_finite { residual } else { f64::INFINITY }, holds }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn constants(coefficients: &[f64]) -> Operator {
        Operator::from_rows(&coefficients.chunks(1).collect::<Vec<_>>())
    }

    fn holds(multiple: &[f64], cofactor: &[f64], divisor: &[f64], leeway: Leeway) -> bool {
        let [f, u, h] = [multiple, cofactor, divisor].map(constants);
        check(Algebra::Differential, (&Operator::one(), &f), &[(&u, &h)], leeway).holds
    }

    #[test]
    fn a_small_coefficient_is_weighed_against_itself() {
        let (damped, undamped) = ([1.0, 1e-13, 1.0], [1.0, 0.0, 1.0]);
        assert!(!holds(&damped, &[1.0], &undamped, Leeway::Relative(1e-5)));
        assert!(!holds(&undamped, &[1.0], &damped, Leeway::Relative(1e-5)));
        assert!(holds(&damped, &[1.0], &undamped, Leeway::Flat(1.1e-11)));
        assert!(!holds(&damped, &[1.0], &undamped, Leeway::Flat(0.9e-11)));
    }

    #[test]
    fn the_ends_of_the_range_hide_nothing() {
        let exact = Leeway::Relative(0.0);
        assert!(holds(&[1e300, 2.0, 1e-300], &[1e150, 1e-150], &[1e150, 1e-150], exact));
        assert!(!holds(&[1e300, 2.0, 2e-300], &[1e150, 1e-150], &[1e150, 1e-150], exact));
        // The product has the term 1e-400, which no double holds.
        assert!(!holds(&[0.0, 2e-200, 1.0], &[1e-200, 1.0], &[1e-200, 1.0], exact));
    }
}
