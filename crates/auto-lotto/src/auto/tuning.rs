//! The numbers that steer the schedule. Effort is counted in ticks.

use std::ops::Range;

/// How long a turn is. Short turns follow what works sooner, and long ones lose less to setting up
/// and reach designs that only a long search finds.
pub(super) struct Turns {
    /// A method's first turn on a part.
    pub(super) first: u64,
    /// The most that later turns grow to.
    pub(super) longest: u64,
    /// A turn grows by the method's effort so far, divided by this.
    pub(super) growth_divisor: u64,
    /// Local search from the best design gets turns this many times as long, since it loses its
    /// weights at the end of each.
    pub(super) polish_factor: u64,
    /// The most for that search.
    pub(super) longest_polish: u64,
    /// The most for a search over groups, unless its set-ups need more. Short turns let the best
    /// groups breed sooner.
    pub(super) longest_orbits: u64,
    /// A search over groups has time for at least this many set-ups.
    pub(super) least_groups: u64,
    /// The ticks of a first search for a placement, for each point of each block of its base,
    pub(super) base_per_entry: u64,
    /// and the most that this comes to.
    pub(super) longest_base: u64,
    /// The ticks of a first turn on Turán's ring or on halves, for each ticket.
    pub(super) ring_per_ticket: u64,
    /// A turn on a source grows by the effort on it so far, divided by this.
    pub(super) source_divisor: u64,
    /// The least that a turn is charged, so that a method that gives up at once does not starve the rest.
    pub(super) least_charge: u64,
}

pub(super) const TURNS: Turns = Turns {
    first: 2_000_000,
    longest: 400_000_000,
    growth_divisor: 8,
    polish_factor: 4,
    longest_polish: 200_000_000,
    longest_orbits: 100_000_000,
    least_groups: 3,
    base_per_entry: 100,
    longest_base: 20_000_000,
    ring_per_ticket: 20_000,
    source_divisor: 4,
    least_charge: 500_000,
};

/// A method's claim on a part's effort: a weight on its promise, which is from 0 to 1, and a floor.
/// A high floor wastes effort on a method that is behind, and a low one may never let it catch up.
pub(super) struct Claim {
    pub(super) weight: f64,
    pub(super) floor: f64,
}

impl Claim {
    /// The weighted promise, or the floor if that is more.
    pub(super) fn at_least(&self, promise: f64) -> f64 {
        (self.weight * promise).max(self.floor)
    }

    /// The weighted promise on top of the floor.
    pub(super) fn on_top(&self, promise: f64) -> f64 {
        self.floor + self.weight * promise
    }
}

/// How a part's effort is shared among its methods.
pub(super) struct Shares {
    /// The ticks of a move above which local search makes too few to achieve much.
    pub(super) quick_move: f64,
    /// The ticks of a move above which a greedy design is about all that can be had.
    pub(super) crawling_move: f64,
    /// What is left of a method's promise after each turn in vain. Less gives up on it sooner.
    pub(super) fading: f64,
    /// The same for the hope that a random method was just unlucky, however far behind it is.
    pub(super) luck: f64,
    /// The same for a method that has many different things to try.
    pub(super) lingering: f64,
    /// What such a method keeps of its promise for ever, if `p = t`.
    pub(super) lasting: f64,
    /// How steeply its promise falls with the share by which its best design is too large.
    pub(super) steepness: f64,
    /// The share that is assumed for each turn in which a method gave no design at all.
    pub(super) excess_per_failure: f64,
    /// Local search from the best design, where moves are quick and where they are slow.
    pub(super) polish: [Claim; 2],
    /// Up to this many numbers, a rare group often gives a far better design than all others.
    pub(super) few_numbers: u32,
    /// Search over groups: for pairs or against a construction with `p > t`, for other parts with
    /// many numbers, and for those with few.
    pub(super) orbits: [Claim; 3],
    /// Greedy designs: if `p = t` or a split is ahead, if not, and if local search also crawls.
    pub(super) restart: [Claim; 3],
    /// Designs from a source: if `p = t`, and if `p > t`.
    pub(super) induce: [Claim; 2],
    /// The exact search.
    pub(super) prove: Claim,
    /// Handing the turn down to a part, once a search has beaten the constructions.
    pub(super) descend: Claim,
    /// The same while a construction is ahead: then the parts matter most.
    pub(super) descend_when_built: Claim,
}

