//! The same search for `p = t`, several times faster.
//!
//! A ticket then wins only on its own subsets, whose ranks are sums that can be listed in bulk, and
//! a move towards an open draw has one number to bring in.

use coverkit_lottery::subsets::{Set, choose, members, only};
use coverkit_search::{Effort, Stream};
use rand::RngExt;

use super::Moves;
use crate::part::Part;
use crate::search::natively;
use crate::search::tuning::STRAYING;

/// The numbers of a draw, one to a byte.
type Packed = u64;
const MAX_DRAWN: usize = size_of::<Packed>();

/// For a draw: how many tickets hold it in the low half, and the sum of their slots in the high.
type Draw = u32;

#[derive(Clone, Copy, Default)]
struct Ticket {
    numbers: Set,
    /// The two numbers of its last move, which stay as they are until step `frozen_until`.
    frozen: Set,
    frozen_until: u64,
}

pub(super) struct Covering {
    lottery: Part,
    /// Each ticket keeps its slot here, even once it is removed.
    tickets: Vec<Ticket>,
    /// The slots of those that are left.
    slots: Vec<usize>,
    /// For each ticket, how many draws no other holds.
    sole: Vec<u32>,
    /// For each ticket and number, the weight of those draws that hold the number.
    losses: Vec<i32>,
    draws: Vec<Draw>,
    /// The weight that each draw has gained. Few are read, so they are kept out of the way.
    weights: Vec<u16>,
    /// The open draws with their ranks. During a move it may hold some that are covered again.
    open: Vec<(Set, u32)>,
    /// For each number, the tickets that hold it, in `words` words.
    holders: Vec<u64>,
    words: usize,
    base_weight: i32,
    step: u64,
    rng: Stream,
    arch: pulp::Arch,
    /// For each size, the partial ranks and the numbers of the subsets listed so far.
    subsets: Vec<(Vec<u32>, Vec<Packed>)>,
    /// The listed draws whose count has changed between 0, 1 and 2, each as it is without the ticket.
    changed: Vec<(u32, Draw)>,
    /// The open draws that hold the entering number, without it, and their weights.
    near: Vec<(Set, i32)>,
    /// The tickets that hold all of a draw but the entering number.
    candidates: Vec<u64>,
}

impl Covering {
    pub(super) fn fits(lottery: Part, tickets: usize) -> bool {
        lottery.p == lottery.t && lottery.t as usize <= MAX_DRAWN && tickets <= u16::MAX.into()
    }

    /// Starts from a valid design, unless the effort is over first.
    pub(super) fn new(
        lottery: Part,
        design: &[Set],
        mut rng: Stream,
        effort: &mut Effort,
    ) -> Option<Self> {
        let Part { n, k, t, .. } = lottery;
        let words = design.len().div_ceil(64);
        let base_weight = STRAYING.base_weight << rng.random_range(STRAYING.doublings);
        let mut search = Self {
            lottery,
            tickets: vec![Ticket::default(); design.len()],
            sole: vec![0; design.len()],
            losses: vec![0; design.len() * n as usize],
            slots: (0..design.len()).collect(),
            draws: vec![0; choose(n, t) as usize],
            weights: vec![0; choose(n, t) as usize],
            open: Vec::new(),
            holders: vec![0; n as usize * words],
            words,
            base_weight,
            step: 0,
            rng,
            arch: pulp::Arch::new(),
            subsets: vec![Default::default(); t as usize + 1],
            changed: vec![Default::default(); choose(k, t) as usize + 1],
            near: Vec::new(),
            candidates: vec![0; words],
        };
        for (at, &numbers) in design.iter().enumerate() {
            search.tickets[at].numbers = numbers;
            search.count::<true>(at, numbers, effort);
            (!effort.is_over()).then_some(())?;
        }
        Some(search)
    }

    /// Lists the ticket's subsets of `t` numbers; if `changing` is one number, those that hold it.
    #[inline(always)]
    fn list_subsets(&mut self, ticket: Set, changing: Set) {
        let Part { k, t, .. } = self.lottery;
        self.subsets.iter_mut().for_each(|(ranks, numbers)| _ = (ranks.clear(), numbers.clear()));
        self.subsets[0].0.push(0);
        self.subsets[0].1.push(0);
        for (number, seen) in members(ticket).zip(1..) {
            let is_forced = changing == only(number);
            // A set has to be able to reach its size, and to leave room for a forced number.
            let awaited = u32::from(changing != ticket && changing > only(number));
            for size in ((t + seen).saturating_sub(k).max(1)..=seen.min(t - awaited)).rev() {
                let (smaller, larger) = self.subsets.split_at_mut(size as usize);
                let (from, (ranks, numbers)) = (&smaller[size as usize - 1], &mut larger[0]);
                if is_forced {
                    ranks.clear();
                    numbers.clear();
                }
                let term = choose(number, size) as u32;
                ranks.extend(from.0.iter().map(|rank| rank + term));
                numbers.extend(from.1.iter().map(|packed| packed << 8 | Packed::from(number)));
            }
            if is_forced {
                self.subsets[0].0.clear();
                self.subsets[0].1.clear();
            }
        }
    }

