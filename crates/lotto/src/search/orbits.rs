//! Search for designs that a group maps to themselves.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::Arc;

use coverkit_search::{Effort, Stream};
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::images::Images;
use super::orbit_matrix::{Limits, MAX_LISTED, OrbitMatrix, cells_per_column};
use crate::Lottery;
use crate::algebra::{Group, Permutation, random_actions, random_source};
use crate::construct::{through_rarest_number, without_rarest_number};
use crate::subsets::{Set, choose};

const MAX_ORDER: usize = 60_000;
/// A larger group is not extended, which takes a pass over its elements for each attempt.
const MAX_EXTENDED: usize = 3000;
const MAX_DRAWS: u128 = 100_000_000;
const MAX_PARTS: u128 = 25_000_000;
const MIN_CELLS: u64 = 1_500_000;
const MAX_CELLS: u64 = 300_000_000;
/// The length of each stage of a group's search, and how near the best it must come to go on.
const STAGES: [(u64, f64); 4] = [(8, 1.27), (20, 1.15), (60, 1.06), (200, 0.0)];

/// A design with the generators of a group that it is known to have.
#[derive(Clone)]
pub(crate) struct Symmetric {
    pub(crate) design: Vec<Set>,
    pub(crate) generators: Vec<Permutation>,
    pub(crate) signature: u64,
    /// The size that a short local search brought the design down to.
    pub(crate) polished: usize,
}

impl Symmetric {
    /// Lower is better. A design that local search can shrink is as welcome as a small one.
    pub(crate) fn rating(&self) -> usize {
        self.design.len() + 2 * self.polished
    }
}

/// A search through random groups, and through relatives of the groups that did well before.
pub(crate) struct OrbitSearch {
    pub(crate) lottery: Lottery,
    /// The best symmetric designs so far, smallest first.
    pub(crate) elite: Vec<Symmetric>,
    /// The signatures of the groups that were tried before this search.
    pub(crate) tried: Arc<BTreeSet<u64>>,
    /// The size of the best design of any kind.
    pub(crate) known: u64,
    /// A design of this size ends the search.
    pub(crate) enough: u64,
    /// The ticks to spend, beyond those of the last group.
    pub(crate) ticks: u64,
}

impl OrbitSearch {
    /// The ticks that one group takes at the least, unless the lottery is too large.
    pub(crate) fn least_cost(lottery: Lottery) -> Option<u64> {
        let Lottery { n, k, p, t } = lottery;
        let subsets = choose(k.max(p), t);
        let fits = choose(n, p) <= MAX_DRAWS && choose(n, t) <= MAX_PARTS && subsets <= 5000;
        let tickets = Some(choose(n, k)).filter(|&count| count <= MAX_LISTED).unwrap_or(1 << 20);
        fits.then(|| (4 * (tickets + choose(n, p)) + choose(n, t) * u128::from(5 * t)) as u64)
    }

    /// Designs from the groups that were tried, smallest first. One without generators came from
    /// a symmetric design for a larger lottery. The signatures of the new groups come with them.
    pub(crate) fn run(
        &self,
        rng: &mut Stream,
        effort: &mut Effort,
    ) -> (Vec<Symmetric>, BTreeSet<u64>) {
        let mut found: Vec<Symmetric> = Vec::new();
        let tried_now = RefCell::default();
        let end = effort.spent() + self.ticks;
        while effort.spent() < end && !effort.is_over() {
            let best = found.iter().chain(&self.elite).map(|a| a.design.len() as u64).min();
            // Most groups get a small matrix, so that many are tried.
            let widest = (self.ticks / 2).clamp(MIN_CELLS, MAX_CELLS) as f64;
            let narrowest = (Self::least_cost(self.lottery).unwrap_or(0) / 2).max(MIN_CELLS) as f64;
            let trial = Trial {
                tried: &self.tried,
                tried_now: &tried_now,
                lottery: self.lottery,
                to_beat: best.unwrap_or(u64::MAX).min(self.known + self.known / 4),
                enough: self.enough,
                longest_stage: 2 * self.ticks,
                cells: widest
                    .min(narrowest * (widest / narrowest).powf(rng.random::<f64>().powi(4)))
                    as usize,
                end,
            };
            // The better a design, the more often it is the parent.
let newest = found.first().filter(|a| !a.generators.is_empty() && a.design.len() as u64 == trial.to_beat);
let parents = [newest.or(self.elite.choose(rng)), self.elite.choose(rng), self.elite.choose(rng)];
let parent = parents.into_iter().flatten().min_by_key(|a| a.rating()).cloned();
let parent = parent.as_ref();
            match (rng.random_range(0..20), parent) {
                (0, Some(parent)) => found.extend(trial.with_subgroup(parent, rng, effort)),
                (1..=6, Some(parent)) => found.extend(trial.with_relative(parent, rng, effort)),
                (7..=8, Some(parent)) => {
                    let source = trial.group(&parent.generators, effort);
                    found.extend(source.map_or(Vec::new(), |s| trial.with_source(&s, rng, effort)));
                }
                (9, _) => found.extend(trial.with_one_more_number(rng, effort)),
                (10..=13, _) => found.extend(trial.with_solvable_group(rng, effort)),
                _ => found.extend(trial.with_new_source(rng, effort)),
            }
            found.sort_by_key(|symmetric| symmetric.design.len());
            found.truncate(8);
            if found.first().is_some_and(|best| best.design.len() as u64 <= self.enough) {
                break;
            }
        }
        (found, tried_now.into_inner())
    }
}

