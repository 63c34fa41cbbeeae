//! Named pairs under the header `set,element,cost`.

use std::collections::HashMap;

use coverkit_matrix::{Lists, Matrix};
use coverkit_search::Decimal;
use unicode_normalization::UnicodeNormalization;

use crate::demands::demand;
use crate::error::{listed, quoted};
use crate::names::Names;
use crate::table::vocabulary::{names_costs, names_demands, names_elements, names_sets};
use crate::table::{Delimiter, Numbers, Record, Table, is_number};
use crate::{Cover, Error, Format, Source, scale};

pub(crate) fn is_header(record: &Record) -> bool {
    record.texts().any(names_sets) && record.texts().any(names_elements)
}

/// Which field holds what.
struct Columns {
    set: usize,
    element: usize,
    cost: Option<usize>,
    demand: Option<usize>,
}

impl Columns {
    fn find(header: &Record, table: &Table, notes: &mut Vec<String>) -> Result<Self, Error> {
        let only = |names: fn(&str) -> bool| {
            let mut found = (0..header.width()).filter(|&at| names(header.text(at)));
            match (found.next(), found.next()) {
                (Some(first), Some(second)) => {
                    let what = format!("only one column like {}", quoted(header.text(first)));
                    Err(table.expected(what, &header.fields[second]))
                }
                (first, _) => Ok(first),
            }
        };
        let (set, element) = (only(names_sets)?, only(names_elements)?);
        let (cost, demand) = (only(names_costs)?, only(names_demands)?);
        let unused = (0..header.width()).filter(|&at| {
            ![set, element, cost, demand].contains(&Some(at)) && !header.text(at).is_empty()
        });
        let sample = table.sample(20);
        let has_numbers = |&at: &usize| sample.iter().any(|record| is_number(record.text(at)));
        let is_id = |&at: &usize| crate::table::vocabulary::names_labels(header.text(at));
        if cost.is_none()
            && let Some(at) = unused.clone().filter(|at| !is_id(at)).find(has_numbers)
        {
            let cause = format!(
                "there is no column \"cost\", but {} holds numbers; name it \"cost\", or remove \
                 it if all sets cost the same",
                quoted(header.text(at))
            );
            return Err(table.source.error_at(header.fields[at].at, cause));
        }
        if unused.clone().next().is_some() {
            notes.push(format!("columns left out: {}", listed(unused.map(|at| header.text(at)))));
        }
        Ok(Self { set: set.unwrap_or(0), element: element.unwrap_or(0), cost, demand })
    }
}

/// What the lines have said so far.
struct Pairs<'a> {
    sets: Names,
    elements: Names,
    /// Where each set is first named.
    set_places: Vec<usize>,
    /// Column and row.
    entries: Vec<(u32, u32)>,
    costs: Numbers<'a>,
    /// The set of each cost, and each set's latest cost as it is written.
    cost_owners: Vec<u32>,
    cost_texts: Vec<std::borrow::Cow<'a, str>>,
    /// The demands that are given, and where.
    demands: HashMap<u32, (u32, usize)>,
    first_lone_set: Option<usize>,
}

pub(crate) fn read<'a>(header: &Record<'a>, mut table: Table<'a>) -> Result<Cover, Error> {
    let (source, mut notes) = (table.source, Vec::new());
    let columns = Columns::find(header, &table, &mut notes)?;
    let mut pairs = Pairs {
        sets: Names::default(),
        elements: Names::default(),
        set_places: Vec::new(),
        entries: Vec::new(),
        costs: Numbers::new(source, table.delimiter),
        cost_owners: Vec::new(),
        cost_texts: Vec::new(),
        demands: HashMap::new(),
        first_lone_set: None,
    };
    let (mut record, width) = (Record::default(), header.width());
    while table.read(&mut record)? {
        table.require_width(&record, width)?;
        if record.texts().eq(header.texts()) {
            if notes.last().is_none_or(|note| !note.contains("repeats the header")) {
                let line = source.line_at(source.offset(record.line));
                notes.push(format!("line {line} repeats the header, and was left out"));
            }
        } else {
            pairs.add(&table, &record, &columns)?;
        }
    }
    if pairs.elements.len() == 0 {
        return Err(source.expected("a set and an element under the header", None));
    }
    let mut cover = pairs.finish(source, columns.cost.is_some(), notes)?;
    cover.format = Some(if table.delimiter == Delimiter::TAB { Format::Tsv } else { Format::Csv });
    Ok(cover)
}

