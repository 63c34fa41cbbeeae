//! Keeping the draws' counts and the tickets' losses up to date as tickets change.

use coverkit_lottery::subsets::{Set, each_match, first, members, only, rank};
use coverkit_search::Effort;
use rand::RngExt;

use super::{Local, OWNER, Ticket, WEIGHT, WINNERS};
use crate::part::Part;
use crate::search::natively;
use crate::search::tuning::STRAYING;

impl Local {
    /// Moves a ticket from one number to another. Draws that hold neither do not change.
    pub(super) fn exchange(&mut self, at: usize, leaving: u32, entering: u32) {
        let n = self.lottery.n as usize;
        let both = only(leaving) | only(entering);
        self.count_draws_with::<false>(at, leaving, entering);
        self.tickets[at].numbers ^= both;
        self.slots[at * n + entering as usize] = self.slots[at * n + leaving as usize];
        self.flip_holders(at, both);
        self.count_draws_with::<true>(at, entering, leaving);
        self.tickets[at].frozen = both;
        self.tickets[at].frozen_until = self.step + self.rng.random_range(STRAYING.frozen_steps);
    }

    /// Counts a ticket in or out on the draws that it wins and that hold one of two numbers.
    fn count_draws_with<const IN: bool>(&mut self, at: usize, on: u32, off: u32) {
        let Part { n, p, t, .. } = self.lottery;
        let core = self.tickets[at].numbers & !only(on);
        let pool = first(n) & !only(on);
        each_match(core, pool, p - 1, t - 1, &mut |rest| self.batch.push(rest | only(on)));
        each_match(core, pool & !only(off), p - 1, t, &mut |rest| {
            self.batch.push(rest | only(off))
        });
        self.count_batch::<IN>(at);
    }

    pub(super) fn count_all_draws<const IN: bool>(&mut self, at: usize, effort: &mut Effort) {
        let Part { n, p, t, .. } = self.lottery;
        let numbers = self.tickets[at].numbers;
        each_match(numbers, first(n), p, t, &mut |draw| self.batch.push(draw));
        self.count_batch::<IN>(at);
        self.flip_holders(at, numbers);
        effort.spend(Self::ticket_cost(self.lottery) as usize);
    }

    fn count_batch<const IN: bool>(&mut self, at: usize) {
        natively(
            self.arch,
            #[inline(always)]
            || {
                for place in 0..self.batch.len() {
                    self.count::<IN>(at, self.batch[place]);
                }
            },
        );
        self.batch.clear();
    }

    #[inline(always)]
    fn count<const IN: bool>(&mut self, at: usize, numbers: Set) {
        let rank = rank(numbers);
        let draw = &mut self.draws[rank];
        let before = *draw;
        draw[WINNERS] = if IN { before[WINNERS] + 1 } else { before[WINNERS] - 1 };
        draw[OWNER] ^= at as u32;
        let others = if IN { before } else { *draw };
        let weight = others[WEIGHT] as i32 + self.base_weight;
        let signed = if IN { weight } else { -weight };
        if others[WINNERS] == 0 {
            self.charge(at, numbers, signed);
            if !IN {
                self.open.push((numbers, rank as u32));
            }
        } else if others[WINNERS] == 1 {
            self.charge(others[OWNER] as usize, numbers, -signed);
        }
    }

    /// Notes that a ticket has become a draw's only winner, or with a negative weight, has ceased to be.
    #[inline(always)]
    fn charge(&mut self, at: usize, draw: Set, weight: i32) {
        let Part { n, k, p, t } = self.lottery;
        let ticket = &mut self.tickets[at];
        ticket.sole = ticket.sole.wrapping_add_signed(weight.signum());
        let (hits, misses) = (draw & ticket.numbers, draw & !ticket.numbers);
        if p > t && hits.count_ones() > t {
            return;
        }
        for x in members(hits) {
            let row = at * k as usize + self.slots[at * n as usize + x as usize] as usize;
            let losses = &mut self.losses[row * self.row_length..];
            losses[0] = losses[0].wrapping_add(weight);
            for y in members(misses).map(|y| y as usize + 1) {
                losses[y] = losses[y].wrapping_add(weight);
            }
        }
    }

    fn flip_holders(&mut self, at: usize, numbers: Set) {
        let holders = &mut self.holders[at / 64 * self.lottery.n as usize..];
        members(numbers).for_each(|number| holders[number as usize] ^= 1 << (at % 64));
    }

    /// Adds a ticket, and says whether there is effort left.
    pub(super) fn push(&mut self, numbers: Set, effort: &mut Effort) -> bool {
        let (at, n) = (self.tickets.len(), self.lottery.n as usize);
        self.tickets.push(Ticket::default());
        self.slots.resize((at + 1) * n, 0);
        self.losses.resize((at + 1) * self.lottery.k as usize * self.row_length, 0);
        self.holders.resize((at / 64 + 1) * n, 0);
        self.enter(at, numbers, effort);
        !effort.is_over()
    }

    pub(super) fn enter(&mut self, at: usize, numbers: Set, effort: &mut Effort) {
        self.tickets[at].numbers = numbers;
        let slots = &mut self.slots[at * self.lottery.n as usize..];
        members(numbers).zip(0..).for_each(|(number, slot)| slots[number as usize] = slot);
        self.count_all_draws::<true>(at, effort);
    }
}
