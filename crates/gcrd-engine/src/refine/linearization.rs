//! The Gauss-Newton system of a [model](super::model), at the cost of an [`arrow`] system.
//!
//! The residual is r = (I − A·A⁺)·W·q·f, where W whitens and A = W·(u ↦ u·h) depends on h. Kaufman's Jacobian keeps
//! only (I − A·A⁺)·W·(u·δh − δq·f). The term that it drops is orthogonal to r, so the gradient is exact.

use std::ops::Range;

use gcrd_limits::Clock;
use gcrd_ore::Algebra;
use gcrd_svd::{LeastSquares, Qr};
use gcrd_sylvester::{Field, Shape};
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
        let field = balanced.ring.field;
        let band = field.parts() * self.cofactors.iter().map(band).max()?;
        let local = self.cofactors.iter().map(|part| part.qr.columns()).sum();
        // With a denominator, or on the left, the whitening fills the band.
        let is_sparse = model.is_polynomial() && balanced.ring.side == Side::Right;
        if is_sparse && !model.fixed && arrow::is_banded(field.dimension(model.shape), band, local)
        {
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
        let field = balanced.ring.field;
        let count = self.model.parameters(field).len();
        let spare = |part: &CofactorFit| part.defect.len().saturating_sub(part.qr.columns());
        let rows = self.cofactors.iter().map(spare).sum();
        if !clock.factor(2 * rows, count) {
            return None;
        }
        let mut jacobian = Array2::zeros((rows, count).f());
        let (mut residual, mut squares) = (Vec::with_capacity(rows), vec![0.0; count]);
        let mut groups = Vec::with_capacity(self.cofactors.len() + 1);
        groups.push(0..field.dimension(self.model.shape));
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
            let group = start..start + field.parts() * (degree + 1);
            groups.push(group.clone());
            if degree > 0 {
                let nearby = &balanced.values[index] + &self.value_change(balanced, index);
                let shape = Shape { order: 0, degree };
                let columns = balanced.products().cofactor_matrix(&-&nearby, shape, part.product);
                place(columns, group);
            }
            residual
                .extend(&part.qr.reduce_vector(&part.whitened)[part.defect.len() - rows.len()..]);
        }

        let (free, sensitivities) =
            self.free(field, &groups[usize::from(self.model.fixed)..], &squares);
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
        let (model, field) = (&self.model, balanced.ring.field);
        let mut squares = vec![0.0; field.dimension(model.shape)];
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
        let (free, sensitivities) =
            self.free(field, std::slice::from_ref(&(0..squares.len())), &squares);
        blocks.iter_mut().for_each(|block| block.shared = block.shared.selected(&free));
        let stacked = arrow::stacked(&blocks, field, model.shape, &free, clock)?;
        Some(Linearization::new(stacked, free, sensitivities))
    }

    /// The parameters that move, and their sensitivities. Scaling the divisor or a denominator changes
    /// nothing, so the weightiest coefficient of each of these `groups` stays.
    fn free(
        &self,
        field: Field,
        groups: &[Range<usize>],
        squares: &[f64],
    ) -> (Vec<usize>, Vec<f64>) {
        let (moduli, parts) = (field.moduli(&self.model.parameters(field)), field.parts());
        let weight = |&index: &usize| moduli[index / parts].powi(2) * squares[index];
        let moving = groups.iter().flat_map(|group| {
            let anchor = group.clone().max_by(|a, b| weight(a).total_cmp(&weight(b)));
            group
                .clone()
                .filter(move |&index| anchor.is_none_or(|anchor| index / parts != anchor / parts))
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
    use gcrd_ore::{ComplexOperator, Operator};
    use gcrd_testkit::Random;

    use super::*;
    use crate::problem::{Goal, Problem, Ring, Side};
    use crate::refine::left_sizes;
    use crate::refine::model::Model;
    use crate::{Norm, Support};

    /// Holds the system of `model` to central differences of the objective, and gives it back.
    fn checked_system(problem: &Problem, model: &Model) -> Linearization {
        let (balanced, clock) = (Balanced::new(problem), Clock::default());
        let error_units = [0, 1].map(|index| left_sizes(&balanced, model, index));
        let state = |model: Model| model.fit_cofactors(&balanced, &error_units, &clock).unwrap();
        let system = state(model.clone()).linearize(&balanced, &error_units, &clock).unwrap();
        let slope = |&index: &usize| {
            let field = problem.ring.field;
            let cost =
                |step: f64| state(model.stepped(field, &[index], &[step])).objective.powi(2) / 2.0;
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

    /// A random operator over `field`.
    fn draw(random: &mut Random, field: Field, order: usize, degree: usize) -> ComplexOperator {
        let re = random.operator(order, degree);
        let im =
            if field == Field::Real { Operator::zero() } else { random.operator(order, degree) };
        ComplexOperator::new(re, im)
    }

    fn problems(field: Field, pair: [ComplexOperator; 2]) -> impl Iterator<Item = Problem> {
        let kinds = [
            (Algebra::Differential, Norm::Relative, Side::Right),
            (Algebra::Shift, Norm::Relative, Side::Left),
            (Algebra::Differential, Norm::Coefficientwise, Side::Right),
            (Algebra::Shift, Norm::Coefficientwise, Side::Right),
            (Algebra::Differential, Norm::Relative, Side::Left),
        ];
        kinds.into_iter().map(move |(algebra, norm, side)| {
            let inputs = pair.iter().cloned().map(Into::into).collect();
            let problem =
                Problem::new(inputs, Goal::Within(1e-14), norm, Support::Degrees).unwrap();
            Problem { ring: Ring { algebra, side, field }, ..problem }
        })
    }

    /// Kaufman's Jacobian leaves out a term that is orthogonal to the residual, so its gradient is exact.
    #[test]
    fn the_gradient_is_that_of_finite_differences() {
        for field in [Field::Real, Field::Complex] {
            let mut random = Random::new(1);
            let mut draw = |order, degree| draw(&mut random, field, order, degree);
            for problem in problems(field, [draw(3, 2), draw(2, 3)]) {
                let mut model = Model::polynomial(&draw(1, 2), Shape { order: 1, degree: 2 }, 2);
                model.denominators[1] = draw(0, 2);
                let (system, count) = (checked_system(&problem, &model), field.parts() * (5 + 2));
                assert_eq!((system.free.len(), system.reduced.len()), (count, count));
            }
        }
    }

    #[test]
    fn so_is_the_gradient_of_the_banded_system() {
        for field in [Field::Real, Field::Complex] {
            let (mut random, shape) = (Random::new(1), Shape { order: 6, degree: 5 });
            let mut draw = |order, degree| draw(&mut random, field, order, degree);
            for problem in problems(field, [draw(7, 6), draw(6, 6)]) {
                let system = checked_system(&problem, &Model::polynomial(&draw(6, 5), shape, 2));
                // Only the banded system has columns for the numerators.
                let local = if problem.ring.side == Side::Right { 4 + 2 } else { 0 };
                assert_eq!(system.reduced.len(), system.free.len() + field.parts() * local);
            }
        }
    }
}
