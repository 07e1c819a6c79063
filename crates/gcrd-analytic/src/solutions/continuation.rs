//! Solutions along the real axis, as a chain of Taylor series.

use gcrd_engine::Error;
use gcrd_limits::Clock;

use super::singular::{Piece, Singularities};
use crate::taylor::{Equation, Jets, Patch};

/// Where solutions start, and how far they are followed.
#[derive(Clone, Copy)]
pub(super) struct Path<'a> {
    pub(super) singularities: &'a Singularities,
    pub(super) point: f64,
    /// The ends, with `point` between them.
    pub(super) from: f64,
    pub(super) to: f64,
    pub(super) clock: &'a Clock,
}

/// Series that cover a path, from left to right.
pub(super) struct Continuation<'a> {
    pieces: Vec<Piece>,
    clock: &'a Clock,
}

impl<'a> Path<'a> {
    /// Continues the solutions of `equation` that have the `start` jets at the point.
    pub(super) fn follow(
        self,
        equation: &Equation<'_>,
        start: &Jets,
    ) -> Result<Continuation<'a>, Error> {
        let mut pieces = self.singularities.cover(equation, self.point, start, self.from)?;
        pieces.reverse();
        pieces.extend(self.singularities.cover(equation, self.point, start, self.to)?);
        Ok(Continuation { pieces, clock: self.clock })
    }
}

impl Continuation<'_> {
    /// The series that serve at `t`.
    pub(super) fn patch(&self, t: f64) -> &Patch {
        let index = self.pieces.partition_point(|piece| piece.right_end < t);
        &self.pieces[index.min(self.pieces.len() - 1)].patch
    }

    /// The first `count` derivatives of each solution at `t`.
    pub(super) fn jets(&self, t: f64, count: usize) -> Result<Jets, Error> {
        if self.clock.is_over() {
            return Err(Error::Interrupted);
        }
        Ok(self.patch(t).jets(t.into(), count))
    }
}
