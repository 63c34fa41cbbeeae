//! One thread's search for a point of each half within reach of each other.
//!
//! A region holds points of both halves. The larger set is cut at a value of one column, and each
//! part takes along the points of the other set that are within reach of it. Small regions are
//! compared pair by pair.

use coverkit_search::Alarm;
use pulp::Arch;

use super::filter::{Filter, LANES, Line, Scale};
use super::halves::{Column, Halves, Items};

/// A region with no more pairs than this is compared.
const SMALL_PAIRS: usize = 1 << 16;
/// Nor with more points than this in one half.
const SMALL_POINTS: usize = 4096;
/// Buffers that hold more points than this are given back to the system.
const SPARE_POINTS: usize = 1 << 16;
/// Points that are moved between two looks at the alarm.
const STRETCH: usize = 1 << 14;
/// The most columns that are weighed for a cut, or used by the filter.
const MAX_COLUMNS: usize = 64;
/// The filter takes columns until about this share of the pairs is expected to pass.
const PASS_RATE: f64 = 1e-4;

/// Points of both halves that may be within reach of each other.
pub(super) struct Region {
    pub(super) points: [Vec<u32>; 2],
    /// Its estimated share of the whole search.
    pub(super) share: f64,
}

impl Region {
    pub(super) fn len(&self) -> usize {
        self.points[0].len() + self.points[1].len()
    }
}

/// What all workers read.
pub(super) struct Shared<'a> {
    pub(super) items: &'a Items,
    pub(super) halves: &'a Halves,
    /// The columns to cut and filter by.
    pub(super) columns: &'a [usize],
    pub(super) alarm: &'a Alarm,
}

/// How a sample of points lies in one column.
#[derive(Clone, Copy)]
struct Spread {
    column: usize,
    /// The mean distance from the mean, in units of the reach.
    width: f64,
    /// A value near the mean, with sampled points on both sides unless the width is 0.
    cut: i64,
}

#[derive(Default)]
pub(super) struct Worker {
    pub(super) stack: Vec<Region>,
    /// The best pair that it has met since this was last taken, with its objective.
    pub(super) best: Option<(i64, [u32; 2])>,
    /// Ticks spent, and shares finished, since these were last taken.
    pub(super) ticks: u64,
    pub(super) done: f64,
    reach: Vec<i64>,
    spare: Vec<Vec<u32>>,
    scratch: Vec<u32>,
    spreads: Vec<Spread>,
    rows: Vec<u16>,
    lines: Vec<Line>,
}

impl Worker {
    /// The widest columns of the whole problem, in units of their reach.
    pub(super) fn widest_columns(items: &Items, tabled: usize, reach: &[i64]) -> Vec<usize> {
        let ranks = items.order.len() - tabled..items.order.len();
        let mut widths = vec![0.0; items.columns];
        for rank in ranks {
            for ((width, value), reach) in widths.iter_mut().zip(items.row(rank)).zip(reach) {
                *width += (*value as f64 / (*reach.max(&0) + 1) as f64).powi(2);
            }
        }
        let mut columns: Vec<usize> = (0..items.columns).collect();
        if columns.len() > MAX_COLUMNS {
            columns.select_nth_unstable_by(MAX_COLUMNS, |&a, &b| widths[b].total_cmp(&widths[a]));
            columns.truncate(MAX_COLUMNS);
        }
        columns
    }

    /// Works through its regions for about `quota` ticks, looking for less than `objective`. Returns
    /// `false` if the alarm rang, in which case a region may have been dropped.
    pub(super) fn work(&mut self, shared: &Shared, objective: i64, quota: u64) -> bool {
        shared.items.reach(objective, &mut self.reach);
        while self.ticks < quota
            && let Some(next) = self.stack.pop()
        {
            let [a, b] = next.points.each_ref().map(Vec::len);
            let finished = if a == 0 || b == 0 || self.reach.iter().any(|&reach| reach < 0) {
                self.retire(next);
                true
            } else if a.max(b) <= SMALL_POINTS && a * b <= SMALL_PAIRS {
                self.compare(shared, &next);
                self.retire(next);
                !shared.alarm.rings()
            } else {
                self.cut(shared, next).is_some()
            };
            if !finished {
                return false;
            }
        }
        true
    }

