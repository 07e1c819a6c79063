//! The rule for `found` and the distance, in exact arithmetic on a map of terms.

use std::collections::BTreeMap;

use dashu_base::Abs;
use dashu_ratio::RBig;
use gcrd::{Answer, Norm, Operator};

/// Coefficients by (power of D, power of t).
type Terms = BTreeMap<(usize, usize), RBig>;

fn number(value: f64) -> RBig {
    RBig::try_from(value).unwrap()
}

fn terms(operator: &Operator) -> Terms {
    operator.terms().map(|(i, j, c)| ((i, j), number(c))).collect()
}

/// Adds `sign`·a·b to `sum` and |a|·|b| to `sizes`, by Leibniz's rule.
fn add_product(sum: &mut Terms, sizes: &mut Terms, sign: i8, (a, b): (&Operator, &Operator)) {
    let right = terms(b);
    for ((i, j), x) in terms(a) {
        for (&(k, m), y) in &right {
            let mut term = &x * y * RBig::from(sign);
            for l in 0..=i.min(m) {
                *sizes.entry((i + k - l, j + m - l)).or_default() += term.clone().abs();
                *sum.entry((i + k - l, j + m - l)).or_default() += &term;
                term = term * RBig::from((i - l) * (m - l)) / RBig::from(l + 1);
            }
        }
    }
}

fn squared_norm(terms: &Terms) -> RBig {
    terms.values().fold(RBig::ZERO, |sum, c| sum + c * c)
}

/// Holds q·f = Σ u·h to the rule. f may move by `radius` in `norm`; for a left problem it is the
/// first factor.
#[track_caller]
pub(crate) fn assert_identity(
    left: (&Operator, &Operator),
    right: &[(&Operator, &Operator)],
    norm: Norm,
    radius: f64,
) {
    let (mut errors, mut sizes) = (Terms::new(), Terms::new());
    add_product(&mut errors, &mut sizes, 1, left);
    let (whole, left_sizes) = (squared_norm(&errors), sizes.clone());
    right.iter().for_each(|&product| add_product(&mut errors, &mut sizes, -1, product));
    assert!(squared_norm(&errors) < number(1e-20) * whole, "the residual is too large");

    let (q, f) = if left.0.order() == 0 { left } else { (left.1, left.0) };
    let flat = q.terms().fold(RBig::ZERO, |sum, term| sum + number(term.2.abs()));
    for (place, error) in errors {
        let size = left_sizes.get(&place).cloned().unwrap_or_default();
        let unit = match norm {
            Norm::Coefficientwise => size.clone(),
            Norm::Relative => &flat * number(f.norm()),
            Norm::Absolute => flat.clone(),
            _ => RBig::ZERO,
        };
        let unit = if q.degree() > 0 { unit.min(size) } else { unit };
        let allowed = number(1e-13) * &sizes[&place] + number(radius / 100.0) * unit;
        assert!(error.abs() <= allowed, "the coefficient at {place:?} of {f} is wrong");
    }
}

/// The distance in one of the three plain norms.
pub(crate) fn distance(given: &[Operator], nearby: &[Operator], norm: Norm) -> f64 {
    let (mut squares, mut count) = (RBig::ZERO, 0_usize);
    for (given, near) in given.iter().map(terms).zip(nearby) {
        let mut change = terms(near);
        given.iter().for_each(|(&place, c)| *change.entry(place).or_default() -= c);
        count += given.len();
        squares += match norm {
            Norm::Absolute => squared_norm(&change),
            Norm::Relative => squared_norm(&change) / squared_norm(&given),
            _ => {
                let relative =
                    |(place, c)| (place, c / given.get(&place).expect("zeros stay zero"));
                squared_norm(&change.into_iter().map(relative).collect())
            }
        };
    }
    let mean = if norm == Norm::Coefficientwise { RBig::from(count) } else { RBig::ONE };
    (squares / mean).to_f64().value().sqrt()
}

/// Holds all that a found answer claims to exact arithmetic.
#[track_caller]
pub(crate) fn assert_certificate(given: &[Operator], answer: &Answer) {
    assert!(answer.order() > 0 && answer.cofactors.len() == given.len());
    let radius = answer.tolerance.unwrap_or(answer.distance);
    for (cofactor, nearby) in answer.cofactors.iter().zip(&answer.nearby) {
        let left = (&Operator::from(&cofactor.denominator), nearby);
        assert_identity(left, &[(&cofactor.numerator, &answer.gcrd)], answer.norm, radius);
    }
    assert!(answer.distance <= radius);
    if answer.norm != Norm::Weighted {
        let exact = distance(given, &answer.nearby, answer.norm);
        let claimed = answer.distance;
        assert!((exact - claimed).abs() <= 1e-12 * exact, "{exact} for {claimed}");
    }
}
