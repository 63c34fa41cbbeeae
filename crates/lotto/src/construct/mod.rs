//! Designs that are built from geometries and from smaller designs, without search.
//!
//! A part of a construction is a [`Lottery`](crate::Lottery) too, though perhaps a degenerate one:
//! its tickets may have room for more numbers than it has, or it may ask for no match at all.

mod build;
mod plan;
mod product;
mod rules;

pub(crate) use build::{pad, through_rarest_number, without_rarest_number};
pub(crate) use plan::Plan;
pub(crate) use rules::{Rule, Sizer};
