//! Step 3a: the move from one cover to the next, which the paper leaves open.

use std::cmp::Reverse;

use coverkit_greedy::best_for_row;
use coverkit_matrix::{CoverState, Matrix};
use coverkit_search::{Alarm, Stream};
use rand::seq::IndexedRandom;

/// The current cover, and what the last move did to it.
pub(crate) struct Walk<'a> {
    pub(crate) state: CoverState<'a>,
    dropped_columns: u32,
    alarm: Alarm,
    dropped: Vec<u32>,
    added: Vec<u32>,
    redundant: Vec<u32>,
}

impl<'a> Walk<'a> {
    pub(crate) fn new(matrix: &'a Matrix, dropped_columns: u32, alarm: Alarm) -> Self {
        let [dropped, added, redundant] = Default::default();
        Self { state: CoverState::new(matrix), dropped_columns, alarm, dropped, added, redundant }
    }

    /// Returns the rise in cost, or `None` if the alarm broke the move off.
    pub(crate) fn move_to_neighbour(&mut self, rng: &mut Stream) -> Option<i64> {
        let before = self.state.cost();
        self.drop_at_random(rng);
        self.cover_again()?;
        self.remove_redundant();
        (!self.alarm.rings()).then(|| self.state.cost() - before)
    }

    pub(crate) fn undo(&mut self) {
        self.redundant.iter().for_each(|&column| self.state.add(column));
        self.added.iter().for_each(|&column| self.state.remove(column));
        self.dropped.iter().for_each(|&column| self.state.add(column));
    }

    fn drop_at_random(&mut self, rng: &mut Stream) {
        self.dropped.clear();
        for _ in 0..self.dropped_columns {
            let Some(&column) = self.state.selected().choose(rng) else { break };
            self.state.remove(column);
            self.dropped.push(column);
        }
        self.dropped.sort_unstable();
    }

    /// A dropped column comes back only for a row that has no other.
    fn cover_again(&mut self) -> Option<()> {
        self.added.clear();
        while let Some(&row) = self.state.uncovered_rows().first() {
            let is_new = |column| self.dropped.binary_search(&column).is_err();
            let column = best_for_row(&self.state, row, is_new)
                .or_else(|| best_for_row(&self.state, row, |_| true))
                .filter(|_| !self.alarm.rings())?;
            self.state.add(column);
            self.added.push(column);
        }
        Some(())
    }

    /// The dearest go first.
    fn remove_redundant(&mut self) {
        let state = &mut self.state;
        self.redundant.clear();
        self.redundant.extend(state.selected().iter().filter(|&&it| state.is_redundant(it)));
        self.redundant.sort_unstable_by_key(|&it| Reverse((state.matrix().cost(it), it)));
        state.remove_redundant(self.redundant.iter().copied());
    }
}
