//! A selection of columns, with its cost and coverage kept up to date.

use crate::{IndexSet, Matrix};

/// A set of chosen columns. Adding or removing one costs only that column's nonzeros.
#[derive(Clone, Debug)]
pub struct CoverState<'a> {
    matrix: &'a Matrix,
    selected: IndexSet,
    uncovered: IndexSet,
    /// Coverage less demand, for each row.
    surplus: Vec<i64>,
    cost: i64,
}

impl<'a> CoverState<'a> {
    /// No column chosen.
    pub fn new(matrix: &'a Matrix) -> Self {
        let mut state = Self {
            matrix,
            selected: IndexSet::new(matrix.columns()),
            uncovered: IndexSet::new(matrix.rows()),
            surplus: vec![0; matrix.rows()],
            cost: 0,
        };
        state.assign(&[]);
        state
    }

    /// Makes `columns` the selection.
    pub fn assign(&mut self, columns: &[u32]) {
        self.selected.clear();
        self.uncovered.clear();
        self.cost = 0;
        for (row, &demand) in (0..).zip(self.matrix.demands()) {
            self.surplus[row as usize] = -i64::from(demand);
            if demand > 0 {
                self.uncovered.insert(row);
            }
        }
        columns.iter().for_each(|&column| self.add(column));
    }

    /// The problem.
    #[inline]
    pub fn matrix(&self) -> &'a Matrix {
        self.matrix
    }

    /// Chooses `column`, unless it is chosen already.
    #[inline]
    pub fn add(&mut self, column: u32) {
        if self.selected.insert(column) {
            self.cost += self.matrix.cost(column);
            for &row in self.matrix.column(column) {
                self.surplus[row as usize] += 1;
                if self.surplus[row as usize] == 0 {
                    self.uncovered.remove(row);
                }
            }
        }
    }

    /// Drops `column`, if it is chosen.
    #[inline]
    pub fn remove(&mut self, column: u32) {
        if self.selected.remove(column) {
            self.cost -= self.matrix.cost(column);
            for &row in self.matrix.column(column) {
                self.surplus[row as usize] -= 1;
                if self.surplus[row as usize] == -1 {
                    self.uncovered.insert(row);
                }
            }
        }
    }

    /// Whether `column` is chosen.
    #[inline]
    pub fn contains(&self, column: u32) -> bool {
        self.selected.contains(column)
    }

    /// The chosen columns, in no set order.
    #[inline]
    pub fn selected(&self) -> &[u32] {
        self.selected.as_slice()
    }

    /// Their total cost.
    #[inline]
    pub fn cost(&self) -> i64 {
        self.cost
    }

    /// The rows whose demand is not met, in no set order.
    #[inline]
    pub fn uncovered_rows(&self) -> &[u32] {
        self.uncovered.as_slice()
    }

    /// Whether every demand is met.
    #[inline]
    pub fn is_cover(&self) -> bool {
        self.uncovered.is_empty()
    }

    /// How many chosen columns cover `row`, less its demand. It is negative on an uncovered row.
    #[inline]
    pub fn surplus(&self, row: u32) -> i64 {
        self.surplus[row as usize]
    }

    /// How many uncovered rows `column` has.
    #[inline]
    pub fn gain(&self, column: u32) -> usize {
        self.matrix.column(column).iter().filter(|&&row| self.surplus(row) < 0).count()
    }

    /// Whether the chosen `column` can go without leaving any of its rows short.
    #[inline]
    pub fn is_redundant(&self, column: u32) -> bool {
        self.matrix.column(column).iter().all(|&row| self.surplus(row) > 0)
    }

    /// Goes through `order` once and drops each column that is redundant at its turn.
    pub fn remove_redundant(&mut self, order: impl IntoIterator<Item = u32>) {
        for column in order {
            if self.is_redundant(column) {
                self.remove(column);
            }
        }
    }

    /// Drops redundant columns, the costliest first.
    pub fn trim(&mut self) {
        let mut spare = self.selected().to_vec();
        spare.retain(|&column| self.is_redundant(column));
        spare.sort_unstable_by_key(|&column| std::cmp::Reverse((self.matrix.cost(column), column)));
        self.remove_redundant(spare);
    }
}

impl Matrix {
    /// `cover` without its redundant columns; the costliest go first.
    pub fn trimmed(&self, cover: &[u32]) -> Vec<u32> {
        let mut state = CoverState::new(self);
        state.assign(cover);
        state.trim();
        state.selected().to_vec()
    }
}
