//! For two long polynomials, the degree of the GCD and its cofactors, at a fortieth of the cost of an SVD.
//!
//! A GCD of degree r or more makes the columns xʲ·f and xʲ·g up to the degree m + n − r dependent. In
//! the order of their degrees, these matrices are the leading blocks of one, S. So one Cholesky factorization
//! of Sᵀ·S − τ·I shows, by how far it goes, for which r the least singular value is above √τ. Squaring
//! hides all below about 1e-5, so a QR factorization of S goes on from the first block that fails.

use gcrd_limits::Clock;
use gcrd_ore::Operator;
use gcrd_svd::{Qr, cholesky};
use ndarray::{Array1, Array2, ShapeBuilder, s};

use crate::problem::balanced::Balanced;

/// For fewer columns the SVD takes some hundredths of a second, and its bounds are sharper.
const LEAST_COLUMNS: usize = 400;

/// The bound that is sought is at least this many times the tolerance.
const OVER_TOLERANCE: f64 = 2.0;

/// The QR factorization polls the clock after this many columns.
const BLOCK_COLUMNS: usize = 64;

pub(crate) struct Subresultants {
    /// The highest degree that is not excluded.
    pub(crate) order: usize,
    /// A lower bound on the distance to any higher degree, in balanced units.
    pub(crate) bound: f64,
    /// The u and v in f = u·h and g = v·h for that degree, unless it is 0.
    pub(crate) cofactors: Option<[Operator; 2]>,
}

/// The inner products of the columns, which depend on the difference of their powers alone.
struct Correlations {
    /// The inner product of fₖ with xᵈ·fₗ, indexed by k, l and d. Both polynomials are at norm 1.
    products: [[Vec<f64>; 2]; 2],
    units: [Array1<f64>; 2],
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
        let mut matrix = correlations.matrix(&columns, least + rounding);
        let mut independent =
            cholesky::factor(&mut matrix, |work| !clock.is_over() && clock.begin(work))?;
        drop(matrix);
        let (mut singular_value, mut cofactors) = (least.sqrt(), None);
        if independent < columns.len() {
            let mut qr = Qr::new(Array2::zeros((size, 0)).view());
            // With the columns X of R⁻¹ that follow the known ones, ‖R⁻¹‖ is at most 1/√τ + ‖X‖.
            let (rounding, mut squares) =
                (f64::EPSILON * (size + 4) as f64 * (size as f64).sqrt(), 0.0);
            while independent < columns.len() {
                let relation =
                    correlations.last_of_inverse(&mut qr, &columns[..=independent], clock)?;
                squares += relation.iter().map(|x| x * x).sum::<f64>();
                let next = (least.sqrt().recip() + squares.sqrt()).recip() - rounding;
                if next.is_nan() || next <= OVER_TOLERANCE * tolerance * gain {
                    cofactors = Some(correlations.cofactors(&columns, &relation));
                    break;
                }
                (singular_value, independent) = (next, independent + 1);
            }
        }
        let order = columns.get(independent).map_or(0, |&(k, power)| size - degrees[k] - power);
        let bound = singular_value / gain;
        (order <= balanced.most_order() && bound.is_finite()).then_some(Self {
            order,
            bound,
            cofactors,
        })
    }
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
        let products = units.each_ref().map(|f| units.each_ref().map(|g| all(f, g)));
        Self { products, units, norms }
    }

    /// Extends `qr` to these `columns` of S, and gives the last column of R⁻¹: a relation among them, if there is one.
    fn last_of_inverse(
        &self,
        qr: &mut Qr,
        columns: &[(usize, usize)],
        clock: &Clock,
    ) -> Option<Vec<f64>> {
        let rows = self.units[0].len() + self.units[1].len() - 2;
        for block in columns[qr.columns()..].chunks(BLOCK_COLUMNS) {
            if clock.is_over() || !clock.begin((2 * rows * qr.columns() * block.len()) as f64) {
                return None;
            }
            let mut matrix = Array2::zeros((rows, block.len()).f());
            for (mut column, &(k, power)) in matrix.columns_mut().into_iter().zip(block) {
                column.slice_mut(s![power..power + self.units[k].len()]).assign(&self.units[k]);
            }
            qr.extend(matrix.view());
        }
        let mut last = vec![0.0; columns.len()];
        last[columns.len() - 1] = 1.0;
        qr.solve_triangle(&mut last);
        Some(last)
    }

    /// The u and v in f = u·h and g = v·h, from the `relation` v·f − u·g = 0 among the first `columns`.
    fn cofactors(&self, columns: &[(usize, usize)], relation: &[f64]) -> [Operator; 2] {
        let mut multipliers = [Vec::new(), Vec::new()];
        for (&(k, _), weight) in columns.iter().zip(relation) {
            multipliers[k].push([-weight / relation[relation.len() - 1] / self.norms[k]]);
        }
        [-&Operator::from_rows(&multipliers[1]), Operator::from_rows(&multipliers[0])]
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

    #[test]
    fn cofactors_that_nearly_share_a_root_do_not_hide_the_degree() {
        let mut random = Random::new(1);
        let cofactors = [0.0, 1e-7]
            .map(|gap| &random.operator(195, 0) * &Operator::from_rows(&[[0.9 + gap], [1.0]]));
        let divisor = random.operator(10, 0);
        let planted = random.multiples(&cofactors, divisor, 1e-14);
        let balanced =
            Balanced::new(&Problem::of_doubles(&planted.noisy, Goal::Within(1.0), Norm::Relative));
        let found =
            Subresultants::new(&balanced, balanced.to_balanced(2e-14), &Clock::default()).unwrap();
        assert!(
            found.order == 10 && found.bound < balanced.to_balanced(1e-7),
            "{} {}",
            found.order,
            found.bound
        );
        assert!(found.cofactors.unwrap()[0].angle_to(&cofactors[0]) < 1e-4);
    }
}
