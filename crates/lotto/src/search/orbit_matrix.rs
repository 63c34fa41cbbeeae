//! The covering problem of a lottery under a group, after Kramer and Mesner: a row for each orbit
//! of draws, and a column for each orbit of tickets, which costs its length.

use std::collections::HashSet;

use coverkit_matrix::{Lists, Matrix};
use coverkit_search::{Effort, Stream};
use rand::RngExt;
use rand::seq::SliceRandom;

use crate::Lottery;
use crate::algebra::{Group, point_orbits};
use crate::subsets::{Set, choose, each_subset, members, only, rank};

/// With more tickets than this, orbits are sampled and not listed.
pub(super) const MAX_LISTED: u128 = 100_000_000;

/// A group's elements, laid out to map a set by all of them at once.
pub(super) struct Images {
    n: u32,
    order: usize,
    /// For each number, its image under each element.
    table: Vec<u8>,
}

impl Images {
    pub(super) fn new(group: &Group, rng: &mut Stream) -> Self {
        // In random order, a set that does not lead its orbit is found out after a few elements.
        let mut elements: Vec<&[u8]> = group.elements().collect();
        elements.shuffle(rng);
        let table = (0..group.degree).flat_map(|x| elements.iter().map(move |g| g[x])).collect();
        Self { n: group.degree as u32, order: group.order(), table }
    }

    fn of_number(&self, number: u32) -> &[u8] {
        &self.table[number as usize * self.order..][..self.order]
    }

    /// The image of a set under each element, with repeats.
    pub(super) fn of_set(&self, set: Set) -> impl Iterator<Item = Set> {
        (0..self.order).map(move |g| members(set).map(|x| only(self.of_number(x)[g].into())).sum())
    }

    /// The largest mask of each orbit of sets of this size, and the orbit's length. Such a set
    /// without its smallest number leads its orbit too, so only leaders are extended.
    fn leaders(&self, size: u32, effort: &mut Effort) -> Option<Vec<(Set, u32)>> {
        let mut leaders = Vec::new();
        let mut images = vec![0; self.order * size as usize];
        self.extend(0, size, &mut images, &mut leaders, effort)?;
        Some(leaders)
    }

    fn extend(
        &self,
        set: Set,
        missing: u32,
        images: &mut [Set],
        leaders: &mut Vec<(Set, u32)>,
        effort: &mut Effort,
    ) -> Option<()> {
        let (own, deeper) = images.split_at_mut(self.order);
        for number in missing - 1..set.trailing_zeros().min(self.n) {
            let grown = set | only(number);
            let mapped = own.iter().zip(self.of_number(number)).map(|(a, &x)| a | only(x.into()));
            let (mut seen, mut fixing) = (0, 0);
            let leads = mapped.clone().all(|image| {
                (seen, fixing) = (seen + 1, fixing + usize::from(image == grown));
                image <= grown
            });
            effort.spend(2 * seen + 10);
            if leads && missing == 1 {
                leaders.push((grown, (self.order / fixing.max(1)) as u32));
            } else if leads {
                deeper.iter_mut().zip(mapped).for_each(|(slot, image)| *slot = image);
                self.extend(grown, missing - 1, deeper, leaders, effort)?;
            }
        }
        (!effort.is_over()).then_some(())
    }

    /// The leader of a set's orbit, and the orbit's length.
    pub(super) fn orbit_of(&self, set: Set) -> (Set, u32) {
        let (leader, fixing) = self.of_set(set).fold((0, 0), |(leader, fixing), image| {
            (image.max(leader), fixing + usize::from(image == set))
        });
        (leader, (self.order / fixing.max(1)) as u32)
    }
}

/// The matrix, and a ticket of each column's orbit.
pub(super) struct OrbitMatrix {
    pub(super) matrix: Matrix,
    pub(super) tickets: Vec<Set>,
}

/// What to put in an [`OrbitMatrix`].
pub(super) struct Limits<'a> {
    /// Only designs with at most this many tickets are of interest.
    pub(super) tickets: u64,
    /// The orbits that win on most draws for their length are kept, up to this many nonzeros.
    pub(super) nonzeros: usize,
    /// Orbits to keep in any case, as the first columns.
    pub(super) start: &'a [(Set, u32)],
}

