//! The three kinds of problem, behind what `solve` and `verify` need of each.

mod cover;
mod lotto;
mod partition;

use std::path::Path;

use coverkit::read::{self, Source};
use coverkit::{Decimal, Problem, Registry};

use crate::failure::Failure;
use crate::json::Object;

pub(crate) use cover::{CoverArgs, formats};
pub(crate) use lotto::LottoArgs;
pub(crate) use partition::PartitionArgs;

pub(crate) type SolutionOf<I> = <<I as Instance>::Problem as Problem>::Solution;

/// The arguments that state a problem.
pub(crate) trait ProblemArgs: clap::Args {
    type Instance: Instance;

    /// The files that it reads.
    fn inputs(&self) -> Vec<&Path>;

    /// Reads the problem, and shows the reader's notes.
    fn load(&self) -> Result<Self::Instance, Failure>;
}

/// A problem with its user's names.
pub(crate) trait Instance {
    type Problem: Problem;

    /// What a solution is called.
    const SOLUTION: &str;
    /// What the objective is called.
    const OBJECTIVE: &str;

    fn algorithms() -> Registry<Self::Problem>;

    fn problem(&self) -> &Self::Problem;

    /// The problem's name and size, on one line.
    fn describe(&self) -> String;

    /// The solution, for a person.
    fn text(&self, solution: &SolutionOf<Self>) -> String;

    /// The object with the solution's keys added.
    fn json(&self, solution: &SolutionOf<Self>, object: Object) -> Object;

    /// A header and rows, for a spreadsheet.
    fn table(&self, solution: &SolutionOf<Self>) -> Vec<Vec<String>>;

    fn read_solution(&self, file: &Source)
    -> Result<read::Solution<SolutionOf<Self>>, read::Error>;

    /// The verifier's objective, or its complaint in the user's names.
    fn verify(&self, solution: &SolutionOf<Self>) -> Result<i64, String> {
        self.problem().verify(solution).map_err(|violation| violation.to_string())
    }

    /// Why no solution exists, in a sentence and as keys added to the object.
    fn why_infeasible(&self, object: Object) -> (String, Object) {
        ("no solution exists".to_owned(), object)
    }

    /// A value in the problem's scaled units, as the number that it stands for.
    fn decimal(&self, units: i64) -> Decimal {
        Decimal::new(units, self.problem().decimals())
    }

    /// What follows an objective or a bound in text.
    fn unit(&self) -> &'static str {
        ""
    }
}

/// Standard input can be read only once.
pub(crate) fn require_one_standard_input(inputs: &[&Path]) -> Result<(), Failure> {
    match inputs.iter().filter(|&&path| path == Path::new("-")).count() {
        0 | 1 => Ok(()),
        _ => Err(Failure::usage("only one file can be `-`, standard input")),
    }
}
