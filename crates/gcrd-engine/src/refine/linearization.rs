//! The Gauss-Newton system of a [model](super::model), at the cost of an [`arrow`] system.
//!
//! The residual is r = (I − A·A⁺)·W·q·f, where W whitens and A = W·(u ↦ u·h) depends on h. Kaufman's Jacobian keeps
//! only (I − A·A⁺)·W·(u·δh − δq·f). The term that it drops is orthogonal to r, so the gradient is exact.

use std::ops::Range;

use gcrd_limits::Clock;
use gcrd_ore::Algebra;
use gcrd_svd::{LeastSquares, Qr};
use gcrd_sylvester::Shape;
use ndarray::{Array2, ShapeBuilder, s};

use super::model::{CofactorFit, State};
use crate::problem::Side;
use crate::problem::balanced::Balanced;
use crate::refine::arrow::{self, Block};

/// The system at one state. Its first columns are the free parameters; any others are the numerators'.
pub(crate) struct Linearization {
    pub(crate) factored: LeastSquares,
    /// The part of the residual that a step can remove, as in [`LeastSquares::reduced`].
    pub(crate) reduced: Vec<f64>,
    /// The position of each free parameter among all parameters: the divisor's, then each denominator's.
    pub(crate) free: Vec<usize>,
    /// For each free parameter, the inverse of the step that would change the products by their own size.
    pub(crate) sensitivities: Vec<f64>,
}

impl Linearization {
    fn new(factored: LeastSquares, free: Vec<usize>, sensitivities: Vec<f64>) -> Self {
        Self { reduced: factored.reduced(), factored, free, sensitivities }
    }
}

impl State {
    pub(crate) fn linearize(
        &self,
        balanced: &Balanced,
        magnitudes: &[Vec<f64>],
        clock: &Clock,
    ) -> Option<Linearization> {
        let model = &self.model;
        let Shape { order, degree } = model.shape;
        let band = |part: &CofactorFit| {
            let (rows, columns) = (part.product.order - order, part.product.degree - degree);
            let by_order = (rows + 1) * (degree + 1);
            let by_degree = (rows + columns) * (order + 1) + rows + 1;
            if balanced.ring.algebra == Algebra::Shift { by_order } else { by_order.min(by_degree) }
        };
        let band = self.cofactors.iter().map(band).max()?;
        let local = self.cofactors.iter().map(|part| part.qr.columns()).sum();
        // With a denominator, or on the left, the whitening fills the band.
        let is_sparse = model.is_polynomial() && balanced.ring.side == Side::Right;
        if is_sparse && !model.fixed && arrow::is_banded(model.shape.dimension(), band, local) {
            self.with_numerators(balanced, magnitudes, clock)
        } else {
            self.without_numerators(balanced, magnitudes, clock)
        }
    }

    /// Kaufman's Jacobian: the derivatives of the products, less what the numerators can absorb.
    fn without_numerators(
        &self,
        balanced: &Balanced,
        magnitudes: &[Vec<f64>],
        clock: &Clock,
    ) -> Option<Linearization> {
        let count = self.model.parameters().len();
        let spare = |part: &CofactorFit| part.defect.len().saturating_sub(part.qr.columns());
        let rows = self.cofactors.iter().map(spare).sum();
        if !clock.factor(2 * rows, count) {
            return None;
        }
        let mut jacobian = Array2::zeros((rows, count).f());
        let (mut residual, mut squares) = (Vec::with_capacity(rows), vec![0.0; count]);
        let mut groups = Vec::with_capacity(self.cofactors.len() + 1);
        groups.push(0..self.model.shape.dimension());
        for (index, part) in self.cofactors.iter().enumerate() {
            let rows = residual.len()..residual.len() + spare(part);
            let mut place = |mut block: Array2<f64>, columns: Range<usize>| {
                weigh(&mut block, part, &magnitudes[index], &mut squares[columns.clone()]);
                let reduced = part.qr.reduce(block.view());
                jacobian
                    .slice_mut(s![rows.clone(), columns])
                    .assign(&reduced.slice(s![part.defect.len() - rows.len().., ..]));
            };
            place(
                balanced.products().divisor_matrix(&part.numerator, self.model.shape, part.product),
                groups[0].clone(),
            );
            let (start, degree) = (groups[index].end, self.model.denominators[index].degree());
            groups.push(start..start + degree + 1);
            if degree > 0 {
                let nearby = &balanced.values[index] + &self.value_change(balanced, index);
                let shape = Shape { order: 0, degree };
                let columns = balanced.products().cofactor_matrix(&-&nearby, shape, part.product);
                place(columns, start..start + degree + 1);
            }
            residual
                .extend(&part.qr.reduce_vector(&part.whitened)[part.defect.len() - rows.len()..]);
        }

        let (free, sensitivities) = self.free(&groups[usize::from(self.model.fixed)..], &squares);
        let entries = jacobian.as_slice_memory_order_mut()?;
        for (position, &index) in free.iter().enumerate() {
            entries.copy_within(index * rows..(index + 1) * rows, position * rows);
        }
        let qr = Qr::new(jacobian.slice(s![.., ..free.len()]));
        Some(Linearization::new(LeastSquares::dense(qr, residual), free, sensitivities))
    }

