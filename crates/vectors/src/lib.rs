//! The kernel under every algorithm for two-way vector partitioning.
//!
//! [`Vectors`] is the problem, in exact fixed point, with its plain verifier. [`Split`] is a
//! solution that keeps its sums, so that moving an item costs one pass over its measures.
//!
//! ```
//! use coverkit_search::Problem;
//! use coverkit_vectors::{Split, Vectors};
//!
//! let problem = Vectors::new(2, vec![2, 6, 3, 4, 8, 10, 5, 6], 0)?;
//! let mut split = Split::new(&problem);
//! split.assign(&[false, false, true, true]);
//! assert_eq!(split.objective(), 8);
//!
//! let partner = split.best_swap(1).expect("a swap improves on 8");
//! split.flip(1);
//! split.flip(partner);
//! assert_eq!(problem.verify(&split.sides().to_vec()), Ok(4));
//! # Ok::<(), coverkit_vectors::VectorsError>(())
//! ```

mod bound;
mod scan;
mod split;
#[cfg(any(test, feature = "testing"))]
pub mod testing;
mod vectors;

pub use split::Split;
pub use vectors::{Vectors, VectorsError};
