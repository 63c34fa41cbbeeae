//! What a caller decides about a run.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use crate::{Budget, Cancel};

/// The state of a run at the moment that its solution or its bound improved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The best objective so far, in the problem's scaled units.
    pub objective: Option<i64>,
    /// The best lower bound so far.
    pub bound: Option<i64>,
    /// Work done so far.
    pub work: u64,
    /// Time since the start.
    pub elapsed: Duration,
}

/// Watches a run. Any `Fn(&Progress)` is one.
pub trait Observer: Send + Sync {
    /// Called on each better solution and each better bound.
    fn improved(&self, progress: &Progress);
}

impl<F: Fn(&Progress) + Send + Sync> Observer for F {
    fn improved(&self, progress: &Progress) {
        self(progress);
    }
}

/// The budget, seed, threads, observer and cancellation flag of a run.
///
/// The default is ten seconds, seed 1 and one thread.
#[derive(Clone)]
#[non_exhaustive]
pub struct Context {
    /// When to stop.
    pub budget: Budget,
    /// The root of every random stream in the run.
    pub seed: u64,
    /// The most threads to use; 0 means one for each core.
    pub threads: usize,
    /// Stops the run from outside.
    pub cancel: Cancel,
    pub(crate) observer: Option<Arc<dyn Observer>>,
}

impl Context {
    /// A context with this budget, seed 1 and one thread.
    pub fn new(budget: Budget) -> Self {
        Self { budget, seed: 1, threads: 1, cancel: Cancel::new(), observer: None }
    }

    /// Sets the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the most threads to use; 0 means one for each core.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Sets the flag that stops the run from outside.
    #[must_use]
    pub fn with_cancel(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    /// Sets the observer.
    #[must_use]
    pub fn with_observer(self, observer: impl Observer + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self }
    }
}

impl Default for Context {
    fn default() -> Self {
        Self::new(Budget::default())
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context")
            .field("budget", &self.budget)
            .field("seed", &self.seed)
            .field("threads", &self.threads)
            .finish_non_exhaustive()
    }
}
