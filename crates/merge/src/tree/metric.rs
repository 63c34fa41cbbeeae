//! Lengths as the other half of the tree sees them.
//!
//! When a half has hardly more groups than measures, its sums reach far in some directions and
//! barely at all in others. The sums worth keeping are then not the shortest, but those that the
//! other half is most likely to cancel.

use crate::groups::Groups;

/// The Cholesky factor of the covariance of some groups' signed sums.
pub(super) struct Metric {
    dims: usize,
    lower: Vec<f64>,
}

impl Metric {
    /// For the sums of `members`, which may miss by up to `slack` in each measure.
    pub(super) fn new<'a>(
        groups: &Groups,
        members: impl Iterator<Item = &'a u32>,
        slack: i64,
    ) -> Self {
        let dims = groups.dims;
        let mut lower = vec![0.0; dims * dims];
        for &member in members {
            let row = groups.row(member as usize);
            for (line, &a) in lower.chunks_exact_mut(dims).zip(row) {
                line.iter_mut().zip(row).for_each(|(sum, &b)| *sum += a as f64 * b as f64);
            }
        }
        let noise = (slack.max(1) as f64).powi(2) / 3.0;
        for i in 0..dims {
            for j in 0..=i {
                let known: f64 = (0..j).map(|k| lower[i * dims + k] * lower[j * dims + k]).sum();
                let rest = lower[i * dims + j] - known;
                lower[i * dims + j] = if i == j {
                    (rest.max(0.0) + noise).sqrt()
                } else {
                    rest / lower[j * dims + j]
                };
            }
        }
        Self { dims, lower }
    }

    /// The sums in coordinates whose plain length is this metric's.
    pub(super) fn coordinates(&self, sums: &[i64]) -> Vec<f32> {
        let (mut all, mut solved) = (Vec::with_capacity(sums.len()), vec![0.0; self.dims]);
        for sum in sums.chunks_exact(self.dims) {
            for (i, line) in self.lower.chunks_exact(self.dims).enumerate() {
                let known: f64 = line.iter().zip(&solved[..i]).map(|(a, b)| a * b).sum();
                solved[i] = (sum[i] as f64 - known) / line[i];
            }
            // Far beyond any useful length, and still finite when squared.
            all.extend(solved.iter().map(|value| value.clamp(-1e12, 1e12) as f32));
        }
        all
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_of_a_basis_has_length_one() {
        let groups = Groups { dims: 2, values: vec![9000, 8000, -100, 300], counts: vec![0; 2] };
        let coordinates = Metric::new(&groups, [0, 1].iter(), 1).coordinates(&groups.values);
        for point in coordinates.chunks(2) {
            assert!((point[0].hypot(point[1]) - 1.0).abs() < 1e-3, "{point:?}");
        }
    }
}
