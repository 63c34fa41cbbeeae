//! `cover`, `partition` and `lotto`: check the options, read, search, and hand over the answer.

use std::io::{self, IsTerminal};
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::time::Duration;

use coverkit::{Budget, Context, Decimal, Error, Problem, Progress, Settings, Solver};
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::Value;

use crate::answer::Answer;
use crate::destination::Destination;
use crate::failure::Failure;
use crate::interrupt::Interrupt;
use crate::kind::{Instance, ProblemArgs, require_one_standard_input};
use crate::terminal;

#[derive(clap::Args)]
pub(crate) struct Solve<A: ProblemArgs> {
    #[command(flatten)]
    problem: A,

    #[command(flatten)]
    search: Search,

    /// Also write the answer to FILE: as JSON, or as a table if the name ends in .csv or .tsv
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,

    /// Print one JSON object in place of text
    #[arg(long, help_heading = "Output")]
    json: bool,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Search")]
struct Search {
    /// The algorithm; `coverkit algorithms` lists them
    #[arg(short, long, value_name = "NAME", default_value = "auto")]
    algorithm: String,

    /// Stop after this long, not counting the reading; it holds beside --iterations too
    #[arg(short, long, value_name = "SECONDS", default_value = "10")]
    #[arg(value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Duration,

    /// Stop after this much work; the same seed and threads then give the same answer
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    iterations: Option<u64>,

    /// Stop at a solution this good
    #[arg(long, value_name = "VALUE", value_parser = target, allow_negative_numbers = true)]
    target: Option<Decimal>,

    /// The seed of every random choice
    #[arg(long, value_name = "N", default_value = "1", allow_negative_numbers = true)]
    seed: u64,

    /// The most threads to use [default: one for each core]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    threads: Option<usize>,

    /// Set a parameter of the algorithm; may be repeated
    #[arg(long, value_name = "KEY=VALUE", value_parser = setting)]
    set: Vec<(String, Value)>,
}

impl<A: ProblemArgs> Solve<A> {
    pub(crate) fn run(&self) -> Result<(), Failure> {
        let interrupt = Interrupt::install();
        let solver = self.search.solver::<A::Instance>()?;
        let inputs = self.problem.inputs();
        require_one_standard_input(&inputs)?;
        let check = |path| Destination::check(path, &inputs);
        let destination = self.output.as_deref().map(check).transpose()?;
        let instance = self.problem.load()?;

        let context = self.search.context(instance.problem()).with_cancel(interrupt.defer());
        let (watched, spinner) = with_progress(context.clone(), &instance);
        let outcome = solver.solve(instance.problem(), &watched);
        spinner.finish_and_clear();
        let outcome = outcome.map_err(|error| match error {
            Error::Failed(_) => Failure::NoSolution(format!("error: {error}")),
            _ => Failure::usage(error),
        })?;
        let answer =
            Answer { instance: &instance, algorithm: &self.search.algorithm, context, outcome };
        self.deliver(&answer, destination)
    }

    fn deliver(
        &self,
        answer: &Answer<A::Instance>,
        destination: Option<Destination>,
    ) -> Result<(), Failure> {
        let Some(solution) = &answer.outcome.solution else {
            let (message, object) = answer.without_solution();
            if self.json || matches!(destination, Some(Destination::StandardOutput)) {
                terminal::print(&object.text())?;
            }
            return Err(Failure::NoSolution(message));
        };
        // The file comes first, since a reader of standard output may keep us waiting.
        let written = destination.as_ref().map_or(Ok(()), |destination| {
            destination.write(&match self.output.as_deref().and_then(delimiter) {
                Some(delimiter) => answer.table(solution, delimiter),
                None => answer.json(solution),
            })
        });
        if matches!(destination, Some(Destination::StandardOutput)) {
            return written;
        }
        let printed = if self.json { answer.json(solution) } else { answer.text(solution) };
        written.and(terminal::print(&printed))
    }
}

impl Search {
    fn solver<I: Instance>(&self) -> Result<Box<dyn Solver<I::Problem> + Send + Sync>, Failure> {
        let registry = I::algorithms();
        let algorithm = registry.get(&self.algorithm).map_err(Failure::usage)?;
        let settings: Settings = self.set.iter().cloned().collect();
        algorithm.solver(&settings).map_err(Failure::usage)
    }

    fn context(&self, problem: &impl Problem) -> Context {
        let mut budget = Budget::time(self.time_limit);
        budget.work = self.iterations;
        // A target too large to scale is one that every solution meets.
        budget.target =
            self.target.map(|value| value.floor_to(problem.decimals()).unwrap_or(i64::MAX));
        let cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
        let threads = self.threads.filter(|&threads| threads > 0).unwrap_or_else(cores);
        Context::new(budget).with_seed(self.seed).with_threads(threads)
    }
}

/// Shows the best objective and bound on standard error, if that is a terminal.
fn with_progress<I: Instance>(context: Context, instance: &I) -> (Context, ProgressBar) {
    if !io::stderr().is_terminal() {
        return (context, ProgressBar::hidden());
    }
    let style = ProgressStyle::with_template("{spinner} {elapsed}  {wide_msg}");
    let spinner = ProgressBar::new_spinner().with_style(style.expect("the template is valid"));
    spinner.set_message("searching");
    spinner.enable_steady_tick(Duration::from_millis(100));
    let (shown, places) = (spinner.clone(), instance.problem().decimals());
    let observer = move |progress: &Progress| {
        let [objective, bound] = [progress.objective, progress.bound].map(|value| {
            value.map_or("-".to_owned(), |units| Decimal::new(units, places).to_string())
        });
        shown.set_message(format!(
            "{} {objective}  bound {bound}  (Ctrl-C takes this answer)",
            I::OBJECTIVE
        ));
    };
    (context.with_observer(observer), spinner)
}

/// The field delimiter of a file whose name asks for a table.
fn delimiter(path: &Path) -> Option<u8> {
    match path.extension()?.to_ascii_lowercase().to_str()? {
        "csv" => Some(b','),
        "tsv" => Some(b'\t'),
        _ => None,
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds.is_finite() && seconds >= 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("expected a number of seconds, zero or more, such as 2.5"),
    }
}

fn target(text: &str) -> Result<Decimal, String> {
    let value = coverkit::read::decimal(text).map_err(|error| error.to_string())?;
    if value.units < 0 { Err("no objective is below zero".to_owned()) } else { Ok(value) }
}

/// A value is JSON if it can be, as `0.9`, `true` and `null` are, and otherwise a word.
fn setting(text: &str) -> Result<(String, Value), &'static str> {
    let (key, value) = text.split_once('=').ok_or("expected KEY=VALUE")?;
    let value = value.trim();
    // JSON has no `.5`.
    let number = || value.parse().ok().and_then(serde_json::Number::from_f64).map(Value::Number);
    let value = serde_json::from_str(value).ok().or_else(number).unwrap_or_else(|| value.into());
    Ok((key.trim().replace('-', "_"), value))
}
