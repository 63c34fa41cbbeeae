//! A quick bound on the order of a group, which spares listing one that is far too large.

use coverkit_search::Effort;

use super::group::Permutation;

/// The generators that are kept for each stabilizer, and those that are tried for it.
const KEPT: usize = 4;
const TRIED: usize = 10;

/// Whether the group is seen to have more than `most` elements. Its order is the length of a point's
/// orbit times the order of the point's stabilizer, some of whose generators Schreier's lemma gives.
pub(super) fn is_larger(generators: &[Permutation], most: usize, effort: &mut Effort) -> bool {
    let moved = |g: &Permutation| (0..g.len()).find(|&x| g[x] as usize != x);
    let Some(base) = generators.iter().rev().find_map(moved) else { return most == 0 };
    let degree = generators[0].len();
    // For each point of the orbit, in the order of discovery, an element that takes the base to it.
    let mut carriers: Vec<u8> = (0..degree).map(|x| x as u8).collect();
    let (mut places, mut length, mut done) = (vec![usize::MAX; degree], 1, 0);
    places[base] = 0;
    while done < length {
        for generator in generators {
            let image = generator[carriers[done * degree + base] as usize] as usize;
            if places[image] == usize::MAX {
                (places[image], length) = (length, length + 1);
                carriers.extend_from_within(done * degree..(done + 1) * degree);
                carriers[(length - 1) * degree..]
                    .iter_mut()
                    .for_each(|x| *x = generator[*x as usize]);
            }
        }
        done += 1;
    }
    let (mut fixing, mut back) = (Vec::new(), vec![0; degree]);
    for at in 0..TRIED {
        let carrier = |place: usize| &carriers[place * degree..][..degree];
        let generator = &generators[at % generators.len()];
        let out =
            carrier((length - 1) * (TRIED - at) / TRIED).iter().map(|&x| generator[x as usize]);
        let home = carrier(places[out.clone().nth(base).unwrap_or(0) as usize]);
        (0..).zip(home).for_each(|(x, &image)| back[image as usize] = x);
        let element: Permutation = out.map(|x| back[x as usize]).collect();
        if fixing.len() < KEPT && moved(&element).is_some() && !fixing.contains(&element) {
            fixing.push(element);
        }
    }
    effort.spend((length + 2 * TRIED) * degree + 300);
    length > most || is_larger(&fixing, most / length, effort)
}

#[cfg(test)]
mod tests {
    use coverkit_search::{Alarm, stream};

    use super::*;
    use crate::algebra::random_source;

    #[test]
    fn no_group_is_called_larger_than_it_is_and_most_are_seen_to_be_large() {
        let (mut rng, effort) = (stream(1, "order"), &mut Effort::new(u64::MAX, &Alarm::default()));
        let mut seen = 0;
        for n in 4..104 {
            let group = random_source(n, 2000, &mut rng, effort);
            let listed = group.elements().count();
            assert!(!is_larger(&group.generators, listed, effort));
            seen += usize::from(is_larger(&group.generators, listed / 4, effort));
        }
        assert!(seen > 80, "{seen}");
    }
}
