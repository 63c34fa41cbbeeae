//! Numbers as people write them: decimal commas, grouped digits, currency and percent signs.
//!
//! `1,234` alone has two readings. It takes the one that the file's other numbers show, and is
//! refused if they show none.

use coverkit_search::Decimal;

use super::{Delimiter, Field};
use crate::error::quoted;
use crate::number::{Fault, plain};
use crate::{Error, Source};

const UNITS: [char; 9] = ['$', '€', '£', '¥', '₹', '₩', '₽', '₺', '%'];

/// Whether the text is a number in some convention, though perhaps too large a one.
pub(crate) fn is_number(text: &str) -> bool {
    let bare = without_unit(text.trim()).0;
    ['.', ','].into_iter().any(|mark| reading(&bare, mark) != Err(Fault::NotANumber))
}

/// Collects the numbers of a file, whose values are certain only when all have been seen.
pub(crate) struct Numbers<'a> {
    source: &'a Source,
    /// Semicolons are what spreadsheets write where the decimal mark is a comma.
    points_may_group: bool,
    values: Vec<Decimal>,
    /// Where each value stands.
    pub(crate) places: Vec<u32>,
    /// The first number that needs a decimal point, and the first that needs a decimal comma.
    proofs: [Option<Field<'a>>; 2],
    /// The values that are different if the decimal mark is a comma.
    with_comma: Vec<(usize, Decimal)>,
    first_doubt: Option<Field<'a>>,
    /// Each column's unit, once a value other than zero has shown it.
    units: Vec<Option<Option<char>>>,
}

