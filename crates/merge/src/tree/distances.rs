//! Squared distances between many points and many others, four by thirty-two at a time.
//!
//! Every path does the same fused operations in the same order, so all give the same bits.

use std::ops::Range;

use pulp::{Simd, WithSimd};

/// The points in a panel.
pub(super) const PANEL: usize = 32;
/// The rows that meet a panel together.
const ROWS: usize = 4;

/// Points, one after another, each with the list entry that it stands for.
#[derive(Default)]
pub(super) struct Points {
    pub(super) coordinates: Vec<f32>,
    pub(super) entries: Vec<u32>,
}

impl Points {
    pub(super) fn slice(&self, range: Range<usize>, dims: usize) -> (&[f32], &[u32]) {
        (&self.coordinates[range.start * dims..range.end * dims], &self.entries[range])
    }
}

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Line([f32; PANEL]);

/// Points laid out for the tile: for each panel, a line of -2 times each coordinate, then a line
/// of squared lengths. Places with no point are infinitely far.
#[derive(Default)]
pub(super) struct Panels {
    dims: usize,
    lines: Vec<Line>,
}

impl Panels {
    #[inline(always)]
    pub(super) fn load(&mut self, coordinates: &[f32], dims: usize) {
        self.dims = dims;
        self.lines.clear();
        for points in coordinates.chunks(PANEL * dims) {
            let mut lengths = [f32::INFINITY; PANEL];
            lengths[..points.len() / dims].fill(0.0);
            for dim in 0..dims {
                let mut line = [0.0; PANEL];
                for (value, point) in line.iter_mut().zip(points.chunks_exact(dims)) {
                    *value = point[dim];
                }
                lengths.iter_mut().zip(&line).for_each(|(sum, value)| *sum += value * value);
                self.lines.push(Line(line.map(|value| -2.0 * value)));
            }
            self.lines.push(Line(lengths));
        }
    }
}

/// Up to four rows, the last repeated to fill the tile.
#[inline(always)]
fn tile_rows(rows: &[f32], dims: usize) -> [&[f32]; ROWS] {
    let row = |at: usize| &rows[(at * dims).min(rows.len() - dims)..][..dims];
    [row(0), row(1), row(2), row(3)]
}

#[inline(always)]
fn squared_lengths(rows: [&[f32]; ROWS]) -> [f32; ROWS] {
    let mut sums = [0.0; ROWS];
    for (((a, b), c), d) in rows[0].iter().zip(rows[1]).zip(rows[2]).zip(rows[3]) {
        sums = [sums[0] + a * a, sums[1] + b * b, sums[2] + c * c, sums[3] + d * d];
    }
    sums
}

/// The two vectors of a line at `part`.
#[inline(always)]
fn vectors<S: Simd>(line: &[f32; PANEL], part: usize) -> [S::f32s; 2] {
    let all = S::as_simd_f32s(line).0;
    [all[2 * part], all[2 * part + 1]]
}

/// -2 times the products of four rows with two vectors' worth of a panel's points.
#[inline(always)]
fn products<S: Simd>(
    simd: S,
    rows: [&[f32]; ROWS],
    lines: &[Line],
    part: usize,
) -> [[S::f32s; 2]; ROWS] {
    let mut sums = [[simd.splat_f32s(0.0); 2]; ROWS];
    for ((((line, &a), &b), &c), &d) in
        lines.iter().zip(rows[0]).zip(rows[1]).zip(rows[2]).zip(rows[3])
    {
        let [low, high] = vectors::<S>(&line.0, part);
        for (sum, value) in sums.iter_mut().zip([a, b, c, d]) {
            let value = simd.splat_f32s(value);
            *sum = [simd.mul_add_f32s(value, low, sum[0]), simd.mul_add_f32s(value, high, sum[1])];
        }
    }
    sums
}

