//! Search for designs that a group maps to themselves.

use coverkit_search::{Effort, Stream, stream};
use coverkit_weighting::Walk;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::orbit_matrix::{Images, Limits, MAX_LISTED, OrbitMatrix};
use crate::Lottery;
use crate::algebra::{Group, Permutation, point_orbits, random_actions, random_source};
use crate::construct::{through_rarest_number, without_rarest_number};
use crate::subsets::{Set, choose};

const MAX_ORDER: usize = 60_000;
const MAX_DRAWS: u128 = 100_000_000;
const MAX_PARTS: u128 = 25_000_000;
const MAX_NONZEROS: u64 = 4_000_000;

/// A design with the generators of a group that it is known to have.
#[derive(Clone)]
pub(crate) struct Symmetric {
    pub(crate) design: Vec<Set>,
    pub(crate) generators: Vec<Permutation>,
    /// The group's order and the lengths of its orbits on numbers, which tell most groups apart.
    pub(crate) shape: Vec<usize>,
}

/// A search through random groups, and through relatives of the groups that did well before.
pub(crate) struct OrbitSearch {
    pub(crate) lottery: Lottery,
    /// The best symmetric designs so far, smallest first.
    pub(crate) elite: Vec<Symmetric>,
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
    /// a symmetric design for a larger lottery.
    pub(crate) fn run(&self, rng: &mut Stream, effort: &mut Effort) -> Vec<Symmetric> {
        let mut found: Vec<Symmetric> = Vec::new();
        let end = effort.spent() + self.ticks;
        while effort.spent() < end && !effort.is_over() {
            let best = found.iter().chain(&self.elite).map(|a| a.design.len() as u64).min();
            let trial = Trial {
                lottery: self.lottery,
                to_beat: best.unwrap_or(u64::MAX).min(self.known + self.known / 4),
                enough: self.enough,
                nonzeros: (self.ticks / 100).clamp(20_000, MAX_NONZEROS) as usize,
                end,
            };
            // The better a design, the more often it is the parent.
            let places = [0; 2].map(|_| rng.random_range(0..self.elite.len().max(1) as u32));
            let parent = self.elite.get(places[0].min(places[1]) as usize);
            match (rng.random_range(0..10), parent) {
                (0..=1, Some(parent)) => found.extend(trial.with_subgroup(parent, rng, effort)),
                (2..=3, Some(parent)) => {
                    let source = trial.group(&parent.generators, effort);
                    found.extend(source.map_or(Vec::new(), |s| trial.with_source(&s, rng, effort)));
                }
                (4, _) => found.extend(trial.with_one_more_number(rng, effort)),
                _ => found.extend(trial.with_new_source(rng, effort)),
            }
            found.sort_by_key(|symmetric| symmetric.design.len());
            found.truncate(4);
            if found.first().is_some_and(|best| best.design.len() as u64 <= self.enough) {
                break;
            }
        }
        found
    }
}

/// The terms on which groups are tried.
#[derive(Clone, Copy)]
struct Trial {
    lottery: Lottery,
    /// Groups that come near this size get more steps.
    to_beat: u64,
    enough: u64,
    nonzeros: usize,
    end: u64,
}

impl Trial {
    fn group(&self, generators: &[Permutation], effort: &mut Effort) -> Option<Group> {
        Group::generated(self.lottery.n as usize, generators, MAX_ORDER, effort)
    }

    /// A smaller group has too many orbits for a matrix with so few nonzeros to do it justice.
    fn least_order(&self) -> usize {
        let sizes = self.lottery.sizes();
        let [tickets, draws, each] =
            [sizes.tickets.min(MAX_LISTED), sizes.draws, sizes.draws_per_ticket].map(|a| a as f64);
        let room = 8.0 * self.nonzeros as f64;
        let for_columns = (tickets * each / room).min((tickets * draws / room).sqrt());
        let for_rows = draws * choose(self.lottery.p, self.lottery.t) as f64 / room;
        // A group larger than the design has only short orbits to offer, and those are few.
        for_columns.min(self.to_beat as f64).max(for_rows).max(2.0) as usize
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
        Some(Symmetric {
            design: shrink(lottery, &best.design),
            generators: Vec::new(),
            shape: Vec::new(),
        })
    }

    /// Covers the orbits of draws with orbits of tickets, perhaps from a design that the group has.
    fn solve(
        &self,
        group: &Group,
        start: &[Set],
        rng: &mut Stream,
        effort: &mut Effort,
    ) -> Option<Symmetric> {
        let images = Images::new(group, rng);
        effort.spend(group.order() * group.degree);
        let mut left: std::collections::BTreeSet<Set> = start.iter().copied().collect();
        let mut start = Vec::new();
        while let Some(ticket) = left.pop_first() {
            start.push(images.orbit_of(ticket));
            images.of_set(ticket).for_each(|image| _ = left.remove(&image));
            effort.spend(50 * group.order());
            (!effort.is_over()).then_some(())?;
        }
        let most = self.to_beat + self.to_beat / 6;
        let limits = Limits { tickets: most, nonzeros: self.nonzeros, start: &start };
        let OrbitMatrix { matrix, tickets } =
            OrbitMatrix::new(self.lottery, (group, &images), &limits, rng, effort)?;

        let start: Vec<u32> = (0..start.len() as u32).filter(|_| rng.random_bool(0.7)).collect();
        let mut walk = Walk::new(&matrix, &start, None, stream(rng.random(), "orbits"));
        // Each stage is longer than the last, and only for a group that came nearer in the last.
        for (length, within) in [(8, 1.35), (24, 1.15), (64, 1.05), (160, 0.0)] {
            let mut stage = Effort::new(length * (matrix.nonzeros() as u64 + 1000), effort.alarm());
            while walk.ceiling() as u64 > self.enough && walk.advance(&matrix, &mut stage) {}
            effort.spend(stage.spent() as usize);
            if walk.ceiling() as f64 > within * self.to_beat as f64 + 1.0 {
                break;
            }
        }
        if walk.ceiling() as u64 > most {
            return None;
        }
        let mut design = Vec::new();
        for &column in walk.best() {
            let mut orbit: Vec<Set> = images.of_set(tickets[column as usize]).collect();
            orbit.sort_unstable();
            orbit.dedup();
            design.append(&mut orbit);
        }
        let mut shape: Vec<usize> =
            point_orbits(group.degree, &group.generators).iter().map(Vec::len).collect();
        shape.sort_unstable();
        shape.push(group.order());
        Some(Symmetric { design, generators: group.generators.clone(), shape })
    }
}
