//! Feeds every reader the same bytes, and writes back whatever reads as a covering problem.
//!
//! From `crates/parse`, with cargo-fuzz installed:
//!
//! ```text
//! cargo fuzz run -s none readers -- -dict=fuzz/words.dict -max_len=400 -max_total_time=300
//! ```
#![no_main]

use coverkit_parse::{Cover, Error, Format, ItemOptions, Source};

/// The result, after a check that a message would be safe on a terminal.
fn checked<T>(result: Result<T, Error>) -> Option<T> {
    result.inspect_err(|error| assert!(!error.to_string().contains(char::is_control))).ok()
}

fn write_back(cover: &Cover, format: Format) {
    let Some(written) = checked(cover.write(format)) else { return };
    if format != Format::Lp {
        let read = Source::from_bytes("written", written.text).unwrap().cover(Some(format));
        assert_eq!(read.unwrap().matrix, cover.matrix);
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(file) = checked(Source::from_bytes("fuzz", bytes)) else { return };
    // The length picks a format, so that one run does not pay for all of them.
    let format = Format::ALL[bytes.len() % Format::ALL.len()];
    checked(file.cover(Some(format)));
    let is_small = |cover: &Cover| cover.matrix.rows() + cover.matrix.columns() < 1000;
    if let Some(cover) = checked(file.cover(None)).filter(is_small) {
        write_back(&cover, format);
    }

    let mut options = ItemOptions::default();
    options.header = [None, None, Some(false), Some(true)][bytes.len() % 4];
    options.columns.extend(bytes.len().is_multiple_of(7).then(|| "2".to_owned()));
    checked(file.items(&options));

    let named = Cover::builder().set("A", 1, ["x", "y"]).set("1", 1, ["y"]).build().unwrap();
    for cover in [named.matrix.clone().into(), named] {
        checked(file.selected(&cover));
        checked(cover.with_demands_from(&file));
    }
    let items = Source::from_bytes("items", "A,1\nB,2\n").unwrap().items(&ItemOptions::default());
    checked(file.sides(&items.unwrap()));
    checked(file.tickets(6, 3));
});