/// Labels each row with twice the index of its nearest pivot. If `signed`, a row's negative may be
/// the nearer, and the label is then odd.
pub(super) struct Nearest<'a> {
    pub(super) rows: &'a [f32],
    /// One panel.
    pub(super) pivots: &'a Panels,
    pub(super) signed: bool,
    pub(super) labels: &'a mut Vec<u8>,
}

impl WithSimd for Nearest<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        const LABEL_BITS: u32 = 2 * PANEL as u32 - 1;
        let dims = self.pivots.dims;
        let (lines, lengths) = (&self.pivots.lines[..dims], &self.pivots.lines[dims].0);
        let labels: [f32; PANEL] = std::array::from_fn(|at| f32::from_bits(2 * at as u32));
        let bits = |bits: u32| simd.splat_f32s(f32::from_bits(bits));
        let (zero, far) = (simd.splat_f32s(0.0), simd.splat_f32s(f32::MAX));
        for chunk in self.rows.chunks(ROWS * dims) {
            let rows = tile_rows(chunk, dims);
            let own = squared_lengths(rows);
            let mut best = [far; ROWS];
            for part in 0..PANEL / (2 * S::F32_LANES) {
                let sums = products(simd, rows, lines, part);
                let (lengths, labels) = (vectors::<S>(lengths, part), vectors::<S>(&labels, part));
                for row in 0..ROWS {
                    for half in 0..2 {
                        let (mut product, mut label) = (sums[row][half], labels[half]);
                        if self.signed {
                            let turn = simd.greater_than_f32s(product, zero);
                            label = simd.or_f32s(label, simd.select_f32s(turn, bits(1), zero));
                            product = simd.neg_f32s(simd.abs_f32s(product));
                        }
                        // The label rides in the distance's lowest bits, so one minimum finds both.
                        let both = simd.add_f32s(lengths[half], simd.splat_f32s(own[row]));
                        let distance = simd.min_f32s(simd.add_f32s(product, both), far);
                        let tagged =
                            simd.or_f32s(simd.and_f32s(distance, bits(!LABEL_BITS)), label);
                        best[row] = simd.min_f32s(best[row], tagged);
                    }
                }
            }
            for &best in &best[..chunk.len() / dims] {
                self.labels.push((simd.reduce_min_f32s(best).to_bits() & LABEL_BITS) as u8);
            }
        }
    }
}

/// Takes close pairs. Its methods are inlined, to be compiled for each instruction set.
pub(super) trait Sink {
    /// The squared distance that a pair has to be below.
    fn limit(&self) -> f32;
    /// Takes two entries, their coordinates, and their squared distance.
    fn take(&mut self, entries: [u32; 2], a: &[f32], b: &[f32], distance: f32);
}

/// Hands the sink each row and point that are close, both given as coordinates and entries.
pub(super) struct Close<'a, K> {
    pub(super) rows: (&'a [f32], &'a [u32]),
    pub(super) points: (&'a [f32], &'a [u32]),
    pub(super) dims: usize,
    pub(super) panels: &'a mut Panels,
    pub(super) sink: &'a mut K,
}

