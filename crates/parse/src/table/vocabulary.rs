//! The words that mean something in a table's cells.

use std::borrow::Cow;

use super::is_number;

/// Whether the text is one of these words, which are separated by `|`, in any letter case.
pub(crate) fn is_one_of(text: &str, words: &str) -> bool {
    let text = text.trim_end_matches([':', '.']).trim_end();
    text.len() <= 24 && {
        let text = text.to_lowercase();
        words.split('|').any(|word| word == text)
    }
}

pub(crate) fn names_sets(heading: &str) -> bool {
    is_one_of(heading, "set|sets|set name|set_name|set id|set_id")
}

pub(crate) fn names_elements(heading: &str) -> bool {
    is_one_of(heading, "element|elements|element name|element_name|element id|element_id")
}

/// Also with a unit, as in `Cost (EUR)`.
pub(crate) fn names_costs(heading: &str) -> bool {
    is_one_of(heading.split(['(', '[']).next().unwrap_or(""), "cost|costs")
}

pub(crate) fn names_demands(heading: &str) -> bool {
    is_one_of(heading, "demand|demands")
}

/// Whether a column with this heading identifies its lines, even if it holds numbers.
pub(crate) fn names_labels(heading: &str) -> bool {
    let last_word = heading.rsplit([' ', '_', '-']).next().unwrap_or("");
    let camel_case = heading.strip_suffix("ID").or(heading.strip_suffix("Id"));
    is_one_of(last_word, "id|no|nr|name|code")
        || camel_case.is_some_and(|start| start.ends_with(char::is_lowercase))
        || is_one_of(heading, "#|№|index|idx|row|key|label|item|sku|zip|postcode|unnamed: 0")
}

/// Whether whole numbers that all differ under this heading are identifiers.
pub(crate) fn may_name_labels(heading: &str) -> bool {
    is_one_of(
        heading,
        "number|num|student|pupil|employee|patient|participant|subject|player|person|member|\
         customer|user|store|product|account|case|sample|job|task|unit|team|region|country",
    )
}

/// Whether a line or column with this name sums up the others.
pub(crate) fn names_total(name: &str) -> bool {
    is_one_of(
        name,
        "total|totals|grand total|subtotal|sum|average|mean|summe|gesamt|gesamtergebnis|totale|\
         totaal|total général|suma|summa|razem|итого|всего|合計|合计|总计|합계",
    )
}

/// Whether a cell stands for a number: it is one, or says that one is missing.
pub(crate) fn is_value(text: &str) -> bool {
    is_number(text)
        || text.starts_with('#') && text.ends_with(['!', '?'])
        || is_one_of(text, "nan|-nan|na|n/a|#n/a|null|none|inf|+inf|-inf|infinity|-infinity|-|–|?")
}

/// Whether a spreadsheet would run this text, once it is rid of the apostrophes in front.
fn is_formula(text: &str) -> bool {
    let text = text.trim_start_matches('\'').trim_start();
    text.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

/// Where a spreadsheet may start a cell inside a name, if it expects another delimiter.
const CELL_ENDS: [char; 4] = [';', ',', '\t', '\n'];

/// The name with an apostrophe before everything that a spreadsheet could take for a formula.
pub(crate) fn guarded(name: &str) -> String {
    let cells = name.split_inclusive(CELL_ENDS);
    cells.flat_map(|cell| [if is_formula(cell) { "'" } else { "" }, cell]).collect()
}

/// The name that [`guarded`] was given.
pub(super) fn unguarded(text: &str) -> Cow<'_, str> {
    if !text.contains('\'') {
        return text.into();
    }
    let cells = text.split_inclusive(CELL_ENDS);
    cells
        .map(|cell| cell.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(cell))
        .collect()
}
