//! Solution files and lists of tickets.

use coverkit_parse::{Cover, Solution};
use insta::assert_snapshot;

use crate::{cover, items, outcomes, source};

fn shown<T: std::fmt::Debug>(solution: Solution<T>) -> String {
    let claim = solution.objective.map_or(String::new(), |value| format!(", claiming {value}"));
    format!("{:?}{claim}", solution.value)
}

fn selected(cover: &Cover, files: &[&str]) -> String {
    outcomes(files, |file| source(file)?.selected(cover).map(shown))
}

#[test]
fn columns_by_number() {
    assert_snapshot!(selected(
        &cover("p hs 3 1\n1 2 3\n").unwrap(),
        &[
            r#"{"version": 1, "objective": 0.10, "bound": null, "selected": [3, 1]}"#,
            r#"{"selected": []}"#,
            "[3, 1]",
            "3 1",
            "My cover\n3\n1\n",
            "selected: 3, 1\n",
            "column,cost\n3,1\n1,1\n",
            r#"{"version": 2, "selected": [1]}"#,
            r#"{"version": 1, "selected": [0]}"#,
            r#"{"version": 1, "selected": [1.5]}"#,
            r#"{"version": 1, "selected": 1}"#,
            r#"{"version": 1, "sides": [1]}"#,
            "{\"version\": 1,\n \"selected\": [1, 2",
            r#"{"selected": [1]} 2"#,
            "1 4",
            "1 x 3",
            "nothing",
        ]
    ));
}

#[test]
fn columns_by_name() {
    let named = |names: [&str; 3]| {
        names.iter().fold(Cover::builder(), |all, name| all.set(*name, 1, ["x"])).build().unwrap()
    };
    let words = selected(
        &named(["New York", "Oslo", "=A"]),
        &["Oslo\nNew York\n", "New York, Oslo", "set,cost\n'=A,1\n", "3 1", "oslo\n", "4\n"],
    );
    let numbers =
        selected(&named(["3", "1", "20"]), &["20\n", "set\n3\n", "column\n3\n", "3\n", "3\n2\n"]);
    assert_snapshot!(words + &numbers);
}

#[test]
fn sides() {
    let items = items("Ann,1\nBob,2\nCy,4\n").unwrap();
    let files = [
        r#"{"version": 1, "sides": [0, 0, 1]}"#,
        "0 0 1",
        "side\n0\n0\n1\n",
        "item,name,side,a\n3,Cy,1,4\n1,Ann,0,1\n2,Bob,0,2\n",
        "name;side\nCy;1\nAnn;0\nBob;0\n",
        "1 1 2",
        "item,side\n1,0\n3,1\n",
        "item,side\n1,0\n1,1\n",
    ];
    assert_snapshot!(outcomes(&files, |file| source(file)?.sides(&items).map(shown)));
}

#[test]
fn tickets() {
    let files = [
        r#"{"version": 1, "objective": 2, "tickets": [[1, 2, 3], [4, 5, 6]]}"#,
        " 1  2  3\n 4  5  6",
        "C(6,3,1) = 2\n\n{1, 2, 3},\n{4, 5, 6}\n",
        "[1, 2, 3]\n[4, 5, 6]\n",
        "01-02-03\n04-05-06\n",
        "Ticket 1: 1 2 3\nTicket 2: 4 5 6\n",
        "1. 1 2 3\n2) 4 5 6\n",
        "number_1,number_2,number_3\n1,2,3\n4,5,6\n",
        "ticket;a;b;c\n1;1;2;3\n2;4;5;6\n",
        "0 1 2\n3 4 5\n",
        "1 2 3\n4 5\n",
        "1 2 3\n4 5 5\n",
        "1 -2 3\n",
        "1 x 3\n4 5 6\n",
        "1 2 3\nthe end\n",
        "no tickets\n",
    ];
    assert_snapshot!(outcomes(&files, |file| source(file)?.tickets(6, 3).map(shown)));
}
