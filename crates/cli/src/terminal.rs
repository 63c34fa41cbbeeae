//! Standard output and standard error, neither of which may panic or pass on a control code.

use std::io::{self, ErrorKind, Write};

use coverkit_report::visible;
use indicatif::HumanCount;
use unicode_width::UnicodeWidthStr;

use crate::failure::Failure;

/// Writes a result. A reader that has gone, such as `head`, is no fault.
pub(crate) fn print(text: &str) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::usage(format!("standard output cannot be written: {cause}")))
        }
        _ => Ok(()),
    }
}

/// Writes one line to standard error.
pub(crate) fn tell(line: &str) {
    // There is nowhere left to report a failure of this.
    let _ = writeln!(io::stderr(), "{}", visible(line));
}

/// Shows what a reader or a writer had to assume or leave out.
pub(crate) fn notes(notes: &[String]) {
    notes.iter().for_each(|note| tell(&format!("note: {note}")));
}

/// A count with its noun, such as `1 row` or `1,000 rows`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", HumanCount(count as u64), if count == 1 { "" } else { "s" })
}

/// Indented lines in columns: the first, a name, to the left, and the others to the right.
pub(crate) fn aligned(rows: &[Vec<String>]) -> String {
    /// One very long name should not push every line out of view.
    const WIDEST: usize = 40;
    let rows: Vec<Vec<String>> =
        rows.iter().map(|row| row.iter().map(|field| visible(field)).collect()).collect();
    let width = |i: usize| rows.iter().filter_map(|row| row.get(i)).map(|f| f.width()).max();
    let widths: Vec<usize> = (0..).map_while(width).map(|width| width.min(WIDEST)).collect();
    let mut text = String::new();
    for row in &rows {
        let mut line = String::new();
        for (i, (field, width)) in row.iter().zip(&widths).enumerate() {
            let padding = " ".repeat(width.saturating_sub(field.width()));
            line.extend(if i == 0 { ["  ", field, &padding] } else { ["  ", &padding, field] });
        }
        text.extend([line.trim_end(), "\n"]);
    }
    text
}

/// Indented lines of words, about as wide as a terminal.
pub(crate) fn flowed(words: impl Iterator<Item = String>) -> String {
    let mut text = String::new();
    let mut line = String::new();
    for word in words {
        if !line.is_empty() && line.len() + word.len() > 76 {
            text += &format!(" {}\n", std::mem::take(&mut line));
        }
        line.extend([" ", &word]);
    }
    if line.is_empty() { text } else { format!("{text} {line}\n") }
}
