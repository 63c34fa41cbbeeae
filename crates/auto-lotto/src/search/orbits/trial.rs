//! The ways to come by a group, and the search for a design under it.

use std::cell::RefCell;
use std::collections::BTreeSet;

use coverkit_lottery::Lottery;
use coverkit_lottery::subsets::{Set, choose};
use coverkit_search::{Effort, Stream};
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::images::{Images, Word};
use super::matrix::{Cover, Limits, costs, least_cost_of_group};
use super::symmetric::Symmetric;
use super::tuning::{GROUPS, MATRICES, STAGES};
use crate::algebra::{Group, Permutation, point_orbits, random_actions, random_source};
use crate::construct::{through_rarest_number, without_rarest_number};
use crate::part::Part;

/// The terms on which groups are tried.
#[derive(Clone, Copy)]
pub(super) struct Trial<'a> {
    pub(super) tried: &'a BTreeSet<u64>,
    pub(super) tried_now: &'a RefCell<BTreeSet<u64>>,
    pub(super) lottery: Part,
    /// Groups that come near this size get more steps.
    pub(super) to_beat: u64,
    pub(super) enough: u64,
    /// The most orbits that a group may have on the numbers.
    pub(super) point_orbits: usize,
    /// No new group has fewer elements than this, whatever its matrix.
    pub(super) order: usize,
    /// The ticks for a matrix.
    pub(super) ticks: usize,
    pub(super) longest_stage: u64,
    pub(super) end: u64,
}

