//! Lottery and covering designs.

use std::path::Path;

use coverkit::Registry;
use coverkit::lotto::{Lottery, Tickets};
use coverkit::read::{self, Source};

use super::{Instance, ProblemArgs};
use crate::failure::Failure;
use crate::json::Object;

#[derive(clap::Args)]
#[command(next_help_heading = "Problem", allow_negative_numbers = true)]
pub(crate) struct LottoArgs {
    #[arg(help = format!("The numbers run from 1 to N, at most {}", Lottery::MAX_NUMBERS))]
    n: u32,
    /// A ticket holds K numbers
    k: u32,
    /// P numbers are drawn
    p: u32,
    /// Some ticket has to match at least T of them
    t: u32,
}

impl ProblemArgs for LottoArgs {
    type Instance = Lottery;

    fn inputs(&self) -> Vec<&Path> {
        Vec::new()
    }

    fn load(&self) -> Result<Lottery, Failure> {
        Lottery::new(self.n, self.k, self.p, self.t).map_err(Failure::usage)
    }
}

impl Instance for Lottery {
    type Problem = Self;

    const SOLUTION: &str = "design";
    const OBJECTIVE: &str = "tickets";

    fn algorithms() -> Registry<Self> {
        coverkit::lotto::algorithms()
    }

    fn problem(&self) -> &Self {
        self
    }

    fn describe(&self) -> String {
        format!("lottery {self}")
    }

    fn text(&self, tickets: &Tickets) -> String {
        let width = self.n().to_string().len();
        let mut text = self.guarantee(tickets.len()) + "\n";
        for ticket in tickets {
            text.push(' ');
            text.extend(ticket.iter().map(|number| format!(" {number:>width$}")));
            text.push('\n');
        }
        text
    }

    fn json(&self, tickets: &Tickets, object: Object) -> Object {
        object.with("tickets", tickets)
    }

    fn table(&self, tickets: &Tickets) -> Vec<Vec<String>> {
        let header = (1..=self.k()).map(|place| format!("number_{place}")).collect();
        let rows = tickets.iter().map(|ticket| ticket.iter().map(u32::to_string).collect());
        [header].into_iter().chain(rows).collect()
    }

    fn read_solution(&self, file: &Source) -> Result<read::Solution<Tickets>, read::Error> {
        file.tickets(self.n(), self.k())
    }
}
