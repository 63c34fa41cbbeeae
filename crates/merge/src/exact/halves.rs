//! All signed sums of two halves of the items, each as the sum of two table entries.

use coverkit_vectors::Vectors;

use crate::groups::{add, longest_first, sign};

/// The most items in one table. Two such halves list 2^27 sums in 512 MB.
const TABLE_ITEMS: usize = 13;
/// The most values in one table.
const TABLE_VALUES: usize = 1 << 21;

/// The items in the form that the search wants: longest first, each measure divided by its common
/// divisor, and one more column of ones where sizes must be equal.
pub(super) struct Items {
    pub(super) order: Vec<u32>,
    pub(super) columns: usize,
    values: Vec<i64>,
    /// What a step in each measure's column is worth.
    divisors: Vec<i64>,
    /// Whether each column's total is odd, as every gap in it then is.
    odd: Vec<bool>,
}

impl Items {
    pub(super) fn new(problem: &Vectors) -> Self {
        let order = longest_first(problem.values(), problem.dims());
        let divisors: Vec<i64> = problem.divisors().into_iter().map(|d| d.max(1)).collect();
        let columns = problem.dims() + usize::from(problem.equal_size());
        let mut values = Vec::with_capacity(order.len() * columns);
        for &item in &order {
            let row = problem.item(item as usize).iter().zip(&divisors);
            values.extend(row.map(|(&v, &divisor)| if divisor == 1 { v } else { v / divisor }));
            values.extend(problem.equal_size().then_some(1));
        }
        let mut totals = vec![0; columns];
        values.chunks_exact(columns).for_each(|row| add(&mut totals, row, 1));
        let odd = totals.iter().map(|total| total % 2 != 0).collect();
        Self { order, columns, values, divisors, odd }
    }

    pub(super) fn row(&self, rank: usize) -> &[i64] {
        &self.values[rank * self.columns..][..self.columns]
    }

    /// Sets the largest gap that each column may have in a partition better than `objective`.
    /// One is negative if there can be none.
    pub(super) fn reach(&self, objective: i64, reach: &mut Vec<i64>) {
        let most = self.divisors.iter().map(|divisor| (objective - 1).div_euclid(*divisor));
        let most = most.chain([1]).zip(&self.odd);
        reach.clear();
        reach.extend(most.map(|(most, &odd)| most - ((most ^ i64::from(odd)) & 1)));
    }

    /// The objective that goes with these gaps.
    pub(super) fn objective(&self, gaps: impl Iterator<Item = i64>) -> i64 {
        gaps.zip(&self.divisors).map(|(gap, divisor)| gap.abs() * divisor).fold(0, i64::max)
    }

    /// How many of the shortest items go into tables, if no more than `most` may. The longest
    /// item never does, since fixing its side leaves out the mirror images.
    pub(super) fn tabled(items: usize, columns: usize, most: usize) -> usize {
        let each = ((TABLE_VALUES / columns).max(1).ilog2() as usize).min(TABLE_ITEMS);
        (items - 1).min(4 * each).min(most)
    }
}

/// The distinct signed sums of a few items.
struct Table {
    first: usize,
    items: usize,
    /// The items that each sum has on side 1.
    masks: Vec<u16>,
    /// One column after another.
    values: Vec<i64>,
}

impl Table {
    fn new(items: &Items, first: usize, count: usize) -> Self {
        let columns = items.columns;
        let mut rows = vec![0; columns];
        (first..first + count).for_each(|rank| add(&mut rows, items.row(rank), 1));
        for rank in first..first + count {
            let half = rows.len();
            rows.extend_from_within(..);
            rows[half..].chunks_exact_mut(columns).for_each(|row| add(row, items.row(rank), -2));
        }
        let row = |mask: u16| &rows[usize::from(mask) * columns..][..columns];
        let mut masks: Vec<u16> = (0..1 << count).collect();
        masks.sort_by_key(|&mask| row(mask));
        masks.dedup_by_key(|mask| row(*mask));
        let values = (0..columns).flat_map(|c| masks.iter().map(move |&m| row(m)[c])).collect();
        Self { first, items: count, masks, values }
    }

    #[inline]
    fn column(&self, column: usize) -> &[i64] {
        &self.values[column * self.masks.len()..][..self.masks.len()]
    }
}

/// A *point* of a half has an index into one of its tables in each 16 bits. The gaps of a
/// partition are a point of half 0, plus the offset, less a point of half 1.
pub(super) struct Halves {
    tables: [[Table; 2]; 2],
    /// The signed sum of the items that are in no table.
    pub(super) offset: Vec<i64>,
}

/// One column of one half.
#[derive(Clone, Copy)]
pub(super) struct Column<'a> {
    high: &'a [i64],
    low: &'a [i64],
    offset: i64,
}

