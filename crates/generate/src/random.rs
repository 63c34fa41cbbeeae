//! Matrices whose ones fall uniformly, after each scheme's own rules are met.

use coverkit_matrix::{Lists, Matrix};
use coverkit_search::Stream;
use rand::RngExt;

use crate::{GenerateError, require_within};

pub(crate) struct Shape {
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    pub(crate) density: f64,
    pub(crate) max_cost: i64,
}

impl Shape {
    pub(crate) fn al_sultan(&self, rng: &mut Stream) -> Result<Matrix, GenerateError> {
        self.check(1)?;
        let costs = self.costs(rng);
        let rows = self.scatter(&vec![Vec::new(); self.rows], 1, rng);
        Ok(Matrix::from_rows(costs, rows)?)
    }

    pub(crate) fn balas_ho(&self, rng: &mut Stream) -> Result<Matrix, GenerateError> {
        self.check(2)?;
        let mut costs = self.costs(rng);
        costs.sort_unstable();
        let mut given = vec![Vec::new(); self.rows];
        for column in 0..self.columns as u32 {
            given[rng.random_range(0..self.rows)].push(column);
        }
        Ok(Matrix::from_rows(costs, self.scatter(&given, 2, rng))?)
    }

    fn check(&self, least_columns: usize) -> Result<(), GenerateError> {
        require_within("rows", self.rows, 1, Matrix::MAX_ROWS)?;
        require_within("columns", self.columns, least_columns, Matrix::MAX_COLUMNS)?;
        require_within("density", self.density, 0.0, 1.0)?;
        require_within("rows * columns * density", self.nonzeros(), 0, Matrix::MAX_NONZEROS)?;
        require_within("max_cost", self.max_cost, 1, Matrix::MAX_TOTAL_COST / self.columns as i64)
    }

    fn nonzeros(&self) -> usize {
        (self.rows as f64 * self.columns as f64 * self.density).round() as usize
    }

    fn costs(&self, rng: &mut Stream) -> Vec<i64> {
        (0..self.columns).map(|_| rng.random_range(1..=self.max_cost)).collect()
    }

    /// The rows, each with its `given` columns and at least `least` in all.
    fn scatter(&self, given: &[Vec<u32>], least: usize, rng: &mut Stream) -> Lists {
        let mut lengths: Vec<usize> = given.iter().map(|row| row.len().max(least)).collect();
        let mut total: usize = lengths.iter().sum();
        let nonzeros = self.nonzeros();
        while total < nonzeros {
            let length = &mut lengths[rng.random_range(0..self.rows)];
            if *length < self.columns {
                *length += 1;
                total += 1;
            }
        }
        let mut rows = Lists::with_capacity(self.rows, total);
        let mut last_row = vec![u32::MAX; self.columns];
        for ((row, given), length) in (0..).zip(given).zip(lengths) {
            let drawn = std::iter::repeat_with(|| rng.random_range(0..self.columns as u32));
            let is_new =
                |&column: &u32| std::mem::replace(&mut last_row[column as usize], row) != row;
            rows.push(given.iter().copied().chain(drawn).filter(is_new).take(length));
        }
        rows
    }
}
