//! The orbits of sets of numbers under a group.

use std::ops::BitOr;

use coverkit_lottery::subsets::{Set, first, members, only};
use coverkit_search::{Effort, Stream};
use pulp::Arch;
use rand::RngExt;
use rand::seq::SliceRandom;

use crate::algebra::{Group, point_orbits};
use crate::search::natively;

/// Longer lists of orbits would take too long to sort.
pub(super) const MAX_ORBITS: usize = 600_000;
/// The elements of a group that are applied at once.
const LANES: usize = 16;

/// One set of an orbit, and the orbit's length.
pub(super) type Orbit = (Set, u32);

/// A mask that has room for the numbers. The narrower it is, the more a vector instruction takes.
pub(super) trait Word:
    Copy + Ord + Default + BitOr<Output = Self> + Into<Set> + TryFrom<Set>
{
    #[inline(always)]
    fn of(set: Set) -> Self {
        Self::try_from(set).unwrap_or_default()
    }
}

impl Word for u32 {}
impl Word for u64 {}
impl Word for u128 {}

/// A group's elements, laid out to map a set by all of them at once.
pub(super) struct Images<W> {
    n: u32,
    pub(super) order: usize,
    /// For each number, its image under each element, and then empty sets to fill the lanes.
    table: Vec<[W; LANES]>,
    /// The chunks of lanes for one number.
    width: usize,
    /// The images of the set that was mapped last.
    mapped: Vec<[W; LANES]>,
    pub(super) arch: Arch,
}

impl<W: Word> Images<W> {
    pub(super) fn new(group: &Group, rng: &mut Stream, effort: &mut Effort) -> Self {
        // In random order, a set that does not lead its orbit is found out after a few elements.
        let mut elements: Vec<&[u8]> = group.elements().collect();
        elements.shuffle(rng);
        let (order, width) = (group.order(), group.order().div_ceil(LANES));
        let mapped = vec![[W::default(); LANES]; width];
        let mut table = mapped.repeat(group.degree);
        for (x, images) in table.chunks_mut(width).enumerate() {
            let images = images.as_flattened_mut().iter_mut();
            images.zip(&elements).for_each(|(image, g)| *image = W::of(only(g[x].into())));
        }
        effort.spend(order * group.degree);
        Self { n: group.degree as u32, order, table, width, mapped, arch: Arch::new() }
    }

    /// The ticks of one pass over so many chunks of lanes.
    #[inline(always)]
    fn pass(chunks: usize) -> usize {
        chunks * size_of::<W>().pow(2) / 32 + 2
    }

    /// The image of a set under each element, with repeats.
    pub(super) fn of_set(&mut self, set: Set, effort: &mut Effort) -> &[W] {
        self.mapped.fill([W::default(); LANES]);
        natively(
            self.arch,
            #[inline(always)]
            || {
                for number in members(set) {
                    let more = self.table[number as usize * self.width..].as_flattened();
                    let images = self.mapped.as_flattened_mut().iter_mut();
                    images.zip(more).for_each(|(image, &more)| *image = *image | more);
                }
            },
        );
        effort.spend(set.count_ones() as usize * Self::pass(self.width) + 10);
        &self.mapped.as_flattened()[..self.order]
    }

    /// The largest mask of a set's orbit.
    pub(super) fn orbit_of(&mut self, set: Set, effort: &mut Effort) -> Orbit {
        let (arch, own, images) = (self.arch, W::of(set), self.of_set(set, effort));
        let (leader, fixing) = natively(
            arch,
            #[inline(always)]
            || {
                let see = |(most, fixing): (W, u32), &image: &W| {
                    (most.max(image), fixing + u32::from(image == own))
                };
                images.iter().fold((own, 0), see)
            },
        );
        (leader.into(), self.order as u32 / fixing)
    }

    /// The orbits of sets of this size whose lengths pass a test, unless they are too many.
    pub(super) fn orbits(
        &self,
        size: u32,
        mut keep: impl FnMut(u32) -> bool,
        effort: &mut Effort,
    ) -> Option<Vec<Orbit>> {
        let flip = if 2 * size > self.n && size < self.n { first(self.n) } else { 0 };
        let size = if flip == 0 { size } else { self.n - size };
        let mut orbits = Vec::new();
        let visit = |set: Set, length| {
            orbits.extend(keep(length).then_some((set ^ flip, length)));
            orbits.len() <= MAX_ORBITS
        };
        natively(
            self.arch,
            #[inline(always)]
            || self.each_leader(size, visit, effort),
        )?;
        Some(orbits)
    }

