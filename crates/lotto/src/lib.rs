//! Lottery and covering designs: constructions, searches, bounds and a verifier.
//!
//! A [`Lottery`] asks for the fewest tickets of `k` numbers from `1..=n` such that every draw of
//! `p` numbers shares at least `t` with some ticket. With `p = t` that is a covering design.
//!
//! ```
//! use coverkit_lotto::Lottery;
//! use coverkit_search::Problem;
//!
//! let lottery = Lottery::new(6, 3, 3, 2)?;
//! assert_eq!(lottery.verify(&vec![vec![1, 2, 3], vec![4, 5, 6]]), Ok(2));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod algebra;
mod auto;
mod bounds;
mod construct;
mod exact;
mod explicit;
mod lottery;
mod paper;
mod search;
mod subsets;
mod verify;

pub use auto::Auto;
pub use exact::Exact;
pub use explicit::Sizes;
pub use lottery::{Lottery, LotteryError, Tickets};
pub use paper::{ImpLotto, LottoMeta};
