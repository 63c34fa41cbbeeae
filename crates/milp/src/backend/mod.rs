//! What a back end is told, and what it reports.

#[cfg(feature = "highs")]
mod highs;
#[cfg(not(feature = "highs"))]
mod microlp;

use coverkit_search::Alarm;

#[cfg(feature = "highs")]
pub(crate) use self::highs::solve;
#[cfg(not(feature = "highs"))]
pub(crate) use self::microlp::solve;

pub(crate) struct Limits {
    pub(crate) alarm: Alarm,
    /// The most nodes, the root among them. At least one.
    pub(crate) nodes: Option<u64>,
}

/// The state of a search, in the model's units and within the back end's tolerances.
pub(crate) struct Report {
    /// Every variable's value, if there is a new best solution.
    pub(crate) values: Option<Vec<f64>>,
    /// No solution's objective is below this.
    pub(crate) bound: Option<f64>,
    /// Nodes solved so far, the root among them.
    pub(crate) nodes: u64,
}
