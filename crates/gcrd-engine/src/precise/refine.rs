//! Iterative refinement of q·f = u·h in long numbers: the defects in fixed-point integers, and each
//! step from the Jacobian in doubles. A step gains about 16 − log₁₀(condition) digits.
//!
//! Shapes and zeros are those of the start. Where they are wrong the distance stays too large.

use gcrd_exact as exact;
use gcrd_exact::long;
use gcrd_exact::long::times_power_of_two;
use gcrd_limits::Clock;

use super::aim::Aim;
pub use super::fixed_point::Given;
use super::fixed_point::State;
use crate::Answer;
use crate::certify::newton::{Equations, Free, increments};
use crate::factored::Factored;
use crate::problem::Problem;
use crate::problem::balanced::Balanced;
use crate::problem::sizes::LEAST_SIZE;

/// The identities are done once their errors are this share of the accuracy.
const ERROR_SHARE: f64 = 1e-5;

/// A step leaves errors of distance/penalty², and amplifies rounding by the penalty.
const LONG_PENALTY: f64 = 1e6;

/// The change that a step finds is accurate once it is more than this share of the defect.
const SETTLED: f64 = 1e-4;

/// The distance is steady once a step changes it by less than this share.
const STEADY_DISTANCE: f64 = 0.1;

/// A step has stalled if it multiplies the least defect so far by more than `STALLED_DEFECT`. Where the
/// factors are ill-conditioned, the first few do.
const STALLED_DEFECT: f64 = 0.25;
const MOST_STALLS: usize = 3;

/// Doubles hold a change of at least this share of the operators to enough digits to go on from.
const RESOLVED: f64 = 1e-6;

/// Enough for 300 digits at three a step.
const MOST_LONG_STEPS: usize = 100;

/// Refines the factors of `start` for the typed numbers of `problem`.
pub(crate) fn refine(
    problem: &Problem,
    start: &Answer,
    given: Option<Given<'_>>,
    aim: Aim,
    clock: &Clock,
) -> Option<Factored<exact::Operator>> {
    let balanced = Balanced::new(problem);
    // Once the operators have moved, each step only closes what is left of the defects.
    let mut has_moved = start.distance > RESOLVED * problem.scale()
        && given.is_none_or(|given| long::nearest_floats(given.divisor) == start.gcrd);
    let mut state = State::new(problem, &balanced, start, given, has_moved, aim);
    let (mut least_defect, mut last_distance, mut stalls) = (f64::INFINITY, f64::INFINITY, 0);
    for _ in 0..MOST_LONG_STEPS {
        let (factors, (defects, lift)) = (state.in_doubles(), state.defects(clock)?);
        let sizes: Vec<Vec<f64>> = Equations::of_all(&balanced, &factors)
            .into_iter()
            .map(|part| part.terms.into_iter().map(|terms| terms.max(LEAST_SIZE)).collect())
            .collect();
        let shares = defects.iter().flatten().zip(sizes.iter().flatten()).map(|(d, s)| d.abs() / s);
        if times_power_of_two(shares.fold(0.0, f64::max), -lift)
            <= ERROR_SHARE * aim.working_accuracy()
        {
            break;
        }
        let free = match given {
            Some(given) => Free::at(balanced.ring.field, &factors.divisor, given.open),
            None => Free::anchored(balanced.ring.field, &factors.divisor),
        };
        let step = increments(&balanced, &factors, &free, defects, &sizes, LONG_PENALTY, clock)?;
        let [distance, defect] = [step.distance, step.defect].map(|x| times_power_of_two(x, -lift));
        stalls += usize::from(defect > STALLED_DEFECT * least_defect);
        if stalls > MOST_STALLS || !distance.is_finite() {
            break;
        }
        if !has_moved && step.distance > SETTLED * step.defect {
            has_moved = problem.admits(balanced.to_user(distance));
            if !has_moved && (distance / last_distance - 1.0).abs() < STEADY_DISTANCE {
                return None;
            }
        }
        state.add(&step, lift, has_moved)?;
        (least_defect, last_distance) = (least_defect.min(defect), distance);
    }
    Some(state.in_decimals(problem, start, given, aim.kept_digits()))
}
