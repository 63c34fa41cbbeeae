//! The shortest pairs met so far.

/// One entry of each of two lists.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Pair {
    /// The same for pairs whose sums are equal or opposite.
    pub(super) hash: u64,
    pub(super) entries: [u32; 2],
    /// The squared length of the sum, on the join's scale.
    pub(super) length: f32,
}

/// Drops repeated sums, then all but the `keep` shortest. If any were too long, returns the length
/// that a pair must be below from now on.
pub(super) fn prune(pairs: &mut Vec<Pair>, keep: usize) -> Option<f32> {
    let mask = (2 * pairs.len()).next_power_of_two() - 1;
    let mut seen = vec![0u32; mask + 1];
    pairs.retain(|pair| {
        let mixed = (pair.hash ^ pair.hash >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let (mut slot, tag) = ((mixed >> 36) as usize & mask, (mixed >> 4) as u32 | 1);
        while seen[slot] != 0 && seen[slot] != tag {
            slot = (slot + 1) & mask;
        }
        std::mem::replace(&mut seen[slot], tag) == 0
    });
    if pairs.len() <= keep {
        return None;
    }
    let limit = pairs.select_nth_unstable_by(keep, |a, b| a.length.total_cmp(&b.length)).1.length;
    pairs.truncate(keep);
    Some(limit)
}

/// Collects pairs below a limit that falls as they come in.
pub(super) struct Shortest {
    pub(super) pairs: Vec<Pair>,
    pub(super) limit: f32,
    /// How many pairs were offered.
    pub(super) offered: usize,
    keep: usize,
    /// The share of the first round that is done.
    pub(super) progress: f64,
    prune_at: usize,
}

impl Shortest {
    pub(super) fn new(keep: usize, limit: f32) -> Self {
        Self { pairs: Vec::new(), limit, offered: 0, keep, progress: 0.0, prune_at: 2048 }
    }

    #[inline]
    pub(super) fn offer(&mut self, pair: Pair) {
        self.pairs.push(pair);
        self.offered += 1;
        if self.pairs.len() >= self.prune_at {
            // The early cells are a sample of all, so they get only their share of the places, with
            // a margin. That brings the limit close to its last value before most pairs are seen.
            let share = (2.0 * self.progress * self.keep as f64) as usize + 1024;
            self.prune_to(share.min(self.keep));
            self.prune_at = self.pairs.len() + self.pairs.len().max(share.min(self.keep));
        }
    }

    pub(super) fn prune_to(&mut self, keep: usize) {
        self.limit = prune(&mut self.pairs, keep).map_or(self.limit, |limit| limit.min(self.limit));
    }
}
