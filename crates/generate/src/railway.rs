//! Crew schedules: few rows, very many short columns, and much overlap among them.

use coverkit_matrix::{Lists, Matrix};
use coverkit_search::Stream;
use rand::RngExt;

use crate::{GenerateError, require_within};

/// How many trips a crew can take next.
const CONNECTIONS: usize = 8;
/// How far ahead in the timetable a connection may lie.
const MAX_WAIT: usize = 200;
/// The share of the chains of up to mean length that need no night away, and so cost 1.
const CHEAP_SHARE: f64 = 0.4;

/// Trips lie on a timetable that repeats, and a column follows connections from its first trip.
pub(crate) fn schedule(
    rows: usize,
    columns: usize,
    mean_length: usize,
    rng: &mut Stream,
) -> Result<Matrix, GenerateError> {
    require_within("rows", rows, 1, Matrix::MAX_ROWS)?;
    require_within("columns", columns, rows, Matrix::MAX_COLUMNS)?;
    require_within("rows_per_column", mean_length, 1, rows.min(Matrix::MAX_NONZEROS / columns))?;
    let spread = (mean_length / 3).min(rows - mean_length);
    // No chain gets once round the timetable, so none meets a trip twice.
    let wait = (rows / (mean_length + spread)).min(MAX_WAIT);
    let connections: Vec<[u32; CONNECTIONS]> = (0..rows)
        .map(|trip| std::array::from_fn(|_| ((trip + rng.random_range(1..=wait)) % rows) as u32))
        .collect();

    let mut costs = Vec::with_capacity(columns);
    let mut chains = Lists::with_capacity(columns, columns * mean_length);
    let mut length = mean_length;
    for column in 0..columns {
        // Lengths come in pairs around the mean, so that their sum is exact.
        length = match column % 2 {
            1 => 2 * mean_length - length,
            _ if column + 1 == columns => mean_length,
            _ => rng.random_range(mean_length - spread..=mean_length + spread),
        };
        let mut trip = (column * rows / columns) as u32;
        for _ in 0..length {
            chains.push_entry(trip);
            trip = connections[trip as usize][rng.random_range(0..CONNECTIONS)];
        }
        chains.end_list();
        costs.push(if length <= mean_length && rng.random_bool(CHEAP_SHARE) { 1 } else { 2 });
    }
    Ok(Matrix::from_columns(rows, costs, chains)?)
}
