//! Permutation groups that are small enough to list.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use coverkit_search::{Effort, Stream};
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::order::is_larger;

/// The image of each point.
pub(crate) type Permutation = Vec<u8>;

/// A lottery's number, or a point of a geometry, which may need more than a byte.
pub(crate) trait Point: Copy + Into<usize> + TryFrom<usize> {}

impl Point for u8 {}
impl Point for u16 {}

/// Passes on a key that is already a hash.
#[derive(Default)]
struct Prehashed(u64);

impl Hasher for Prehashed {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0 = fingerprint(bytes);
    }

    fn write_u64(&mut self, hash: u64) {
        self.0 = hash;
    }
}

/// Stands for a permutation. A clash is too rare to matter, and the verifier has the last word.
fn fingerprint(permutation: &[u8]) -> u64 {
    permutation.chunks(8).fold(0x243f_6a88_85a3_08d3, |hash, chunk| {
        let word = chunk.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
        let wide = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
        wide as u64 ^ (wide >> 64) as u64
    })
}

/// A group with all of its elements, the identity first.
#[derive(Clone)]
pub(crate) struct Group {
    pub(crate) degree: usize,
    pub(crate) generators: Vec<Permutation>,
    elements: Vec<u8>,
    places: HashMap<u64, u32, BuildHasherDefault<Prehashed>>,
}

impl Group {
    pub(crate) fn trivial(degree: usize) -> Self {
        let elements: Vec<u8> = (0..degree).map(|point| point as u8).collect();
        let places = [(fingerprint(&elements), 0)].into_iter().collect();
        Self { degree, generators: Vec::new(), elements, places }
    }

    /// The group of these generators, unless its order is above `most`.
    pub(crate) fn generated(
        degree: usize,
        generators: &[Permutation],
        most: usize,
        effort: &mut Effort,
    ) -> Option<Self> {
        let mut group = Self::trivial(degree);
        generators.iter().all(|generator| group.adjoin(generator, most, effort)).then_some(group)
    }

    pub(crate) fn order(&self) -> usize {
        self.places.len()
    }

    pub(crate) fn elements(&self) -> impl Iterator<Item = &[u8]> {
        self.elements.chunks_exact(self.degree)
    }

    pub(super) fn contains(&self, permutation: &[u8]) -> bool {
        self.places.contains_key(&fingerprint(permutation))
    }

    /// A hash of the cycle types and the orbit lengths. It is the same for groups that differ only
    /// in the names of the points, and seldom the same for others.
    pub(crate) fn signature(&self) -> u64 {
        let lengths = point_orbits(self.degree, &self.generators)
            .into_iter()
            .map(|orbit| fingerprint(&[orbit.len() as u8, 1]));
        self.elements()
            .map(cycle_type)
            .chain(lengths)
            .map(|hash| fingerprint(&hash.to_le_bytes()))
            .fold(0, u64::wrapping_add)
    }

    pub(super) fn element(&self, place: usize) -> &[u8] {
        &self.elements[place * self.degree..][..self.degree]
    }

    /// Adds a generator by Dimino's method, a coset at a time. If the order would pass `most`,
    /// the group stays as it was and the answer is `false`.
    pub(crate) fn adjoin(&mut self, generator: &[u8], most: usize, effort: &mut Effort) -> bool {
        if self.contains(generator) {
            return true;
        }
        let (old, degree) = (self.order(), self.degree);
        self.generators.push(generator.to_vec());
        if is_larger(&self.generators, most, effort) {
            self.generators.pop();
            return false;
        }
        let (mut leader, mut product) = (vec![0; degree], vec![0; degree]);
        let mut coset = 0;
        while coset < self.order() {
            for at in 0..self.generators.len() {
                compose(self.element(coset), &self.generators[at], &mut leader);
                effort.spend(degree + 10);
                if self.contains(&leader) {
                    continue;
                }
                if self.order() + old > most {
                    self.generators.pop();
                    self.elements.truncate(old * degree);
                    self.places.retain(|_, place| (*place as usize) < old);
                    return false;
                }
                for member in 0..old {
                    compose(self.element(member), &leader, &mut product);
                    self.places.insert(fingerprint(&product), self.places.len() as u32);
                    self.elements.extend_from_slice(&product);
                }
                effort.spend(old * (degree + 20));
            }
            coset += old;
        }
        true
    }

