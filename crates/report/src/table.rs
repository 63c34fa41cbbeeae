//! A table of results, apart from how it is written.

use std::fmt::Display;

use crate::text::is_plain_number;

/// The mark beside a published value that cannot be right.
pub(crate) const FLAG: &str = "†";
/// What [`FLAG`] means.
pub(crate) const FLAG_MEANING: &str = "impossible: below the proven optimum";
/// What bold type means.
pub(crate) const BEST_MEANING: &str = "Bold marks the best value in a row.";

/// A table of results.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Table {
    /// The stem of its files' names.
    pub id: String,
    /// Its heading.
    pub title: String,
    /// Paragraphs that say how to read it.
    pub notes: Vec<String>,
    /// A short label for results on generated stand-ins. It appears in every file of the table.
    pub stand_in: Option<String>,
    /// The columns, from the left.
    pub columns: Vec<Column>,
    /// One cell for each column. A short row is filled with empty cells.
    pub rows: Vec<Vec<Cell>>,
}

impl Table {
    /// A table with no rows yet.
    pub fn new(id: impl Into<String>, title: impl Into<String>, columns: Vec<Column>) -> Self {
        let (id, title) = (id.into(), title.into());
        Self { id, title, notes: Vec::new(), stand_in: None, columns, rows: Vec::new() }
    }

    /// Each row with exactly one cell for each column.
    pub(crate) fn full_rows(&self) -> impl Iterator<Item = impl Iterator<Item = &Cell>> {
        static EMPTY: Cell = Cell::empty();
        let width = self.columns.len();
        self.rows.iter().map(move |row| row.iter().chain(std::iter::repeat(&EMPTY)).take(width))
    }

    /// Whether a column holds words, which align left, and no numbers, which align right.
    pub(crate) fn is_text_column(&self, column: usize) -> bool {
        let cells = || self.rows.iter().filter_map(|row| row.get(column));
        cells().any(|cell| !cell.value.is_empty()) && !cells().any(|cell| cell.is_number)
    }

    /// The runs of neighbouring columns that share a group. A column without one stands alone.
    pub(crate) fn column_groups(&self) -> impl Iterator<Item = &[Column]> {
        self.columns.chunk_by(|a, b| a.group.is_some() && a.group == b.group)
    }

    /// The sentences that explain the marks which this table uses.
    pub(crate) fn legend(&self) -> Vec<String> {
        let any = |marked: fn(&Cell) -> bool| self.rows.iter().flatten().any(marked);
        let best = any(|cell| cell.best).then(|| BEST_MEANING.to_owned());
        let flag = any(|cell| cell.impossible)
            .then(|| format!("{FLAG} marks a published value that is {FLAG_MEANING}."));
        best.into_iter().chain(flag).collect()
    }
}

/// A column's heading.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Column {
    pub(crate) group: Option<String>,
    pub(crate) name: String,
}

impl Column {
    /// A column that stands alone.
    pub fn new(name: impl Into<String>) -> Self {
        Self { group: None, name: name.into() }
    }

    /// A column under a heading that it shares with its neighbours, such as `mean` under `GA`.
    /// Formats with one header line call it `GA mean`.
    pub fn grouped(group: impl Into<String>, name: impl Into<String>) -> Self {
        Self { group: Some(group.into()), name: name.into() }
    }

    pub(crate) fn heading(&self) -> String {
        match &self.group {
            Some(group) => format!("{group} {}", self.name).trim_end().to_owned(),
            None => self.name.clone(),
        }
    }
}

/// A value with its marks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cell {
    pub(crate) value: String,
    pub(crate) is_number: bool,
    pub(crate) best: bool,
    pub(crate) impossible: bool,
    pub(crate) remark: Option<String>,
}

impl Cell {
    /// No value. With a [`remark`](Self::remark) it says why, such as `none found`.
    pub const fn empty() -> Self {
        Self {
            value: String::new(),
            is_number: false,
            best: false,
            impossible: false,
            remark: None,
        }
    }

    /// A name or other words.
    pub fn text(text: impl Into<String>) -> Self {
        Self { value: text.into(), ..Self::empty() }
    }

    /// A number, with exactly the digits that it displays. Units belong in the column's heading:
    /// anything but a plain decimal is kept as text.
    pub fn number(number: impl Display) -> Self {
        let value = number.to_string();
        Self { is_number: is_plain_number(&value), value, ..Self::empty() }
    }

    /// A mean, gap or time, rounded to `places` decimals. NaN and infinity give an empty cell.
    pub fn rounded(number: f64, places: usize) -> Self {
        if !number.is_finite() {
            return Self::empty();
        }
        let digits = format!("{number:.places$}");
        let is_zero = digits.bytes().all(|byte| matches!(byte, b'-' | b'0' | b'.'));
        Self::number(if is_zero { digits.trim_start_matches('-') } else { &digits })
    }

    /// Marks the best value of its row.
    #[must_use]
    pub fn best(self, best: bool) -> Self {
        Self { best, ..self }
    }

    /// Flags a published value that lies below a proven optimum.
    #[must_use]
    pub fn impossible(self, impossible: bool) -> Self {
        Self { impossible, ..self }
    }

    /// Adds a word or two, such as `cut short`, after any earlier remark.
    #[must_use]
    pub fn remark(self, remark: impl Display) -> Self {
        let earlier = self.remark.map_or(String::new(), |earlier| earlier + ", ");
        Self { remark: Some(format!("{earlier}{remark}")), ..self }
    }
}
