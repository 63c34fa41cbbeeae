//! The covering problem of a lottery under a group, after Kramer and Mesner: a row for each orbit
//! of draws, and a column for each orbit of tickets, which costs its length.

use std::collections::BTreeSet;

use coverkit_lottery::subsets::choose;
use coverkit_matrix::{Lists, Matrix};
use coverkit_search::{Effort, Stream, stream};
use coverkit_weighting::Walk;
use rand::RngExt;

use super::cells::Cells;
use super::classes;
use super::dense::DenseWalk;
use super::images::{Images, MAX_ORBITS, Orbit, Word};
use super::sliced::Test;
use super::tuning::MATRICES;
use crate::algebra::Group;
use crate::part::Part;

/// A nonzero of a sparse matrix costs about as much as this many cells of a dense one.
const CELLS_PER_NONZERO: usize = 60;
/// About what a row of a tested matrix costs, with its part in the first steps of a search.
const TICKS_PER_ROW: usize = 150;
/// The most draws whose orbits are listed.
const MAX_DRAWS: u128 = 100_000_000;
/// The most sets of `t` numbers whose orbits are tabled: in all, and on one ticket or draw.
const MAX_PARTS: [u128; 2] = [25_000_000, 5000];

/// The ticks to list the orbits of the sets of a size. A mask twice as wide takes four times as many.
fn listing_cost(n: u32, size: u32) -> usize {
    (choose(n, size).min(1 << 40) as usize / 4) << (2 * n.div_ceil(32).next_power_of_two().ilog2())
}

/// The ticks to table the classes of `t`-sets, unless they are too many.
fn table_cost(lottery: Part) -> Option<usize> {
    let Part { n, k, p, t } = lottery;
    let fits = choose(n, t) <= MAX_PARTS[0] && choose(k.max(p), t) <= MAX_PARTS[1];
    fits.then(|| choose(n, t) as usize * 2 * t as usize)
}

/// The ticks that one group takes at the least, unless the lottery is too large.
pub(crate) fn least_cost_of_group(lottery: Part) -> Option<u64> {
    (choose(lottery.n, lottery.p) <= MAX_DRAWS).then_some(())?;
    let table = Test::new(lottery).map(|_| 0).or(table_cost(lottery))?;
    Some((2 * listing_cost(lottery.n, lottery.p) + table) as u64)
}

/// A matrix with more rows than this is kept sparse.
pub(super) fn sparse_height(lottery: Part) -> usize {
    lottery.sizes().draws_per_ticket as usize * CELLS_PER_NONZERO
}

/// About the ticks of a matrix under a group of this order: for its rows, and for each column.
/// The test comes with them if it is the quicker way.
pub(super) fn costs(lottery: Part, order: usize) -> (usize, usize, Option<Test>) {
    let Part { k, p, t, .. } = lottery;
    let (rows, sparse) = (lottery.sizes().draws as usize / order + 1, sparse_height(lottery));
    let by_classes = table_cost(lottery).map(|table| {
        let column = rows.min(sparse).max(20 * choose(k, t) as usize);
        (table / 8 + 8 * rows * choose(p, t) as usize, column, None)
    });
    let by_test = Test::new(lottery).filter(|_| rows <= sparse).map(|test| {
        (TICKS_PER_ROW * rows, test.cost(order.min(300).div_ceil(3), rows), Some(test))
    });
    // A matrix has about two thousand columns.
    let best =
        by_classes.into_iter().chain(by_test).min_by_key(|(rows, column, _)| rows + 2000 * column);
    best.unwrap_or((usize::MAX, 0, None))
}

/// What to put in the matrix.
pub(super) struct Limits<'a> {
    /// No orbit is longer than this.
    pub(super) tickets: u64,
    /// About the ticks to spend on it. Orbits whose tickets overlap least are kept.
    pub(super) ticks: usize,
    /// Orbits to keep in any case, and to start from.
    pub(super) start: &'a [Orbit],
}

