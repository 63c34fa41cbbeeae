//! What a search under a group finds.

use coverkit_lottery::subsets::Set;

use crate::algebra::Permutation;

/// A design with the generators of a group that it is known to have.
#[derive(Clone)]
pub(crate) struct Symmetric {
    pub(crate) design: Vec<Set>,
    pub(crate) generators: Vec<Permutation>,
    pub(crate) signature: u64,
    /// The size that a short local search brought the design down to.
    pub(crate) polished: usize,
}

impl Symmetric {
    /// Lower is better. A design that local search can shrink is as welcome as a small one.
    pub(crate) fn rating(&self) -> usize {
        self.design.len() + 2 * self.polished
    }
}
