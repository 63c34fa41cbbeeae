//! One turn of one search on one part, with all that it needs to run on another thread.

use coverkit_lottery::subsets::{Set, first, unrank};
use coverkit_search::{Alarm, Effort, Stream, stream};
use rand::RngExt;

use super::method::MATRIX_TICKS;
use super::tuning::{FINISHING, REACH, TIGHTENING, TURNS};
use crate::construct::{merge_short, pad};
use crate::part::Part;
use crate::search::{
    Experience, Half, Induction, Local, OrbitSearch, Side, Stint, Symmetric, complete, polish,
    ring, search_below, spanning,
};

pub(super) enum Job {
    /// Local search from this design.
    Polish(Vec<Set>),
    /// Local search from a new greedy design.
    Restart,
    Orbits(OrbitSearch),
    Induce(Induction),
    /// Two halves, and the tickets that lie within one.
    Halves([Half; 2], Vec<Set>),
    /// Turán's ring of these groups.
    Ring(Vec<Side>),
    /// Search all smaller designs.
    Prove,
}

pub(super) struct Task {
    pub(super) part: Part,
    pub(super) job: Job,
    /// The size of the best design so far.
    pub(super) known: u64,
    /// A design of this size ends the task.
    pub(super) enough: u64,
    /// The ticks to search for, once the search is set up.
    pub(super) ticks: u64,
    pub(super) rng: Stream,
}

#[derive(Default)]
pub(super) struct Report {
    pub(super) design: Option<Vec<Set>>,
    pub(super) symmetric: Vec<Symmetric>,
    pub(super) groups: Experience,
    /// No design has fewer tickets than this.
    pub(super) floor: u64,
    pub(super) ticks: u64,
}

impl Task {
    pub(super) fn run(mut self, alarm: &Alarm) -> Report {
        let effort = &mut Effort::new(u64::MAX, alarm);
        let mut report = Report::default();
        match std::mem::replace(&mut self.job, Job::Prove) {
            Job::Polish(design) => {
                report.design = self.polish(&design, self.ticks, |_| u64::MAX, effort);
            }
            Job::Restart => {
                let design = self.complete(Vec::new(), 3 * self.known, effort);
                report.design = design.map(|design| self.tighten(design, effort));
            }
            Job::Orbits(search) => {
                (report.symmetric, report.groups) = search.run(&mut self.rng, effort);
                let end = effort.spent() + self.ticks;
                for symmetric in &mut report.symmetric {
                    if report.design.is_some() && effort.spent() > end {
                        break;
                    }
                    let design = self.finish(symmetric.design.clone(), effort);
                    symmetric.polished = design.len();
                    report.design = report.design.into_iter().chain([design]).min_by_key(Vec::len);
                }
            }
            Job::Induce(induction) => {
                let tickets = induction.run(self.ticks, &mut self.rng, effort);
                report.design = tickets.and_then(|tickets| self.realize(tickets, effort));
            }
            Job::Halves(halves, own) => {
                let tickets = spanning(halves, self.ticks, &mut self.rng, effort);
                report.design = tickets.and_then(|it| self.realize([own, it].concat(), effort));
            }
            Job::Ring(sides) => {
                let tickets = ring(sides, self.ticks, &mut self.rng, effort);
                report.design = self.realize(tickets, effort);
            }
            Job::Prove => self.prove(&mut report, effort),
        }
        Report { ticks: effort.spent(), ..report }
    }

    fn fork(&mut self) -> Stream {
        stream(self.rng.random(), "local search")
    }

    fn polish(
        &mut self,
        design: &[Set],
        ticks: u64,
        patience: impl Fn(u64) -> u64,
        effort: &mut Effort,
    ) -> Option<Vec<Set>> {
        polish(
            self.part,
            design,
            Stint { ticks, enough: self.enough, patience },
            self.fork(),
            effort,
        )
    }

