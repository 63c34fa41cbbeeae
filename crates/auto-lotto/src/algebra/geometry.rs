//! Covering designs from finite geometry.

use std::collections::BTreeSet;

use coverkit_lottery::subsets::{Set, choose, each_subset, first, members, only};

use super::field::{Field, is_prime_power};

/// Larger geometries have too many blocks to be of use on 128 numbers.
const MAX_POINTS: u32 = 400;
/// The hyperplanes of a projective space are no more than its points.
const MAX_HYPERPLANES: u32 = 3300;
const MAX_BLOCKS: u64 = 2_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    /// The flats of a projective space that `t` points span.
    Projective,
    /// The same in an affine space.
    Affine,
    /// The circles of an inversive space, which form a Steiner system with `t = 3`.
    Inversive,
    /// The Steiner system S(5,8,24), or what is derived from it for a smaller `t`.
    Witt,
}

/// A geometry in which any `t` points lie on a block. It is small: blocks are made on request.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Geometry {
    kind: Kind,
    q: u32,
    dimension: u32,
    t: u32,
}

impl Geometry {
    /// Every geometry of a useful size for this `t`.
    pub(crate) fn all(t: u32) -> Vec<Self> {
        let mut all = Vec::new();
        for q in (2..20u32).filter(|&q| t >= 2 && is_prime_power(q)) {
            for dimension in 2..=MAX_HYPERPLANES.ilog(q) {
                let flats = [Kind::Projective, Kind::Affine].into_iter().filter(|_| dimension >= t);
                let kinds = flats.chain((t == 3 && q > 2).then_some(Kind::Inversive));
                all.extend(kinds.map(|kind| Self { kind, q, dimension, t }));
            }
        }
        all.extend((3..=5).contains(&t).then_some(Self {
            kind: Kind::Witt,
            q: 2,
            dimension: 0,
            t,
        }));
        all.retain(|geometry| {
            let most = if geometry.is_code() { MAX_HYPERPLANES } else { MAX_POINTS };
            geometry.points() <= most && geometry.count() <= MAX_BLOCKS
        });
        all
    }

    /// Whether the blocks are the hyperplanes of a projective space.
    pub(crate) fn is_code(&self) -> bool {
        self.kind == Kind::Projective && self.dimension == self.t
    }

    /// Whether any placement on it is also one on a projective space.
    pub(crate) fn lies_in_projective(&self) -> bool {
        self.kind == Kind::Affine || self.kind == Kind::Inversive && self.dimension == 2
    }

    pub(crate) fn points(&self) -> u32 {
        self.points_in(self.dimension)
    }

    pub(crate) fn block_size(&self) -> u32 {
        match self.kind {
            Kind::Witt => self.t + 3,
            Kind::Inversive => self.q + 1,
            _ => self.points_in(self.t - 1),
        }
    }

    fn points_in(&self, dimension: u32) -> u32 {
        match self.kind {
            Kind::Projective => (self.q.pow(dimension + 1) - 1) / (self.q - 1),
            Kind::Affine => self.q.pow(dimension),
            Kind::Inversive => self.q.pow(dimension) + 1,
            Kind::Witt => self.t + 19,
        }
    }

    /// How many blocks there are.
    pub(crate) fn count(&self) -> u64 {
        let q = u64::from(self.q);
        let subspaces = |of: u32, rank: u32| {
            (0..rank).fold(1, |count, i| count * (q.pow(of - i) - 1) / (q.pow(i + 1) - 1))
        };
        let Self { dimension, t, .. } = *self;
        match self.kind {
            Kind::Projective => subspaces(dimension + 1, t),
            Kind::Affine => subspaces(dimension + 1, t) - subspaces(dimension, t),
            Kind::Inversive => (q.pow(dimension).pow(3) - q.pow(dimension)) / (q.pow(3) - q),
            Kind::Witt => (choose(t + 19, t) / choose(t + 3, t)) as u64,
        }
    }

    /// The points of each block.
    pub(crate) fn blocks(&self) -> Vec<Vec<u32>> {
        if self.kind == Kind::Witt {
            let fixed = first(24) & !first(self.points());
            let through = octads().into_iter().filter(|octad| octad & fixed == fixed);
            return through.map(|octad| members(octad & !fixed).collect()).collect();
        }
        if self.kind == Kind::Inversive {
            return Field::new(self.q.pow(self.dimension))
                .map_or(Vec::new(), |field| circles(&field, self.q));
        }
        let Some(field) = Field::new(self.q) else { return Vec::new() };
        let mut blocks = match self.dimension == self.t {
            true => hyperplanes(&field, self.dimension + 1),
            false => flats(&field, self.dimension + 1, self.t),
        };
        if self.kind == Kind::Affine {
            let at_infinity = (self.points() - 1) / (self.q - 1);
            for block in &mut blocks {
                *block = block.iter().filter_map(|point| point.checked_sub(at_infinity)).collect();
            }
            blocks.retain(|block| !block.is_empty());
        }
        blocks
    }

    /// If the points are those of a projective space, its field and its count of coordinates.
    pub(crate) fn space(&self) -> Option<(Field, u32)> {
        Some((Field::new(self.q).filter(|_| self.kind == Kind::Projective)?, self.dimension + 1))
    }
}

