//! Vector partitioning, against the proven optima and the values of Kojić and Savić.

use coverkit::partition::{self, Vectors};
use coverkit::{Decimal, Outcome, Problem, Status, read};

use super::Fallible;
use super::reference::{self, Reference};
use super::report::{Report, geometric_mean, or_none, time};
use super::setup::{Bench, context, solve};

/// What a plain merge tree reached on the 500 uniform items in 6 to 10 s on one thread:
/// the number of measures, and the difference in thousandths.
const MERGE_TREE: [(usize, i64); 3] = [(5, 988), (10, 508_000), (20, 12_894_000)];

/// The problem `50_3b` is the first 50 items and the first 3 measures of file b.
fn vectors(bench: &Bench, name: &str) -> Fallible<Vectors> {
    let (items, rest) = name.split_once('_').ok_or(format!("{name} names no problem"))?;
    let (dims, letter) = rest.split_at(rest.len() - 1);
    let all = read::items(bench.file(&format!("mdtwnpp/mdtwnpp_500_20{letter}.txt"))?)?.vectors;
    Ok(all.prefix(items.parse()?, dims.parse()?)?)
}

fn run(
    algorithm: &str,
    vectors: &Vectors,
    seconds: f64,
    target: Option<i64>,
) -> Fallible<Outcome<Vec<bool>>> {
    solve(&partition::algorithms(), algorithm, vectors, &context(seconds, 2, target))
}

fn shown(units: Option<i64>, vectors: &Vectors) -> String {
    or_none(units.map(|units| Decimal::new(units, vectors.decimals())))
}

/// Ours over theirs. A difference of zero counts as one unit, so that a mean of ratios stays one.
fn ratio(ours: Option<i64>, theirs: i64) -> f64 {
    ours.map_or(f64::INFINITY, |ours| ours.max(1) as f64 / theirs.max(1) as f64)
}

pub(super) fn exact(bench: &Bench) -> Fallible<Report> {
    let seconds = bench.limit(60.0);
    let method = format!("`exact` on two threads, for at most {seconds} s, one run.");
    let mut report = Report::new(method, &["problem", "optimum", "`exact`", "status", "time"]);
    let (mut few, mut ten) = (Vec::new(), Vec::new());
    for file in reference::partitions(50) {
        let vectors = vectors(bench, file.name)?;
        let Some(optimum) = file.value("optimum", vectors.decimals()) else { continue };
        let outcome = run("exact", &vectors, seconds, None)?;
        let proved = outcome.status == Status::Optimal && outcome.objective == Some(optimum);
        let taken = outcome.elapsed.as_secs_f64();
        let (group, allowed) =
            if vectors.dims() <= 5 { (&mut few, 10.0) } else { (&mut ten, 60.0) };
        group.push(proved && taken <= allowed);
        let [optimum, ours] = [Some(optimum), outcome.objective].map(|it| shown(it, &vectors));
        report.row(&[&file.name, &optimum, &ours, &outcome.status, &time(taken)]);
    }
    report.goal_for_all("up to 5 measures: the optimum, proved within 10 s", &few);
    report.goal_for_all("10 measures: the optimum, proved within 60 s", &ten);
    Ok(report)
}

/// `auto` beside the best published value of each of `files`, and the ratios of the two.
fn beside_published(
    bench: &Bench,
    files: &[Reference],
    stop_at_tie: bool,
) -> Fallible<(Report, Vec<f64>)> {
    let seconds = bench.limit(30.0);
    let stop = if stop_at_tie { " A run is stopped when it reaches that value." } else { "" };
    let method = format!(
        "`auto` on two threads, {seconds} s, seed 1. The published value is the best of the CPLEX, \
         EM and VNS columns of Kojić and Savić, whose heuristics ran for 600 s.{stop}"
    );
    let mut report =
        Report::new(method, &["problem", "published", "`auto`", "ratio", "found after"]);
    let mut ratios = Vec::new();
    for file in files {
        let vectors = vectors(bench, file.name)?;
        let values = ["cplex", "em", "vns"].map(|column| file.value(column, vectors.decimals()));
        let best =
            values.into_iter().flatten().min().ok_or(format!("{} has no value", file.name))?;
        let outcome = run("auto", &vectors, seconds, stop_at_tie.then_some(best))?;
        let ratio = format!("{:.3}", ratios.push_mut(ratio(outcome.objective, best)));
        let [theirs, ours] = [Some(best), outcome.objective].map(|it| shown(it, &vectors));
        report.row(&[
            &file.name,
            &theirs,
            &ours,
            &ratio,
            &time(outcome.time_to_best.as_secs_f64()),
        ]);
    }
    Ok((report, ratios))
}

pub(super) fn fifty(bench: &Bench) -> Fallible<Report> {
    let mut files = reference::partitions(50);
    files.retain(|file| file.value("optimum", 0).is_none());
    let (mut report, ratios) = beside_published(bench, &files, true)?;
    let tied: Vec<bool> = ratios.iter().map(|&ratio| ratio <= 1.0).collect();
    report.goal_for_all("ties or beats the published value on all ten", &tied);
    Ok(report)
}

pub(super) fn five_hundred(bench: &Bench) -> Fallible<Report> {
    let (mut report, ratios) = beside_published(bench, &reference::partitions(500), false)?;
    let (tied, mean) = (ratios.iter().filter(|&&it| it <= 1.0).count(), geometric_mean(&ratios));
    let measured = format!("{tied} of {}", ratios.len());
    report.goal("ties or beats the published value on at least 25, in 30 s", measured, tied >= 25);
    report.goal("a geometric mean of the ratios of 1.0 or less", format!("{mean:.3}"), mean <= 1.0);
    Ok(report)
}

pub(super) fn uniform(bench: &Bench) -> Fallible<Report> {
    let seconds = bench.limit(10.0);
    let method = format!(
        "`auto` on two threads, {seconds} s, seed 1, on the first items and measures of \
         uniform_500_20.txt. The baseline is what a plain merge tree reached on all 500 items in 6 \
         to 10 s on one thread; it is a recorded value, and there is none for fewer items."
    );
    let mut report = Report::new(method, &["items", "measures", "baseline", "`auto`", "ratio"]);
    let all = read::items(bench.file("other/uniform_500_20.txt")?)?.vectors;
    let mut below = Vec::new();
    for (dims, thousandths) in MERGE_TREE {
        let vectors = all.prefix(500, dims)?;
        let baseline = Decimal::new(thousandths, 3);
        let ours = run("auto", &vectors, seconds, None)?.objective;
        let ratio = ratio(ours, baseline.floor_to(vectors.decimals()).ok_or("too many decimals")?);
        below.push(ratio <= 0.8);
        report.row(&[&500, &dims, &baseline, &shown(ours, &vectors), &format!("{ratio:.3}")]);
    }
    for items in [100, 200] {
        let vectors = all.prefix(items, 10)?;
        let ours = run("auto", &vectors, seconds, None)?.objective;
        report.row(&[&items, &10, &"", &shown(ours, &vectors), &""]);
    }
    report.goal_for_all("at least 20% below the baseline, in 10 s", &below);
    Ok(report)
}
