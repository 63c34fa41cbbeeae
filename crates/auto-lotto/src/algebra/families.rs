//! Random permutation groups on the numbers of a lottery.
//!
//! A *source* is a random subgroup of a large known group. Every way in which it can permute `n`
//! points is a sum of its actions on the cosets of subgroups, so a random such sum gives groups
//! with fixed points, short orbits and twisted copies of an orbit, all by one method.

use coverkit_search::{Effort, Stream};
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::field::Field;
use super::group::{Group, Permutation, point_orbits, random_power};
use super::mathieu::Stabilizer;

/// The chances of the two families that give most of the best designs, where they fit.
const MATHIEU_CHANCE: f64 = 0.3;
const AFFINE_CHANCE: f64 = 0.3;

/// A large group, from which random elements can be drawn.
enum Family {
    /// `x -> ax + b` modulo the degree.
    Modular(u32),
    Symmetric(u32),
    /// Semilinear maps and translations of a vector space of this dimension.
    Affine(Field, u32),
    /// Semilinear maps of the projective space on this many coordinates.
    Projective(Field, u32),
    /// The elements of the Mathieu group M24 that keep a structure.
    Mathieu(Stabilizer),
    /// Two groups that permute the rows and the columns of a grid.
    Grid(Box<Family>, Box<Family>),
    /// The first group permutes the rows, and each row has an element of the second to itself.
    Wreath(Box<Family>, Box<Family>),
}

impl Family {
    fn random(degree: u32, rng: &mut Stream) -> Self {
        let factors: Vec<u32> = (2..degree).filter(|&d| degree.is_multiple_of(d)).collect();
        loop {
            let dimension = *[1, 1, 2, 2, 3, 4, 5, 6].choose(rng).unwrap_or(&1);
            let field_with = |points: &dyn Fn(u64) -> u64| {
                (2..=degree).find(|&q| points(q.into()) == degree.into()).and_then(Field::new)
            };
            let family = match rng.random_range(0..14) {
                0 => Some(Self::Modular(degree)),
                1 => (degree <= 7).then_some(Self::Symmetric(degree)),
                2..=7 => field_with(&|q| q.pow(dimension)).map(|f| Self::Affine(f, dimension)),
                8..=11 => field_with(&|q| (q.pow(dimension + 1) - 1) / (q - 1))
                    .map(|field| Self::Projective(field, dimension + 1)),
                kind => factors.choose(rng).map(|&rows| {
                    let [a, b] = [rows, degree / rows].map(|d| Box::new(Self::random(d, rng)));
                    if kind == 12 { Self::Grid(a, b) } else { Self::Wreath(a, b) }
                }),
            };
            if let Some(family) = family {
                return family;
            }
        }
    }

    fn element(&self, rng: &mut Stream) -> Permutation {
        loop {
            let map = self.random_map(rng);
            if map.iter().fold(0u128, |seen, &image| seen | 1 << image).count_ones() as usize
                == map.len()
            {
                return random_power(
                    &map.iter().map(|&image| image as u8).collect::<Vec<_>>(),
                    rng,
                );
            }
        }
    }

    /// A random map of the family's form, which may fail to be one to one.
    fn random_map(&self, rng: &mut Stream) -> Vec<u32> {
        // Two random elements of a large group nearly always generate most of it, so elements of
        // its normal subgroups are drawn on purpose.
        let plain = rng.random_bool(0.4);
        match self {
            &Self::Modular(m) => {
                let (a, b) =
                    (if plain { 1 } else { rng.random_range(0..m) }, rng.random_range(0..m));
                (0..m).map(|x| (a * x + b) % m).collect()
            }
            &Self::Symmetric(degree) => {
                let mut map: Vec<u32> = (0..degree).collect();
                map.shuffle(rng);
                map
            }
            Self::Mathieu(stabilizer) => stabilizer.element(rng).map(u32::from).to_vec(),
            Self::Affine(field, dimension) => {
                let points = field.q.pow(*dimension);
                let linear = semilinear_map(field, *dimension, rng);
                let shift =
                    if plain || rng.random_bool(0.5) { rng.random_range(0..points) } else { 0 };
                (0..points).map(|x| field.add(if plain { x } else { linear(x) }, shift)).collect()
            }
            Self::Projective(field, coordinates) => {
                let linear = semilinear_map(field, *coordinates, rng);
                field.point_vectors(*coordinates).map(|x| field.point(linear(x).max(1))).collect()
            }
            Self::Grid(rows, columns) | Self::Wreath(rows, columns) => {
                let (mut down, mut across) = (rows.element(rng), columns.element(rng));
                if plain {
                    down.sort_unstable();
                } else if rng.random_bool(0.4) {
                    across.sort_unstable();
                }
                let mut map = Vec::new();
                for row in down {
                    let start = u32::from(row) * across.len() as u32;
                    map.extend(across.iter().map(|&column| start + u32::from(column)));
                    if matches!(self, Self::Wreath(..)) && rng.random_bool(0.7) {
                        across = columns.element(rng);
                    }
                }
                map
            }
        }
    }
}

/// A random matrix, now and then after a field automorphism, on vectors written in base `q`.
fn semilinear_map<'a>(
    field: &'a Field,
    dimension: u32,
    rng: &mut Stream,
) -> impl Fn(u32) -> u32 + use<'a> {
    let q = field.q;
    let rows: Vec<u32> = (0..dimension).map(|_| rng.random_range(1..q.pow(dimension))).collect();
    let twist = if rng.random_bool(0.3) { rng.random_range(0..q.ilog(field.prime)) } else { 0 };
    move |vector| {
        (0..).zip(&rows).fold(0, |sum, (place, &row)| {
            let scalar = field.pow(vector / q.pow(place) % q, field.prime.pow(twist));
            field.add(sum, field.scale(row, scalar))
        })
    }
}

