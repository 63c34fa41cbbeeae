//! Plain lists, as people type them and as collections of designs publish them.

use crate::names::Index;
use crate::table::{Delimiter, Field, Record, Table, is_padding};
use crate::words::lines;
use crate::{Error, Source};

fn is_digits(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_digit())
}

/// The words of a line, without a remark after them or a caption such as `Ticket 3:` before them.
fn split(line: &str) -> impl Iterator<Item = &str> + Clone {
    let line = line.split(" #").next().unwrap_or(line);
    let numbered = line
        .split_once(char::is_whitespace)
        .filter(|(first, _)| first.strip_suffix(['.', ')']).is_some_and(is_digits));
    let line = line.rsplit_once(':').or(numbered).map_or(line, |(_, rest)| rest);
    line.split(|c| is_padding(c) || ",;|\"{}[]()".contains(c)).filter(|word| !word.is_empty())
}

fn body(source: &Source) -> impl Iterator<Item = &str> {
    lines(Delimiter::declared(source.text()).1).filter(|line| split(line).next().is_some())
}

/// Whether a line above the list is prose, as opposed to a line of the list with a slip in it.
fn is_title(line: &str) -> bool {
    let words =
        line.split(|c| is_padding(c) || ",;|\"".contains(c)).filter(|word| !word.is_empty());
    let is_caption = line.split_once(':').is_some_and(|(caption, rest)| {
        let caption = caption.trim().to_lowercase();
        let names_list =
            ["selected", "columns", "sets", "sides", "solution", "cover"].contains(&&*caption);
        (names_list || split(rest).nth(1).is_some()) && split(rest).all(is_digits)
    });
    let numbers = words.clone().filter(|word| is_digits(word)).count();
    let is_slip = numbers > 1 && numbers + 1 == words.count();
    !is_caption
        && !is_slip
        && !split(line).next().is_some_and(|first| {
            first.starts_with(|c: char| c.is_ascii_digit() || c == '-')
                && !line.contains(char::is_alphabetic)
        })
        && line.contains(|c: char| c.is_alphabetic() || c == '=')
}

/// All words of a list of numbers.
pub(super) fn words(source: &Source) -> impl Iterator<Item = &str> {
    body(source).skip_while(|line| is_title(line)).flat_map(split)
}

/// The columns of a list of names: one a line, or with delimiters or spaces between them.
pub(super) fn names(source: &Source, index: &Index) -> Result<Vec<u32>, Error> {
    let (mut table, mut record) = (Table::new(source), Record::default());
    let mut columns = Vec::new();
    while table.read(&mut record)? {
        let whole =
            Field { text: record.line.trim_matches(is_padding).into(), at: record.fields[0].at };
        if let Some(column) = index.get(&whole.name()) {
            columns.push(column);
        } else if !record.line.starts_with("# ") {
            for field in record.fields.iter().filter(|field| !field.text.is_empty()) {
                columns.push(index.require(source, field, "a set")?);
            }
        }
    }
    Ok(columns)
}

/// Each ticket's line and words.
pub(super) fn ticket_lines(source: &Source, k: usize) -> Vec<(&str, Vec<&str>)> {
    // Dashes separate, as in 01-02-03, except for one that makes a number negative.
    let words = |line| {
        let parts = |word| {
            let word: &str = word;
            let separates = !word.starts_with('-') || word.len() == 1;
            word.split(move |c| separates && (c == '-' || c == '–')).filter(|part| !part.is_empty())
        };
        (line, split(line).flat_map(parts).collect::<Vec<_>>())
    };
    let mut has_header = false;
    let mut tickets: Vec<_> = body(source)
        .skip_while(|line| {
            has_header |= is_title(line) && split(line).count() == k + 1;
            is_title(line)
        })
        .map(words)
        .collect();
    // A first column that counts the lines is no part of the tickets.
    let counts = |(at, (_, words)): (usize, &(&str, Vec<&str>))| {
        words.len() == k + 1 && words[0].parse() == Ok(at + 1)
    };
    if (has_header || tickets.len() > 3) && tickets.iter().enumerate().all(counts) {
        tickets.iter_mut().for_each(|(_, words)| _ = words.remove(0));
    }
    tickets
}
