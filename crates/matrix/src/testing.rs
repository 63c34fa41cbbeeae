//! Seeded small problems and brute force, for the tests of the solver crates. Not a stable API.

use coverkit_search::stream;
use rand::RngExt;

use crate::Matrix;

/// A feasible problem of up to 10 rows and 13 columns, with demands up to `max_demand`.
/// Among the seeds are unit, zero and huge costs, empty and equal columns, and demands of zero.
pub fn small_problem(seed: u64, max_demand: u32) -> Matrix {
    let mut rng = stream(seed, "small problem");
    let (rows, columns) = (rng.random_range(1..=10), rng.random_range(1..=13));
    let density = rng.random_range(0.1..0.6);
    let costs = [1..=1, 0..=3, 1..=20, 1..=20, 50..=60, (1 << 55)..=(1 << 55) + 9];
    let costs = &costs[rng.random_range(0..costs.len())];
    let costs = (0..columns).map(|_| rng.random_range(costs.clone())).collect();
    let lists: Vec<Vec<u32>> =
        (0..rows).map(|_| (0..columns).filter(|_| rng.random_bool(density)).collect()).collect();
    let demands =
        lists.iter().map(|row| rng.random_range(1..=max_demand).min(row.len() as u32)).collect();
    Matrix::from_rows(costs, lists.into_iter().collect())
        .and_then(|matrix| matrix.with_demands(demands))
        .expect("the sizes are within the limits")
}

/// The least cost of a cover, by trying every subset of the columns.
pub fn brute_force(matrix: &Matrix) -> Option<i64> {
    let masks: Vec<u32> =
        matrix.by_row().iter().map(|row| row.iter().map(|column| 1 << column).sum()).collect();
    (0u32..1 << matrix.columns())
        .filter(|set| {
            masks.iter().zip(matrix.demands()).all(|(row, &need)| (row & set).count_ones() >= need)
        })
        .map(|set| (0..).zip(matrix.costs()).map(|(j, cost)| i64::from(set >> j & 1) * cost).sum())
        .min()
}
