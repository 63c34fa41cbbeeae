//! A file of numbers, scanned once so that every layout can be tried on it cheaply.

use std::ops::Range;

use coverkit_search::Decimal;
use nom::bytes::complete::take_till;
use nom::{IResult, Parser};

use crate::number::{self, Fault};
use crate::words::{is_comment, lines, words};
use crate::{Error, Source};

/// Set in a token that is no small whole number. The other bits are where its word starts.
const WORD: u32 = 1 << 31;

/// The words of a file. Small whole numbers, which are nearly all of them, stand for themselves.
pub(super) struct Tokens<'a> {
    pub(super) source: &'a Source,
    body: &'a str,
    pub(super) values: Vec<u32>,
    /// For each line that has tokens, the index after its last.
    pub(super) line_ends: Vec<u32>,
}

impl<'a> Tokens<'a> {
    /// Scans `body`, which is the source's text from some line on.
    pub(super) fn scan(source: &'a Source, body: &'a str) -> Result<Self, Error> {
        let (mut values, mut line_ends) = (Vec::new(), Vec::new());
        let no_memory = |_| source.error("there is not enough memory to read the file");
        // A token takes two bytes or more. Pages that stay unused are never touched.
        values.try_reserve_exact(body.len() / 2 + 1).map_err(no_memory)?;
        let bytes = body.as_bytes();
        let (mut at, mut line_start) = (0, 0);
        while let Some(&byte) = bytes.get(at) {
            if let Some((value, length)) = short_number(&bytes[at..]) {
                values.push(value);
                at += length;
            } else if byte == b' ' {
                at += 1;
            } else if byte == b'\n' {
                if values.len() > line_start {
                    line_start = values.len();
                    line_ends.try_reserve(1).map_err(no_memory)?;
                    line_ends.push(line_start as u32);
                }
                at += 1;
            } else {
                let word = word_at(&body[at..]);
                if word.is_empty() {
                    at = body.ceil_char_boundary(at + 1);
                } else if byte == b'#' || values.len() == line_start && is_comment(word) {
                    at += body[at..].find('\n').unwrap_or(body.len() - at);
                } else {
                    let value = number::plain(word).ok().and_then(number::whole);
                    values.push(value.filter(|&value| value < WORD).unwrap_or(WORD | at as u32));
                    at += word.len();
                }
            }
        }
        if values.len() > line_start {
            line_ends.push(values.len() as u32);
        }
        Ok(Self { source, body, values, line_ends })
    }

    /// The token indices of each line.
    pub(super) fn lines(&self) -> impl Iterator<Item = Range<usize>> + Clone {
        let starts = [0].iter().chain(&self.line_ends);
        starts.zip(&self.line_ends).map(|(&start, &end)| start as usize..end as usize)
    }

    /// A token as any number.
    #[inline]
    pub(super) fn decimal(&self, index: usize) -> Result<Decimal, Fault> {
        match *self.values.get(index).ok_or(Fault::NotANumber)? {
            value if value < WORD => Ok(Decimal::new(value.into(), 0)),
            place => number::plain(word_at(&self.body[(place ^ WORD) as usize..])),
        }
    }

    /// These tokens, if all are small whole numbers.
    pub(super) fn small_numbers(&self, indices: &[u32]) -> Option<Vec<i64>> {
        let values = indices.iter().map(|&index| self.values[index as usize]);
        values.clone().all(|value| value < WORD).then(|| values.map(i64::from).collect())
    }

    /// The text of a token. This reads the file again, so it is for messages only.
    pub(super) fn word(&self, index: usize) -> Option<&'a str> {
        lines(self.body).flat_map(words).nth(index)
    }
}

fn word_at(text: &str) -> &str {
    let word: IResult<_, _, ()> = take_till(char::is_whitespace).parse(text);
    word.map_or("", |(_, word)| word)
}

/// Up to seven digits before a space or a line end, and how many bytes they take with the space.
/// All eight bytes are handled at once, since a branch on each digit would cost most of a read.
#[inline]
fn short_number(bytes: &[u8]) -> Option<(u32, usize)> {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let chunk = u64::from_le_bytes(*bytes.first_chunk()?);
    let digits = chunk ^ (0x30 * EACH);
    let others = (digits.wrapping_add(0x76 * EACH) | digits) & (0x80 * EACH);
    let bits = others.trailing_zeros() & !7;
    if bits == 0 || bits == 64 {
        return None;
    }
    let next = (chunk >> bits) as u8;
    if next != b' ' && next != b'\n' {
        return None;
    }
    let ones = digits << (64 - bits);
    let hundreds = (ones.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let myriads = (hundreds.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    let value = myriads.wrapping_mul(10_000 << 32 | 1) >> 32;
    Some((value as u32, bits as usize / 8 + usize::from(next == b' ')))
}
