//! Finds the pairs of two lists that nearly cancel, without trying all.
//!
//! Points are sorted into cells by their nearest of a few random pivots, and cells are divided in
//! the same way until they are small. Only points of one cell are compared. A close pair that one
//! round separates may meet in the next. Since the pivots are points themselves, the cells follow
//! the data's own shape and scales.

use std::ops::Range;

use coverkit_search::{Alarm, Stream};
use pulp::Arch;
use rand::RngExt;

use super::distances::{Close, Nearest, PANEL, Panels, Points};
use super::harvest::Harvest;
use super::list::List;
use super::metric::Metric;

/// The most threads that share one join. Each has its own copy of the points.
pub(super) const MAX_SHARES: usize = 4;
/// Cells that are still large at this depth are made of points too alike to divide.
const MAX_DEPTH: usize = 6;
/// The most rows, or points, that are handled between two looks at the alarm.
const STRETCH: usize = 1024;

/// One thread's share of the join of two lists.
pub(super) struct Join<'a> {
    pub(super) lists: [&'a List; 2],
    pub(super) keep: usize,
    pub(super) salts: &'a [i64],
    /// The objective to beat.
    pub(super) objective: i64,
    pub(super) is_root: bool,
    /// What makes a sum short, if not its plain length.
    pub(super) metric: Option<&'a Metric>,
    pub(super) shares: usize,
    pub(super) alarm: &'a Alarm,
    /// No further round starts once this rings.
    pub(super) patience: Alarm,
}

impl<'a> Join<'a> {
    /// What it finds, and the ticks spent.
    pub(super) fn run(&self, rng: &mut Stream) -> (Harvest<'a>, u64) {
        let (dims, sizes) = (self.lists[0].dims, self.lists.map(List::len));
        let scale = 1.0 / self.lists[0].peak.max(self.lists[1].peak).max(1) as f32;
        let unit = self.metric.is_none().then_some(scale);
        let harvest =
            Harvest::new(self.lists, self.salts, unit, self.keep, self.objective, self.is_root);
        if self.alarm.rings() {
            return (harvest, 0);
        }
        let mut points = self.lists.map(|list| Points {
            coordinates: match self.metric {
                Some(metric) => metric.coordinates(&list.values),
                None => list.values.iter().map(|&value| value as f32 * scale).collect(),
            },
            entries: (0..list.len() as u32).map(|index| 2 * index).collect(),
        });
        // With more measures, close pairs are less close, and need larger cells and more rounds.
        let all = 2 * sizes[0] as u64 * sizes[1] as u64;
        let tries = (self.keep.max(sizes[0].midpoint(sizes[1])) * (32 + 16 * dims.min(32))) as u64;
        // The pair that the root looks for is far closer than the others.
        let rounds = if self.is_root { (dims / 8 + 1).min(2) } else { (dims / 4 + 1).min(5) };
        let rounds = rounds.div_ceil(self.shares);
        let cells = all / tries;
        let mut sieve = Sieve {
            join: self,
            dims,
            cell_pairs: (all / cells.max(1).pow(2) * 2).max(2048),
            harvest,
            patience: 16 * self.keep.max(sizes[0]),
            spare: Vec::new(),
            panels: Panels::default(),
            pivots: Vec::new(),
            labels: Vec::new(),
            total: sizes[0] + sizes[1],
            ticks: (3 * (sizes[0] + sizes[1]) * dims) as u64,
            arch: Arch::new(),
            rng,
        };
        let whole = sizes.map(|size| 0..size);
        if cells <= 2 * rounds as u64 {
            sieve.total *= 2;
            sieve.compare(&points, whole.clone());
            points[1].coordinates.iter_mut().for_each(|value| *value = -*value);
            points[1].entries.iter_mut().for_each(|entry| *entry ^= 1);
            sieve.compare(&points, whole);
        } else {
            for round in 0..rounds {
                if round == 0 || !self.patience.rings() {
                    sieve.divide(&points, whole.clone(), 0);
                }
            }
        }
        let Sieve { mut harvest, ticks, .. } = sieve;
        if !self.is_root && !self.alarm.rings() {
            harvest.shortest.prune_to(self.keep);
        }
        let ticks = ticks + ((40 + dims / 2) * harvest.shortest.offered) as u64;
        (harvest, ticks)
    }
}

struct Sieve<'a, 'b> {
    join: &'b Join<'a>,
    dims: usize,
    /// A cell with no more pairs than this is compared in full.
    cell_pairs: u64,
    harvest: Harvest<'a>,
    /// The most pairs to look at. Only lists full of repeated sums come to it.
    patience: usize,
    /// Buffers for the cells of each depth, the shallowest last.
    spare: Vec<[Points; 2]>,
    panels: Panels,
    pivots: Vec<f32>,
    labels: Vec<u8>,
    /// The points that the first round has to get through.
    total: usize,
    ticks: u64,
    arch: Arch,
    rng: &'b mut Stream,
}

