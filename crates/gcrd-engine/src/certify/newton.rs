//! One Gauss-Newton step on q·(f + change) = u·h, in all non-zero coefficients of q, u and h.
//!
//! Whitening eliminates the change, and what remains is an [`arrow`] system.

use gcrd_limits::Clock;
use gcrd_ore::{ComplexOperator, Parts};
use gcrd_poly::euclidean_norm;
use gcrd_sylvester::{Field, Shape};
use ndarray::{Array2, Axis, ShapeBuilder, concatenate};

use super::compensated::ProductSum;
use super::factors::Factors;
use crate::problem::balanced::Balanced;
use crate::refine::arrow::{self, Block};
use crate::refine::whitening::Whitening;

/// One operand's equations, flattened.
pub(crate) struct Equations {
    /// q·given − u·h, which the change has to close.
    defects: Vec<f64>,
    /// The errors q·nearby − u·h that the change leaves.
    pub(crate) errors: Vec<f64>,
    pub(crate) terms: Vec<f64>,
    pub(crate) has_left: Vec<bool>,
}

impl Equations {
    pub(crate) fn of_all(balanced: &Balanced, factors: &Factors) -> Vec<Self> {
        (0..factors.parts.len()).map(|index| Self::new(balanced, factors, index)).collect()
    }

    fn new(balanced: &Balanced, factors: &Factors, index: usize) -> Self {
        let (part, shape) = (&factors.parts[index], factors.parts[index].product);
        let field = balanced.ring.field;
        let mut sum = ProductSum::new(balanced.ring.algebra, field, shape);
        let add = |sum: &mut ProductSum, sign, cofactor, other| {
            let (left, right) = balanced.ring.arrange(cofactor, other);
            sum.add(sign, left, right);
        };
        add(&mut sum, 1.0, &part.denominator, &part.given);
        let has_left = field.repeated(sum.terms().iter().map(|&terms| terms > 0.0).collect());
        add(&mut sum, -1.0, &part.numerator, &factors.divisor);
        let defects = sum.values();
        add(&mut sum, 1.0, &part.denominator, &part.change);
        Self {
            defects,
            errors: sum.values(),
            terms: field.repeated(sum.terms().to_vec()),
            has_left,
        }
    }

    /// The largest error, relative to its terms.
    pub(crate) fn worst(&self) -> f64 {
        self.errors.iter().zip(&self.terms).map(|(e, terms)| e.abs() / terms).fold(0.0, f64::max)
    }
}

/// What one step adds to each factor. Each part holds its whole change.
pub(crate) struct Increments {
    pub(crate) divisor: ComplexOperator,
    pub(crate) parts: Vec<PartIncrements>,
    /// The norm of the changes, and the norm that they would need without the step.
    pub(crate) distance: f64,
    pub(crate) defect: f64,
}

pub(crate) struct PartIncrements {
    pub(crate) numerator: ComplexOperator,
    pub(crate) denominator: ComplexOperator,
    pub(crate) change: ComplexOperator,
}

/// The factors after one step, and the norm of their change.
pub(crate) fn step(
    balanced: &Balanced,
    factors: &Factors,
    equations: &[Equations],
    sizes: &[Vec<f64>],
    penalty: f64,
    clock: &Clock,
) -> Option<(Factors, f64)> {
    let defects = equations.iter().map(|part| part.defects.clone()).collect();
    let (field, divisor) = (balanced.ring.field, &factors.divisor);
    let free =
        if factors.fixed { Free::at(field, divisor, &[]) } else { Free::anchored(field, divisor) };
    let increments = increments(balanced, factors, &free, defects, sizes, penalty, clock)?;
    let mut next = factors.clone();
    next.divisor = &factors.divisor + &increments.divisor;
    for (part, step) in next.parts.iter_mut().zip(increments.parts) {
        part.numerator = &part.numerator + &step.numerator;
        part.denominator = &part.denominator + &step.denominator;
        part.change = step.change;
    }
    Some((next, increments.distance))
}

