//! Lottery and covering designs: constructions, searches, bounds and a verifier.
//!
//! A [`Lottery`] asks for the fewest tickets of `k` numbers from `1..=n` such that every draw of
//! `p` numbers shares at least `t` with some ticket. With `p = t` that is a covering design.
//! [`Auto`] takes lotteries of real size. [`LottoMeta`], [`ImpLotto`] and [`Exact`] work on the
//! explicit matrix, which only small ones have room for.
//!
//! ```
//! use coverkit_lotto::{Auto, Lottery};
//! use coverkit_search::{Context, Problem, Solver, Status};
//!
//! let lottery = Lottery::new(6, 3, 3, 2)?;
//! assert_eq!(lottery.verify(&vec![vec![1, 2, 3], vec![4, 5, 6]]), Ok(2));
//!
//! // Every triple of 10 numbers, on tickets of 4.
//! let outcome = Auto::default().solve(&Lottery::new(10, 4, 3, 3)?, &Context::default())?;
//! assert_eq!((outcome.objective, outcome.status), (Some(30), Status::Optimal));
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
