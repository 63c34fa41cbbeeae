//! The scan under every neighbourhood: which of many items brings the gaps lowest.

use std::ops::Range;

use pulp::{Arch, Simd, WithSimd};

/// Candidates that are tested side by side. Every column has this many spare values at its end.
pub(crate) const LANES: usize = 32;

/// Finds the place `p` with the least `max |target[dim] - columns[dim][p]|`.
pub(crate) struct Scan<'a, F> {
    /// One measure after another, `stride` values each.
    pub(crate) columns: &'a [i64],
    pub(crate) stride: usize,
    pub(crate) places: Range<usize>,
    pub(crate) target: &'a [i64],
    /// Only values below this count.
    pub(crate) limit: i64,
    pub(crate) allowed: F,
}

/// What a scan found, and how many values it read.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Found {
    pub(crate) best: Option<(usize, i64)>,
    pub(crate) reads: u64,
}

impl<F: Fn(usize) -> bool> Scan<'_, F> {
    pub(crate) fn run(self, arch: Arch) -> Found {
        arch.dispatch(self)
    }
}

impl<F: Fn(usize) -> bool> WithSimd for Scan<'_, F> {
    type Output = Found;

    // Inlined so that it is compiled once for each instruction set.
    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Found {
        let mut found = Found { best: None, reads: 0 };
        let mut limit = self.limit;
        for start in self.places.clone().step_by(LANES) {
            let mut alive = u32::MAX >> (LANES - (self.places.end - start).min(LANES));
            for (dim, &target) in self.target.iter().enumerate() {
                let values = &self.columns[dim * self.stride + start..][..LANES];
                let (low, high) = (target - limit, target + limit);
                let mut near = 0;
                for (lane, &value) in values.iter().enumerate() {
                    near |= u32::from((value > low) & (value < high)) << lane;
                }
                found.reads += LANES as u64;
                alive &= near;
                if alive == 0 {
                    break;
                }
            }
            while alive != 0 {
                let place = start + alive.trailing_zeros() as usize;
                alive &= alive - 1;
                let column = self.columns[place..].iter().step_by(self.stride);
                let value = column.zip(self.target).map(|(v, t)| (t - v).abs()).fold(0, i64::max);
                found.reads += 4 * self.target.len() as u64;
                if value < limit && (self.allowed)(place) {
                    limit = value;
                    found.best = Some((place, value));
                }
            }
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use coverkit_search::stream;
    use rand::RngExt;

    use super::*;

    #[test]
    fn vector_and_portable_paths_agree_with_the_definition() {
        let mut rng = stream(1, "scan");
        for _ in 0..300 {
            let (items, dims) = (rng.random_range(1..150), rng.random_range(1..7));
            let stride = items + LANES;
            let columns: Vec<i64> = (0..stride * dims).map(|_| rng.random_range(-50..50)).collect();
            let target: Vec<i64> = (0..dims).map(|_| rng.random_range(-50..50)).collect();
            let (places, limit) = (rng.random_range(0..items)..items, rng.random_range(0..60));
            let scan = || Scan {
                columns: &columns,
                stride,
                places: places.clone(),
                target: &target,
                limit,
                allowed: |place| place % 5 != 0,
            };
            let value = |p: usize| {
                (0..dims).map(|dim| (target[dim] - columns[dim * stride + p]).abs()).max().unwrap()
            };
            let all = places.clone().filter(|p| p % 5 != 0).map(|p| (p, value(p)));
            let expected = all.filter(|&(_, value)| value < limit).min_by_key(|&(_, value)| value);
            assert_eq!(scan().run(Arch::Scalar).best, expected);
            assert_eq!(scan().run(Arch::new()), scan().run(Arch::Scalar));
        }
    }
}
