//! The model denominatorₖ·(fₖ + changeₖ) = numeratorₖ·divisor, by variable projection.
//!
//! For a fixed divisor and denominators, the numerators and the changes solve a linear
//! least-squares problem. Polynomial cofactors are the case of constant denominators. The objective is
//! the norm of the whitened defects, and one projection costs a QR factorization for each operand.

use gcrd_ore::{Operator, Polynomial};
use gcrd_svd::Qr;
use gcrd_sylvester::{Shape, left_factor_matrix, right_factor_matrix};
use ndarray::{Array2, ShapeBuilder, s};

use super::whitening::Whitening;
use crate::problem::Side;
use crate::problem::budget::Budget;
use crate::problem::frame::Frame;

/// The non-linear unknowns.
#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub(crate) shape: Shape,
    pub(crate) divisor: Operator,
    /// One for each operand that takes part; a constant one is 1.
    pub(crate) denominators: Vec<Polynomial>,
    /// Whether the divisor is given, and only the denominators move.
    pub(crate) fixed: bool,
}

/// The best numerator for one operand.
pub(crate) struct Projection {
    pub(crate) numerator: Operator,
    /// denominator·f − numerator·divisor, flattened.
    pub(crate) defect: Vec<f64>,
    whitened: Vec<f64>,
    product: Shape,
    whitening: Whitening,
    qr: Qr,
}

/// A model with its best numerators.
pub(crate) struct State {
    pub(crate) model: Model,
    pub(crate) projections: Vec<Projection>,
    /// The root of ‖y‖² + ‖error/slack‖².
    pub(crate) objective: f64,
}

/// The Gauss-Newton system at a state, over the free parameters.
pub(crate) struct Linearization {
    pub(crate) qr: Qr,
    pub(crate) residual: Vec<f64>,
    /// The position of each column among all parameters: the divisor's, then each denominator's.
    pub(crate) free: Vec<usize>,
    /// For each column, the inverse of the step that would change the products by their own size.
    pub(crate) sensitivities: Vec<f64>,
}

impl Model {
    pub(crate) fn polynomial(divisor: &Operator, shape: Shape, count: usize) -> Self {
        Self {
            shape,
            divisor: divisor.normalized(),
            denominators: vec![Polynomial::one(); count],
            fixed: false,
        }
    }

    /// The degrees of the divisor and the denominators together.
    pub(crate) fn complexity(&self) -> usize {
        self.shape.degree + self.denominators.iter().map(Polynomial::degree).sum::<usize>()
    }

    /// The shape of both sides of operand `index`'s equation.
    pub(crate) fn product(&self, frame: &Frame, index: usize) -> Shape {
        let shape = frame.operands[index].shape;
        Shape { degree: shape.degree + self.denominators[index].degree(), ..shape }
    }

    /// `None` where the shapes do not fit, the numbers overflow or the budget is over.
    pub(crate) fn project(
        self,
        frame: &Frame,
        slacks: &[Vec<f64>],
        budget: &Budget,
    ) -> Option<State> {
        let each = slacks
            .iter()
            .enumerate()
            .map(|(index, slack)| self.project_one(frame, index, slack, budget));
        let projections: Vec<Projection> = each.collect::<Option<_>>()?;
        let objective =
            projections.iter().flat_map(|part| &part.whitened).map(|x| x * x).sum::<f64>().sqrt();
        objective.is_finite().then_some(State { model: self, projections, objective })
    }

