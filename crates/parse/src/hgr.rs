//! The hitting set format of PACE 2025: vertices are columns, and edges are rows.

use coverkit_matrix::{Lists, Matrix};
use nom::bytes::complete::{is_not, tag};
use nom::character::complete::{alpha1, space1};
use nom::combinator::all_consuming;
use nom::sequence::preceded;
use nom::{IResult, Parser};

use crate::words::{self, refuse_cut_end};
use crate::{Cover, Error, Format, Source};

fn lines(source: &Source) -> impl Iterator<Item = &str> {
    words::lines(source.text()).filter(|line| line.split_whitespace().next() != Some("c"))
}

/// The kind of problem and the two sizes of a line such as `p hs 4 3`.
fn problem_line(line: &str) -> Option<(&str, &str, &str)> {
    let size = || preceded(space1, is_not(" \t,;"));
    let parsed: IResult<_, _, ()> =
        all_consuming((preceded((tag("p"), space1), alpha1), size(), size())).parse(line);
    parsed.ok().map(|(_, parts)| parts)
}

pub(crate) fn is_hgr(source: &Source) -> bool {
    lines(source).next().is_some_and(|line| {
        line.starts_with("p hs")
            || problem_line(line).is_some_and(|(_, size, _)| size.parse::<u64>().is_ok())
    })
}

pub(crate) fn read(source: &Source) -> Result<Cover, Error> {
    let mut lines = lines(source);
    let header = lines.next();
    let Some(("hs", vertices, edges)) = header.and_then(problem_line) else {
        return Err(
            source.expected("the line \"p hs VERTICES EDGES\" of a hitting set problem", header)
        );
    };
    let size = |word: &str, what: &str, limit: usize| {
        let size = word.parse().ok().filter(|&size: &u32| size as usize <= limit);
        size.ok_or_else(|| {
            source.expected(format!("the number of {what} (the limit is {limit})"), Some(word))
        })
    };
    let vertices = size(vertices, "vertices", Matrix::MAX_COLUMNS)?;
    let edges = size(edges, "edges", Matrix::MAX_ROWS)?;
    let mut rows = Lists::new();
    for edge in 1..=edges {
        let line =
            lines.next().ok_or_else(|| source.expected(format!("edge {edge} of {edges}"), None))?;
        for word in words::words(line) {
            let Some(vertex) = word.parse().ok().filter(|vertex| (1..=vertices).contains(vertex))
            else {
                return Err(source.expected(
                    format!("a vertex from 1 to {vertices} for edge {edge}"),
                    Some(word),
                ));
            };
            rows.push_entry(vertex - 1);
        }
        rows.end_list();
    }
    if let Some(line) = lines.next() {
        return Err(source.expected(format!("the end of the file after edge {edges}"), Some(line)));
    }
    refuse_cut_end(source, &rows, 1)?;
    let matrix =
        Matrix::from_rows(vec![1; vertices as usize], rows).map_err(|cause| source.error(cause))?;
    Ok(Cover { format: Some(Format::Hgr), ..matrix.into() })
}
