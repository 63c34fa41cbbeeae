//! Lines and words of the formats that are separated by spaces.

use coverkit_matrix::Lists;

use crate::{Error, Source, number};

/// Whether a line is a remark: no format's data starts like this.
pub(crate) fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    line.starts_with(['#', '%']) || line.starts_with("//")
}

/// The lines that hold something other than a remark, trimmed.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.lines().map(str::trim).filter(|line| !line.is_empty() && !is_comment(line))
}

/// The words of a line, up to a `#` that starts a remark.
pub(crate) fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    line.split_whitespace().take_while(|word| !word.starts_with('#'))
}

/// The text from the line of sizes on, and any title above it, if the file starts with numbers
/// and is no table.
pub(crate) fn numeric_start(source: &Source) -> Option<(&str, Option<&str>)> {
    let has_content = |line: &&str| !line.trim().is_empty() && !is_comment(line);
    let start: Vec<_> = source.text().lines().filter(has_content).take(6).collect();
    let is_numeric = |line: &&str| {
        words(line).take(50).all(|word| number::plain(word) != Err(number::Fault::NotANumber))
    };
    let at = start.iter().position(is_numeric)?;
    let (titles, sizes, next) = (&start[..at], start[at], start.get(at + 1).unwrap_or(&""));
    let is_table = titles.iter().any(|title| title.contains('\t'))
        || titles.iter().any(|title| words(title).take(1).any(|word| number::plain(word).is_ok()))
        || at > 0 && words(sizes).count() != 2
        || sizes.starts_with('\t') && !next.starts_with('\t') && next.contains('\t')
        || next.contains([',', ';', '\t'])
            && next.trim_start_matches([',', ';', '\t', '"']).starts_with(char::is_alphabetic);
    (!is_table).then(|| (&source.text()[source.offset(sizes)..], titles.first().copied()))
}

/// A file that is cut inside its last number still has the right count of them. It shows only
/// where the file has no last line end, and that number alone is out of ascending order.
pub(crate) fn refuse_cut_end(source: &Source, lists: &Lists, base: u32) -> Result<(), Error> {
    let before_last = source.text().trim_end_matches(|c: char| c.is_ascii_digit());
    if before_last.len() == source.text().len() || lists.entries() < 20 {
        return Ok(());
    }
    let largest = || lists.iter().flatten().max().map_or(0, |&largest| largest);
    if let [start @ .., before, end] = lists.get(lists.len() as u32 - 1)
        && end < before
        && (end + base) * 10 <= largest() + base
        && start.is_sorted()
        && lists.iter().take(lists.len() - 1).all(<[u32]>::is_sorted)
    {
        let cause = "the file seems cut inside its last number, the only one that is out of \
                     order; if it is whole, end its last line";
        return Err(source.error_at(before_last.len(), cause));
    }
    Ok(())
}