    /// Counts a ticket in or out on its draws: all of them, or those with the one `changing` number.
    fn count<const IN: bool>(&mut self, at: usize, changing: Set, effort: &mut Effort) {
        let (n, t) = (self.lottery.n as usize, self.lottery.t as usize);
        for number in members(changing) {
            self.holders[number as usize * self.words + at / 64] ^= 1 << (at % 64);
        }
        natively(
            self.arch,
            #[inline(always)]
            || self.list_subsets(self.tickets[at].numbers, changing),
        );
        let ((ranks, numbers), mut count) = (&self.subsets[t], 0);
        let own: Draw = (at as u32) << 16 | 1;
        for (place, &rank) in (0..).zip(ranks) {
            let draw = &mut self.draws[rank as usize];
            let others = if IN { *draw } else { draw.wrapping_sub(own) };
            *draw = if IN { others.wrapping_add(own) } else { others };
            self.changed[count] = (place, others);
            count += usize::from(others as u16 <= 1);
        }
        for &(place, others) in &self.changed[..count] {
            let is_alone = others as u16 == 0;
            let owner = if is_alone { at } else { others as usize >> 16 };
            let sign = if is_alone == IN { 1 } else { -1 };
            let weight =
                sign * (i32::from(self.weights[ranks[place as usize] as usize]) + self.base_weight);
            self.sole[owner] = self.sole[owner].wrapping_add_signed(sign);
            let losses = &mut self.losses[owner * n..][..n];
            let draw = &numbers[place as usize].to_le_bytes()[..t];
            for &number in draw {
                losses[number as usize] = losses[number as usize].wrapping_add(weight);
            }
            if !IN && is_alone {
                let set = draw.iter().map(|&number| only(number.into())).sum();
                self.open.push((set, ranks[place as usize]));
            }
        }
        effort.spend(
            ranks.len() * if self.draws.len() > 200_000 { 6 } else { 3 } + count * (t + 8) + 200,
        );
    }

    /// The best move that makes a ticket hold an open draw: the ticket, and the numbers
    /// that leave and enter.
    #[inline(always)]
    fn best_move(&mut self, draw: Set, effort: &mut Effort) -> Option<(usize, u32, u32)> {
        let (n, k) = (self.lottery.n as usize, self.lottery.k as usize);
        let (mut best, mut most, mut ties) = (None, i32::MIN, 0);
        let mut kept = [0i32; Set::BITS as usize];
        for entering in members(draw) {
            self.candidates.fill(u64::MAX);
            for number in members(draw & !only(entering)) {
                let holders = &self.holders[number as usize * self.words..];
                self.candidates
                    .iter_mut()
                    .zip(holders)
                    .for_each(|(word, holders)| *word &= holders);
            }
            self.near.clear();
            for &(open, rank) in self.open.iter().filter(|(open, _)| open & only(entering) != 0) {
                let weight = i32::from(self.weights[rank as usize]) + self.base_weight;
                self.near.push((open & !only(entering), weight));
            }
            effort.spend(2 * self.open.len() + self.words + 50);
            for (start, &word) in (0..).step_by(64).zip(&self.candidates) {
                for at in members(word.into()).map(|at| start + at as usize) {
                    let Ticket { numbers, frozen, frozen_until } = self.tickets[at];
                    let free = if self.step < frozen_until { !frozen } else { Set::MAX };
                    if free & only(entering) == 0 {
                        continue;
                    }
                    effort.spend(self.near.len() + 3 * k + 20);
                    let (leaving, losses) = (numbers & !draw & free, &self.losses[at * n..][..n]);
                    let won = self.near.iter().filter(|(rest, _)| rest & !numbers == 0);
                    let gain =
                        won.clone().fold(0i32, |gain, &(_, weight)| gain.wrapping_add(weight));
                    let least = members(leaving).map(|x| losses[x as usize]).min();
                    if least.is_none_or(|least| gain.wrapping_sub(least) < most) {
                        continue;
                    }
                    members(leaving).for_each(|x| kept[x as usize] = gain);
                    for &(rest, weight) in won {
                        members(rest & leaving)
                            .for_each(|x| kept[x as usize] = kept[x as usize].wrapping_sub(weight));
                    }
                    effort.spend(2 * self.near.len() + 6 * k);
                    for x in members(leaving) {
                        let worth = kept[x as usize].wrapping_sub(losses[x as usize]);
                        if worth >= most {
                            ties = if worth > most { 1 } else { ties + 1 };
                            if ties == 1 || self.rng.random_ratio(1, ties) {
                                (best, most) = (Some((at, x, entering)), worth);
                            }
                        }
                    }
                }
            }
        }
        best
    }
}

impl Moves for Covering {
    fn tickets(&self) -> impl ExactSizeIterator<Item = Set> {
        self.slots.iter().map(|&slot| self.tickets[slot].numbers)
    }

    fn sole(&self, at: usize) -> u32 {
        self.sole[self.slots[at]]
    }

    fn is_valid(&self) -> bool {
        self.open.is_empty()
    }

    fn rng(&mut self) -> &mut Stream {
        &mut self.rng
    }

    fn remove(&mut self, at: usize, effort: &mut Effort) {
        let slot = self.slots.swap_remove(at);
        self.count::<false>(slot, self.tickets[slot].numbers, effort);
    }

    fn make_step(&mut self, effort: &mut Effort) {
        self.step += 1;
        let (draw, _) = self.open[self.rng.random_range(0..self.open.len() as u32) as usize];
        let best = natively(
            self.arch,
            #[inline(always)]
            || self.best_move(draw, effort),
        );
        if let Some((at, leaving, entering)) = best {
            let both = only(leaving) | only(entering);
            self.count::<false>(at, only(leaving), effort);
            let frozen_until = self.step + self.rng.random_range(STRAYING.frozen_steps);
            self.tickets[at] =
                Ticket { numbers: self.tickets[at].numbers ^ both, frozen: both, frozen_until };
            self.count::<true>(at, only(entering), effort);
        }
        self.open.retain(|&(_, rank)| self.draws[rank as usize] == 0);
        for &(_, rank) in &self.open {
            self.weights[rank as usize] = self.weights[rank as usize].saturating_add(1);
        }
        effort.spend(4 * self.open.len() + 50);
    }
}
