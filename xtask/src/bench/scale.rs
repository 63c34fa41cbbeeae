//! Time and memory on large generated files, each read and solved in a process of its own.

use std::fmt::Write;
use std::path::PathBuf;

use coverkit::Decimal;
use coverkit::read::{Cover, Format};
use coverkit_generate::Generator;

use super::Fallible;
use super::child::{Job, Measured, measure};
use super::kernels::is_on_time;
use super::report::{Report, or_none, time, times};
use super::setup::Bench;

/// Ten times the size may take this many times as much and still count as about linear.
const LINEAR: f64 = 15.0;

fn write_matrix(bench: &Bench, generator: &Generator, format: Format) -> Fallible<PathBuf> {
    let path = bench.scratch.path().join("matrix.txt");
    std::fs::write(&path, Cover::from(generator.matrix(1)?).write(format)?.text)?;
    Ok(path)
}

/// The goal that `seconds` and memory grow about linearly from the first of `runs` to the second.
fn linear_goal(report: &mut Report, runs: &[Measured], seconds: impl Fn(&Measured) -> Option<f64>) {
    let growth = |of: &dyn Fn(&Measured) -> Option<f64>| Some(of(&runs[1])? / of(&runs[0])?);
    let both = [growth(&seconds), growth(&|run| run.megabytes.map(|size| size as f64))];
    let [time, memory] = both.map(|ratio| or_none(ratio.map(times)));
    report.goal(
        &format!("about linear: at most {LINEAR} times the time and memory at 10 times the size"),
        format!("time {time}, memory {memory}"),
        both.iter().all(|ratio| ratio.is_some_and(|ratio| ratio <= LINEAR)),
    );
}

pub(super) fn reading(bench: &Bench) -> Fallible<Report> {
    let method = "Generated files of 10,000 columns at 5% density in OR-Library's row layout. With \
                  1,000 rows that is the shape of scpnrh1. Each is read by a new process, the best \
                  of 5 runs.";
    let mut report = Report::new(method.to_owned(), &["rows", "bytes", "time", "peak memory"]);
    let mut runs = Vec::new();
    for rows in [1000, 10_000] {
        let shape = Generator::BalasHo {
            rows,
            columns: 10_000,
            density: 0.05,
            max_cost: 100,
            max_demand: 1,
        };
        let file = write_matrix(bench, &shape, Format::Orlib)?;
        let (bytes, job) = (file.metadata()?.len(), Job::Read { file });
        let tries = (0..5).map(|_| measure(&job)).collect::<Fallible<Vec<_>>>()?;
        let best = tries.into_iter().min_by(|a, b| a.reading.total_cmp(&b.reading));
        let run = runs.push_mut(best.ok_or("no run")?);
        report.row(&[&rows, &bytes, &time(run.reading), &run.memory()]);
    }
    linear_goal(&mut report, &runs, |run| Some(run.reading));
    Ok(report)
}

pub(super) fn columns(bench: &Bench) -> Fallible<Report> {
    let seconds = bench.limit(10.0);
    let method = format!(
        "Generated railway files of 5,000 rows with 10 nonzeros a column. A new process reads the \
         file and runs `auto` for {seconds} s on two threads. The time to the first cover includes \
         reading."
    );
    let header = ["columns", "reading", "first cover", "solving", "cost", "bound", "peak memory"];
    let mut report = Report::new(method, &header);
    let mut runs = Vec::new();
    for columns in [100_000, 1_000_000] {
        let shape = Generator::Railway { rows: 5000, columns, rows_per_column: 10, max_demand: 1 };
        let file = write_matrix(bench, &shape, Format::Rail)?;
        let run = runs.push_mut(measure(&Job::Cover { file, seconds })?);
        let [reading, solving] = [run.reading, run.solving].map(time);
        let [cost, bound] = [run.objective, run.bound].map(or_none);
        let first = or_none(run.first_solution.map(time));
        report.row(&[&columns, &reading, &first, &solving, &cost, &bound, &run.memory()]);
    }
    let (large, first) = (&runs[1], runs[1].first_solution);
    let in_time = first.is_some_and(|first| first <= 2.0);
    report.goal("a first cover within 2 s of the start", or_none(first.map(time)), in_time);
    report.goal("under 500 MB", large.memory(), large.is_under(500));
    linear_goal(&mut report, &runs, |run| run.first_solution);
    Ok(report)
}

pub(super) fn items(bench: &Bench) -> Fallible<Report> {
    let (items, dims, decimals, seconds) = (100_000, 10, 3, bench.limit(10.0));
    let method = format!(
        "Generated vectors, uniform from 0 to 100,000. A new process reads the file and runs `auto` \
         for {seconds} s on two threads."
    );
    let header = ["items", "measures", "reading", "solving", "difference", "peak memory"];
    let mut report = Report::new(method, &header);
    let vectors = Generator::UniformVectors { items, dims, max: 100_000, decimals }.vectors(1)?;
    let mut text = format!("{items} {dims}\n");
    for item in vectors.iter() {
        item.iter().try_for_each(|&value| write!(text, " {}", Decimal::new(value, decimals)))?;
        text.push('\n');
    }
    let file = bench.scratch.path().join("items.txt");
    std::fs::write(&file, text)?;
    let run = measure(&Job::Partition { file, seconds })?;
    let difference = or_none(run.objective.map(|units| Decimal::new(units, decimals)));
    report.row(&[
        &items,
        &dims,
        &time(run.reading),
        &time(run.solving),
        &difference,
        &run.memory(),
    ]);
    let answered = run.objective.is_some() && is_on_time(run.solving, seconds);
    report.goal("a verified answer within the time limit", time(run.solving), answered);
    report.goal("under 1 GB", run.memory(), run.is_under(1000));
    Ok(report)
}
