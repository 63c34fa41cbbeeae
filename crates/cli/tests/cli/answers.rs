//! Solving and verifying.

use std::fs::File;

use serde_json::json;

use crate::sandbox::{Sandbox, text};

#[test]
fn covers() {
    insta::assert_snapshot!(Sandbox::new().transcript(&[
        "cover depots.csv",
        "cover depots.csv --json",
        "cover depots.csv --demand 2",
        "cover rows.txt",
        "cover rows.txt --unicost --json",
        "cover hostile.csv",
        "cover hostile.csv --json",
    ]));
}

#[test]
fn partitions() {
    insta::assert_snapshot!(Sandbox::new().transcript(&[
        "partition people.csv",
        "partition people.csv --json",
        "partition people.csv --columns income --equal-size",
        "partition people.csv --normalize",
        "partition vectors.txt",
        "partition vectors.txt --items 3 --dims 1 --json",
    ]));
}

#[test]
fn a_lottery_gives_tickets_and_their_guarantee() {
    let sandbox = Sandbox::new();
    let answer = sandbox.json("lotto 6 4 3 3");
    assert_eq!((&answer["objective"], &answer["status"]), (&json!(6), &json!("optimal")));
    assert_eq!(answer["tickets"].as_array().unwrap().len(), 6);
    insta::assert_snapshot!(sandbox.transcript(&["lotto 4 3 3 3"]));
}

#[test]
fn json_keeps_every_digit() {
    let sandbox = Sandbox::new();
    sandbox.write("long.csv", "set,element,cost\na,x,1234567890123456.01\nb,y,0.02\n");
    assert!(sandbox.ok("cover long.csv --json").contains("\"objective\":1234567890123456.03,"));
}

#[test]
fn standard_input_is_read() {
    let sandbox = Sandbox::new();
    let file = File::open(sandbox.path("rows.txt")).unwrap();
    let output = sandbox.command("cover - --json").stdin(file).output().unwrap();
    assert!(text(&output.stdout).contains("\"selected\":[1,3]"));
}

#[test]
fn the_answer_says_which_limit_ended_the_run() {
    let sandbox = Sandbox::new();
    sandbox.ok("generate vectors --items 60 --dims 5 -o hard.txt");
    let stop = |limits| sandbox.json(&format!("partition hard.txt -a vns {limits}"))["stop"].take();
    assert_eq!(stop("--iterations 3"), "iterations");
    assert_eq!(stop("--iterations 99999999999 --time-limit 0.1"), "time_limit");
    assert_eq!(stop("--target 1e17"), "target");
    let said = sandbox.ok("partition hard.txt -a vns --iterations 3");
    assert!(said.contains("feasible; stopped at the limit of 3 iterations"), "{said}");
}

#[test]
fn a_work_budget_repeats_and_settings_reach_the_algorithm() {
    let sandbox = Sandbox::new();
    sandbox.ok("generate or-library 4 -o four.txt");
    let run =
        |more| sandbox.json(&format!("cover four.txt --iterations 300 {more}"))["selected"].take();
    assert_eq!(run("-a ga-chiang --seed 5"), run("-a ga-chiang --seed 5"));
    assert_ne!(run("-a ga-chiang --seed 5"), run("-a ga-chiang --seed 6"));
    assert_ne!(run("-a ga-chiang"), run("-a ga-chiang --set population-factor=3"));
}

#[test]
fn verify_reads_whatever_output_writes() {
    let sandbox = Sandbox::new();
    sandbox.write("odd.csv", "name,side,item\n=a,1,2\n=a,5,7\n\"b,c\",4,4.5\n");
    for problem in [
        "cover depots.csv",
        "cover hostile.csv",
        "cover rows.txt --demand 2",
        "cover rows.txt --demand 0",
        "partition people.csv --normalize --equal-size",
        "partition odd.csv --columns side,item",
        "partition vectors.txt",
        "lotto 7 3 2 2",
        "lotto 3 1 1 1",
    ] {
        for file in ["answer.json", "answer.csv", "answer.TSV"] {
            let answer = sandbox.json(&format!("{problem} --output {file}"));
            let verdict = sandbox.json(&format!("verify {problem} --solution {file}"));
            assert_eq!(verdict["objective"], answer["objective"], "{problem} {file}");
        }
    }
}

#[test]
fn verify_names_the_fault() {
    let sandbox = Sandbox::new();
    for (name, text) in [
        ("good.json", r#"{"version":1,"objective":3.750,"selected":[1,2]}"#),
        ("short.json", r#"{"version":1,"selected":[2]}"#),
        ("claim.json", r#"{"version":1,"objective":3.7,"selected":[1,2]}"#),
        ("future.json", r#"{"version":2,"selected":[1,2]}"#),
        ("sides.json", r#"{"version":1,"sides":[0,1,1,1]}"#),
        ("tickets.txt", "1 2 3\n3 4 5\n"),
    ] {
        sandbox.write(name, text);
    }
    insta::assert_snapshot!(sandbox.transcript(&[
        "verify cover depots.csv --solution good.json",
        "verify cover depots.csv --solution short.json",
        "verify cover depots.csv --solution claim.json --json",
        "verify cover depots.csv --solution future.json",
        "verify cover depots.csv --solution sides.json",
        "verify partition people.csv --solution sides.json",
        "verify partition people.csv --equal-size --solution sides.json",
        "verify lotto 5 3 3 2 --solution tickets.txt",
        "verify lotto 6 3 3 2 --solution tickets.txt",
    ]));
}