/// The step that closes these `defects`, one list for each operand, and is linear in them. Of the
/// divisor it moves what is `free`.
pub(crate) fn increments(
    balanced: &Balanced,
    factors: &Factors,
    free: &Free,
    defects: Vec<Vec<f64>>,
    sizes: &[Vec<f64>],
    penalty: f64,
    clock: &Clock,
) -> Option<Increments> {
    let operand = |(index, (defects, sizes)): (usize, (Vec<f64>, &Vec<f64>))| {
        let relative_uncertainty = balanced.operands[index].relative_uncertainty;
        let error_units: Vec<f64> =
            sizes.iter().map(|size| size / penalty * relative_uncertainty).collect();
        Unknowns::with_block(balanced, factors, index, defects, &error_units, free)
    };
    let (unknowns, blocks): (Vec<Unknowns>, Vec<Block>) =
        defects.into_iter().zip(sizes).enumerate().map(operand).unzip();
    let solution = arrow::solve(&blocks, free.field, free.shape, &free.places, clock)?;

    let part = |(index, moving): (usize, &Unknowns)| {
        let (numerator, denominator) =
            solution.local[index].split_at(moving.numerator.places.len());
        PartIncrements {
            numerator: moving.numerator.operator(numerator),
            denominator: moving.denominator.operator(denominator),
            change: moving.whitening.change(
                balanced.ring.field,
                &balanced.operands[index],
                &solution.residuals[index],
            ),
        }
    };
    Some(Increments {
        divisor: free.operator(&solution.shared),
        parts: unknowns.iter().enumerate().map(part).collect(),
        distance: euclidean_norm(solution.residuals.concat()),
        defect: euclidean_norm(blocks.iter().flat_map(|block| block.target.iter().copied())),
    })
}

/// The coefficients of a factor that a step moves, by their places in its shape.
pub(crate) struct Free {
    field: Field,
    shape: Shape,
    places: Vec<usize>,
}

impl Free {
    /// The coefficients of tʲDⁱ, for each (i, j) in `powers`.
    pub(crate) fn at(field: Field, factor: &ComplexOperator, powers: &[(usize, usize)]) -> Self {
        let shape = Shape::of_parts(factor);
        let inside = powers.iter().filter(|&&(i, j)| i <= shape.order && j <= shape.degree);
        Self { field, shape, places: field.places(inside.map(|&(i, j)| shape.index(i, j))) }
    }

    /// All coefficients that are not zero.
    fn all(field: Field, factor: &ComplexOperator) -> Self {
        Self::at(field, factor, &factor.terms().map(|(i, j, _)| (i, j)).collect::<Vec<_>>())
    }

    /// All coefficients that are not zero but the largest, which fixes the scale of a factor that has none of its
    /// own.
    pub(crate) fn anchored(field: Field, factor: &ComplexOperator) -> Self {
        let moduli = factor.moduli();
        let largest = moduli.terms().max_by(|a, b| a.2.total_cmp(&b.2));
        let others = moduli.terms().filter(|&term| Some(term) != largest);
        Self::at(field, factor, &others.map(|(i, j, _)| (i, j)).collect::<Vec<_>>())
    }

    fn columns(&self, matrix: Array2<f64>) -> Array2<f64> {
        let mut chosen = Array2::zeros((matrix.nrows(), self.places.len()).f());
        for (mut column, &place) in chosen.columns_mut().into_iter().zip(&self.places) {
            column.assign(&matrix.column(place));
        }
        chosen
    }

    fn operator(&self, step: &[f64]) -> ComplexOperator {
        arrow::stepped(&ComplexOperator::zero(), self.field, self.shape, &self.places, step)
    }
}

/// What a step moves in one operand.
struct Unknowns {
    numerator: Free,
    denominator: Free,
    whitening: Whitening,
}

