//! The formats that hold only numbers.

use super::{cannot_hold, columns, cost, has_costs, has_demands, put};
use crate::error::quoted;
use crate::{Cover, Error, Format};

pub(super) fn write(
    cover: &Cover,
    format: Format,
    notes: &mut Vec<String>,
) -> Result<String, Error> {
    refuse_losses(cover, format)?;
    if cover.row_names.is_some() || cover.column_names.is_some() {
        notes.push(format!(
            "the {format} format has no names, so rows and columns are numbered in their order"
        ));
    }
    let matrix = &cover.matrix;
    let (m, n) = (matrix.rows(), matrix.columns());
    let mut text = match format {
        Format::Steiner => format!("{n} {m}\n"),
        Format::Hgr => format!("p hs {n} {m}\n"),
        _ => format!("{m} {n}\n"),
    };
    match format {
        Format::Orlib => {
            lines(&mut text, columns(matrix).map(|column| cost(matrix, column)), 12);
            for row in matrix.by_row().iter() {
                put!(text, "{}\n", row.len());
                lines(&mut text, row.iter().map(|column| column + 1), 12);
            }
        }
        Format::Rail | Format::Sc => {
            for (column, rows) in (0..).zip(matrix.by_column().iter()) {
                put!(text, "{}", cost(matrix, column));
                if format == Format::Rail {
                    put!(text, " {}", rows.len());
                }
                rows.iter()
                    .for_each(|row| put!(text, " {}", row + u32::from(format == Format::Rail)));
                text.push('\n');
            }
        }
        _ => matrix
            .by_row()
            .iter()
            .for_each(|row| lines(&mut text, row.iter().map(|column| column + 1), usize::MAX)),
    }
    Ok(text)
}

fn refuse_losses(cover: &Cover, format: Format) -> Result<(), Error> {
    let matrix = &cover.matrix;
    if has_demands(matrix) {
        return Err(cannot_hold(format, "demands other than 1"));
    }
    let fits: fn(usize) -> bool = match format {
        Format::Steiner => |length| length == 3,
        Format::Hgr => |length| length > 0,
        _ => return Ok(()),
    };
    if has_costs(matrix) {
        return Err(cannot_hold(format, "costs other than 1"));
    }
    match (0..).zip(matrix.by_row().iter()).find(|(_, row)| !fits(row.len())) {
        Some((index, row)) => Err(cannot_hold(
            format,
            format!(
                "row {}, whose number of columns is {}",
                quoted(&cover.row_name(index)),
                row.len()
            ),
        )),
        None => Ok(()),
    }
}

/// Appends numbers, `width` to a line.
fn lines(
    text: &mut String,
    numbers: impl ExactSizeIterator<Item = impl std::fmt::Display>,
    width: usize,
) {
    let count = numbers.len();
    for (place, number) in (1..).zip(numbers) {
        put!(text, "{number}{}", if place == count || place % width == 0 { '\n' } else { ' ' });
    }
}
