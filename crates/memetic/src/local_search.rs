//! Descent over the changes of one, two and three bits.

use coverkit_search::{Run, Stream};
use coverkit_vectors::Split;
use rand::RngExt;

/// Applies improving changes, the smallest kind first, until there is none.
/// Returns `false` if the run has to stop.
pub(crate) fn improve(
    split: &mut Split,
    pairs: usize,
    rng: &mut Stream,
    run: &mut Run<Vec<bool>>,
) -> bool {
    let items = split.sides().len();
    while split.report(run) {
        let start = rng.random_range(0..items);
        let changed = change(split, [[]].into_iter(), run)
            || change(split, (start..items).chain(0..start).map(|item| [item]), run)
            || if items * (items - 1) / 2 <= pairs {
                change(split, (0..items).flat_map(|a| (0..a).map(move |b| [a, b])), run)
            } else {
                change(split, (0..pairs).map(|_| random_pair(items, rng)), run)
            };
        if !changed {
            return split.report(run);
        }
    }
    false
}

/// Applies the first of `starts` that improves when its best further item is added. Returns
/// `false` only if it has tried them all in vain.
fn change<const K: usize>(
    split: &mut Split,
    starts: impl Iterator<Item = [usize; K]>,
    run: &mut Run<Vec<bool>>,
) -> bool {
    for start in starts {
        if let Some(last) = split.best_move(&start) {
            start.into_iter().chain([last]).for_each(|item| split.flip(item));
            return true;
        }
        if split.is_due() && !split.report(run) {
            return true;
        }
    }
    false
}

fn random_pair(items: usize, rng: &mut Stream) -> [usize; 2] {
    let first = rng.random_range(0..items);
    [first, (first + rng.random_range(1..items)) % items]
}
