//! The matrix, its incremental state and presolve, against recomputation and brute force.

use coverkit_matrix::testing::{brute_force, dynamic_program, small_problem, wide_problem};
use coverkit_matrix::{CoverState, Lists, Matrix, presolve};
use coverkit_search::{Alarm, Effort, Problem, stream};
use rand::RngExt;

fn lists(lists: &[&[u32]]) -> Lists {
    lists.iter().map(|list| list.iter().copied()).collect()
}

#[test]
fn rows_and_columns_describe_one_matrix_whatever_the_order_and_repeats() {
    let by_column = Matrix::from_columns(3, vec![1, 2, 3], lists(&[&[2, 0, 2], &[], &[1, 2]]));
    let by_row = Matrix::from_rows(vec![1, 2, 3], lists(&[&[0, 0], &[2], &[2, 0]]));
    assert_eq!(by_column, by_row);
    assert_eq!(by_row.unwrap().by_column(), &lists(&[&[0, 2], &[], &[1, 2]]));
}

#[test]
fn bad_data_is_refused_by_its_place() {
    let refusal = |costs, rows| Matrix::from_rows(costs, lists(rows)).unwrap_err().to_string();
    assert_eq!(
        refusal(vec![1], &[&[0], &[4]]),
        "the entry in row 2, column 5 lies outside the matrix"
    );
    assert_eq!(
        refusal(vec![1, -1], &[]),
        "column 2 has a negative cost; costs must be zero or more"
    );
    assert!(refusal(vec![1, i64::MAX], &[]).starts_with("the costs overflow at column 2"));
    let huge = Matrix::from_columns(4_000_000_000, Vec::new(), Lists::new()).unwrap_err();
    assert_eq!(huge.to_string(), "4000000000 rows are more than the limit of 20000000");
}

#[test]
fn the_verifier_names_what_is_wrong() {
    let matrix = Matrix::from_rows(vec![1, 2], lists(&[&[0], &[0, 1]])).unwrap();
    let matrix = matrix.with_demands(vec![1, 2]).unwrap();
    let fault = |cover: Vec<u32>| matrix.verify(&cover).unwrap_err().to_string();
    assert_eq!(matrix.verify(&vec![1, 0]), Ok(3));
    assert_eq!(fault(vec![0]), "row 2 is covered by 1 of the chosen columns and needs 2");
    assert_eq!(fault(vec![0, 0]), "column 1 is listed twice");
    assert_eq!(fault(vec![2]), "there is no column 3: the problem has 2");
}

#[test]
fn the_state_agrees_with_the_verifier_after_every_change() {
    for seed in 0..200 {
        let (matrix, mut rng) = (small_problem(seed, 2), stream(seed, "changes"));
        let mut state = CoverState::new(&matrix);
        for _ in 0..60 {
            let column = rng.random_range(0..matrix.columns() as u32);
            if rng.random_bool(0.7) {
                state.add(column)
            } else {
                state.remove(column)
            }
            let verdict = matrix.verify(&state.selected().to_vec()).ok();
            assert_eq!(verdict, state.is_cover().then_some(state.cost()));
        }
    }
}

#[test]
fn the_two_oracles_agree() {
    for matrix in (0..200).map(|seed| small_problem(seed, 2)) {
        assert_eq!(brute_force(&matrix), dynamic_program(&matrix));
    }
}

#[test]
fn presolve_and_components_keep_the_optimum_and_the_cover() {
    let small = (0..3000).map(|seed| small_problem(seed, 1 + seed as u32 % 2));
    let (mut before, mut after) = (0, 0);
    for (case, matrix) in small.chain((0..60).map(|seed| wide_problem(seed, 3))).enumerate() {
        let mut cover = matrix.trimmed(&(0..matrix.columns() as u32).collect::<Vec<_>>());
        let cost = matrix.cost_of(&cover);
        let ticks = if case % 4 == 0 { 150 } else { u64::MAX };
        let rest = presolve(&matrix, &mut cover, &mut Effort::new(ticks, &Alarm::default()));
        (before, after) = (before + matrix.columns(), after + rest.matrix.columns());

        let (mut whole, mut optimum) = (rest.taken.clone(), rest.taken_cost);
        for (part, share) in rest.into_components(cover, &Alarm::default()) {
            optimum += dynamic_program(&part.matrix).unwrap();
            whole.extend(part.lift(&share));
        }
        assert_eq!(Some(optimum), dynamic_program(&matrix), "case {case}");
        assert!(matrix.verify(&whole).unwrap() <= cost, "case {case}");
    }
    assert!(after < before / 2, "presolve left {after} of {before} columns");
}

#[test]
fn long_rows_are_transposed_like_short_ones() {
    let covers = |row: u32, column: u32| (row * 31 + column * 17) % 7 < 3;
    let rows = (0..9).map(|row| (0..3001).filter(move |&column| covers(row, column)));
    let columns = (0..3001).map(|column| (0..9).filter(move |&row| covers(row, column)));
    let by_row = Matrix::from_rows(vec![1; 3001], rows.collect());
    assert_eq!(by_row, Matrix::from_columns(9, vec![1; 3001], columns.collect()));
}
