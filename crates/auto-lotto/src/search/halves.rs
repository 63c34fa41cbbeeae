//! Covering designs for triples from two halves, as in Hanani's doubling of quadruple systems.
//!
//! Each half has a design of its own, and *rounds*: partitions into small blocks, such that each
//! pair shares a block in some round. Joining each block of a round to each block of the other
//! half's same round covers the triples that have two numbers in one half and one in the other.

use coverkit_lottery::subsets::{Set, first, only};
use coverkit_search::{Effort, Stream};
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::tuning::ROUNDS;
use crate::algebra::Field;

/// The numbers of a half, and how many of them go on a ticket that spans both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Half {
    pub(crate) numbers: u32,
    pub(crate) block: u32,
}

/// The blocks of each round.
type Rounds = Vec<Vec<Set>>;

impl Half {
    /// The blocks in a round. The last places may stay empty.
    fn blocks(self) -> u32 {
        self.numbers.div_ceil(self.block)
    }

    fn least_rounds(self) -> u32 {
        (self.numbers - 1).div_ceil(self.block - 1)
    }

    /// So many rounds in which all pairs meet, if they are found before the effort is over.
    fn rounds(self, count: u32, rng: &mut Stream, effort: &mut Effort) -> Option<Rounds> {
        let mut rounds = self.by_moore(count);
        while rounds.is_none() && !effort.is_over() {
            rounds = self.annealed(count, rng, effort);
        }
        let real =
            |round: &Vec<Set>| round.iter().map(|block| block & first(self.numbers)).collect();
        Some(rounds?.iter().cycle().take(count as usize).map(real).collect())
    }

    /// For blocks of 4 on three copies of GF(q) and one more place, if `q` is 1 modulo 4 (Moore 1896).
    fn by_moore(self, count: u32) -> Option<Rounds> {
        let q = (4 * self.blocks() - 1) / 3;
        let fits = self.block == 4 && 3 * q + 1 == 4 * self.blocks() && q % 4 == 1 && q <= count;
        let field = fits.then_some(q).and_then(Field::new)?;
        let root = field.root();
        let round = |shift: u32| {
            let place = |x: u32, copy: u32| only(copy % 3 * q + field.add(x, shift));
            let block = |at: u32| {
                let corner =
                    |turn: u32| place(field.pow(root, at / 3 + turn * (q / 4)), at + turn % 2);
                (0..4).map(corner).sum()
            };
            let through_zero = only(3 * q) + (0..3).map(|copy| place(0, copy)).sum::<Set>();
            (0..q / 4 * 3).map(block).chain([through_zero]).collect()
        };
        Some((0..q).map(round).collect())
    }

