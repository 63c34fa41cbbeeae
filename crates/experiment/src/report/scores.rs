//! A table's records, gathered by row, algorithm and instance.

use crate::Experiment;
use crate::load::Row;
use crate::number::Number;
use crate::plan::{Entry, TablePlan};
use crate::record::{End, Record};
use crate::spec::{AlgorithmEntry, Known, PUBLISHED_OPTIMUM};

/// The runs of one algorithm on one instance: one for each seed.
pub(super) struct Runs<'a>(pub(super) Vec<&'a Record>);

impl Runs<'_> {
    /// The first of the runs with the least objective.
    pub(super) fn best_run(&self) -> Option<&Record> {
        self.0.iter().copied().filter(|run| run.objective.is_some()).min_by_key(|run| run.objective)
    }

    pub(super) fn best(&self) -> Option<Number> {
        self.best_run()?.objective()
    }

    pub(super) fn worst(&self) -> Option<Number> {
        self.0.iter().filter_map(|run| run.objective()).max()
    }

    /// The mean objective of the runs that found a solution. The sum is exact, so that ties stay ties.
    pub(super) fn mean(&self) -> Option<f64> {
        let units = || self.0.iter().filter_map(|run| run.objective).map(i128::from);
        let scale = 10f64.powi(self.best_run()?.decimals as i32);
        Some(units().sum::<i128>() as f64 / units().count() as f64 / scale)
    }

    pub(super) fn bound(&self) -> Option<Number> {
        self.0.iter().filter_map(|run| run.bound()).max()
    }

    /// Whether the algorithm was tried: neither skipped nor refused.
    pub(super) fn ran(&self) -> bool {
        self.0.iter().any(|run| !matches!(run.end, End::Refused(_)))
    }
}

/// One algorithm in one row.
pub(super) struct Score<'a> {
    pub(super) algorithm: &'a AlgorithmEntry,
    pub(super) entry: &'a Entry,
    /// By instance.
    pub(super) runs: Vec<Runs<'a>>,
    pub(super) published: Option<Number>,
}

impl Score<'_> {
    pub(super) fn records(&self) -> impl Iterator<Item = &Record> {
        self.runs.iter().flat_map(|runs| runs.0.iter().copied())
    }

    /// How many runs the budget stopped before the algorithm's own end.
    pub(super) fn cut_short(&self) -> usize {
        let stopped = self.records().filter(|run| matches!(run.end, End::Work | End::Time));
        if self.entry.finishes { stopped.count() } else { 0 }
    }

    /// Whether the paper's own budget might have given more.
    pub(super) fn held_back(&self) -> bool {
        self.entry.reduced && self.records().any(|run| matches!(run.end, End::Work | End::Time))
    }
}

pub(super) struct Line<'a> {
    pub(super) row: &'a Row,
    /// By algorithm.
    pub(super) scores: Vec<Score<'a>>,
    /// By instance: the reference values together with what this table's runs show.
    pub(super) known: Vec<Known>,
}

