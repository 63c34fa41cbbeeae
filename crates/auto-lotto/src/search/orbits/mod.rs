//! Search for designs that a group maps to themselves.

mod cells;
mod classes;
mod dense;
mod images;
mod matrix;
mod sliced;
mod symmetric;
mod trial;
mod tuning;

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use coverkit_search::{Effort, Stream};
use rand::RngExt;
use rand::seq::IndexedRandom;

pub(crate) use self::matrix::least_cost_of_group;
pub(crate) use self::symmetric::Symmetric;
use self::trial::Trial;
use self::tuning::{GROUPS, MATRICES, WAYS, Way};
use crate::part::Part;

/// What searches over groups have done on a part.
#[derive(Clone, Default)]
pub(crate) struct Experience {
    /// The signatures of the groups that were tried.
    groups: BTreeSet<u64>,
    /// The ticks that went to each way.
    ticks: [u64; WAYS.len()],
}

impl Experience {
    pub(crate) fn add(&mut self, more: Self) {
        self.groups.extend(more.groups);
        self.ticks.iter_mut().zip(more.ticks).for_each(|(own, more)| *own += more);
    }
}

/// A search through random groups, and through relatives of the groups that did well before.
pub(crate) struct OrbitSearch {
    pub(crate) lottery: Part,
    /// The best symmetric designs so far, smallest first.
    pub(crate) elite: Vec<Symmetric>,
    pub(crate) before: Arc<Experience>,
    /// The size of the best design of any kind.
    pub(crate) known: u64,
    /// A design of this size ends the search.
    pub(crate) enough: u64,
    /// The ticks to spend, beyond those of the last group.
    pub(crate) ticks: u64,
}

impl OrbitSearch {
    /// Designs from the groups that were tried, smallest first. One without generators came from
    /// a symmetric design for a larger lottery. What was done comes with them.
    pub(crate) fn run(
        &self,
        rng: &mut Stream,
        effort: &mut Effort,
    ) -> (Vec<Symmetric>, Experience) {
        let mut found: Vec<Symmetric> = Vec::new();
        let tried_now = RefCell::new(BTreeSet::new());
        let mut ticks = [0; WAYS.len()];
        let end = effort.spent() + self.ticks;
        while effort.spent() < end && !effort.is_over() {
            let started = effort.spent();
            effort.spend(5000);
            let due = |&at: &usize| (self.before.ticks[at] + ticks[at]) as f64 / WAYS[at].1;
            let at = (0..WAYS.len()).min_by(|a, b| due(a).total_cmp(&due(b))).unwrap_or(0);
            let (way, _) = WAYS[at];
            let best = found.iter().chain(&self.elite).map(|a| a.design.len() as u64).min();
            let groups = self.before.groups.len() + tried_now.borrow().len();
            let (order, point_orbits) = self.demands(way, groups, rng);
            let trial = Trial {
                tried: &self.before.groups,
                tried_now: &tried_now,
                lottery: self.lottery,
                to_beat: best.unwrap_or(u64::MAX).min(self.known + self.known / 4),
                enough: self.enough,
                point_orbits,
                order,
                ticks: self.matrix_ticks(rng),
                longest_stage: self.ticks,
                end,
            };
            // The better a design, the more often it is the parent.
            let newest = found
                .first()
                .filter(|a| !a.generators.is_empty() && a.design.len() as u64 == trial.to_beat);
            let parents =
                [newest.or(self.elite.choose(rng)), self.elite.choose(rng), self.elite.choose(rng)];
            let parent = parents.into_iter().flatten().min_by_key(|a| a.rating());
            let new = match (way, parent) {
                (Way::Subgroup, Some(parent)) => {
                    Vec::from_iter(trial.with_subgroup(parent, rng, effort))
                }
                (Way::Relative, Some(parent)) => {
                    Vec::from_iter(trial.with_relative(parent, rng, effort))
                }
                (Way::Action, Some(parent)) => {
                    let source = trial.group(&parent.generators, effort);
                    source.map_or(Vec::new(), |source| trial.with_source(&source, rng, effort))
                }
                (Way::OneMore, _) => Vec::from_iter(trial.with_one_more_number(rng, effort)),
                (Way::Solvable, _) => Vec::from_iter(trial.with_solvable_group(rng, effort)),
                _ => trial.with_new_source(rng, effort),
            };
            found.extend(new);
            ticks[at] += effort.spent() - started;
            found.sort_by_key(|symmetric| symmetric.design.len());
            found.truncate(8);
            if found.first().is_some_and(|best| best.design.len() as u64 <= self.enough) {
                break;
            }
        }
        (found, Experience { groups: tried_now.into_inner(), ticks })
    }

    /// The least order of the next group, and the most orbits that it may have on the numbers.
    /// The best designs tend to have groups with few, so those come first.
    fn demands(&self, way: Way, groups: usize, rng: &mut Stream) -> (usize, usize) {
        let Range { start, end } = GROUPS.divisors[usize::from(self.lottery.t > 3)];
        let order = (self.known as f64 / start / (end / start).powf(rng.random())) as usize;
        let mean = GROUPS.extra_orbits + groups as f64 / GROUPS.groups_per_orbit;
        match (way, self.elite.is_empty()) {
            (Way::Subgroup, false) => ((self.known / GROUPS.subgroup_divisor) as usize, usize::MAX),
            (Way::Relative, false) => (order, usize::MAX),
            _ => (order, 1 + (-(1.0 - rng.random::<f64>()).ln() * mean) as usize),
        }
    }

    /// Most groups get a small matrix, so that many are tried.
    fn matrix_ticks(&self, rng: &mut Stream) -> usize {
        let Range { start, end } = MATRICES.ticks;
        let most = (self.ticks / 2).clamp(start, end) as f64;
        let least = (least_cost_of_group(self.lottery).unwrap_or(0) / 2).max(start) as f64;
        most.min(least * (most / least).powf(rng.random::<f64>().powi(MATRICES.rarity))) as usize
    }
}
