//! The search for any lottery, which counts the winners of every draw.

mod counts;

use coverkit_lottery::subsets::{Set, choose, first, members};
use coverkit_search::{Effort, Stream};
use rand::RngExt;

use super::Moves;
use crate::part::Part;
use crate::search::natively;
use crate::search::tuning::STRAYING;

/// The most bytes that one search may hold.
const MAX_BYTES: u128 = 600_000_000;

/// For a draw: how many tickets win on it, their places xor-ed together, and its added weight.
/// It is an array so that a new table is all zeros, which costs nothing until it is touched.
type Draw = [u32; 3];
const WINNERS: usize = 0;
const OWNER: usize = 1;
const WEIGHT: usize = 2;

/// Its worth, a tie-breaker, the ticket, and the numbers that leave and enter.
type Move = (i32, u32, usize, u32, u32);

#[derive(Clone, Default)]
struct Ticket {
    numbers: Set,
    /// How many draws no other ticket wins on.
    sole: u32,
    /// The two numbers of its last move, which stay as they are until step `frozen_until`.
    frozen: Set,
    frozen_until: u64,
}

pub(crate) struct Local {
    lottery: Part,
    tickets: Vec<Ticket>,
    draws: Vec<Draw>,
    /// The open draws with their ranks. During a move it may hold some that are covered again.
    open: Vec<(Set, u32)>,
    /// For each ticket and number on it, which of the ticket's `k` rows of `losses` it has.
    slots: Vec<u8>,
    /// A row starts with the weight of the draws that open if its number leaves. If `p > t`, it
    /// goes on with the part of that weight that each entering number would keep covered.
    losses: Vec<i32>,
    row_length: usize,
    /// For each 64 tickets and each number, the tickets that hold it.
    holders: Vec<u64>,
    /// The weight that each draw starts with.
    base_weight: i32,
    step: u64,
    rng: Stream,
    arch: pulp::Arch,
    gains: Vec<i32>,
    candidates: Vec<u32>,
    /// The draws that are about to be counted.
    batch: Vec<Set>,
}

impl Local {
    /// The bytes that a search on this many tickets holds, unless they are too many.
    pub(crate) fn bytes(lottery: Part, tickets: u64) -> Option<u64> {
        let Part { n, k, p, t } = lottery;
        let each = 100 + n + 4 * k * if p > t { n + 1 } else { 1 };
        let bytes =
            choose(n, p).saturating_mul(12).saturating_add(u128::from(tickets) * u128::from(each));
        (bytes <= MAX_BYTES).then_some(bytes as u64)
    }

    /// The ticks that it takes to enter or remove one ticket.
    pub(crate) fn ticket_cost(lottery: Part) -> u64 {
        // A large table misses the cache on most draws.
        let each = 2 * lottery.p + if choose(lottery.n, lottery.p) > 200_000 { 60 } else { 24 };
        let each = if super::Covering::fits(lottery, 0) { each / 5 } else { each };
        let ticks = lottery.sizes().draws_per_ticket.saturating_mul(each.into());
        ticks.min(1 << 40) as u64
    }

    fn new(lottery: Part, mut rng: Stream) -> Self {
        let Part { n, k, p, t } = lottery;
        Self {
            lottery,
            tickets: Vec::new(),
            draws: vec![[0; 3]; choose(n, p) as usize],
            open: Vec::new(),
            slots: Vec::new(),
            losses: Vec::new(),
            row_length: if p > t { n as usize + 1 } else { 1 },
            holders: Vec::new(),
            base_weight: STRAYING.base_weight << rng.random_range(STRAYING.doublings),
            step: 0,
            rng,
            arch: pulp::Arch::new(),
            gains: vec![0; ((k + 1) * n) as usize],
            candidates: Vec::new(),
            batch: Vec::new(),
        }
    }

    /// Starts from a valid design, unless the effort is over first.
    pub(super) fn from_design(
        lottery: Part,
        design: &[Set],
        rng: Stream,
        effort: &mut Effort,
    ) -> Option<Self> {
        let mut local = Self::new(lottery, rng);
        design.iter().all(|&ticket| local.push(ticket, effort)).then_some(local)
    }

