//! Negligible coefficients: the coefficients of q, u and h that explain nothing in q·f = u·h.
//!
//! A coefficient matters if one of its terms is a noticeable share of an equation that matters. An
//! equation matters if its left side has a term, or if coefficients that matter cancel in it. The
//! rest is negligible. Each round of this closure costs one multiplication matrix for each factor.

use gcrd_ore::{Algebra, ComplexOperator, Operator, Parts};
use gcrd_svd::Sparse;
use gcrd_sylvester::Shape;

use super::factors::{Factors, Part};
use crate::problem::Ring;
use crate::problem::balanced::Balanced;

/// The closure is skipped if every coefficient, relative to its size, is this many times above the
/// threshold.
const SHORTCUT_MARGIN: f64 = 30.0;

/// `factors` without the coefficients whose terms are all below this `share` of their equations.
pub(crate) fn without_negligible(balanced: &Balanced, factors: &Factors, share: f64) -> Factors {
    let is_ample = |factor: &ComplexOperator| {
        balanced.without_negligible(factor, SHORTCUT_MARGIN * share) == *factor
    };
    if factors.parts.iter().all(|part| fills_lowest_row(balanced, part, &factors.divisor))
        && factors.unknowns().all(is_ample)
    {
        return factors.clone();
    }
    let ring = Ring::real(balanced.ring.algebra, balanced.ring.side);
    let mut cleaned = factors.clone();
    for part in &mut cleaned.parts {
        // A negligible coefficient of a denominator would put terms on the left, and so seem to matter.
        part.denominator = balanced.above_envelope(&part.denominator, share);
    }
    let of_part = |part: &Part| {
        let left = ring.multiply(&part.denominator.moduli(), &part.nearby().moduli());
        (part.product, part.product.flatten(&left), part.numerator.moduli())
    };
    let (sizes, h): (Vec<_>, _) =
        (cleaned.parts.iter().map(of_part).collect(), cleaned.divisor.moduli());
    let mut divisor = if factors.fixed { h.clone() } else { Operator::zero() };
    let mut numerators = vec![Operator::zero(); factors.parts.len()];
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for (&(product, ref left, ref u), numerator) in sizes.iter().zip(&mut numerators) {
            let mut equations = left.clone();
            let cancelling = product.flatten(&ring.multiply(numerator, &divisor));
            for (size, terms) in equations.iter_mut().zip(cancelling) {
                *size = share * if *size > 0.0 { *size } else { terms };
            }
            let by_numerator = Sparse::from(&ring.cofactor_matrix(&h, Shape::of(u), product));
            has_grown |= admit(numerator, u, &by_numerator, &equations);
            let places = Vec::from_iter(0..Shape::of(&h).dimension());
            let by_divisor = ring.divisor_columns(u, Shape::of(&h), product, &places);
            has_grown |= admit(&mut divisor, &h, &by_divisor, &equations);
        }
    }
    let restricted = |whole: &ComplexOperator, kept: &Operator| {
        whole.filtered(|i, j, _| kept.coefficient(i, j) != 0.0)
    };
    cleaned.divisor = restricted(&cleaned.divisor, &divisor);
    for (part, kept) in cleaned.parts.iter_mut().zip(&numerators) {
        part.numerator = restricted(&part.numerator, kept);
    }
    cleaned
}

/// Whether the operand has the lowest power of S that its factors give. Where a recurrence lacks it, the
/// lowest row of some factor is noise, which its size does not show: a(n) may be scaled by any ρⁿ.
fn fills_lowest_row(balanced: &Balanced, part: &Part, divisor: &ComplexOperator) -> bool {
    let lowest = |operator: &ComplexOperator| operator.terms().next().map_or(0, |term| term.0);
    balanced.ring.algebra != Algebra::Shift
        || lowest(&part.numerator) + lowest(divisor) >= lowest(&part.nearby())
}

/// Copies to `kept` each coefficient of `sizes` that has a term above the threshold of its equation,
/// where there is one. Says whether any was new.
fn admit(kept: &mut Operator, sizes: &Operator, matrix: &Sparse, thresholds: &[f64]) -> bool {
    let grown = sizes.map(|i, j, size| {
        let mut terms = matrix.column(Shape::of(sizes).index(i, j)).iter();
        let matters = kept.coefficient(i, j) != 0.0
            || terms.any(|&(row, entry)| thresholds[row] > 0.0 && size * entry > thresholds[row]);
        if matters { size } else { 0.0 }
    });
    std::mem::replace(kept, grown) != *kept
}
