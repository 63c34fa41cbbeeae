//! Simulated annealing for set covering, after Chiang 2002.
//!
//! ```
//! use coverkit_anneal::Anneal;
//! use coverkit_matrix::Matrix;
//! use coverkit_search::{Context, Solver};
//!
//! // The greedy start takes all three columns, and the first is not needed.
//! let columns = [vec![1, 2], vec![0, 1], vec![2, 3]].into_iter().collect();
//! let matrix = Matrix::from_columns(4, vec![2, 3, 3], columns)?;
//! let outcome = Anneal::default().solve(&matrix, &Context::default())?;
//! assert_eq!(outcome.solution, Some(vec![1, 2]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod neighbourhood;

use coverkit_greedy::Greedy;
use coverkit_matrix::Matrix;
use coverkit_search::{Error, Run, Solver, Stream};
use rand::RngExt;
use serde::{Deserialize, Serialize};

use neighbourhood::Walk;

/// Anneals the greedy cover under exponential cooling, and ends at the final temperature.
///
/// A move drops random columns, covers their rows with others, and removes what is then redundant.
/// A unit of work is one move, accepted or not. The [crate's front page](crate) has an example.
///
/// Reference: Chiang 2002, chapter 6.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Anneal {
    /// α, the factor from one temperature to the next.
    pub cooling: f64,
    /// The chance that the first temperature gives to a move that raises the cost by the mean rise.
    pub initial_acceptance: f64,
    /// How many trial moves measure that mean rise.
    pub trial_moves: u32,
    /// The final temperature over the first.
    pub final_ratio: f64,
    /// Moves at each temperature. The paper's listing has one.
    pub moves_per_temperature: u64,
    /// How many columns a move drops.
    pub dropped_columns: u32,
}

impl Default for Anneal {
    fn default() -> Self {
        Self {
            cooling: 0.95,
            initial_acceptance: 0.8,
            trial_moves: 50,
            final_ratio: 1e-6,
            moves_per_temperature: 1,
            dropped_columns: 1,
        }
    }
}

impl Solver<Matrix> for Anneal {
    fn search(&self, matrix: &Matrix, run: &mut Run<Vec<u32>>) -> Result<(), Error> {
        self.check()?;
        let Some(start) = Greedy::default().cover(matrix, run.alarm()) else { return Ok(()) };
        run.offer(matrix.cost_of(&start), || start.clone());
        if run.objective() == Some(0) {
            run.prove_optimal();
        }
        if run.should_stop() {
            return Ok(());
        }
        let mut rng = run.stream("anneal");
        let mut walk = Walk::new(matrix, self.dropped_columns, run.alarm().clone());
        let first = self.initial_temperature(&mut walk, &start, &mut rng);
        walk.state.assign(&start);
        let mut ratio = 1.0;
        while ratio > self.final_ratio {
            for _ in 0..self.moves_per_temperature {
                if !run.step() {
                    return Ok(());
                }
                let Some(rise) = walk.move_to_neighbour(&mut rng) else { return Ok(()) };
                if accepts(rise, first * ratio, &mut rng) {
                    run.offer(walk.state.cost(), || walk.state.selected().to_vec());
                } else {
                    walk.undo();
                }
            }
            ratio *= self.cooling;
        }
        Ok(())
    }
}

impl Anneal {
    fn check(&self) -> Result<(), Error> {
        for (name, value) in [
            ("cooling", self.cooling),
            ("initial_acceptance", self.initial_acceptance),
            ("final_ratio", self.final_ratio),
        ] {
            Error::require(0.0 < value && value < 1.0, name, "above 0 and below 1")?;
        }
        Error::require(self.moves_per_temperature > 0, "moves_per_temperature", "at least 1")?;
        Error::require(self.dropped_columns > 0, "dropped_columns", "at least 1")
    }

    /// Step 1. Where no trial move raises the cost, the start's mean column stands for the rise.
    fn initial_temperature(&self, walk: &mut Walk, start: &[u32], rng: &mut Stream) -> f64 {
        walk.state.assign(start);
        let mean_column = walk.state.cost() as f64 / start.len() as f64;
        let (total, count) = (0..self.trial_moves)
            .map_while(|_| walk.move_to_neighbour(rng))
            .filter(|&rise| rise > 0)
            .fold((0.0, 0.0), |(total, count), rise| (total + rise as f64, count + 1.0));
        let mean_rise = if count > 0.0 { total / count } else { mean_column };
        -mean_rise / self.initial_acceptance.ln()
    }
}

/// Step 3b.
fn accepts(rise: i64, temperature: f64, rng: &mut Stream) -> bool {
    rise <= 0 || rng.random::<f64>() < (-rise as f64 / temperature).exp()
}

#[cfg(test)]
mod tests {
    use coverkit_matrix::testing::{brute_force, small_problem};
    use coverkit_search::{Budget, Context, Stop, stream};

    use super::*;

    #[test]
    fn is_never_worse_than_its_start_and_mostly_optimal_on_small_problems() {
        let context = Context::new(Budget::UNLIMITED);
        let mut optimal = 0;
        for seed in 0..300 {
            let matrix = small_problem(seed, 1 + seed as u32 % 3);
            let solver = Anneal { dropped_columns: 1 + seed as u32 % 2, ..Anneal::default() };
            let outcome = solver.solve(&matrix, &context).unwrap();
            assert!(
                outcome.objective <= Greedy::default().solve(&matrix, &context).unwrap().objective
            );
            assert_eq!(outcome.solution, solver.solve(&matrix, &context).unwrap().solution);
            optimal += u32::from(outcome.objective == brute_force(&matrix));
        }
        assert!(optimal >= 285, "{optimal} of 300");
    }

    #[test]
    fn the_schedule_sets_the_number_of_moves() {
        let matrix = Matrix::from_rows(vec![1, 2], [[0, 1]].into_iter().collect()).unwrap();
        let solver = Anneal {
            cooling: 0.5,
            final_ratio: 0.1,
            moves_per_temperature: 3,
            ..Anneal::default()
        };
        let outcome = solver.solve(&matrix, &Context::default()).unwrap();
        assert_eq!((outcome.work, outcome.stop), (4 * 3, Stop::Finished));
        let refused = Anneal { cooling: 1.0, ..solver }.solve(&matrix, &Context::default());
        assert!(matches!(refused, Err(Error::Parameter { name: "cooling", .. })));
    }

    #[test]
    fn the_first_temperature_accepts_four_rises_in_five() {
        let matrix = Matrix::from_rows(vec![1, 8], [[0, 1]].into_iter().collect()).unwrap();
        let mut rng = stream(1, "test");
        let mut walk = Walk::new(&matrix, 1, Default::default());
        let temperature = Anneal::default().initial_temperature(&mut walk, &[0], &mut rng);
        let accepted = (0..10_000).filter(|_| accepts(7, temperature, &mut rng)).count();
        assert!((7800..8200).contains(&accepted), "{accepted}");
    }
}
