//! The merge tree. A leaf lists every signed sum of a few groups, and each node above keeps the
//! shortest sums and differences of its two children's entries.

mod distances;
mod join;
mod list;
mod shortest;

use coverkit_search::{Alarm, Stream};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use self::join::Join;
use self::list::List;
use self::shortest::Pair;
use crate::crew::Crew;
use crate::groups::{Groups, Signs};

/// One tree to grow.
pub(crate) struct Tree<'a> {
    /// How many entries the lists of one level have together. Time and memory go by it.
    pub(crate) width: usize,
    /// Only objectives below this are of use.
    pub(crate) limit: i64,
    /// Whether a level may cut its work short to leave time for the others.
    pub(crate) hurry: bool,
    pub(crate) crew: &'a Crew,
    pub(crate) alarm: &'a Alarm,
}

impl Tree<'_> {
    /// The most groups that a tree of this width should get. With more, its lowest lists would be
    /// so short that differencing shortens the vectors more than merging does.
    pub(crate) fn capacity(width: usize) -> usize {
        let leaves = 1 << (width / 64).isqrt().max(2).ilog2();
        leaves * leaf_size(width, leaves)
    }

    /// The best signs that the root holds, if they are below the limit.
    pub(crate) fn grow(&self, groups: &Groups, rng: &mut Stream, ticks: &mut u64) -> Option<Signs> {
        let leaves = self.deal(groups, rng);
        let salts: Vec<i64> = (0..groups.dims).map(|_| rng.random::<i64>() | 1).collect();
        let lists = self.crew.map(&leaves, |leaf| List::of_leaf(groups, leaf, &salts, self.alarm));
        let mut lists: Vec<List> = lists.into_iter().collect::<Option<_>>()?;
        *ticks += leaves.iter().map(|leaf| (15 + groups.dims as u64) << leaf.len()).sum::<u64>();
        // Only the origins of the lower levels are needed again, to read the answer off.
        let mut origins: Vec<Vec<Vec<[u32; 2]>>> = Vec::new();
        loop {
            let pairs = self.join_level(&lists, rng, ticks);
            origins.push(lists.iter_mut().map(|list| std::mem::take(&mut list.origins)).collect());
            if let [left, right] = &lists[..] {
                let (objective, root) = left.best_with(right, &pairs[0], self.limit)?;
                return Some(Signs { objective, flips: read_off(root, &origins, &leaves) });
            }
            let mut children = lists.into_iter();
            let jobs =
                pairs.into_iter().map_while(|p| Some((children.next()?, children.next()?, p)));
            let merged = self.crew.map(jobs, |(a, b, pairs)| a.merge(&b, &pairs, self.alarm));
            lists = merged.into_iter().collect::<Option<_>>()?;
            *ticks +=
                lists.iter().map(|list| list.len() * (20 + 4 * groups.dims)).sum::<usize>() as u64;
        }
    }

    /// Deals the groups at random to a power of two of leaves. Those that count towards the sizes
    /// go in twos, so that every leaf can balance its own.
    fn deal(&self, groups: &Groups, rng: &mut Stream) -> Vec<Vec<u32>> {
        let mut order: Vec<u32> = (0..groups.len() as u32).collect();
        order.shuffle(rng);
        let (counted, free): (Vec<u32>, Vec<u32>) =
            order.iter().partition(|&&group| groups.counts[group as usize] != 0);
        let mut count = 2;
        while groups.len().div_ceil(count) > leaf_size(self.width, count) {
            count *= 2;
        }
        let mut leaves = vec![Vec::new(); count];
        for hand in counted.chunks(2).chain(free.chunks(1)) {
            // In bit-reversed order, so that the larger leaves are spread evenly over the tree.
            let spread = |at: usize| (leaves[at].len(), at.reverse_bits());
            let smallest = (0..count).min_by_key(|&at| spread(at)).unwrap_or(0);
            leaves[smallest].extend(hand);
        }
        leaves
    }

    /// The shortest pairs of each two siblings.
    fn join_level(&self, lists: &[List], rng: &mut Stream, ticks: &mut u64) -> Vec<Vec<Pair>> {
        let joins = lists.len() / 2;
        // Near the root there are fewer joins than threads, and threads share a join's rounds.
        let shares = self.crew.size().div_ceil(joins).min(join::MAX_SHARES);
        let turns = (joins * shares).div_ceil(self.crew.size()) as u32 * lists.len().ilog2();
        let patience = self.alarm.remaining().filter(|_| self.hurry).map(|left| left / turns);
        let jobs = (0..joins * shares).map(|job| (job / shares, rng.random::<u64>()));
        let keep = if joins == 1 { self.width / 32 } else { self.width / joins }.max(4);
        let found = self.crew.map(jobs, |(at, seed)| {
            let join = Join {
                lists: [&lists[2 * at], &lists[2 * at + 1]],
                keep,
                peak: (joins == 1).then_some(self.limit - 1),
                shares,
                alarm: self.alarm,
                patience: patience.map_or_else(Alarm::default, |span| self.alarm.within(span)),
            };
            join.run(&mut Stream::seed_from_u64(seed))
        });
        *ticks += found.iter().map(|(_, ticks)| ticks).sum::<u64>();
        let mut found = found.into_iter().map(|(pairs, _)| pairs);
        let joined = (0..joins).map(|_| found.by_ref().take(shares).collect::<Vec<_>>());
        self.crew.map(joined, |mut parts| match parts.len() {
            1 => parts.swap_remove(0),
            _ => {
                let mut pairs = parts.concat();
                shortest::prune(&mut pairs, keep);
                pairs
            }
        })
    }
}

/// The most groups in a leaf whose sums, up to sign, fit twice its share of the width.
fn leaf_size(width: usize, leaves: usize) -> usize {
    (width / leaves).max(1).ilog2() as usize + 2
}

/// Follows the root's entry down to the leaves, whose origins are masks of flipped groups.
fn read_off(root: [u32; 2], origins: &[Vec<Vec<[u32; 2]>>], leaves: &[Vec<u32>]) -> Vec<bool> {
    let mut entries = root.to_vec();
    for level in origins[1..].iter().rev() {
        let children = |(entry, list): (&u32, &Vec<[u32; 2]>)| {
            list[*entry as usize / 2].map(|child| child ^ (entry & 1))
        };
        entries = entries.iter().zip(level).flat_map(children).collect();
    }
    let mut flips = vec![false; leaves.iter().map(Vec::len).sum()];
    for ((entry, list), leaf) in entries.iter().zip(&origins[0]).zip(leaves) {
        let [mask, _] = list[*entry as usize / 2];
        for (bit, &group) in leaf.iter().enumerate() {
            flips[group as usize] = (mask >> bit ^ entry) & 1 == 1;
        }
    }
    flips
}
