//! In which order the starts are tried: the cheapest first.

use gcrd_engine::Side::{self, Left, Right};
use gcrd_limits::Clock;
use gcrd_ore::Operator;

use self::Stage::*;
use super::atlas::{Atlas, Solution};
use super::plane::Plane;
use super::starts::{constants, monodromy, polynomials, recessive};

/// A way of finding solutions that may solve a right factor.
pub(super) type Strategy = fn(&Atlas<'_>, &Clock) -> Vec<Solution>;

/// One stage of a round, with its name in the steps. On the left side, a stage works on the adjoint.
#[derive(Clone, Copy)]
pub(super) enum Stage {
    /// The factors that a function reads from the coefficients, up to a degree. Only the first round has them.
    Read(&'static str, Side, fn(&Plane, usize, &Clock) -> Vec<Operator>),
    /// The annihilator of the subspace around each solution of a strategy.
    Guess(&'static str, Side, Strategy),
    /// Annihilators of a higher order than their subspace's dimension. At an irregular singular point, the
    /// monodromy may keep a part of a factor's solutions.
    HigherOrders,
    /// Random divisors of small shapes. Only the first round has them.
    Random(&'static str, Side),
    /// The best of the starts that were put off, since they left a remainder.
    Doubtful,
}

pub(super) const ROUND: &[Stage] = &[
    Read("constants", Right, constants::factors),
    Read("polynomial", Right, polynomials::factors),
    Read("adjoint constants", Left, constants::factors),
    Guess("monodromy", Right, monodromy::solutions),
    Guess("recessive", Right, recessive::solutions),
    Guess("adjoint monodromy", Left, monodromy::solutions),
    Guess("adjoint recessive", Left, recessive::solutions),
    HigherOrders,
    Random("random", Right),
    Random("adjoint random", Left),
    Doubtful,
];

/// Each round has its base point at one of these distances from 0, in balanced coordinates.
pub(super) const RADII: [f64; 5] = [1.0, 5.0, 0.2, 25.0, 0.04];
