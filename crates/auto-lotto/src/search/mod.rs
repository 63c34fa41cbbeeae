//! The searches that improve on constructions. Each runs for a set effort on one thread.

mod greedy;
mod halves;
mod induced;
mod local;
mod orbits;
mod tree;
mod tuning;
mod turan;

pub(crate) use greedy::{complete, fitting_cost};
pub(crate) use halves::{Half, least_spanning, spanning};
pub(crate) use induced::{Base, Induction};
pub(crate) use local::{Local, Stint, polish};
pub(crate) use orbits::{Experience, OrbitSearch, Symmetric, least_cost_of_group};
pub(crate) use tree::search_below;
pub(crate) use turan::{Side, ring};

/// Runs `work` compiled for the processor's own vector and bit-counting instructions. The bound
/// makes a closure one that is called once, without which it would not be inlined.
#[inline(always)]
fn natively<R>(arch: pulp::Arch, work: impl FnOnce() -> R) -> R {
    arch.dispatch(work)
}