    /// A system that keeps the numerators as unknowns, and with them its band. Its steps are those of Kaufman's
    /// Jacobian.
    fn with_numerators(
        &self,
        balanced: &Balanced,
        magnitudes: &[Vec<f64>],
        clock: &Clock,
    ) -> Option<Linearization> {
        let model = &self.model;
        let mut squares = vec![0.0; model.shape.dimension()];
        let places = Vec::from_iter(0..squares.len());
        let block = |(index, part): (usize, &CofactorFit)| {
            let ring = balanced.products();
            let shared = ring.divisor_columns(&part.numerator, model.shape, part.product, &places);
            for (sum, &place) in squares.iter_mut().zip(&places) {
                let relative =
                    shared.column(place).iter().map(|&(row, c)| c / magnitudes[index][row]);
                *sum += relative.map(|x| x * x).sum::<f64>();
            }
            let shared = part.whitening.applied_to(shared);
            let numerator = model.numerator(balanced, index)?;
            let mut local = ring.cofactor_matrix(&model.divisor, numerator, part.product);
            part.whitening.apply_to_columns(&mut local);
            Some(Block { shared, local, target: part.whitened.clone() })
        };
        let mut blocks: Vec<Block> =
            self.cofactors.iter().enumerate().map(block).collect::<Option<_>>()?;
        let (free, sensitivities) = self.free(std::slice::from_ref(&(0..squares.len())), &squares);
        blocks.iter_mut().for_each(|block| block.shared = block.shared.selected(&free));
        let stacked = arrow::stacked(&blocks, model.shape, &free, clock)?;
        Some(Linearization::new(stacked, free, sensitivities))
    }

    /// The parameters that move, and their sensitivities. Scaling the divisor or a denominator changes
    /// nothing, so the weightiest entry of each of these `groups` stays.
    fn free(&self, groups: &[Range<usize>], squares: &[f64]) -> (Vec<usize>, Vec<f64>) {
        let parameters = self.model.parameters();
        let weight = |&index: &usize| parameters[index].powi(2) * squares[index];
        let moving = groups.iter().flat_map(|group| {
            let anchor = group.clone().max_by(|a, b| weight(a).total_cmp(&weight(b)));
            group.clone().filter(move |&index| Some(index) != anchor)
        });
        moving.map(|index| (index, squares[index].sqrt())).unzip()
    }
}

/// Adds each column's squares, relative to the `magnitudes`, to its sum, and whitens it.
fn weigh(block: &mut Array2<f64>, part: &CofactorFit, magnitudes: &[f64], sums: &mut [f64]) {
    let inverse: Vec<f64> = magnitudes.iter().map(|size| 1.0 / size).collect();
    for (sum, column) in sums.iter_mut().zip(block.columns()) {
        *sum += relative_squares(column.as_slice().expect("a column-major matrix"), &inverse);
    }
    part.whitening.apply_to_columns(block);
}

