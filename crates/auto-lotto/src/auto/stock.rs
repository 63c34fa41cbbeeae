//! Gathering what a search needs to draw a design from a source.

use std::collections::BTreeMap;
use std::sync::Arc;

use coverkit_lottery::subsets::Set;
use coverkit_search::Stream;
use rand::RngExt;

use super::source::{Source, pairs};
use super::task::Job;
use super::tuning::{SOURCES, TURNS};
use crate::algebra::Geometry;
use crate::construct::{Plan, Sizer};
use crate::part::Part;
use crate::search::{Base, Induction, Side};

/// What is slow to build, and is needed again and again.
#[derive(Default)]
pub(super) struct Stock {
    bases: BTreeMap<Geometry, Arc<Base>>,
    /// Small designs, each with the size that the plan had for it.
    fillers: BTreeMap<Part, (u64, Arc<[Set]>)>,
}

impl Stock {
    /// The job for a source, and the ticks of its first turn.
    pub(super) fn job(
        &mut self,
        source: Source,
        part: Part,
        plan: &mut Plan,
        rng: &mut Stream,
    ) -> (Job, u64) {
        let known = plan.size(part);
        let base = match source {
            Source::Ring(few) => {
                return (
                    Job::Ring(sides(part, few, plan, rng)),
                    TURNS.first + TURNS.ring_per_ticket * known,
                );
            }
            Source::Halves(halves) => {
                let [mut own, right] =
                    halves.map(|half| plan.design(Part { n: half.numbers, ..part }));
                own.extend(right.iter().map(|ticket| ticket << halves[0].numbers));
                return (Job::Halves(halves, own), TURNS.first + TURNS.ring_per_ticket * known);
            }
            Source::Design(below) => Arc::new(Base::of_design(below.n, &plan.design(below))),
            Source::Geometry(geometry) => {
                let build = || Arc::new(Base::of_geometry(geometry));
                self.bases.entry(geometry).or_insert_with(build).clone()
            }
        };
        let ticks = TURNS.first + (TURNS.base_per_entry * base.entries()).min(TURNS.longest_base);
        let loads = (0..part.n).take_while(|_| part.p == part.t);
        let fillers = loads.map_while(|n| self.filler(Part { n, ..part }, known, plan)).collect();
        (Job::Induce(Induction { lottery: part, base, fillers, known }), ticks)
    }

    /// The design for a block's numbers, unless it is too much of the whole.
    fn filler(&mut self, part: Part, whole: u64, plan: &mut Plan) -> Option<Arc<[Set]>> {
        let size = plan.size(part);
        (size <= (whole / SOURCES.filler_divisor).clamp(1, SOURCES.most_blocks)).then_some(())?;
        let filler = self.fillers.entry(part).or_insert((u64::MAX, Arc::default()));
        if size < filler.0 {
            *filler = (size, plan.design(part).into());
        }
        Some(filler.1.clone())
    }
}

/// The groups of a ring with few tickets: the best of some random sizes.
fn sides(part: Part, few: u32, plan: &mut Plan, rng: &mut Stream) -> Vec<Side> {
    let Part { n, k, .. } = part;
    let copies = |[own, next]: [u32; 2]| {
        let counts = (0..next).step_by(few as usize).map(move |start| few.min(next - start));
        counts.map(move |count| (count, pairs(own, k - count)))
    };
    let draw = |_| {
        let [a, b] = [0; 2].map(|_| n / 3 + rng.random_range(0..=4) - 2);
        [[a, b], [b, n - a - b], [n - a - b, a]]
    };
    let tickets = |ring: &[[u32; 2]; 3]| -> u64 {
        ring.iter().copied().flat_map(copies).map(|(_, part)| plan.size(part)).sum()
    };
    let ring = (0..SOURCES.rings).map(draw).min_by_key(tickets).into_iter().flatten();
    let side = |sizes: [u32; 2]| Side {
        numbers: sizes[0],
        copies: copies(sizes).map(|(count, part)| (count, plan.design(part))).collect(),
    };
    ring.map(side).collect()
}
