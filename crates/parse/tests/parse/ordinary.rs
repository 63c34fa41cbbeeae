//! A file as Windows or a spreadsheet saves it gives the clean file's answer.

use std::io::Write;

use coverkit_parse::{Cover, Error, Source};
use flate2::Compression;
use flate2::write::GzEncoder;
use insta::assert_snapshot;

use crate::{cover, items, sets, source, vectors};

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// The text in each encoding and with each kind of line end.
fn saved(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{text}");
    vec![
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(text).0.into(),
        gzip(marked.as_bytes()),
        marked.into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', " \n\n").into(),
        text.trim_end().into(),
        format!("\n{text}\u{1a}").into(),
    ]
}

/// The table in each dialect.
fn dialects(csv: &str) -> Vec<String> {
    let each_field = |change: fn(&str) -> String| {
        let line = |line: &str| line.split(',').map(change).collect::<Vec<_>>().join(",") + "\n";
        csv.lines().map(line).collect()
    };
    let european = csv.replace(',', ";").replace('.', ",");
    vec![
        csv.replace(',', "\t"),
        csv.replace(',', "|"),
        format!("sep=;\n{european}"),
        format!("Stock, as of May\n\n{european}"),
        european,
        each_field(|field| format!("\"{field}\"")),
        each_field(|field| format!(" \"{field}\" ")),
        each_field(|field| format!("\u{a0}{field} ")),
        csv.replace('\n', ",,\n,,,,\n"),
        format!("Report 2024,,\n,,\n{csv}"),
        format!("# made by hand\n{csv}"),
    ]
}

fn holds(clean: &str, read: impl Fn(&[u8]) -> Result<String, Error>) {
    let expected = read(clean.as_bytes()).unwrap();
    let dialects =
        if clean.contains(',') && !clean.contains('{') { dialects(clean) } else { Vec::new() };
    for bytes in dialects.iter().map(String::as_str).chain([clean]).flat_map(saved) {
        assert_eq!(read(&bytes).as_ref(), Ok(&expected), "{:?}", String::from_utf8_lossy(&bytes));
    }
}

const PAIRS: &str = "set,element,cost\nNørd,Köln,2.5\nNørd,São Paulo,2.5\nWest,São Paulo,1200\n";

#[test]
fn covers() {
    let mps = cover(PAIRS).unwrap().write(coverkit_parse::Format::Mps).unwrap().text;
    for clean in [
        PAIRS,
        "element,Nørd,West\nKöln,1,0\nSão Paulo,1,1\ncost,2.5,1200\n",
        "3 4\n5 6 7 8\n2 1 2\n2 2 3\n2 3 4\n",
        "3 4\n5 0\n6 0 1\n7 1 2\n8\n",
        "p hs 4 2\n1 2\n2 3 4\n",
        &mps,
    ] {
        holds(clean, |bytes| cover(bytes).map(|cover| sets(&cover)));
    }
}

#[test]
fn tables_of_items() {
    for clean in
        ["name,a,b\nZoë,1.5,-2\nBob,3,4.25\n", "a,b\n1.5,-2\n3,4.25\n", "2 3\n1.5 2 3\n4 5 6\n"]
    {
        holds(clean, |bytes| items(bytes).map(|items| vectors(&items)));
    }
}

#[test]
fn demands_and_solutions() {
    let problem = cover(PAIRS).unwrap();
    for clean in ["element,demand\nSão Paulo,2\nKöln,0\n", "2\n3\n"] {
        holds(clean, |bytes| {
            Cover::with_demands_from(problem.clone(), &source(bytes)?).map(|cover| sets(&cover))
        });
    }
    for clean in [
        "{\"version\": 1,\n\"selected\": [2, 1]}\n",
        "column,set,cost\n1,Nørd,2.5\n",
        "West\nNørd\n",
    ] {
        holds(clean, |bytes| Ok(format!("{:?}", source(bytes)?.selected(&problem)?)));
    }
    holds("1,2,3\n4,5,6\n", |bytes| Ok(format!("{:?}", source(bytes)?.tickets(6, 3)?)));
}

#[test]
fn an_accent_is_the_same_composed_or_not() {
    let read = cover("set,element\nA,K\u{f6}ln\nB,Ko\u{308}ln\n").unwrap();
    let read = read.with_demands_from(&source("Ko\u{308}ln,2\n").unwrap()).unwrap();
    assert_eq!(sets(&read), "A=1{Köln} B=1{Köln} Köln*2");
}

#[test]
fn a_guessed_encoding_is_noted_and_a_damaged_one_refused() {
    assert_snapshot!(source(b"a\nK\xf6ln").unwrap().notes()[0], @"line 2 is not UTF-8, so the file was read as Windows-1252");
    assert_snapshot!(source(b"K\xc3\xb6ln\nK\xc3").unwrap_err(), @"file:2:2: expected UTF-8 as in the rest of the text, found the byte 0xc3");
    assert_snapshot!(source(b"\xff\xfea\0b").unwrap_err(), @"file: the UTF-16 text is cut or damaged");
    assert!(source(b"\x92s K\xc3\xb6ln").is_err());
    let packed = gzip(PAIRS.as_bytes());
    for end in 2..packed.len() {
        assert!(source(&packed[..end]).unwrap_err().cause().starts_with("the gzip data is cut"));
    }
}

#[test]
fn gzip_that_swells_past_the_limit_is_refused() {
    let bomb = gzip(&vec![b' '; 1 << 22]).repeat((Source::MAX_BYTES >> 22) + 1);
    assert_snapshot!(source(bomb).unwrap_err(), @"file: the gzip data swells past the limit of 1 GiB");
}

#[test]
fn files_are_opened_by_path_and_named_in_errors() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("depots.csv");
    assert_eq!(coverkit_parse::cover(&path).unwrap_err().file(), path.to_str());
    std::fs::write(&path, PAIRS).unwrap();
    assert_eq!(coverkit_parse::cover(&path), cover(PAIRS));
    let too_large = std::fs::File::create(&path).unwrap();
    too_large.set_len(Source::MAX_BYTES as u64 + 1).unwrap();
    assert!(coverkit_parse::items(&path).unwrap_err().cause().contains("limit of 1 GiB"));
}
