//! The paper's methods and the exact search.

use coverkit_lotto::{Exact, ImpLotto, Lottery, LottoMeta};
use coverkit_search::{Solver, Status, Stop};

use crate::{TABLES, lotteries, lottery, masks, work};

/// The optimum, by trying each winning ticket for the first open draw, to growing depths.
fn brute_force(lottery: &Lottery) -> i64 {
    fn solvable(open: u64, tickets: &[u64], depth: u32) -> bool {
        let hopeful = open.count_ones() <= depth * tickets[0].count_ones();
        let mut winners = tickets.iter().filter(|&ticket| ticket & open & open.wrapping_neg() != 0);
        open == 0 || hopeful && winners.any(|ticket| solvable(open & !ticket, tickets, depth - 1))
    }
    let draws = masks(lottery.n(), lottery.p());
    let won_by = |ticket: u32| {
        let won =
            (0..).zip(&draws).filter(|(_, draw)| (*draw & ticket).count_ones() >= lottery.t());
        won.map(|(place, _)| 1u64 << place).sum()
    };
    let tickets: Vec<u64> = masks(lottery.n(), lottery.k()).into_iter().map(won_by).collect();
    (1..).find(|&depth| solvable((1 << draws.len()) - 1, &tickets, depth)).unwrap().into()
}

#[test]
fn exact_and_the_bounds_agree_with_brute_force() {
    let mut cold = Exact::default();
    cold.warm_start = 0;
    let mut searched = 0;
    for lottery in (1..=7).flat_map(lotteries) {
        let optimum = brute_force(&lottery);
        assert!(lottery.lower_bound() <= optimum as u128, "{lottery}");
        let outcome = cold.solve(&lottery, &work(1_000_000)).unwrap();
        assert_eq!(
            (outcome.objective, outcome.status),
            (Some(optimum), Status::Optimal),
            "{lottery}"
        );
        searched += usize::from(outcome.work > 0);
    }
    assert!(searched >= 3, "only {searched} needed a search");
}

#[test]
fn exact_proves_the_optima_of_the_tables_and_some_that_no_bound_gives() {
    for (parameters, optimum) in TABLES.into_iter().chain([([9, 4, 2, 2], 8), ([8, 5, 3, 3], 8)]) {
        let outcome = Exact::default().solve(&lottery(parameters), &work(1_000_000)).unwrap();
        assert_eq!((outcome.objective, outcome.status), (Some(optimum), Status::Optimal));
    }
}

#[test]
fn exact_claims_no_proof_when_it_is_cut_short() {
    let mut solver = Exact::default();
    solver.warm_start = 1;
    let outcome = solver.solve(&lottery([12, 5, 3, 3]), &work(50)).unwrap();
    assert_eq!((outcome.status, outcome.stop, outcome.work), (Status::Feasible, Stop::Work, 50));
}

#[test]
fn both_heuristics_reach_the_optima_of_the_tables_with_some_seed() {
    let solvers: [&dyn Solver<Lottery>; 2] = [&LottoMeta::default(), &ImpLotto::default()];
    for (solver, (parameters, optimum)) in solvers.iter().flat_map(|s| TABLES.map(|row| (s, row))) {
        let size = |seed| {
            solver
                .solve(&lottery(parameters), &work(100).with_seed(seed))
                .unwrap()
                .objective
                .unwrap()
        };
        assert_eq!((1..=10).map(size).min(), Some(optimum), "{parameters:?}");
    }
}

#[test]
fn imp_lotto_solves_the_worked_example_with_every_seed() {
    for seed in 1..=30 {
        let outcome =
            ImpLotto::default().solve(&lottery([6, 4, 3, 3]), &work(1000).with_seed(seed));
        assert_eq!(outcome.unwrap().objective, Some(6), "seed {seed}");
    }
}

#[test]
fn imp_lotto_starts_with_the_pair_that_overlaps_least() {
    // Disjoint tickets share no draw and are a design together. A random pair is seldom disjoint.
    for seed in 1..=30 {
        let outcome = ImpLotto::default().solve(&lottery([10, 5, 5, 3]), &work(0).with_seed(seed));
        assert_eq!(outcome.unwrap().objective, Some(2), "seed {seed}");
    }
}

#[test]
fn both_heuristics_solve_every_small_lottery() {
    for lottery in (1..=7).flat_map(lotteries) {
        assert!(LottoMeta::default().solve(&lottery, &work(5)).unwrap().solution.is_some());
        assert!(ImpLotto::default().solve(&lottery, &work(5)).unwrap().solution.is_some());
    }
}
