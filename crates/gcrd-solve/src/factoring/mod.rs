//! A right factor of one operator.

mod atlas;
mod clusters;
mod plane;
