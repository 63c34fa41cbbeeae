//! What has been tried on a part.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::method::{Account, METHODS};
use super::source::Source;
use super::tuning::ELITE;
use crate::search::{Experience, Symmetric};

#[derive(Default)]
pub(super) struct History {
    /// No design has fewer tickets than this.
    pub(super) floor: u64,
    /// Turns since the part last improved.
    pub(super) failures: u32,
    pub(super) accounts: [Account; METHODS.len()],
    /// How each source of induced designs has done.
    pub(super) sources: BTreeMap<Source, Account>,
    pub(super) elite: Vec<Symmetric>,
    pub(super) groups: Arc<Experience>,
}

impl History {
    /// Keeps the best designs, one for each kind of group. A newcomer wins a tie.
    pub(super) fn admit(&mut self, newcomers: Vec<Symmetric>) {
        let elite = &mut self.elite;
        let mut all: Vec<Symmetric> = newcomers.into_iter().chain(elite.drain(..)).collect();
        all.sort_by_key(Symmetric::rating);
        let mut tickets = 0;
        for symmetric in all.into_iter().filter(|symmetric| !symmetric.generators.is_empty()) {
            let room = elite.len() < ELITE.designs && tickets < ELITE.tickets;
            let alike = elite.iter().filter(|kept| kept.design.len() == symmetric.design.len());
            if room
                && alike.count() < ELITE.alike
                && elite.iter().all(|kept| kept.signature != symmetric.signature)
            {
                tickets += symmetric.design.len();
                elite.push(symmetric);
            }
        }
    }
}
