//! The methods that work on a part: where each fits, and how much of the effort it gets.

use coverkit_lottery::listing_cost;

use super::source::Source;
use super::tuning::{REACH, SHARES, TURNS};
use crate::construct::Plan;
use crate::part::Part;
use crate::search::{Local, fitting_cost, least_cost_of_group};

/// The ticks for each nonzero of the matrix that an exact search builds.
pub(super) const MATRIX_TICKS: usize = 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    Polish,
    Orbits,
    Descend,
    Restart,
    Induce,
    Prove,
}

pub(super) const METHODS: [Method; 6] = [
    Method::Polish,
    Method::Orbits,
    Method::Descend,
    Method::Restart,
    Method::Induce,
    Method::Prove,
];

/// How a method has done on a part.
#[derive(Clone, Copy, Default)]
pub(super) struct Account {
    pub(super) ticks: u64,
    /// Turns since it last improved the part.
    pub(super) failures: u32,
    pub(super) smallest: Option<u64>,
}

impl Method {
    /// The ticks that it needs before it starts to search, if it fits the part at all.
    /// `known` is the size of the part's best design.
    pub(super) fn setup_cost(self, part: Part, known: u64, plan: &mut Plan) -> Option<u64> {
        let sizes = part.sizes();
        let ticket_cost = Local::ticket_cost(part);
        let local = || {
            Local::bytes(part, 2 * known)
                .filter(|_| ticket_cost < REACH.ticket_cost)
                .map(|_| known * ticket_cost)
        };
        let listing =
            || listing_cost(&part.lottery(), known as usize).filter(|&cost| cost < REACH.listing);
        let nonzeros = sizes.tickets.saturating_mul(sizes.draws_per_ticket);
        match self {
            Self::Polish => local(),
            Self::Restart => listing().map(|cost| 2 * cost + known * fitting_cost(part)),
            Self::Orbits => least_cost_of_group(part).map(|cost| TURNS.least_groups * cost),
            Self::Descend => Some(0),
            Self::Induce => if part.p == part.t { Some(local().unwrap_or(0)) } else { listing() }
                .filter(|_| !Source::fitting(part, known, plan).is_empty()),
            Self::Prove => (nonzeros <= REACH.proof_nonzeros && known <= REACH.proof_tickets)
                .then(|| MATRIX_TICKS as u64 * nonzeros as u64),
        }
    }

    /// Its claim on the effort for a part, whose best design may be `built` by a construction.
    pub(super) fn share(self, part: Part, known: u64, built: bool, account: Account) -> f64 {
        let failures = f64::from(account.failures);
        let excess = account.smallest.map_or(failures * SHARES.excess_per_failure, |smallest| {
            smallest.saturating_sub(known + 1) as f64 / known as f64
        });
        let nearness = (-SHARES.steepness * excess).exp();
        let [fading, luck, lingering] =
            [SHARES.fading, SHARES.luck, SHARES.lingering].map(|left| left.powf(failures));
        let ticket_cost = Local::ticket_cost(part) as f64;
        let (is_covering, slow) = (part.p == part.t, ticket_cost >= SHARES.quick_move);
        let crawling = ticket_cost >= SHARES.crawling_move;
        // Searching the whole seldom beats a split that is ahead, and if `t` is small, not for long.
        let is_split = (built || part.t <= 3) && !is_covering && part.p + 1 >= 2 * part.t;
        let speed = (SHARES.quick_move / ticket_cost).min(1.0).sqrt();
        match self {
            Self::Polish => SHARES.polish[usize::from(slow)].at_least(fading * speed),
            Self::Restart if is_covering => SHARES.restart[0].on_top(nearness * fading),
            Self::Restart if is_split => SHARES.restart[0].on_top(nearness * speed),
            Self::Restart if crawling => SHARES.restart[2].on_top(nearness * luck),
            Self::Restart => SHARES.restart[1].on_top(nearness),
            Self::Orbits if is_split => SHARES.orbits[0].at_least(nearness.max(luck) * speed),
            Self::Orbits if part.t == 2 || built && !is_covering => {
                SHARES.orbits[0].at_least(nearness.max(luck))
            }
            Self::Orbits if part.n > SHARES.few_numbers => {
                SHARES.orbits[1].at_least(nearness.max(luck))
            }
            Self::Orbits => SHARES.orbits[2].at_least((nearness * lingering).sqrt().max(luck)),
            Self::Induce if is_covering => {
                let lasting = SHARES.lasting * nearness.sqrt();
                SHARES.induce[0].at_least(lasting.max(nearness.max(luck) * lingering))
            }
            Self::Induce => {
                SHARES.induce[1].at_least(if slow { 1.0 } else { nearness * lingering })
            }
            Self::Prove => SHARES.prove.on_top(fading),
            Self::Descend if built || is_split => {
                SHARES.descend_when_built.at_least(lingering.sqrt())
            }
            Self::Descend => SHARES.descend.on_top(fading),
        }
    }

    /// The ticks of its next turn. Turns grow with what it has `spent`, so that the long runs that
    /// hard parts need do come.
    pub(super) fn turn(self, spent: u64, setup: u64) -> u64 {
        let grown = (TURNS.first + spent / TURNS.growth_divisor).min(TURNS.longest);
        match self {
            // The tree starts anew each time, so each turn is as long as all before it.
            Self::Prove => TURNS.first + spent.min(TURNS.longest),
            Self::Orbits => grown.min(TURNS.longest_orbits).max(setup),
            Self::Polish => (TURNS.polish_factor * grown).min(TURNS.longest_polish).max(setup),
            _ => grown.max(setup),
        }
    }
}

/// The covering design that a slow lottery is the complement of, since more methods fit that.
pub(super) fn quicker_complement(part: Part) -> Option<Part> {
    let is_slow = Local::ticket_cost(part) as f64 >= SHARES.quick_move;
    let other = Part::from(part.lottery().complement()?);
    (is_slow && part.p > part.t && other.p == other.t && other.p < part.p).then_some(other)
}
