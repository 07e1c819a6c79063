//! For two long polynomials, the degree of the GCD and its cofactors, at a fortieth of the cost of an SVD.
//!
//! A GCD of degree r or more makes the columns xʲ·f and xʲ·g up to the degree m + n − r dependent. In
//! the order of their degrees, these matrices are the leading blocks of one, S. So one Cholesky factorization
//! of Sᵀ·S − τ·I shows, by how far it goes, for which r the least singular value is above √τ. Squaring
//! hides all below about 1e-5, so a QR factorization of S goes on from the first block that fails. Over the complex
//! numbers, S is the real matrix that also has the columns i·xʲ·f and i·xʲ·g.

use gcrd_limits::Clock;
use gcrd_ore::ComplexOperator;
use gcrd_svd::{Qr, cholesky};
use gcrd_sylvester::{Field, Shape};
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
    pub(crate) cofactors: Option<[ComplexOperator; 2]>,
}

/// The column xᵖᵒʷᵉʳ·v of S, for one of the vectors v of [`Correlations`].
#[derive(Clone, Copy)]
struct Column {
    vector: usize,
    power: usize,
}

/// The inner products of the columns, which depend on the difference of their powers alone.
struct Correlations {
    field: Field,
    /// The vectors of f and then of g, at norm 1, each times every element of the field's basis.
    vectors: Vec<Array1<f64>>,
    /// The inner product of vₖ with xᵈ·vₗ, indexed by k, l and d.
    products: Vec<Vec<Vec<f64>>>,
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
        let parts = balanced.ring.field.parts();
        let of_degree = |degree: usize| {
            (0..2 * parts).filter_map(move |vector| {
                Some(Column { vector, power: degree.checked_sub(degrees[vector / parts])? })
            })
        };
        let columns: Vec<Column> = (0..size).flat_map(of_degree).collect();
        let (rows, correlations) = (parts * size, Correlations::new(balanced, degrees));
        // A change y moves S by at most this times ‖y‖, in the spectral norm.
        let gain = |k: usize| {
            let largest = balanced.cover[k].terms().map(|term| term.2).fold(0.0, f64::max);
            (degrees[1 - k] as f64).sqrt() * largest / correlations.norms[k]
        };
        let gain = gain(0).max(gain(1));
        // Sᵀ·S and its factorization each err by at most N·ε/2 times its trace N, to first order (Demmel).
        let rounding = 1.01 * f64::EPSILON * ((rows + 4) * rows) as f64;
        let least = (OVER_TOLERANCE * tolerance * gain).powi(2).max(rounding);
        let mut matrix = correlations.matrix(&columns, least + rounding);
        let mut independent =
            cholesky::factor(&mut matrix, |work| !clock.is_over() && clock.begin(work))?;
        drop(matrix);
        let (mut singular_value, mut cofactors) = (least.sqrt(), None);
        if independent < columns.len() {
            let mut qr = Qr::new(Array2::zeros((rows, 0)).view());
            // With the columns X of R⁻¹ that follow the known ones, ‖R⁻¹‖ is at most 1/√τ + ‖X‖.
            let (rounding, mut squares) =
                (f64::EPSILON * (rows + 4) as f64 * (rows as f64).sqrt(), 0.0);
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
        let order = columns
            .get(independent)
            .map_or(0, |column| size - degrees[column.vector / parts] - column.power);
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
        let (field, norms) = (balanced.ring.field, [0, 1].map(|k| balanced.values[k].norm()));
        let of_operand = |k: usize| {
            let (unit, shape) =
                (balanced.values[k].normalized(), Shape { order: degrees[k], degree: 0 });
            field
                .basis()
                .iter()
                .map(move |&factor| field.flatten(shape, &unit.scaled(factor)).into())
        };
        let vectors: Vec<Array1<f64>> = (0..2).flat_map(of_operand).collect();
        let product = |f: &Array1<f64>, g: &Array1<f64>, shift: usize| {
            let overlap = g.len().min(f.len() - shift);
            f.slice(s![shift..shift + overlap]).dot(&g.slice(s![..overlap]))
        };
        let all = |f, g| {
            (0..Array1::len(f)).step_by(field.parts()).map(|shift| product(f, g, shift)).collect()
        };
        let products =
            vectors.iter().map(|f| vectors.iter().map(|g| all(f, g)).collect()).collect();
        Self { field, vectors, products, norms }
    }

    /// Extends `qr` to these `columns` of S, and gives the last column of R⁻¹: a relation among them, if there is one.
    fn last_of_inverse(&self, qr: &mut Qr, columns: &[Column], clock: &Clock) -> Option<Vec<f64>> {
        let parts = self.field.parts();
        let rows = self.vectors[0].len() + self.vectors[parts].len() - 2 * parts;
        for block in columns[qr.columns()..].chunks(BLOCK_COLUMNS) {
            if clock.is_over() || !clock.begin((2 * rows * qr.columns() * block.len()) as f64) {
                return None;
            }
            let mut matrix = Array2::zeros((rows, block.len()).f());
            for (mut column, &Column { vector, power }) in
                matrix.columns_mut().into_iter().zip(block)
            {
                let (start, vector) = (parts * power, &self.vectors[vector]);
                column.slice_mut(s![start..start + vector.len()]).assign(vector);
            }
            qr.extend(matrix.view());
        }
        let mut last = vec![0.0; columns.len()];
        last[columns.len() - 1] = 1.0;
        qr.solve_triangle(&mut last);
        Some(last)
    }

    /// The u and v in f = u·h and g = v·h, from the `relation` v·f − u·g = 0 among the first `columns`.
    fn cofactors(&self, columns: &[Column], relation: &[f64]) -> [ComplexOperator; 2] {
        let (parts, mut multipliers) = (self.field.parts(), [Vec::new(), Vec::new()]);
        for (column, weight) in columns.iter().zip(relation) {
            let k = column.vector / parts;
            multipliers[k].push(-weight / relation[relation.len() - 1] / self.norms[k]);
        }
        let [of_f, of_g] = multipliers.map(|vector| {
            self.field.operator(Shape { order: vector.len() / parts, degree: 0 }, &vector)
        });
        [-&of_g, of_f]
    }

    /// The lower triangle of Sᵀ·S − `shift`·I.
    fn matrix(&self, columns: &[Column], shift: f64) -> Array2<f64> {
        let mut matrix = Array2::zeros((columns.len(), columns.len()));
        for (index, (mut row, &column)) in matrix.rows_mut().into_iter().zip(columns).enumerate() {
            for (entry, &other) in row.iter_mut().zip(&columns[..=index]) {
                let (lower, higher) =
                    if column.power <= other.power { (column, other) } else { (other, column) };
                *entry = self.products[lower.vector][higher.vector]
                    .get(higher.power - lower.power)
                    .copied()
                    .unwrap_or(0.0);
            }
            row[index] -= shift;
        }
        matrix
    }
}

#[cfg(test)]
mod tests {
    use gcrd_ore::{Operator, Parts};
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
        assert!(found.cofactors.unwrap()[0].re().angle_to(&cofactors[0]) < 1e-4);
    }
}
