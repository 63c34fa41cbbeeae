//! A 0/1 matrix with named lines and columns.
//!
//! Lines are elements and columns are sets, unless the file shows the opposite: by `set` in its
//! corner, a column of costs or a line of demands.

use std::borrow::Cow;

use coverkit_matrix::{Lists, Matrix};

use crate::demands::demand;
use crate::error::quoted;
use crate::names::Names;
use crate::table::vocabulary::{self, names_costs, names_demands, names_total};
use crate::table::{Field, Numbers, Record, Table, is_number};
use crate::{Cover, Error, Format, number, scale};

/// What a cell says, if it is a yes or a no.
fn mark(text: &str) -> Option<bool> {
    match text {
        "" | "0" => Some(false),
        "1" => Some(true),
        _ if vocabulary::is_one_of(text, "x|y|yes|true|✓|✔") => Some(true),
        _ if vocabulary::is_one_of(text, "-|n|no|false") => Some(false),
        _ => {
            let value = number::plain(&text.replace(',', ".")).ok().and_then(number::whole)?;
            (value <= 1 && !text.ends_with(",000")).then_some(value == 1)
        }
    }
}

/// The table's parts, before it is known which way round it is.
#[derive(Default)]
struct Grid<'a> {
    across: Names,
    down: Names,
    /// The marked columns of each line.
    lists: Lists,
    /// The line and the column of costs or demands, each with its name first.
    extra_line: Vec<Field<'a>>,
    extra_column: Vec<Field<'a>>,
}

pub(crate) fn read(mut table: Table) -> Result<Cover, Error> {
    let (source, mut notes) = (table.source, Vec::new());
    table.skip_titles(|text| is_number(text) || mark(text).is_some(), &mut notes);
    let header = table.require("a header")?;
    let grid = Grid::read(&mut table, &header, &mut notes)?;
    let corner = &header.fields[0];
    let first_word = corner.text.split(['/', '\\']).next().unwrap_or("").trim();
    let is_unnamed = |names: &Names| names.list.iter().all(|name| name == "0" || name == "1");
    let (sets_down, elements_down) =
        (vocabulary::names_sets(first_word), vocabulary::names_elements(first_word));
    if !(sets_down || elements_down || corner.text.is_empty())
        && (is_unnamed(&grid.across) || is_unnamed(&grid.down) || is_pair(&header))
    {
        return Err(source.error_at(corner.at, NEEDS_NAMES));
    }
    // Each of these shows whether lines are sets.
    let signs = [
        (sets_down || elements_down).then_some((sets_down, corner)),
        grid.extra_column.first().map(|name| (names_costs(&name.text), name)),
        grid.extra_line.first().map(|name| (names_demands(&name.text), name)),
    ];
    let mut signs = signs.iter().flatten().copied();
    let first = signs.next();
    if let Some((transposed, sign)) = first
        && let Some((_, other)) = signs.find(|&(other, _)| other != transposed)
    {
        let (sign, this) = (quoted(&sign.text), quoted(&other.text));
        let cause = format!("{sign} and {this} disagree on whether lines are sets or elements");
        return Err(source.error_at(other.at, cause));
    }
    let transposed = first.is_some_and(|(transposed, _)| transposed);
    if first.is_none() {
        notes.push("lines were read as elements and columns as sets; for the opposite, write \"set\" in the first cell".into());
    }
    grid.into_cover(&table, transposed, notes)
}

/// Whether a first line is a set, an element and a cost, with no header above it.
fn is_pair(first: &Record) -> bool {
    first.width() == 3 && !is_number(first.text(1)) && is_number(first.text(2))
}

const NEEDS_NAMES: &str = "a 0/1 matrix needs names in its first line and its first column, and \
    a list of pairs needs the header \"set,element,cost\"";