impl Sieve<'_, '_> {
    fn is_over(&self) -> bool {
        self.harvest.shortest.offered > self.patience || self.join.alarm.rings()
    }

    fn divide(&mut self, points: &[Points; 2], cell: [Range<usize>; 2], depth: usize) {
        let pairs = cell[0].len() as u64 * cell[1].len() as u64;
        if pairs == 0 || self.is_over() {
            return;
        }
        if depth > 0 && pairs <= 2 * self.cell_pairs {
            return self.compare(points, cell);
        }
        if depth == MAX_DEPTH {
            let most = self.cell_pairs.isqrt() as usize;
            return self.compare(points, cell.map(|r| r.start..r.end.min(r.start + most)));
        }
        let wanted = (4 * pairs / self.cell_pairs).isqrt() as usize;
        let count = if wanted <= 2 * PANEL || wanted > PANEL * PANEL / 2 {
            wanted
        } else {
            2 * wanted.isqrt()
        };
        let count = count.clamp(2, PANEL);
        self.pivots.clear();
        for side in [0, 1].into_iter().cycle().take(count) {
            let at = self.rng.random_range(cell[side].clone());
            self.pivots.extend(&points[side].coordinates[at * self.dims..][..self.dims]);
        }
        self.panels.load(&self.pivots, self.dims);
        let mut sorted = self.spare.pop().unwrap_or_default();
        let starts =
            [0, 1].map(|s| self.sort(&points[s], cell[s].clone(), depth == 0, &mut sorted[s]));
        if let [Some(left), Some(right)] = starts {
            for at in 0..count {
                self.divide(&sorted, [left[at]..left[at + 1], right[at]..right[at + 1]], depth + 1);
            }
        }
        self.spare.push(sorted);
    }

    /// Copies points in the order of their pivots, and returns where each pivot's points start.
    /// They are measured from their pivot from then on, which keeps the floats' digits useful.
    fn sort(
        &mut self,
        points: &Points,
        range: Range<usize>,
        signed: bool,
        sorted: &mut Points,
    ) -> Option<[usize; PANEL + 1]> {
        let dims = self.dims;
        let rows = &points.coordinates[range.start * dims..range.end * dims];
        self.labels.clear();
        for rows in rows.chunks(STRETCH * dims) {
            if self.join.alarm.rings() {
                return None;
            }
            let labels = &mut self.labels;
            self.arch.dispatch(Nearest { rows, pivots: &self.panels, signed, labels });
        }
        let mut starts = [0; PANEL + 1];
        self.labels.iter().for_each(|&label| starts[usize::from(label / 2) + 1] += 1);
        (0..PANEL).for_each(|at| starts[at + 1] += starts[at]);
        if sorted.entries.len() < range.len() {
            sorted.entries.resize(range.len(), 0);
            sorted.coordinates.resize(rows.len(), 0.0);
        }
        let mut next = starts;
        self.ticks += (range.len() * (14 + 3 * dims / 2)) as u64;
        for ((row, &entry), &label) in
            rows.chunks_exact(dims).zip(&points.entries[range]).zip(&self.labels)
        {
            let (pivot, turned) = (usize::from(label / 2), label & 1);
            let (at, sign) = (next[pivot], 1.0 - 2.0 * f32::from(turned));
            next[pivot] += 1;
            sorted.entries[at] = entry ^ u32::from(turned);
            let offsets = row.iter().zip(&self.pivots[pivot * dims..][..dims]);
            for (out, (value, centre)) in
                sorted.coordinates[at * dims..][..dims].iter_mut().zip(offsets)
            {
                *out = sign * value - centre;
            }
        }
        Some(starts)
    }

    /// Harvests every close pair of a cell.
    fn compare(&mut self, points: &[Points; 2], cell: [Range<usize>; 2]) {
        let dims = self.dims;
        let pairs = cell[0].len() as f64 * cell[1].len() as f64;
        let progress = (cell[0].len() + cell[1].len()) as f64 / self.total as f64 / pairs;
        let stretches = |range: &Range<usize>, step: usize| {
            let end = range.end;
            range.clone().step_by(step).map(move |start| start..end.min(start + step))
        };
        for b in stretches(&cell[1], STRETCH) {
            for a in stretches(&cell[0], (STRETCH * 16 / dims).clamp(4, STRETCH / 4)) {
                if self.is_over() {
                    return;
                }
                let harvest = &mut self.harvest;
                harvest.shortest.progress += progress * (a.len() * b.len()) as f64;
                let (rows, points) =
                    (points[0].slice(a.clone(), dims), points[1].slice(b.clone(), dims));
                self.arch.dispatch(Close {
                    rows,
                    points,
                    dims,
                    panels: &mut self.panels,
                    sink: harvest,
                });
                let tiles = a.len() * b.len().next_multiple_of(PANEL);
                self.ticks += (tiles * (dims + 4) / 64 + (a.len() + b.len()) * dims + 100) as u64;
            }
        }
    }
}
