//! The cells of an orbit matrix, from testing each ticket against a thousand draws at once.
//!
//! Its cost does not grow with the `t`-sets on a ticket, so it suits large `t`.

use coverkit_lottery::subsets::{Set, choose, first, members};
use coverkit_search::{Effort, Stream};
use rand::RngExt;
use rand::seq::SliceRandom;

use super::cells::Cells;
use super::images::{Images, Orbit, Word};
use super::matrix::Limits;
use super::tuning::MATRICES;
use crate::part::Part;
use crate::search::natively;

/// A bit for each draw of a batch.
type Batch = [u64; 16];
const BATCH: usize = 8 * size_of::<Batch>();
/// The most faults that a winning draw may have.
const MAX_FAULTS: u32 = 6;

/// A draw wins if few of its numbers are off the ticket, or just as well if few of the ticket's
/// numbers are not drawn. Either kind is a *fault*, and the kind that is quicker to count is used.
#[derive(Clone, Copy)]
pub(super) struct Test {
    lottery: Part,
    /// What turns a ticket into the numbers to look at.
    flip: Set,
    faults: u32,
    /// The vector instructions for one ticket.
    steps: usize,
}

impl Test {
    pub(super) fn new(lottery: Part) -> Option<Self> {
        let Part { n, k, p, t } = lottery;
        let test = |(flip, numbers, faults): (Set, u32, u32)| {
            let steps = (numbers * (faults + 2)) as usize;
            (faults <= MAX_FAULTS).then_some(Self { lottery, flip, faults, steps })
        };
        [(first(n), n - k, p - t), (0, k, k - t)]
            .into_iter()
            .filter_map(test)
            .min_by_key(|a| a.steps)
    }

    /// The ticks to test one ticket against so many batches.
    fn ticks(self, batches: usize) -> usize {
        batches * (self.steps / 4 + 4) + 6
    }

    /// The price of a column with so many tickets and draws. Its cells count so much that a matrix
    /// takes at most two bytes for each tick.
    pub(super) fn cost(self, tickets: usize, draws: usize) -> usize {
        tickets * self.ticks(draws.div_ceil(BATCH)) + draws / 6
    }

    /// For each batch and number, the draws in which the number would be a fault.
    fn slices(self, draws: &[Orbit]) -> Vec<Batch> {
        let n = self.lottery.n as usize;
        let mut slices = vec![Batch::default(); draws.len().div_ceil(BATCH) * n];
        for (at, &(draw, _)) in draws.iter().enumerate() {
            for number in members(draw ^ self.flip ^ first(self.lottery.n)) {
                slices[at / BATCH * n + number as usize][at % BATCH / 64] |= 1 << (at % 64);
            }
        }
        slices
    }

    /// Marks the draws that one of the tickets wins on. `LEVELS` is one more than the faults allowed.
    #[inline(always)]
    fn mark<const LEVELS: usize>(self, slices: &[Batch], tickets: &[u8], wins: &mut Vec<u64>) {
        let Part { n, k, .. } = self.lottery;
        for slices in slices.chunks(n as usize) {
            let mut losing = [u64::MAX; 16];
            for numbers in tickets.chunks(if self.flip == 0 { k } else { n - k } as usize) {
                // At each level, the draws with more faults than that.
                let mut over = [Batch::default(); LEVELS];
                for &number in numbers {
                    let slice = &slices[number as usize];
                    for level in (1..LEVELS).rev() {
                        over[level] =
                            std::array::from_fn(|i| over[level][i] | over[level - 1][i] & slice[i]);
                    }
                    over[0] = std::array::from_fn(|i| over[0][i] | slice[i]);
                }
                losing = std::array::from_fn(|i| losing[i] & over[LEVELS - 1][i]);
            }
            wins.extend(losing.map(|word| !word));
        }
    }

