//! Starts of lower order from a factor with constant coefficients.
//!
//! If h = r·h′, where r holds one real root or one pair of conjugates, then f = u·h gives f = (u·r)·h′. Constant
//! coefficients commute with each other, so this holds on either side and in both algebras.

use gcrd_engine::{Answer, Factored, Multiple, Ring, roots};
use gcrd_limits::Clock;
use gcrd_ore::{Operator, Polynomial};
use gcrd_poly::Complex64;

/// The identities of `fit` with each real root, and each pair of conjugate roots, moved into the cofactors.
pub(crate) fn without_one_root(fit: &Answer, ring: Ring, clock: &Clock) -> Vec<Factored> {
    if fit.gcrd.degree() > 0 {
        return Vec::new();
    }
    let roots = roots::roots_within(&Polynomial::new(fit.gcrd.to_rows().concat()), clock)
        .unwrap_or_default();
    let factors: Vec<Operator> =
        roots.iter().filter(|root| root.im >= 0.0).map(real_factor).collect();
    let whole = Factored::of(fit);
    let start = |dropped: usize| {
        let others = factors.iter().enumerate().filter(|(index, _)| *index != dropped);
        let divisor = others.fold(Operator::one(), |product, (_, factor)| &product * factor);
        let multiple = |multiple: &Multiple| Multiple {
            numerator: ring.multiply(&multiple.numerator, &factors[dropped]),
            ..multiple.clone()
        };
        Factored { divisor, multiples: whole.multiples.iter().map(multiple).collect() }
    };
    (0..factors.len()).map(start).filter(|start| start.divisor.order() > 0).collect()
}

/// The monic real operator of least order with this `root`.
fn real_factor(root: &Complex64) -> Operator {
    match root.im {
        0.0 => Operator::from_rows(&[[-root.re], [1.0]]),
        _ => Operator::from_rows(&[[root.norm_sqr()], [-2.0 * root.re], [1.0]]),
    }
}
