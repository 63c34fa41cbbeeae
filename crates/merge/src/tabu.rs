//! Tabu search over changes of one or two signs. It takes over where merging is weak: with many
//! measures, and with small whole numbers.
//!
//! The largest gap alone is a flat landscape, so moves are ranked by a high power of all gaps.

use coverkit_search::{Alarm, Stream};
use pulp::{Arch, Simd, WithSimd};
use rand::RngExt;

use crate::groups::{Groups, Signs, add, peak, sign};

/// Candidates that are valued side by side.
const LANES: usize = 32;
/// The most groups whose pairs one step tries.
const FIRSTS: usize = 24;
/// The largest value after scaling: its eighth power leaves room in an `f32` for longer gaps.
const TOP: f64 = 2048.0;

/// What one search may spend, and how it ranks moves.
#[derive(Clone, Copy)]
pub(crate) struct Tabu {
    pub(crate) ticks: u64,
    /// Whether gaps count by their eighth power, and not their fourth.
    pub(crate) sharp: bool,
}

impl Tabu {
    /// Walks from the present signs, and returns the best others that it meets, if no worse.
    pub(crate) fn search(
        self,
        groups: &Groups,
        rng: &mut Stream,
        alarm: &Alarm,
        ticks: &mut u64,
    ) -> Option<Signs> {
        let mut walk = Walk::new(groups, self.sharp);
        let size = groups.len();
        let mut best = Signs { objective: peak(&walk.gaps) + 1, flips: vec![false; size] };
        let tenure = 1 + rng.random_range(0..=(size / 6).min(10));
        let end = *ticks + self.ticks;
        while *ticks < end && best.objective > 0 {
            walk.bar();
            let mut chosen = walk.best_with(None);
            let start = rng.random_range(0..size);
            for first in (start..size).chain(0..start).take(FIRSTS) {
                if walk.free_at[first] <= walk.step {
                    let found = walk.best_with(Some(first));
                    chosen = if found.0 < chosen.0 { found } else { chosen };
                    *ticks += (walk.stride * (groups.dims + 2) / 12 + 2 * groups.dims + 20) as u64;
                }
                if groups.values.len() > 1 << 16 && alarm.rings() {
                    break;
                }
            }
            *ticks += (100 + 2 * size + 8 * groups.dims) as u64;
            walk.step += 1;
            for group in chosen.1.into_iter().flatten() {
                walk.flip(group, 1 + rng.random_range(0..=tenure));
            }
            if peak(&walk.gaps) < best.objective && walk.flips.contains(&true) {
                best.objective = peak(&walk.gaps);
                best.flips.copy_from_slice(&walk.flips);
            }
            if alarm.rings() {
                break;
            }
        }
        best.flips.contains(&true).then_some(best)
    }
}

struct Walk<'a> {
    groups: &'a Groups,
    flips: Vec<bool>,
    gaps: Vec<i64>,
    scale: f64,
    stride: usize,
    /// What flipping each group would add to the gaps, one measure after another.
    changes: Vec<f32>,
    step: usize,
    free_at: Vec<usize>,
    /// For the counts -1, 0 and 1: infinity for each group that has another count or is tabu.
    barred: [Vec<f32>; 3],
    base: Vec<f32>,
    sharp: bool,
    arch: Arch,
}

impl<'a> Walk<'a> {
    fn new(groups: &'a Groups, sharp: bool) -> Self {
        let (gaps, stride) = (groups.sum(), groups.len().next_multiple_of(LANES));
        let scale = TOP / (2 * peak(&groups.values)).max(peak(&gaps)).max(1) as f64;
        let mut changes = vec![0.0; stride * groups.dims];
        for group in 0..groups.len() {
            for (dim, &value) in groups.row(group).iter().enumerate() {
                changes[dim * stride + group] = (-2.0 * scale * value as f64) as f32;
            }
        }
        Self {
            groups,
            flips: vec![false; groups.len()],
            gaps,
            scale,
            stride,
            changes,
            step: 0,
            free_at: vec![0; groups.len()],
            barred: std::array::from_fn(|_| vec![f32::INFINITY; stride]),
            base: vec![0.0; groups.dims],
            sharp,
            arch: Arch::new(),
        }
    }

    fn count(&self, group: usize) -> i64 {
        sign(self.flips[group]) * i64::from(self.groups.counts[group])
    }