    fn project_one(
        &self,
        frame: &Frame,
        index: usize,
        slack: &[f64],
        budget: &Budget,
    ) -> Option<Projection> {
        let (product, denominator) = (self.product(frame, index), &self.denominators[index]);
        let shape = Shape {
            order: product.order.checked_sub(self.shape.order)?,
            degree: product.degree.checked_sub(self.shape.degree)?,
        };
        if slack.len() != product.dimension()
            || !budget.factor(product.dimension(), shape.dimension())
        {
            return None;
        }
        let whitening =
            Whitening::new(&frame.operands[index], frame.side, denominator, product, slack);
        let matrix = right_factor_matrix(&self.divisor, shape, product);
        let mut weighted = matrix.clone();
        whitening.apply_to_columns(&mut weighted);
        let qr = Qr::new(weighted.view());

        let mut defect = product.flatten(&times(denominator, &frame.values[index]));
        let mut whitened = defect.clone();
        whitening.apply(&mut whitened);
        let mut numerator = vec![0.0; shape.dimension()];
        // The second pass repairs what widely different weights cost the first.
        for _ in 0..2 {
            for ((sum, step), column) in
                numerator.iter_mut().zip(qr.solve(&whitened)).zip(matrix.columns())
            {
                *sum += step;
                defect.iter_mut().zip(column.as_slice()?).for_each(|(e, a)| *e -= step * a);
            }
            whitened.copy_from_slice(&defect);
            whitening.apply(&mut whitened);
        }
        Some(Projection {
            numerator: shape.operator(&numerator),
            defect,
            whitened,
            product,
            whitening,
            qr,
        })
    }

    fn parameters(&self) -> Vec<f64> {
        let mut parameters = self.shape.flatten(&self.divisor);
        self.denominators
            .iter()
            .for_each(|denominator| parameters.extend(denominator.coefficients()));
        parameters
    }

    /// The model after a step in the `free` parameters.
    pub(crate) fn stepped(&self, free: &[usize], step: &[f64]) -> Self {
        let mut parameters = self.parameters();
        free.iter().zip(step).for_each(|(&index, change)| parameters[index] += change);
        let mut rest = &parameters[..];
        let mut take = |count: usize| rest.split_off(..count).unwrap_or_default();
        let divisor = self.shape.operator(take(self.shape.dimension()));
        let denominators =
            self.denominators.iter().map(|old| Polynomial::new(take(old.degree() + 1).to_vec()));
        Self { divisor, denominators: denominators.collect(), ..*self }
    }
}

impl State {
    /// The operand that adds most to the objective.
    pub(crate) fn worst_operand(&self) -> usize {
        let share =
            |&index: &usize| self.projections[index].whitened.iter().map(|x| x * x).sum::<f64>();
        (0..self.projections.len()).max_by(|a, b| share(a).total_cmp(&share(b))).unwrap_or(0)
    }

    /// The change in the user's coefficients of one operand, in the frame's scale.
    pub(crate) fn change(&self, frame: &Frame, index: usize) -> Operator {
        let projection = &self.projections[index];
        projection.whitening.change(&frame.operands[index], &projection.whitened)
    }

    /// The change in the frame's value.
    pub(crate) fn value_change(&self, frame: &Frame, index: usize) -> Operator {
        let change = self.change(frame, index);
        if frame.side == Side::Left { change.adjoint() } else { change }
    }

