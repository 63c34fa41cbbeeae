use crate::{Error, ItemOptions, Items, Source, number, scale};
use coverkit_vectors::Vectors;

impl Source {
    /// Reads the items of a partitioning problem: a CSV or TSV, or the MDTWNPP layout.
    pub fn items(&self, options: &ItemOptions) -> Result<Items, Error> {
        let mut values = Vec::new();
        for word in self.text().split_whitespace() {
            values.push(number::plain(word).map_err(|_| self.expected("a number", Some(word)))?);
        }
        let size = |at: usize| values.get(at).and_then(|&v| number::whole(v)).unwrap_or(0) as usize;
        let (n, d) = (size(0), size(1));
        let (items, dims) = (options.items.unwrap_or(n), options.dims.unwrap_or(d));
        if n * d + 2 != values.len() || d == 0 || items > n || dims > d || dims == 0 {
            return Err(self.error("the sizes do not fit the data"));
        }
        let values: Vec<_> =
            values[2..].chunks(d).take(items).flat_map(|v| &v[..dims]).copied().collect();
        let scaled =
            scale::scale(&values, dims, Vectors::MAX_TOTAL).map_err(|(_, why)| self.error(why))?;
        Ok(Vectors::new(dims, scaled.units, scaled.places).map_err(|e| self.error(e))?.into())
    }
}
