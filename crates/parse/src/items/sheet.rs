//! Items from a CSV or TSV: which columns are measures, and which lines are items.

use std::collections::HashSet;

use coverkit_search::Decimal;
use coverkit_vectors::Vectors;

use super::header::{holds_values, is_header, refuse_split_numbers};
use super::{Values, chosen_columns};
use crate::error::{listed, quoted};
use crate::table::vocabulary::{is_value, may_name_labels, names_labels, names_total};
use crate::table::{Numbers, Record, Table, is_number};
use crate::{Error, ItemOptions, Source};

pub(super) fn read(
    source: &Source,
    options: &ItemOptions,
    notes: &mut Vec<String>,
) -> Result<Values, Error> {
    let (mut table, earlier_notes) = (Table::new(source), notes.len());
    table.skip_titles(is_value, notes);
    let has_title = notes.len() > earlier_notes;
    let first = table.clone().require("an item")?;
    let sample = table.sample(1000);
    let has_header = match options.header {
        Some(given) => given,
        None => is_header(&table, &first, &sample[1..], notes)?,
    };
    let body = &sample[usize::from(has_header)..];
    let mut headings = Vec::new();
    if has_header {
        table.skip(&first);
        table.clone().require("an item under the header")?;
        headings =
            first.fields[..first.width()].iter().map(|field| field.name().into_owned()).collect();
    } else if options.header.is_none() {
        refuse_split_numbers(&table, body, has_title)?;
    }
    let width = first.width();
    body.iter().try_for_each(|record| table.require_width(record, width))?;
    let sheet = Sheet { table: &table, headings: &headings, body, width };
    let (label, columns) =
        sheet.roles(chosen_columns(source, options, &headings, width)?, notes)?;
    let names: Vec<_> = columns.iter().map(|&column| sheet.name(column)).collect();

    let (mut numbers, mut record) = (Numbers::new(source, table.delimiter), Record::default());
    let (mut labels, mut totals) = (Vec::new(), Vec::new());
    let others: Vec<_> = (0..width).filter(|column| !columns.contains(column)).take(3).collect();
    while table.read(&mut record)? {
        table.require_width(&record, width)?;
        if numbers.len() + columns.len() > Vectors::MAX_VALUES {
            return Err(source.error_in(
                record.line,
                format!("there are more values than the limit of {}", Vectors::MAX_VALUES),
            ));
        }
        if let Some(&column) = others.iter().find(|&&column| names_total(record.text(column))) {
            totals.push((numbers.len() / columns.len(), record.fields[column].clone()));
        }
        for (dim, &column) in columns.iter().enumerate() {
            numbers.push(&record.fields[column], dim, || {
                format!("a number in column {}", quoted(&names[dim]))
            })?;
        }
        labels.extend(label.map(|column| record.fields[column].name().into_owned()));
    }
    let mut values = Values {
        dims: columns.len(),
        values: numbers.finish(notes)?,
        places: numbers.places,
        labels: label.map(|_| labels),
        measures: (has_header || !options.columns.is_empty()).then_some(names),
    };
    match &totals[..] {
        [] => values.mind_unnamed_total(source, notes),
        [(item, name)] if values.is_total(*item) => {
            values.remove_total(*item, source.line_at(name.at), notes)
        }
        [(_, name), ..] => {
            let cause = format!(
                "the line {} seems to sum up others, but is not the total of all items; remove it, or rename it if it is an item",
                quoted(&name.text)
            );
            return Err(source.error_at(name.at, cause));
        }
    }
    Ok(values)
}

/// Whether a text such as `12 kg` or `<5` starts as a number does, and is no date.
fn is_quantity(text: &str) -> bool {
    text.trim_start_matches(['-', '<', '>', '~']).starts_with(|c: char| c.is_ascii_digit())
        && ['-', '/', '.'].into_iter().all(|mark| text.matches(mark).count() != 2)
}

/// The start of a table, from which its columns are judged.
struct Sheet<'a> {
    table: &'a Table<'a>,
    headings: &'a [String],
    body: &'a [Record<'a>],
    width: usize,
}