    /// A regular design often has tickets to spare, so it is polished: the nearer it comes to the
    /// best, the more patiently.
    fn finish(&mut self, design: Vec<Set>, effort: &mut Effort) -> Vec<Set> {
        let (size, known) = (design.len() as u64, self.known);
        let near = size > self.enough && size <= known + known / FINISHING.near_divisor + 1;
        let quick = size.saturating_mul(Local::ticket_cost(self.part))
            < self.ticks / FINISHING.setup_divisor;
        if !near || !quick || Local::bytes(self.part, size).is_none() {
            return design;
        }
        let longest = self.ticks / FINISHING.turn_divisor;
        let step = Local::ticket_cost(self.part) + FINISHING.step_ticks;
        let patience = |size: u64| {
            let excess = 100 * size.saturating_sub(known) / known;
            let level = FINISHING.patience.iter().find(|level| excess <= level.excess);
            level.map_or(0, |level| {
                (longest / level.divisor).min(level.steps_per_ticket * size * step)
            })
        };
        let design = self.polish(&design, self.ticks, patience, effort).unwrap_or(design);
        self.known = known.min(design.len() as u64);
        design
    }

    /// Makes a design of tickets that may have places to spare, and may miss draws if `p > t` or a
    /// number is on none.
    fn realize(&mut self, mut design: Vec<Set>, effort: &mut Effort) -> Option<Vec<Set>> {
        let is_partial = design.iter().fold(0, |all, ticket| all | ticket) != first(self.part.n);
        merge_short(self.part.k, &mut design, effort);
        pad(self.part, &mut design);
        if self.part.p > self.part.t || is_partial {
            design = self.complete(design, self.known + self.known / 2, effort)?;
        }
        Some(self.tighten(design, effort))
    }

    fn complete(&mut self, tickets: Vec<Set>, most: u64, effort: &mut Effort) -> Option<Vec<Set>> {
        complete(self.part, tickets, most, self.ticks / self.known, &mut self.rng, effort)
    }

    /// Polishes a design that has many tickets to spare, for as long as they keep going.
    fn tighten(&mut self, design: Vec<Set>, effort: &mut Effort) -> Vec<Set> {
        let (size, known, cost) = (design.len() as u64, self.known, Local::ticket_cost(self.part));
        let setup = size.saturating_mul(cost);
        let turns = TIGHTENING.setup_turns[usize::from(self.part.p > self.part.t)];
        let is_slow = cost >= REACH.ticket_cost || setup > turns * self.ticks;
        if size > 2 * known || is_slow || Local::bytes(self.part, size).is_none() {
            return design;
        }
        let patience = |size: u64| {
            let excess = 100 * size.saturating_sub(known) / known;
            TIGHTENING.steps * (cost + TIGHTENING.step_ticks)
                / (1 + excess / TIGHTENING.halving_excess)
        };
        let ticks = TIGHTENING.turns * (self.ticks + 2 * TURNS.first) + setup;
        self.polish(&design, ticks, patience, effort).unwrap_or(design)
    }

    fn prove(&self, report: &mut Report, effort: &mut Effort) {
        let Ok(Some(matrix)) = self.part.lottery().matrix_before(effort.alarm()) else { return };
        let Part { n, k, p, .. } = self.part;
        let node_cost = matrix.nonzeros() / self.known as usize
            + 10 * matrix.columns()
            + 4 * matrix.rows() * p as usize;
        effort.spend(MATRIX_TICKS * matrix.nonzeros());
        let end = effort.spent() + self.ticks;
        let finished = search_below(self.part, &matrix, self.known as usize, &mut |columns| {
            if let Some(columns) = columns {
                report.design = Some(columns.iter().map(|&j| unrank(j as usize, n, k)).collect());
            }
            effort.spend(node_cost);
            effort.spent() < end && !effort.is_over()
        });
        if finished {
            report.floor = report.design.as_ref().map_or(self.known, |design| design.len() as u64);
        }
    }
}
