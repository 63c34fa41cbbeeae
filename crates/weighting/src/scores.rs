//! A selection with row weights, and what each column would gain or lose, kept up to date.

use coverkit_matrix::{IndexSet, Matrix};

use crate::heap::Heap;

#[derive(Clone, Debug)]
struct Row {
    weight: i64,
    /// Coverage less demand.
    surplus: i32,
    /// The chosen columns' indices xor-ed together: the column itself where there is just one.
    owners: u32,
}

#[derive(Clone, Debug)]
struct Column {
    /// While chosen: the weight of its rows that have nothing to spare.
    loss: i64,
    per_cost: f32,
    /// When it last came or went.
    moved: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Scores {
    rows: Vec<Row>,
    columns: Vec<Column>,
    /// For each column, the weight of its uncovered rows.
    gain: Vec<i64>,
    chosen: Heap,
    pub(crate) uncovered: IndexSet,
    pub(crate) cost: i64,
    /// Counts moves. It may wrap, since it only breaks ties.
    pub(crate) clock: u32,
    pub(crate) ticks: usize,
}

impl Scores {
    pub(crate) fn new(matrix: &Matrix, weights: &[i64]) -> Self {
        let mut uncovered = IndexSet::new(matrix.rows());
        let mut gain = vec![0; matrix.columns()];
        let mut rows = Vec::with_capacity(matrix.rows());
        for (row, (&demand, &weight)) in (0..).zip(matrix.demands().iter().zip(weights)) {
            rows.push(Row { weight, surplus: -(demand as i32), owners: 0 });
            if demand > 0 {
                uncovered.insert(row);
                matrix.row(row).iter().for_each(|&column| gain[column as usize] += weight);
            }
        }
        let column = |&cost| Column { loss: 0, per_cost: 1.0 / (cost as f32).max(1e-3), moved: 0 };
        Self {
            rows,
            columns: matrix.costs().iter().map(column).collect(),
            gain,
            chosen: Heap::new(matrix.columns()),
            uncovered,
            cost: 0,
            clock: 0,
            ticks: matrix.nonzeros(),
        }
    }

    pub(crate) fn chosen(&self) -> impl Iterator<Item = u32> {
        self.chosen.columns()
    }

    #[inline]
    pub(crate) fn contains(&self, column: u32) -> bool {
        self.chosen.contains(column)
    }

    #[inline]
    pub(crate) fn moved(&self, column: u32) -> u32 {
        self.columns[column as usize].moved
    }

    /// Orders columns by gain for their cost, and then by how long they have rested.
    #[inline]
    pub(crate) fn appeal(&self, column: u32) -> u64 {
        let state = &self.columns[column as usize];
        let ratio = self.gain[column as usize] as f32 * state.per_cost;
        u64::from(ratio.to_bits()) << 32 | u64::from(!state.moved)
    }

    /// The chosen column, other than `except`, that loses least for its cost; the oldest on a tie.
    #[inline]
    pub(crate) fn weakest(&self, except: u32) -> Option<u32> {
        self.chosen.least(except)
    }

    #[inline]
    pub(crate) fn is_redundant(&self, column: u32) -> bool {
        self.columns[column as usize].loss == 0
    }

    #[inline]
    fn key(&self, column: u32) -> u64 {
        let state = &self.columns[column as usize];
        u64::from((state.loss as f32 * state.per_cost).to_bits()) << 32 | u64::from(state.moved)
    }

    pub(crate) fn add(&mut self, matrix: &Matrix, column: u32) {
        let mut loss = 0;
        for &row in matrix.column(column) {
            let state = &mut self.rows[row as usize];
            state.surplus += 1;
            let Row { weight, surplus, owners } = *state;
            state.owners ^= column;
            if surplus == 1 {
                self.change_losses(matrix, row, owners, -weight);
            } else if surplus <= 0 {
                loss += weight;
                if surplus == 0 {
                    self.uncovered.remove(row);
                    self.change_gains(matrix, row, -weight);
                }
            }
        }
        self.columns[column as usize].loss = loss;
        self.stamp(matrix, column);
        self.chosen.insert(column, self.key(column));
        self.cost += matrix.cost(column);
    }

    pub(crate) fn remove(&mut self, matrix: &Matrix, column: u32) {
        self.chosen.remove(column);
        for &row in matrix.column(column) {
            let state = &mut self.rows[row as usize];
            state.surplus -= 1;
            state.owners ^= column;
            let Row { weight, surplus, owners } = *state;
            if surplus == 0 {
                self.change_losses(matrix, row, owners, weight);
            } else if surplus == -1 {
                self.uncovered.insert(row);
                self.change_gains(matrix, row, weight);
            }
        }
        self.stamp(matrix, column);
        self.cost -= matrix.cost(column);
    }

    /// Makes every uncovered row heavier.
    pub(crate) fn raise_weights(&mut self, matrix: &Matrix, increment: i64) {
        for at in 0..self.uncovered.len() {
            let row = self.uncovered.as_slice()[at];
            self.rows[row as usize].weight += increment;
            self.change_gains(matrix, row, increment);
            if matrix.demand(row) > 1 {
                self.change_losses(matrix, row, 0, increment);
            }
        }
    }

    #[inline]
    fn stamp(&mut self, matrix: &Matrix, column: u32) {
        self.clock = self.clock.wrapping_add(1);
        self.columns[column as usize].moved = self.clock;
        self.ticks += 2 * matrix.column(column).len() + 30;
    }

    #[inline]
    fn change_gains(&mut self, matrix: &Matrix, row: u32, change: i64) {
        let columns = matrix.row(row);
        columns.iter().for_each(|&column| self.gain[column as usize] += change);
        self.ticks += columns.len() + 8;
    }

    /// Changes the loss of the chosen columns of `row`; `owners` names the one of a plain row.
    #[inline]
    fn change_losses(&mut self, matrix: &Matrix, row: u32, owners: u32, change: i64) {
        if matrix.demand(row) == 1 {
            return self.change_loss(owners, change);
        }
        for &column in matrix.row(row) {
            if self.contains(column) {
                self.change_loss(column, change);
            }
        }
        self.ticks += matrix.row(row).len();
    }

    #[inline]
    fn change_loss(&mut self, column: u32, change: i64) {
        self.columns[column as usize].loss += change;
        self.chosen.update(column, self.key(column));
        self.ticks += 16;
    }
}
