//! Turning a plan's rules into tickets.

use super::plan::Plan;
use super::rules::{Rule, Sizer};
use crate::Lottery;
use crate::algebra::transversal_blocks;
use crate::subsets::{Set, each_subset, first, members, only, smallest};

impl Plan {
    /// The best design known for a part. It has no more tickets than the part's size.
    pub(crate) fn design(&mut self, part: Lottery) -> Vec<Set> {
        let mut design = match self.rule(part) {
            Some(rule) => self.apply(rule, part),
            None => vec![0; self.size(part).min(1) as usize],
        };
        pad(part, &mut design);
        design
    }

    /// The rule's tickets, some of which may have fewer than `k` numbers.
    pub(super) fn apply(&mut self, rule: Rule, lottery: Lottery) -> Vec<Set> {
        let Lottery { n, k, p, t } = lottery;
        let terms = rule.terms(lottery, self);
        let part = |at: usize| terms[at].parts[0];
        let mut design = Vec::new();
        match rule {
            Rule::Found => design = self.found[&lottery].clone(),
            Rule::Disjoint => {
                design.extend((0..=n - p).step_by(k as usize).map(|at| first(k) << at & first(n)));
            }
            Rule::Subsets => {
                let (pool, fixed) = (first(n + t - p), first(k - t));
                each_subset(pool & !fixed, t, fixed, &mut |ticket| design.push(ticket));
            }
            Rule::Geometry(geometry) => {
                let kept = |block: Vec<u32>| block.into_iter().filter(|&x| x < n).map(only).sum();
                design.extend(geometry.blocks().into_iter().map(kept).filter(useful(t)));
            }
            Rule::Ignore => design = self.design(part(0)),
            Rule::Widen => design.extend(self.design(part(0)).iter().map(|a| a | only(n - 1))),
            Rule::AddNumber => {
                design = self.design(part(0));
                design.extend(self.design(part(1)).iter().map(|ticket| ticket | only(n - 1)));
            }
            Rule::Multiply(m) => {
                let spread = |&ticket: &Set| members(ticket).map(|x| first(m) << (x * m)).sum();
                design.extend(self.design(part(0)).iter().map(spread).map(|a: Set| a & first(n)));
            }
            Rule::Split { numbers, .. } => {
                design = self.design(part(0));
                design.extend(self.design(part(1)).iter().map(|ticket| ticket << numbers));
            }
            Rule::Product(numbers) => {
                for [left, right] in terms.iter().map(|term| term.parts) {
                    let (left, right) = (self.design(left), self.design(right));
                    design.extend(
                        left.iter().flat_map(|a| right.iter().map(move |b| a | b << numbers)),
                    );
                }
            }
            Rule::Transversal(q) => {
                design.extend(transversal_blocks(n, k, t, q).into_iter().filter(useful(t)));
                each_subset(first(k), t - 1, 0, &mut |groups| {
                    let pool: Vec<u32> = (0..n).filter(|x| groups & only(x % k) != 0).collect();
                    let inner = self.design(part(1)).into_iter();
                    let named =
                        |a| members(a).filter_map(|x| pool.get(x as usize)).map(|&x| only(x)).sum();
                    design.extend(inner.map(named).filter(useful(t)));
                });
            }
            Rule::Complement => design.extend(self.design(part(0)).iter().map(|a| first(n) & !a)),
        }
        design
    }
}

fn useful(t: u32) -> impl Fn(&Set) -> bool {
    move |ticket| ticket.count_ones() >= t
}

/// Fills each ticket up to `k` numbers, or to all `n` if those are fewer.
pub(crate) fn pad(lottery: Lottery, design: &mut [Set]) {
    for ticket in design {
        *ticket |= smallest(first(lottery.n) & !*ticket, lottery.k - ticket.count_ones());
    }
}

/// The tickets with the number that fewest hold taken out, and whether each held it.
fn strike_rarest(n: u32, design: &[Set]) -> impl Iterator<Item = (Set, bool)> {
    let mut degrees = [0; Set::BITS as usize];
    design.iter().flat_map(|&ticket| members(ticket)).for_each(|x| degrees[x as usize] += 1);
    let rarest = (0..n).min_by_key(|&x| degrees[x as usize]).unwrap_or(0);
    let below = first(rarest);
    design
        .iter()
        .map(move |ticket| (ticket & below | ticket >> 1 & !below, ticket & only(rarest) != 0))
}

/// A design for `(n-1,k,p,t)`.
pub(crate) fn without_rarest_number(lottery: Lottery, design: &[Set]) -> Vec<Set> {
    let tickets = strike_rarest(lottery.n, design).map(|(ticket, _)| ticket);
    let mut smaller: Vec<Set> = tickets.filter(useful(lottery.t)).collect();
    pad(Lottery { n: lottery.n - 1, ..lottery }, &mut smaller);
    smaller
}

/// From a covering design, the derived design for `(n-1,k-1,t-1,t-1)`.
pub(crate) fn through_rarest_number(lottery: Lottery, design: &[Set]) -> Vec<Set> {
    strike_rarest(lottery.n, design).filter_map(|(ticket, held)| held.then_some(ticket)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::verify::losing_draw;

    #[test]
    fn every_rule_that_fits_gives_a_valid_design_within_its_price() {
        let mut kinds = std::collections::HashSet::new();
        for n in [4, 7, 9, 11] {
            let mut plan = Plan::new(n);
            let all = (1..n.min(10)).flat_map(|k| (1..n.min(8)).map(move |p| (k, p)));
            for (k, p, t) in all.flat_map(|(k, p)| (1..=k.min(p).min(4)).map(move |t| (k, p, t))) {
                let lottery = Lottery { n, k, p, t };
                if plan.rule(lottery).is_none() {
                    continue;
                }
                for rule in Rule::fitting(lottery, plan.geometries(t), true) {
                    let price = rule.size(lottery, &mut plan);
                    // The largest geometries are slow to list, and would never be chosen here.
                    if price > 1000 {
                        continue;
                    }
                    let mut design = plan.apply(rule, lottery);
                    pad(lottery, &mut design);
                    assert!(design.len() as u64 <= price, "{lottery} by {rule:?}");
                    assert!(design.iter().all(|a| a.count_ones() == k && a & !first(n) == 0));
                    assert_eq!(losing_draw(&lottery, &design), None, "{lottery} by {rule:?}");
                    kinds.insert(std::mem::discriminant(&rule));
                }
            }
        }
        assert_eq!(kinds.len(), 11);
    }
}
