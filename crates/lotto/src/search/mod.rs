//! The searches that improve on constructions. Each runs for a set effort on one thread.

mod induced;
mod local;
mod orbit_matrix;
mod orbits;

pub(crate) use induced::induce;
pub(crate) use local::Local;
pub(crate) use orbits::{OrbitSearch, Symmetric};
