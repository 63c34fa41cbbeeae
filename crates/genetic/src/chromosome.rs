//! Strings over the columns in order of cost, as Chiang and Ananiashvili both have them.

use coverkit_matrix::{CoverState, Matrix};
use coverkit_search::{Run, Stream};
use rand::RngExt;
use rand::seq::IndexedRandom;

/// A string of bits, stored as the ascending positions of its ones, with its cost.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Chromosome {
    pub(crate) cost: i64,
    pub(crate) ones: Vec<u32>,
}

/// The one string that is being worked on, with its coverage.
pub(crate) struct Workbench<'a> {
    pub(crate) state: CoverState<'a>,
    pub(crate) column_at: Vec<u32>,
    position_of: Vec<u32>,
    /// Whether the columns came in order of cost, as OR-Library's do.
    in_order: bool,
    scratch: Vec<u32>,
}

impl<'a> Workbench<'a> {
    pub(crate) fn new(matrix: &'a Matrix) -> Self {
        let mut column_at: Vec<u32> = (0..matrix.columns() as u32).collect();
        column_at.sort_by_key(|&column| matrix.cost(column));
        let mut position_of = vec![0; matrix.columns()];
        (0..).zip(&column_at).for_each(|(at, &column)| position_of[column as usize] = at);
        let in_order = matrix.costs().is_sorted();
        Self {
            state: CoverState::new(matrix),
            column_at,
            position_of,
            in_order,
            scratch: Vec::new(),
        }
    }

    /// One-point crossover: takes up the first `cut` genes of `head`, and the rest of `tail`.
    pub(crate) fn load_crossed(&mut self, head: &Chromosome, tail: &Chromosome, cut: u32) {
        let head = head.ones.iter().filter(|&&at| at < cut);
        let tail = tail.ones.iter().filter(|&&at| at >= cut);
        self.scratch.clear();
        self.scratch.extend(head.chain(tail).map(|&at| self.column_at[at as usize]));
        self.state.assign(&self.scratch);
    }

    pub(crate) fn store(&self, into: &mut Chromosome) {
        into.cost = self.state.cost();
        into.ones.clear();
        into.ones.extend(self.state.selected().iter().map(|&it| self.position_of[it as usize]));
        into.ones.sort_unstable();
    }

    /// Offers the run the string, which has to be a cover.
    pub(crate) fn offer(&self, run: &mut Run<Vec<u32>>) {
        run.offer(self.state.cost(), || self.state.selected().to_vec());
        if self.state.cost() == 0 {
            run.prove_optimal();
        }
    }

    pub(crate) fn flip(&mut self, column: u32) {
        if self.state.contains(column) {
            self.state.remove(column);
        } else {
            self.state.add(column);
        }
    }

    pub(crate) fn random_column(&self, rng: &mut Stream) -> u32 {
        rng.random_range(0..self.column_at.len() as u32)
    }

    /// Goes through the rows in order, and adds columns from `pick` to each until it is covered.
    /// It is `None` if `pick` gives up.
    pub(crate) fn cover_rows(
        &mut self,
        mut pick: impl FnMut(&Self, u32) -> Option<u32>,
    ) -> Option<()> {
        for row in 0..self.state.matrix().rows() as u32 {
            if self.state.is_cover() {
                break;
            }
            while self.state.surplus(row) < 0 {
                self.state.add(pick(self, row)?);
            }
        }
        Some(())
    }

    /// Any column of `row`. It may be chosen already, and adding it then does nothing.
    pub(crate) fn random_in_row(&self, row: u32, rng: &mut Stream) -> Option<u32> {
        self.state.matrix().row(row).choose(rng).copied()
    }

    /// The first column of `row`, in order of cost, that is not yet chosen.
    pub(crate) fn cheapest_in_row(&self, row: u32) -> Option<u32> {
        let columns = self.state.matrix().row(row).iter().copied();
        let mut free = columns.filter(|&column| !self.state.contains(column));
        if self.in_order {
            free.next()
        } else {
            free.min_by_key(|&it| self.position_of[it as usize])
        }
    }

    /// Drops the redundant columns, at their turn in the order that `arrange` gives them.
    /// It is handed the positions of those that are redundant at the start.
    pub(crate) fn remove_redundant(&mut self, arrange: impl FnOnce(&mut [u32], &Self)) {
        let mut order = std::mem::take(&mut self.scratch);
        order.clear();
        let redundant = self.state.selected().iter().filter(|&&it| self.state.is_redundant(it));
        order.extend(redundant.map(|&it| self.position_of[it as usize]));
        arrange(&mut order, self);
        self.state.remove_redundant(order.iter().map(|&at| self.column_at[at as usize]));
        self.scratch = order;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn crossover_cuts_the_string_in_order_of_cost() {
        let matrix = Matrix::from_rows(vec![4, 3, 2, 1], [[0, 1, 2, 3]].into_iter().collect());
        let matrix = matrix.unwrap();
        let mut bench = Workbench::new(&matrix);
        let string = |ones: &[u32]| Chromosome { cost: 0, ones: ones.to_vec() };
        bench.load_crossed(&string(&[0, 3]), &string(&[1, 2]), 2);
        let mut child = Chromosome::default();
        bench.store(&mut child);
        assert_eq!(child, Chromosome { cost: 1 + 3, ones: vec![0, 2] });
    }
}