/// A family to draw a group on `n` points from, and its degree, which often fits with few to spare.
fn random_family(n: u32, rng: &mut Stream, effort: &mut Effort) -> (u32, Family) {
    if (11..=32).contains(&n) && rng.random_bool(MATHIEU_CHANCE) {
        return (24, Family::Mathieu(Stabilizer::random(rng, effort)));
    }
    // The flats of an affine space make such good designs that it pays to leave many points over.
    let powers = [2, 3, 4, 5].into_iter().flat_map(|q| (3..=7).map(move |power| (q, power)));
    let spaces: Vec<(u32, u32)> =
        powers.filter(|&(q, power)| (2 * n / 3..=n).contains(&u32::pow(q, power))).collect();
    if let Some(&(q, power)) = spaces.choose(rng).filter(|_| rng.random_bool(AFFINE_CHANCE)) {
        // A larger field gives a smaller group, of which random elements generate less.
        let (order, dimension) = if rng.random_bool(0.3) { (q.pow(power), 1) } else { (q, power) };
        if let Some(field) = Field::new(order) {
            return (q.pow(power), Family::Affine(field, dimension));
        }
    }
    let degree = if rng.random_bool(0.6) {
        let fixed = *[0, 0, 0, 0, 1, 1, 1, 2, 3, 4].choose(rng).unwrap_or(&0);
        n.saturating_sub(fixed) / *[1, 1, 1, 2, 2, 3].choose(rng).unwrap_or(&1)
    } else {
        rng.random_range(1..=n)
    };
    (degree.max(2), Family::random(degree.max(2), rng))
}

/// A random group of order at most `most`, for actions on `n` points.
pub(crate) fn random_source(n: u32, most: usize, rng: &mut Stream, effort: &mut Effort) -> Group {
    let (degree, family) = random_family(n, rng, effort);
    let mut group = Group::trivial(degree as usize);
    for _ in 0..rng.random_range(2..16) {
        effort.spend(300 * degree as usize);
        group.adjoin(&family.element(rng), most, effort);
    }
    group
}

/// Up to `count` different ways for `source` to permute `n` points, with at most `most_fixed`
/// points fixed. Each is given by the images of the generators.
pub(crate) fn random_actions(
    source: &Group,
    (n, most_fixed): (usize, usize),
    count: usize,
    rng: &mut Stream,
    effort: &mut Effort,
) -> Vec<Vec<Permutation>> {
    let transitive = transitive_actions(source, n, rng, effort);
    let degree = |action: &&Vec<Permutation>| action[0].len();
    let (mut sums, mut shapes) = (Vec::new(), Vec::new());
    for _ in 0..4 * count {
        let mut sum = vec![Permutation::new(); source.generators.len()];
        let (mut shape, mut left) = (Vec::new(), n);
        let power = rng.random_range(1..=2);
        while left > most_fixed || (left > 0 && rng.random_bool(0.85)) {
            let fitting: Vec<_> =
                transitive.iter().filter(|action| degree(action) <= left).collect();
            let Ok(action) = fitting.choose_weighted(rng, |a| degree(a).pow(power) as u32) else {
                break;
            };
            for (whole, part) in sum.iter_mut().zip(*action) {
                whole.extend(part.iter().map(|&image| image + (n - left) as u8));
            }
            shape.push(degree(action));
            left -= degree(action);
        }
        shape.sort_unstable();
        if left <= most_fixed && left < n && sums.len() < count && !shapes.contains(&shape) {
            sum.iter_mut().for_each(|whole| whole.extend((n - left..n).map(|point| point as u8)));
            sums.push(sum);
            shapes.push(shape);
        }
    }
    sums
}

/// Some transitive actions on 2 to `n` points: the source's own orbits, and actions on cosets.
fn transitive_actions(
    source: &Group,
    n: usize,
    rng: &mut Stream,
    effort: &mut Effort,
) -> Vec<Vec<Permutation>> {
    let mut actions = Vec::new();
    for orbit in point_orbits(source.degree, &source.generators) {
        let place = |image: u8| orbit.iter().position(|&point| point == image).unwrap_or(0) as u8;
        let on_orbit = |g: &Permutation| orbit.iter().map(|&x| place(g[x as usize])).collect();
        if (2..=n).contains(&orbit.len()) {
            actions.push(source.generators.iter().map(on_orbit).collect::<Vec<Permutation>>());
        }
    }
    for _ in 0..(5000 / source.order()).min(10) {
        let index = rng.random_range(2..=n.max(2) as u32) as usize;
        let subgroup = source.random_subgroup(source.order().div_ceil(index), rng, effort);
        let index = source.order() / subgroup.order();
        let alike = actions.iter().filter(|action| action[0].len() == index).count();
        if (2..=n).contains(&index) && alike < 3 {
            actions.push(source.action_on_cosets(&subgroup, effort));
        }
    }
    actions
}

#[cfg(test)]
mod tests {
    use coverkit_search::{Alarm, stream};

    use super::*;

    #[test]
    fn an_action_is_a_quotient_of_its_source() {
        let (mut rng, mut effort) = (stream(1, "groups"), Effort::new(u64::MAX, &Alarm::default()));
        let mut checked = 0;
        for n in (2..=128).step_by(3) {
            let source = random_source(n, 500, &mut rng, &mut effort);
            for action in random_actions(&source, (n as usize, 6), 3, &mut rng, &mut effort) {
                let group = Group::generated(n as usize, &action, 500, &mut effort).unwrap();
                assert!(source.order().is_multiple_of(group.order()));
                checked += 1;
            }
        }
        assert!(checked > 30);
    }
}
