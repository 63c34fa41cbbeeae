//! The two solvers against brute force, each other, and planted optima.

use coverkit_merge::{Exact, MergeTree};
use coverkit_search::{Budget, Context, Outcome, Solver, Status, Stop, stream};
use coverkit_vectors::Vectors;
use coverkit_vectors::testing::{awkward, brute_force, uniform};
use rand::RngExt;

fn solve(
    solver: &impl Solver<Vectors>,
    problem: &Vectors,
    budget: Budget,
    threads: usize,
) -> Outcome<Vec<bool>> {
    solver.solve(problem, &Context::new(budget).with_threads(threads)).unwrap()
}

/// With no heuristic to find the optimum for it.
fn cold(half_items: usize) -> Exact {
    let mut exact = Exact::default();
    (exact.half_items, exact.warm_start) = (half_items, false);
    exact
}

#[test]
fn exact_agrees_with_brute_force_at_every_half_size() {
    for seed in 0..1200 {
        let problem = awkward(seed, 13);
        let outcome =
            solve(&cold([1, 2, 4, 26][seed as usize % 4]), &problem, Budget::UNLIMITED, 1);
        let expected = (Some(brute_force(&problem)), Status::Optimal);
        assert_eq!((outcome.objective, outcome.status), expected, "seed {seed}");
    }
}

#[test]
fn exact_agrees_with_brute_force_where_regions_are_cut_and_shared() {
    let large = (0..).map(|seed| (seed, awkward(seed, 22))).filter(|(_, p)| p.items() >= 20);
    for (seed, problem) in large.take(40) {
        let outcome = solve(&cold(26), &problem, Budget::UNLIMITED, 1 + seed as usize % 3);
        let expected = (Some(brute_force(&problem)), Status::Optimal);
        assert_eq!((outcome.objective, outcome.status), expected, "seed {seed}");
    }
}

#[test]
fn exact_finds_a_planted_perfect_partition() {
    for (dims, equal_size) in [(1, false), (3, true), (8, false), (70, true)] {
        let items = if dims > 8 { 24 } else { 32 };
        let mut values = uniform(7, items - 1, dims, 1 << 50).values().to_vec();
        let signed = |dim: usize, values: &[i64]| -> i64 {
            values
                .chunks(dims)
                .zip([1, -1].iter().cycle())
                .map(|(item, sign)| sign * item[dim])
                .sum()
        };
        values.extend((0..dims).map(|dim| signed(dim, &values)).collect::<Vec<_>>());
        let problem = Vectors::new(dims, values, 0).unwrap().with_equal_size(equal_size);
        assert_eq!(solve(&cold(26), &problem, Budget::UNLIMITED, 2).objective, Some(0));
    }
}

#[test]
fn exact_copes_with_masses_of_equal_sums() {
    // The multiples of 10 have an odd number of tens, which the 1 and the 2 cannot make up for.
    let values = (1..=45).map(|i| 10 * i).chain([1, 2]).collect();
    let outcome = solve(&cold(26), &Vectors::new(1, values, 0).unwrap(), Budget::work(50_000), 1);
    assert_eq!((outcome.objective, outcome.status), (Some(7), Status::Optimal));
}

#[test]
fn exact_claims_no_proof_when_cut_short() {
    for items in [36, 60, 3000] {
        let outcome =
            solve(&Exact::default(), &uniform(1, items, 12, 1 << 40), Budget::work(200), 2);
        assert_eq!((outcome.status, outcome.stop), (Status::Feasible, Stop::Work));
        assert!(outcome.bound <= Some(1));
    }
}

#[test]
fn merge_trees_find_small_optima() {
    for seed in 0..150 {
        let problem = awkward(seed, 12);
        let optimum = brute_force(&problem);
        let outcome =
            solve(&MergeTree::default(), &problem, Budget::work(500).with_target(optimum), 1);
        assert_eq!(outcome.objective, Some(optimum), "seed {seed}");
    }
}

#[test]
fn merge_trees_give_valid_answers_on_awkward_data() {
    for seed in 0..60 {
        let problem = awkward(seed, 700);
        let start = solve(&MergeTree::default(), &problem, Budget::work(0), 1);
        let outcome =
            solve(&MergeTree::default(), &problem, Budget::work(300), 1 + seed as usize % 3);
        assert!(outcome.objective.unwrap() <= start.objective.unwrap(), "seed {seed}");
    }
}

#[test]
fn merge_trees_cancel_many_digits_with_free_and_with_equal_sizes() {
    for (items, equal_size) in [(400, false), (401, true), (3001, false), (3000, true)] {
        let problem = uniform(3, items, 2, 100_000_000).with_equal_size(equal_size);
        let outcome = solve(&MergeTree::default(), &problem, Budget::work(5000), 2);
        assert_eq!(outcome.status, Status::Optimal, "{items} items");
    }
}

#[test]
fn merge_trees_see_through_near_copies() {
    // Small whole numbers, blown up and blurred: the coarse problem's parity sets the optimum.
    let mut rng = stream(1, "blur");
    let coarse = uniform(5, 200, 4, 300);
    let blurred = coarse.values().iter().map(|value| value * 1_000_000 + rng.random_range(0..100));
    let problem = Vectors::new(4, blurred.collect(), 0).unwrap();
    assert_eq!(coarse.lower_bound(), 1);
    let outcome = solve(&MergeTree::default(), &problem, Budget::work(4000), 1);
    assert!(outcome.objective.unwrap() < 1_000_000);
}