    /// One run of annealing on a few rounds, of which the others are the shifts under a cyclic group.
    fn annealed(self, count: u32, rng: &mut Stream, effort: &mut Effort) -> Option<Rounds> {
        let (size, places) = (self.block as usize, (self.blocks() * self.block) as usize);
        let count = count as usize;
        let orders: Vec<usize> = (1..=count)
            .filter(|&order| count.is_multiple_of(order) && places % order <= 1)
            .collect();
        // A larger group leaves fewer seats to fill, so its runs are shorter and likelier to succeed.
        let order = *orders.choose_weighted(rng, |&order| order.pow(2) as u32).ok()?;
        let shifted = |x: usize, by: usize| match x < places / order * order {
            true => x / order * order + (x + by) % order,
            false => x,
        };
        // A pair's orbit goes by the least place that its members have in this table.
        let orbit_of = |(x, y): (usize, usize)| {
            let images = (0..order).map(|by| (shifted(x, by), shifted(y, by)));
            images.map(|(x, y)| x.min(y) * places + x.max(y)).min().unwrap_or(0)
        };
        let orbits: Vec<usize> =
            (0..places * places).map(|at| orbit_of((at / places, at % places))).collect();
        let mut open = (0..orbits.len())
            .filter(|&at| orbits[at] == at && at / places != at % places)
            .count() as i32;
        let mut seats: Vec<usize> = (0..count / order * places).map(|at| at % places).collect();
        seats.chunks_mut(places).for_each(|round| round.shuffle(rng));
        // Counts the pairs of a seat with some others in or out, and says how many orbits that opens.
        let mut met = vec![0; orbits.len()];
        let mut tally = |seats: &[usize], seat: usize, end: usize, sign: i32| -> i32 {
            let others = (seat / size * size..end).filter(|&other| other != seat);
            let change = |other: usize| {
                let met = &mut met[orbits[seats[seat] * places + seats[other]]];
                *met += sign;
                i32::from(*met == 0) - i32::from(*met == sign)
            };
            others.map(change).sum()
        };
        open += (0..seats.len()).map(|seat| tally(&seats, seat, seat, 1)).sum::<i32>();
        let mut swap = |seats: &mut [usize], a: usize, b: usize| {
            let mut both = |seats: &[usize], sign| -> i32 {
                [a, b].iter().map(|&seat| tally(seats, seat, (seat / size + 1) * size, sign)).sum()
            };
            let opened = both(seats, -1);
            seats.swap(a, b);
            opened + both(seats, 1)
        };
        let (heat, steps) = (rng.random_range(ROUNDS.heat), ROUNDS.steps_per_seat * seats.len());
        effort.spend(orbits.len() * 4 * order);
        for _ in 0..steps {
            if open == 0 || effort.is_over() {
                break;
            }
            effort.spend(12 * size + 10);
            let a = rng.random_range(0..seats.len() as u32) as usize;
            let b = a / places * places + rng.random_range(0..places as u32) as usize;
            if a / size != b / size {
                let opened = swap(&mut seats, a, b);
                open += opened;
                if opened > 0 && f64::from(opened) > -heat * rng.random::<f64>().ln() {
                    open += swap(&mut seats, a, b);
                }
            }
        }
        let round = |(seats, by): (&[usize], usize)| {
            let block = |seats: &[usize]| seats.iter().map(|&x| only(shifted(x, by) as u32)).sum();
            seats.chunks(size).map(block).collect()
        };
        let all = seats.chunks(places).flat_map(|seats| (0..order).map(move |by| (seats, by)));
        (open == 0).then(|| all.map(round).collect())
    }
}

/// The fewest tickets that can span two halves.
pub(crate) fn least_spanning([left, right]: [Half; 2]) -> u64 {
    (left.least_rounds().max(right.least_rounds()) * left.blocks() * right.blocks()).into()
}

/// The tickets that span two halves, from the fewest rounds that are found in about these ticks.
pub(crate) fn spanning(
    [left, right]: [Half; 2],
    ticks: u64,
    rng: &mut Stream,
    effort: &mut Effort,
) -> Option<Vec<Set>> {
    let least = left.least_rounds().max(right.least_rounds());
    let (lefts, rights) = (least..least + ROUNDS.tries).find_map(|count| {
        let mut find =
            |half: Half| effort.nested(ticks / 2, |effort| half.rounds(count, rng, effort));
        let lefts = find(left)?;
        let rights = if left == right { lefts.clone() } else { find(right)? };
        Some((lefts, rights))
    })?;
    let mut tickets = Vec::new();
    for (lefts, rights) in lefts.iter().zip(&rights) {
        tickets
            .extend(lefts.iter().flat_map(|a| rights.iter().map(move |b| a | b << left.numbers)));
    }
    Some(tickets)
}

#[cfg(test)]
mod tests {
    use coverkit_lottery::subsets::each_subset;
    use coverkit_search::{Alarm, stream};

    use super::*;

    #[test]
    fn each_round_is_a_partition_and_all_pairs_meet() {
        let rng = &mut stream(1, "rounds");
        // Kirkman's schoolgirls, two of Moore's designs, and two with places to spare.
        for (numbers, block, count) in
            [(15, 3, 7), (28, 4, 9), (40, 4, 13), (39, 4, 14), (17, 3, 9)]
        {
            let effort = &mut Effort::new(100_000_000, &Alarm::default());
            let rounds = Half { numbers, block }.rounds(count, rng, effort).unwrap();
            assert_eq!(rounds.len(), count as usize);
            for round in &rounds {
                assert_eq!(round.iter().sum::<Set>(), first(numbers));
                assert!(round.iter().all(|it| it.count_ones() <= block));
            }
            each_subset(first(numbers), 2, 0, &mut |pair| {
                assert!(rounds.iter().flatten().any(|block| block & pair == pair), "{numbers}");
            });
        }
    }
}
