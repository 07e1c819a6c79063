//! Factors with constant coefficients. Such a factor divides the polynomial in D that stands beside each power
//! of t, so its roots are among those that they all share.

use gcrd_engine::roots::{cancellation, roots_within};
use gcrd_limits::Clock;
use gcrd_ore::{Operator, Polynomial};
use gcrd_poly::Complex64;

use crate::factoring::clusters;
use crate::factoring::plane::Plane;

/// No more products of roots than this are formed.
const MOST_PRODUCTS: usize = 2000;

/// The real factors that these roots make, those of fewer roots first.
pub(crate) fn factors(plane: &Plane, _: usize, clock: &Clock) -> Vec<Operator> {
    let operator = &plane.operator;
    let column = |j: usize| {
        Polynomial::new((0..=operator.order()).map(|i| operator.coefficient(i, j)).collect())
    };
    let columns: Vec<Polynomial> =
        (0..=operator.degree()).map(column).filter(|column| !column.is_zero()).collect();
    let shortest =
        columns.iter().min_by_key(|column| column.degree()).expect("the operator is not zero");
    let roots = roots_within(shortest, clock).unwrap_or_default();
    let mut roots = clusters::means(&roots, plane.noise, |root| cancellation(shortest, root));
    // A root at 0 has no terms that could cancel.
    let misses =
        |column: &Polynomial, root: Complex64| cancellation(column, root) > plane.noise.sqrt();
    roots.retain(|&root| root.im >= 0.0 && !columns.iter().any(|column| misses(column, root)));
    roots.sort_by(|a, b| a.norm().total_cmp(&b.norm()));
    let real_factor = move |root: Complex64| match root.im {
        0.0 => Operator::from_rows(&[[-root.re], [1.0]]),
        _ => Operator::from_rows(&[[root.norm_sqr()], [-2.0 * root.re], [1.0]]),
    };
    // Each product remembers the first root that it may still take.
    let longer = move |products: &Vec<(Operator, usize)>| {
        let extended = products.iter().flat_map(|(product, first)| {
            let new = (*first..roots.len()).filter(|&k| k == *first || roots[k] != roots[k - 1]);
            new.map(|k| (product * &real_factor(roots[k]), k + 1)).collect::<Vec<_>>()
        });
        Some(extended.take(MOST_PRODUCTS).collect::<Vec<_>>()).filter(|longer| !longer.is_empty())
    };
    let all = std::iter::successors(Some(vec![(Operator::one(), 0)]), longer).skip(1).flatten();
    all.take(MOST_PRODUCTS).map(|product| product.0).collect()
}
