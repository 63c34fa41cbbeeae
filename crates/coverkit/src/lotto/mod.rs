//! Lottery and covering designs.
//!
//! ```
//! use coverkit::lotto::{Auto, Lottery};
//! use coverkit::{Context, Solver, Status};
//!
//! // Every pair of 7 numbers, on tickets of 3.
//! let outcome = Auto::default().solve(&Lottery::new(7, 3, 2, 2)?, &Context::default())?;
//! assert_eq!((outcome.objective, outcome.status), (Some(7), Status::Optimal));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(feature = "milp")]
mod milp;

pub use coverkit_auto_lotto::{Auto, Exact};
pub use coverkit_lottery::{Lottery, LotteryError, Odds, Sizes, Tickets};
pub use coverkit_lotto::{ImpLotto, LottoMeta};
#[cfg(feature = "milp")]
pub use milp::{Milp, lp_bound};

use crate::{Algorithm, Registry};

/// Every lottery algorithm, by name.
pub fn algorithms() -> Registry<Lottery> {
    let mut registry = Registry::default();
    registry.add(Algorithm::new::<LottoMeta>(
        "lotto-meta",
        "Randomised greedy with removal and repair (Mohammadi and Abadi 2012)",
    ));
    registry.add(Algorithm::new::<ImpLotto>(
        "imp-lotto",
        "Lotto-Meta that picks the pair of tickets with the least overlap",
    ));
    #[cfg(feature = "milp")]
    registry.add(
        Algorithm::new::<Milp>("milp", "The integer program on the explicit matrix")
            .deterministic(),
    );
    registry.add(
        Algorithm::new::<Exact>(
            "exact",
            "Branch and bound that uses the symmetry of the numbers, for small cases",
        )
        .revision(3),
    );
    registry.add(
        Algorithm::new::<Auto>(
            "auto",
            "Constructions, search over group orbits and local search, for any size",
        )
        .revision(3),
    );
    registry
}
