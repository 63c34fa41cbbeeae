//! A partition that keeps its sums.

use coverkit_search::{Run, Stream};
use pulp::Arch;
use rand::RngExt;

use crate::Vectors;
use crate::scan::{LANES, Scan};

/// What setting up a scan or moving an item costs for each measure, counted in values read.
const READS_PER_MEASURE: u64 = 12;
/// What it costs besides.
const READS_PER_CALL: u64 = 80;

/// A partition with its gaps, for local search. Methods panic on an item that does not exist.
///
/// It counts the values that it reads, and [`report`](Self::report) charges a run one unit of work
/// for every [`READS_PER_UNIT`](Self::READS_PER_UNIT), so that a unit takes about the same time
/// on problems of any shape.
#[derive(Clone, Debug)]
pub struct Split<'a> {
    problem: &'a Vectors,
    sides: Vec<bool>,
    gaps: Vec<i64>,
    /// The items, those of side 0 first, so that a scan of one side reads one range.
    order: Vec<u32>,
    place: Vec<u32>,
    boundary: usize,
    /// Twice the values, one measure after another, in `order`.
    columns: Vec<i64>,
    target: Vec<i64>,
    reads: u64,
    arch: Arch,
}

impl<'a> Split<'a> {
    /// The values read in one unit of work.
    pub const READS_PER_UNIT: u64 = 50_000;

    /// The partition whose items alternate between the sides.
    pub fn new(problem: &'a Vectors) -> Self {
        Self::with_sides(problem, (0..problem.items()).map(|item| item % 2 == 1).collect())
    }

    /// A random partition whose sizes the problem allows.
    pub fn random(problem: &'a Vectors, rng: &mut Stream) -> Self {
        let mut split =
            Self::with_sides(problem, (0..problem.items()).map(|_| rng.random()).collect());
        split.equalize(rng);
        split
    }

    fn with_sides(problem: &'a Vectors, sides: Vec<bool>) -> Self {
        let (items, dims) = (problem.items(), problem.dims());
        let mut split = Self {
            problem,
            sides,
            gaps: vec![0; dims],
            order: vec![0; items],
            place: vec![0; items],
            boundary: 0,
            columns: vec![0; (items + LANES) * dims],
            target: vec![0; dims],
            reads: 0,
            arch: Arch::new(),
        };
        split.lay_out();
        split
    }

    /// Makes everything else agree with `sides`, in one pass.
    fn lay_out(&mut self) {
        self.boundary = self.sides.iter().filter(|&&side| !side).count();
        self.gaps.fill(0);
        let (mut next, stride) = ([0, self.boundary], self.sides.len() + LANES);
        for (item, (values, &side)) in self.problem.iter().zip(&self.sides).enumerate() {
            let at = next[usize::from(side)];
            next[usize::from(side)] += 1;
            (self.order[at], self.place[item]) = (item as u32, at as u32);
            let sign = 1 - 2 * i64::from(side);
            for (dim, (gap, &value)) in self.gaps.iter_mut().zip(values).enumerate() {
                self.columns[dim * stride + at] = 2 * value;
                *gap += sign * value;
            }
        }
        self.charge(4 * (self.problem.values().len() + 2 * self.sides.len()) as u64);
    }

    /// Each item's side.
    pub fn sides(&self) -> &[bool] {
        &self.sides
    }

    /// For each measure, the sum of side 0 less the sum of side 1.
    pub fn gaps(&self) -> &[i64] {
        &self.gaps
    }

    /// The largest absolute gap.
    pub fn objective(&self) -> i64 {
        self.gaps.iter().map(|gap| gap.abs()).fold(0, i64::max)
    }

    /// Moves an item to the other side.
    pub fn flip(&mut self, item: usize) {
        let side = self.sides[item];
        move_across(&mut self.gaps, self.problem.item(item), side);
        self.sides[item] = !side;
        let edge = if side { self.boundary } else { self.boundary - 1 };
        self.boundary = if side { edge + 1 } else { edge };
        let from = self.place[item] as usize;
        self.place.swap(item, self.order[edge] as usize);
        self.order.swap(from, edge);
        for column in self.columns.chunks_exact_mut(self.sides.len() + LANES) {
            column.swap(from, edge);
        }
        self.charge_call();
    }

    /// Moves every item to its side in `sides`, which has one for each.
    pub fn assign(&mut self, sides: &[bool]) {
        if self.sides.iter().zip(sides).filter(|(a, b)| a != b).count() > sides.len() / 4 {
            self.sides.copy_from_slice(sides);
            return self.lay_out();
        }
        for (item, &side) in sides.iter().enumerate() {
            if self.sides[item] != side {
                self.flip(item);
            }
        }
        self.charge(4 * sides.len() as u64);
    }

    /// If the problem asks for equal sizes, moves random items of the larger side until it has them.
    pub fn equalize(&mut self, rng: &mut Stream) {
        while !self.allows(self.excess()) {
            let larger = self.places(self.excess() < 0);
            self.flip(self.order[rng.random_range(larger)] as usize);
        }
    }

    /// The item of the other side that is best to swap with `item`, if that lowers the objective.
    pub fn best_swap(&mut self, item: usize) -> Option<usize> {
        self.scan(&[item], !self.sides[item], self.objective()).map(|(partner, _)| partner)
    }