    /// Kaufman's Jacobian: the derivatives of the products, less what the numerators can absorb.
    pub(crate) fn linearize(
        &self,
        frame: &Frame,
        magnitudes: &[Vec<f64>],
        budget: &Budget,
    ) -> Option<Linearization> {
        let parameters = self.model.parameters();
        let spare = |part: &Projection| part.defect.len().saturating_sub(part.qr.columns());
        let rows = self.projections.iter().map(spare).sum();
        if !budget.factor(2 * rows, parameters.len()) {
            return None;
        }
        let mut jacobian = Array2::zeros((rows, parameters.len()).f());
        let (mut residual, mut squares) = (Vec::with_capacity(rows), vec![0.0; parameters.len()]);
        let mut groups = Vec::with_capacity(self.projections.len() + 1);
        groups.push(0..self.model.shape.dimension());
        for (index, part) in self.projections.iter().enumerate() {
            let rows = residual.len()..residual.len() + spare(part);
            let inverse: Vec<f64> = magnitudes[index].iter().map(|size| 1.0 / size).collect();
            let mut place = |mut block: Array2<f64>, columns: std::ops::Range<usize>| {
                for (sum, column) in squares[columns.clone()].iter_mut().zip(block.columns()) {
                    *sum += relative_squares(
                        column.as_slice().expect("a column-major matrix"),
                        &inverse,
                    );
                }
                part.whitening.apply_to_columns(&mut block);
                let reduced = part.qr.reduce(block.view());
                jacobian
                    .slice_mut(s![rows.clone(), columns])
                    .assign(&reduced.slice(s![part.defect.len() - rows.len().., ..]));
            };
            place(
                left_factor_matrix(&part.numerator, self.model.shape, part.product),
                groups[0].clone(),
            );
            let (start, degree) = (groups[index].end, self.model.denominators[index].degree());
            groups.push(start..start + degree + 1);
            if degree > 0 {
                let nearby = &frame.values[index] + &self.value_change(frame, index);
                place(
                    right_factor_matrix(&-&nearby, Shape { order: 0, degree }, part.product),
                    start..start + degree + 1,
                );
            }
            residual
                .extend(&part.qr.reduce_vector(&part.whitened)[part.defect.len() - rows.len()..]);
        }

        // Scaling the divisor or a denominator changes nothing, so the weightiest entry of each stays.
        let weight = |&index: &usize| parameters[index].powi(2) * squares[index];
        let mut free = Vec::with_capacity(parameters.len());
        for group in groups.into_iter().skip(usize::from(self.model.fixed)) {
            let anchor = group.clone().max_by(|a, b| weight(a).total_cmp(&weight(b)));
            free.extend(group.filter(|&index| Some(index) != anchor));
        }
        let entries = jacobian.as_slice_memory_order_mut()?;
        for (position, &index) in free.iter().enumerate() {
            entries.copy_within(index * rows..(index + 1) * rows, position * rows);
        }
        let qr = Qr::new(jacobian.slice(s![.., ..free.len()]));
        Some(Linearization {
            qr,
            residual,
            sensitivities: free.iter().map(|&index| squares[index].sqrt()).collect(),
            free,
        })
    }
}

/// `polynomial`·`operator`.
pub(crate) fn times(polynomial: &Polynomial, operator: &Operator) -> Operator {
    if polynomial.coefficients() == [1.0] {
        operator.clone()
    } else {
        &Operator::from(polynomial) * operator
    }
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
    use gcrd_testkit::Random;

    use super::*;
    use crate::problem::Problem;
    use crate::refine::left_sizes;
    use crate::{Norm, Options};

    /// Kaufman's Jacobian leaves out a term that is orthogonal to the residual, so its gradient is exact.
    #[test]
    fn the_gradient_is_that_of_finite_differences() {
        let mut random = Random::new(1);
        for (norm, side) in [
            (Norm::Relative, Side::Right),
            (Norm::Coefficientwise, Side::Right),
            (Norm::Relative, Side::Left),
        ] {
            let options = Options::new().with_norm(norm);
            let pair = [random.operator(3, 2), random.operator(2, 3)];
            let frame = Frame::new(&Problem { side, ..Problem::new(&pair, &options).unwrap() });
            let mut model =
                Model::polynomial(&random.operator(1, 2), Shape { order: 1, degree: 2 }, 2);
            model.denominators[1] = random.operator(0, 2).leading();

            let budget = Budget::start(&options);
            let slacks = [0, 1].map(|index| left_sizes(&frame, &model, index));
            let project = |model: Model| model.project(&frame, &slacks, &budget).unwrap();
            let system = project(model.clone()).linearize(&frame, &slacks, &budget).unwrap();
            assert_eq!(system.free.len(), 5 + 2);
            let reduced = system.qr.reduce_vector(&system.residual);
            // The differences give Jᵀ·r, and R⁻ᵀ takes that to Qᵀ·r.
            let slope = |&index: &usize| {
                let cost =
                    |step: f64| project(model.stepped(&[index], &[step])).objective.powi(2) / 2.0;
                (cost(-1e-6) - cost(1e-6)) / 2e-6
            };
            let mut slopes: Vec<f64> = system.free.iter().map(slope).collect();
            system.qr.solve_triangle_transposed(&mut slopes);
            assert!(
                slopes.iter().zip(&reduced).all(|(a, b)| (a - b).abs() < 1e-6),
                "{slopes:?} {reduced:?}"
            );
        }
    }
}