/// The words of weight 8 in the extended Golay code, which the shifts of the squares modulo 23 span.
pub(super) fn octads() -> Vec<Set> {
    let squares: Set = (1..=11).map(|x| only(x * x % 23)).sum();
    let mut words = vec![0];
    for shift in 0..12 {
        let word = (squares << shift | squares >> (23 - shift)) & first(23) | only(23);
        words.extend(words.clone().into_iter().map(|other| other ^ word));
    }
    words.retain(|word: &Set| word.count_ones() == 8);
    words
}

/// The images of one hyperplane under a Singer cycle, which is found among the companion matrices.
fn hyperplanes(field: &Field, coordinates: u32) -> Vec<Vec<u32>> {
    let (q, top) = (field.q, field.q.pow(coordinates - 1));
    let points = ((top * q - 1) / (q - 1)) as usize;
    let cycle_of = |tail: u32| {
        let next = |&a: &u32| {
            Some(field.add(a % top * q, field.scale(tail, a / top))).filter(|&next| next >= q)
        };
        let cycle: Vec<u32> =
            std::iter::successors(Some(1), next).map(|a| field.point(a)).collect();
        (cycle.len() == points).then_some(cycle)
    };
    let cycle = (1..top * q).filter(|tail| tail % q != 0).find_map(cycle_of).unwrap_or_default();
    let one: Vec<usize> = (0..cycle.len()).filter(|&at| cycle[at] < (top - 1) / (q - 1)).collect();
    (0..points).map(|shift| one.iter().map(|at| cycle[(at + shift) % points]).collect()).collect()
}

/// The projective points of each subspace of this rank, from its basis in reduced echelon form.
fn flats(field: &Field, coordinates: u32, rank: u32) -> Vec<Vec<u32>> {
    let q = field.q;
    let mut blocks = Vec::new();
    each_subset(first(coordinates), rank, 0, &mut |pivots| {
        let free: u32 = members(pivots).map(|pivot| (first(pivot) & !pivots).count_ones()).sum();
        for mut digits in 0..u64::from(q).pow(free) {
            let (mut span, mut block) = (vec![0], Vec::new());
            for pivot in members(pivots) {
                let mut row = q.pow(pivot);
                for place in members(first(pivot) & !pivots) {
                    row += (digits % u64::from(q)) as u32 * q.pow(place);
                    digits /= u64::from(q);
                }
                block.extend(span.iter().map(|&lower| field.point(field.add(row, lower))));
                if block.len() as u32 * (q - 1) + 1 < q.pow(rank) {
                    let multiples = (0..q).map(|scalar| field.scale(row, scalar));
                    span = multiples
                        .flat_map(|a| span.iter().map(move |&b| field.add(a, b)))
                        .collect();
                }
            }
            blocks.push(block);
        }
    });
    blocks
}

/// The images of the line over the subfield of order `q` in the projective line over `field`,
/// whose point at infinity is numbered last.
fn circles(field: &Field, q: u32) -> Vec<Vec<u32>> {
    let infinity = field.q;
    let subfield: Vec<u32> = (0..field.q).filter(|&a| field.pow(a, q) == a).collect();
    let mut lines = BTreeSet::new();
    for (a, b) in (1..field.q).flat_map(|a| (0..field.q).map(move |b| (a, b))) {
        let mut line: Vec<u32> = subfield.iter().map(|&x| field.add(field.mul(a, x), b)).collect();
        line.sort_unstable();
        lines.insert(line);
    }
    // The other circles are the inverses of the lines that miss 0, moved to start at each point.
    let mut blocks = Vec::new();
    for line in lines {
        for start in (0..field.q).filter(|_| line[0] != 0) {
            let others = line.iter().map(|&x| field.add(field.inverse(x), start));
            if others.clone().all(|point| point > start) {
                blocks.push(others.chain([start]).collect());
            }
        }
        blocks.push([line, vec![infinity]].concat());
    }
    blocks
}

/// A transversal design on the numbers below `n`, where number `x` is in group `x % groups`: any
/// `t` numbers of different groups lie on a block. Blocks are the graphs of the polynomials of
/// degree below `t` over GF(q), so `groups` is at most `q + 1`, and `n` at most `q * groups`.
pub(crate) fn transversal_blocks(n: u32, groups: u32, t: u32, q: u32) -> Vec<Set> {
    let Some(field) = Field::new(q) else { return Vec::new() };
    let graph = |polynomial: u32| {
        let coefficients = (0..t).map(move |place| polynomial / q.pow(place) % q);
        let value = |x: u32| match x == q {
            true => polynomial % q,
            false => coefficients.clone().fold(0, |sum, c| field.add(field.mul(sum, x), c)),
        };
        (0..groups).map(|x| value(x) * groups + x).filter(|&number| number < n).map(only).sum()
    };
    (0..q.pow(t)).map(graph).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use coverkit_lottery::subsets::{choose, rank};

    #[test]
    fn each_geometry_covers_its_sets_with_the_blocks_that_it_counts() {
        let mut checked = 0;
        for geometry in (2..=5).flat_map(Geometry::all).filter(|g| g.points() <= 65) {
            let blocks = geometry.blocks();
            assert_eq!(blocks.len() as u64, geometry.count(), "{geometry:?}");
            let mut covered = vec![false; choose(geometry.points(), geometry.t) as usize];
            for block in blocks {
                let set = block.into_iter().fold(0, |set, point| set | only(point));
                assert_eq!(set.count_ones(), geometry.block_size());
                each_subset(set, geometry.t, 0, &mut |part| covered[rank(part)] = true);
            }
            assert!(covered.iter().all(|&covered| covered), "{geometry:?}");
            checked += 1;
        }
        assert!(checked > 40);
    }
}
