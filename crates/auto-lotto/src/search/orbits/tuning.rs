//! The numbers that steer the search over groups. Few groups are good, so most of these trade the
//! care for one group against the number that are tried.

use std::ops::Range;

/// The ways to come by a group.
#[derive(Clone, Copy)]
pub(super) enum Way {
    /// From one of the families.
    Source,
    /// By growing a cyclic group.
    Solvable,
    /// From one of the families, on one more number.
    OneMore,
    /// By growing a subgroup of a good group.
    Relative,
    /// A good group that acts in another way.
    Action,
    /// A subgroup of a good group, with its design to start from.
    Subgroup,
}

/// Each way with its share of the effort.
pub(super) const WAYS: [(Way, f64); 6] = [
    (Way::Source, 0.38),
    (Way::Solvable, 0.06),
    (Way::OneMore, 0.03),
    (Way::Relative, 0.35),
    (Way::Action, 0.08),
    (Way::Subgroup, 0.1),
];

/// Which groups are tried.
pub(super) struct Groups {
    pub(super) most_order: usize,
    /// A larger group is not extended, which takes a pass over its elements for each attempt.
    pub(super) most_extended: usize,
    /// A new group's order is at least the best design's size divided by a number from this range:
    /// if `t <= 3`, and if it is larger.
    pub(super) divisors: [Range<f64>; 2],
    /// The same for a subgroup. Under a smaller one, local search does better.
    pub(super) subgroup_divisor: u64,
    /// The orbits on the numbers that a new group may have beyond one, in the mean: at first,
    pub(super) extra_orbits: f64,
    /// and one more after each so many groups.
    pub(super) groups_per_orbit: f64,
}

pub(super) const GROUPS: Groups = Groups {
    most_order: 60_000,
    most_extended: 3000,
    divisors: [2.4..48.0, 2.4..19.2],
    subgroup_divisor: 60,
    extra_orbits: 0.7,
    groups_per_orbit: 20.0,
};

/// The ticks for a group's matrix.
pub(super) struct Matrices {
    /// Their range. Each group's are drawn from it, but are at most half a turn.
    pub(super) ticks: Range<u64>,
    /// The power of the uniform draw that sets them. More makes large matrices rarer.
    pub(super) rarity: i32,
    /// A small group may take this many times its ticks,
    pub(super) overdraft: usize,
    /// to have at least this many columns: if they are found by classes, and by tests.
    pub(super) least_columns: [usize; 2],
    /// Orbits of tickets are listed if that takes at most this many times its ticks, and else sampled.
    pub(super) listing: usize,
    /// An orbit's overlap counts times its length to a power from this range.
    pub(super) brevity: Range<f32>,
    /// The chance that an orbit of a starting design is in the first cover.
    pub(super) keep_chance: f64,
}

pub(super) const MATRICES: Matrices = Matrices {
    ticks: 1_200_000..300_000_000,
    rarity: 8,
    overdraft: 4,
    least_columns: [5000, 200],
    listing: 2,
    brevity: 0.0..0.6,
    keep_chance: 0.7,
};

/// The length of each stage of a group's search, and how near the best it must come to go on.
pub(super) const STAGES: [(u64, f64); 4] = [(8, 1.16), (20, 1.09), (60, 1.036), (200, 0.0)];