    fn retire(&mut self, finished: Region) {
        self.done += finished.share;
        self.spare.extend(finished.points.into_iter().filter(|p| p.capacity() <= SPARE_POINTS));
    }

    /// Measures each column on a sample of one half's points.
    fn survey(&mut self, shared: &Shared, half: usize, points: &[u32]) {
        let mut sample = [0; 128];
        let sample = &mut sample[..(points.len() / 32).clamp(12, 128)];
        // Steps of the golden ratio fall in with no period of the tables.
        for (step, point) in (1u64..).zip(sample.iter_mut()) {
            let fraction = step.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
            *point = points[((fraction * points.len() as u64) >> 32) as usize];
        }
        self.spreads.clear();
        let mut offsets = [0.0; 128];
        for &column in shared.columns {
            let (values, offsets) =
                (shared.halves.column(half, column), &mut offsets[..sample.len()]);
            let first = values.at(sample[0]);
            offsets.iter_mut().zip(&*sample).for_each(|(x, &p)| *x = (values.at(p) - first) as f64);
            let mean = offsets.iter().sum::<f64>() / sample.len() as f64;
            let distance =
                offsets.iter().map(|x| (x - mean).abs()).sum::<f64>() / sample.len() as f64;
            // The values of a column differ by even numbers, so this cut could be one of them.
            let cut = first + 2 * (mean / 2.0).floor() as i64;
            self.spreads.push(Spread {
                column,
                width: distance / (self.reach[column] + 1) as f64,
                cut,
            });
        }
        self.ticks += (2 * sample.len() * shared.columns.len() + 60) as u64;
    }

    /// Replaces a region by two on the stack, unless the alarm rings.
    fn cut(&mut self, shared: &Shared, mut low: Region) -> Option<()> {
        let larger = usize::from(low.points[1].len() > low.points[0].len());
        self.survey(shared, larger, &low.points[larger]);
        let widest = self.spreads.iter().max_by(|a, b| a.width.total_cmp(&b.width));
        let &Spread { column, width, cut } = widest?;
        let mut high =
            Region { points: [(); 2].map(|()| self.spare.pop().unwrap_or_default()), share: 0.0 };
        high.points.iter_mut().for_each(Vec::clear);
        self.ticks += 3 * low.len() as u64;
        if width == 0.0 {
            self.thin(shared, larger, &mut low, &mut high)?;
        } else {
            for half in 0..2 {
                let reach = if half == larger { 0 } else { self.reach[column] };
                let (values, ends) =
                    (shared.halves.column(half, column), [cut + reach, cut - reach]);
                let sets = [&mut low.points[half], &mut high.points[half]];
                distribute(values, ends, sets, &mut self.scratch, shared.alarm)?;
            }
        }
        high.share = low.share * high.len() as f64 / (low.len() + high.len()) as f64;
        low.share -= high.share;
        // The smaller part comes first, which bounds the points that wait on the stack.
        let low_first = low.points[larger].len() < high.points[larger].len();
        self.stack.extend(if low_first { [high, low] } else { [low, high] });
        Some(())
    }

    /// For a set that looks like copies of one point: drops the copies, and halves what is left
    /// if they were not most of it.
    fn thin(
        &mut self,
        shared: &Shared,
        half: usize,
        low: &mut Region,
        high: &mut Region,
    ) -> Option<()> {
        let points = &mut low.points[half];
        let (before, model) = (points.len(), points[points.len() / 2]);
        let columns = (0..shared.items.columns).map(|column| shared.halves.column(half, column));
        let (mut rang, mut seen) = (false, 0);
        points.retain(|&point| {
            seen += 1;
            rang = rang || (seen % 1024 == 0 && shared.alarm.rings());
            rang || point == model || columns.clone().any(|c| c.at(point) != c.at(model))
        });
        self.ticks += (2 * before * shared.columns.len()) as u64;
        if 2 * points.len() > before {
            high.points[half].extend(points.drain(points.len() / 2..));
            high.points[1 - half].extend(&low.points[1 - half]);
        }
        (!rang).then_some(())
    }