    /// Lists the tickets that match most of an open draw, by counting in 64 tickets at once.
    fn list_nearest_tickets(&mut self, draw: Set, effort: &mut Effort) {
        let Part { n, p, t, .. } = self.lottery;
        self.candidates.clear();
        let mut most = 0;
        let mut at_least = [0u64; Set::BITS as usize];
        let at_least = &mut at_least[..t as usize];
        for (start, holders) in
            (0..self.tickets.len()).step_by(64).zip(self.holders.chunks(n as usize))
        {
            at_least.fill(0);
            at_least[0] = first((self.tickets.len() - start).min(64) as u32) as u64;
            for number in members(draw) {
                for hits in (1..at_least.len()).rev() {
                    at_least[hits] |= at_least[hits - 1] & holders[number as usize];
                }
            }
            while at_least.get(most + 1).is_some_and(|&tickets| tickets != 0) {
                most += 1;
                self.candidates.clear();
            }
            self.candidates.extend(members(at_least[most].into()).map(|at| start as u32 + at));
        }
        effort.spend(self.tickets.len().div_ceil(64) * (p * t + 8) as usize);
    }

    /// The best move of a ticket towards a draw.
    #[inline(always)]
    fn best_move(&mut self, at: usize, draw: Set, effort: &mut Effort) -> Option<Move> {
        let Part { n, k, t, .. } = self.lottery;
        let (n, k) = (n as usize, k as usize);
        let Ticket { numbers, frozen, frozen_until, .. } = self.tickets[at];
        let free = if self.step < frozen_until { !frozen } else { Set::MAX };
        let (leaving, entering) = (numbers & !draw & free, draw & !numbers & free);
        let slots = &self.slots[at * n..][..n];
        // For each entering number: the open weight that it wins, less what each slot has a part in.
        members(entering).for_each(|y| self.gains[y as usize * (k + 1)..][..=k].fill(0));
        for &(open, rank) in &self.open {
            if open & entering != 0 && (open & numbers).count_ones() == t - 1 {
                let weight = self.draws[rank as usize][WEIGHT] as i32 + self.base_weight;
                for y in members(open & entering) {
                    let gains = &mut self.gains[y as usize * (k + 1)..][..=k];
                    gains[k] = gains[k].wrapping_add(weight);
                    for slot in members(open & leaving).map(|x| slots[x as usize] as usize) {
                        gains[slot] = gains[slot].wrapping_sub(weight);
                    }
                }
            }
        }
        let mut best: Option<Move> = None;
        for (x, y) in members(leaving).flat_map(|x| members(entering).map(move |y| (x, y))) {
            let slot = slots[x as usize] as usize;
            let losses = &self.losses[(at * k + slot) * self.row_length..][..self.row_length];
            let gains = &self.gains[y as usize * (k + 1)..][..=k];
            let kept = losses.get(y as usize + 1).copied().unwrap_or(0);
            let worth =
                gains[k].wrapping_add(gains[slot]).wrapping_add(kept).wrapping_sub(losses[0]);
            if best.is_none_or(|(known, ..)| worth >= known) {
                best = best.max(Some((worth, self.rng.random(), at, x, y)));
            }
        }
        effort.spend(6 * self.open.len() + 20 * k + 40);
        best
    }
}

impl Moves for Local {
    fn tickets(&self) -> impl ExactSizeIterator<Item = Set> {
        self.tickets.iter().map(|ticket| ticket.numbers)
    }

    fn sole(&self, at: usize) -> u32 {
        self.tickets[at].sole
    }

    fn is_valid(&self) -> bool {
        self.open.is_empty()
    }

    fn rng(&mut self) -> &mut Stream {
        &mut self.rng
    }

    fn remove(&mut self, at: usize, effort: &mut Effort) {
        let last = self.tickets.len() - 1;
        self.count_all_draws::<false>(at, effort);
        if at < last {
            self.count_all_draws::<false>(last, effort);
            self.enter(at, self.tickets[last].numbers, effort);
        }
        self.tickets.pop();
        self.open.retain(|&(_, rank)| self.draws[rank as usize][WINNERS] == 0);
    }

    fn make_step(&mut self, effort: &mut Effort) {
        self.step += 1;
        let (draw, _) = self.open[self.rng.random_range(0..self.open.len() as u32) as usize];
        self.list_nearest_tickets(draw, effort);
        let mut best = None;
        // This gives the loop the processor's own instructions for counting bits.
        natively(
            self.arch,
            #[inline(always)]
            || {
                for at in 0..self.candidates.len() {
                    best = best.max(self.best_move(self.candidates[at] as usize, draw, effort));
                }
            },
        );
        if let Some((_, _, at, leaving, entering)) = best {
            self.exchange(at, leaving, entering);
            effort.spend(Self::ticket_cost(self.lottery) as usize);
        }
        let draws = &mut self.draws;
        self.open.retain(|&(_, rank)| {
            let draw = &mut draws[rank as usize];
            draw[WEIGHT] += u32::from(draw[WINNERS] == 0);
            draw[WINNERS] == 0
        });
        effort.spend(3 * self.open.len() + 50);
    }
}
