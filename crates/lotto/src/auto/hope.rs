//! Choosing a part to improve, by pricing constructions at sizes that their parts might reach.

use std::collections::BTreeMap;

use coverkit_search::Stream;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::schedule::History;
use crate::Lottery;
use crate::construct::{Plan, Rule, Sizer};

/// Draws a size for each part between its lower bound and its best design. The more turns a part
/// has had in vain, the rarer a size far below the best.
struct Hope<'a> {
    plan: &'a mut Plan,
    histories: &'a BTreeMap<Lottery, History>,
    salt: u64,
    drawn: BTreeMap<Lottery, u64>,
}

impl Sizer for Hope<'_> {
    fn size(&mut self, part: Lottery) -> u64 {
        let size = self.plan.size(part);
        if size <= 2 || size == u64::MAX || part.t == 1 {
            return size;
        }
        *self.drawn.entry(part).or_insert_with(|| {
            let history = self.histories.get(&part);
            let floor = history.map_or_else(|| part.floor() as u64, |history| history.floor);
            let failures = history.map_or(0, |history| history.failures);
            let key = u32::from_le_bytes([part.n, part.k, part.p, part.t].map(|a| a as u8));
            let mut rng = Stream::seed_from_u64(self.salt ^ u64::from(key));
            let luck = rng.random::<f64>().powf(1.5 + f64::from(failures) / 6.0);
            // Bounds are far below the truth for large designs, so no hope goes under a half.
            let gap = size.saturating_sub(floor).min(size / 2);
            size - ((gap as f64 * luck + rng.random::<f64>()) as u64).min(gap)
        })
    }
}

/// A part of the construction that looks best at hoped-for sizes, if that beats the best design.
pub(super) fn promising_part(
    lottery: Lottery,
    plan: &mut Plan,
    histories: &BTreeMap<Lottery, History>,
    salt: u64,
    rng: &mut Stream,
) -> Option<Lottery> {
    let known = plan.size(lottery);
    let rules = Rule::fitting(lottery, &[], true);
    let mut hope = Hope { plan, histories, salt, drawn: BTreeMap::new() };
    let (size, rule) =
        rules.into_iter().map(|rule| (rule.size(lottery, &mut hope), rule)).min_by_key(|a| a.0)?;
    if size >= known {
        return None;
    }
    let mut parts = Vec::new();
    for term in rule.terms(lottery, &mut hope) {
        let whole = term.size(hope.plan) as f64;
        for part in term.parts {
            let saving = 1.0 - hope.size(part) as f64 / hope.plan.size(part) as f64;
            parts.extend((saving > 0.0).then_some((part, whole * saving)));
        }
    }
    parts.choose_weighted(rng, |&(_, saving)| saving).ok().map(|&(part, _)| part)
}