    /// Checks every pair of a small region.
    fn compare(&mut self, shared: &Shared, small: &Region) {
        let wide = usize::from(small.points[1].len() > small.points[0].len());
        let (rows, points) = (&small.points[1 - wide], &small.points[wide]);
        self.survey(shared, wide, points);
        self.spreads.sort_unstable_by(|a, b| b.width.total_cmp(&a.width));
        let mut passing = 1.0;
        let wanted = self.spreads.iter().take_while(|spread| {
            let wanted = passing > PASS_RATE;
            passing *= (0.5 / spread.width).clamp(0.002, 1.0);
            wanted
        });
        let columns = wanted.count();
        self.rows.resize(rows.len() * columns, 0);
        self.lines.resize(points.len().div_ceil(LANES) * columns, Line([0; LANES]));
        for (at, spread) in self.spreads[..columns].iter().enumerate() {
            let scale = Scale::new(self.reach[spread.column]);
            let values = shared.halves.column(1 - wide, spread.column);
            for (row, &point) in self.rows.chunks_exact_mut(columns).zip(rows) {
                row[at] = scale.row(values.at(point));
            }
            let values = shared.halves.column(wide, spread.column);
            for (lines, points) in self.lines.chunks_exact_mut(columns).zip(points.chunks(LANES)) {
                for (lane, &point) in lines[at].0.iter_mut().zip(points) {
                    *lane = scale.point(values.at(point));
                }
            }
        }
        let (reach, best, mut checks) = (&mut self.reach, &mut self.best, 0);
        let found = |row: usize, point: usize| {
            let Some(&point) = points.get(point) else { return };
            let pair = if wide == 1 { [rows[row], point] } else { [point, rows[row]] };
            let mut gaps = shared.halves.gaps(pair).zip(&*reach).inspect(|_| checks += 1);
            if gaps.all(|(gap, &reach)| gap.abs() <= reach) {
                let objective = shared.items.objective(shared.halves.gaps(pair));
                shared.items.reach(objective, reach);
                *best = Some((objective, pair));
            }
        };
        Arch::new().dispatch(Filter { columns, rows: &self.rows, lines: &self.lines, found });
        let tests = rows.len() * points.len().div_ceil(LANES) * (columns + 2);
        self.ticks += (tests + 3 * small.len() * columns / 2 + 5 * checks) as u64;
    }
}

/// Leaves in `low` its points up to `ends[0]`, and adds to `high` those above `ends[1]`.
fn distribute(
    values: Column,
    ends: [i64; 2],
    [low, high]: [&mut Vec<u32>; 2],
    scratch: &mut Vec<u32>,
    alarm: &Alarm,
) -> Option<()> {
    scratch.resize(STRETCH, 0);
    if low.len() > SPARE_POINTS {
        high.reserve_exact(low.len());
    }
    let mut kept = 0;
    for start in (0..low.len()).step_by(STRETCH) {
        if start > 0 && alarm.rings() {
            return None;
        }
        // Both writes always happen, since a branch here would be mispredicted half the time.
        let (points, above, mut moved) = (&mut low[..], &mut scratch[..], 0);
        for at in start..points.len().min(start + STRETCH) {
            let point = points[at];
            let value = values.at(point);
            (points[kept], above[moved]) = (point, point);
            kept += usize::from(value <= ends[0]);
            moved += usize::from(value > ends[1]);
        }
        high.extend_from_slice(&scratch[..moved]);
    }
    low.truncate(kept);
    for set in [low, high].into_iter().filter(|set| set.capacity() > 16 * SPARE_POINTS) {
        set.shrink_to_fit();
    }
    Some(())
}
