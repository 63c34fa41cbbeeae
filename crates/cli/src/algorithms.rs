//! `algorithms`: what `--algorithm` and `--set` take.

use coverkit::{Problem, Registry, Settings};
use serde::Serialize;
use serde_json::Value;

use crate::failure::Failure;
use crate::json::Object;
use crate::terminal::{self, flowed};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  coverkit algorithms cover
  coverkit algorithms --json")]
pub(crate) struct Algorithms {
    /// List only those for this problem
    #[arg(value_parser = ["cover", "partition", "lotto"])]
    problem: Option<String>,

    /// Print one JSON object in place of text
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Entry {
    name: String,
    summary: String,
    randomised: bool,
    parameters: Settings,
}

impl Algorithms {
    pub(crate) fn run(&self) -> Result<(), Failure> {
        let all = [
            ("cover", entries(&coverkit::cover::algorithms())),
            ("partition", entries(&coverkit::partition::algorithms())),
            ("lotto", entries(&coverkit::lotto::algorithms())),
        ];
        let wanted = all.iter().filter(|(name, _)| self.problem.as_ref().is_none_or(|p| p == name));
        if self.json {
            let object = wanted.fold(Object::new(), |object, (name, list)| object.with(name, list));
            return terminal::print(&object.text());
        }
        let mut text = String::new();
        for (name, list) in wanted {
            text += &format!("{name}\n");
            text.extend(list.iter().map(Entry::text));
            text.push('\n');
        }
        terminal::print(
            &(text
                + "Choose one with --algorithm NAME, and change a default with --set KEY=VALUE.\n"),
        )
    }
}

impl Entry {
    fn text(&self) -> String {
        let defaults = self.parameters.iter().map(|(key, value)| match value {
            Value::String(word) => format!("{key}={word}"),
            _ => format!("{key}={value}"),
        });
        let defaults: String =
            flowed(defaults).lines().map(|line| format!("    {line}\n")).collect();
        format!("  {}: {}\n{defaults}", self.name, self.summary)
    }
}

fn entries<P: Problem>(registry: &Registry<P>) -> Vec<Entry> {
    let entries = registry.iter().map(|algorithm| Entry {
        name: algorithm.name().to_owned(),
        summary: algorithm.summary().to_owned(),
        randomised: algorithm.is_randomised(),
        parameters: algorithm.defaults().clone(),
    });
    entries.collect()
}
