//! Variable neighbourhood search for two-way vector partitioning, after Kojić and Savić.
//!
//! ```
//! use coverkit_search::{Budget, Context, Solver};
//! use coverkit_vectors::Vectors;
//! use coverkit_vns::Vns;
//!
//! let problem = Vectors::new(2, vec![2, 6, 3, 4, 8, 10, 5, 6], 0)?;
//! let outcome = Vns::default().solve(&problem, &Context::new(Budget::work(10)))?;
//! assert_eq!(outcome.objective, Some(4));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::cmp::Ordering;

use coverkit_search::{Error, Run, Solver, Stream};
use coverkit_vectors::{Split, Vectors};
use rand::RngExt;
use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};

/// Algorithms 1 and 2 of Kojić and Savić: shake `k` positions, search by swaps, and compare.
///
/// It uses one thread. A unit of work is [`Split::READS_PER_UNIT`] values read.
///
/// ```
/// # use coverkit_search::{Budget, Context, Solver};
/// let problem = coverkit_vectors::Vectors::new(1, vec![8, 7, 6, 5, 4, 3, 2, 1], 0)?;
/// let mut vns = coverkit_vns::Vns::default();
/// vns.p_move = 0.1;
/// assert_eq!(vns.solve(&problem, &Context::new(Budget::work(10)))?.objective, Some(0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Vns {
    /// The fewest positions that shaking changes. The authors give no value; the default is 2.
    pub k_min: usize,
    /// The most positions that shaking changes, if a quarter of the items is not fewer: 30.
    pub k_max: usize,
    /// The chance of moving to an equally good solution. The authors give none; the default is 0.4.
    pub p_move: f64,
}

impl Default for Vns {
    fn default() -> Self {
        Self { k_min: 2, k_max: 30, p_move: 0.4 }
    }
}

impl Solver<Vectors> for Vns {
    fn search(&self, problem: &Vectors, run: &mut Run<Vec<bool>>) -> Result<(), Error> {
        Error::require(self.k_min >= 1, "k_min", "at least 1")?;
        Error::require(self.k_max >= self.k_min, "k_max", "at least k_min")?;
        Error::require((0.0..=1.0).contains(&self.p_move), "p_move", "from 0 to 1")?;
        run.raise_bound(problem.lower_bound());
        let items = problem.items();
        let k_max = self.k_max.min(items / 4).max(1);
        let k_min = self.k_min.min(k_max);
        let mut rng = run.stream("vns");
        let mut positions: Vec<u32> = (0..items as u32).collect();

        let mut split = Split::random(problem, &mut rng);
        let mut x = split.sides().to_vec();
        let mut objective = split.objective();
        let mut k = k_min;
        let mut go_on = split.report(run);
        while go_on {
            shake(&mut split, k, &mut positions, &mut rng);
            go_on = split.descend(run);
            if self.compare(objective, split.objective(), &mut rng) {
                // Algorithm 1 keeps k after a move, where the textbook method goes back to k_min.
                x.copy_from_slice(split.sides());
                objective = split.objective();
            } else {
                split.assign(&x);
                k = if k < k_max { k + 1 } else { k_min };
            }
        }
        Ok(())
    }
}

impl Vns {
    /// Algorithm 2: whether to move from a solution of value `current` to one of value `found`.
    fn compare(&self, current: i64, found: i64, rng: &mut Stream) -> bool {
        match found.cmp(&current) {
            Ordering::Less => true,
            Ordering::Greater => false,
            Ordering::Equal => rng.random_bool(self.p_move),
        }
    }
}

/// Moves to a random solution that differs in `k` positions.
fn shake(split: &mut Split, k: usize, positions: &mut [u32], rng: &mut Stream) {
    for &item in positions.partial_shuffle(rng, k).0.iter() {
        split.flip(item as usize);
    }
    split.equalize(rng);
}

#[cfg(test)]
mod tests {
    use coverkit_search::stream;

    use super::*;

    #[test]
    fn shaking_changes_exactly_k_positions() {
        let problem = Vectors::new(1, (0..40).collect(), 0).unwrap();
        let mut positions: Vec<u32> = (0..40).collect();
        for k in 1..=10 {
            let mut split = Split::new(&problem);
            let before = split.sides().to_vec();
            shake(&mut split, k, &mut positions, &mut stream(k as u64, "test"));
            assert_eq!(before.iter().zip(split.sides()).filter(|(a, b)| a != b).count(), k);
        }
    }

    #[test]
    fn only_ties_depend_on_p_move() {
        let mut rng = stream(1, "test");
        for (p_move, tie) in [(0.0, false), (1.0, true)] {
            let vns = Vns { p_move, ..Vns::default() };
            assert_eq!([4, 5, 6].map(|found| vns.compare(5, found, &mut rng)), [true, tie, false]);
        }
    }
}
