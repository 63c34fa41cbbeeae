//! Which part to work on next, and by which method.
//!
//! Each part shares its effort among its methods, with more for those that come near its best
//! design. One method is to hand the turn down to a part of a construction that might win if that
//! part were better. So the best split is found by search, along with the designs that it needs.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use coverkit_search::{Stream, stream};
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::hope::promising_part;
use super::task::{Job, Report, Task};
use crate::Lottery;
use crate::algebra::Geometry;
use crate::construct::{Plan, Rule, Sizer};
use crate::search::{Local, OrbitSearch, Symmetric};

/// The ticks of a method's first turn, and the most that later ones grow to.
const FIRST_TURN: u64 = 2_000_000;
const LONGEST_TURN: u64 = 400_000_000;
/// The ticks of a move above which local search makes too few to achieve much.
const QUICK_MOVE: f64 = 50_000.0;
/// How many symmetric designs a part keeps.
const ELITE: usize = 24;
/// The most calls in a row that may give no task.
const MAX_IDLE: u32 = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    Polish,
    Orbits,
    Descend,
    Restart,
    Induce,
    Prove,
}

const METHODS: [Method; 6] = [
    Method::Polish,
    Method::Orbits,
    Method::Descend,
    Method::Restart,
    Method::Induce,
    Method::Prove,
];

#[derive(Clone, Copy, Default)]
struct Account {
    ticks: u64,
    /// Turns since it last improved the part.
    failures: u32,
    smallest: Option<u64>,
}

/// What has been tried on a part.
pub(super) struct History {
    pub(super) floor: u64,
    /// Turns since the part last improved.
    pub(super) failures: u32,
    accounts: [Account; METHODS.len()],
    elite: Vec<Symmetric>,
    groups: Arc<BTreeSet<u64>>,
}

/// Where a task came from, so that its report can be booked.
pub(super) struct Receipt {
    /// From the whole lottery down to the task's own part.
    path: Vec<(Lottery, Method)>,
    ticks: u64,
    /// About how much memory the task takes.
    pub(super) bytes: u64,
}

pub(super) struct Schedule {
    pub(super) plan: Plan,
    root: Lottery,
    target: u64,
    methods: Vec<Method>,
    histories: BTreeMap<Lottery, History>,
    rng: Stream,
    /// Calls in a row that gave no task.
    idle: u32,
}

impl Schedule {
    pub(super) fn new(root: Lottery, target: u64, without: &[Method], rng: Stream) -> Self {
        let methods = METHODS.into_iter().filter(|method| !without.contains(method)).collect();
        Self {
            plan: Plan::new(root.n),
            root,
            target,
            methods,
            histories: BTreeMap::new(),
            rng,
            idle: 0,
        }
    }

    pub(super) fn history(&mut self, part: Lottery) -> &mut History {
        self.histories.entry(part).or_insert_with(|| History {
            floor: part.floor() as u64,
            failures: 0,
            accounts: Default::default(),
            elite: Vec::new(),
            groups: Arc::default(),
        })
    }

    /// Whether nothing seems to be left that a search could take on.
    pub(super) fn is_exhausted(&self) -> bool {
        self.idle >= MAX_IDLE
    }

    /// The next task. There may be none this time, though a later call finds one.
    pub(super) fn next(&mut self) -> Option<(Task, Receipt)> {
        let mut path = Vec::new();
        self.idle += 1;
        let (task, ticks, bytes) = self.choose(self.root, &mut path)?;
        self.idle = 0;
        for &(part, method) in &path {
            self.history(part).accounts[method as usize].ticks += ticks;
        }
        Some((task, Receipt { path, ticks, bytes }))
    }