pub(super) const SHARES: Shares = Shares {
    quick_move: 50_000.0,
    crawling_move: 1_000_000.0,
    fading: 0.7,
    luck: 0.85,
    lingering: 0.93,
    lasting: 0.2,
    steepness: 15.0,
    excess_per_failure: 0.02,
    polish: [Claim { weight: 1.2, floor: 0.8 }, Claim { weight: 1.0, floor: 0.01 }],
    few_numbers: 36,
    orbits: [
        Claim { weight: 0.8, floor: 0.05 },
        Claim { weight: 1.3, floor: 0.15 },
        Claim { weight: 3.0, floor: 0.7 },
    ],
    restart: [
        Claim { weight: 0.1, floor: 0.03 },
        Claim { weight: 0.3, floor: 0.02 },
        Claim { weight: 0.5, floor: 0.02 },
    ],
    induce: [Claim { weight: 2.0, floor: 0.2 }, Claim { weight: 1.0, floor: 0.05 }],
    prove: Claim { weight: 0.5, floor: 0.05 },
    descend: Claim { weight: 1.0, floor: 0.1 },
    descend_when_built: Claim { weight: 2.0, floor: 0.8 },
};

/// Which methods are tried on a part at all. Wider limits reach more parts, with turns that are
/// slower and more often in vain.
pub(super) struct Reach {
    /// The most ticks for entering one ticket in local search, which reads the clock between tickets.
    pub(super) ticket_cost: u64,
    /// The most ticks for listing the open draws of a greedy design.
    pub(super) listing: u64,
    /// The most nonzeros in the matrix of an exact search.
    pub(super) proof_nonzeros: u128,
    /// The most tickets in a design that an exact search tries to beat.
    pub(super) proof_tickets: u64,
    /// A method takes a turn that was not its own only if its set-up is at most a first turn plus
    /// the part's effort so far divided by this, or as a last resort.
    pub(super) stand_in_divisor: u64,
    /// The draws of a part to hand a turn to: from the whole lottery, and from any lower part.
    pub(super) descents: [u32; 2],
    /// The calls in a row that may give no task before the search ends.
    pub(super) idle_calls: u32,
}

pub(super) const REACH: Reach = Reach {
    ticket_cost: 30_000_000,
    listing: 3_000_000_000,
    proof_nonzeros: 300_000,
    proof_tickets: 30,
    stand_in_divisor: 50,
    descents: [8, 2],
    idle_calls: 400,
};

/// What designs are induced from. Wider ranges try more sources, most of them in vain.
pub(super) struct Sources {
    /// The mean numbers on a block, over those on a ticket.
    pub(super) load: Range<f64>,
    /// The blocks, over the tickets of the best design.
    pub(super) blocks: Range<f64>,
    /// The blocks, whatever the best design.
    pub(super) most_blocks: u64,
    /// A block may hold so many numbers that their design is the best one's size divided by this.
    pub(super) filler_divisor: u64,
    /// The promise of hyperplanes that were never tried, if they are fewer than the best design's
    /// tickets and if they are more; a source that gave the best design has 1.
    pub(super) untried: [f64; 2],
    /// That of any other source, as a share of theirs.
    pub(super) other_weight: f64,
    /// How steeply the promise falls with the share by which a source's best design is too large.
    pub(super) steepness: f64,
    /// The chance that a turn goes to improving the design that its source is built from.
    pub(super) descent_chance: f64,
    /// The sizes of ticket for which designs are made from halves. Rounds of larger blocks are hard to find.
    pub(super) halved_tickets: Range<u32>,
    /// How many ways to halve the numbers are tried,
    pub(super) halves: usize,
    /// of those that may come within the best size divided by this.
    pub(super) halves_divisor: u64,
    /// The most numbers that are in neither half.
    pub(super) left_over: u32,
    /// The share by which a design from halves counts as too large until there is one.
    pub(super) missed_rounds: f64,
    /// How many ways to size the groups of a ring are compared. Fewer vary more.
    pub(super) rings: u32,
}

pub(super) const SOURCES: Sources = Sources {
    load: 0.55..1.3,
    blocks: 0.07..2.2,
    most_blocks: 30_000,
    filler_divisor: 3,
    untried: [3.0, 0.7],
    other_weight: 0.2,
    steepness: 15.0,
    descent_chance: 0.5,
    halved_tickets: 4..11,
    halves: 4,
    halves_divisor: 12,
    left_over: 2,
    missed_rounds: 0.05,
    rings: 8,
};

