//! Set covering and multicover.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use coverkit::cover::Matrix;
use coverkit::read::{self, Cover, Format, Source};
use coverkit::{Problem, Registry};
use coverkit_report::spreadsheet_text;

use super::{Instance, ProblemArgs};
use crate::failure::Failure;
use crate::json::Object;
use crate::terminal::{self, aligned, counted, flowed};

/// How many rows a message names.
const ROWS_NAMED: usize = 10;

#[derive(clap::Args)]
#[command(next_help_heading = "Problem")]
pub(crate) struct CoverArgs {
    /// The problem, in any covering format, perhaps gzipped; `-` is standard input
    #[arg(help_heading = None)]
    file: PathBuf,

    /// The file's format, if its content should not decide
    #[arg(long, value_name = "F", value_parser = formats(), ignore_case = true)]
    format: Option<Format>,

    /// How many sets each element needs: one number for all, or a file of demands
    #[arg(long, value_name = "N|FILE", allow_negative_numbers = true)]
    demand: Option<PathBuf>,

    /// Count every set's cost as 1
    #[arg(long)]
    unicost: bool,
}

/// Parses a format's name, and lists the names in help and completions.
pub(crate) fn formats() -> impl TypedValueParser<Value = Format> {
    let names = Format::ALL.iter().map(|one| PossibleValue::new(one.name()).help(one.summary()));
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Format>())
}

enum Demand<'a> {
    Each(u32),
    File(&'a Path),
}

impl CoverArgs {
    fn demand(&self) -> Result<Option<Demand<'_>>, Failure> {
        let Some(path) = &self.demand else { return Ok(None) };
        let text = path.to_string_lossy();
        match text.parse() {
            Ok(each) => Ok(Some(Demand::Each(each))),
            Err(_) if text.parse::<f64>().is_ok() && !path.exists() => {
                Err(Failure::usage(format!(
                    "--demand takes a whole number from 0 to {}, or a file, not `{text}`",
                    u32::MAX
                )))
            }
            Err(_) => Ok(Some(Demand::File(path))),
        }
    }
}

impl ProblemArgs for CoverArgs {
    type Instance = CoverFile;

    fn inputs(&self) -> Vec<&Path> {
        match self.demand() {
            Ok(Some(Demand::File(demands))) => vec![&self.file, demands],
            _ => vec![&self.file],
        }
    }

    fn load(&self) -> Result<CoverFile, Failure> {
        let demand = self.demand()?;
        let source = Source::open(&self.file)?;
        let mut cover = source.cover(self.format)?;
        match demand {
            Some(Demand::Each(each)) => {
                let demands = vec![each; cover.matrix.rows()];
                cover.matrix = cover.matrix.with_demands(demands).map_err(Failure::usage)?;
            }
            Some(Demand::File(path)) => cover = cover.with_demands_from(&Source::open(path)?)?,
            None => {}
        }
        if self.unicost {
            cover.matrix = cover.matrix.with_unit_costs();
        }
        terminal::notes(&cover.notes);
        Ok(CoverFile { name: source.name().to_owned(), cover })
    }
}

pub(crate) struct CoverFile {
    name: String,
    pub(crate) cover: Cover,
}

impl CoverFile {
    /// What the file calls a row and a column.
    fn nouns(&self) -> (&'static str, &'static str) {
        if self.cover.column_names.is_some() { ("element", "set") } else { ("row", "column") }
    }

    fn cost(&self, column: u32) -> String {
        self.decimal(self.cover.matrix.cost(column)).to_string()
    }

    /// Names the rows that fall short, each with what it needs and what `supply` gives it.
    fn shortfall(&self, rows: &[u32], supply: impl Fn(u32) -> usize) -> String {
        let (row_noun, column_noun) = self.nouns();
        let quote = if self.cover.row_names.is_some() { "\"" } else { "" };
        let one = |&row: &u32| {
            let (name, demand) = (self.cover.row_name(row), self.cover.matrix.demand(row));
            let needs = counted(demand as usize, column_noun);
            format!("{row_noun} {quote}{name}{quote} needs {needs} and has {}", supply(row))
        };
        let mut parts: Vec<String> = rows.iter().take(ROWS_NAMED).map(one).collect();
        if rows.len() > ROWS_NAMED {
            parts.push(format!(
                "and {}",
                counted(rows.len() - ROWS_NAMED, &format!("more {row_noun}"))
            ));
        }
        parts.join("; ")
    }
}

