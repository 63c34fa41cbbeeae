//! Small awkward problems and their optima by brute force, to test solvers against.

use coverkit_search::stream;
use rand::RngExt;

use crate::Vectors;

/// The four vectors of Kojić and Savić, whose optimum is 4.
pub fn example() -> Vectors {
    Vectors::new(2, vec![2, 6, 3, 4, 8, 10, 5, 6], 0).expect("the values are small")
}

/// Values drawn uniformly from `0..=largest`.
pub fn uniform(seed: u64, items: usize, dims: usize, largest: i64) -> Vectors {
    let mut rng = stream(seed, "uniform vectors");
    let values = (0..items * dims).map(|_| rng.random_range(0..=largest)).collect();
    Vectors::new(dims, values, 0).expect("the caller keeps the totals in range")
}

/// A problem of 1 to `most` items. Over the seeds come zeros, duplicates, negative and huge
/// values, common factors, skewed scales, and both settings of equal size.
pub fn awkward(seed: u64, most: usize) -> Vectors {
    let mut rng = stream(seed, "awkward vectors");
    let items = rng.random_range(1..=most);
    let dims = [1, 1, 2, 3, 5, 9, 21][rng.random_range(0..7)];
    let huge = Vectors::MAX_TOTAL / items as i64;
    let kind = rng.random_range(0..8);
    let mut values: Vec<i64> = Vec::new();
    for at in 0..items * dims {
        values.push(match kind {
            0 => rng.random_range(0..2),
            1 => rng.random_range(-9..10),
            2 => rng.random_range(0..100_000_000),
            3 => rng.random_range(-huge..=huge),
            4 => 6 * rng.random_range(20..25) + (at % dims) as i64,
            5 => rng.random_range(0..10i64.pow(1 + (at % dims % 4 * 3) as u32)),
            6 => 1 << rng.random_range(0..30),
            _ if at >= 3 * dims => values[at - 3 * dims],
            _ => rng.random_range(0..1000),
        });
    }
    Vectors::new(dims, values, 0).expect("the totals are in range").with_equal_size(rng.random())
}

/// The optimum, from trying every partition.
pub fn brute_force(problem: &Vectors) -> i64 {
    fn best(problem: &Vectors, item: usize, gaps: &mut [i64], excess: i64) -> i64 {
        if item == problem.items() {
            let valid = !problem.equal_size() || excess.abs() <= 1;
            return if valid {
                gaps.iter().fold(0, |most, gap| gap.abs().max(most))
            } else {
                i64::MAX
            };
        }
        let mut least = i64::MAX;
        for sign in [1, -1] {
            gaps.iter_mut().zip(problem.item(item)).for_each(|(gap, value)| *gap += sign * value);
            least = least.min(best(problem, item + 1, gaps, excess + sign));
            gaps.iter_mut().zip(problem.item(item)).for_each(|(gap, value)| *gap -= sign * value);
        }
        least
    }
    best(problem, 1, &mut problem.item(0).to_vec(), 1)
}
