//! Lottery and covering designs.

pub use coverkit_lotto::{Lottery, LotteryError, Sizes, Tickets};

use crate::Registry;

/// Every lottery algorithm, by name.
pub fn algorithms() -> Registry<Lottery> {
    Registry::default()
}