impl<'a> Numbers<'a> {
    pub(crate) fn new(source: &'a Source, delimiter: Delimiter) -> Self {
        Self {
            source,
            points_may_group: delimiter == Delimiter::SEMICOLON,
            values: Vec::new(),
            places: Vec::new(),
            proofs: [None, None],
            with_comma: Vec::new(),
            first_doubt: None,
            units: Vec::new(),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }

    /// Adds a number of this column. `what` names it in a message.
    pub(crate) fn push(
        &mut self,
        field: &Field<'a>,
        column: usize,
        what: impl Fn() -> String,
    ) -> Result<(), Error> {
        let (bare, unit) = without_unit(&field.text);
        let value = match (reading(&bare, '.'), bare.contains(['.', ','])) {
            (value, false) => value,
            (point, true) => self.weigh(field, point, reading(&bare, ','))?,
        };
        let source = self.source;
        let value =
            value.map_err(|fault| source.error_at(field.at, fault.cause(&what(), &field.text)))?;
        if self.units.len() <= column {
            self.units.resize(column + 1, None);
        }
        if value.units != 0 {
            let known = self.units[column].get_or_insert(unit);
            // Accountants put the currency on some lines only, but 5 beside 5% has no one meaning.
            let percent = *known == Some('%') || unit == Some('%');
            if *known != unit && (percent || known.is_some() && unit.is_some()) {
                let cause =
                    format!("{} has another unit than the numbers above", quoted(&field.text));
                return Err(source.error_at(field.at, cause));
            }
            *known = known.or(unit);
        }
        if self.values.try_reserve(1).and(self.places.try_reserve(1)).is_err() {
            return Err(source.out_of_memory());
        }
        self.values.push(value);
        self.places.push(field.at as u32);
        Ok(())
    }

    /// Takes a number's two readings as evidence for the decimal mark, and gives its likely value.
    fn weigh(
        &mut self,
        field: &Field<'a>,
        point: Result<Decimal, Fault>,
        comma: Result<Decimal, Fault>,
    ) -> Result<Result<Decimal, Fault>, Error> {
        let (value, mark) = match (point, comma) {
            (Ok(point), Ok(comma)) => {
                self.with_comma.push((self.values.len(), comma));
                if self.first_doubt.is_none() && (self.points_may_group || field.text.contains(','))
                {
                    self.first_doubt = Some(field.clone());
                }
                return Ok(Ok(point));
            }
            (Ok(value), _) => (value, 0),
            (_, Ok(value)) => (value, 1),
            (Err(Fault::NotANumber), fault) | (fault, _) => return Ok(fault),
        };
        if let Some(other) = &self.proofs[1 - mark] {
            let (this, that) = (quoted(&field.text), quoted(&other.text));
            let (line, marks) = (self.source.line_at(other.at), ["point", "comma"]);
            let cause = format!(
                "{this} is written for a decimal {}, but {that} on line {line} for a decimal {}",
                marks[mark],
                marks[1 - mark]
            );
            return Err(self.source.error_at(field.at, cause));
        }
        self.proofs[mark].get_or_insert_with(|| field.clone());
        Ok(Ok(value))
    }

    /// The values, in the order in which they were added.
    pub(crate) fn finish(&mut self, notes: &mut Vec<String>) -> Result<Vec<Decimal>, Error> {
        if self.proofs[1].is_some() {
            self.with_comma.iter().for_each(|&(at, value)| self.values[at] = value);
        }
        if let Some(doubt) = &self.first_doubt {
            let text = quoted(&doubt.text);
            let Some(proof) = self.proofs.iter().flatten().next() else {
                let mark = if doubt.text.contains(',') { "comma" } else { "point" };
                let cause = format!(
                    "{text} is ambiguous: its {mark} may be a thousands separator or a decimal \
                     {mark}; write thousands without it, or add a 0 to the decimals"
                );
                return Err(self.source.error_at(doubt.at, cause));
            };
            let value = self.values[self.places.partition_point(|&at| (at as usize) < doubt.at)];
            notes.push(format!(
                "{text} was read as {value}, in keeping with {}",
                quoted(&proof.text)
            ));
        }
        if self.units.contains(&Some(Some('%'))) {
            notes.push("percentages were read as they are shown: 5% as 5".into());
        }
        Ok(std::mem::take(&mut self.values))
    }
}

/// The text without a currency or percent sign and with a minus for an accountant's brackets.
fn without_unit(text: &str) -> (std::borrow::Cow<'_, str>, Option<char>) {
    if text.bytes().all(|byte| byte.is_ascii_digit() || b".,-".contains(&byte)) {
        return (text.into(), None);
    }
    let bracketed = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let negative = bracketed.or_else(|| text.strip_prefix(['-', '\u{2212}']));
    let rest = negative.unwrap_or(text);
    let unit =
        rest.chars().next().into_iter().chain(rest.chars().last()).find(|c| UNITS.contains(c));
    let rest =
        unit.and_then(|unit| rest.strip_prefix(unit).or(rest.strip_suffix(unit))).unwrap_or(rest);
    (format!("{}{}", if negative.is_some() { "-" } else { "" }, rest.trim()).into(), unit)
}

/// The value if `mark` is the decimal mark, and any other separator groups digits.
fn reading(text: &str, mark: char) -> Result<Decimal, Fault> {
    let other = if mark == '.' { ',' } else { '.' };
    let groups = |c: char| c == other || c == '\'' || c == '’' || c.is_whitespace();
    let (whole, fraction) = text.split_once(mark).unwrap_or((text, ""));
    let grouped = whole.contains(groups);
    if !grouped && mark == '.' {
        return plain(text);
    }
    if grouped {
        let parts: Vec<_> = whole.trim_start_matches(['+', '-']).split(groups).collect();
        let [first, middle @ .., last] = &parts[..] else { return Err(Fault::NotANumber) };
        // India groups by twos above the thousands.
        let size = middle.first().map_or(3, |part| part.len());
        let mut separators = whole.chars().filter(|&c| groups(c));
        let separator = separators.next();
        let regular = (2..=3).contains(&size)
            && (1..=size).contains(&first.len())
            && !first.starts_with('0')
            && middle.iter().all(|part| part.len() == size)
            && last.len() == 3
            && parts.iter().all(|part| part.bytes().all(|byte| byte.is_ascii_digit()))
            && separators.all(|c| Some(c) == separator);
        if !regular {
            return Err(Fault::NotANumber);
        }
    } else if text.ends_with(mark) {
        return Err(Fault::NotANumber);
    }
    let point = if text.contains(mark) { "." } else { "" };
    plain(&format!("{}{point}{fraction}", whole.replace(groups, "")))
}
