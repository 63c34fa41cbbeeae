//! Row weighting on a small dense matrix.
//!
//! Under a large group one orbit of tickets wins on a good share of all orbits of draws. Keeping
//! each column's gain up to date then costs more than adding up the open rows anew at each step,
//! which vector instructions do for up to 64 columns at a time.

use std::ops::Range;

use coverkit_search::{Effort, Stream};
use pulp::Arch;
use rand::RngExt;

use super::cells::Cells;
use crate::search::natively;

/// All weights are halved when one reaches this, so that several add up within a byte.
const HEAVY: u8 = 100;
/// With more open rows than this, gains are reckoned on a sample.
const SAMPLE: usize = 600;

/// A search for a cheap cover that can be paused between steps.
pub(super) struct DenseWalk {
    cells: Cells,
    costs: Vec<u32>,
    /// The runs of columns that have one cost.
    runs: Vec<Range<usize>>,
    /// For each row, how many chosen columns cover it, and those columns xor-ed together.
    covers: Vec<[u32; 2]>,
    weights: Vec<u8>,
    open: Vec<u32>,
    /// Oldest first.
    chosen: Vec<u32>,
    cost: u64,
    /// For each chosen column, the weight of the rows that only it covers.
    losses: Vec<u32>,
    /// The ticks since they were last counted.
    ticks: usize,
    gains: Vec<u16>,
    /// The columns that left last, which may not come straight back.
    resting: [u32; 3],
    pub(super) ceiling: u64,
    pub(super) best: Vec<u32>,
    arch: Arch,
    rng: Stream,
}

impl DenseWalk {
    /// Each row must have a column. Columns of equal cost should be next to each other.
    pub(super) fn new(cells: Cells, costs: Vec<u32>, start: &[u32], rng: Stream) -> Self {
        let mut runs: Vec<Range<usize>> = Vec::new();
        for run in costs.chunk_by(|a, b| a == b) {
            let from = runs.last().map_or(0, |last| last.end);
            runs.push(from..from + run.len());
        }
        let mut walk = Self {
            covers: vec![[0; 2]; cells.rows()],
            weights: vec![1; cells.rows()],
            losses: vec![0; cells.width()],
            open: (0..cells.rows() as u32).collect(),
            gains: vec![0; cells.width()],
            cells,
            runs,
            chosen: Vec::new(),
            cost: 0,
            ticks: 0,
            costs,
            resting: [u32::MAX; 3],
            ceiling: u64::MAX,
            best: Vec::new(),
            arch: Arch::new(),
            rng,
        };
        start.iter().for_each(|&column| walk.add(column));
        walk
    }

    /// Steps until the effort is over or a cover costs `enough`.
    pub(super) fn advance(&mut self, enough: u64, effort: &mut Effort) {
        while self.ceiling > enough && !effort.is_over() {
            self.step();
            effort.spend(std::mem::take(&mut self.ticks));
        }
    }

    /// A column comes in, and enough go out to pay for it.
    fn step(&mut self) {
        let entering = self.choose_entering();
        entering.into_iter().for_each(|column| self.add(column));
        while self.cost >= self.ceiling {
            let older = self.chosen.len() - usize::from(entering.is_some());
            let Some((at, _)) = self.weakest(older.max(1)) else { return };
            let column = self.remove(at);
            self.resting.rotate_right(1);
            self.resting[0] = column;
        }
        if self.open.is_empty() {
            while let Some((spare, 0.0)) = self.weakest(self.chosen.len()) {
                self.remove(spare);
            }
            self.ceiling = self.cost;
            self.best.clone_from(&self.chosen);
        } else if self.ceiling < u64::MAX {
            self.raise_weights();
        }
    }

    fn raise_weights(&mut self) {
        let mut heavy = false;
        for &row in &self.open {
            self.weights[row as usize] += 1;
            heavy |= self.weights[row as usize] >= HEAVY;
        }
        if heavy {
            self.weights.iter_mut().for_each(|weight| *weight = weight.div_ceil(2));
            self.chosen.iter().for_each(|&column| self.losses[column as usize] = 0);
            for (&[count, owner], &weight) in self.covers.iter().zip(&self.weights) {
                if count == 1 {
                    self.losses[owner as usize] += u32::from(weight);
                }
            }
            self.ticks += 2 * self.covers.len();
        }
    }

