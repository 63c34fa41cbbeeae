//! A small allowance of work for one turn of a resumable search.

use crate::{Alarm, Run};

/// How many ticks pass between two looks at the clock.
const TICKS_PER_CHECK: u64 = 20_000;

/// Counts ticks, each about one array entry touched, against a limit and an alarm.
///
/// Shared by coverkit's own crates; not a stable API.
#[derive(Debug)]
pub struct Effort {
    spent: u64,
    limit: u64,
    next_check: u64,
    alarm: Alarm,
}

impl Effort {
    /// Ticks in one unit of work, for the solvers that count their work this way.
    pub const UNIT: u64 = 10_000;

    /// Allows `limit` ticks, or fewer if `alarm` rings.
    pub fn new(limit: u64, alarm: &Alarm) -> Self {
        Self { spent: 0, limit, next_check: 0, alarm: alarm.clone() }
    }

    /// Allows `limit` ticks, or fewer if `run` has less work or time left.
    pub fn within<S>(limit: u64, run: &Run<S>) -> Self {
        Self::new(limit.min(Self::ticks_left(run)), run.alarm())
    }

    /// The work that `run` has left, in ticks.
    pub fn ticks_left<S>(run: &Run<S>) -> u64 {
        run.work_left().map_or(u64::MAX, |units| units.saturating_mul(Self::UNIT))
    }

    /// Counts ticks.
    #[inline]
    pub fn spend(&mut self, ticks: usize) {
        self.spent += ticks as u64;
    }

    /// The ticks counted so far.
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// The ticks counted so far in units of work, rounded up.
    pub fn units(&self) -> u64 {
        self.spent.div_ceil(Self::UNIT)
    }

    /// The alarm.
    pub fn alarm(&self) -> &Alarm {
        &self.alarm
    }

    /// Whether the turn is over.
    #[inline]
    pub fn is_over(&mut self) -> bool {
        if self.spent >= self.next_check {
            self.next_check = self.spent + TICKS_PER_CHECK;
            if self.alarm.rings() {
                self.limit = 0;
            }
        }
        self.spent >= self.limit
    }
}