    /// Visits the largest mask of each orbit. Such a set without its smallest number leads its
    /// orbit too, so only leaders are extended.
    #[inline(always)]
    fn each_leader(
        &self,
        size: u32,
        mut visit: impl FnMut(Set, u32) -> bool,
        effort: &mut Effort,
    ) -> Option<()> {
        let mut images = vec![[W::default(); LANES]; self.width * (size as usize + 1)];
        let (mut set, mut missing, mut number): (Set, _, _) = (0, size, size - 1);
        loop {
            while number >= set.trailing_zeros().min(self.n) {
                if set == 0 {
                    return Some(());
                }
                (number, missing) = (set.trailing_zeros() + 1, missing + 1);
                set &= set - 1;
            }
            let grown = W::of(set | only(number));
            let (deeper, own) = images.split_at_mut(missing as usize * self.width);
            let deeper = &mut deeper[(missing as usize - 1) * self.width..];
            let more = &self.table[number as usize * self.width..];
            let mut passed = 0;
            for ((deeper, own), more) in deeper.iter_mut().zip(&*own).zip(more) {
                let mapped: [W; LANES] = std::array::from_fn(|lane| own[lane] | more[lane]);
                if mapped.iter().fold(false, |any, &image| any | (image > grown)) {
                    break;
                }
                (*deeper, passed) = (mapped, passed + 1);
            }
            effort.spend(2 * Self::pass(passed + 1) + 2);
            if passed < self.width {
                number += 1;
            } else if missing > 1 {
                (set, missing, number) = (grown.into(), missing - 1, missing - 2);
            } else {
                let fixing: u32 =
                    deeper.as_flattened().iter().map(|&a| u32::from(a == grown)).sum();
                effort.spend(10);
                (visit(grown.into(), self.order as u32 / fixing) && !effort.is_over())
                    .then_some(())?;
                number += 1;
            }
        }
    }

    /// Random tickets that a subgroup fixes, since those are the ones with short orbits. They are
    /// drawn for about these ticks.
    pub(super) fn sample(
        &mut self,
        (k, group): (u32, &Group),
        ticks: u64,
        rng: &mut Stream,
        effort: &mut Effort,
    ) -> Option<Vec<Orbit>> {
        let (mut orbits, end) = (Vec::new(), effort.spent() + ticks);
        while effort.spent() < end && orbits.len() < MAX_ORBITS {
            let generators: Vec<_> =
                (0..rng.random_range(1..=3)).map(|_| group.random_element(rng)).collect();
            let as_set = |orbit: Vec<u8>| orbit.into_iter().map(|x| only(x.into())).sum();
            let mut pieces: Vec<Set> =
                point_orbits(group.degree, &generators).into_iter().map(as_set).collect();
            effort.spend(60 * group.degree);
            for _ in 0..1 << (pieces.len() - 1).min(6) {
                pieces.shuffle(rng);
                let fit = |ticket: Set, piece: &Set| {
                    Some(ticket | piece).filter(|a| a.count_ones() <= k).unwrap_or(ticket)
                };
                let ticket = pieces.iter().fold(0, fit);
                orbits.extend((ticket.count_ones() == k).then(|| self.orbit_of(ticket, effort)));
                effort.spend(6 * pieces.len() + 30);
            }
            (!effort.is_over()).then_some(())?;
        }
        orbits.sort_unstable();
        orbits.dedup();
        Some(orbits)
    }
}

#[cfg(test)]
pub(super) mod tests {
    use std::collections::BTreeSet;

    use coverkit_lottery::subsets::choose;
    use coverkit_search::{Alarm, stream};

    use super::*;
    use crate::algebra::{random_actions, random_source};

    /// Some group on `n` numbers.
    pub(in crate::search::orbits) fn group(n: u32, rng: &mut Stream, effort: &mut Effort) -> Group {
        loop {
            let source = random_source(n, 200, rng, effort);
            if let Some(action) = random_actions(&source, (n as usize, 3), 1, rng, effort).pop() {
                return Group::generated(n as usize, &action, 200, effort).unwrap();
            }
        }
    }

    /// The orbit by its definition.
    pub(in crate::search::orbits) fn orbit(group: &Group, set: Set) -> BTreeSet<Set> {
        group.elements().map(|g| members(set).map(|x| only(g[x as usize].into())).sum()).collect()
    }

    fn check<W: Word>(n: u32, size: u32, rng: &mut Stream, effort: &mut Effort) {
        let group = group(n, rng, effort);
        let (mut images, mut all) = (Images::<W>::new(&group, rng, effort), BTreeSet::new());
        let listed = images.orbits(size, |_| true, effort).unwrap();
        let sampled = images.sample((size, &group), 20_000, rng, effort).unwrap();
        for &(set, length) in listed.iter().chain(&sampled) {
            let orbit = orbit(&group, set);
            assert_eq!((set.count_ones(), orbit.len()), (size, length as usize));
            all.extend(orbit);
        }
        let total: u32 = listed.iter().map(|&(_, length)| length).sum();
        assert_eq!([all.len() as u128, total.into()], [choose(n, size); 2]);
    }

    #[test]
    fn the_orbits_hold_every_set_once_at_each_width() {
        let (rng, effort) =
            (&mut stream(1, "images"), &mut Effort::new(u64::MAX, &Alarm::default()));
        (1..=12).for_each(|size| check::<u32>(12, size, rng, effort));
        for size in [2, 3] {
            check::<u32>(32, size, rng, effort);
            check::<u64>(64, 64 - size, rng, effort);
        }
        check::<u128>(128, 2, rng, effort);
    }
}
