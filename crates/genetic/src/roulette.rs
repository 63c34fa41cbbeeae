//! Choice in proportion to a weight.

use coverkit_search::Stream;
use rand::RngExt;

#[derive(Default)]
pub(crate) struct Roulette {
    /// The sum of the weights up to and including each member.
    sums: Vec<f64>,
}

impl Roulette {
    pub(crate) fn set(&mut self, weights: impl Iterator<Item = f64>) {
        self.sums.clear();
        self.sums.extend(weights.scan(0.0, |sum, weight| {
            *sum += weight;
            Some(*sum)
        }));
    }

    pub(crate) fn spin(&self, rng: &mut Stream) -> usize {
        let last = self.sums.len() - 1;
        let cut = rng.random::<f64>() * self.sums[last];
        self.sums[..last].partition_point(|&sum| sum <= cut)
    }

    /// A spin of the wheel without the sector of member `taken`. It needs two members.
    pub(crate) fn spin_without(&self, taken: usize, rng: &mut Stream) -> usize {
        let (before, after) = (&self.sums[..taken], &self.sums[taken + 1..]);
        let below = before.last().copied().unwrap_or(0.0);
        let above = after.last().map_or(0.0, |total| total - self.sums[taken]);
        let cut = rng.random::<f64>() * (below + above);
        if cut < below || after.is_empty() {
            before[..taken - 1].partition_point(|&sum| sum <= cut)
        } else {
            let cut = cut - below + self.sums[taken];
            taken + 1 + after[..after.len() - 1].partition_point(|&sum| sum <= cut)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shares_follow_the_weights() {
        let mut rng = coverkit_search::stream(1, "roulette");
        let mut wheel = Roulette::default();
        wheel.set([1.0, 2.0, 3.0].into_iter());
        let cases =
            [(None, [1, 2, 3]), (Some(0), [0, 2, 3]), (Some(1), [1, 0, 3]), (Some(2), [1, 2, 0])];
        for (taken, weights) in cases {
            let mut hits = [0i32; 3];
            for _ in 0..weights.iter().sum::<i32>() * 5000 {
                hits[match taken {
                    Some(taken) => wheel.spin_without(taken, &mut rng),
                    None => wheel.spin(&mut rng),
                }] += 1;
            }
            assert!((0..3).all(|at| (hits[at] - weights[at] * 5000).abs() <= weights[at] * 250));
        }
    }
}
