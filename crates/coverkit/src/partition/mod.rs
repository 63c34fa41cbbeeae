//! Two-way vector partitioning.

pub use coverkit_vectors::{Vectors, VectorsError};

use crate::Registry;

/// Every partitioning algorithm, by name.
pub fn algorithms() -> Registry<Vectors> {
    Registry::default()
}
