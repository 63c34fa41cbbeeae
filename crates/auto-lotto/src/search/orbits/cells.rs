//! A 0/1 matrix of bits, laid out so that vector instructions can add up weighted rows.

use coverkit_search::Effort;
use pulp::{Arch, Simd, WithSimd};

use crate::search::natively;

/// A row is cut into blocks of this many bytes. Bit `b` of byte `i` is the block's column
/// `b * LANES + i`, so one test on all bytes at once picks out consecutive columns.
const LANES: usize = 64;
const BLOCK: usize = 8 * LANES;

/// The matrix is held twice: by rows, and by columns.
#[derive(Clone)]
pub(super) struct Cells {
    rows: usize,
    blocks: Vec<[u8; LANES]>,
    blocks_per_row: usize,
    columns: Vec<u64>,
}

impl Cells {
    /// From a bit for each row of each column. Bits past the last row are ignored.
    pub(super) fn of_columns<'a>(
        rows: usize,
        columns: impl ExactSizeIterator<Item = &'a [u64]>,
        effort: &mut Effort,
    ) -> Self {
        let (words, blocks_per_row) = (rows.div_ceil(64), columns.len().div_ceil(BLOCK));
        let mut bits = vec![0; blocks_per_row * BLOCK * words];
        for (own, column) in bits.chunks_mut(words).zip(columns) {
            own.copy_from_slice(&column[..words]);
            own[words - 1] &= u64::MAX >> (64 * words - rows);
        }
        let mut blocks = vec![[0; LANES]; 64 * words * blocks_per_row];
        natively(
            Arch::new(),
            #[inline(always)]
            || {
                for (block, columns) in bits.chunks(BLOCK * words).enumerate() {
                    for word in 0..words {
                        // Eight squares of 64 rows and 64 columns, which are turned together.
                        let column =
                            |bit: usize, square: usize| bit % 8 * LANES + 8 * square + bit / 8;
                        let mut squares: [[u64; 8]; 64] = std::array::from_fn(|bit| {
                            std::array::from_fn(|square| {
                                columns[column(bit, square) * words + word]
                            })
                        });
                        transpose(&mut squares);
                        for (row, bits) in (64 * word..).zip(squares) {
                            let bytes = bits.map(u64::to_le_bytes);
                            blocks[row * blocks_per_row + block]
                                .copy_from_slice(bytes.as_flattened());
                        }
                    }
                }
            },
        );
        effort.spend(2 * bits.len());
        Self { rows, blocks, blocks_per_row, columns: bits }
    }

    pub(super) fn rows(&self) -> usize {
        self.rows
    }

    /// The columns, with those that fill up the last block.
    pub(super) fn width(&self) -> usize {
        self.blocks_per_row * BLOCK
    }

    #[inline(always)]
    fn row(&self, row: u32) -> &[[u8; LANES]] {
        &self.blocks[row as usize * self.blocks_per_row..][..self.blocks_per_row]
    }

    /// Visits the rows that a column covers, and counts them.
    #[inline(always)]
    pub(super) fn each_row(&self, column: u32, mut visit: impl FnMut(usize)) -> usize {
        let (words, mut count) = (self.rows.div_ceil(64), 0);
        for (at, &(mut word)) in self.columns[column as usize * words..][..words].iter().enumerate()
        {
            while word != 0 {
                visit(64 * at + word.trailing_zeros() as usize);
                (word, count) = (word & (word - 1), count + 1);
            }
        }
        count
    }

    /// For each column of `rows[0]`, the weight of the `rows` that it covers. Others get 0.
    pub(super) fn add_up(&self, arch: Arch, rows: &[u32], weights: &[u8], sums: &mut [u16]) {
        arch.dispatch(AddUp { cells: self, rows, weights, sums });
    }
}

/// Turns squares of bits about their diagonals, by swapping ever smaller quarters.
#[inline(always)]
fn transpose(squares: &mut [[u64; 8]; 64]) {
    for step in [32, 16, 8, 4, 2, 1] {
        let mask = u64::MAX / ((1 << step) + 1);
        for low in (0..32).map(|at| at / step * 2 * step + at % step) {
            let (a, b) = (squares[low], squares[low + step]);
            let swapped: [u64; 8] = std::array::from_fn(|i| (a[i] >> step ^ b[i]) & mask);
            squares[low] = std::array::from_fn(|i| a[i] ^ swapped[i] << step);
            squares[low + step] = std::array::from_fn(|i| b[i] ^ swapped[i]);
        }
    }
}

struct AddUp<'a> {
    cells: &'a Cells,
    rows: &'a [u32],
    weights: &'a [u8],
    sums: &'a mut [u16],
}

impl WithSimd for AddUp<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        let Self { cells, rows, weights, sums } = self;
        sums.fill(0);
        let sums = sums.as_chunks_mut::<LANES>().0.as_chunks_mut::<8>().0;
        let mut rest = rows;
        while !rest.is_empty() {
            // As many rows as can be added up within bytes.
            let (mut batch, mut total) = (0, 0u8);
            while let Some(more) =
                rest.get(batch).and_then(|&row| total.checked_add(weights[row as usize]))
            {
                (batch, total) = (batch + 1, more);
            }
            for (at, sums) in sums.iter_mut().enumerate() {
                let mut bytes = [[0u8; LANES]; 8];
                for &row in &rest[..batch] {
                    let (block, weight) = (cells.row(row)[at], weights[row as usize]);
                    for (bit, bytes) in bytes.iter_mut().enumerate() {
                        for lane in 0..LANES {
                            let part = if block[lane] & 1 << bit != 0 { weight } else { 0 };
                            bytes[lane] = bytes[lane].wrapping_add(part);
                        }
                    }
                }
                for (sum, &byte) in sums.as_flattened_mut().iter_mut().zip(bytes.as_flattened()) {
                    *sum = sum.saturating_add(byte.into());
                }
            }
            rest = &rest[batch..];
        }
        for (sums, block) in sums.iter_mut().zip(cells.row(rows[0])) {
            for (bit, sums) in sums.iter_mut().enumerate() {
                for lane in 0..LANES {
                    sums[lane] = if block[lane] & 1 << bit != 0 { sums[lane] } else { 0 };
                }
            }
        }
    }
}
