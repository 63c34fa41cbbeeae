//! What one section measured. Its rows and goals are printed as they come.

use std::fmt::Display;

use super::say;

/// A longer table is folded away on the page.
const OPEN_ROWS: usize = 26;

pub(super) struct Report {
    method: String,
    table: Vec<String>,
    goals: Vec<String>,
}

impl Report {
    pub(super) fn new(method: String, header: &[&str]) -> Self {
        let rule = format!("|---|{}", "--:|".repeat(header.len() - 1));
        let table = vec![format!("| {} |", header.join(" | ")), rule];
        say(&format!("{method}\n{}", table[0]));
        Self { method, table, goals: Vec::new() }
    }

    pub(super) fn row(&mut self, cells: &[&dyn Display]) {
        let cells: Vec<String> = cells.iter().map(ToString::to_string).collect();
        say(self.table.push_mut(format!("| {} |", cells.join(" | "))));
    }

    pub(super) fn goal(&mut self, goal: &str, measured: impl Display, met: bool) {
        let verdict = if met { "yes" } else { "**no**" };
        say(self.goals.push_mut(format!("| {goal} | {measured} | {verdict} |")));
    }

    /// A goal that every one of `results` has to meet.
    pub(super) fn goal_for_all(&mut self, goal: &str, results: &[bool]) {
        let met = results.iter().filter(|&&met| met).count();
        self.goal(goal, format!("{met} of {}", results.len()), met == results.len());
    }

    pub(super) fn markdown(&self, title: &str, command: &str, hardware: &str) -> String {
        let mut parts = vec![format!("## {title}")];
        if !self.goals.is_empty() {
            parts.push(format!(
                "| goal | measured | met |\n|---|---|---|\n{}",
                self.goals.join("\n")
            ));
        }
        parts.push(self.method.clone());
        let (rows, table) = (self.table.len() - 2, self.table.join("\n"));
        parts.push(if rows > OPEN_ROWS {
            format!("<details><summary>All {rows} rows</summary>\n\n{table}\n\n</details>")
        } else {
            table
        });
        parts.push(format!("`{command}`, on {hardware}."));
        parts.join("\n\n")
    }
}

/// Seconds, to about three figures.
pub(super) fn time(seconds: f64) -> String {
    match seconds {
        ..0.01 => format!("{:.2} ms", seconds * 1e3),
        ..1.0 => format!("{:.1} ms", seconds * 1e3),
        _ => format!("{seconds:.2} s"),
    }
}

pub(super) fn times(ratio: f64) -> String {
    format!("{ratio:.1}×")
}

pub(super) fn or_none(value: Option<impl Display>) -> String {
    value.map_or("none".to_owned(), |value| value.to_string())
}

pub(super) fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_section_shows_its_goals_method_rows_and_command() {
        let mut report = Report::new("How.".to_owned(), &["file", "time", "gain"]);
        report.row(&[&"a", &time(0.0123), &times(geometric_mean(&[2.0, 8.0]))]);
        report.goal_for_all("all pass", &[true, false]);
        insta::assert_snapshot!(report.markdown("Title", "command", "a machine"), @"
        ## Title

        | goal | measured | met |
        |---|---|---|
        | all pass | 1 of 2 | **no** |

        How.

        | file | time | gain |
        |---|--:|--:|
        | a | 12.3 ms | 4.0× |

        `command`, on a machine.
        ");
    }
}
