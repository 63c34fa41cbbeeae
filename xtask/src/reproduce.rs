//! `cargo xtask reproduce`: the papers' tables.

use crate::Finished;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {}

pub(crate) fn run(_: Args) -> Finished {
    Err("no table is defined".into())
}
