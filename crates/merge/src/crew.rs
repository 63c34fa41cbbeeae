//! Threads whose results come back in a fixed order, so that runs repeat.

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// Runs batches of jobs on a given number of threads.
pub(crate) struct Crew {
    size: usize,
    pool: Option<ThreadPool>,
}

impl Crew {
    /// The calling thread alone.
    pub(crate) const ALONE: Self = Self { size: 1, pool: None };

    /// If the system refuses the threads, the same jobs run one after another.
    pub(crate) fn new(size: usize) -> Self {
        let pool = (size > 1).then(|| ThreadPoolBuilder::new().num_threads(size).build().ok());
        Self { size, pool: pool.flatten() }
    }

    pub(crate) fn size(&self) -> usize {
        self.size
    }

    pub(crate) fn map<J: Send, R: Send>(
        &self,
        jobs: impl IntoIterator<Item = J>,
        work: impl Fn(J) -> R + Send + Sync,
    ) -> Vec<R> {
        let jobs: Vec<J> = jobs.into_iter().collect();
        match &self.pool {
            Some(pool) if jobs.len() > 1 => {
                pool.install(|| jobs.into_par_iter().with_max_len(1).map(work).collect())
            }
            _ => jobs.into_iter().map(work).collect(),
        }
    }
}
