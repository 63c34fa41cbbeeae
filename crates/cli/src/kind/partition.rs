//! Two-way vector partitioning.

use std::path::{Path, PathBuf};

use coverkit::partition::Vectors;
use coverkit::read::{self, ItemOptions, Items, Source};
use coverkit::{Decimal, Problem, Registry};
use coverkit_report::{spreadsheet_text, visible};

use super::{Instance, ProblemArgs};
use crate::failure::Failure;
use crate::json::Object;
use crate::terminal::{self, aligned, counted, flowed};

#[derive(clap::Args)]
#[command(next_help_heading = "Problem")]
pub(crate) struct PartitionArgs {
    /// The items: CSV, TSV or an MDTWNPP file, perhaps gzipped; `-` is standard input
    #[arg(help_heading = None)]
    file: PathBuf,

    /// Take only the first N items
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    items: Option<usize>,

    /// Take only the first D measures
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    dims: Option<usize>,

    /// The measures to balance, by name or by column number from 1
    #[arg(long, value_name = "A,B,...", value_delimiter = ',')]
    columns: Vec<String>,

    /// Make the groups' sizes differ by at most one
    #[arg(long)]
    equal_size: bool,

    /// Count each measure in percent of its own total, for measures on different scales
    #[arg(long)]
    normalize: bool,

    /// The first line names the columns, even if it looks like an item
    #[arg(long, conflicts_with = "no_header")]
    header: bool,

    /// The first line is an item, even if it looks like a header
    #[arg(long)]
    no_header: bool,
}

impl ProblemArgs for PartitionArgs {
    type Instance = ItemsFile;

    fn inputs(&self) -> Vec<&Path> {
        vec![&self.file]
    }

    fn load(&self) -> Result<ItemsFile, Failure> {
        let mut options = ItemOptions::default();
        options.items = self.items;
        options.dims = self.dims;
        options.columns.clone_from(&self.columns);
        options.header = (self.header || self.no_header).then_some(self.header);
        let source = Source::open(&self.file)?;
        let mut items = source.items(&options)?;
        items.vectors = items.vectors.with_equal_size(self.equal_size);
        terminal::notes(&items.notes);
        let normalized = self.normalize.then(|| items.vectors.normalized());
        Ok(ItemsFile { name: source.name().to_owned(), items, normalized })
    }
}

pub(crate) struct ItemsFile {
    name: String,
    /// Totals are always shown in these, the file's own units.
    items: Items,
    normalized: Option<Vectors>,
}

impl ItemsFile {
    fn value(&self, units: i64) -> Decimal {
        Decimal::new(units, self.items.vectors.decimals())
    }

    fn totals(&self, sides: &[bool]) -> [Vec<i64>; 2] {
        [false, true].map(|side| self.items.vectors.totals(sides, side))
    }

    fn group(&self, sides: &[bool], side: bool) -> String {
        let members: Vec<usize> = (0..sides.len()).filter(|&item| sides[item] == side).collect();
        let labels = members.iter().map(|&item| visible(&self.items.label(item)));
        let list = match self.items.labels {
            Some(_) => labels.map(|label| format!("  {label}\n")).collect(),
            None => flowed(labels),
        };
        format!("Group {}, {}:\n{list}", u8::from(side), counted(members.len(), "item"))
    }
}

impl Instance for ItemsFile {
    type Problem = Vectors;

    const SOLUTION: &str = "partition";
    const OBJECTIVE: &str = "difference";

    fn algorithms() -> Registry<Vectors> {
        coverkit::partition::algorithms()
    }

    fn problem(&self) -> &Vectors {
        self.normalized.as_ref().unwrap_or(&self.items.vectors)
    }

    fn describe(&self) -> String {
        let vectors = self.problem();
        let (items, dims) = (counted(vectors.items(), "item"), counted(vectors.dims(), "measure"));
        let equal = if vectors.equal_size() { ", groups of equal size" } else { "" };
        format!("{}: {items}, {dims}{equal}", self.name)
    }

    fn text(&self, sides: &Vec<bool>) -> String {
        let mut rows =
            vec![["measure", "group 0", "group 1", "difference"].map(String::from).to_vec()];
        rows[0].extend(self.normalized.as_ref().map(|_| "% of total".to_owned()));
        let [first, second] = self.totals(sides);
        for (dim, whole) in self.items.vectors.absolute_totals().into_iter().enumerate() {
            let difference = (first[dim] - second[dim]).abs();
            let mut row = vec![self.items.measure(dim).into_owned()];
            row.extend(
                [first[dim], second[dim], difference].map(|sum| self.value(sum).to_string()),
            );
            let share = 100.0 * difference as f64 / whole.max(1) as f64;
            row.extend(self.normalized.as_ref().map(|_| format!("{share:.4}")));
            rows.push(row);
        }
        let [first, second] = [false, true].map(|side| self.group(sides, side));
        format!("Totals:\n{}\n{first}\n{second}", aligned(&rows))
    }

    fn json(&self, sides: &Vec<bool>, object: Object) -> Object {
        let totals =
            self.totals(sides).map(|sums| sums.iter().map(|&sum| self.value(sum)).collect());
        object
            .with("sides", sides.iter().map(|&side| u8::from(side)).collect::<Vec<_>>())
            .with_some("names", self.items.labels.as_ref())
            .with_some("measures", self.items.measures.as_ref())
            .with_decimals("totals", &totals)
    }

    fn table(&self, sides: &Vec<bool>) -> Vec<Vec<String>> {
        let Items { vectors, labels, measures, .. } = &self.items;
        let mut header = vec!["item".to_owned()];
        header.extend(labels.as_ref().map(|_| "name".to_owned()));
        header.push("side".to_owned());
        header.extend((0..vectors.dims()).map(|dim| match measures {
            Some(names) => spreadsheet_text(&names[dim]),
            None => format!("measure {}", dim + 1),
        }));
        let rows = sides.iter().enumerate().map(|(item, &side)| {
            let mut row = vec![(item + 1).to_string()];
            row.extend(labels.as_ref().map(|labels| spreadsheet_text(&labels[item])));
            row.push(u8::from(side).to_string());
            row.extend(vectors.item(item).iter().map(|&value| self.value(value).to_string()));
            row
        });
        [header].into_iter().chain(rows).collect()
    }

    fn read_solution(&self, file: &Source) -> Result<read::Solution<Vec<bool>>, read::Error> {
        file.sides(&self.items)
    }

    fn unit(&self) -> &'static str {
        if self.normalized.is_some() { "%" } else { "" }
    }
}
