//! `verify`: checks a solution from scratch, whoever made it.

use std::path::PathBuf;

use coverkit::Decimal;
use coverkit::read::Source;

use crate::failure::Failure;
use crate::json::Object;
use crate::kind::{
    CoverArgs, Instance, LottoArgs, PartitionArgs, ProblemArgs, require_one_standard_input,
};
use crate::terminal;

pub(crate) const EXAMPLES: &str = "\
Examples:
  coverkit verify cover scp41.txt --demand 2 --solution answer.json
  coverkit verify partition people.csv --equal-size --solution groups.csv
  coverkit verify lotto 49 6 6 2 --solution tickets.txt

State the problem as it was solved, with the same options.";

#[derive(clap::Subcommand)]
pub(crate) enum Verify {
    /// Check that the chosen sets meet every demand
    #[command(after_help = EXAMPLES)]
    Cover(Check<CoverArgs>),
    /// Check a split into two groups, and give its largest difference
    #[command(after_help = EXAMPLES)]
    Partition(Check<PartitionArgs>),
    /// Prove tickets against every draw, or print a draw that wins nothing
    #[command(after_help = EXAMPLES)]
    Lotto(Check<LottoArgs>),
}

#[derive(clap::Args)]
pub(crate) struct Check<A: ProblemArgs> {
    #[command(flatten)]
    problem: A,

    /// The solution: a file from --output, or a plain list; `-` is standard input
    #[arg(long, value_name = "FILE", help_heading = "Solution")]
    solution: PathBuf,

    /// Print one JSON object in place of text
    #[arg(long, help_heading = "Solution")]
    json: bool,
}

impl Verify {
    pub(crate) fn run(&self) -> Result<(), Failure> {
        match self {
            Self::Cover(check) => check.run(),
            Self::Partition(check) => check.run(),
            Self::Lotto(check) => check.run(),
        }
    }
}

impl<A: ProblemArgs> Check<A> {
    fn run(&self) -> Result<(), Failure> {
        require_one_standard_input(&[self.problem.inputs(), vec![&self.solution]].concat())?;
        let instance = self.problem.load()?;
        let file = Source::open(&self.solution)?;
        let solution = instance.read_solution(&file)?;
        terminal::notes(file.notes());

        let (name, unit) = (A::Instance::OBJECTIVE, instance.unit());
        let objective = instance.verify(&solution.value).map(|units| instance.decimal(units));
        let fault = match (&objective, solution.objective) {
            (Err(fault), _) => Some(fault.clone()),
            (Ok(found), Some(claimed)) if !equal(*found, claimed) => Some(format!(
                "the file claims the objective {claimed}, but its solution has {found}{unit}"
            )),
            _ => None,
        };
        if self.json {
            let object = Object::new()
                .with("valid", fault.is_none())
                .with_decimal("objective", objective.ok())
                .with_some("fault", fault.as_ref());
            terminal::print(&object.text())?;
        } else if let (Ok(objective), None) = (objective, &fault) {
            terminal::print(&format!(
                "valid {}: {name} {objective}{unit}\n",
                A::Instance::SOLUTION
            ))?;
        }
        fault.map_or(Ok(()), |fault| Err(Failure::NoSolution(format!("invalid: {fault}"))))
    }
}

/// Whether two decimals are the same number, as 2.50 and 2.5 are.
fn equal(a: Decimal, b: Decimal) -> bool {
    let places = a.places.max(b.places);
    a.floor_to(places).is_some_and(|a| Some(a) == b.floor_to(places))
}
