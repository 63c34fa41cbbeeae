//! The outcome of a search as text, as JSON and as a table.

use std::time::Duration;

use coverkit::{Context, Decimal, Outcome, Status, Stop};
use coverkit_report::visible;

use crate::json::Object;
use crate::kind::{Instance, SolutionOf};
use crate::terminal::counted;

pub(crate) struct Answer<'a, I: Instance> {
    pub(crate) instance: &'a I,
    pub(crate) algorithm: &'a str,
    pub(crate) context: Context,
    pub(crate) outcome: Outcome<SolutionOf<I>>,
}

impl<I: Instance> Answer<'_, I> {
    pub(crate) fn text(&self, solution: &SolutionOf<I>) -> String {
        let Outcome { objective, bound, status, elapsed, time_to_best, .. } = self.outcome;
        let show = |units| format!("{}{}", self.instance.decimal(units), self.instance.unit());
        let status = match status {
            Status::Optimal => "optimal".to_owned(),
            _ => format!("feasible; {}", self.ending()),
        };
        let [elapsed, to_best] = [elapsed, time_to_best].map(|time| time.as_secs_f64());
        let lines = [
            ("problem", Some(visible(&self.instance.describe()))),
            ("algorithm", Some(format!("{}, seed {}", self.algorithm, self.context.seed))),
            ("time", Some(format!("{elapsed:.2} s, best found after {to_best:.2} s"))),
            ("status", Some(status)),
            (I::OBJECTIVE, objective.map(show)),
            ("bound", Some(bound.map_or("none".to_owned(), show))),
            ("gap", objective.zip(bound).map(|(objective, bound)| gap(objective, bound))),
        ];
        let line = |(label, value): (_, Option<_>)| Some(format!("{label:<10}  {}\n", value?));
        let summary: String = lines.into_iter().filter_map(line).collect();
        format!("{summary}\n{}", self.instance.text(solution))
    }

    pub(crate) fn json(&self, solution: &SolutionOf<I>) -> String {
        self.instance.json(solution, self.summary()).text()
    }

    pub(crate) fn table(&self, solution: &SolutionOf<I>, delimiter: u8) -> String {
        let mut writer = csv::WriterBuilder::new().delimiter(delimiter).from_writer(Vec::new());
        for row in self.instance.table(solution) {
            writer.write_record(row).expect("the rows are equally long, and go to memory");
        }
        let text = String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned();
        // Without a byte-order mark, Excel takes UTF-8 for a legacy encoding.
        if text.is_ascii() { text } else { format!("\u{feff}{text}") }
    }

    /// The message and the JSON object for an outcome with no solution.
    pub(crate) fn without_solution(&self) -> (String, Object) {
        if self.outcome.status == Status::Infeasible {
            let (why, object) = self.instance.why_infeasible(self.summary());
            return (format!("infeasible: {why}"), object);
        }
        let (algorithm, solution, ending) = (self.algorithm, I::SOLUTION, self.ending());
        let message =
            format!("none found: a {solution} exists, but `{algorithm}` found none; {ending}");
        (message, self.summary())
    }

    fn summary(&self) -> Object {
        let outcome = &self.outcome;
        let decimal = |value: Option<i64>| value.map(|units| self.instance.decimal(units));
        let status = match outcome.status {
            Status::Optimal => "optimal",
            Status::Feasible => "feasible",
            Status::Infeasible => "infeasible",
            _ => "none_found",
        };
        let stop = match outcome.stop {
            Stop::Target => "target",
            Stop::Work => "iterations",
            Stop::Time => "time_limit",
            Stop::Cancelled => "interrupted",
            _ => "finished",
        };
        Object::new()
            .with("status", status)
            .with_decimal("objective", decimal(outcome.objective))
            .with_decimal("bound", decimal(outcome.bound))
            .with("algorithm", self.algorithm)
            .with("seed", self.context.seed)
            .with("threads", self.context.threads)
            .with_decimal("seconds", Some(seconds(outcome.elapsed)))
            .with_decimal(
                "seconds_to_best",
                outcome.objective.map(|_| seconds(outcome.time_to_best)),
            )
            .with("iterations", outcome.work)
            .with("stop", stop)
    }

    /// What ended the run.
    fn ending(&self) -> String {
        let budget = self.context.budget;
        match self.outcome.stop {
            Stop::Target => "stopped at the target".to_owned(),
            Stop::Work => {
                let limit = counted(budget.work.unwrap_or(0) as usize, "iteration");
                format!("stopped at the limit of {limit}")
            }
            Stop::Time => {
                let limit = budget.time.unwrap_or_default().as_secs_f64();
                let early = budget.work.map_or(String::new(), |work| {
                    format!(", after {} of {work} iterations", self.outcome.work)
                });
                format!("stopped at the time limit of {limit} s{early}")
            }
            Stop::Cancelled => "interrupted".to_owned(),
            _ => "the algorithm ran to its end".to_owned(),
        }
    }
}

/// How far the bound is below the objective, rounded up so that only a proof shows as zero.
fn gap(objective: i64, bound: i64) -> String {
    let open = u128::from(objective.abs_diff(bound.max(0)));
    let hundredths = (open * 10_000).div_ceil(u128::from(objective.unsigned_abs().max(1)));
    format!("{}%", Decimal::new(hundredths as i64, 2))
}

fn seconds(time: Duration) -> Decimal {
    Decimal::new(time.as_micros() as i64, 6)
}

#[test]
fn only_a_proof_has_no_gap() {
    let gaps = [(0, 0), (429, 429), (1 << 60, (1 << 60) - 1), (200, 150), (5, -3)];
    assert_eq!(gaps.map(|(a, b)| gap(a, b)), ["0.00%", "0.00%", "0.01%", "25.00%", "100.00%"]);
}
