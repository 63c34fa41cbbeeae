//! Columns that describe an instance.

use coverkit::cover::GaChiang;
use serde::Deserialize;

use crate::load::Row;
use crate::number::Number;
use crate::problem::AnyProblem;
use crate::spec::{Kind, Value};

/// A published density this close to ours is the same but for a few entries.
const DENSITY_TOLERANCE: f64 = 0.01;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Fact {
    Name,
    Rows,
    Columns,
    Nonzeros,
    Density,
    Unicost,
    Population,
    Items,
    Dims,
    Tickets,
    Draws,
    TicketsPerDraw,
    DrawsPerTicket,
    LpBound,
}

impl Fact {
    /// Its key in an experiment file, its heading, and the kind of problem that has it.
    fn describe(self) -> (&'static str, &'static str, Option<Kind>) {
        use Kind::{Cover, Lotto, Partition};
        match self {
            Self::Name => ("name", "name", None),
            Self::Rows => ("rows", "rows", Some(Cover)),
            Self::Columns => ("columns", "columns", Some(Cover)),
            Self::Nonzeros => ("nonzeros", "nonzeros", Some(Cover)),
            Self::Density => ("density", "density", Some(Cover)),
            Self::Unicost => ("unicost", "unicost", Some(Cover)),
            Self::Population => ("population", "GA population", Some(Cover)),
            Self::Items => ("items", "items", Some(Partition)),
            Self::Dims => ("dims", "dimensions", Some(Partition)),
            Self::Tickets => ("tickets", "tickets", Some(Lotto)),
            Self::Draws => ("draws", "draws", Some(Lotto)),
            Self::TicketsPerDraw => ("tickets_per_draw", "tickets a draw", Some(Lotto)),
            Self::DrawsPerTicket => ("draws_per_ticket", "draws a ticket", Some(Lotto)),
            Self::LpBound => ("lp_bound", "LP bound", Some(Lotto)),
        }
    }

    pub(crate) fn key(self) -> &'static str {
        self.describe().0
    }

    pub(crate) fn heading(self) -> &'static str {
        self.describe().1
    }

    pub(crate) fn fits(self, kind: Kind) -> bool {
        self.describe().2.is_none_or(|owner| owner == kind)
    }

    /// Its value for the row's first instance.
    pub(crate) fn of(self, row: &Row) -> Value {
        let text = match &row.instances[0].problem {
            _ if self == Self::Name => return Value::Text(row.name.clone()),
            AnyProblem::Cover(matrix) => match self {
                Self::Rows => matrix.rows().to_string(),
                Self::Columns => matrix.columns().to_string(),
                Self::Nonzeros => matrix.nonzeros().to_string(),
                Self::Density => format!("{:.6}", matrix.density()),
                Self::Population => GaChiang::default().population(matrix).to_string(),
                _ => return Value::Truth(matrix.is_unicost()),
            },
            AnyProblem::Partition(vectors) if self == Self::Items => vectors.items().to_string(),
            AnyProblem::Partition(vectors) => vectors.dims().to_string(),
            AnyProblem::Lotto(lottery) => {
                let sizes = lottery.sizes();
                match self {
                    Self::Tickets => sizes.tickets.to_string(),
                    Self::Draws => sizes.draws.to_string(),
                    Self::TicketsPerDraw => sizes.tickets_per_draw.to_string(),
                    Self::DrawsPerTicket => sizes.draws_per_ticket.to_string(),
                    // All tickets are alike, so an equal share of each solves the relaxation.
                    _ => format!("{:.2}", sizes.tickets as f64 / sizes.tickets_per_draw as f64),
                }
            }
        };
        Number::parse(&text).map_or(Value::Text(text), Value::Number)
    }

    /// Whether the row has a published value for it that is not ours.
    pub(crate) fn is_misprinted(self, row: &Row) -> bool {
        row.published.get(self.key()).is_some_and(|published| match (self.of(row), published) {
            (Value::Number(ours), Value::Number(theirs)) if self == Self::Density => {
                (ours.to_f64() - theirs.to_f64()).abs() > DENSITY_TOLERANCE * ours.to_f64()
            }
            // It is the density's multiple rounded down, so those few entries can move it by one.
            (Value::Number(ours), Value::Number(theirs)) if self == Self::Population => {
                (ours.to_f64() - theirs.to_f64()).abs() > 1.0
            }
            (ours, theirs) => ours != *theirs,
        })
    }
}
