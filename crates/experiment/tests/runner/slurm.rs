//! The job scripts. scripts/check-slurm submits them to a real Slurm.

use clap::Parser;
use coverkit_experiment::cli::Options;

use crate::Study;

#[derive(Parser)]
struct Program {
    #[command(flatten)]
    options: Options,
}

#[test]
fn the_scripts_repeat_the_command_and_run_no_cell() {
    let study = Study::new("instances = ['small.txt']\nalgorithms = ['greedy']");
    let out = study.path("it's out");
    let arguments = ["x", "--slurm=4", "--dry-run", "--fresh", "--no-times", "--data=", "--out"];
    let Program { options } = Program::parse_from(arguments.into_iter().chain(out.to_str()));
    options
        .run(options.runner(), study.experiments(), &["experiment".into(), "a b".into()])
        .unwrap();
    let scripts: Vec<String> = study.files("it's out").into_values().collect();
    let [cells, tables] = &scripts[..] else { panic!("{scripts:?}") };
    let end = r"/it'\''s out' --profile=quick --jobs=1 --no-times";
    assert!(cells.contains("#SBATCH --array=1-4\n") && cells.contains(" experiment 'a b' '--out="));
    assert!(
        cells.ends_with(&format!("{end} --fresh --shard \"$SLURM_ARRAY_TASK_ID/4\"\n")),
        "{cells}"
    );
    assert!(tables.ends_with(&format!("{end}\n")) && !tables.contains("--array"), "{tables}");
}
