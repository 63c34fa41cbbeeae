//! The problem itself, and its plain verifier.

use coverkit_search::{Decimal, Problem, Violation};

/// Why data does not make [`Vectors`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum VectorsError {
    /// The values do not fill one or more whole items.
    #[error("{values} values do not make one or more whole items of {dims} measures")]
    Shape {
        /// How many values there are.
        values: usize,
        /// How many measures an item has.
        dims: usize,
    },
    /// A size is past its limit.
    #[error("{found} {what} are more than the limit of {limit}")]
    TooLarge {
        /// What there is too much of.
        what: &'static str,
        /// How many there are.
        found: usize,
        /// How many there may be.
        limit: usize,
    },
    /// A measure's absolute values add up to more than [`Vectors::MAX_TOTAL`].
    #[error("measure {} overflows at item {}: without their decimal points its values may add up to 2^60", dim + 1, item + 1)]
    Overflow {
        /// The item, counted from 0.
        item: usize,
        /// The measure, counted from 0.
        dim: usize,
    },
}

/// Items to split in two, so that the largest difference between the groups' sums is least.
///
/// Values are integers in units of `10^-decimals`. A solution gives each item's side.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Vectors {
    dims: usize,
    values: Vec<i64>,
    decimals: u32,
    equal_size: bool,
}

impl Vectors {
    /// The most values: items times measures.
    pub const MAX_VALUES: usize = 50_000_000;
    /// The most that one measure's absolute values may add up to.
    pub const MAX_TOTAL: i64 = 1 << 60;

    /// Builds a problem from the items' values, item after item, in units of `10^-decimals`.
    pub fn new(dims: usize, values: Vec<i64>, decimals: u32) -> Result<Self, VectorsError> {
        if values.is_empty() || !values.len().is_multiple_of(dims) {
            return Err(VectorsError::Shape { values: values.len(), dims });
        }
        for (what, found, limit) in [
            ("values", values.len(), Self::MAX_VALUES),
            ("decimal places", decimals as usize, Decimal::MAX_PLACES as usize),
        ] {
            if found > limit {
                return Err(VectorsError::TooLarge { what, found, limit });
            }
        }
        let mut totals = vec![0i64; dims];
        for (item, vector) in values.chunks(dims).enumerate() {
            for (dim, (total, value)) in totals.iter_mut().zip(vector).enumerate() {
                *total = total.saturating_add(value.saturating_abs());
                if *total > Self::MAX_TOTAL {
                    return Err(VectorsError::Overflow { item, dim });
                }
            }
        }
        Ok(Self { dims, values, decimals, equal_size: false })
    }

    /// Sets whether the groups' sizes may differ by at most one.
    #[must_use]
    pub fn with_equal_size(self, equal_size: bool) -> Self {
        Self { equal_size, ..self }
    }

    /// Whether the groups' sizes may differ by at most one.
    pub fn equal_size(&self) -> bool {
        self.equal_size
    }

    /// How many items there are.
    #[inline]
    pub fn items(&self) -> usize {
        self.values.len() / self.dims
    }

    /// How many measures each item has.
    #[inline]
    pub fn dims(&self) -> usize {
        self.dims
    }

    /// The values of one item. Panics if there is no such item.
    #[inline]
    pub fn item(&self, item: usize) -> &[i64] {
        &self.values[item * self.dims..][..self.dims]
    }

    /// The sum of each measure over the items on one side.
    pub fn totals(&self, sides: &[bool], side: bool) -> Vec<i64> {
        let mut totals = vec![0; self.dims];
        for (vector, _) in self.values.chunks(self.dims).zip(sides).filter(|(_, s)| **s == side) {
            totals.iter_mut().zip(vector).for_each(|(total, value)| *total += value);
        }
        totals
    }
}

impl Problem for Vectors {
    type Solution = Vec<bool>;

    fn verify(&self, sides: &Vec<bool>) -> Result<i64, Violation> {
        let (items, given) = (self.items(), sides.len());
        if given != items {
            return Err(Violation::new(format!("there are {given} sides for {items} items")));
        }
        let second = sides.iter().filter(|&&side| side).count();
        let first = items - second;
        if self.equal_size && first.abs_diff(second) > 1 {
            return Err(Violation::new(format!(
                "the groups have {first} and {second} items, but may differ by at most one"
            )));
        }
        let sums = self.totals(sides, false).into_iter().zip(self.totals(sides, true));
        Ok(sums.map(|(a, b)| (a - b).abs()).fold(0, i64::max))
    }

    fn decimals(&self) -> u32 {
        self.decimals
    }

    /// The first item goes on side 0.
    fn canonicalize(&self, sides: &mut Vec<bool>) {
        if sides.first() == Some(&true) {
            sides.iter_mut().for_each(|side| *side = !*side);
        }
    }
}