    /// A task on this part or below it, with the ticks and bytes that it is expected to take.
    fn choose(
        &mut self,
        part: Lottery,
        path: &mut Vec<(Lottery, Method)>,
    ) -> Option<(Task, u64, u64)> {
        let known = self.plan.refresh(part);
        if known <= self.history(part).floor || known > super::MAX_TICKETS {
            return None;
        }
        let mut queue = Vec::new();
        for method in self.methods.clone() {
            if let Some(setup) = self.setup_cost(part, method, known) {
                let spent = self.history(part).accounts[method as usize].ticks;
                let due = (spent + setup + FIRST_TURN) as f64 / self.share(part, method, known);
                queue.push((due, method, setup));
            }
        }
        queue.sort_by(|a, b| a.0.total_cmp(&b.0));
        let spent: u64 = self.history(part).accounts.iter().map(|account| account.ticks).sum();
        for (place, (_, method, setup)) in queue.into_iter().enumerate() {
            // A costly method takes a turn that was not its own only as a last resort.
            if place > 0 && setup > FIRST_TURN + spent / 50 && self.idle < MAX_IDLE / 2 {
                continue;
            }
            path.push((part, method));
            if method != Method::Descend {
                return self.task(part, method, setup);
            }
            for _ in 0..if path.len() == 1 { 8 } else { 2 } {
                let salt = self.rng.random();
                let below =
                    promising_part(part, &mut self.plan, &self.histories, salt, &mut self.rng);
                if let Some(chosen) = below.and_then(|below| self.choose(below, path)) {
                    return Some(chosen);
                }
            }
            self.history(part).accounts[method as usize].ticks += FIRST_TURN;
            path.pop();
        }
        self.history(part).failures += 1;
        None
    }

    /// The ticks that a method needs before it starts to search, if it fits the part at all.
    fn setup_cost(&self, part: Lottery, method: Method, known: u64) -> Option<u64> {
        let sizes = part.sizes();
        let ticket_cost = Local::ticket_cost(part);
        // The clock is read between tickets, so one ticket must not take long.
        let local = || {
            Local::bytes(part, 2 * known)
                .filter(|_| ticket_cost < 30_000_000)
                .map(|_| known * ticket_cost)
        };
        let nonzeros = sizes.tickets.saturating_mul(sizes.draws_per_ticket);
        match method {
            Method::Polish => local(),
            Method::Restart => local().map(|cost| cost * u64::from(part.n) / 2),
            Method::Orbits => OrbitSearch::least_cost(part),
            Method::Descend => Some(0),
            Method::Induce => (!self.geometries_for(part, known).is_empty()).then_some(0),
            Method::Prove => (nonzeros <= 300_000 && known <= 30).then(|| 30 * nonzeros as u64),
        }
    }

    /// The geometries whose blocks are not too many, and would hold about a ticket's numbers.
    fn geometries_for(&self, part: Lottery, known: u64) -> Vec<Geometry> {
        let fits = |geometry: &&Geometry| {
            let load = f64::from(part.n * geometry.block_size()) / f64::from(geometry.points());
            part.p == part.t
                && geometry.count() <= (2 * known).min(30_000)
                && load <= f64::from(part.k) + 0.5
        };
        self.plan.geometries(part.t).iter().filter(fits).copied().collect()
    }

    /// A method's claim on the effort for a part.
    fn share(&mut self, part: Lottery, method: Method, known: u64) -> f64 {
        let built = self.plan.rule(part) != Some(Rule::Found);
        let account = self.history(part).accounts[method as usize];
        let excess = account.smallest.map_or(f64::from(account.failures) * 0.02, |smallest| {
            smallest.saturating_sub(known + 1) as f64 / known as f64
        });
        let nearness = (-15.0 * excess).exp();
        let fading = 0.7f64.powf(f64::from(account.failures));
        let ticket_cost = Local::ticket_cost(part) as f64;
        let quick_moves = ticket_cost < QUICK_MOVE;
        match method {
            Method::Polish if quick_moves => fading.max(0.4),
            Method::Polish => (fading * (QUICK_MOVE / ticket_cost).sqrt()).max(0.01),
            Method::Restart => (0.4 * nearness).max(0.02),
            Method::Orbits if quick_moves => nearness.max(0.4),
            Method::Orbits => (0.3 * nearness).max(0.02),
            Method::Induce => (nearness * fading).max(0.02),
            Method::Prove => 0.05 + 0.5 * fading,
            Method::Descend if built || !quick_moves => 2.0,
            Method::Descend => 0.1 + fading,
        }
    }

