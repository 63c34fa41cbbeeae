//! Set covering and multicover.

pub use coverkit_matrix::{CoverState, Lists, Matrix, MatrixError};

use crate::Registry;

/// Every covering algorithm, by name.
pub fn algorithms() -> Registry<Matrix> {
    Registry::default()
}