fn relative_squares(column: &[f64], inverse_sizes: &[f64]) -> f64 {
    let mut sums = [0.0; 4];
    for (entries, inverses) in column.chunks(4).zip(inverse_sizes.chunks(4)) {
        sums.iter_mut()
            .zip(entries.iter().zip(inverses))
            .for_each(|(sum, (x, inverse))| *sum += (x * inverse).powi(2));
    }
    sums.iter().sum()
}

#[cfg(test)]
mod tests {
    use gcrd_ore::Operator;
    use gcrd_testkit::Random;

    use super::*;
    use crate::Norm;
    use crate::problem::{Goal, Problem, Ring, Side};
    use crate::refine::left_sizes;
    use crate::refine::model::Model;

    /// Holds the system of `model` to central differences of the objective, and gives it back.
    fn checked_system(problem: &Problem, model: &Model) -> Linearization {
        let (balanced, clock) = (Balanced::new(problem), Clock::default());
        let error_units = [0, 1].map(|index| left_sizes(&balanced, model, index));
        let state = |model: Model| model.fit_cofactors(&balanced, &error_units, &clock).unwrap();
        let system = state(model.clone()).linearize(&balanced, &error_units, &clock).unwrap();
        let slope = |&index: &usize| {
            let cost = |step: f64| state(model.stepped(&[index], &[step])).objective.powi(2) / 2.0;
            (cost(-1e-6) - cost(1e-6)) / 2e-6
        };
        // The differences give Jᵀ·r, which is zero for any numerators. R⁻ᵀ takes that to Qᵀ·r.
        let mut slopes: Vec<f64> = system.free.iter().map(slope).collect();
        slopes.resize(system.reduced.len(), 0.0);
        system.factored.solve_triangle_transposed(&mut slopes);
        let reduced = system.reduced.clone();
        assert!(
            slopes.iter().zip(&reduced).all(|(a, b)| (a - b).abs() < 1e-6),
            "{slopes:?} {reduced:?}"
        );
        assert!(slopes.iter().any(|slope| slope.abs() > 1e-3));
        system
    }

    fn problems(pair: &[Operator]) -> impl Iterator<Item = Problem> {
        let kinds = [
            (Algebra::Differential, Norm::Relative, Side::Right),
            (Algebra::Shift, Norm::Relative, Side::Left),
            (Algebra::Differential, Norm::Coefficientwise, Side::Right),
            (Algebra::Shift, Norm::Coefficientwise, Side::Right),
            (Algebra::Differential, Norm::Relative, Side::Left),
        ];
        kinds.into_iter().map(|(algebra, norm, side)| Problem {
            ring: Ring { algebra, side },
            ..Problem::of_doubles(pair, Goal::Within(1e-14), norm)
        })
    }

    /// Kaufman's Jacobian leaves out a term that is orthogonal to the residual, so its gradient is exact.
    #[test]
    fn the_gradient_is_that_of_finite_differences() {
        let mut random = Random::new(1);
        for problem in problems(&[random.operator(3, 2), random.operator(2, 3)]) {
            let mut model =
                Model::polynomial(&random.operator(1, 2), Shape { order: 1, degree: 2 }, 2);
            model.denominators[1] = random.operator(0, 2).leading();
            let system = checked_system(&problem, &model);
            assert_eq!((system.free.len(), system.reduced.len()), (5 + 2, 5 + 2));
        }
    }

    #[test]
    fn so_is_the_gradient_of_the_banded_system() {
        let (mut random, shape) = (Random::new(1), Shape { order: 6, degree: 5 });
        for problem in problems(&[random.operator(7, 6), random.operator(6, 6)]) {
            let system =
                checked_system(&problem, &Model::polynomial(&random.operator(6, 5), shape, 2));
            // Only the banded system has columns for the numerators.
            let local = if problem.ring.side == Side::Right { 4 + 2 } else { 0 };
            assert_eq!(system.reduced.len(), system.free.len() + local);
        }
    }
}