    /// For each draw a bit that says whether the orbit wins on it, unless the effort is over.
    fn column<W: Word>(
        self,
        (ticket, length): Orbit,
        (images, slices): (&mut Images<W>, &[Batch]),
        effort: &mut Effort,
    ) -> Option<Vec<u64>> {
        let (arch, batches) = (images.arch, slices.len() / self.lottery.n as usize);
        let mut wins = Vec::with_capacity(batches * BATCH / 64);
        let tickets = distinct(images.of_set(ticket ^ self.flip, effort), length as usize);
        let size = (ticket ^ self.flip).count_ones() as usize;
        let mut numbers = vec![0; tickets.len() * size];
        natively(
            arch,
            #[inline(always)]
            || {
                for (numbers, &ticket) in numbers.chunks_mut(size).zip(&tickets) {
                    numbers.iter_mut().zip(members(ticket.into())).for_each(|(a, x)| *a = x as u8);
                }
                match self.faults {
                    0 => self.mark::<1>(slices, &numbers, &mut wins),
                    1 => self.mark::<2>(slices, &numbers, &mut wins),
                    2 => self.mark::<3>(slices, &numbers, &mut wins),
                    3 => self.mark::<4>(slices, &numbers, &mut wins),
                    4 => self.mark::<5>(slices, &numbers, &mut wins),
                    5 => self.mark::<6>(slices, &numbers, &mut wins),
                    _ => self.mark::<7>(slices, &numbers, &mut wins),
                }
            },
        );
        effort.spend(tickets.len() * (self.ticks(batches) + size) + 100);
        (!effort.is_over()).then_some(wins)
    }

    /// The best of the orbits that the limits have room for, and the draws that each wins on.
    pub(super) fn matrix<W: Word>(
        self,
        (mut orbits, draws): (Vec<Orbit>, &[Orbit]),
        images: &mut Images<W>,
        limits: &Limits,
        rng: &mut Stream,
        effort: &mut Effort,
    ) -> Option<(Vec<Orbit>, Cells)> {
        let affordable = |orbits: &[Orbit], ticks: usize| {
            let mut total = 0;
            let fits = |orbit: &&Orbit| {
                total += self.cost(orbit.1 as usize, draws.len());
                total <= ticks
            };
            orbits.iter().take_while(fits).count()
        };
        orbits.shuffle(rng);
        orbits.sort_by_key(|&(_, length)| length);
        effort.spend(20 * orbits.len() + 12 * draws.len());
        if affordable(&orbits, limits.ticks) < orbits.len() {
            orbits.truncate(affordable(&orbits, 8 * limits.ticks).min(limits.ticks / images.order));
            self.rank(&mut orbits, images, rng, effort)?;
        }
        let spare = orbits.split_off(affordable(&orbits, limits.ticks));
        orbits.extend(limits.start);
        let (slices, mut columns) = (self.slices(draws), Vec::new());
        let mut offered = vec![0; draws.len().div_ceil(64)];
        for orbit in orbits {
            let wins = self.column(orbit, (images, &slices), effort)?;
            offered.iter_mut().zip(&wins).for_each(|(offered, wins)| *offered |= wins);
            columns.push((orbit, wins));
        }
        let is_needy = |at: &usize| offered[at / 64] >> (at % 64) & 1 == 0;
        let needy: Vec<Orbit> = (0..draws.len()).filter(is_needy).map(|at| draws[at]).collect();
        let rescuers = effort
            .nested(limits.ticks as u64, |effort| self.rescuers(spare, &needy, images, effort));
        for orbit in rescuers? {
            columns.push((orbit, self.column(orbit, (images, &slices), effort)?));
        }
        columns.sort_by_key(|((_, length), _)| *length);
        let cells =
            Cells::of_columns(draws.len(), columns.iter().map(|(_, wins)| &wins[..]), effort);
        Some((columns.into_iter().map(|(orbit, _)| orbit).collect(), cells))
    }

    /// The first of the spare orbits that win on a few draws, up to three for each, if all have one.
    fn rescuers<W: Word>(
        self,
        spare: Vec<Orbit>,
        draws: &[Orbit],
        images: &mut Images<W>,
        effort: &mut Effort,
    ) -> Option<Vec<Orbit>> {
        (draws.len() <= 64).then_some(())?;
        let (slices, mut found) = (self.slices(draws), Vec::new());
        // The draws that have no orbit, at most one, and at most two.
        let [mut none, mut one, mut two] = [first(draws.len() as u32) as u64; 3];
        for orbit in spare {
            let wins = (two != 0).then(|| self.column(orbit, (images, &slices), effort));
            let Some(wins) = wins.flatten() else { break };
            found.extend((wins[0] & two != 0).then_some(orbit));
            [none, one, two] = [none & !wins[0], none | one & !wins[0], one | two & !wins[0]];
        }
        (none == 0).then_some(found)
    }