pub(super) enum Entries {
    Dense(Cells),
    /// The columns of each row.
    Sparse(Lists),
}

enum Search {
    Dense(DenseWalk),
    Sparse(Walk, Matrix),
}

/// A row-weighting search of the kind that suits the matrix.
pub(super) struct Cover {
    orbits: Vec<Orbit>,
    search: Search,
    /// About the ticks of ten steps.
    pub(super) stride: u64,
}

impl Cover {
    /// The search, unless some row has no column or the effort is over.
    pub(super) fn new<W: Word>(
        lottery: Part,
        (group, images): (&Group, &mut Images<W>),
        limits: &Limits,
        rng: &mut Stream,
        effort: &mut Effort,
    ) -> Option<Self> {
        let Part { n, k, p, .. } = lottery;
        let fits = |length: u32| u64::from(length) <= limits.tickets;
        let order = images.order;
        let listing = listing_cost(n, k) + choose(n, k).min(1 << 40) as usize / order * 40;
        let mut orbits = if listing <= MATRICES.listing * limits.ticks {
            // Where orbits of full length are too many, a sample of them has to do.
            let share = (MAX_ORBITS / 2 * order) as f64 / choose(n, k) as f64;
            let keep = |length| {
                fits(length)
                    && ((length as usize) < order || share >= 1.0 || rng.random_bool(share))
            };
            images.orbits(k, keep, effort)?
        } else {
            images.sample((k, group), limits.ticks as u64, rng, effort)?
        };
        orbits.retain(|&(_, length)| fits(length));
        (!orbits.is_empty()).then_some(())?;
        let (orbits, entries) = match costs(lottery, order).2 {
            Some(test) => {
                let draws = images.orbits(p, |_| true, effort)?;
                let (orbits, cells) = test.matrix((orbits, &draws), images, limits, rng, effort)?;
                (orbits, Entries::Dense(cells))
            }
            None => classes::matrix(lottery, orbits, images, limits, rng, effort)?,
        };
        let mut kept: BTreeSet<&Orbit> = limits.start.iter().collect();
        let start: Vec<u32> = (0..orbits.len() as u32)
            .filter(|&at| {
                kept.remove(&orbits[at as usize]) && rng.random_bool(MATRICES.keep_chance)
            })
            .collect();
        let (rng, costs) = (stream(rng.random(), "orbits"), orbits.iter().map(|orbit| orbit.1));
        let (stride, search) = match entries {
            Entries::Dense(cells) => {
                let stride =
                    cells.rows() * cells.width() / 300 + 10 * cells.rows() + 4 * cells.width();
                (stride, Search::Dense(DenseWalk::new(cells, costs.collect(), &start, rng)))
            }
            Entries::Sparse(rows) => {
                let stride = 20 * orbits.len() * choose(k, lottery.t) as usize;
                let matrix = Matrix::from_rows(costs.map(i64::from).collect(), rows).ok()?;
                (stride, Search::Sparse(Walk::new(&matrix, &start, None, false, rng), matrix))
            }
        };
        Some(Self { orbits, search, stride: stride as u64 + 5000 })
    }

    /// Searches for these ticks, or until a cover costs `enough`, and returns the best cost.
    pub(super) fn advance(&mut self, ticks: u64, enough: u64, effort: &mut Effort) -> u64 {
        effort.nested(ticks, |stage| match &mut self.search {
            Search::Dense(walk) => {
                walk.advance(enough, stage);
                walk.ceiling
            }
            Search::Sparse(walk, matrix) => {
                while walk.ceiling() as u64 > enough && walk.advance(matrix, stage) {}
                walk.ceiling() as u64
            }
        })
    }

    /// The best cover: no orbit, until there is one.
    pub(super) fn best(&self) -> impl ExactSizeIterator<Item = Orbit> {
        let columns = match &self.search {
            Search::Dense(walk) => &walk.best,
            Search::Sparse(walk, _) => walk.best(),
        };
        columns.iter().map(|&column| self.orbits[column as usize])
    }
}
