//! The model denominatorₖ·(fₖ + changeₖ) = numeratorₖ·divisor, by variable projection.
//!
//! For a fixed divisor and denominators, the numerators and the changes solve a linear
//! least-squares problem. Polynomial cofactors are the case of constant denominators. The objective is
//! the norm of the whitened defects, and one projection costs a QR factorization for each operand.

use gcrd_limits::Clock;
use gcrd_ore::{Algebra, ComplexOperator};
use gcrd_svd::Qr;
use gcrd_sylvester::{Field, Shape};

use super::whitening::Whitening;
use crate::problem::balanced::Balanced;

/// The non-linear unknowns.
#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub(crate) shape: Shape,
    pub(crate) divisor: ComplexOperator,
    /// The denominator of each operand that takes part; a constant one is 1. It is an operator of order 0.
    pub(crate) denominators: Vec<ComplexOperator>,
    /// Whether the divisor is given, and only the denominators move.
    pub(crate) fixed: bool,
}

/// The best numerator for one operand.
pub(crate) struct CofactorFit {
    pub(crate) numerator: ComplexOperator,
    /// denominator·f − numerator·divisor, flattened.
    pub(crate) defect: Vec<f64>,
    pub(super) whitened: Vec<f64>,
    pub(super) product: Shape,
    pub(super) whitening: Whitening,
    pub(super) qr: Qr,
}

/// A model with its best numerators.
pub(crate) struct State {
    pub(crate) model: Model,
    pub(crate) cofactors: Vec<CofactorFit>,
    /// The root of ‖y‖² + ‖errors/error units‖².
    pub(crate) objective: f64,
}

impl Model {
    pub(crate) fn polynomial(divisor: &ComplexOperator, shape: Shape, count: usize) -> Self {
        let denominators = vec![ComplexOperator::one(); count];
        Self { shape, divisor: divisor.normalized(), denominators, fixed: false }
    }

    /// The degrees of the divisor and the denominators together.
    pub(crate) fn complexity(&self) -> usize {
        self.shape.degree + self.denominators.iter().map(ComplexOperator::degree).sum::<usize>()
    }

    /// Whether no cofactor has a denominator.
    pub(crate) fn is_polynomial(&self) -> bool {
        self.complexity() == self.shape.degree
    }

    /// The shape of both sides of operand `index`'s equation.
    pub(crate) fn product(&self, balanced: &Balanced, index: usize) -> Shape {
        let shape = balanced.operands[index].shape;
        Shape { degree: shape.degree + self.denominators[index].degree(), ..shape }
    }

    /// The shape of operand `index`'s numerator, if the divisor fits.
    pub(crate) fn numerator(&self, balanced: &Balanced, index: usize) -> Option<Shape> {
        self.product(balanced, index).quotient(self.shape)
    }

    /// The model with its best numerators. `None` where the shapes do not fit, the numbers overflow or the budget is
    /// over.
    pub(crate) fn fit_cofactors(
        self,
        balanced: &Balanced,
        error_units: &[Vec<f64>],
        clock: &Clock,
    ) -> Option<State> {
        let each = error_units
            .iter()
            .enumerate()
            .map(|(index, units)| self.fit_cofactor(balanced, index, units, clock));
        let cofactors: Vec<CofactorFit> = each.collect::<Option<_>>()?;
        let objective =
            cofactors.iter().flat_map(|part| &part.whitened).map(|x| x * x).sum::<f64>().sqrt();
        objective.is_finite().then_some(State { model: self, cofactors, objective })
    }

    fn fit_cofactor(
        &self,
        balanced: &Balanced,
        index: usize,
        units: &[f64],
        clock: &Clock,
    ) -> Option<CofactorFit> {
        let (product, denominator) = (self.product(balanced, index), &self.denominators[index]);
        let shape = self.numerator(balanced, index)?;
        let field = balanced.ring.field;
        let (equations, unknowns) = (field.dimension(product), field.dimension(shape));
        if units.len() != equations || !clock.factor(equations, unknowns) {
            return None;
        }
        let whitening =
            Whitening::new(&balanced.operands[index], balanced.ring, denominator, product, units);
        let matrix = balanced.products().cofactor_matrix(&self.divisor, shape, product);
        let mut weighted = matrix.clone();
        whitening.apply_to_columns(&mut weighted);
        let qr = Qr::new(weighted.view());

        let mut defect = field.flatten(product, &times(denominator, &balanced.values[index]));
        let mut whitened = defect.clone();
        whitening.apply(&mut whitened);
        let mut numerator = vec![0.0; unknowns];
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
        let numerator = field.operator(shape, &numerator);
        Some(CofactorFit { numerator, defect, whitened, product, whitening, qr })
    }

    /// The vector of the divisor, and then that of each denominator.
    pub(super) fn parameters(&self, field: Field) -> Vec<f64> {
        let mut parameters = field.flatten(self.shape, &self.divisor);
        for denominator in &self.denominators {
            parameters.extend(field.flatten(Shape::of_parts(denominator), denominator));
        }
        parameters
    }

    /// The model after a step in the `free` parameters.
    pub(crate) fn stepped(&self, field: Field, free: &[usize], step: &[f64]) -> Self {
        let mut parameters = self.parameters(field);
        free.iter().zip(step).for_each(|(&index, change)| parameters[index] += change);
        let mut rest = &parameters[..];
        let mut take = |shape: Shape| {
            field.operator(shape, rest.split_off(..field.dimension(shape)).unwrap_or_default())
        };
        let divisor = take(self.shape);
        let denominators = self.denominators.iter().map(|old| take(Shape::of_parts(old)));
        Self { divisor, denominators: denominators.collect(), ..*self }
    }
}

impl State {
    /// The operand that adds most to the objective.
    pub(crate) fn worst_operand(&self) -> usize {
        let share =
            |&index: &usize| self.cofactors[index].whitened.iter().map(|x| x * x).sum::<f64>();
        (0..self.cofactors.len()).max_by(|a, b| share(a).total_cmp(&share(b))).unwrap_or(0)
    }

    /// The change in the user's coefficients of one operand, in the balanced scale.
    pub(crate) fn change(&self, balanced: &Balanced, index: usize) -> ComplexOperator {
        let cofactor = &self.cofactors[index];
        cofactor.whitening.change(
            balanced.ring.field,
            &balanced.operands[index],
            &cofactor.whitened,
        )
    }

    /// The change in the operator that has the right factor.
    pub(crate) fn value_change(&self, balanced: &Balanced, index: usize) -> ComplexOperator {
        balanced.ring.oriented(&self.change(balanced, index))
    }
}

/// The product `polynomial`·`operator`, which is free where the polynomial is 1.
pub(crate) fn times(polynomial: &ComplexOperator, operator: &ComplexOperator) -> ComplexOperator {
    let is_one = polynomial.degree() == 0 && polynomial.coefficient(0, 0) == 1.0.into();
    if is_one { operator.clone() } else { polynomial.times(operator, Algebra::Differential) }
}