    /// Puts first the orbits whose tickets share fewest draws, with some favour for short ones.
    fn rank<W: Word>(
        self,
        orbits: &mut Vec<Orbit>,
        images: &mut Images<W>,
        rng: &mut Stream,
        effort: &mut Effort,
    ) -> Option<()> {
        let shared: Vec<f32> = (0..=self.lottery.k).map(|common| self.shared(common)).collect();
        let favour: f32 = rng.random_range(MATRICES.brevity);
        let mut ranked = Vec::new();
        for &(ticket, length) in &*orbits {
            let (arch, mapped) = (images.arch, images.of_set(ticket, effort));
            let overlap = natively(
                arch,
                #[inline(always)]
                || {
                    let mut sums = [0.0; 4];
                    for four in mapped.chunks(4) {
                        for (sum, &image) in sums.iter_mut().zip(four) {
                            *sum += shared[(image.into() & ticket).count_ones() as usize];
                        }
                    }
                    sums.iter().sum::<f32>()
                },
            );
            effort.spend(mapped.len() / 2 + 60);
            (!effort.is_over()).then_some(())?;
            ranked.push((overlap * (length as f32).powf(1.0 + favour), ticket, length));
        }
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        *orbits = ranked.into_iter().map(|(_, ticket, length)| (ticket, length)).collect();
        Some(())
    }

    /// The draws that win on both of two tickets with so many numbers in common.
    fn shared(self, common: u32) -> f32 {
        let Part { n, k, p, t } = self.lottery;
        let (own, Some(rest)) = (k - common, (n + common).checked_sub(2 * k)) else { return 0.0 };
        let mut draws = 0.0;
        for both in 0..=common.min(p) {
            let alone = t.saturating_sub(both)..=own.min(p - both);
            for (a, b) in alone.clone().flat_map(|a| alone.clone().map(move |b| (a, b))) {
                let Some(neither) = p.checked_sub(both + a + b) else { continue };
                let ways = [(common, both), (own, a), (own, b), (rest, neither)];
                draws += ways.iter().map(|&(of, taken)| choose(of, taken) as f32).product::<f32>();
            }
        }
        draws
    }
}

/// The `count` different sets among these, none of which is empty.
fn distinct<W: Word>(sets: &[W], count: usize) -> Vec<W> {
    if count == sets.len() {
        return sets.to_vec();
    }
    let bits = (4 * count).ilog2() + 1;
    let (mut table, mut found) = (vec![W::default(); 1 << bits], Vec::with_capacity(count));
    for &set in sets {
        let wide: Set = set.into();
        let hash = (wide as u64 ^ (wide >> 61) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mut at = (hash >> (64 - bits)) as usize;
        while table[at] != set && table[at] != W::default() {
            at = (at + 1) & ((1 << bits) - 1);
        }
        if std::mem::replace(&mut table[at], set) != set {
            found.push(set);
            if found.len() == count {
                break;
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use coverkit_lottery::subsets::each_subset;
    use coverkit_search::{Alarm, stream};

    use super::*;
    use crate::search::orbits::images::tests::{group, orbit};

    #[test]
    fn cells_and_overlaps_are_those_of_the_definition() {
        let (rng, effort) =
            (&mut stream(1, "sliced"), &mut Effort::new(u64::MAX, &Alarm::default()));
        let mut checked = 0;
        for _ in 0..60 {
            let (n, t) = (rng.random_range(10..=14), rng.random_range(2..=5));
            let [k, p] = [0; 2].map(|_| rng.random_range(t..n - 1));
            let Some(test) = Test::new(Part { n, k, p, t }) else { continue };
            let wins = |ticket: Set, draw: Set| (ticket & draw).count_ones() >= t;
            let (other, mut both) = (first(k) << 2, 0.0);
            each_subset(first(n), p, 0, &mut |draw| {
                both += f32::from(wins(first(k), draw) && wins(other, draw));
            });
            assert_eq!(test.shared(k - 2), both);

            let group = group(n, rng, effort);
            let mut images = Images::<u32>::new(&group, rng, effort);
            let [orbits, draws] = [k, p].map(|size| images.orbits(size, |_| true, effort).unwrap());
            let limits = Limits { tickets: u64::MAX, ticks: 30_000, start: &[] };
            let matrix = test.matrix((orbits, &draws), &mut images, &limits, rng, effort);
            let Some((orbits, cells)) = matrix else { continue };
            for (column, &(ticket, _)) in (0..).zip(&orbits).step_by(7) {
                let (tickets, mut rows) = (orbit(&group, ticket), Vec::new());
                cells.each_row(column, |row| rows.push(row));
                let is_won = |&row: &usize| tickets.iter().any(|&it| wins(it, draws[row].0));
                assert!((0..draws.len()).filter(is_won).eq(rows), "({n},{k},{p},{t})");
            }
            checked += 1;
        }
        assert!(checked > 40, "{checked}");
    }
}