    fn bar(&mut self) {
        self.barred.iter_mut().for_each(|barred| barred.fill(f32::INFINITY));
        for group in (0..self.flips.len()).filter(|&group| self.free_at[group] <= self.step) {
            let count = sign(self.flips[group]) * i64::from(self.groups.counts[group]);
            self.barred[(1 + count) as usize][group] = 0.0;
        }
    }

    /// The best move of one more group along with `first` that keeps the sizes, and its rank.
    fn best_with(&mut self, first: Option<usize>) -> (f32, [Option<usize>; 2]) {
        for (dim, (base, &gap)) in self.base.iter_mut().zip(&self.gaps).enumerate() {
            let change = first.map_or(0.0, |first| self.changes[dim * self.stride + first]);
            *base = (gap as f64 * self.scale) as f32 + change;
        }
        let class = (1 - first.map_or(0, |first| self.count(first))) as usize;
        // Its pairs with all later firsts are being tried now, so it stays barred for this step.
        if let Some(first) = first {
            self.barred.iter_mut().for_each(|barred| barred[first] = f32::INFINITY);
        }
        let (changes, barred) = (&self.changes[..], &self.barred[class][..]);
        let rank = Rank { changes, barred, base: &self.base, sharp: self.sharp };
        match self.arch.dispatch(rank) {
            (rank, Some(last)) => (rank, [first, Some(last)]),
            (_, None) => (f32::INFINITY, [None, None]),
        }
    }

    fn flip(&mut self, group: usize, tenure: usize) {
        add(&mut self.gaps, self.groups.row(group), -2 * sign(self.flips[group]));
        self.flips[group] ^= true;
        self.changes[group..].iter_mut().step_by(self.stride).for_each(|change| *change = -*change);
        self.free_at[group] = self.step + tenure;
    }
}

/// Finds the change that gives `base` the least sum of powers.
struct Rank<'a> {
    changes: &'a [f32],
    barred: &'a [f32],
    base: &'a [f32],
    sharp: bool,
}

impl WithSimd for Rank<'_> {
    type Output = (f32, Option<usize>);

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let mut best = (f32::INFINITY, None);
        let (changes, barred) = (S::as_simd_f32s(self.changes).0, S::as_simd_f32s(self.barred).0);
        for (at, pair) in barred.as_chunks::<2>().0.iter().enumerate() {
            let mut sums = *pair;
            for (dim, &base) in self.base.iter().enumerate() {
                let (base, line) =
                    (simd.splat_f32s(base), &changes[dim * barred.len() + 2 * at..][..2]);
                for (sum, &change) in sums.iter_mut().zip(line) {
                    let gap = simd.add_f32s(base, change);
                    let square = simd.mul_f32s(gap, gap);
                    let root = if self.sharp { simd.mul_f32s(square, square) } else { square };
                    *sum = simd.mul_add_f32s(root, root, *sum);
                }
            }
            let least = simd.reduce_min_f32s(simd.min_f32s(sums[0], sums[1]));
            if least < best.0 {
                let lanes: &[f32] = pulp::bytemuck::cast_slice(&sums);
                let lane = lanes.iter().position(|&sum| sum == least);
                best = (least, lane.map(|lane| at * lanes.len() + lane));
            }
        }
        best
    }
}

#[cfg(test)]
mod tests {
    use coverkit_search::stream;

    use super::*;

    #[test]
    fn vector_and_portable_paths_rank_alike() {
        let mut rng = stream(1, "rank");
        for case in 0..200 {
            let mut draw = |count| (0..count).map(|_| rng.random_range(-9.0..9.0)).collect();
            let (changes, base): (Vec<f32>, Vec<f32>) = (draw(96 * 5), draw(5));
            let barred: Vec<f32> = (0..96).map(|at| [0.0, f32::INFINITY][at % 2]).collect();
            let sharp = case % 2 == 0;
            let rank = || Rank { changes: &changes, barred: &barred, base: &base, sharp };
            let value = |at: usize| -> f64 {
                let gaps = (0..5).map(|dim| f64::from(base[dim] + changes[dim * 96 + at]));
                gaps.map(|gap| gap.powi(if sharp { 8 } else { 4 })).sum()
            };
            let expected = (0..96).step_by(2).min_by(|&a, &b| value(a).total_cmp(&value(b)));
            assert_eq!(Arch::Scalar.dispatch(rank()).1, expected);
            assert_eq!(Arch::new().dispatch(rank()), Arch::Scalar.dispatch(rank()));
        }
    }
}
