//! The shapes of OR-Library's random classes.

use serde::{Deserialize, Serialize};

use crate::random::Shape;

/// A class of OR-Library's random problems. Its serde form is `"4"` to `"6"`, `"a"` to `"e"` or
/// `"nre"` to `"nrh"`. Costs are from 1 to 100, but for class E, where all are 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Class {
    /// 200 by 1,000, 2% dense.
    #[serde(rename = "4")]
    Set4,
    /// 200 by 2,000, 2% dense.
    #[serde(rename = "5")]
    Set5,
    /// 200 by 1,000, 5% dense.
    #[serde(rename = "6")]
    Set6,
    /// 300 by 3,000, 2% dense.
    #[serde(alias = "A")]
    A,
    /// 300 by 3,000, 5% dense.
    #[serde(alias = "B")]
    B,
    /// 400 by 4,000, 2% dense.
    #[serde(alias = "C")]
    C,
    /// 400 by 4,000, 5% dense.
    #[serde(alias = "D")]
    D,
    /// 50 by 500, 20% dense.
    #[serde(alias = "E")]
    E,
    /// 500 by 5,000, 10% dense.
    #[serde(alias = "NRE")]
    Nre,
    /// 500 by 5,000, 20% dense.
    #[serde(alias = "NRF")]
    Nrf,
    /// 1,000 by 10,000, 2% dense.
    #[serde(alias = "NRG")]
    Nrg,
    /// 1,000 by 10,000, 5% dense.
    #[serde(alias = "NRH")]
    Nrh,
}

impl Class {
    pub(crate) fn shape(self) -> Shape {
        let (rows, columns, density) = match self {
            Self::Set4 => (200, 1000, 0.02),
            Self::Set5 => (200, 2000, 0.02),
            Self::Set6 => (200, 1000, 0.05),
            Self::A => (300, 3000, 0.02),
            Self::B => (300, 3000, 0.05),
            Self::C => (400, 4000, 0.02),
            Self::D => (400, 4000, 0.05),
            Self::E => (50, 500, 0.2),
            Self::Nre => (500, 5000, 0.1),
            Self::Nrf => (500, 5000, 0.2),
            Self::Nrg => (1000, 10_000, 0.02),
            Self::Nrh => (1000, 10_000, 0.05),
        };
        Shape { rows, columns, density, max_cost: if self == Self::E { 1 } else { 100 } }
    }
}
