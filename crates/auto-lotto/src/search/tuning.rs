//! The numbers that steer the searches that move tickets.

use std::ops::Range;

/// How far local search strays.
pub(super) struct Straying {
    /// Each draw starts with this weight, doubled a number of times from the range. The larger it is,
    /// the longer the search stays near its first design, which pays when that has a structure.
    pub(super) base_weight: i32,
    pub(super) doublings: Range<u32>,
    /// The steps for which the numbers of a move stay as they are. Too few let it cycle.
    pub(super) frozen_steps: Range<u64>,
}

pub(super) const STRAYING: Straying =
    Straying { base_weight: 25, doublings: 0..6, frozen_steps: 2..6 };

/// The samples of open draws in a greedy completion. Larger ones give better tickets, more slowly.
pub(super) struct Samples {
    /// The most that are held between two listings.
    pub(super) held: usize,
    /// Those that a ticket is fitted to.
    pub(super) fitted: usize,
    /// Those that choose among several fitted tickets.
    pub(super) judging: usize,
    /// The most tickets to choose among.
    pub(super) most_tries: u64,
}

pub(super) const SAMPLES: Samples =
    Samples { held: 1 << 17, fitted: 3000, judging: 24_000, most_tries: 16 };

/// How many triples a renaming in Turán's ring is likely to lose at first.
pub(super) const RING_HEAT: Range<f64> = 0.5..2.0;

/// The search for rounds in which all pairs meet.
pub(super) struct RoundSearch {
    /// How many counts of rounds are tried, from the least upwards.
    pub(super) tries: u32,
    /// How many pairs a swap is likely to lose.
    pub(super) heat: Range<f64>,
    /// The swaps of one run, for each seat.
    pub(super) steps_per_seat: usize,
}

pub(super) const ROUNDS: RoundSearch =
    RoundSearch { tries: 2, heat: 0.15..0.28, steps_per_seat: 2000 };
