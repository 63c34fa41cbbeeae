//! The kernel under every algorithm for two-way vector partitioning.

mod vectors;

pub use vectors::{Vectors, VectorsError};
