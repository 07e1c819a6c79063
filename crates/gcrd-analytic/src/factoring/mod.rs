//! A right factor of one operator.
//!
//! The solutions of a right factor are a [`subspace`] of the operator's. Some [`starts`] guess one such solution.
//! An [`atlas`] has its values all over the [`plane`], and an [`annihilator`] is fitted to those. The same on the
//! [`adjoint`] finds left factors. The [`search`] hands the [`candidates`] to the engine, which refines
//! and certifies each, and for exact data [`rational`] goes on to fractions.

mod adjoint;
mod annihilator;
mod atlas;
pub(crate) mod candidates;
mod clusters;
mod plane;
pub(crate) mod rational;
mod remainder;
mod round;
mod schedule;
pub(crate) mod search;
mod starts;
mod subspace;
#[cfg(test)]
mod tests;
