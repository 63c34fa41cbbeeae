//! Which groups share a leaf.
//!
//! Similar groups are put together. Half of them then cancel the other half in all that they have
//! in common, so the short sums of a node are as short as those of much shorter vectors.

use coverkit_search::Stream;
use rand::RngExt;
use rand::seq::SliceRandom;

use crate::groups::{Groups, dot};

/// Steps of the power method. A rough direction is enough, and varies the trees.
const STEPS: usize = 6;

/// A group, with the sign that turns it to the same side as the others.
#[derive(Clone, Copy)]
struct Card {
    group: u32,
    sign: f64,
    score: f64,
}

/// Deals the groups to `leaves` leaves, a power of two: by similarity if `sorted`, and else at
/// random. Every leaf gets an even number of those that count towards the sizes.
pub(super) fn deal(
    groups: &Groups,
    leaves: usize,
    sorted: bool,
    rng: &mut Stream,
    ticks: &mut u64,
) -> Vec<Vec<u32>> {
    let counted = groups.counts.iter().any(|&count| count != 0);
    let (mut paired, mut single): (Vec<u32>, Vec<u32>) = (0..groups.len() as u32)
        .partition(|&group| if counted { groups.counts[group as usize] != 0 } else { sorted });
    if paired.len() % 2 == 1 {
        // The odd one out has nothing to cancel against, so it had better be the shortest.
        let length =
            |at: usize| dot(groups.row(paired[at] as usize), groups.row(paired[at] as usize));
        let shortest = (0..paired.len()).min_by(|&a, &b| length(a).total_cmp(&length(b)));
        single.extend(shortest.map(|at| paired.swap_remove(at)));
    }
    paired.shuffle(rng);
    single.shuffle(rng);
    let mut cards: Vec<Card> =
        paired.into_iter().map(|group| Card { group, sign: 1.0, score: 0.0 }).collect();
    if sorted {
        score(groups, &mut cards, false, rng);
        cards.iter_mut().for_each(|card| card.sign = card.score.signum());
        *ticks += (2 * STEPS * groups.values.len() * (1 + leaves.ilog2() as usize)) as u64;
    }
    let mut hands = Vec::with_capacity(leaves);
    halve(&mut cards, leaves, &mut hands, &mut |cards| {
        if sorted {
            score(groups, cards, true, rng);
            cards.sort_unstable_by(|a, b| a.score.total_cmp(&b.score));
        }
    });
    for group in single {
        // In bit-reversed order, so that the larger leaves are spread evenly over the tree.
        let smallest = (0..leaves).min_by_key(|&at| (hands[at].len(), at.reverse_bits()));
        hands[smallest.unwrap_or(0)].push(group);
    }
    hands
}

fn halve(
    cards: &mut [Card],
    leaves: usize,
    hands: &mut Vec<Vec<u32>>,
    arrange: &mut impl FnMut(&mut [Card]),
) {
    if leaves == 1 {
        return hands.push(cards.iter().map(|card| card.group).collect());
    }
    arrange(cards);
    let (low, high) = cards.split_at_mut(cards.len() / 4 * 2);
    halve(low, leaves / 2, hands, arrange);
    halve(high, leaves / 2, hands, arrange);
}

/// Scores the cards along their principal direction: about their mean if `centred`, and else
/// about zero.
fn score(groups: &Groups, cards: &mut [Card], centred: bool, rng: &mut Stream) {
    let mut direction = vec![0.0; groups.dims];
    cards.iter_mut().for_each(|card| card.score = rng.random_range(-1.0..1.0));
    for _ in 0..STEPS {
        let total: f64 = cards.iter().map(|card| card.score).sum();
        let mean = if centred { total / cards.len() as f64 } else { 0.0 };
        direction.fill(0.0);
        for card in cards.iter() {
            let (weight, row) = (card.sign * (card.score - mean), groups.row(card.group as usize));
            direction.iter_mut().zip(row).for_each(|(sum, &value)| *sum += weight * value as f64);
        }
        let length = direction.iter().map(|x| x * x).sum::<f64>().sqrt().max(f64::MIN_POSITIVE);
        for card in cards.iter_mut() {
            let row = groups.row(card.group as usize).iter().zip(&direction);
            card.score = card.sign * row.map(|(&value, x)| value as f64 * x).sum::<f64>() / length;
        }
    }
}
