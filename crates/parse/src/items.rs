//! The items of a partitioning problem, with their names.

use std::borrow::Cow;

use coverkit_vectors::Vectors;

use crate::cover::name;

/// A partitioning problem, with the names that its file gave to items and measures.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Items {
    /// The problem. Items are in the file's order.
    pub vectors: Vectors,
    /// A label for each item, if the file has a column of them. They need not differ.
    pub labels: Option<Vec<String>>,
    /// A name for each measure, if the file has a header.
    pub measures: Option<Vec<String>>,
    /// What the reader assumed or left out, to show to the user.
    pub notes: Vec<String>,
}

impl Items {
    /// The label of an item, or else its number from 1.
    pub fn label(&self, item: usize) -> Cow<'_, str> {
        name(self.labels.as_deref(), item as u32)
    }

    /// The name of a measure, or else its number from 1.
    pub fn measure(&self, dim: usize) -> Cow<'_, str> {
        name(self.measures.as_deref(), dim as u32)
    }
}

impl From<Vectors> for Items {
    fn from(vectors: Vectors) -> Self {
        Self { vectors, labels: None, measures: None, notes: Vec::new() }
    }
}

/// Which part of a file of items to read, and how. The default is all of it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ItemOptions {
    /// Take only this many items, from the first on: `--items`.
    pub items: Option<usize>,
    /// Take only this many measures, from the first on: `--dims`.
    pub dims: Option<usize>,
    /// The measures, each by its name or by its column's number from 1: `--columns`.
    /// If there is none, every column of numbers that is not a label is a measure.
    pub columns: Vec<String>,
    /// Whether the first line names the columns, where its content does not tell:
    /// `--header` and `--no-header`.
    pub header: Option<bool>,
}