    fn task(&mut self, part: Lottery, method: Method, setup: u64) -> Option<(Task, u64, u64)> {
        let known = self.plan.size(part);
        let target = if part == self.root { self.target } else { 0 };
        let history = self.history(part);
        let enough = history.floor.max(target);
        // Turns grow with the effort so far, so that the long runs that hard parts need do come.
        let spent = history.accounts[method as usize].ticks;
        let grown = (FIRST_TURN + spent / 8).min(LONGEST_TURN);
        let ticks = match method {
            Method::Prove => FIRST_TURN + spent.min(LONGEST_TURN),
            // Short turns let the best groups breed sooner.
            Method::Orbits => grown.min(LONGEST_TURN / 4).max(3 * setup),
            Method::Polish => (4 * grown).min(LONGEST_TURN / 2).max(setup),
            _ => grown.max(setup / 4),
        };
        let job = match method {
            Method::Polish => {
                // Once the best design resists, the symmetric ones that polished best get another try.
                let stuck = history.accounts[method as usize].failures > 0;
                let elite = self.histories[&part].elite.iter();
                let near: Vec<_> =
                    elite.filter(|a| a.polished as u64 <= known + known / 28).collect();
                let parent =
                    near.choose(&mut self.rng).filter(|_| stuck && self.rng.random_bool(0.75));
                Job::Polish(
                    parent.map_or_else(|| self.plan.design(part), |parent| parent.design.clone()),
                )
            }
            Method::Restart => Job::Restart,
            Method::Orbits => Job::Orbits(OrbitSearch {
                lottery: part,
                elite: history.elite.clone(),
                tried: history.groups.clone(),
                known,
                enough,
                ticks,
            }),
            Method::Induce => {
                let geometry = *self.geometries_for(part, known).choose(&mut self.rng)?;
                let loads = 0..part.n.min(2 * part.k + 1);
                Job::Induce(
                    geometry,
                    loads.map(|n| self.plan.design(Lottery { n, ..part })).collect(),
                )
            }
            Method::Prove => Job::Prove,
            Method::Descend => return None,
        };
        let tables = if method == Method::Orbits { ticks.min(300_000_000) } else { 0 };
        let bytes = tables.max(Local::bytes(part, 2 * known).unwrap_or(0)) + 1000 * known;
        let rng = stream(self.rng.random(), "task");
        Some((Task { part, job, known, enough, ticks, rng }, setup + ticks, bytes))
    }

    /// Takes in what a task found.
    pub(super) fn book(&mut self, receipt: &Receipt, report: Report) {
        let Some(&(part, method)) = receipt.path.last() else { return };
        let before: Vec<u64> = receipt.path.iter().map(|&(part, _)| self.plan.size(part)).collect();
        let history = self.history(part);
        history.floor = history.floor.max(report.floor);
        admit(&mut history.elite, report.symmetric);
        if !report.groups.is_empty() {
            Arc::make_mut(&mut history.groups).extend(report.groups);
        }
        if let Some(design) = report.design {
            let smallest = &mut history.accounts[method as usize].smallest;
            *smallest = Some(smallest.unwrap_or(u64::MAX).min(design.len() as u64));
            self.plan.record(part, design);
        }
        for (&(part, method), before) in receipt.path.iter().zip(before).rev() {
            let improved = self.plan.refresh(part) < before;
            let history = self.history(part);
            history.failures = if improved { history.failures / 2 } else { history.failures + 1 };
            let account = &mut history.accounts[method as usize];
            account.ticks = account.ticks - receipt.ticks + report.ticks.max(FIRST_TURN / 4);
            account.failures = if improved { 0 } else { account.failures + 1 };
        }
    }
}

/// Keeps the best designs, one for each kind of group. A newcomer wins a tie.
fn admit(elite: &mut Vec<Symmetric>, newcomers: Vec<Symmetric>) {
    let mut all: Vec<Symmetric> = newcomers.into_iter().chain(elite.drain(..)).collect();
    all.sort_by_key(Symmetric::rating);
    let mut tickets = 0;
    for symmetric in all.into_iter().filter(|symmetric| !symmetric.generators.is_empty()) {
        let room = elite.len() < ELITE && tickets < 1_000_000;
        // Many groups give the same design, and they must not crowd out the rest.
        let alike = elite.iter().filter(|kept| kept.design.len() == symmetric.design.len());
        if room
            && alike.count() < 3
            && elite.iter().all(|kept| kept.signature != symmetric.signature)
        {
            tickets += symmetric.design.len();
            elite.push(symmetric);
        }
    }
}
