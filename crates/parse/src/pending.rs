use crate::{Cover, Error, Format, Items, Source, Written, numeric};
use coverkit_search::{Decimal, Problem};

/// A solution as a file gives it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution<T> {
    /// The solution, not yet verified.
    pub value: T,
    /// The objective that the file claims for it, if it claims one.
    pub objective: Option<Decimal>,
}

impl Source {
    /// Reads a covering problem in this format, or else in the one that its content shows.
    pub fn cover(&self, format: Option<Format>) -> Result<Cover, Error> {
        self.require_content()?;
        numeric::read(self, self.text(), format)
    }

    /// Reads a solution of `cover`, as columns counted from 0.
    pub fn selected(&self, _cover: &Cover) -> Result<Solution<Vec<u32>>, Error> {
        Err(self.error("not read yet"))
    }

    /// Reads a solution of `items`, as each item's side.
    pub fn sides(&self, _items: &Items) -> Result<Solution<Vec<bool>>, Error> {
        Err(self.error("not read yet"))
    }

    /// Reads tickets of `k` numbers from 1 to `n`.
    pub fn tickets(&self, _n: u32, _k: u32) -> Result<Solution<Vec<Vec<u32>>>, Error> {
        Err(self.error("not read yet"))
    }
}

impl Cover {
    /// Replaces the demands by those of a file, given by position or by name.
    pub fn with_demands_from(mut self, source: &Source) -> Result<Self, Error> {
        let demand = |word| str::parse(word).map_err(|_| source.expected("a demand", Some(word)));
        let demands = source.text().split_whitespace().map(demand).collect::<Result<_, _>>()?;
        self.matrix = self.matrix.with_demands(demands).map_err(|cause| source.error(cause))?;
        Ok(self)
    }

    /// Writes the problem, or refuses if the format would change it.
    pub fn write(&self, format: Format) -> Result<Written, Error> {
        let m = &self.matrix;
        if format != Format::Orlib {
            return Err(Error::new("not written yet"));
        }
        let mut text = format!("{} {}\n", m.rows(), m.columns());
        m.costs().iter().for_each(|&c| text += &format!("{} ", Decimal::new(c, m.decimals())));
        for row in m.by_row().iter() {
            text += &format!("\n{}", row.len());
            row.iter().for_each(|c| text += &format!(" {}", c + 1));
        }
        Ok(Written { text: text + "\n", notes: Vec::new() })
    }
}