impl Instance for CoverFile {
    type Problem = Matrix;

    const SOLUTION: &str = "cover";
    const OBJECTIVE: &str = "cost";

    fn algorithms() -> Registry<Matrix> {
        coverkit::cover::algorithms()
    }

    fn problem(&self) -> &Matrix {
        &self.cover.matrix
    }

    fn describe(&self) -> String {
        let (matrix, (row, column)) = (self.problem(), self.nouns());
        let format = self.cover.format.map_or(String::new(), |format| format!(" ({format})"));
        let (rows, columns) = (counted(matrix.rows(), row), counted(matrix.columns(), column));
        let demands = match matrix.demands().iter().max() {
            Some(most @ 2..) => format!(", demands up to {most}"),
            _ => String::new(),
        };
        format!("{}{format}: {rows}, {columns}{demands}", self.name)
    }

    fn text(&self, columns: &Vec<u32>) -> String {
        let names = columns.iter().map(|&column| self.cover.column_name(column).into_owned());
        let chosen = counted(columns.len(), self.nouns().1);
        if columns.is_empty() {
            format!("{chosen} chosen.\n")
        } else if self.cover.column_names.is_some() {
            let rows: Vec<_> =
                names.zip(columns).map(|(name, &c)| vec![name, self.cost(c)]).collect();
            format!("{chosen} chosen:\n{}", aligned(&rows))
        } else {
            format!("{chosen} chosen, counted from 1:\n{}", flowed(names))
        }
    }

    fn json(&self, columns: &Vec<u32>, object: Object) -> Object {
        object
            .with("selected", numbers(columns))
            .with_some("names", names(self.cover.column_names.as_deref(), columns))
    }

    fn table(&self, columns: &Vec<u32>) -> Vec<Vec<String>> {
        let named = self.cover.column_names.is_some();
        let line =
            |number, name, cost| if named { vec![number, name, cost] } else { vec![number, cost] };
        let rows = columns.iter().map(|&column| {
            let name = spreadsheet_text(&self.cover.column_name(column));
            line((column + 1).to_string(), name, self.cost(column))
        });
        [line("column".into(), "set".into(), "cost".into())].into_iter().chain(rows).collect()
    }

    fn read_solution(&self, file: &Source) -> Result<read::Solution<Vec<u32>>, read::Error> {
        file.selected(&self.cover)
    }

    fn verify(&self, columns: &Vec<u32>) -> Result<i64, String> {
        let matrix = self.problem();
        matrix.verify(columns).map_err(|violation| {
            let mut chosen = vec![false; matrix.columns()];
            for &column in columns {
                match chosen.get_mut(column as usize) {
                    Some(seen @ false) => *seen = true,
                    _ => return violation.to_string(),
                }
            }
            let supply = |row| matrix.row(row).iter().filter(|&&c| chosen[c as usize]).count();
            let rows = (0..matrix.rows() as u32).filter(|&r| supply(r) < matrix.demand(r) as usize);
            self.shortfall(&rows.collect::<Vec<_>>(), supply)
        })
    }

    fn why_infeasible(&self, object: Object) -> (String, Object) {
        let rows: Vec<u32> = self.problem().unsatisfiable_rows().collect();
        let object = object
            .with("unsatisfiable", numbers(&rows))
            .with_some("unsatisfiable_names", names(self.cover.row_names.as_deref(), &rows));
        (self.shortfall(&rows, |row| self.problem().row(row).len()), object)
    }
}

fn numbers(indices: &[u32]) -> Vec<u32> {
    indices.iter().map(|index| index + 1).collect()
}

fn names<'a>(all: Option<&'a [String]>, indices: &[u32]) -> Option<Vec<&'a String>> {
    all.map(|all| indices.iter().map(|&index| &all[index as usize]).collect())
}
