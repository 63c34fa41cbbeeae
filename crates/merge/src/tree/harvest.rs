//! What becomes of the close pairs that a join meets.

use super::distances::Sink;
use super::list::List;
use super::shortest::{Pair, Shortest};

/// Sums that agree to within about this part of the objective are as good as one. Data with a
/// hidden lattice, or with near-duplicate items, has such near copies by the million, and they
/// would crowd all other sums out of a list.
const GRAINS_IN_OBJECTIVE: i64 = 16;
/// Floats cannot tell grains apart that are a smaller share of the largest value than this.
const FINEST_GRAIN: f32 = 1.0 / 16384.0;
/// More than the rounding error of a coordinate.
const ROUNDING: f32 = 2e-6;

/// The result of a join.
pub(super) struct Harvest<'a> {
    lists: [&'a List; 2],
    salts: &'a [i64],
    /// What one unit of the problem is in the join's coordinates.
    scale: f32,
    /// Grains to a coordinate's unit, if floats can resolve them.
    grains: Option<f32>,
    /// At the root, only objectives below this are of use.
    limit: Option<i64>,
    pub(super) shortest: Shortest,
    /// At the root, the best objective met, and its entries.
    pub(super) best: Option<(i64, [u32; 2])>,
}

impl<'a> Harvest<'a> {
    /// Keeps the `keep` shortest sums, on the way to beating `objective`. Only below the root may
    /// the coordinates be other than the sums on some `scale`.
    pub(super) fn new(
        lists: [&'a List; 2],
        salts: &'a [i64],
        scale: Option<f32>,
        keep: usize,
        objective: i64,
        is_root: bool,
    ) -> Self {
        let scale = scale.unwrap_or(0.0);
        // An odd grain puts no whole number on the edge between two.
        let grain = ((objective / GRAINS_IN_OBJECTIVE) | 1) as f32 * scale;
        let corner = salts.len() as f32 * (((objective - 1) as f32 * scale).powi(2) * 1.001 + 1e-7);
        Self {
            lists,
            salts,
            scale,
            grains: (grain >= FINEST_GRAIN).then(|| 1.0 / grain),
            limit: is_root.then_some(objective),
            shortest: Shortest::new(keep, if is_root { corner } else { f32::MAX }),
            best: None,
        }
    }
}

impl Sink for Harvest<'_> {
    #[inline(always)]
    fn limit(&self) -> f32 {
        self.shortest.limit
    }

    #[inline(always)]
    fn take(&mut self, entries: [u32; 2], a: &[f32], b: &[f32], length: f32) {
        // Close points cancel when the second is subtracted.
        let entries = [entries[0], entries[1] ^ 1];
        let [left, right] = self.lists;
        let sum = || a.iter().zip(b).map(|(a, b)| a - b);
        if let Some(limit) = self.limit {
            let most = (limit - 1) as f32 * self.scale + ROUNDING;
            if !sum().fold(false, |any, gap| any | (gap.abs() > most)) {
                let objective = left.objective_with(right, entries);
                if objective < limit {
                    (self.limit, self.best) = (Some(objective), Some((objective, entries)));
                }
            }
        }
        self.shortest.offer(match self.grains {
            Some(grains) => {
                let terms =
                    sum().zip(self.salts).map(|(gap, salt)| salt.wrapping_mul(round(gap * grains)));
                Pair { hash: terms.fold(0, i64::wrapping_add).unsigned_abs(), entries, length }
            }
            None => left.pair(right, entries, length),
        });
    }
}

/// The nearest whole number to a value below 2^22, in a form that compiles to vector instructions.
#[inline(always)]
fn round(value: f32) -> i64 {
    const SHIFT: f32 = 12_582_912.0;
    i64::from((value + SHIFT).to_bits()) - i64::from(SHIFT.to_bits())
}
