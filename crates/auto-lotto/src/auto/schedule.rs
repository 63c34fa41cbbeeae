//! Which part to work on next, and by which method.
//!
//! Each part shares its effort among its methods, with more for those that come near its best
//! design. One method is to hand the turn down to a part of a construction that might win if that
//! part were better. So the best split is found by search, along with the designs that it needs.

use std::collections::BTreeMap;
use std::sync::Arc;

use coverkit_lottery::subsets::Set;
use coverkit_search::{Stream, stream};
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::history::History;
use super::hope::promising_part;
use super::method::{Account, METHODS, Method, quicker_complement};
use super::source::Source;
use super::stock::Stock;
use super::task::{Job, Report, Task};
use super::tuning::{ELITE, MEMORY, REACH, SOURCES, TURNS};
use crate::construct::{Plan, Rule, Sizer};
use crate::part::Part;
use crate::search::{Local, OrbitSearch};

/// Where a task came from, so that its report can be booked.
pub(super) struct Receipt {
    /// From the whole lottery down to the task's own part.
    path: Vec<(Part, Method)>,
    /// What the task draws its design from.
    source: Option<Source>,
    ticks: u64,
    /// About how much memory the task takes.
    pub(super) bytes: u64,
}

pub(super) struct Schedule {
    pub(super) plan: Plan,
    root: Part,
    target: u64,
    /// The caller's design, until local search has had a turn from it.
    start: Option<Vec<Set>>,
    methods: Vec<Method>,
    histories: BTreeMap<Part, History>,
    stock: Stock,
    rng: Stream,
    /// Calls in a row that gave no task.
    idle: u32,
}

impl Schedule {
    pub(super) fn new(root: Part, target: u64, without: &[Method], rng: Stream) -> Self {
        let methods = METHODS.into_iter().filter(|method| !without.contains(method)).collect();
        Self {
            plan: Plan::new(root.n),
            root,
            target,
            start: None,
            methods,
            histories: BTreeMap::new(),
            stock: Stock::default(),
            rng,
            idle: 0,
        }
    }

    /// Takes in the caller's design. Even one that is larger than the best is worth polishing, unless
    /// it is past twice the size, for which the tasks' memory is reckoned.
    pub(super) fn start_from(&mut self, design: Vec<Set>) {
        let near = design.len() as u64 <= self.plan.size(self.root).saturating_mul(2);
        self.start = near.then(|| design.clone());
        self.plan.record(self.root, design);
    }

    pub(super) fn history(&mut self, part: Part) -> &mut History {
        let untried = || History { floor: part.floor(), ..History::default() };
        self.histories.entry(part).or_insert_with(untried)
    }

    /// Whether nothing seems to be left that a search could take on.
    pub(super) fn is_exhausted(&self) -> bool {
        self.idle >= REACH.idle_calls
    }

    /// The next task. There may be none this time, though a later call finds one.
    pub(super) fn next(&mut self) -> Option<(Task, Receipt)> {
        let mut path = Vec::new();
        self.idle += 1;
        let (task, receipt) = self.choose(self.root, &mut path)?;
        self.idle = 0;
        for &(part, method) in &path {
            self.history(part).accounts[method as usize].ticks += receipt.ticks;
        }
        Some((task, Receipt { path, ..receipt }))
    }

    /// A task on this part or below it, and its receipt without the path.
    fn choose(&mut self, part: Part, path: &mut Vec<(Part, Method)>) -> Option<(Task, Receipt)> {
        let known = self.plan.refresh(part);
        // A lottery and its complement are parts of each other.
        if path.iter().any(|&(above, _)| above == part)
            || known <= self.history(part).floor
            || known > MEMORY.tickets
        {
            return None;
        }
        if let Some(covering) = quicker_complement(part).filter(|_| self.start.is_none()) {
            path.push((part, Method::Descend));
            return self.choose(covering, path).or_else(|| path.pop().and(None));
        }
        let mut queue = Vec::new();
        for method in self.methods.clone() {
            if let Some(setup) = method.setup_cost(part, known, &mut self.plan) {
                let built = self.plan.rule(part) != Some(Rule::Found);
                let account = self.history(part).accounts[method as usize];
                let due = (account.ticks + setup + TURNS.first) as f64
                    / method.share(part, known, built, account);
                queue.push((due, method, setup));
            }
        }
        queue.sort_by(|a, b| a.0.total_cmp(&b.0));
        let spent: u64 = self.history(part).accounts.iter().map(|account| account.ticks).sum();
        for (place, (_, method, setup)) in queue.into_iter().enumerate() {
            // A costly method takes a turn that was not its own only as a last resort.
            if place > 0
                && setup > TURNS.first + spent / REACH.stand_in_divisor
                && self.idle < REACH.idle_calls / 2
            {
                continue;
            }
            path.push((part, method));
            if method == Method::Induce {
                let sources = Source::fitting(part, known, &mut self.plan);
                let source =
                    Source::choose(&sources, known, &self.histories[&part], &mut self.rng)?;
                if let Some(below) = source.part(part, &mut self.rng)
                    && (self.plan.size(below) >= known
                        || self.rng.random_bool(SOURCES.descent_chance))
                    && let Some(chosen) = self.choose(below, path)
                {
                    return Some(chosen);
                }
                return self.task(part, method, setup, Some(source));
            }
            if method != Method::Descend {
                return self.task(part, method, setup, None);
            }
            for _ in 0..REACH.descents[usize::from(path.len() > 1)] {
                let salt = self.rng.random();
                let below =
                    promising_part(part, &mut self.plan, &self.histories, salt, &mut self.rng);
                if let Some(chosen) = below.and_then(|below| self.choose(below, path)) {
                    return Some(chosen);
                }
            }
            self.history(part).accounts[method as usize].ticks += TURNS.first;
            path.pop();
        }
        self.history(part).failures += 1;
        None
    }

