//! Verdicts follow from the results, and stand-ins meet no published value.

use coverkit_experiment::Generator;

use crate::Study;

fn findings(published: u32, more: &str) -> String {
    let study = Study::new(&format!(
        "instances = [{{ file = 'small.txt', published = {{ g = {published} }} }}]\n\
         algorithms = [{{ name = 'greedy', published = 'g' }}, {more}]"
    ));
    study.run().unwrap();
    study.read("out/findings.md")
}

#[test]
fn the_verdict_follows_the_numbers() {
    assert!(findings(5, "").contains("### Reproduces\n"));
    assert!(findings(4, "").contains("### Differs\n") && findings(4, "").contains("25.0% higher"));
    assert!(findings(10, "").contains("50.0% lower"));
    // With no reference, only a proof of our own shows that 3 is impossible.
    assert!(!findings(3, "").contains("### Cannot be right"));
    let proven = findings(3, "'implicit-enumeration'");
    assert!(proven.contains("lies below the proven optimum: small (3 against 4)"), "{proven}");
}

#[test]
fn a_run_on_less_than_the_papers_budget_refutes_nothing() {
    let study = Study::new(
        r#"
        instances = [{ name = "g", same_problem = true, published = { ga = 1 }, generate = { kind = "alsultan", rows = 30, columns = 60 } }]
        algorithms = [{ name = "ga-chiang", published = "ga", budget = { work = 1 } }]
        overrides = [{ profile = "paper", budget = { work = 2 } }]
        "#,
    );
    study.run().unwrap();
    assert!(study.read("out/findings.md").contains("settles nothing"));
    let mut runner = study.runner("out");
    runner.profile = "paper".to_owned();
    runner.run(&study.experiments()).unwrap();
    assert!(study.read("out/findings.md").contains("### Differs\n"));
}

#[test]
fn a_cut_or_fruitless_run_says_so() {
    let study = Study::new(
        r#"
        instances = [{ name = "g", generate = { kind = "alsultan", rows = 60, columns = 80 } }]
        budget = { work = 1 }
        algorithms = ["lagrangian", { name = "ga-alsultan", set = { initial_density = 0.01 } }]
        "#,
    );
    let csv = study.run().unwrap();
    assert!(csv.contains("lagrangian ours: cut short | ga-alsultan ours: no cover found"), "{csv}");
}

#[test]
fn stand_ins_are_labelled_in_every_file_and_meet_no_published_value() {
    let study = Study::new(
        r#"
        instances = [{ data = "a.txt", optimum = 987654, published = { ga = 987650, steps = 7 } }]
        algorithms = ["greedy", { name = "ga-chiang", published = "ga", budget = { work = "steps" } }]
        "#,
    );
    let mut runner = study.runner("out");
    let generator = Generator::AlSultan { rows: 10, columns: 20, max_demand: 1 };
    runner.stand_ins.insert("a.txt".to_owned(), generator);
    assert!(runner.run(&study.experiments()).unwrap().stand_ins);
    for (path, contents) in study.files("out") {
        assert!(contents.contains("stand-in"), "{}", path.display());
        assert!(!contents.contains("98765"), "{}", path.display());
    }
}
