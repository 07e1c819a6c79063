//! The stages of the [schedule](super::schedule) at one base point, from solutions to candidate divisors.

use std::ops::ControlFlow::{self, Continue};

use gcrd_engine::Side;
use gcrd_sylvester::Shape;

use super::annihilator::{annihilator, null_spaces};
use super::atlas::Atlas;
use super::candidates::{Candidates, Origin};
use super::plane::Plane;
use super::schedule::{RADII, Stage, Strategy};
use super::starts::random;
use super::subspace::Subspace;

/// One strategy gives at most this many subspaces of a wanted order: those that the monodromy moves least.
const MOST_SUBSPACES: usize = 4;

/// An annihilator of a higher order than its number of solutions is fitted up to this many coefficients.
const MOST_UNKNOWNS_FROM_A_PART: usize = 60;

/// Random starts on one side get this share of the work that is left.
const RANDOM_SHARE: f64 = 0.15;

pub(super) struct Round<'a, 'b, T> {
    left: &'a Plane,
    right: &'a Plane,
    radius: f64,
    candidates: &'b mut Candidates<'a, T>,
    /// The atlas of each side, made when it is first needed.
    atlases: Vec<(Side, Atlas<'a>)>,
    subspaces: Vec<(Origin<'a>, Subspace)>,
}

impl<'a, 'b, T> Round<'a, 'b, T> {
    /// The planes are those of the adjoint and of the operator.
    pub(super) fn new(
        [left, right]: &'a [Plane; 2],
        radius: f64,
        candidates: &'b mut Candidates<'a, T>,
    ) -> Self {
        Self { left, right, radius, candidates, atlases: vec![], subspaces: vec![] }
    }

    /// The least [`Atlas::blur`] so far.
    pub(super) fn blur(&self) -> Option<f64> {
        self.atlases.iter().map(|atlas| atlas.1.blur).reduce(f64::min)
    }

    pub(super) fn follow(&mut self, stage: Stage) -> ControlFlow<T> {
        let clock = self.candidates.clock;
        match stage {
            _ if clock.is_over() => Continue(()),
            Stage::Read(..) | Stage::Random(..) if self.radius != RADII[0] => Continue(()),
            Stage::Read(name, side, factors) => {
                let origin = self.origin(name, side);
                let factors = factors(origin.plane, self.candidates.wanted.most_degree, clock);
                factors.into_iter().try_for_each(|divisor| self.candidates.take_up(origin, divisor))
            }
            Stage::Guess(name, side, strategy) => self.guess(self.origin(name, side), strategy),
            Stage::Random(name, side) => {
                let orders = (1..self.right.operator.order())
                    .filter(|&order| self.candidates.wants(side, order));
                let balanced = self.candidates.balanced_on(side);
                let factors = clock
                    .with_share(RANDOM_SHARE, |clock| random::factors(balanced, orders, clock));
                let origin = self.origin(name, side);
                factors.into_iter().try_for_each(|divisor| self.candidates.screen(origin, divisor))
            }
            Stage::HigherOrders => {
                for order in 2..self.right.operator.order() {
                    for index in 0..self.subspaces.len() {
                        if self.subspaces[index].1.dimension() < order {
                            self.fit(index, order)?;
                        }
                    }
                }
                Continue(())
            }
            Stage::Doubtful => self.candidates.take_up_doubtful(),
        }
    }

    fn origin(&self, name: &'static str, side: Side) -> Origin<'a> {
        Origin { name, side, plane: if side == Side::Right { self.right } else { self.left } }
    }

    fn atlas(&mut self, origin: Origin<'a>) -> &Atlas<'a> {
        let index =
            self.atlases.iter().position(|atlas| atlas.0 == origin.side).unwrap_or_else(|| {
                self.atlases.push((
                    origin.side,
                    Atlas::new(origin.plane, self.radius, self.candidates.clock),
                ));
                self.atlases.len() - 1
            });
        &self.atlases[index].1
    }

    fn guess(&mut self, origin: Origin<'a>, strategy: Strategy) -> ControlFlow<T> {
        let clock = self.candidates.clock;
        let atlas = self.atlas(origin);
        let solutions = strategy(atlas, clock);
        let mut subspaces: Vec<Subspace> = solutions
            .iter()
            .flat_map(|solution| Subspace::around(solution, atlas, clock))
            .collect();
        subspaces.sort_by(|a, b| a.leak.total_cmp(&b.leak));
        let mut count = MOST_SUBSPACES;
        for subspace in subspaces {
            let is_same = |known: &(Origin<'_>, Subspace)| {
                known.0.side == origin.side && known.1.is_near(&subspace)
            };
            if count > 0 && !self.subspaces.iter().any(is_same) {
                let order = subspace.dimension();
                count -= usize::from(self.candidates.wants(origin.side, order));
                self.subspaces.push((origin, subspace));
                self.fit(self.subspaces.len() - 1, order)?;
            }
        }
        Continue(())
    }

    /// Screens the annihilator of this order of the subspace at `index`.
    fn fit(&mut self, index: usize, order: usize) -> ControlFlow<T> {
        let (origin, subspace) = self.subspaces[index].clone();
        if !self.candidates.wants(origin.side, order) {
            return Continue(());
        }
        let Candidates { balanced, clock, .. } = *self.candidates;
        let mut degree = self.candidates.wanted.most_degree;
        if subspace.dimension() < order {
            degree = degree.min(MOST_UNKNOWNS_FROM_A_PART / (order + 1));
        }
        let shape = Shape { order, degree };
        let spaces = null_spaces(self.atlas(origin), &subspace, shape, clock);
        let fitted = annihilator(spaces, shape, balanced.degree(), clock);
        fitted.map_or(Continue(()), |divisor| self.candidates.screen(origin, divisor))
    }
}
