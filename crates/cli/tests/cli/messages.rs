//! What the command says when it has no answer.

use crate::sandbox::{Sandbox, text};

#[test]
fn no_solution() {
    insta::assert_snapshot!(Sandbox::new().transcript(&[
        "cover hole.txt",
        "cover hole.txt --json",
        "cover depots.csv --demand 3 --json",
        "cover hostile.csv --demand 2",
        "cover rows.txt --algorithm ga-alsultan --set initial_density=0 --iterations 0 --json",
    ]));
}

#[test]
fn bad_usage() {
    insta::assert_snapshot!(Sandbox::new().transcript(&[
        "cover rows.txt --time-limit NaN",
        "cover rows.txt --time-limit -1",
        "cover rows.txt --target -1",
        "cover rows.txt --target nan",
        "cover rows.txt --iterations -5",
        "cover rows.txt --demand -1",
        "cover rows.txt --demand 1.5",
        "cover rows.txt --set alpha",
        "cover - --demand -",
        "lotto 6 7 3 3",
        "lotto 6 4 3 -3",
        "convert rows.txt",
        "generate balas-ho --rows 5 --columns 9 --density NaN",
    ]));
}

#[test]
fn a_mistyped_name_gets_a_suggestion_before_any_reading() {
    for (arguments, expected) in [
        ("cover absent --algorithm gredy", "did you mean `greedy`?"),
        ("lotto 6 4 3 3 --algorithm imp-loto", "did you mean `imp-lotto`?"),
        ("partition absent --algorithm vns --set p_mov=0.1", "did you mean `p_move`?"),
        ("partition absent --algorithm vns --set p_move=NaN", "parameter `p_move`"),
        ("partition people.csv --algorithm vns --set p_move=-.5", "`p_move` must be"),
        ("cover absent", "absent: cannot be read"),
    ] {
        let output = Sandbox::new().run(arguments);
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0), "{arguments}");
        assert!(text(&output.stderr).contains(expected), "{}", text(&output.stderr));
    }
}
