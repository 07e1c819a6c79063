//! The second way into the engine: one real operator, and a start for its right factor from elsewhere. The start is
//! refined to q·(f + change) = u·h, first with q = 1 and then with a denominator. The fit is simplified and certified.

use gcrd_limits::Clock;
use gcrd_ore::{ComplexOperator, Operator, Parts, Polynomial};
use gcrd_reconstruct::Radii;
use gcrd_sylvester::Shape;

use crate::certify::certify;
use crate::precise::aim::Aim;
use crate::precise::refined;
use crate::problem::balanced::Balanced;
use crate::problem::{Problem, Side};
use crate::refine::denominators::{refine_raising, with_denominators};
use crate::refine::model::Model;
use crate::refine::simplify::simplified;
use crate::refine::{Fit, preliminary_descent, refine_close};
use crate::search::steps::Ending;
use crate::starts::random::random_divisor;
use crate::{Answer, ComplexAnswer, Proof};

/// A refinement gets this share of the work that is left. With a denominator, a false start would take it all.
const SHARE: f64 = 0.1;

/// On the left side the weights are one dense matrix, so the same counted work takes this many times as long.
const LEFT_COST: f64 = 2.0;

/// A factor of higher degree than the operator must hold to this residual in long numbers.
const CONFIRMED: f64 = 1e-30;

/// Coefficients of a divisor below this share of their size may be noise.
const NOISE_SHARE: f64 = 1e-4;

/// For a divisor of higher degree than `multiple`, circles that reach its singular points too.
pub fn wider_radii(multiple: &Operator, divisor: &Operator, radii: &Radii) -> Option<Radii> {
    (divisor.degree() > multiple.degree())
        .then(|| Radii::of(&[multiple.clone(), radii.without_dust(divisor, NOISE_SHARE)]))
}

/// The polynomial q and the operator u in q·f = u·h, for an h near `start`, if f needs to move no more than the
/// tolerance. For a left problem, f is the adjoint. Nothing is certified.
pub fn cofactor_from_start(
    problem: &Problem,
    balanced: &Balanced,
    start: &Operator,
    clock: &Clock,
) -> Option<(Polynomial, Operator)> {
    let mut state = fit(problem, balanced, start, clock)?.state;
    Some((
        state.model.denominators[0].re().leading(),
        state.cofactors.remove(0).numerator.into_re(),
    ))
}

/// The divisor of this `shape` at which a descent from a random one ends, if that is near a fit with q = 1.
pub fn descent_from_random(
    balanced: &Balanced,
    shape: Shape,
    random: &mut fastrand::Rng,
    clock: &Clock,
) -> Option<Operator> {
    let model = Model::polynomial(&random_divisor(balanced.ring.field, shape, random), shape, 1);
    Some(preliminary_descent(balanced, model, 0.0, clock)?.divisor.into_re())
}

/// The operator nearest to that of `balanced` with a factor near `start`, if that is within the tolerance.
fn fit(problem: &Problem, balanced: &Balanced, start: &Operator, clock: &Clock) -> Option<Fit> {
    let (cutoff, start) = (cutoff(problem, balanced), &ComplexOperator::from(start.clone()));
    let share = if balanced.ring.side == Side::Left { SHARE / LEFT_COST } else { SHARE };
    clock.with_share(share, |clock| {
        let polynomial = Model::polynomial(start, Shape::of_parts(start), 1);
        refine_close(balanced, polynomial, cutoff, clock).fit().or_else(|| {
            let model = with_denominators(balanced, start, &balanced.values, clock)?;
            refine_raising(balanced, model, &balanced.values, cutoff, clock)
        })
    })
}

fn cutoff(problem: &Problem, balanced: &Balanced) -> f64 {
    balanced.to_balanced(problem.tolerance().unwrap_or(0.0)) + balanced.rounding()
}

/// The simplest right factor near `start` that is certified within the tolerance.
pub fn solve_from_start(
    problem: &Problem,
    balanced: &Balanced,
    start: &Operator,
    clock: &Clock,
) -> Result<Answer, Ending> {
    let wider = wider_radii(balanced.values[0].re(), start, balanced.radii())
        .map(|radii| Balanced::on_circles(problem, Some(radii)));
    let balanced = wider.as_ref().unwrap_or(balanced);
    let (cutoff, first) = (cutoff(problem, balanced), fit(problem, balanced, start, clock));
    let fits: Vec<Fit> = clock.with_share(SHARE, |clock| {
        std::iter::successors(first, |fit| simplified(balanced, fit, false, None, clock)).collect()
    });
    let sparser = |dense: &Fit| {
        let divisor = dense.state.model.divisor.re();
        let cleaned = balanced.radii().without_dust(divisor, NOISE_SHARE);
        (cleaned != *divisor).then(|| fit(problem, balanced, &cleaned, clock))?
    };
    let certified =
        |fit: &Fit| certify(problem, balanced, fit, cutoff, clock).map(ComplexAnswer::into_real);
    // A repeated factor is a multiple root of the equations, so refinement leaves noise in place of its zeros.
    let mut answers =
        fits.iter().rev().filter_map(|fit| certified(fit).or_else(|| certified(&sparser(fit)?)));
    let answer = answers.find(|answer| wider.is_none() || is_confirmed(problem, answer, clock));
    answer.ok_or(if fits.is_empty() { Ending::Unusable } else { Ending::Uncertified })
}

/// Under a denominator of high degree the terms of q·f can cancel by more than doubles hold. A truncated series
/// then meets the rule, but long numbers do not converge to it.
fn is_confirmed(problem: &Problem, answer: &Answer, clock: &Clock) -> bool {
    let aim = Aim { accuracy: CONFIRMED, proof: Proof::None };
    let long = || refined(problem, answer, None, aim, clock)?.precise;
    answer.cofactors[0].denominator.degree() == 0
        || long().is_some_and(|long| long.residual < CONFIRMED)
}
