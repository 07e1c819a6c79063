//! For two long polynomials, the degree of the GCD and its cofactors, at a fortieth of the cost of an SVD.
//!
//! A GCD of degree r or more makes the columns xʲ·f and xʲ·g up to the degree m + n − r dependent. In
//! the order of their degrees, these matrices are the leading blocks of one, S. So one Cholesky factorization
//! of Sᵀ·S − τ·I shows, by how far it goes, for which r the least singular value is above √τ. Squaring
//! hides all below about 1e-5; the search then turns to the SVD.

use gcrd_limits::Clock;
use gcrd_ore::Operator;
use gcrd_svd::cholesky;
use ndarray::{Array1, Array2, s};

use crate::problem::balanced::Balanced;

/// For fewer columns the SVD takes some hundredths of a second, and its bounds are sharper.
const LEAST_COLUMNS: usize = 400;

/// The bound that is sought is at least this many times the tolerance.
const OVER_TOLERANCE: f64 = 2.0;

pub(crate) struct Subresultants {
    /// The highest degree that is not excluded.
    pub(crate) order: usize,
    /// A lower bound on the distance to any higher degree, in balanced units.
    pub(crate) bound: f64,
    /// The columns of S for the degree `order`, each as its operand and its power of x.
    columns: Vec<(usize, usize)>,
    correlations: Correlations,
}

/// The inner products of the columns, which depend on the difference of their powers alone.
struct Correlations {
    /// The inner product of fₖ with xᵈ·fₗ, indexed by k, l and d. Both polynomials are at norm 1.
    products: [[Vec<f64>; 2]; 2],
    norms: [f64; 2],
}

impl Subresultants {
    /// Finds the highest degree that is not excluded within `tolerance`, which is in balanced units. `None` unless
    /// the problem is two long polynomials.
    pub(crate) fn new(balanced: &Balanced, tolerance: f64, clock: &Clock) -> Option<Self> {
        let [first, second] = &balanced.operands[..] else { return None };
        let (degrees, size) =
            ([first.shape.order, second.shape.order], first.shape.order + second.shape.order);
        if balanced.degree() > 0 || size < LEAST_COLUMNS || balanced.most_order() == 0 {
            return None;
        }
        let up_to = |top: usize| -> Vec<(usize, usize)> {
            let of_degree = |degree: usize| {
                (0..2).filter_map(move |k| Some((k, degree.checked_sub(degrees[k])?)))
            };
            (0..=top).flat_map(of_degree).collect()
        };
        let (columns, correlations) = (up_to(size - 1), Correlations::new(balanced, degrees));
        // A change y moves S by at most this times ‖y‖, in the Frobenius norm.
        let gain = |k: usize| {
            let largest = balanced.cover[k].terms().map(|term| term.2).fold(0.0, f64::max);
            (degrees[1 - k] as f64).sqrt() * largest / correlations.norms[k]
        };
        let gain = gain(0).max(gain(1));
        // Sᵀ·S and its factorization each err by at most N·ε/2 times its trace N, to first order (Demmel).
        let rounding = 1.01 * f64::EPSILON * ((size + 4) * size) as f64;
        let least = (OVER_TOLERANCE * tolerance * gain).powi(2).max(rounding);
        let independent = factor(&mut correlations.matrix(&columns, least + rounding), clock)?;
        let order = columns.get(independent).map_or(0, |&(k, power)| size - degrees[k] - power);
        let bound = least.sqrt() / gain;
        let is_usable = order <= balanced.most_order() && bound.is_finite();
        is_usable.then(|| Self { order, bound, columns: up_to(size - order), correlations })
    }

    /// The u and v in f = u·h and g = v·h, from the relation v·f − u·g = 0.
    pub(crate) fn cofactors(&self, clock: &Clock) -> Option<[Operator; 2]> {
        let (mut matrix, last) =
            (self.correlations.matrix(&self.columns, 0.0), self.columns.len() - 1);
        let products = matrix.slice(s![last, ..last]).to_owned();
        factor(&mut matrix, clock).filter(|&independent| independent >= last)?;
        let weights = cholesky::solve(&matrix, products.view());
        let mut multipliers = [Vec::new(), Vec::new()];
        for (&(k, _), weight) in self.columns.iter().zip(weights.into_iter().chain([-1.0])) {
            multipliers[k].push([weight / self.correlations.norms[k]]);
        }
        Some([-&Operator::from_rows(&multipliers[1]), Operator::from_rows(&multipliers[0])])
    }
}

/// Cholesky's factorization, as far as it goes and the `clock` allows.
fn factor(matrix: &mut Array2<f64>, clock: &Clock) -> Option<usize> {
    cholesky::factor(matrix, |work| !clock.is_over() && clock.begin(work))
}

impl Correlations {
    fn new(balanced: &Balanced, degrees: [usize; 2]) -> Self {
        let norms = [0, 1].map(|k| balanced.values[k].norm());
        let unit = |k: usize| {
            Array1::from_shape_fn(degrees[k] + 1, |i| {
                balanced.values[k].coefficient(i, 0) / norms[k]
            })
        };
        let units = [0, 1].map(unit);
        let product = |f: &Array1<f64>, g: &Array1<f64>, shift: usize| {
            let overlap = g.len().min(f.len() - shift);
            f.slice(s![shift..shift + overlap]).dot(&g.slice(s![..overlap]))
        };
        let all = |f, g| (0..Array1::len(f)).map(|shift| product(f, g, shift)).collect();
        Self { products: units.each_ref().map(|f| units.each_ref().map(|g| all(f, g))), norms }
    }

    /// The lower triangle of Sᵀ·S − `shift`·I.
    fn matrix(&self, columns: &[(usize, usize)], shift: f64) -> Array2<f64> {
        let mut matrix = Array2::zeros((columns.len(), columns.len()));
        for (index, (mut row, &column)) in matrix.rows_mut().into_iter().zip(columns).enumerate() {
            for (entry, &other) in row.iter_mut().zip(&columns[..=index]) {
                let ((k, lower), (l, higher)) =
                    if column.1 <= other.1 { (column, other) } else { (other, column) };
                *entry = self.products[k][l].get(higher - lower).copied().unwrap_or(0.0);
            }
            row[index] -= shift;
        }
        matrix
    }
}

#[cfg(test)]
mod tests {
    use gcrd_testkit::Random;

    use super::*;
    use crate::Norm;
    use crate::problem::{Goal, Problem};

    #[test]
    fn no_tolerance_that_holds_a_planted_factor_excludes_it() {
        let mut random = Random::new(1);
        for (noise, order) in [(1e-3, 3), (1e-4, 100), (1e-6, 190), (1e-12, 50)] {
            let planted = random.planted(&[200 - order, 210 - order], order, 0, noise);
            let problem = Problem::of_doubles(&planted.noisy, Goal::Within(1.0), Norm::Relative);
            let balanced = Balanced::new(&problem);
            let (distance, clock) = (balanced.to_balanced(planted.distance()), Clock::default());
            for tolerance in [0.0, distance / 1e3, distance / 2.0] {
                let found = Subresultants::new(&balanced, tolerance, &clock).unwrap();
                assert!(
                    found.bound > tolerance && (found.order >= order || found.bound <= distance)
                );
            }
        }
    }
}
