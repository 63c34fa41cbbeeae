//! A Slurm job array of shards, and the job that writes the tables after it.

use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::process::Command;

use super::Options;
use crate::store::write_atomically;
use crate::{Error, Runner};

const CELLS: &str = "cells.sbatch";
const TABLES: &str = "tables.sbatch";

/// Writes both scripts into `OUT/slurm` and submits them. Returns what to tell the user.
pub(super) fn submit(
    options: &Options,
    runner: &Runner,
    command: &[OsString],
    shards: usize,
) -> Result<String, Error> {
    let unknown = |cause| Error::Usage(format!("cannot tell where this program runs: {cause}"));
    let program = std::env::current_exe().map_err(unknown)?;
    let here = std::env::current_dir().map_err(unknown)?;
    let jobs = runner.jobs.max(1);
    let line = command_line(options, runner, &program, command, jobs)?;
    let here = quoted(here.as_os_str())?;
    let script = |name: &str, directives: &str, last: &str| {
        format!(
            "#!/bin/sh\n#SBATCH --job-name=coverkit-{name}\n#SBATCH --cpus-per-task={jobs}\n\
             {directives}\ncd {here} || exit\nexec {line}{last}\n"
        )
    };
    let array = format!("#SBATCH --array=1-{shards}\n#SBATCH --output=cells-%a.log");
    let fresh = if runner.fresh { " --fresh" } else { "" };
    let cells =
        script("cells", &array, &format!("{fresh} --shard \"$SLURM_ARRAY_TASK_ID/{shards}\""));
    let tables = script("tables", "#SBATCH --output=tables.log", "");
    let folder = runner.out.join("slurm");
    write_atomically(&folder.join(CELLS), cells.as_bytes())?;
    write_atomically(&folder.join(TABLES), tables.as_bytes())?;
    if options.dry_run {
        return Ok(format!(
            "Wrote {CELLS} and {TABLES} in {}, and submitted neither.",
            folder.display()
        ));
    }

    let array = sbatch(&folder, &options.sbatch, &[CELLS]).map_err(Error::Usage)?;
    // After any end, since the plain run also finishes what a killed shard has left.
    let after = format!("--dependency=afterany:{array}");
    let last = sbatch(&folder, &options.sbatch, &[&after, TABLES]).map_err(|cause| {
        Error::Usage(format!("the array is submitted as job {array}, but then {cause}"))
    })?;
    Ok(format!(
        "Submitted array {array} of {shards} shards, and job {last}, which then writes the tables.\n\
         The scripts and the logs are in {}",
        folder.display()
    ))
}

/// The plain run that the options ask for, quoted for the shell.
fn command_line(
    options: &Options,
    runner: &Runner,
    program: &Path,
    command: &[OsString],
    jobs: usize,
) -> Result<String, Error> {
    let option = |name: &str, value: &dyn AsRef<OsStr>| {
        let mut word = OsString::from(format!("--{name}="));
        word.push(value);
        word
    };
    let mut words = vec![program.into()];
    words.extend_from_slice(command);
    words.extend(runner.data.iter().map(|folder| option("data", folder)));
    words.push(option("out", &runner.out));
    words.extend(options.only.iter().map(|prefix| option("only", prefix)));
    words.push(option("profile", &runner.profile));
    words.push(option("jobs", &jobs.to_string()));
    words.extend((!runner.times).then(|| "--no-times".into()));
    Ok(words.iter().map(|word| quoted(word)).collect::<Result<Vec<_>, _>>()?.join(" "))
}

fn quoted(word: &OsStr) -> Result<String, Error> {
    let unwritable = || Error::Usage(format!("a job script cannot hold {word:?}: it is not UTF-8"));
    let word = word.to_str().ok_or_else(unwritable)?;
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_./=".contains(c);
    Ok(match word.chars().all(is_plain) && !word.is_empty() {
        true => word.to_owned(),
        false => format!("'{}'", word.replace('\'', r"'\''")),
    })
}

/// Submits from `folder`, where the logs then go, and returns the job's id.
fn sbatch(folder: &Path, options: &[OsString], last: &[&str]) -> Result<String, String> {
    let mut command = Command::new("sbatch");
    let output = command.current_dir(folder).arg("--parsable").args(options).args(last).output();
    let output = output.map_err(|cause| {
        format!("cannot run Slurm's sbatch: {cause}. The scripts are in {}", folder.display())
    })?;
    // On a federation the id is followed by `;cluster`, and a site may print a banner before it.
    let printed = String::from_utf8_lossy(&output.stdout);
    let id = printed.trim().lines().last().and_then(|line| line.split(';').next());
    match id.filter(|id| output.status.success() && id.parse::<u64>().is_ok()) {
        Some(id) => Ok(id.to_owned()),
        None => {
            let said = format!("{printed}{}", String::from_utf8_lossy(&output.stderr));
            Err(format!("sbatch gave no job id: {}", said.trim()))
        }
    }
}
