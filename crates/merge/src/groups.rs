//! The form in which every heuristic sees a problem, or a part of one.

/// Vectors to be given signs so that their sum is short. Each stands for a group of items that
/// move together.
#[derive(Clone, Debug)]
pub(crate) struct Groups {
    pub(crate) dims: usize,
    pub(crate) values: Vec<i64>,
    /// What each adds to the difference in size, which has to come to 0: -1, 0 or 1. An even
    /// number are not 0, and all are 0 where sizes are free.
    pub(crate) counts: Vec<i8>,
}

/// Which groups change sign, and the objective that follows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Signs {
    pub(crate) objective: i64,
    pub(crate) flips: Vec<bool>,
}

impl Groups {
    pub(crate) fn new(dims: usize) -> Self {
        Self { dims, values: Vec::new(), counts: Vec::new() }
    }

    pub(crate) fn len(&self) -> usize {
        self.counts.len()
    }

    #[inline]
    pub(crate) fn row(&self, group: usize) -> &[i64] {
        &self.values[group * self.dims..][..self.dims]
    }

    pub(crate) fn push(&mut self, values: impl IntoIterator<Item = i64>, count: i8) {
        self.values.extend(values);
        self.counts.push(count);
    }

    /// The sum with no sign changed.
    pub(crate) fn sum(&self) -> Vec<i64> {
        let mut sum = vec![0; self.dims];
        self.values.chunks_exact(self.dims).for_each(|row| add(&mut sum, row, 1));
        sum
    }
}

#[inline]
pub(crate) fn add(sum: &mut [i64], values: &[i64], factor: i64) {
    sum.iter_mut().zip(values).for_each(|(sum, value)| *sum += factor * value);
}

/// The largest absolute value.
#[inline]
pub(crate) fn peak(values: &[i64]) -> i64 {
    values.iter().map(|value| value.abs()).fold(0, i64::max)
}

#[inline]
pub(crate) fn dot(a: &[i64], b: &[i64]) -> f64 {
    a.iter().zip(b).map(|(&a, &b)| a as f64 * b as f64).sum()
}

/// -1 for a flipped group or an item of side 1, and else 1.
#[inline]
pub(crate) fn sign(flipped: bool) -> i64 {
    1 - 2 * i64::from(flipped)
}

/// The indices of `rows`, the longest row first. Equal rows end up side by side.
pub(crate) fn longest_first(rows: &[i64], dims: usize) -> Vec<u32> {
    let key = |row| !((dot(row, row).sqrt() as f32).to_bits() as u64) << 32;
    let mut keys: Vec<u64> = rows.chunks_exact(dims).zip(0..).map(|(r, at)| key(r) | at).collect();
    keys.sort_unstable();
    keys.into_iter().map(|key| key as u32).collect()
}
