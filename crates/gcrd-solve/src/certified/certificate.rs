//! From a fit to an answer in the user's coordinates, with its claims recomputed there.

use gcrd_ore::Operator;
use gcrd_poly::euclidean_norm;
use gcrd_sylvester::Shape;

use super::frame::Frame;
use super::model::Projection;
use super::refine::Fit;
use crate::answer::largest_residual;
use crate::binary::{exponent_in, rescale};
use crate::problem::{Problem, Side};
use crate::{Answer, Cofactor, Note, Status};

/// The largest residual that counts as a certificate.
pub(crate) const RESIDUAL_LIMIT: f64 = 1e-10;

/// A leading coefficient that shrinks by this factor has collapsed.
const COLLAPSE: f64 = 1e-6;

/// Coefficients of the factors below this share of their size are rounding, if the residual agrees.
const DUST: f64 = 1e-13;

const POWER_STEPS: usize = 6;

/// The answer that `fit` supports, if its residual is small and its distance within the tolerance.
///
/// For a left problem, the divisor and the cofactors are those of the adjoints.
pub(crate) fn certify(problem: &Problem, frame: &Frame, fit: &Fit) -> Option<Answer> {
    let cleaned =
        certify_without(problem, frame, fit, DUST).filter(|answer| answer.residual < 10.0 * DUST);
    cleaned.or_else(|| certify_without(problem, frame, fit, 0.0))
}

fn certify_without(problem: &Problem, frame: &Frame, fit: &Fit, dust: f64) -> Option<Answer> {
    let (model, time) = (&fit.state.model, frame.time);
    let moved = |(index, given): (usize, &Operator)| match fit.exact {
        true => given.clone(),
        false => {
            given + &rescale(&fit.state.change(frame, index), frame.operands[index].exponent, -time)
        }
    };
    let nearby: Vec<Operator> =
        problem.operators.iter().take(model.denominators.len()).enumerate().map(moved).collect();
    let distance = problem.distance(&nearby);
    if !distance.is_finite()
        || problem.tolerance().is_some_and(|tolerance| distance > tolerance)
        || model.divisor.order() != model.shape.order
    {
        return None;
    }

    let shift = exponent_in(&model.divisor, -time);
    let divisor = rescale(&frame.without_dust(&model.divisor, dust), -shift, -time);
    let condition = condition(frame, fit, &divisor, shift);
    let unit = unit_coefficient(&divisor, condition * distance);
    let gcrd = divisor.map(|_, _, c| c / unit);
    let cofactor = |(index, projection): (usize, &Projection)| {
        let denominator = frame.without_dust(&Operator::from(&model.denominators[index]), dust);
        let own = exponent_in(&denominator, -time);
        let numerator = rescale(
            &frame.without_dust(&projection.numerator, dust).scaled(unit),
            frame.operands[index].exponent + shift - own,
            -time,
        );
        Cofactor::new(&numerator, &rescale(&denominator, -own, -time).leading())
    };
    let cofactors: Vec<Cofactor> = fit.state.projections.iter().enumerate().map(cofactor).collect();
    let residual = match problem.side {
        Side::Right => largest_residual(&cofactors, &nearby, &gcrd),
        Side::Left => largest_residual(
            &cofactors,
            &nearby.iter().map(Operator::adjoint).collect::<Vec<_>>(),
            &gcrd,
        ),
    };
    // Half the limit leaves room for the rounding in the residual itself.
    (residual < RESIDUAL_LIMIT / 2.0 && gcrd.order() == model.shape.order).then(|| Answer {
        status: Status::Found,
        notes: notes(problem, &nearby, &model.divisor, distance),
        gcrd,
        nearby,
        cofactors,
        distance,
        residual,
        condition: condition.is_finite().then_some(condition),
        next_order_bound: None,
        norm: problem.norm,
        tolerance: problem.tolerance(),
        numerical_rank: None,
    })
}

/// The coefficient that a person would make 1: the highest of the leading row that is not noise.
pub(crate) fn unit_coefficient(divisor: &Operator, relative_error: f64) -> f64 {
    let leading = divisor.row(divisor.order());
    let largest = leading.iter().fold(0.0, |most, c| c.abs().max(most));
    let noise = (30.0 * relative_error * divisor.norm()).min(0.1 * largest);
    leading.iter().copied().rfind(|c| c.abs() > noise).unwrap_or(1.0)
}

/// The norm of the map from y to the change in the divisor at norm 1, by power iteration. That map
/// is R⁻¹ of the Gauss-Newton system, then the change of coordinates, then a projection.
fn condition(frame: &Frame, fit: &Fit, divisor: &Operator, shift: i32) -> f64 {
    let (shape, system): (Shape, _) = (fit.state.model.shape, &fit.linearization);
    let ones = Operator::from_fn(shape.order, shape.degree, |_, _| 1.0 / divisor.norm());
    let (scales, direction) =
        (shape.flatten(&rescale(&ones, -shift, -frame.time)), shape.flatten(&divisor.normalized()));
    let in_divisor =
        || system.free.iter().copied().take_while(|&index| index < shape.dimension()).enumerate();
    let mut vector = vec![1.0; system.free.len()];
    let (mut image, mut gain) = (vec![0.0; shape.dimension()], 0.0);
    for _ in 0..POWER_STEPS {
        let length = euclidean_norm(vector.iter().copied());
        vector.iter_mut().for_each(|x| *x /= length);
        system.qr.solve_triangle(&mut vector);
        image.fill(0.0);
        in_divisor().for_each(|(position, index)| image[index] = vector[position] * scales[index]);
        let along: f64 = image.iter().zip(&direction).map(|(x, h)| x * h).sum();
        image.iter_mut().zip(&direction).for_each(|(x, h)| *x -= along * h);
        gain = euclidean_norm(image.iter().copied());
        if gain == 0.0 {
            break;
        }
        vector.fill(0.0);
        in_divisor()
            .for_each(|(position, index)| vector[position] = image[index] / gain * scales[index]);
        system.qr.solve_triangle_transposed(&mut vector);
    }
    gain * frame.own_distance(1.0)
}

fn notes(problem: &Problem, nearby: &[Operator], divisor: &Operator, distance: f64) -> Vec<Note> {
    let mut notes = Vec::new();
    let pairs = || problem.operators.iter().zip(nearby);
    let leading_norm =
        |operator: &Operator, order| euclidean_norm(operator.row(order).iter().copied());
    let collapsed = |(given, near): (&Operator, &Operator)| {
        leading_norm(near, given.order()) < COLLAPSE * leading_norm(given, given.order())
    };
    if pairs().all(collapsed) && leading_norm(divisor, divisor.order()) < COLLAPSE * divisor.norm()
    {
        notes.push(Note::InfimumNotAttained);
    }
    if problem.normwise
        && problem.tolerance().is_some()
        && distance > crate::problem::EXACT_TOLERANCE
    {
        let lost = |(given, near): (&Operator, &Operator)| {
            given
                .terms()
                .filter(|&(i, j, c)| (near.coefficient(i, j) - c).abs() > 0.9 * c.abs())
                .count()
        };
        notes.extend(
            Some(pairs().map(lost).sum())
                .filter(|&count| count > 0)
                .map(Note::CoefficientsWipedOut),
        );
    }
    notes
}
