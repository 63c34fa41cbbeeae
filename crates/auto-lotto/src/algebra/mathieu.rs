//! Subgroups of the Mathieu group M24, the symmetries of the Golay code.
//!
//! Many of the best designs on about 24 numbers are made of the code's words and of sets near them.
//! Random elements of M24 nearly always generate all of it, so they are drawn from a stabilizer.

use coverkit_search::{Effort, Stream};
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::group::{point_orbits, random_power};

type Element = [u8; 24];

/// Random elements that are kept for a subgroup. So many nearly always generate it.
const KEPT: usize = 4;
/// Enough steps to meet that many of the elements that keep a word of the code.
const MAX_STEPS: usize = 12_000;

/// The elements that keep some sets of points.
pub(super) struct Stabilizer(Vec<Element>);

impl Stabilizer {
    pub(super) fn random(rng: &mut Stream, effort: &mut Effort) -> Self {
        (0..rng.random_range(1..=3)).fold(Self::whole(), |group, _| group.narrowed(rng, effort))
    }

    /// M24 by Conway's generators, on the projective line over GF(23) with infinity last.
    fn whole() -> Self {
        let squares: Vec<u32> = (1..=11).map(|x| x * x % 23).collect();
        let on_line = |map: &dyn Fn(u32) -> u32, zero: u8, infinity: u8| -> Element {
            std::array::from_fn(|x| match x {
                0 => zero,
                23 => infinity,
                _ => (map(x as u32) % 23) as u8,
            })
        };
        let shift = on_line(&|x| x + 1, 1, 23);
        let invert = on_line(&|x| (1..23).find(|y| x * y % 23 == 22).unwrap_or(0), 23, 0);
        let cube = on_line(&|x| x.pow(3) * if squares.contains(&x) { 9 } else { 18 }, 0, 23);
        Self(vec![shift, invert, cube, shift])
    }

    /// The elements that also keep a random set, if a random walk meets enough of them. The set is
    /// some cycles of an element, so that its stabilizer is large.
    fn narrowed(self, rng: &mut Stream, effort: &mut Effort) -> Self {
        let cycles = point_orbits(24, &[random_power(&self.element(rng), rng)]);
        let chance = *[0.15, 0.3, 0.5].choose(rng).unwrap_or(&0.5);
        let set: Vec<u8> =
            cycles.into_iter().filter(|_| rng.random_bool(chance)).flatten().collect();
        let mask: u32 = set.iter().map(|&x| 1 << x).sum();
        let steps: [Element; 8] = std::array::from_fn(|_| self.element(rng));
        let (mut kept, mut walk) = (Vec::new(), self.element(rng));
        for _ in 0..MAX_STEPS {
            walk = product(&walk, &steps[rng.random_range(0..8u32) as usize]);
            effort.spend(20);
            if set.iter().all(|&x| mask >> walk[x as usize] & 1 == 1) {
                kept.push(std::mem::replace(&mut walk, self.element(rng)));
                if kept.len() == KEPT {
                    break;
                }
            }
        }
        if kept.len() >= 2 { Self(kept) } else { self }
    }

    pub(super) fn element(&self, rng: &mut Stream) -> Element {
        let factors = (0..rng.random_range(20..30)).filter_map(|_| self.0.choose(rng));
        factors.fold(std::array::from_fn(|x| x as u8), |word, factor| product(&word, factor))
    }
}

fn product(first: &Element, second: &Element) -> Element {
    first.map(|x| second[x as usize])
}

#[cfg(test)]
mod tests {
    use coverkit_lottery::subsets::{Set, members, only};
    use coverkit_search::{Alarm, stream};

    use super::*;
    use crate::algebra::geometry::octads;

    #[test]
    fn every_element_maps_the_octads_to_themselves() {
        let (mut rng, effort) = (stream(1, "M24"), &mut Effort::new(u64::MAX, &Alarm::default()));
        let octads = octads();
        for _ in 0..20 {
            let element = Stabilizer::random(&mut rng, effort).element(&mut rng);
            let image = |octad: Set| members(octad).map(|x| only(element[x as usize].into())).sum();
            assert!(octads.iter().all(|&octad| octads.contains(&image(octad))));
        }
    }
}