    /// The item that is best to move together with the distinct items `others`, if that lowers the
    /// objective and leaves sizes that the problem allows.
    pub fn best_move(&mut self, others: &[usize]) -> Option<usize> {
        let shift = |side: bool| if side { 2 } else { -2 };
        let excess = self.excess() + others.iter().map(|&i| shift(self.sides[i])).sum::<i64>();
        let (mut best, mut limit) = (None, self.objective());
        for side in [false, true] {
            if self.allows(excess + shift(side))
                && let Some((item, value)) = self.scan(others, side, limit)
            {
                (best, limit) = (Some(item), value);
            }
        }
        self.charge(READS_PER_CALL);
        best
    }

    /// The 1-swap local search of Kojić and Savić: each item in turn is swapped with its best
    /// partner, until no swap improves. Returns `false` if the run has to stop.
    pub fn descend(&mut self, run: &mut Run<Vec<bool>>) -> bool {
        let items = self.sides.len();
        let (mut item, mut unimproved) = (0, 0);
        while unimproved < items {
            unimproved += 1;
            // Every swap has one item on side 0.
            if !self.sides[item]
                && let Some(partner) = self.best_swap(item)
            {
                self.flip(item);
                self.flip(partner);
                unimproved = 0;
            }
            if self.is_due() && !self.report(run) {
                return false;
            }
            item = if item + 1 == items { 0 } else { item + 1 };
        }
        self.report(run)
    }

    /// Counts a caller's own work, as so many values read.
    pub fn charge(&mut self, reads: u64) {
        self.reads += reads;
    }

    /// Whether a whole unit of work has been done since the last report.
    pub fn is_due(&self) -> bool {
        self.reads >= Self::READS_PER_UNIT
    }

    /// Charges `run` for the work done, and offers it this partition if the problem allows its
    /// sizes. Returns `false` if the run has to stop.
    pub fn report(&mut self, run: &mut Run<Vec<bool>>) -> bool {
        self.charge_call();
        run.spend((self.reads / Self::READS_PER_UNIT).min(run.work_left().unwrap_or(u64::MAX)));
        self.reads %= Self::READS_PER_UNIT;
        if self.allows(self.excess()) {
            run.offer(self.objective(), || self.sides.clone());
        }
        !run.should_stop()
    }

    fn charge_call(&mut self) {
        self.charge(READS_PER_CALL + READS_PER_MEASURE * self.gaps.len() as u64);
    }

    /// How many more items side 0 has than side 1.
    fn excess(&self) -> i64 {
        2 * self.boundary as i64 - self.sides.len() as i64
    }

    fn allows(&self, excess: i64) -> bool {
        !self.problem.equal_size() || excess.abs() <= 1
    }

    fn places(&self, side: bool) -> std::ops::Range<usize> {
        if side { self.boundary..self.sides.len() } else { 0..self.boundary }
    }

    /// The item of `side` to move along with `others` for the least objective below `limit`.
    fn scan(&mut self, others: &[usize], side: bool, limit: i64) -> Option<(usize, i64)> {
        self.target.copy_from_slice(&self.gaps);
        for &item in others {
            move_across(&mut self.target, self.problem.item(item), self.sides[item]);
        }
        if side {
            self.target.iter_mut().for_each(|gap| *gap = -*gap);
        }
        let found = Scan {
            columns: &self.columns,
            stride: self.sides.len() + LANES,
            places: self.places(side),
            target: &self.target,
            limit,
            allowed: |place: usize| !others.contains(&(self.order[place] as usize)),
        }
        .run(self.arch);
        self.charge_call();
        self.charge(found.reads);
        found.best.map(|(place, value)| (self.order[place] as usize, value))
    }
}

/// Updates `gaps` for an item that leaves `side`.
#[inline]
fn move_across(gaps: &mut [i64], values: &[i64], side: bool) {
    for (gap, &value) in gaps.iter_mut().zip(values) {
        *gap += if side { 2 * value } else { -2 * value };
    }
}

#[cfg(test)]
mod tests {
    use coverkit_search::{Problem, stream};

    use super::*;
    use crate::testing::awkward;

    /// The verifier's value after moving `items`, if the sizes are then valid.
    fn after(split: &Split, items: &[usize]) -> Option<i64> {
        let mut sides = split.sides().to_vec();
        items.iter().for_each(|&item| sides[item] ^= true);
        split.problem.verify(&sides).ok()
    }

    #[test]
    fn sums_and_best_moves_agree_with_the_verifier() {
        for seed in 0..150 {
            let (problem, rng) = (awkward(seed, 70), &mut stream(seed, "split"));
            let items = problem.items();
            let mut split = Split::random(&problem, rng);
            for _ in 0..6 {
                let sides = split.sides().iter().map(|side| side ^ rng.random_bool(0.25));
                split.assign(&sides.collect::<Vec<bool>>());
                split.equalize(rng);
                let (now, item) = (split.objective(), rng.random_range(0..items));
                assert_eq!(after(&split, &[]), Some(now));

                let best = |split: &Split, swap: bool| {
                    let partners = (0..items).filter(|&other| other != item);
                    let partners =
                        partners.filter(|&o| !swap || split.sides[o] != split.sides[item]);
                    partners
                        .filter_map(|other| after(split, &[item, other]))
                        .min()
                        .filter(|&v| v < now)
                };
                let (swap, pair) = (split.best_swap(item), split.best_move(&[item]));
                assert_eq!(
                    swap.and_then(|other| after(&split, &[item, other])),
                    best(&split, true)
                );
                assert_eq!(
                    pair.and_then(|other| after(&split, &[item, other])),
                    best(&split, false)
                );
            }
        }
    }
}
