//! `cargo xtask`: the papers' tables, the benchmarks and the data download.

mod bench;
mod reproduce;

use std::process::ExitCode;

use clap::Parser;

/// The project's own tasks.
#[derive(Debug, Parser)]
#[command(name = "cargo xtask", bin_name = "cargo xtask")]
enum Task {
    /// Regenerate the papers' tables
    Reproduce(reproduce::Args),
    /// Measure speed and quality, beside other solvers, and write docs/benchmarks.md
    Bench(bench::Args),
}

/// What a task returns: its exit status, or an error for the user.
type Finished = Result<ExitCode, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    let finished = match Task::parse() {
        Task::Reproduce(args) => reproduce::run(args),
        Task::Bench(args) => bench::run(args),
    };
    finished.unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::from(2)
    })
}
