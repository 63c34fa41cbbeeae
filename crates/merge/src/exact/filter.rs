//! Rules out nearly all pairs of a small region with 16-bit arithmetic.
//!
//! A column's values are scaled so that its reach becomes at most [`RADIUS`], and kept modulo
//! 2^16. Values within reach stay within the radius, so no pair that matters is lost.

use pulp::{Simd, WithSimd};

/// The points that one row is tested against at once.
pub(super) const LANES: usize = 64;
const RADIUS: u16 = 64;

/// The scaling of one column.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    shift: u32,
    factor: i64,
}

impl Scale {
    pub(super) fn new(reach: i64) -> Self {
        // The shift keeps the factor large, and may widen a gap by one.
        let shift = (reach.max(1).ilog2()).saturating_sub(30);
        let widest = (reach.max(0) >> shift) + 1;
        Self { shift, factor: (i64::from(RADIUS) << 48) / widest }
    }

    #[inline(always)]
    pub(super) fn point(self, value: i64) -> u16 {
        ((value >> self.shift).wrapping_mul(self.factor) >> 48) as u16
    }

    /// A row is moved up by the radius, so that one unsigned comparison tests both directions.
    #[inline(always)]
    pub(super) fn row(self, value: i64) -> u16 {
        self.point(value).wrapping_add(RADIUS)
    }
}

#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Line(pub(super) [u16; LANES]);

/// Hands `found` each row and point that are within the radius in every column.
pub(super) struct Filter<'a, F> {
    pub(super) columns: usize,
    /// One row after another.
    pub(super) rows: &'a [u16],
    /// For each [`LANES`] points, a line for each column. Spare lanes may be found too.
    pub(super) lines: &'a [Line],
    pub(super) found: F,
}

impl<F: FnMut(usize, usize)> WithSimd for Filter<'_, F> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) {
        for (block, lines) in self.lines.chunks_exact(self.columns).enumerate() {
            for (at, row) in self.rows.chunks_exact(self.columns).enumerate() {
                let mut worst = Line([0; LANES]);
                for (line, &value) in lines.iter().zip(row) {
                    let value = simd.splat_u16s(value);
                    let worst = S::as_mut_simd_u16s(&mut worst.0).0;
                    for (worst, &other) in worst.iter_mut().zip(S::as_simd_u16s(&line.0).0) {
                        *worst = simd.max_u16s(*worst, simd.sub_u16s(value, other));
                    }
                }
                if worst.0.iter().fold(false, |any, &worst| any | (worst <= 2 * RADIUS)) {
                    let mut near = 0u64;
                    for (lane, &worst) in worst.0.iter().enumerate() {
                        near |= u64::from(worst <= 2 * RADIUS) << lane;
                    }
                    while near != 0 {
                        (self.found)(at, block * LANES + near.trailing_zeros() as usize);
                        near &= near - 1;
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use coverkit_search::stream;
    use pulp::Arch;
    use rand::RngExt;

    use super::*;

    #[test]
    fn values_within_reach_always_pass() {
        let mut rng = stream(1, "scale");
        for _ in 0..100_000 {
            let reach = rng.random_range(0..1i64 << 60) >> rng.random_range(0..61);
            let (scale, value) = (Scale::new(reach), rng.random_range(-1i64 << 60..1 << 60));
            for gap in [-reach, reach, rng.random_range(-reach..=reach)] {
                assert!(scale.row(value + gap).wrapping_sub(scale.point(value)) <= 2 * RADIUS);
            }
        }
    }

    #[test]
    fn every_path_finds_the_pairs_of_the_definition() {
        let mut rng = stream(2, "filter");
        let mut draw = || rng.random_range(0..400u16).wrapping_sub(200);
        let rows: Vec<u16> = (0..30 * 3).map(|_| draw()).collect();
        let lines: Vec<Line> = (0..3).map(|_| Line(std::array::from_fn(|_| draw()))).collect();
        let near = |&(row, lane): &(usize, usize)| {
            (0..3).all(|c| rows[3 * row + c].wrapping_sub(lines[c].0[lane]) <= 2 * RADIUS)
        };
        let pairs = (0..30).flat_map(|row| (0..LANES).map(move |lane| (row, lane)));
        let expected: Vec<_> = pairs.filter(near).collect();
        assert!(!expected.is_empty());
        for arch in [Arch::new(), Arch::Scalar] {
            let mut all = Vec::new();
            let found = |row, point| all.push((row, point));
            arch.dispatch(Filter { columns: 3, rows: &rows, lines: &lines, found });
            assert_eq!(all, expected);
        }
    }
}
