//! A minimisation model that either back end can solve, and the watch kept over that solve.

use std::ops::RangeInclusive;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use coverkit_search::{Alarm, Error, Run};

use crate::backend::{self, Limits, Report};

/// How often the waiting thread looks at the alarm.
const WATCH_INTERVAL: Duration = Duration::from_millis(5);
/// How long after the deadline the back end may still hand in what it has.
const LAST_CALL: Duration = Duration::from_millis(60);
/// The error, relative to the size of the data, that a back end's bound is allowed.
const TOLERANCE: f64 = 1e-6;

pub(crate) struct Variable {
    pub(crate) cost: f64,
    pub(crate) range: RangeInclusive<f64>,
    pub(crate) binary: bool,
}

/// Variables are numbered from 0 in the order added.
#[derive(Default)]
pub(crate) struct Model {
    pub(crate) variables: Vec<Variable>,
    terms: Vec<(u32, f64)>,
    /// Each row's end in `terms`, and the range that its sum must lie in.
    rows: Vec<(usize, RangeInclusive<f64>)>,
    /// A feasible value for every variable, to start from.
    pub(crate) start: Option<Vec<f64>>,
}

impl Model {
    pub(crate) fn add_binary(&mut self, cost: f64) -> u32 {
        self.add(Variable { cost, range: 0.0..=1.0, binary: true })
    }

    /// An end of `range` may be infinite.
    pub(crate) fn add_continuous(&mut self, cost: f64, range: RangeInclusive<f64>) -> u32 {
        self.add(Variable { cost, range, binary: false })
    }

    fn add(&mut self, variable: Variable) -> u32 {
        self.variables.push(variable);
        self.variables.len() as u32 - 1
    }

    /// Holds a sum of distinct variables, each with its factor, in `range`. An end may be infinite.
    pub(crate) fn add_row(
        &mut self,
        terms: impl IntoIterator<Item = (u32, f64)>,
        range: RangeInclusive<f64>,
    ) {
        self.terms.extend(terms);
        self.rows.push((self.terms.len(), range));
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = (&[(u32, f64)], &RangeInclusive<f64>)> {
        self.rows.iter().scan(0, |start, (end, range)| {
            Some((&self.terms[std::mem::replace(start, *end)..*end], range))
        })
    }

    /// Solves a feasible model within the run's budget, and counts its nodes as work.
    ///
    /// `take` is handed each report, and offers the run its exact reading of it. A finished search
    /// reports its objective as its bound, which [`safe_bound`] turns into a proof where it is one.
    pub(crate) fn solve<S>(
        self,
        run: &mut Run<S>,
        mut take: impl FnMut(&Report, &mut Run<S>),
    ) -> Result<(), Error> {
        if run.should_stop() {
            return Ok(());
        }
        let mut counted = 0;
        self.watch(Limits { alarm: run.alarm().clone(), nodes: run.work_left() }, |report| {
            run.spend(report.nodes.saturating_sub(counted));
            counted = counted.max(report.nodes);
            take(report, run);
            !run.should_stop()
        })
    }

    /// Runs the back end on its own thread, and hands `take` its reports while that returns `true`.
    pub(crate) fn watch(
        self,
        limits: Limits,
        mut take: impl FnMut(&Report) -> bool,
    ) -> Result<(), Error> {
        let alarm = limits.alarm.clone();
        // Without a buffer the back end learns at once that nobody listens any more.
        let (sender, receiver) = mpsc::sync_channel(0);
        let worker = std::thread::Builder::new()
            .name("milp".to_owned())
            .spawn(move || backend::solve(self, &limits, &|report| sender.send(report).is_ok()))
            .map_err(|cause| Error::Failed(format!("no thread for the back end: {cause}")))?;
        let mut last_call = None;
        // microlp has nothing to hand in before its root is solved, and reports when it is.
        let mut has_more = cfg!(feature = "highs");
        loop {
            match receiver.recv_timeout(WATCH_INTERVAL) {
                Ok(report) if !take(&report) => return Ok(()),
                Err(RecvTimeoutError::Disconnected) => break,
                Ok(report) => has_more |= report.nodes > 0,
                Err(RecvTimeoutError::Timeout) => {}
            }
            if alarm.rings()
                && (!has_more
                    || last_call.get_or_insert_with(|| Alarm::default().within(LAST_CALL)).rings())
            {
                return Ok(());
            }
        }
        worker
            .join()
            .unwrap_or_else(|_| Err("the back end broke down".to_owned()))
            .map_err(Error::Failed)
    }
}

/// The whole-number bound that follows from a back end's `bound`, where the largest coefficient
/// that bears on the objective is `magnitude`. Both are in the problem's own units.
///
/// Once the tolerance reaches a whole unit, this falls short of even a finished search's objective.
pub(crate) fn safe_bound(bound: f64, magnitude: f64) -> i64 {
    (bound - TOLERANCE * (1.0 + bound.abs() + magnitude)).ceil() as i64
}

/// A power of two to divide the data by, so that `magnitude` falls in a back end's range.
pub(crate) fn scale_for(magnitude: f64) -> f64 {
    (magnitude.max(1.0).log2().ceil() - 16.0).max(0.0).exp2()
}
