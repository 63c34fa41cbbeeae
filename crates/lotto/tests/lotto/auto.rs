//! The default solver. `solve` itself verifies each design and holds the bound against it.

use coverkit_lotto::Auto;
use coverkit_search::{Budget, Cancel, Context, Error, Solver, Status, Stop, stream};
use rand::RngExt;

use crate::{TABLES, lotteries, lottery, work};

#[test]
fn it_proves_the_optima_of_the_tables_and_finds_steiner_systems() {
    let steiner = [
        ([13, 4, 2, 2], 13),
        ([21, 5, 2, 2], 21),
        ([91, 10, 2, 2], 91),
        ([19, 3, 2, 2], 57),
        ([10, 4, 3, 3], 30),
        ([17, 5, 3, 3], 68),
        ([22, 6, 3, 3], 77),
        ([26, 6, 3, 3], 130),
        ([12, 6, 5, 5], 132),
    ];
    for (parameters, optimum) in TABLES.into_iter().chain(steiner) {
        let outcome = Auto::default().solve(&lottery(parameters), &work(300)).unwrap();
        let found = (outcome.objective, outcome.status, outcome.stop);
        assert_eq!(found, (Some(optimum), Status::Optimal, Stop::Finished), "{parameters:?}");
    }
}

#[test]
fn it_reaches_its_targets_on_national_lotteries() {
    for (parameters, target) in [([49, 6, 6, 2], 19), ([59, 6, 6, 2], 27), ([49, 6, 6, 3], 215)] {
        let context = Context::new(Budget::work(1000).with_target(target));
        let outcome = Auto::default().solve(&lottery(parameters), &context).unwrap();
        assert_eq!(outcome.stop, Stop::Target, "{parameters:?}");
    }
}

#[test]
fn groups_come_near_the_published_sizes_where_t_is_large() {
    // The second is the complement of the first.
    for (parameters, published) in [([24, 12, 6, 6], 266), ([24, 12, 18, 12], 266)] {
        let context = Context::new(Budget::work(200).with_target(published + published / 10));
        let outcome = Auto::default().solve(&lottery(parameters), &context).unwrap();
        assert_eq!(outcome.stop, Stop::Target, "{parameters:?}");
    }
}

#[test]
fn halves_come_near_the_published_sizes_with_and_without_a_number_left_over() {
    let mut solver = Auto::default();
    solver.groups = false;
    for (n, published) in [(80, 1762), (82, 1978)] {
        let context = Context::new(Budget::work(200).with_target(published + published / 10));
        assert_eq!(solver.solve(&lottery([n, 8, 3, 3]), &context).unwrap().stop, Stop::Target);
    }
}

#[test]
fn it_solves_every_small_lottery() {
    for lottery in (1..=8).flat_map(lotteries) {
        assert!(Auto::default().solve(&lottery, &work(4)).unwrap().solution.is_some());
    }
}

#[test]
fn it_gives_a_design_or_a_refusal_at_any_size() {
    let mut rng = stream(1, "sizes");
    let mut solved = 0;
    for _ in 0..8 {
        let n = rng.random_range(10..=128);
        let [k, p] = [0; 2].map(|_| rng.random_range(1..=n.min(12)));
        let t = rng.random_range(1..=k.min(p).min(3));
        match Auto::default().solve(&lottery([n, k, p, t]), &work(2)) {
            Ok(outcome) => solved += usize::from(outcome.solution.is_some()),
            Err(error) => assert!(matches!(error, Error::Unsupported(_)), "{error}"),
        }
    }
    assert!(solved >= 6);
}

#[test]
fn degenerate_lotteries_are_optimal_at_once() {
    for (parameters, optimum) in [
        ([1, 1, 1, 1], 1),
        ([128, 128, 64, 64], 1),
        ([128, 5, 128, 5], 1),
        ([128, 1, 1, 1], 128),
        ([90, 5, 5, 1], 18),
        ([20, 4, 4, 4], 4845),
        ([128, 127, 60, 60], 61),
    ] {
        let outcome = Auto::default().solve(&lottery(parameters), &work(0)).unwrap();
        assert_eq!((outcome.objective, outcome.status), (Some(optimum), Status::Optimal));
    }
}

#[test]
fn a_work_budget_gives_the_same_answer_each_time() {
    for threads in [1, 3] {
        let context = work(25).with_threads(threads).with_seed(7);
        let solve = || Auto::default().solve(&lottery([16, 5, 4, 3]), &context).unwrap();
        let (first, second) = (solve(), solve());
        assert_eq!((first.stop, first.work), (Stop::Work, 25));
        assert_eq!((first.solution, first.work_to_best), (second.solution, second.work_to_best));
    }
}

#[test]
fn a_run_with_no_time_still_has_a_design() {
    let cancel = Cancel::new();
    cancel.cancel();
    let cancelled = Context::new(Budget::UNLIMITED).with_cancel(cancel);
    for (context, stop) in
        [(cancelled, Stop::Cancelled), (Context::new(Budget::seconds(0.0)), Stop::Time)]
    {
        let outcome = Auto::default().solve(&lottery([49, 6, 6, 3]), &context).unwrap();
        assert_eq!((outcome.status, outcome.stop), (Status::Feasible, stop));
    }
}

#[test]
fn local_search_alone_finds_a_triple_system() {
    let mut solver = Auto::default();
    solver.groups = false;
    assert_eq!(solver.solve(&lottery([19, 3, 2, 2]), &work(50)).unwrap().objective, Some(57));
}