    fn task(
        &mut self,
        part: Part,
        method: Method,
        setup: u64,
        source: Option<Source>,
    ) -> Option<(Task, Receipt)> {
        let known = self.plan.size(part);
        let target = if part == self.root { self.target } else { 0 };
        let history = self.history(part);
        let enough = history.floor.max(target);
        let mut ticks = method.turn(history.accounts[method as usize].ticks, setup);
        let job = match method {
            Method::Polish => {
                // Once the best design resists, the symmetric ones that polished best get another try.
                let stuck = history.accounts[method as usize].failures > 0;
                let elite = self.histories[&part].elite.iter();
                let near: Vec<_> = elite
                    .filter(|a| a.polished as u64 <= known + known / ELITE.near_divisor)
                    .collect();
                let parent = near
                    .choose(&mut self.rng)
                    .filter(|_| stuck && self.rng.random_bool(ELITE.retry_chance));
                let start = self.start.take_if(|_| part == self.root);
                let design = start.or_else(|| parent.map(|parent| parent.design.clone()));
                Job::Polish(design.unwrap_or_else(|| self.plan.design(part)))
            }
            Method::Restart => Job::Restart,
            Method::Orbits => Job::Orbits(OrbitSearch {
                lottery: part,
                elite: history.elite.clone(),
                before: history.groups.clone(),
                known,
                enough,
                ticks,
            }),
            Method::Induce => {
                let spent = history.sources.get(&source?).map_or(0, |account| account.ticks);
                let (job, least) = self.stock.job(source?, part, &mut self.plan, &mut self.rng);
                ticks = (least + spent / TURNS.source_divisor).min(TURNS.longest);
                job
            }
            Method::Prove => Job::Prove,
            Method::Descend => return None,
        };
        let tables = match method {
            Method::Orbits => ticks.min(MEMORY.table_bytes),
            Method::Restart | Method::Induce => setup.min(MEMORY.table_bytes),
            _ => 0,
        };
        let bytes =
            tables.max(Local::bytes(part, 2 * known).unwrap_or(0)) + MEMORY.ticket_bytes * known;
        let rng = stream(self.rng.random(), "task");
        let receipt = Receipt { path: Vec::new(), source, ticks: setup + ticks, bytes };
        Some((Task { part, job, known, enough, ticks, rng }, receipt))
    }

    /// Takes in what a task found.
    pub(super) fn book(&mut self, receipt: &Receipt, report: Report) {
        let Some(&(part, method)) = receipt.path.last() else { return };
        let before: Vec<u64> = receipt.path.iter().map(|&(part, _)| self.plan.size(part)).collect();
        let history = self.history(part);
        history.floor = history.floor.max(report.floor);
        history.admit(report.symmetric);
        if method == Method::Orbits {
            Arc::make_mut(&mut history.groups).add(report.groups);
        }
        if let Some(source) = receipt.source {
            let account = history.sources.entry(source).or_default();
            let size = report.design.as_ref().map(|design| design.len() as u64);
            let smallest = account.smallest.into_iter().chain(size).min();
            let failures = if smallest == account.smallest {
                account.failures + 1
            } else {
                account.failures / 2
            };
            *account = Account { ticks: account.ticks + report.ticks, failures, smallest };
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
            account.ticks = account.ticks - receipt.ticks + report.ticks.max(TURNS.least_charge);
            account.failures = if improved { 0 } else { account.failures + 1 };
        }
    }
}
