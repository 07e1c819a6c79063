//! Starts in the neighbourhood of local minima, at no cost of their own. An ill-conditioned problem
//! has many minima of about equal distance, which differ in one singular point or exponent, and so
//! often in degree.
//!
//! From a minimum h, the starts are h with a top or a bottom power of t added or dropped, and then h with each
//! coefficient c replaced by c·(1 + δ) for a random δ whose parts are at most ½.

use gcrd_ore::{Complex64, ComplexOperator};
use gcrd_sylvester::Shape;

use super::history::{History, Minimum};
use super::{Start, Strategy};
use crate::problem::balanced::Balanced;

/// Restarts begin from this many of the lowest minima.
const EXPLORED: usize = 2;

/// A random restart changes each coefficient by at most this share of itself.
const MOST_CHANGE: f64 = 0.5;

/// The rounds of restarts before the other orders get their turn.
const ROUNDS_PER_TURN: usize = 2;

pub(crate) const RESTARTS: Strategy = Strategy {
    name: "restarts",
    begin: || {
        let (mut rounds, mut waiting) = (0..ROUNDS_PER_TURN, Vec::new().into_iter());
        Box::new(move |context| {
            while waiting.len() == 0 {
                rounds.next()?;
                waiting = round(context.history, context.balanced).into_iter();
            }
            waiting.next()
        })
    },
};

/// The neighbouring degrees of a low minimum, or else random neighbours.
fn round(history: &mut History, balanced: &Balanced) -> Vec<Start> {
    if let Some(minimum) = history.minima.iter_mut().take(EXPLORED).find(|known| !known.explored) {
        minimum.explored = true;
        return other_degrees(minimum, balanced.least_degree());
    }
    let random = &mut history.random;
    let shaken = |minimum: &Minimum| {
        let spread = MOST_CHANGE * random.f64();
        let basis = balanced.ring.field.basis();
        let mut change = || {
            basis.iter().map(|unit| unit * (spread * (2.0 * random.f64() - 1.0))).sum::<Complex64>()
        };
        Start::guess(minimum.divisor.map(|_, _, c| c * (1.0 + change())), minimum.shape)
    };
    history.minima.iter().take(EXPLORED).map(shaken).collect()
}

fn other_degrees(minimum: &Minimum, most_degree: usize) -> Vec<Start> {
    let Shape { order, degree: old } = minimum.shape;
    let mut restarts = Vec::new();
    for degree in old.checked_sub(1).into_iter().chain([old + 1]).filter(|&new| new <= most_degree)
    {
        // The singular point that comes or goes is at infinity, or at 0.
        for (from, to) in [(0, 0), (old, degree)] {
            let moved = |i, j: usize| {
                (j + from)
                    .checked_sub(to)
                    .map_or(Complex64::ZERO, |j| minimum.divisor.coefficient(i, j))
            };
            restarts.push(Start::guess(
                ComplexOperator::from_fn(order, degree, moved),
                Shape { order, degree },
            ));
        }
    }
    restarts.retain(|restart| !restart.divisor.is_zero());
    restarts
}