impl<'a> Grid<'a> {
    fn read(
        table: &mut Table<'a>,
        header: &Record<'a>,
        notes: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let is_extra = |name: &str| names_costs(name) || names_demands(name);
        let width = header.width();
        let extra = (1..width).find(|&at| is_extra(header.text(at)));
        let total = (2..width).rfind(|&at| names_total(header.text(at)));
        let columns: Vec<_> =
            (1..width).filter(|&at| Some(at) != extra && Some(at) != total).collect();
        let corner = header.text(0);
        // Two columns under other headings are pairs far more often than a matrix of one set.
        if columns.is_empty()
            || width == 2
                && !(corner.is_empty()
                    || vocabulary::names_elements(corner)
                    || vocabulary::names_sets(corner))
        {
            return Err(table
                .expected("the header \"set,element,cost\" or a 0/1 matrix", &header.fields[0]));
        }
        let mut grid = Self::default();
        grid.extra_column.extend(extra.map(|at| header.fields[at].clone()));
        columns.iter().try_for_each(|&at| add_name(&mut grid.across, table, &header.fields[at]))?;
        let (mut record, mut counts) = (Record::default(), vec![0; columns.len()]);
        let mut yes: Option<Cow<str>> = None;
        let count = |text: &str| number::plain(text).ok().and_then(number::whole);
        while table.read(&mut record)? {
            table.require_width(&record, width)?;
            let (name, cells) = (&record.fields[0], columns.iter().map(|&at| &record.fields[at]));
            if is_extra(&name.text) {
                if !grid.extra_line.is_empty() {
                    return Err(table.expected("only one line of costs or demands", name));
                }
                grid.extra_line = [name].into_iter().chain(cells).cloned().collect();
                continue;
            }
            if names_total(&name.text)
                && cells.clone().zip(&counts).all(|(cell, &sum)| count(&cell.text) == Some(sum))
            {
                notes.push(format!(
                    "the line {} holds totals, and was left out",
                    quoted(&name.text)
                ));
                continue;
            }
            let mut marked = 0;
            let may_be_pairs = grid.lists.is_empty() && width <= 4 || width == 3;
            let hint = if may_be_pairs {
                "; a list of pairs needs the header \"set,element,cost\""
            } else {
                ""
            };
            for (column, cell) in cells.enumerate() {
                let what = || format!("0 or 1 under {}", quoted(&grid.across.list[column]));
                if mark(&cell.text).ok_or_else(|| table.expected(what(), cell).adding(hint))? {
                    // A file has one way to say yes. With several, its cells are names, such as x and y.
                    let first = yes.get_or_insert_with(|| cell.text.clone());
                    if !(cell.text.eq_ignore_ascii_case(first)
                        || is_number(first) && is_number(&cell.text))
                    {
                        let what = format!("{} as the only mark of the matrix", quoted(first));
                        return Err(table.expected(what, cell).adding(hint));
                    }
                    grid.lists.push_entry(column as u32);
                    counts[column] += 1;
                    marked += 1;
                }
            }
            if let Some(at) = total.filter(|&at| count(record.text(at)) != Some(marked)) {
                return Err(
                    table.expected(format!("the line's total, {marked}"), &record.fields[at])
                );
            }
            add_name(&mut grid.down, table, name)?;
            grid.lists.end_list();
            grid.extra_column.extend(extra.map(|at| record.fields[at].clone()));
        }
        if grid.lists.is_empty() {
            return Err(table.source.expected("a line of 0 and 1 under the header", None));
        }
        notes.extend(total.map(|at| {
            format!("the column {} holds totals, and was left out", quoted(header.text(at)))
        }));
        Ok(grid)
    }

    fn into_cover(
        self,
        table: &Table<'a>,
        transposed: bool,
        mut notes: Vec<String>,
    ) -> Result<Cover, Error> {
        let source = table.source;
        let (sets, elements, cost_fields, demand_fields) = if transposed {
            (self.down, self.across, self.extra_column, self.extra_line)
        } else {
            (self.across, self.down, self.extra_line, self.extra_column)
        };
        let mut costs = scale::ones(sets.len());
        if let [_, fields @ ..] = &cost_fields[..] {
            let what = |set: usize| format!("the cost of {}", quoted(&sets.list[set]));
            let mut numbers = Numbers::new(source, table.delimiter);
            fields
                .iter()
                .enumerate()
                .try_for_each(|(set, field)| numbers.push(field, 0, || what(set)))?;
            costs = scale::costs(&numbers.finish(&mut notes)?).map_err(|(set, why)| {
                source.error_at(fields[set].at, format!("{} {why}", what(set)))
            })?;
        }
        notes.extend(costs.note);
        let mut demands = demand_fields
            .iter()
            .skip(1)
            .map(|field| demand(source, field))
            .collect::<Result<Vec<_>, _>>()?;
        demands.resize(elements.len(), 1);
        let matrix = if transposed {
            Matrix::from_columns(elements.len(), costs.units, self.lists)
        } else {
            Matrix::from_rows(costs.units, self.lists)
        };
        let matrix = matrix
            .and_then(|matrix| matrix.with_demands(demands)?.with_decimals(costs.places))
            .map_err(|cause| source.error(cause))?;
        Ok(Cover {
            notes,
            format: Some(Format::Matrix),
            ..Cover::named(matrix, elements.list, sets.list)
        })
    }
}

fn add_name(names: &mut Names, table: &Table, field: &Field) -> Result<(), Error> {
    let count = names.len();
    if field.text.is_empty() {
        return Err(table.expected("a name", field));
    }
    if names.number(&field.name()) as usize == count {
        return Ok(());
    }
    let cause = match &*field.text {
        "0" | "1" => NEEDS_NAMES.into(),
        name => format!("the name {} is given twice", quoted(name)),
    };
    Err(table.source.error_at(field.at, cause))
}
