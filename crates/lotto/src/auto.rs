//! The default solver.

use coverkit_search::{Error, Run, Solver};
use serde::{Deserialize, Serialize};

use crate::{Lottery, LottoMeta, Tickets};

/// The default solver.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Auto {}

impl Solver<Lottery> for Auto {
    fn search(&self, lottery: &Lottery, run: &mut Run<Tickets>) -> Result<(), Error> {
        LottoMeta::default().search(lottery, run)
    }
}
