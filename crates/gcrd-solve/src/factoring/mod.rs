//! A right factor of one operator.

mod adjoint;
mod annihilator;
mod atlas;
mod clusters;
mod plane;
mod remainder;
mod schedule;
mod starts;
mod subspace;
