//! The cost that `auto` reaches on each kind of covering file.

use coverkit::cover::{self, Matrix};

use super::Fallible;
use super::reference::{self, Reference};
use super::report::{Report, or_none, time};
use super::setup::{Bench, context};

/// A file's best-known cost, and ours if every seed found a cover.
struct Reached {
    name: &'static str,
    best_known: i64,
    cost: Option<i64>,
}

impl Reached {
    fn is_within(&self, slack: i64) -> bool {
        self.cost.is_some_and(|cost| cost <= self.best_known + slack)
    }

    /// In per cent.
    fn gap(&self) -> f64 {
        self.cost.map_or(f64::INFINITY, |cost| (cost as f64 / self.best_known as f64 - 1.0) * 100.0)
    }
}

fn run(
    bench: &Bench,
    files: &[Reference],
    seconds: f64,
    read: impl Fn(&str) -> Fallible<Matrix>,
) -> Fallible<(Report, Vec<Reached>)> {
    let (seconds, seeds) = (bench.limit(seconds), bench.seeds_phrase());
    let method = format!(
        "`auto` with its default parameters, two threads, {seconds} s, {seeds}. A run is stopped \
         when it reaches the best-known cost, and its time is without reading."
    );
    let mut report = Report::new(method, &["file", "best known", "cost", "gap", "time"]);
    let mut results = Vec::new();
    for file in files {
        let (name, best_known) = (file.name, file.best_known()?);
        let context = context(seconds, 2, Some(best_known));
        let worst = bench.worst(&cover::algorithms(), "auto", &read(name)?, &context)?;
        let gap = results.push_mut(Reached { name, best_known, cost: worst.objective }).gap();
        let gap = format!("{gap:.2}%");
        report.row(&[&name, &best_known, &or_none(worst.objective), &gap, &time(worst.seconds)]);
    }
    Ok((report, results))
}

/// A section whose goal is the best-known cost on every file.
fn all_best_known(
    bench: &Bench,
    files: &[Reference],
    goal: &str,
    read: impl Fn(&str) -> Fallible<Matrix>,
) -> Fallible<Report> {
    let (mut report, results) = run(bench, files, 10.0, read)?;
    report.goal_for_all(goal, &results.iter().map(|it| it.is_within(0)).collect::<Vec<_>>());
    Ok(report)
}

pub(super) fn weighted(bench: &Bench) -> Fallible<Report> {
    let goal = "the best-known cost on all 65, each within 10 s";
    all_best_known(bench, &reference::weighted(), goal, |name| bench.matrix(name))
}

pub(super) fn airline(bench: &Bench) -> Fallible<Report> {
    let files = reference::covers(&["aa03", "b727", "sasjump"]);
    all_best_known(bench, &files, "the optimum within 10 s", |name| bench.matrix(name))
}

pub(super) fn multicover(bench: &Bench) -> Fallible<Report> {
    let goal = "the 15 proven optima, and at most 405 and 123 on the open two, each within 10 s";
    all_best_known(bench, &reference::multicovers(), goal, |name| {
        let text = std::fs::read_to_string(bench.file(&format!("demands/{name}.demand"))?)?;
        let demands = text.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
        Ok(bench.matrix(name)?.with_demands(demands)?)
    })
}

pub(super) fn rail(bench: &Bench) -> Fallible<Report> {
    let files = reference::covers(&["rail"]);
    let (mut report, results) = run(bench, &files, 10.0, |name| bench.matrix(name))?;
    let costs: Vec<String> = results.iter().map(|it| or_none(it.cost)).collect();
    let met = results.iter().all(|it| it.is_within(i64::from(it.name == "rail507")));
    report.goal("at most 175, 182 and 211, each within 10 s", costs.join(", "), met);
    Ok(report)
}

pub(super) fn unicost(bench: &Bench) -> Fallible<Report> {
    let mut files = reference::covers(&["scpclr", "scpcyc", "data."]);
    files.retain(|file| file.name != "data.729");
    let (mut report, results) = run(bench, &files, 30.0, |name| bench.matrix(name))?;
    let mean = results.iter().map(Reached::gap).sum::<f64>() / results.len() as f64;
    report.goal("a mean gap of 1% or less at 30 s", format!("{mean:.2}%"), mean <= 1.0);
    Ok(report)
}