impl OrbitMatrix {
    /// The matrix, unless it shows that no design is within the limits or the effort is over.
    pub(super) fn new(
        lottery: Lottery,
        (group, images): (&Group, &Images),
        limits: &Limits,
        rng: &mut Stream,
        effort: &mut Effort,
    ) -> Option<Self> {
        let mut orbits = if choose(lottery.n, lottery.k) <= MAX_LISTED {
            images.leaders(lottery.k, effort)?
        } else {
            sample_orbits(lottery.k, (group, images), rng, effort)?
        };
        orbits.retain(|&(_, length)| u64::from(length) <= limits.tickets);
        let mut rows = Rows::new(lottery, images, effort)?;
        // Even pricing every orbit can be too slow, and then the long ones are a sample.
        let each = lottery.sizes().draws_per_ticket.min(rows.lengths.len() as u128) as usize;
        orbits.shuffle(rng);
        orbits.sort_by_key(|&(_, length)| length);
        orbits.truncate(16 * limits.nonzeros / each);

        // Each draw costs at least the least that any orbit asks for each of its own draws.
        let mut best_yield = vec![0f32; rows.lengths.len()];
        let mut seen = HashSet::new();
        let mut ranked = Vec::new();
        for &(ticket, length) in &orbits {
            rows.list_won_by(ticket, effort)?;
            let won = rows.won.iter().map(|&row| u64::from(rows.lengths[row as usize]));
            let mix = |&row: &u32| (u64::from(row) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            let key = rows
                .won
                .iter()
                .map(mix)
                .fold(0u64, |key, a| key.wrapping_add((a ^ a >> 29).wrapping_mul(a)));
            let per_ticket = won.sum::<u64>() as f32 / length as f32;
            if seen.insert(key) {
                rows.won.iter().for_each(|&row| {
                    best_yield[row as usize] = best_yield[row as usize].max(per_ticket)
                });
                ranked.push((per_ticket, ticket, length));
            }
        }
        let least: f32 =
            rows.lengths.iter().zip(&best_yield).map(|(&draws, most)| draws as f32 / most).sum();
        if least > limits.tickets as f32 + 0.5 {
            return None;
        }

        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let ranked = ranked.into_iter().map(|(_, ticket, length)| (ticket, length));
        let (mut columns, mut costs, mut tickets) = (Lists::new(), Vec::new(), Vec::new());
        let mut options = vec![0u32; rows.lengths.len()];
        let mut scarce = options.len();
        for (ticket, length) in limits.start.iter().copied().chain(ranked) {
            let full = columns.entries() > limits.nonzeros && tickets.len() >= limits.start.len();
            if full && (scarce == 0 || columns.entries() > 2 * limits.nonzeros) {
                break;
            }
            rows.list_won_by(ticket, effort)?;
            if full && rows.won.iter().all(|&row| options[row as usize] >= 3) {
                continue;
            }
            for &row in &rows.won {
                options[row as usize] += 1;
                scarce -= usize::from(options[row as usize] == 3);
            }
            columns.push(rows.won.iter().copied());
            costs.push(length.into());
            tickets.push(ticket);
        }
        if options.contains(&0) {
            return None;
        }
        effort.spend(6 * columns.entries());
        // Transposing sorts the lists, and is faster than the matrix's own sort.
        let by_row = transposed(&columns, options.len());
        Some(Self { matrix: Matrix::from_rows(costs, by_row).ok()?, tickets })
    }
}

/// For each entry below `width`, the lists that hold it.
fn transposed(lists: &Lists, width: usize) -> Lists {
    let mut ends = vec![0; width + 1];
    lists.iter().flatten().for_each(|&entry| ends[entry as usize + 1] += 1);
    (1..width).for_each(|entry| ends[entry + 1] += ends[entry]);
    let starts = ends.clone();
    let mut holders = vec![0; lists.entries()];
    for (index, list) in (0..).zip(lists.iter()) {
        for &entry in list {
            holders[ends[entry as usize]] = index;
            ends[entry as usize] += 1;
        }
    }
    starts.windows(2).map(|span| holders[span[0]..span[1]].iter().copied()).collect()
}

/// Random tickets that a subgroup fixes, since those are the ones with short orbits.
fn sample_orbits(
    k: u32,
    (group, images): (&Group, &Images),
    rng: &mut Stream,
    effort: &mut Effort,
) -> Option<Vec<(Set, u32)>> {
    let mut orbits = Vec::new();
    for _ in 0..24 {
        let generators: Vec<_> =
            (0..rng.random_range(1..=2)).map(|_| group.random_element(rng)).collect();
        let as_set = |orbit: Vec<u8>| orbit.into_iter().map(|x| only(x.into())).sum();
        let mut pieces: Vec<Set> =
            point_orbits(group.degree, &generators).into_iter().map(as_set).collect();
        for _ in 0..(20_000 / images.order).clamp(4, 200) {
            pieces.shuffle(rng);
            let fit = |ticket: Set, piece: &Set| {
                Some(ticket | piece).filter(|a| a.count_ones() <= k).unwrap_or(ticket)
            };
            let ticket = pieces.iter().fold(0, fit);
            if ticket.count_ones() == k {
                orbits.push(images.orbit_of(ticket));
                effort.spend(2 * images.order * k as usize);
            }
            effort.spend(10 * pieces.len());
            (!effort.is_over()).then_some(())?;
        }
    }
    orbits.sort_unstable();
    orbits.dedup();
    Some(orbits)
}

/// The orbits of draws. A ticket wins on a draw through a shared `t`-set, so they are reached
/// through the orbits of `t`-sets, which are far fewer.
struct Rows {
    t: u32,
    /// The orbit of each `t`-set, by rank.
    classes: Vec<u32>,
    /// For each orbit of `t`-sets, the rows whose draws hold one.
    rows_of: Lists,
    lengths: Vec<u32>,
    won: Vec<u32>,
    /// For each row, the last call that listed it.
    listed: Vec<u32>,
    calls: u32,
}

impl Rows {
    fn new(lottery: Lottery, images: &Images, effort: &mut Effort) -> Option<Self> {
        let Lottery { n, p, t, .. } = lottery;
        let parts = images.leaders(t, effort)?;
        let mut classes = vec![0; choose(n, t) as usize];
        for (class, &(leader, _)) in (0..).zip(&parts) {
            images.of_set(leader).for_each(|image| classes[rank(image)] = class);
            effort.spend(4 * images.order * t as usize);
            (!effort.is_over()).then_some(())?;
        }
        let class_count = parts.len();
        let draws = if p == t { parts } else { images.leaders(p, effort)? };
        let (mut classes_of, mut own) = (Lists::new(), Vec::new());
        for &(draw, _) in &draws {
            own.clear();
            each_subset(draw, t, 0, &mut |part| own.push(classes[rank(part)]));
            effort.spend(own.len() * (2 * t as usize + 10));
            own.sort_unstable();
            own.dedup();
            classes_of.push(own.iter().copied());
            (!effort.is_over()).then_some(())?;
        }
        Some(Self {
            t,
            classes,
            rows_of: transposed(&classes_of, class_count),
            lengths: draws.iter().map(|&(_, length)| length).collect(),
            won: Vec::new(),
            listed: vec![0; draws.len()],
            calls: 0,
        })
    }

    /// Sets `won` to the rows on which a ticket's orbit wins, unless the effort is over.
    fn list_won_by(&mut self, ticket: Set, effort: &mut Effort) -> Option<()> {
        self.calls += 1;
        self.won.clear();
        each_subset(ticket, self.t, 0, &mut |part| {
            let rows = self.rows_of.get(self.classes[rank(part)]);
            // Written without a branch, which would be mispredicted half of the time.
            let mut end = self.won.len();
            self.won.resize(end + rows.len(), 0);
            for &row in rows {
                self.won[end] = row;
                end += usize::from(
                    std::mem::replace(&mut self.listed[row as usize], self.calls) != self.calls,
                );
            }
            self.won.truncate(end);
            effort.spend(2 * rows.len() + 2 * self.t as usize + 10);
        });
        (!effort.is_over()).then_some(())
    }
}
