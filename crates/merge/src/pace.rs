//! Work counted in ticks, and how many of them a run has left.
//!
//! A tick is about one step of an inner loop. Every routine counts its own, by fixed weights, so
//! that the count repeats and follows time closely enough to plan with.

use std::time::Instant;

use coverkit_search::{Alarm, Run};

/// The ticks in one unit of a run's work.
pub(crate) const TICKS_PER_UNIT: u64 = 20_000;

/// Charges the run, at least one unit, so that every loop ends under a work budget.
pub(crate) fn spend<S>(run: &mut Run<S>, ticks: u64) {
    run.spend(ticks.div_ceil(TICKS_PER_UNIT).max(1));
}

/// The ticks that the run's work limit leaves.
pub(crate) fn ticks_left<S>(run: &Run<S>) -> Option<u64> {
    run.work_left().map(|units| units.saturating_mul(TICKS_PER_UNIT))
}

/// Measures one stretch of a run, to tell how much more of the same would fit.
pub(crate) struct Pace {
    started: Instant,
    work: u64,
}

impl Pace {
    pub(crate) fn start<S>(run: &Run<S>) -> Self {
        Self { started: Instant::now(), work: run.work() }
    }

    /// The work done since the start.
    pub(crate) fn done<S>(&self, run: &Run<S>) -> u64 {
        run.work() - self.work
    }

    /// The work done in a second, so far.
    pub(crate) fn rate<S>(&self, run: &Run<S>) -> f64 {
        self.done(run) as f64 / self.started.elapsed().as_secs_f64().max(1e-6)
    }
}

/// The work that fits before `alarm` at `rate`. Under a work limit the clock has no say, since
/// plans that depend on it would not repeat.
pub(crate) fn room<S>(run: &Run<S>, alarm: &Alarm, rate: f64) -> f64 {
    match (run.work_left(), alarm.remaining()) {
        (Some(work), _) => work as f64,
        (None, Some(time)) => time.as_secs_f64() * rate,
        (None, None) => f64::INFINITY,
    }
}
