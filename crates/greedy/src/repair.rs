//! The greedy choice for one row, with which other algorithms mend a broken cover.

use coverkit_matrix::CoverState;

/// Among the `allowed` columns of an uncovered `row` that are not yet chosen, the first of least
/// cost for each uncovered row that it has.
pub fn best_for_row(state: &CoverState, row: u32, allowed: impl Fn(u32) -> bool) -> Option<u32> {
    let matrix = state.matrix();
    let open_rows = state.uncovered_rows().len();
    // The ratio starts at one over zero, which every column beats.
    let (mut best, mut best_cost, mut best_gain) = (None, 1, 0);
    for &column in matrix.row(row) {
        let cost = u128::from(matrix.cost(column).unsigned_abs());
        let beats = |gain: usize| cost * best_gain < best_cost * gain as u128;
        // Most columns are too dear even if all their rows count, and so need no counting.
        if beats(open_rows.min(matrix.column(column).len()))
            && !state.contains(column)
            && allowed(column)
        {
            let gain = state.gain(column);
            if beats(gain) {
                (best, best_cost, best_gain) = (Some(column), cost, gain as u128);
            }
        }
    }
    best
}
