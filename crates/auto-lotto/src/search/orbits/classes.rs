//! The cells of an orbit matrix, from the `t`-sets on each ticket, which suits small `t`.
//!
//! A ticket wins on a draw through a `t`-set that they share. So rows and columns are both kept as
//! lists of *classes*, the orbits of `t`-sets, and a column covers the rows that it shares one with.

use std::collections::HashSet;

use coverkit_lottery::subsets::{Set, choose, each_rank, rank};
use coverkit_matrix::Lists;
use coverkit_search::{Effort, Stream};
use rand::seq::SliceRandom;

use super::cells::Cells;
use super::images::{Images, Orbit, Word};
use super::matrix::{Entries, Limits, sparse_height};
use crate::part::Part;

/// The best of the orbits that the limits have room for, and the draws that each wins on.
pub(super) fn matrix<W: Word>(
    lottery: Part,
    orbits: Vec<Orbit>,
    images: &mut Images<W>,
    limits: &Limits,
    rng: &mut Stream,
    effort: &mut Effort,
) -> Option<(Vec<Orbit>, Entries)> {
    let Part { k, p, t, .. } = lottery;
    let mut classes = Classes::new(lottery, images, effort)?;
    let draws =
        if p == t { classes.leaders.clone() } else { images.orbits(p, |_| true, effort)? };
    let (mut rows, mut seen) = (Lists::new(), HashSet::new());
    for (draw, _) in draws {
        if seen.insert(classes.list(draw, effort)?) {
            rows.push(classes.listed.iter().copied());
        }
    }
    let (count, sparse) = (classes.leaders.len(), sparse_height(lottery));
    let height = if rows.len() <= sparse { rows.len().max(count) } else { sparse };
    let room = limits.ticks / height.max(20 * choose(k, t) as usize);
    let mut orbits = classes.select(orbits, room, rng, effort)?;
    orbits.extend(limits.start);
    orbits.sort_by_key(|&(_, length)| length);
    let (mut columns, mut offered) = (Lists::new(), vec![false; count]);
    for &(ticket, _) in &orbits {
        classes.list(ticket, effort)?;
        classes.listed.iter().for_each(|&class| offered[class as usize] = true);
        columns.push(classes.listed.iter().copied());
    }
    rows.iter().all(|row| row.iter().any(|&class| offered[class as usize])).then_some(())?;
    if rows.len() > sparse {
        let (holders, mut lists) = (columns.transposed(count), Lists::new());
        for row in rows.iter() {
            let before = lists.entries();
            lists.push(row.iter().flat_map(|&class| holders.get(class)).copied());
            effort.spend(20 * (lists.entries() - before));
            (!effort.is_over()).then_some(())?;
        }
        return Some((orbits, Entries::Sparse(lists)));
    }
    let rows_of = rows.transposed(count);
    let words = rows.len().div_ceil(64);
    let mut wins = vec![0u64; orbits.len() * words];
    for (wins, classes) in wins.chunks_mut(words).zip(columns.iter()) {
        for &row in classes.iter().flat_map(|&class| rows_of.get(class)) {
            wins[row as usize / 64] |= 1 << (row % 64);
        }
    }
    effort.spend(columns.entries() * (2 + rows.entries() / count));
    Some((orbits, Entries::Dense(Cells::of_columns(rows.len(), wins.chunks(words), effort))))
}

/// The orbits of `t`-sets.
struct Classes {
    t: u32,
    leaders: Vec<Orbit>,
    /// The class of each `t`-set, by rank.
    of_rank: Vec<u32>,
    listed: Vec<u32>,
    /// For each class, the last call that listed it.
    last_call: Vec<u32>,
    calls: u32,
}

impl Classes {
    fn new<W: Word>(lottery: Part, images: &mut Images<W>, effort: &mut Effort) -> Option<Self> {
        let Part { n, t, .. } = lottery;
        let leaders = images.orbits(t, |_| true, effort)?;
        let mut of_rank = vec![0; choose(n, t) as usize];
        for (class, &(leader, _)) in (0..).zip(&leaders) {
            images
                .of_set(leader, effort)
                .iter()
                .for_each(|&image| of_rank[rank(image.into())] = class);
            effort.spend(2 * images.order * t as usize);
            (!effort.is_over()).then_some(())?;
        }
        Some(Self {
            t,
            last_call: vec![0; leaders.len()],
            leaders,
            of_rank,
            listed: Vec::new(),
            calls: 0,
        })
    }

    /// Sets `listed` to the classes within a set and returns their hash, unless the effort is over.
    fn list(&mut self, set: Set, effort: &mut Effort) -> Option<u64> {
        self.calls += 1;
        self.listed.clear();
        each_rank(set, self.t, &mut |rank| {
            let class = self.of_rank[rank];
            if std::mem::replace(&mut self.last_call[class as usize], self.calls) != self.calls {
                self.listed.push(class);
            }
        });
        effort.spend(12 * choose(set.count_ones(), self.t) as usize + 30);
        let mix = |&class: &u32| {
            let spread = (u64::from(class) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            (spread ^ spread >> 29).wrapping_mul(spread)
        };
        (!effort.is_over()).then(|| self.listed.iter().map(mix).fold(0, u64::wrapping_add))
    }

    /// About `room` orbits with different classes. Those are kept that hold most
    /// `t`-sets for their length, and those that a class needs.
    fn select(
        &mut self,
        mut orbits: Vec<Orbit>,
        room: usize,
        rng: &mut Stream,
        effort: &mut Effort,
    ) -> Option<Vec<Orbit>> {
        orbits.shuffle(rng);
        orbits.sort_by_key(|&(_, length)| length);
        orbits.truncate(8 * room);
        let longest = orbits.last()?.1;
        let (mut seen, mut ranked) = (HashSet::new(), Vec::new());
        for (ticket, length) in orbits {
            if seen.insert(self.list(ticket, effort)?) {
                let held: u64 =
                    self.listed.iter().map(|&c| u64::from(self.leaders[c as usize].1)).sum();
                // Short orbits are few, and fill the gaps that long ones leave.
                let favour = if length < longest { 24 } else { 16 };
                ranked.push((favour * held / u64::from(length), ticket, length));
            }
        }
        let crowded = ranked.len() > room;
        if crowded {
            ranked.sort_by_key(|&(worth, ..)| std::cmp::Reverse(worth));
        }
        let (mut kept, mut options) = (Vec::new(), vec![0u32; self.leaders.len()]);
        for (_, ticket, length) in ranked {
            if crowded {
                self.list(ticket, effort)?;
                let needed = self.listed.iter().any(|&class| options[class as usize] < 2);
                if kept.len() >= if needed { 2 * room } else { room } {
                    continue;
                }
                self.listed.iter().for_each(|&class| options[class as usize] += 1);
            }
            kept.push((ticket, length));
        }
        Some(kept)
    }
}