impl<'a> Pairs<'a> {
    fn add(&mut self, table: &Table, record: &Record<'a>, columns: &Columns) -> Result<(), Error> {
        let filled = |at: Option<usize>| Some(&record.fields[at?]).filter(|f| !f.text.is_empty());
        let (set, element) = (filled(Some(columns.set)), filled(Some(columns.element)));
        let row = element.map(|element| self.elements.number(&element.name()));
        if let Some(field) = filled(columns.demand) {
            let unnamed = || table.expected("an element", &record.fields[columns.element]);
            let (row, demand) = (row.ok_or_else(unnamed)?, demand(table.source, field)?);
            let (first, at) = *self.demands.entry(row).or_insert((demand, field.at));
            if first != demand {
                let (name, line) = (quoted(record.text(columns.element)), table.source.line_at(at));
                let what = format!("the demand {first} that {name} has on line {line}");
                return Err(table.expected(what, field));
            }
            if set.is_none() && filled(columns.cost).is_none() {
                return Ok(());
            }
        }
        // Merged cells leave a name out, and whose line this is would be a guess.
        let set =
            set.ok_or_else(|| table.expected("a set on every line", &record.fields[columns.set]))?;
        let column = self.sets.number(&set.name());
        if column as usize == self.set_places.len() {
            self.set_places.push(set.at);
            self.cost_texts.push("".into());
        }
        if let Some(cost) = filled(columns.cost)
            && cost.text != self.cost_texts[column as usize]
        {
            self.costs.push(cost, 0, || format!("the cost of {}", quoted(&set.text)))?;
            self.cost_owners.push(column);
            self.cost_texts[column as usize] = cost.text.clone();
        }
        match row {
            Some(row) => self.entries.push((column, row)),
            None => _ = self.first_lone_set.get_or_insert(set.at),
        }
        Ok(())
    }

    fn finish(
        mut self,
        source: &Source,
        has_costs: bool,
        mut notes: Vec<String>,
    ) -> Result<Cover, Error> {
        let costs = if has_costs {
            self.scaled_costs(source, &mut notes)?
        } else {
            scale::ones(self.sets.len())
        };
        notes.extend(costs.note);
        if let Some(at) = self.first_lone_set {
            notes.push(format!("line {} names a set and no element", source.line_at(at)));
        }
        notes.extend([&self.sets, &self.elements].into_iter().filter_map(look_alikes));
        let mut rows = self.elements.list;
        let order = numbered_order(&rows).unwrap_or_else(|| (0..rows.len() as u32).collect());
        if !order.is_sorted() {
            rows.sort_by_cached_key(|name| name.parse::<u32>().ok());
            self.entries.iter_mut().for_each(|(_, row)| *row = order[*row as usize]);
        }
        let mut demands = vec![1; rows.len()];
        for (row, (demand, _)) in self.demands {
            demands[order[row as usize] as usize] = demand;
        }
        let matrix =
            Matrix::from_columns(rows.len(), costs.units, by_column(self.entries, self.sets.len()))
                .and_then(|matrix| matrix.with_demands(demands)?.with_decimals(costs.places))
                .map_err(|cause| source.error(cause))?;
        Ok(Cover { notes, ..Cover::named(matrix, rows, self.sets.list) })
    }

    fn scaled_costs(
        &mut self,
        source: &Source,
        notes: &mut Vec<String>,
    ) -> Result<scale::Scaled, Error> {
        let name = |set: usize| quoted(&self.sets.list[set]);
        let values = self.costs.finish(notes)?;
        let mut given: Vec<Option<(Decimal, usize)>> = vec![None; self.sets.len()];
        for ((&value, &at), &set) in values.iter().zip(&self.costs.places).zip(&self.cost_owners) {
            let (first, place) = *given[set as usize].get_or_insert((value, at as usize));
            if first != value {
                let (name, line) = (name(set as usize), source.line_at(place));
                let cause = format!("set {name} costs {value} here, but {first} on line {line}");
                return Err(source.error_at(at as usize, cause));
            }
        }
        if let Some(set) = given.iter().position(Option::is_none) {
            return Err(
                source.error_at(self.set_places[set], format!("set {} has no cost", name(set)))
            );
        }
        let (values, places): (Vec<_>, Vec<_>) = given.into_iter().flatten().unzip();
        scale::costs(&values).map_err(|(set, why)| {
            source.error_at(places[set], format!("the cost of {} {why}", name(set)))
        })
    }
}

/// The rows of each column, from pairs of column and row in any order.
pub(crate) fn by_column(mut entries: Vec<(u32, u32)>, columns: usize) -> Lists {
    if !entries.is_sorted_by_key(|&(column, _)| column) {
        entries.sort_unstable_by_key(|&(column, _)| column);
    }
    let mut lists = Lists::with_capacity(columns, entries.len());
    let mut entries = entries.into_iter().peekable();
    for column in 0..columns as u32 {
        lists.push(
            std::iter::from_fn(|| entries.next_if(|entry| entry.0 == column)).map(|entry| entry.1),
        );
    }
    lists
}

/// Each element's row, if the elements are named 1, 2, 3 and so on, in any order.
pub(crate) fn numbered_order(names: &[String]) -> Option<Vec<u32>> {
    let row = |name: &String| {
        let number: u32 = name.parse().ok().filter(|_| !name.starts_with(['0', '+']))?;
        (number as usize <= names.len()).then(|| number - 1)
    };
    names.iter().map(row).collect()
}

/// A note on the first two names that differ only in case, width, spacing or a full stop: often a slip.
fn look_alikes(names: &Names) -> Option<String> {
    let mut seen = HashMap::with_capacity(names.len());
    names.list.iter().filter(|name| name.chars().nth(2).is_some()).find_map(|name| {
        let key: String = name
            .trim_end_matches('.')
            .nfkc()
            .filter(|c| !c.is_whitespace())
            .flat_map(char::to_lowercase)
            .collect();
        let other = seen.insert(key, name)?;
        Some(format!("{} and {} were read as two different names", quoted(other), quoted(name)))
    })
}
