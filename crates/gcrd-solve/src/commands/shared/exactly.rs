//! What the exact forms of the commands share.

use gcrd_engine::limits;
use gcrd_exact::{self as exact, Solver};
use gcrd_sylvester::Shape;

use super::rounding::Rounder;
use crate::{Error, Note, Options, Status};

/// An exact result, and its floating-point form.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Exact<Result, Rounded> {
    /// `Found` or `Coprime`. [`factor`](crate::exact::factor) has `Irreducible` and `Undecided` in place of the latter.
    pub status: Status,
    /// The verified result.
    pub exact: Result,
    /// The result in doubles, scaled as for inexact data and with the tolerance 0; `None` where no multiple of some
    /// operator fits double precision.
    pub rounded: Option<Rounded>,
    /// What became of operators that do not fit double precision.
    pub notes: Vec<Note>,
}

pub(crate) type ExactResult<Exactly, Rounded> = Result<Exact<Exactly, Rounded>, Error>;

pub(crate) fn several<T>(operators: &[T]) -> Result<&[T], Error> {
    if operators.len() < 2 { Err(Error::TooFewOperators(operators.len())) } else { Ok(operators) }
}

/// Does exact `work` on `operators`, under the limits that hold for all data.
pub(crate) fn solve<T>(
    operators: &[exact::Operator],
    options: &Options,
    work: impl FnOnce(Solver<'_>) -> Result<T, gcrd_exact::Error>,
) -> Result<T, Error> {
    let shape =
        |operator: &exact::Operator| Shape { order: operator.order(), degree: operator.degree() };
    solve_for_shapes(operators.iter().map(shape), options, work)
}

/// [`solve`] for operators of these `shapes`.
pub(crate) fn solve_for_shapes<T>(
    mut shapes: impl ExactSizeIterator<Item = Shape>,
    options: &Options,
    work: impl FnOnce(Solver<'_>) -> Result<T, gcrd_exact::Error>,
) -> Result<T, Error> {
    limits::check_count(shapes.len())?;
    shapes.try_for_each(limits::check_shape)?;
    let clock = options.clock();
    Ok(work(Solver::new().with_algebra(options.algebra()).with_cancel(&|| clock.is_over()))?)
}

/// The `exact` result with what `round` makes of it. `size` is 0 for a factor that is trivial.
pub(crate) fn finish<E, R>(
    options: &Options,
    size: usize,
    exact: E,
    round: impl FnOnce(&mut Rounder, &E) -> Option<R>,
) -> Exact<E, R> {
    let mut rounder = Rounder::new(options);
    let rounded = round(&mut rounder, &exact);
    let notes = if rounded.is_some() { rounder.notes() } else { vec![Note::BeyondDoubles] };
    Exact { status: if size == 0 { Status::Coprime } else { Status::Found }, exact, rounded, notes }
}
