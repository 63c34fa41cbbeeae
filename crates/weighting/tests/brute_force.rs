//! The local search against brute force.

use coverkit_matrix::testing::{brute_force, small_problem};
use coverkit_search::{Budget, Context, Solver};
use coverkit_weighting::RowWeighting;

#[test]
fn reaches_the_optimum_of_small_problems() {
    for seed in 0..600 {
        let matrix = small_problem(seed, 1 + seed as u32 % 3);
        let context = Context::new(Budget::work(2000)).with_seed(seed);
        let outcome = RowWeighting::default().solve(&matrix, &context).unwrap();
        let (found, optimum) = (outcome.objective.unwrap(), brute_force(&matrix).unwrap());
        // Floats guide the search, and cannot tell huge costs apart in their last digits.
        assert!((0..=optimum >> 40).contains(&(found - optimum)), "seed {seed}");
    }
}
