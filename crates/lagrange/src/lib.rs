//! Lagrangian heuristics and bounds for set covering and multicover.

mod beasley;

pub use beasley::Lagrangian;
