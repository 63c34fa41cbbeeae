//! Set covering, multicover, vector partitioning and lottery designs, with verified answers.

#[cfg(feature = "cover")]
pub mod cover;
#[cfg(feature = "lotto")]
pub mod lotto;
#[cfg(feature = "partition")]
pub mod partition;
mod registry;

#[cfg(feature = "read")]
pub use coverkit_parse as read;
pub use coverkit_search::{
    Alarm, Budget, Cancel, Context, Decimal, Error, Observer, Outcome, Problem, Progress, Run,
    Solver, Status, Stop, Stream, Violation,
};
pub use registry::{Algorithm, LookupError, Registry, Settings};