impl Column<'_> {
    #[inline(always)]
    pub(super) fn at(self, point: u32) -> i64 {
        self.high[(point >> 16) as usize] + self.low[(point & 0xffff) as usize] + self.offset
    }
}

impl Halves {
    /// Tables of the last `tabled` items.
    pub(super) fn new(items: &Items, tabled: usize) -> Self {
        let mut first = items.order.len() - tabled;
        let tables = [[0, 2], [1, 3]].map(|turns| {
            turns.map(|turn| {
                let count = (tabled + turn) / 4;
                first += count;
                Table::new(items, first - count, count)
            })
        });
        Self { tables, offset: vec![0; items.columns] }
    }

    pub(super) fn len(&self, half: usize) -> usize {
        self.tables[half].iter().map(|table| table.masks.len()).product()
    }

    /// Every point of a half, in runs that share their first index.
    pub(super) fn points(&self, half: usize) -> impl Iterator<Item = std::ops::Range<u32>> {
        let [high, low] = self.tables[half].each_ref().map(|table| table.masks.len() as u32);
        (0..high).map(move |high| high << 16..(high << 16) + low)
    }

    #[inline]
    pub(super) fn column(&self, half: usize, column: usize) -> Column<'_> {
        let [high, low] = &self.tables[half];
        let offset = if half == 0 { self.offset[column] } else { 0 };
        Column { high: high.column(column), low: low.column(column), offset }
    }

    #[inline]
    pub(super) fn gaps(&self, [a, b]: [u32; 2]) -> impl Iterator<Item = i64> {
        (0..self.offset.len()).map(move |c| self.column(0, c).at(a) - self.column(1, c).at(b))
    }

    /// Sets the sides of the tabled items, by rank.
    pub(super) fn place(&self, points: [u32; 2], sides: &mut [bool]) {
        for (half, (tables, point)) in self.tables.iter().zip(points).enumerate() {
            for (table, index) in tables.iter().zip([point >> 16, point & 0xffff]) {
                let mask = table.masks[index as usize];
                for bit in 0..table.items {
                    sides[table.first + bit] = (mask >> bit & 1 == 1) ^ (half == 1);
                }
            }
        }
    }
}

/// Branches on the sides of the items that are in no table.
pub(super) struct Outer {
    /// The sides of all items by rank; those past the path are only the first to be tried.
    pub(super) sides: Vec<bool>,
    /// For each item placed, whether its other side has been tried too.
    path: Vec<bool>,
    depth: usize,
    pub(super) sum: Vec<i64>,
    /// The absolute values of the items not placed, added up.
    rest: Vec<i64>,
}

impl Outer {
    /// Starts with the longest item placed, on the way to the partition `start`.
    pub(super) fn new(items: &Items, tabled: usize, start: &[bool]) -> Self {
        let sides: Vec<bool> = items.order.iter().map(|&item| start[item as usize]).collect();
        let mut rest = vec![0; items.columns];
        for rank in 0..sides.len() {
            rest.iter_mut().zip(items.row(rank)).for_each(|(rest, value)| *rest += value.abs());
        }
        let (depth, sum) = (sides.len() - tabled, vec![0; items.columns]);
        let mut outer = Self { sides, path: Vec::new(), depth, sum, rest };
        outer.descend(items);
        outer.path[0] = true;
        outer
    }

    /// Whether the items not placed could still bring every gap within reach.
    pub(super) fn is_hopeful(&self, reach: &[i64]) -> bool {
        let mut columns = self.sum.iter().zip(&self.rest).zip(reach);
        columns.all(|((sum, rest), &reach)| reach >= 0 && sum.abs() - rest <= reach)
    }

    pub(super) fn is_complete(&self) -> bool {
        self.path.len() == self.depth
    }

    /// The share of all partitions that lie below the present node.
    pub(super) fn share(&self) -> f64 {
        0.5f64.powi(self.path.len().min(2000) as i32 - 1)
    }

    pub(super) fn descend(&mut self, items: &Items) {
        self.shift(items, self.path.len(), 1);
        self.path.push(false);
    }

    /// Goes to the next node that is not below this one, and says whether there is one.
    pub(super) fn skip(&mut self, items: &Items) -> bool {
        while let Some(tried) = self.path.pop() {
            let rank = self.path.len();
            self.shift(items, rank, -1);
            self.sides[rank] ^= true;
            if !tried {
                self.shift(items, rank, 1);
                self.path.push(true);
                return true;
            }
        }
        false
    }

    /// Places an item (1) or takes it back (-1).
    fn shift(&mut self, items: &Items, rank: usize, direction: i64) {
        let row = items.row(rank);
        add(&mut self.sum, row, direction * sign(self.sides[rank]));
        self.rest.iter_mut().zip(row).for_each(|(rest, value)| *rest -= direction * value.abs());
    }
}