    /// A random power of a random element, so that small orders are common.
    pub(crate) fn random_element(&self, rng: &mut Stream) -> Permutation {
        random_power(self.element(rng.random_range(0..self.order() as u32) as usize), rng)
    }

    /// A random proper subgroup, grown until it has `wanted` elements or stops growing.
    pub(crate) fn random_subgroup(
        &self,
        wanted: usize,
        rng: &mut Stream,
        effort: &mut Effort,
    ) -> Self {
        let mut subgroup = Self::trivial(self.degree);
        for _ in 0..8 {
            if subgroup.order() < wanted {
                subgroup.adjoin(&self.random_element(rng), self.order() / 2, effort);
            }
        }
        subgroup
    }

    /// How each generator permutes the cosets of a subgroup.
    pub(crate) fn action_on_cosets(
        &self,
        subgroup: &Self,
        effort: &mut Effort,
    ) -> Vec<Permutation> {
        let mut product = vec![0; self.degree];
        let mut place_of = |a: &[u8], b: &[u8]| {
            compose(a, b, &mut product);
            self.places.get(&fingerprint(&product)).map_or(0, |&place| place as usize)
        };
        let (mut coset_of, mut leaders) = (vec![None; self.order()], Vec::new());
        for (place, element) in self.elements().enumerate() {
            if coset_of[place].is_none() {
                for member in subgroup.elements() {
                    coset_of[place_of(member, element)] = Some(leaders.len() as u8);
                }
                leaders.push(element);
            }
        }
        effort.spend(self.order() * (self.degree + 20));
        let on_cosets = |generator: &Permutation| {
            leaders
                .iter()
                .map(|leader| coset_of[place_of(leader, generator)].unwrap_or(0))
                .collect()
        };
        self.generators.iter().map(on_cosets).collect()
    }
}

/// The orbits of the points under these permutations.
pub(crate) fn point_orbits<P: Point>(degree: usize, generators: &[Vec<P>]) -> Vec<Vec<P>> {
    let mut seen = vec![false; degree];
    let mut orbits = Vec::new();
    for start in 0..degree {
        if std::mem::replace(&mut seen[start], true) {
            continue;
        }
        let (mut orbit, mut done) = (Vec::from_iter(P::try_from(start)), 0);
        while let Some(&point) = orbit.get(done) {
            let images = generators.iter().map(|generator| generator[point.into()]);
            orbit.extend(images.filter(|&image| !std::mem::replace(&mut seen[image.into()], true)));
            done += 1;
        }
        orbits.push(orbit);
    }
    orbits
}

/// A hash of the lengths of a permutation's cycles.
pub(super) fn cycle_type(permutation: &[u8]) -> u64 {
    let (mut seen, mut hash) = ([false; 128], 0u64);
    for start in 0..permutation.len() {
        let (mut point, mut length) = (start, 0);
        while !std::mem::replace(&mut seen[point], true) {
            (point, length) = (permutation[point] as usize, length + 1);
        }
        hash = hash.wrapping_add(if length == 0 { 0 } else { fingerprint(&[length]) });
    }
    hash
}

/// `first`, then `second`.
#[inline]
fn compose(first: &[u8], second: &[u8], product: &mut [u8]) {
    product.iter_mut().zip(first).for_each(|(image, &point)| *image = second[point as usize]);
}

/// The permutation itself, or half of the time a power of smaller order.
pub(crate) fn random_power<P: Point>(permutation: &[P], rng: &mut Stream) -> Vec<P> {
    let cycles = point_orbits(permutation.len(), &[permutation.to_vec()]);
    let longest = cycles.iter().map(Vec::len).max().unwrap_or(1);
    let divisors: Vec<usize> = (2..longest).filter(|&d| longest.is_multiple_of(d)).collect();
    let exponent = *divisors.choose(rng).filter(|_| rng.random_bool(0.5)).unwrap_or(&1);
    let mut power = permutation.to_vec();
    for cycle in cycles {
        for (at, &point) in cycle.iter().enumerate() {
            power[point.into()] = cycle[(at + exponent) % cycle.len()];
        }
    }
    power
}