impl Unknowns {
    /// The unknowns of the operand at `index`, with their whitened linear system.
    fn with_block(
        balanced: &Balanced,
        factors: &Factors,
        index: usize,
        defects: Vec<f64>,
        error_units: &[f64],
        divisor: &Free,
    ) -> (Self, Block) {
        let (part, ring, product) =
            (&factors.parts[index], balanced.ring, factors.parts[index].product);
        let numerator = Free::all(ring.field, &part.numerator);
        let denominator = Free::anchored(ring.field, &part.denominator);
        let operand = &balanced.operands[index];
        let whitening = Whitening::on_side(operand, ring, &part.denominator, product, error_units);
        let mut block = Block {
            shared: whitening.applied_to(ring.divisor_columns(
                &part.numerator,
                divisor.shape,
                product,
                &divisor.places,
            )),
            local: concatenate![
                Axis(1),
                numerator.columns(ring.cofactor_matrix(&factors.divisor, numerator.shape, product)),
                denominator.columns(ring.cofactor_matrix(
                    &-&part.nearby(),
                    denominator.shape,
                    product
                ))
            ],
            target: defects,
        };
        whitening.apply_to_columns(&mut block.local);
        whitening.apply(&mut block.target);
        (Self { numerator, denominator, whitening }, block)
    }
}

#[cfg(test)]
mod tests {
    use gcrd_ore::{Algebra, Operator};
    use gcrd_testkit::Random;

    use super::*;
    use crate::Norm;
    use crate::certify::factors::Part;
    use crate::problem::{Goal, Problem, Ring, Side};

    /// Only the true Jacobian squares the error, which finite steps of two sizes show.
    #[test]
    fn a_step_squares_the_error_on_either_side() {
        for side in [Side::Right, Side::Left] {
            let error_after = |size: f64| {
                let mut random = Random::new(1);
                // (t − 1)·D² = D·((t − 1)·D − 1) needs a denominator, and so does its adjoint.
                let oriented = |x: Operator| if side == Side::Left { x.adjoint() } else { x };
                let [divisor, denominator] = [&[[-1.0, 0.0], [-1.0, 1.0]][..], &[[-1.0, 1.0]]]
                    .map(|rows| oriented(Operator::from_rows(rows)));
                let numerators = [Operator::monomial(1, 0), random.operator(1, 1)].map(oriented);
                let pair = [
                    Operator::monomial(2, 0),
                    Ring::real(Algebra::Differential, side).multiply(&numerators[1], &divisor),
                ];
                let problem = Problem::of_doubles(&pair, Goal::Order(1), Norm::Relative);
                let balanced = Balanced::new(&problem.on(side));
                let part = |(k, denominator): (usize, Operator)| Part {
                    product: Shape { order: 2, degree: pair[k].degree() + denominator.degree() },
                    given: balanced.operands[k].given.clone(),
                    change: ComplexOperator::zero(),
                    numerator: numerators[k]
                        .scaled(balanced.operands[k].given.norm() / pair[k].norm())
                        .into(),
                    denominator: denominator.into(),
                };
                let parts =
                    [denominator, Operator::one()].into_iter().enumerate().map(part).collect();
                let wrong = |x: &ComplexOperator| {
                    x.map(|i, j, c| c * (1.0 + size * ((3 * i + j) as f64).sin()))
                };
                let factors = Factors { divisor: divisor.into(), fixed: false, parts }.map(wrong);

                let equations = Equations::of_all(&balanced, &factors);
                let sizes: Vec<Vec<f64>> =
                    equations.iter().map(|part| vec![1.0; part.terms.len()]).collect();
                let (next, _) =
                    step(&balanced, &factors, &equations, &sizes, 1e-3, &Clock::default()).unwrap();
                let parts = Equations::of_all(&balanced, &next);
                euclidean_norm(parts.iter().flat_map(|part| part.defects.iter().copied()))
            };
            let ratio = error_after(1e-3) / error_after(1e-4);
            assert!((90.0..110.0).contains(&ratio), "{ratio}");
        }
    }
}
