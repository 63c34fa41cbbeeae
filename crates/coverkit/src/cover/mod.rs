//! Set covering and multicover.

mod papers;

pub use coverkit_anneal::Anneal;
pub use coverkit_exact::{Branching, ImplicitEnumeration, SplitStack};
pub use coverkit_genetic::{GaAlSultan, GaAnaniashvili, GaChiang, Repair};
pub use coverkit_greedy::{Greedy, Ties};
pub use coverkit_lagrange::Lagrangian;
pub use coverkit_matrix::{CoverState, Lists, Matrix, MatrixError};
#[cfg(feature = "milp")]
pub use coverkit_milp::{Milp, lp_bound};

use crate::Registry;

/// Every covering algorithm, by name.
pub fn algorithms() -> Registry<Matrix> {
    let mut registry = Registry::default();
    papers::register(&mut registry);
    registry
}
