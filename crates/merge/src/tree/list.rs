//! The sums that one node of the tree holds, exactly.

use coverkit_search::Alarm;

use super::shortest::Pair;
use crate::groups::{Groups, add, peak, sign};

/// Entries that are copied between two looks at the alarm.
const STRETCH: usize = 4096;

/// Signed sums, each standing for its negative too. An *entry* is twice a sum's index, plus 1 for
/// the negative.
pub(super) struct List {
    pub(super) dims: usize,
    pub(super) values: Vec<i64>,
    /// The largest absolute value.
    pub(super) peak: i64,
    /// A linear hash of each sum, so that equal sums of two lists are known without adding them.
    pub(super) hashes: Vec<i64>,
    /// The two children's entries that each sum adds up; in a leaf, its mask of flipped groups.
    pub(super) origins: Vec<[u32; 2]>,
}

impl List {
    pub(super) fn len(&self) -> usize {
        self.hashes.len()
    }

    fn with_capacity(dims: usize, sums: usize) -> Self {
        let (hashes, origins) = (Vec::with_capacity(sums), Vec::with_capacity(sums));
        Self { dims, values: Vec::with_capacity(sums * dims), peak: 0, hashes, origins }
    }

    /// Every distinct signed sum of `members` whose counts cancel.
    pub(super) fn of_leaf(
        groups: &Groups,
        members: &[u32],
        salts: &[i64],
        alarm: &Alarm,
    ) -> Option<Self> {
        if alarm.rings() {
            return None;
        }
        let (low, high) = members.split_at(members.len() / 2);
        let (lows, highs) =
            (Self::all_sums(groups, low, salts), Self::all_sums(groups, high, salts));
        let mut pairs = Vec::new();
        // The last member keeps its sign, which leaves out the negatives.
        for b in 0..highs.0.len().div_ceil(2) {
            for a in (0..lows.0.len()).filter(|&a| lows.1[a] + highs.1[b] == 0) {
                pairs.push(lows.0.pair(&highs.0, [2 * a as u32, 2 * b as u32], 0.0));
            }
        }
        super::shortest::prune(&mut pairs, usize::MAX);
        let mut list = lows.0.merge(&highs.0, &pairs, alarm)?;
        list.origins.iter_mut().for_each(|o| *o = [(o[0] / 2) | (o[1] / 2) << low.len(), 0]);
        Some(list)
    }

    /// The sum and the count for each mask of flipped members.
    fn all_sums(groups: &Groups, members: &[u32], salts: &[i64]) -> (Self, Vec<i64>) {
        let (mut list, mut counts) = (Self::with_capacity(groups.dims, 1 << members.len()), vec![]);
        for mask in 0..1usize << members.len() {
            list.values.resize((mask + 1) * groups.dims, 0);
            let (sum, mut count) = (&mut list.values[mask * groups.dims..], 0);
            for (bit, &member) in members.iter().enumerate() {
                let factor = sign(mask >> bit & 1 == 1);
                add(sum, groups.row(member as usize), factor);
                count += factor * i64::from(groups.counts[member as usize]);
            }
            let terms = sum.iter().zip(salts).map(|(value, salt)| value.wrapping_mul(*salt));
            list.hashes.push(terms.fold(0, i64::wrapping_add));
            counts.push(count);
        }
        (list, counts)
    }

    /// The pair of one entry of each list.
    #[inline]
    pub(super) fn pair(&self, other: &Self, entries: [u32; 2], length: f32) -> Pair {
        Pair { hash: self.hash_with(other, entries).unsigned_abs(), entries, length }
    }

    #[inline]
    fn hash_with(&self, other: &Self, [a, b]: [u32; 2]) -> i64 {
        let hash = |list: &Self, e: u32| list.hashes[e as usize / 2].wrapping_mul(sign(e & 1 == 1));
        hash(self, a).wrapping_add(hash(other, b))
    }

    #[inline]
    fn sum_with<'a>(&'a self, other: &'a Self, [a, b]: [u32; 2]) -> impl Iterator<Item = i64> + 'a {
        let row = |list: &'a Self, e: u32| &list.values[e as usize / 2 * list.dims..][..list.dims];
        // All ones for a negative entry, which negates without a multiplication.
        let (mask_a, mask_b) = (-i64::from(a & 1), -i64::from(b & 1));
        let rows = row(self, a).iter().zip(row(other, b));
        rows.map(move |(x, y)| (x ^ mask_a) - mask_a + (y ^ mask_b) - mask_b)
    }

    /// The list of these pairs' sums.
    pub(super) fn merge(&self, other: &Self, pairs: &[Pair], alarm: &Alarm) -> Option<Self> {
        let mut list = Self::with_capacity(self.dims, pairs.len());
        for stretch in pairs.chunks(STRETCH) {
            if alarm.rings() {
                return None;
            }
            let start = list.values.len();
            for pair in stretch {
                list.values.extend(self.sum_with(other, pair.entries));
                list.hashes.push(self.hash_with(other, pair.entries));
                list.origins.push(pair.entries);
            }
            list.peak = list.peak.max(peak(&list.values[start..]));
        }
        Some(list)
    }

    /// The largest absolute value in the sum of one entry of each list.
    pub(super) fn objective_with(&self, other: &Self, entries: [u32; 2]) -> i64 {
        self.sum_with(other, entries).map(i64::abs).fold(0, i64::max)
    }
}