impl Trial<'_> {
    pub(super) fn group(&self, generators: &[Permutation], effort: &mut Effort) -> Option<Group> {
        Group::generated(self.lottery.n as usize, generators, GROUPS.most_order, effort)
    }

    /// All fixed numbers count as one orbit.
    fn has_few_orbits(&self, generators: &[Permutation]) -> bool {
        let orbits = point_orbits(self.lottery.n as usize, generators);
        let moved = orbits.iter().filter(|orbit| orbit.len() > 1).count();
        orbits.len().min(moved + 1) <= self.point_orbits
    }

    /// The ticks that a matrix of some use takes under a group of this order.
    fn least_ticks(&self, order: usize) -> usize {
        let (rows, column, test) = costs(self.lottery, order);
        let orbits = choose(self.lottery.n, self.lottery.k).min(1 << 40) as usize / order;
        let columns = orbits.min(MATRICES.least_columns[usize::from(test.is_some())]);
        rows.max(columns * column)
    }

    /// Under a smaller group, the matrix would take too long.
    fn least_order(&self) -> usize {
        let next =
            |order: &usize| Some(order + 1 + order / 8).filter(|&order| order < GROUPS.most_order);
        let mut orders = std::iter::successors(Some(self.order.max(2)), next);
        orders
            .find(|&order| self.least_ticks(order) <= self.ticks * MATRICES.overdraft)
            .unwrap_or(GROUPS.most_order)
    }

    pub(super) fn with_new_source(&self, rng: &mut Stream, effort: &mut Effort) -> Vec<Symmetric> {
        let least = self.least_order() as f64;
        let most = (10.0 * self.to_beat as f64).max(8.0 * least);
        let most = 2.0 * least * (most / (2.0 * least)).powf(rng.random());
        let source =
            random_source(self.lottery.n, (most as usize).min(GROUPS.most_order), rng, effort);
        self.with_source(&source, rng, effort)
    }

    pub(super) fn with_source(
        &self,
        source: &Group,
        rng: &mut Stream,
        effort: &mut Effort,
    ) -> Vec<Symmetric> {
        let (mut found, least) = (Vec::new(), self.least_order());
        if source.order() >= least {
            let points = (self.lottery.n as usize, self.lottery.k.min(self.lottery.n / 3) as usize);
            for generators in random_actions(source, points, 4, rng, effort) {
                let few = self.has_few_orbits(&generators);
                if few && effort.spent() < self.end && !effort.is_over() {
                    let group = self.group(&generators, effort);
                    let group = group.filter(|group| group.order() >= least);
                    found.extend(group.and_then(|group| self.solve(&group, &[], rng, effort)));
                }
            }
        }
        found
    }

    pub(super) fn with_solvable_group(
        &self,
        rng: &mut Stream,
        effort: &mut Effort,
    ) -> Option<Symmetric> {
        let n = self.lottery.n as usize;
        self.with_extension(Group::random_cyclic(n, n / 3, rng, effort)?, rng, effort)
    }

    /// A group that shares a large subgroup with a good one is often good too.
    pub(super) fn with_relative(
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
        while group.order() < GROUPS.most_extended
            && group.extend(GROUPS.most_order, rng, effort)
            && (group.order() < least || rng.random_bool(0.3))
        {}
        (group.order() >= least).then_some(())?;
        self.solve(&group, &[], rng, effort)
    }

    /// A subgroup keeps the parent's design and allows more.
    pub(super) fn with_subgroup(
        &self,
        parent: &Symmetric,
        rng: &mut Stream,
        effort: &mut Effort,
    ) -> Option<Symmetric> {
        let group = self.group(&parent.generators, effort)?;
        let wanted = group.order() / [2, 3, 4, 8].choose(rng)?;
        let least = self.least_order();
        let subgroup = group.random_subgroup(wanted.max(least), rng, effort);
        (2 * subgroup.order() >= least.max(3)).then_some(())?;
        self.solve(&subgroup, &parent.design, rng, effort)
    }

    /// Some designs are best found as what is left of a more symmetric one on one more number.
    pub(super) fn with_one_more_number(
        &self,
        rng: &mut Stream,
        effort: &mut Effort,
    ) -> Option<Symmetric> {
        let Part { n, k, p, t } = self.lottery;
        let derive = u32::from(p == t && rng.random_bool(0.5));
        let lottery = Part::from(Lottery::new(n + 1, k + derive, p + derive, t + derive).ok()?);
        least_cost_of_group(lottery).filter(|&cost| cost < self.end / 2)?;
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
        self.has_few_orbits(&group.generators).then_some(())?;
        (self.least_ticks(group.order()) <= 3 * MATRICES.overdraft * self.ticks).then_some(())?;
        let signature = group.signature();
        effort.spend(4 * group.order() * group.degree);
        // A group may do better another time, and so may another group with its signature.
        let is_new =
            !self.tried.contains(&signature) && self.tried_now.borrow_mut().insert(signature);
        (is_new || rng.random_bool(if start.is_empty() { 0.1 } else { 0.5 })).then_some(())?;
        let design = match self.lottery.n {
            ..=32 => self.cover::<u32>(group, start, rng, effort),
            33..=64 => self.cover::<u64>(group, start, rng, effort),
            _ => self.cover::<u128>(group, start, rng, effort),
        }?;
        let generators = group.generators.clone();
        Some(Symmetric { polished: design.len(), design, generators, signature })
    }

    /// The same, with masks of one width.
    fn cover<W: Word>(
        &self,
        group: &Group,
        start: &[Set],
        rng: &mut Stream,
        effort: &mut Effort,
    ) -> Option<Vec<Set>> {
        let mut images = Images::<W>::new(group, rng, effort);
        let mut left: BTreeSet<Set> = start.iter().copied().collect();
        let mut start = Vec::new();
        while let Some(ticket) = left.pop_first() {
            start.push(images.orbit_of(ticket, effort));
            images.of_set(ticket, effort).iter().for_each(|&image| _ = left.remove(&image.into()));
            effort.spend(30 * group.order());
            (!effort.is_over()).then_some(())?;
        }
        let most = self.to_beat + self.to_beat / 6;
        let limits = Limits {
            tickets: most,
            ticks: self.ticks.max(self.least_ticks(group.order())),
            start: &start,
        };
        let mut cover = Cover::new(self.lottery, (group, &mut images), &limits, rng, effort)?;
        while cover.best().len() == 0 && !effort.is_over() {
            cover.advance(cover.stride, u64::MAX / 4, effort);
        }
        // Each stage is longer than the last, and only for a group that came nearer in the last.
        let mut size = u64::MAX;
        for (strides, within) in STAGES {
            let before = size;
            size = cover.advance(
                (strides * cover.stride).min(self.longest_stage),
                self.enough,
                effort,
            );
            let settled = size == before && size >= self.to_beat && rng.random_bool(0.7);
            if settled || size as f64 > within * self.to_beat as f64 + 1.0 {
                break;
            }
        }
        (size <= most).then_some(())?;
        let mut design = Vec::new();
        for (ticket, _) in cover.best() {
            let mut orbit = images.of_set(ticket, effort).to_vec();
            orbit.sort_unstable();
            orbit.dedup();
            design.extend(orbit.into_iter().map(Into::<Set>::into));
        }
        Some(design)
    }
}
