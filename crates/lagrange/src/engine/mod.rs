//! The Lagrangian engine under `auto` and `exact`, after Caprara, Fischetti and Toth 1999.
//!
//! Each piece can be paused and resumed. Shared by coverkit's own crates; not a stable API.

mod certificate;
mod greedy;
mod pricer;
mod refinement;
mod subgradient;

pub use certificate::Certificate;
pub use greedy::MultiplierGreedy;
pub use pricer::{reduced_cost, select_core, select_wide_core};
pub use refinement::Refinement;
pub use subgradient::{Ascent, Schedule};
