//! Set covering and vector partitioning as integer programs, on microlp or HiGHS.
//!
//! The back end is the pure-Rust microlp, or HiGHS with the feature `highs`. It works in floats,
//! so each of its answers is rounded and valued again exactly, and each of its bounds is lowered
//! by its tolerances. It runs on a thread of its own, so that a run ends on time even in the
//! middle of a long simplex step; that thread then ends at the back end's next look at the clock.
//!
//! ```
//! use coverkit_matrix::Matrix;
//! use coverkit_milp::{Milp, lp_bound};
//! use coverkit_search::{Alarm, Context, Solver, Status};
//!
//! // The edges of a triangle, to be covered by its corners.
//! let rows = [[0, 1], [1, 2], [0, 2]].into_iter().collect();
//! let matrix = Matrix::from_rows(vec![1, 1, 1], rows)?;
//! let outcome = Milp::default().solve(&matrix, &Context::default())?;
//! assert_eq!((outcome.objective, outcome.status), (Some(2), Status::Optimal));
//! assert!(lp_bound(&matrix, &Alarm::default())?.is_some_and(|lp| (lp - 1.5).abs() < 1e-6));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod backend;
mod cover;
mod model;
mod partition;

pub use cover::{Milp, lp_bound};
pub use partition::PartitionMilp;