impl<K: Sink> WithSimd for Close<'_, K> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let dims = self.dims;
        self.panels.load(self.points.0, dims);
        let mut tile = [Line([0.0; PANEL]); ROWS];
        for (first, chunk) in (0..).step_by(ROWS).zip(self.rows.0.chunks(ROWS * dims)) {
            let rows = tile_rows(chunk, dims);
            let own = squared_lengths(rows);
            for (start, panel) in (0..).step_by(PANEL).zip(self.panels.lines.chunks_exact(dims + 1))
            {
                let mut least = simd.splat_f32s(f32::INFINITY);
                for part in 0..PANEL / (2 * S::F32_LANES) {
                    let sums = products(simd, rows, &panel[..dims], part);
                    let lengths = vectors::<S>(&panel[dims].0, part);
                    for row in 0..ROWS {
                        for half in 0..2 {
                            let both = simd.add_f32s(lengths[half], simd.splat_f32s(own[row]));
                            let distance = simd.add_f32s(sums[row][half], both);
                            S::as_mut_simd_f32s(&mut tile[row].0).0[2 * part + half] = distance;
                            least = simd.min_f32s(least, distance);
                        }
                    }
                }
                let limit = self.sink.limit();
                if simd.reduce_min_f32s(least) < limit {
                    for (row, line) in tile[..chunk.len() / dims].iter().enumerate() {
                        let mut close = 0u32;
                        for (lane, &distance) in line.0.iter().enumerate() {
                            close |= u32::from(distance < limit) << lane;
                        }
                        while close != 0 {
                            let lane = close.trailing_zeros() as usize;
                            close &= close - 1;
                            let entries = [self.rows.1[first + row], self.points.1[start + lane]];
                            let point = &self.points.0[(start + lane) * dims..][..dims];
                            self.sink.take(entries, rows[row], point, line.0[lane]);
                        }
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

    /// Whole numbers, on which float arithmetic is exact, or fractions, on which it is not.
    fn points(seed: u64, count: usize, dims: usize, step: f32) -> Vec<f32> {
        let mut rng = stream(seed, "points");
        (0..count * dims).map(|_| rng.random_range(-20..20) as f32 * step).collect()
    }

    fn distance(a: &[f32], b: &[f32], sign: f32) -> f32 {
        a.iter().zip(b).map(|(a, b)| (sign * a - b).powi(2)).sum()
    }

    impl Sink for (f32, Vec<(usize, usize, f32)>) {
        fn limit(&self) -> f32 {
            self.0
        }

        fn take(&mut self, [row, point]: [u32; 2], _: &[f32], _: &[f32], distance: f32) {
            self.1.push((row as usize, point as usize, distance));
        }
    }

    #[test]
    fn close_pairs_match_the_definition_on_every_path() {
        for (dims, step) in [(1, 1.0), (3, 1.0), (7, 1.0), (7, 0.9137)] {
            let (rows, others) = (points(1, 23, dims, step), points(2, 70, dims, step));
            let limit = 90.0 * dims as f32;
            let close = |arch: Arch| {
                let entries: Vec<u32> = (0..70).collect();
                let (panels, mut sink) = (&mut Panels::default(), (limit, Vec::new()));
                let (rows, points) = ((&rows[..], &entries[..]), (&others[..], &entries[..]));
                arch.dispatch(Close { rows, points, dims, panels, sink: &mut sink });
                sink.1
            };
            let mut found = close(Arch::new());
            assert_eq!(found, close(Arch::Scalar));
            if step == 1.0 {
                found.sort_by_key(|&(row, point, _)| (row, point));
                let expected = rows.chunks(dims).enumerate().flat_map(|(i, a)| {
                    others.chunks(dims).enumerate().map(move |(j, b)| (i, j, distance(a, b, 1.0)))
                });
                assert_eq!(found, expected.filter(|pair| pair.2 < limit).collect::<Vec<_>>());
            }
        }
    }

    #[test]
    fn labels_name_the_nearest_pivot_on_every_path() {
        for signed in [false, true] {
            let (rows, centres) = (points(3, 101, 4, 1.0), points(4, 19, 4, 1.0));
            let mut pivots = Panels::default();
            pivots.load(&centres, 4);
            let label = |arch: Arch| {
                let mut labels = Vec::new();
                arch.dispatch(Nearest {
                    rows: &rows,
                    pivots: &pivots,
                    signed,
                    labels: &mut labels,
                });
                labels
            };
            assert_eq!(label(Arch::new()), label(Arch::Scalar));
            for (row, label) in rows.chunks(4).zip(label(Arch::new())) {
                let to = |l: usize| distance(row, &centres[l / 2 * 4..][..4], [1.0, -1.0][l % 2]);
                let least = (0..38).filter(|l| signed || l % 2 == 0).map(to).reduce(f32::min);
                assert_eq!(Some(to(label.into())), least);
            }
        }
    }
}
