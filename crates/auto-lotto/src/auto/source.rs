//! The structures that a design can be drawn from, and the choice among them.

use coverkit_lottery::Lottery;
use coverkit_search::Stream;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::history::History;
use super::tuning::SOURCES;
use crate::algebra::Geometry;
use crate::construct::{Plan, Sizer};
use crate::part::Part;
use crate::search::{Half, least_spanning};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Source {
    Geometry(Geometry),
    /// The best design for a part with fewer numbers.
    Design(Part),
    /// Two halves, for a covering design of triples.
    Halves([Half; 2]),
    /// Turán's ring, with tickets that take this many numbers from the next group.
    Ring(u32),
}

impl Source {
    /// The sources whose blocks are neither too many nor too few, and would hold about a ticket's numbers.
    pub(super) fn fitting(part: Part, known: u64, plan: &mut Plan) -> Vec<Self> {
        let Part { n, k, p, t } = part;
        let fits = |points: u32, size: u32, blocks: u64| {
            SOURCES.load.contains(&(f64::from(n * size) / f64::from(points * k)))
                && SOURCES.blocks.contains(&(blocks as f64 / known as f64))
                && blocks <= SOURCES.most_blocks
        };
        let geometries = plan.geometries(t).iter().filter(|it| {
            p == t && !it.lies_in_projective() && fits(it.points(), it.block_size(), it.count())
        });
        let mut sources: Vec<Self> = geometries.copied().map(Self::Geometry).collect();
        // If `p > t`, a block that loses or gains a number spoils more than a completion mends.
        let sizes = (2..=k / 2).flat_map(|times| [k / times, k.div_ceil(times)]);
        for size in sizes.filter(|&size| size > t && (p == t || k.is_multiple_of(size))) {
            let points = (n * size).div_ceil(k);
            let Ok(smaller) = Lottery::new(points, size, p, t).map(Part::from) else { continue };
            let (blocks, source) = (plan.size(smaller), Self::Design(smaller));
            if blocks > 1 && fits(points, size, blocks) && !sources.contains(&source) {
                sources.push(source);
            }
        }
        if (p, t) == (3, 3) && SOURCES.halved_tickets.contains(&k) {
            sources.extend(halvings(part, known, plan).map(Self::Halves));
        }
        if (p, t) == (4, 3) && n >= 3 * k + 6 {
            // A ticket covers most with about a third of its numbers in the next group.
            sources
                .extend((k.div_ceil(5)..k.div_ceil(2)).filter(|few| k - few >= 3).map(Self::Ring));
        }
        sources
    }

    /// One of them, the likelier the nearer it has come to the best design and the less it was tried.
    pub(super) fn choose(
        sources: &[Self],
        known: u64,
        history: &History,
        rng: &mut Stream,
    ) -> Option<Self> {
        let promise = |source: &Self| {
            let prior = match source {
                Self::Geometry(geometry) if geometry.is_code() => 1.0,
                Self::Halves(_) => 1.0,
                _ => SOURCES.other_weight,
            };
            let Some(account) = history.sources.get(source) else {
                // The more tickets a design starts with, the longer it takes to tell its worth.
                let is_long = matches!(source, Self::Geometry(it) if it.count() > known);
                return prior * SOURCES.untried[usize::from(is_long)];
            };
            // Rounds that were not found may be found in a longer turn.
            let missed =
                if matches!(source, Self::Halves(_)) { SOURCES.missed_rounds } else { 1.0 };
            let excess = account.smallest.map_or(missed, |size| size as f64 / known as f64 - 1.0);
            (-SOURCES.steepness * excess.min(0.5)).exp() / f64::from(account.failures + 1)
        };
        sources.choose_weighted(rng, promise).ok().copied()
    }

    /// A part whose design it is built from.
    pub(super) fn part(self, whole: Part, rng: &mut Stream) -> Option<Part> {
        match self {
            Self::Geometry(_) => None,
            Self::Design(part) => Some(part),
            Self::Halves(halves) => Some(Part { n: halves.choose(rng)?.numbers, ..whole }),
            Self::Ring(few) => Some(pairs(whole.n / 3 + rng.random_range(0..3), whole.k - few)),
        }
    }
}

/// The best ways to halve the numbers. A few may be left over, to get tickets of their own.
fn halvings(part: Part, known: u64, plan: &mut Plan) -> impl Iterator<Item = [Half; 2]> + use<> {
    let Part { n, k, .. } = part;
    let price = |(over, left): (u32, u32)| {
        let halves = [(left, k / 2), (n - over - left, k - k / 2)]
            .map(|(numbers, block)| Half { numbers, block });
        let own: u64 = halves.iter().map(|half| plan.size(Part { n: half.numbers, ..part })).sum();
        // Tickets with several of those numbers serve for each.
        let added = u64::from(over) * plan.size(pairs(n - 1, k - 1)) * 2 / 3;
        (own + least_spanning(halves) + added, halves)
    };
    let lefts = |over: u32| ((n / 3).max(k)..=(n - over) / 2).map(move |left| (over, left));
    let mut priced: Vec<_> = (0..=SOURCES.left_over).flat_map(lefts).map(price).collect();
    priced.retain(|&(size, _)| size <= known + known / SOURCES.halves_divisor);
    priced.sort_unstable();
    priced.into_iter().take(SOURCES.halves).map(|(_, halves)| halves)
}

pub(super) fn pairs(n: u32, k: u32) -> Part {
    Part { n, k, p: 2, t: 2 }
}