/// The terms on which groups are tried.
#[derive(Clone, Copy)]
struct Trial<'a> {
    tried: &'a BTreeSet<u64>,
    tried_now: &'a RefCell<BTreeSet<u64>>,
    lottery: Lottery,
    /// Groups that come near this size get more steps.
    to_beat: u64,
    enough: u64,
    cells: usize,
    longest_stage: u64,
    end: u64,
}

impl Trial<'_> {
    fn group(&self, generators: &[Permutation], effort: &mut Effort) -> Option<Group> {
        Group::generated(self.lottery.n as usize, generators, MAX_ORDER, effort)
    }

    /// Under a smaller group, the matrix would have room for too few of the orbits.
    fn least_order(&self) -> usize {
        let sizes = self.lottery.sizes();
        let tickets = sizes.tickets.min(MAX_LISTED) as usize;
        let row_cells = sizes.draws as usize * choose(self.lottery.p, self.lottery.t) as usize;
        let mut orders = std::iter::successors(Some(2), |order| Some(order + 1 + order / 8));
        // A group larger than the design has only short orbits to offer, and those are few.
        let fits = |&order: &usize| {
            let cells = tickets / order * cells_per_column(self.lottery, order);
            (cells <= 2 * self.cells || order as u64 >= self.to_beat)
                && row_cells / order <= self.cells / 8
        };
        orders.find(fits).unwrap_or(MAX_ORDER)
    }

    fn with_new_source(&self, rng: &mut Stream, effort: &mut Effort) -> Vec<Symmetric> {
        let least = self.least_order() as f64;
        let most = (30.0 * self.to_beat as f64).max(8.0 * least);
        let most = 2.0 * least * (most / (2.0 * least)).powf(rng.random());
        let source = random_source(self.lottery.n, (most as usize).min(MAX_ORDER), rng, effort);
        self.with_source(&source, rng, effort)
    }

    fn with_source(&self, source: &Group, rng: &mut Stream, effort: &mut Effort) -> Vec<Symmetric> {
        let mut found = Vec::new();
        if source.order() >= self.least_order() {
            let points = (self.lottery.n as usize, self.lottery.k.min(self.lottery.n / 3) as usize);
            for generators in random_actions(source, points, 4, rng, effort) {
                if effort.spent() < self.end && !effort.is_over() {
                    let group = self.group(&generators, effort);
                    let group = group.filter(|group| group.order() >= self.least_order());
                    found.extend(group.and_then(|group| self.solve(&group, &[], rng, effort)));
                }
            }
        }
        found
    }

    fn with_solvable_group(&self, rng: &mut Stream, effort: &mut Effort) -> Option<Symmetric> {
        let n = self.lottery.n as usize;
        self.with_extension(Group::random_cyclic(n, n / 3, rng, effort)?, rng, effort)
    }

    /// A group that shares a large subgroup with a good one is often good too.
    fn with_relative(
        &self,
        parent: &Symmetric,
        rng: &mut Stream,
        effort: &mut Effort,
    ) -> Option<Symmetric> {
        let mut group = self.group(&parent.generators, effort)?;
        if rng.random_bool(0.85) {
            group =
                group.random_subgroup(group.order() / [2, 3, 4, 6, 9].choose(rng)?, rng, effort);
        }
        self.with_extension(group, rng, effort)
    }

    fn with_extension(
        &self,
        mut group: Group,
        rng: &mut Stream,
        effort: &mut Effort,
    ) -> Option<Symmetric> {
        let least = self.least_order();
        while group.order() < MAX_EXTENDED
            && group.extend(MAX_ORDER, rng, effort)
            && (group.order() < least || rng.random_bool(0.3))
        {}
        (group.order() >= least).then_some(())?;
        self.solve(&group, &[], rng, effort)
    }

    /// A subgroup keeps the parent's design and allows more.
    fn with_subgroup(
        &self,
        parent: &Symmetric,
        rng: &mut Stream,
        effort: &mut Effort,
    ) -> Option<Symmetric> {
        let group = self.group(&parent.generators, effort)?;
        let wanted = group.order() / [2, 3, 4, 8].choose(rng)?;
        let subgroup = group.random_subgroup(wanted.max(self.least_order()), rng, effort);
        (2 * subgroup.order() >= self.least_order().max(3)).then_some(())?;
        self.solve(&subgroup, &parent.design, rng, effort)
    }

    /// Some designs are best found as what is left of a more symmetric one on one more number.
    fn with_one_more_number(&self, rng: &mut Stream, effort: &mut Effort) -> Option<Symmetric> {
        let Lottery { n, k, p, t } = self.lottery;
        let derive = u32::from(p == t && rng.random_bool(0.5));
        let lottery = Lottery::new(n + 1, k + derive, p + derive, t + derive).ok()?;
        OrbitSearch::least_cost(lottery).filter(|&cost| cost < self.end / 2)?;
        let scale =
            |size: u64| if derive == 1 { size * u64::from(n + 1) / u64::from(k + 1) } else { size };
        let larger =
            Self { lottery, to_beat: scale(self.to_beat), enough: scale(self.enough), ..*self };
        let best =
            larger.with_new_source(rng, effort).into_iter().min_by_key(|a| a.design.len())?;
        let shrink = if derive == 1 { through_rarest_number } else { without_rarest_number };
        let design = shrink(lottery, &best.design);
        Some(Symmetric { polished: design.len(), design, generators: Vec::new(), signature: 0 })
    }

    /// Covers the orbits of draws with orbits of tickets, perhaps from a design that the group has.
    fn solve(
        &self,
        group: &Group,
        start: &[Set],
        rng: &mut Stream,
        effort: &mut Effort,
    ) -> Option<Symmetric> {
        let signature = group.signature();
        effort.spend(4 * group.order() * group.degree);
        // A group may do better another time, and so may another group with its signature.
        let is_new =
            !self.tried.contains(&signature) && self.tried_now.borrow_mut().insert(signature);
        (is_new || rng.random_bool(if start.is_empty() { 0.1 } else { 0.5 })).then_some(())?;
        let images = Images::new(group, rng);
        effort.spend(group.order() * group.degree);
        let mut left: BTreeSet<Set> = start.iter().copied().collect();
        let mut start = Vec::new();
        while let Some(ticket) = left.pop_first() {
            start.push(images.orbit_of(ticket));
            images.of_set(ticket).for_each(|image| _ = left.remove(&image));
            effort.spend(50 * group.order());
            (!effort.is_over()).then_some(())?;
        }
        let most = self.to_beat + self.to_beat / 6;
        let limits = Limits { tickets: most, cells: self.cells, start: &start };
        let matrix = OrbitMatrix::new(self.lottery, (group, &images), &limits, rng, effort)?;
        let start: Vec<u32> = (0..start.len() as u32).filter(|_| rng.random_bool(0.7)).collect();
        let mut cover = matrix.walk(&start, rng, effort)?;
        while cover.best().is_empty() && !effort.is_over() {
            cover.advance(matrix.stride(), u64::MAX / 4, effort);
        }
        // Each stage is longer than the last, and only for a group that came nearer in the last.
        let mut size = u64::MAX;
        for (strides, within) in STAGES {
            let before = size;
            size = cover.advance(
                (strides * matrix.stride()).min(self.longest_stage),
                self.enough,
                effort,
            );
            let settled = size == before && size >= self.to_beat && rng.random_bool(0.7);
            if settled || size as f64 > within * self.to_beat as f64 + 1.0 {
                break;
            }
        }
        if size > most {
            return None;
        }
        let mut design = Vec::new();
        for &column in cover.best() {
            let mut orbit: Vec<Set> = images.of_set(matrix.orbits[column as usize].0).collect();
            orbit.sort_unstable();
            orbit.dedup();
            design.append(&mut orbit);
        }
        Some(Symmetric {
            polished: design.len(),
            design,
            generators: group.generators.clone(),
            signature,
        })
    }
}
