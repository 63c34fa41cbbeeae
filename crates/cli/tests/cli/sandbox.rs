//! A folder with a few small problems, and the command run inside it.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

/// Each problem has one optimum, so that no snapshot depends on how it is found.
const FILES: [(&str, &str); 6] = [
    (
        "depots.csv",
        "set,element,cost\nnorth,Bodø,2.50\nnorth,Oslo,2.50\nwest,Bergen,1.25\n\
         all,Bodø,4\nall,Oslo,4\nall,Bergen,4\n",
    ),
    ("rows.txt", "3 4\n2 3 4 9\n2 1 4\n3 1 2 4\n2 3 4\n"),
    ("hole.txt", "3 2\n1 1\n1 1\n0\n2 1 2\n"),
    ("people.csv", "name,age,income\nAda,30,5000\nBo,40,2100\nCy,25,1500\n李明,50,1300\n"),
    ("vectors.txt", "4 2\n1 3\n5 5\n3 -2\n-3 12\n"),
    (
        "hostile.csv",
        "set,element,cost\n=1+1,a,1\n\"red\u{1b}[31m\u{9b}\",b,1\n\"x;@y, \"\"z\"\"\",c\u{7},1\n",
    ),
];

pub(crate) struct Sandbox(TempDir);

impl Sandbox {
    pub(crate) fn new() -> Self {
        let sandbox = Self(TempDir::new().unwrap());
        FILES.iter().for_each(|(name, text)| sandbox.write(name, text));
        sandbox
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_coverkit"));
        command.args(arguments.split(' ')).current_dir(self.0.path());
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub(crate) fn run(&self, arguments: &str) -> Output {
        self.command(arguments).output().unwrap()
    }

    /// The standard output of a command that has to succeed.
    pub(crate) fn ok(&self, arguments: &str) -> String {
        let output = self.run(arguments);
        assert!(output.status.success(), "{arguments}: {}", text(&output.stderr));
        text(&output.stdout)
    }

    pub(crate) fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.ok(&format!("{arguments} --json"))).unwrap()
    }

    /// Each command with what it printed and its exit status, without what varies between runs.
    pub(crate) fn transcript(&self, commands: &[&str]) -> String {
        let one = |arguments: &&str| {
            let output = self.run(arguments);
            let results = text(&output.stdout).lines().map(steady).collect::<String>();
            let messages: String = text(&output.stderr)
                .lines()
                .map(|line| format!("! {line}").trim().to_owned() + "\n")
                .collect();
            let status = output.status.code().unwrap();
            format!("$ coverkit {arguments}\n{results}{messages}[exit {status}]\n\n")
        };
        commands.iter().map(one).collect()
    }
}

pub(crate) fn text(bytes: &[u8]) -> String {
    String::from_utf8(bytes.to_vec()).unwrap()
}

fn steady(line: &str) -> String {
    let mut line = if line.starts_with("time  ") { "time        _" } else { line }.to_owned();
    for key in ["threads", "seconds", "seconds_to_best", "iterations"] {
        let key = format!("\"{key}\":");
        if let Some(start) = line.find(&key).map(|at| at + key.len()) {
            line.replace_range(start..start + line[start..].find(',').unwrap(), "_");
        }
    }
    line + "\n"
}