    /// The column of a random open row that gains most for its cost.
    fn choose_entering(&mut self) -> Option<u32> {
        let count = self.open.len();
        for place in 0..if count > SAMPLE { SAMPLE } else { count.min(1) } {
            self.open.swap(place, self.rng.random_range(place as u32..count as u32) as usize);
        }
        let rows = self.open.get(..count.clamp(1, SAMPLE))?;
        self.cells.add_up(self.arch, rows, &self.weights, &mut self.gains);
        self.ticks += (rows.len() + 24) * self.gains.len() / 160 + 3 * count + 100;
        for &column in &self.resting[..self.rng.random_range(1..=3u32) as usize] {
            if let Some(gain) = self.gains.get_mut(column as usize) {
                *gain = (*gain).min(1);
            }
        }
        let mut best = (0.0, 0, 0..0);
        for run in self.runs.iter().filter(|run| u64::from(self.costs[run.start]) < self.ceiling) {
            let gain =
                natively(self.arch, || self.gains[run.clone()].iter().fold(0, |a, &b| a.max(b)));
            let worth = f32::from(gain) / self.costs[run.start] as f32;
            if worth > best.0 {
                best = (worth, gain, run.clone());
            }
        }
        let (_, gain, run) = best;
        // Starting anywhere in the run breaks ties at random.
        let from = run.start + self.rng.random_range(0..run.len().max(1) as u32) as usize;
        let find = |span: Range<usize>| {
            let chunks = self.gains[span.clone()].chunks(64);
            let chunk = chunks
                .take_while(|chunk| chunk.iter().fold(true, |all, &a| all & (a != gain)))
                .count();
            span.skip(64 * chunk).find(|&column| self.gains[column] == gain)
        };
        find(from..run.end).or_else(|| find(run.start..from)).map(|column| column as u32)
    }

    /// Among the first `count` chosen columns, the place of the one that loses least for its cost,
    /// and that loss.
    fn weakest(&mut self, count: usize) -> Option<(usize, f32)> {
        self.ticks += 2 * count;
        let loss = |&column: &u32| {
            self.losses[column as usize] as f32 / self.costs[column as usize] as f32
        };
        self.chosen.iter().take(count).map(loss).enumerate().min_by(|a, b| a.1.total_cmp(&b.1))
    }

    fn add(&mut self, column: u32) {
        let mut won = 0;
        let rows = self.cells.each_row(column, |row| {
            let ([count, owner], weight) = (self.covers[row], u32::from(self.weights[row]));
            self.covers[row] = [count + 1, owner ^ column];
            won += weight * u32::from(count == 0);
            if count == 1 {
                self.losses[owner as usize] -= weight;
            }
        });
        self.losses[column as usize] = won;
        self.open.retain(|&row| self.covers[row as usize][0] == 0);
        self.chosen.push(column);
        self.cost += u64::from(self.costs[column as usize]);
        self.ticks += 3 * rows + self.covers.len() / 16;
    }

    /// Takes out the chosen column at this place.
    fn remove(&mut self, at: usize) -> u32 {
        let column = self.chosen.remove(at);
        let rows = self.cells.each_row(column, |row| {
            let [count, owner] = self.covers[row];
            self.covers[row] = [count - 1, owner ^ column];
            match count {
                1 => self.open.push(row as u32),
                2 => self.losses[(owner ^ column) as usize] += u32::from(self.weights[row]),
                _ => {}
            }
        });
        self.cost -= u64::from(self.costs[column as usize]);
        self.ticks += 4 * rows + self.covers.len() / 16;
        column
    }
}

#[cfg(test)]
mod tests {
    use coverkit_matrix::{Lists, Matrix};
    use coverkit_search::{Alarm, Problem, stream};

    use super::*;

    #[test]
    fn vector_and_portable_paths_take_the_same_steps_to_a_valid_cover() {
        let mut rng = stream(1, "dense");
        let mut some_columns = |_| (0..700).filter(|_| rng.random_bool(0.2)).collect::<Vec<u32>>();
        let rows: Lists = (0..90).map(&mut some_columns).collect();
        let mut bits = [[0u64; 2]; 700];
        for (row, columns) in rows.iter().enumerate() {
            columns.iter().for_each(|&column| bits[column as usize][row / 64] |= 1 << (row % 64));
        }
        let effort = &mut Effort::new(u64::MAX, &Alarm::default());
        let cells = Cells::of_columns(90, bits.iter().map(|words| &words[..]), effort);
        let costs: Vec<u32> = (0..700).map(|column| 3 + column / 300).collect();
        let [fast, portable] = [Arch::new(), Arch::Scalar].map(|arch| {
            let mut walk = DenseWalk {
                arch,
                ..DenseWalk::new(cells.clone(), costs.clone(), &[], rng.clone())
            };
            walk.advance(0, &mut Effort::new(5_000_000, &Alarm::default()));
            walk
        });
        assert_eq!((&fast.best, &fast.chosen), (&portable.best, &portable.chosen));
        let matrix = Matrix::from_rows(costs.into_iter().map(i64::from).collect(), rows).unwrap();
        assert_eq!(matrix.verify(&fast.best), Ok(fast.ceiling as i64));
    }
}