/// The symmetric designs that a part keeps. More of them keep the search varied, and fewer keep it
/// near the best.
pub(super) struct Elite {
    /// How many.
    pub(super) designs: usize,
    /// How many of one size, since many groups give the same design.
    pub(super) alike: usize,
    /// Their tickets in all, for memory's sake.
    pub(super) tickets: usize,
    /// One is polished again if it came within the best size divided by this,
    pub(super) near_divisor: u64,
    /// with this chance in each turn of polishing, once the best design resists.
    pub(super) retry_chance: f64,
}

pub(super) const ELITE: Elite =
    Elite { designs: 24, alike: 3, tickets: 1_000_000, near_divisor: 28, retry_chance: 0.75 };

/// The local search that finishes each regular design. More of it finds more spare tickets, and
/// leaves time for fewer groups.
pub(super) struct Finishing {
    /// A design is finished if it is within the best size divided by this,
    pub(super) near_divisor: u64,
    /// and if entering its tickets takes less than the turn divided by this.
    pub(super) setup_divisor: u64,
    /// The longest wait for an improvement is the turn divided by this.
    pub(super) turn_divisor: u64,
    /// The ticks of a step, besides moving its ticket.
    pub(super) step_ticks: u64,
    /// From the nearest designs to the farthest.
    pub(super) patience: [Patience; 3],
}

/// How many steps may pass without an improvement.
pub(super) struct Patience {
    /// For a design up to this many percent larger than the best:
    pub(super) excess: u64,
    /// the longest wait divided by this,
    pub(super) divisor: u64,
    /// and at most this many for each ticket.
    pub(super) steps_per_ticket: u64,
}

pub(super) const FINISHING: Finishing = Finishing {
    near_divisor: 5,
    setup_divisor: 8,
    turn_divisor: 8,
    step_ticks: 2000,
    patience: [
        Patience { excess: 3, divisor: 1, steps_per_ticket: 20 },
        Patience { excess: 8, divisor: 3, steps_per_ticket: 6 },
        Patience { excess: u64::MAX, divisor: 10, steps_per_ticket: 2 },
    ],
};

/// The local search on a greedy or an induced design. More of it tells better how good the design
/// is, and leaves time for fewer.
pub(super) struct Tightening {
    /// Entering the tickets may take this many turns: if `p = t`, and if `p > t`, where less is gained.
    pub(super) setup_turns: [u64; 2],
    /// The search may take this many turns.
    pub(super) turns: u64,
    /// It ends after this many steps without an improvement,
    pub(super) steps: u64,
    /// or half as many if the design is this many percent larger than the best, and so on.
    pub(super) halving_excess: u64,
    /// The ticks of a step, besides moving its ticket.
    pub(super) step_ticks: u64,
}

pub(super) const TIGHTENING: Tightening =
    Tightening { setup_turns: [100, 5], turns: 5, steps: 300, halving_excess: 3, step_ticks: 5000 };

/// How far below its best size a part is hoped to go. Bold hopes try more constructions, and
/// modest ones spend more on the construction that is ahead.
pub(super) struct Hopes {
    /// The power of a uniform draw that gives the share of the gap to the bound. More is more modest.
    pub(super) modesty: f64,
    /// The turns in vain that raise that power by one.
    pub(super) doubt: f64,
    /// The same for a bound that a Steiner system would meet, which is worth more tries.
    pub(super) doubt_if_tight: f64,
    /// The chance of looking only at the construction that is ahead, whose parts count at once.
    pub(super) leader_chance: f64,
    /// The least saving hoped for from an unproven part of that construction.
    pub(super) least_saving: f64,
}

pub(super) const HOPES: Hopes = Hopes {
    modesty: 1.5,
    doubt: 5.0,
    doubt_if_tight: 60.0,
    leader_chance: 0.3,
    least_saving: 0.002,
};

/// What the solver may hold. Higher limits take larger lotteries and more tasks at once.
pub(super) struct Memory {
    /// The tickets of a design.
    pub(super) tickets: u64,
    /// The numbers on all of them together.
    pub(super) entries: u64,
    /// The bytes of all tasks under way; one task alone may take more.
    pub(super) bytes: u64,
    /// The bytes that a search over groups, or a listing of draws, is expected to take at most: otherwise one for each tick.
    pub(super) table_bytes: u64,
    /// The bytes that a task takes for each ticket of the best design, in all its copies.
    pub(super) ticket_bytes: u64,
}

pub(super) const MEMORY: Memory = Memory {
    tickets: 2_000_000,
    entries: 32_000_000,
    bytes: 1_200_000_000,
    table_bytes: 300_000_000,
    ticket_bytes: 1000,
};