impl Sheet<'_> {
    fn name(&self, column: usize) -> String {
        let heading = self.headings.get(column).filter(|heading| !heading.is_empty());
        heading.cloned().unwrap_or_else(|| (column + 1).to_string())
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.body.iter().map(move |record| record.text(column)).filter(|text| !text.is_empty())
    }

    /// Whether the column identifies items, though it may hold numbers.
    fn is_id(&self, column: usize) -> bool {
        let cells = || self.cells(column).filter(|text| !names_total(text));
        let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        let mut seen = HashSet::new();
        let are_keys = cells().all(|text| is_digits(text) && seen.insert(text));
        match self.headings.get(column) {
            Some(heading) if names_labels(heading) => true,
            Some(heading) if column == 0 && (heading.is_empty() || may_name_labels(heading)) => {
                are_keys
            }
            _ => {
                column == 0
                    && are_keys
                    && cells().any(|text| text.len() > 1 && text.starts_with('0'))
            }
        }
    }

    /// The column of labels, if there is one, and those of the measures.
    fn roles(
        &self,
        chosen: Option<Vec<usize>>,
        notes: &mut Vec<String>,
    ) -> Result<(Option<usize>, Vec<usize>), Error> {
        let filled = || (0..self.width).filter(|&column| self.cells(column).next().is_some());
        let is_text = |column: usize| {
            if column == 0 {
                !holds_values(self.body, column)
            } else {
                !self.cells(column).any(is_number) && !holds_values(self.body, column)
            }
        };
        let measures = chosen.clone().unwrap_or_else(|| {
            filled().filter(|&column| !is_text(column) && !self.is_id(column)).collect()
        });
        let taken: HashSet<_> = measures.iter().collect();
        let others = || filled().filter(|column| !taken.contains(column));
        let label = others()
            .find(|&column| is_text(column))
            .or_else(|| others().find(|&column| self.is_id(column)));
        if chosen.is_some() {
            return Ok((label, measures));
        }
        if measures.is_empty() {
            return Err(match others().rfind(|&column| is_text(column)) {
                Some(column) => self.not_a_number(column, &self.body[0]),
                None => {
                    self.table.source.error("no column holds measures; choose them with --columns")
                }
            });
        }
        // Leaving out a column that was meant as a measure would change the problem.
        for column in others().filter(|&column| column > 0 && !self.is_id(column)) {
            if let Some(record) = self.body.iter().find(|record| is_quantity(record.text(column))) {
                let hint = "; to leave the column out, choose the measures with --columns";
                return Err(self.not_a_number(column, record).adding(hint));
            }
        }
        if let Some(column) =
            label.filter(|&column| !is_text(column) || self.cells(column).any(is_quantity))
        {
            notes.push(format!(
                "column {} was taken for labels; to balance it, name it in --columns",
                quoted(&self.name(column))
            ));
        }
        let is_named =
            |column: usize| self.headings.get(column).is_some_and(|heading| !heading.is_empty());
        let left_out: Vec<_> = (0..self.width)
            .filter(|&column| {
                Some(column) != label
                    && !taken.contains(&column)
                    && (is_named(column) || self.cells(column).next().is_some())
            })
            .map(|column| self.name(column))
            .collect();
        if !left_out.is_empty() {
            notes.push(format!("columns left out, as they hold no measures: {}", listed(left_out)));
        }
        notes.extend(
            measures.iter().filter(|_| measures.len() > 1).find_map(|&column| self.doubt(column)),
        );
        Ok((label, measures))
    }

    fn not_a_number(&self, column: usize, record: &Record) -> Error {
        let what = format!("a number in column {}", quoted(&self.name(column)));
        self.table.expected(what, &record.fields[column])
    }

    /// A note on a measure that may not be meant as one.
    fn doubt(&self, column: usize) -> Option<String> {
        let count = |text: &str| text.parse::<u32>().ok().map(u64::from);
        let steps = self.cells(column).zip(self.cells(column).skip(1));
        let counts_up = self.body.len() > 3 && column == 0 && { steps }
            .all(|(a, b)| count(a).is_some_and(|a| Some(a + 1) == count(b)));
        let kind = if counts_up {
            "numbers the lines"
        } else if names_total(&self.name(column)) {
            "may sum up the others"
        } else {
            return None;
        };
        Some(format!(
            "column {} {kind}, and is balanced too; --columns can leave it out",
            quoted(&self.name(column))
        ))
    }
}

impl Values {
    /// Whether an item is the sum of all others, as far as the rounding of shown values lets on.
    fn is_total(&self, item: usize) -> bool {
        let items = self.values.len() / self.dims;
        items > 1
            && (0..self.dims).all(|dim| {
                let column = self.values.iter().skip(dim).step_by(self.dims);
                let total = self.values[item * self.dims + dim];
                let others =
                    column.clone().map(|value| value.to_f64()).sum::<f64>() - total.to_f64();
                let places = column.map(|value| value.places).max().unwrap_or(0);
                let rounding = if places == 0 {
                    0.0
                } else {
                    Decimal::new(items as i64, places).to_f64() / 2.0
                };
                (others - total.to_f64()).abs() <= rounding + 1e-12 * others.abs()
            })
    }

    fn remove_total(&mut self, item: usize, line: usize, notes: &mut Vec<String>) {
        self.values.drain(item * self.dims..(item + 1) * self.dims);
        self.places.drain(item * self.dims..(item + 1) * self.dims);
        self.labels.iter_mut().for_each(|labels| _ = labels.remove(item));
        notes.push(format!("line {line} holds the totals, and was left out"));
    }

    /// A last line that sums up the others is no item if it alone lacks a label. Otherwise it may be.
    fn mind_unnamed_total(&mut self, source: &Source, notes: &mut Vec<String>) {
        let last = (self.values.len() / self.dims).saturating_sub(1);
        if last < 2 || !self.is_total(last) {
            return;
        }
        let line = source.line_at(self.places[last * self.dims] as usize);
        if self
            .labels
            .as_ref()
            .is_some_and(|labels| labels.iter().position(String::is_empty) == Some(last))
        {
            self.remove_total(last, line, notes);
        } else if last > 2 || self.dims > 1 {
            notes.push(format!("line {line} is the sum of the lines above, and was read as an item; remove it if it is a total"));
        }
    }
}