impl Line<'_> {
    /// What gaps are measured from: the optimum, or the reference's best, or else ours.
    pub(super) fn base(&self, instance: usize) -> Option<Number> {
        let known = self.known[instance];
        Some(known.optimum().or(self.row.known.upper).or(known.upper)?.padded(self.row.decimals()))
    }

    /// How far `value` lies above the base, in percent.
    pub(super) fn gap(&self, instance: usize, value: Option<Number>) -> Option<f64> {
        Some(100.0 * (ratio(value?, self.base(instance)?)? - 1.0))
    }

    /// Whether published objectives may be set against ours.
    pub(super) fn is_comparable(&self) -> bool {
        self.row.same_problem && self.known.len() == 1
    }

    /// Whether a published objective is below the proven optimum, or below a valid bound on it.
    pub(super) fn is_too_low(&self, published: Number) -> bool {
        self.is_comparable() && self.known[0].lower.is_some_and(|lower| published < lower)
    }

    /// Why an objective that is published as optimal is not.
    pub(super) fn refutation(&self, optimum: Number) -> Option<String> {
        if let Some(ceiling) = self.row.ceiling.filter(|&ceiling| optimum > ceiling) {
            return Some(format!("no optimum of this size exceeds {ceiling}"));
        }
        let ours = self.known[0].upper.filter(|&upper| self.is_comparable() && upper < optimum);
        let theirs = self.scores.iter().filter_map(|score| {
            let lower = score.published.filter(|&value| value < optimum && !self.is_too_low(value));
            lower.map(|value| format!("the paper's {} has {value}", score.algorithm.label()))
        });
        ours.map(|upper| format!("{upper} is known")).into_iter().chain(theirs).next()
    }

    pub(super) fn published_optimum(&self) -> Option<Number> {
        self.row.published(Some(PUBLISHED_OPTIMUM))
    }
}

pub(super) struct Results<'a> {
    pub(super) experiment: &'a Experiment,
    pub(super) lines: Vec<Line<'a>>,
}

impl<'a> Results<'a> {
    pub(super) fn new(table: &'a TablePlan<'a>, records: &[&'a Record]) -> Self {
        let line = |(row, entries): (&'a Row, &'a Vec<Entry>)| {
            let runs = |cells: &Vec<usize>| Runs(cells.iter().map(|&i| records[i]).collect());
            let score = |(algorithm, entry): (&'a AlgorithmEntry, &'a Entry)| Score {
                algorithm,
                entry,
                runs: entry.cells.iter().map(runs).collect(),
                published: row.published(algorithm.published.as_deref()),
            };
            let scores: Vec<Score> =
                table.experiment.algorithms().zip(entries).map(score).collect();
            let known = (0..row.instances.len()).map(|i| {
                let runs = scores.iter().map(|score| &score.runs[i]);
                let shown = runs.map(|runs| Known { upper: runs.best(), lower: runs.bound() });
                let ours = shown.fold(Known::default(), Known::and);
                // A verified solution outranks a reference that says there is none so good.
                let lower = row.known.lower.filter(|&lower| ours.upper.is_none_or(|u| u >= lower));
                ours.and(Known { lower, ..row.known })
            });
            Line { row, known: known.collect(), scores }
        };
        let lines = table.rows.iter().zip(&table.entries).map(line).collect();
        Self { experiment: table.experiment, lines }
    }

    /// Each instance, as its line and its place there.
    pub(super) fn instances(&self) -> impl Iterator<Item = (&Line<'a>, usize)> + Clone {
        self.lines.iter().flat_map(|line| (0..line.known.len()).map(move |i| (line, i)))
    }

    pub(super) fn has_stand_ins(&self) -> bool {
        self.lines.iter().any(|line| line.row.stand_in)
    }
}

/// Two algorithms' mean objectives on each instance that both ran on; infinite where none was found.
/// The best would favour the algorithm that has more seeds.
pub(super) fn pairs(lines: &[Line<'_>], first: usize, second: usize) -> Vec<(f64, f64)> {
    let value = |runs: &Runs| runs.mean().unwrap_or(f64::INFINITY);
    let both = lines.iter().flat_map(|l| l.scores[first].runs.iter().zip(&l.scores[second].runs));
    both.filter(|(a, b)| a.ran() && b.ran()).map(|(a, b)| (value(a), value(b))).collect()
}

/// `value / base`, which is 1 if both are zero and unknown if only the base is.
pub(super) fn ratio(value: Number, base: Number) -> Option<f64> {
    if value == base {
        return Some(1.0);
    }
    Some(value.to_f64() / base.to_f64()).filter(|ratio| ratio.is_finite())
}

pub(super) fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.into_iter().fold((0.0, 0u32), |(sum, n), value| (sum + value, n + 1));
    (count > 0).then(|| sum / f64::from(count))
}
