//! Seeded generators of set covering and vector partitioning problems.
//!
//! A [`Generator`] names a kind of problem and its size. It is plain data with a serde form, such
//! as `{ kind = "balas-ho", rows = 200, columns = 1000 }`. The same generator and seed give the
//! same problem on every platform, and every covering problem has a cover.
//!
//! ```
//! use coverkit_generate::{Class, Generator, with_random_demands};
//!
//! let matrix = Generator::OrLibrary { class: Class::Set4, max_demand: 1 }.matrix(7)?;
//! assert_eq!((matrix.rows(), matrix.columns(), matrix.nonzeros()), (200, 1000, 4000));
//! assert!(with_random_demands(matrix, 3, 7)?.is_multicover());
//! # Ok::<(), coverkit_generate::GenerateError>(())
//! ```

mod class;
mod railway;
mod random;

use coverkit_matrix::{Matrix, MatrixError};
use coverkit_search::{Decimal, stream};
use coverkit_vectors::{Vectors, VectorsError};
use rand::RngExt;
use serde::{Deserialize, Serialize};

pub use class::Class;
use random::Shape;

/// Why a generator makes no problem.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GenerateError {
    /// A parameter is out of its range.
    #[error("`{name}` must be {expected}")]
    Parameter {
        /// The parameter's name.
        name: &'static str,
        /// What it has to be.
        expected: String,
    },
    /// The generator makes the other kind of problem.
    #[error("this generator does not make a {wanted} problem")]
    Kind {
        /// The kind that was asked for.
        wanted: &'static str,
    },
    /// The matrix is past a limit.
    #[error(transparent)]
    Matrix(#[from] MatrixError),
    /// The vectors are past a limit.
    #[error(transparent)]
    Vectors(#[from] VectorsError),
}

/// A kind of problem and its size. In its serde form, `kind` names the variant in kebab case.
///
/// Each covering kind has a `max_demand`, 1 by default: see [`with_random_demands`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Generator {
    /// The random problems of Al-Sultan, Hussain and Nizami 1996: 15% dense, with costs from 1 to
    /// 10. Each row has at least one column.
    #[serde(rename = "alsultan", alias = "al-sultan")]
    AlSultan {
        /// How many rows.
        rows: usize,
        /// How many columns.
        columns: usize,
        /// The largest demand.
        #[serde(default = "one")]
        max_demand: u32,
    },
    /// The scheme of Balas and Ho 1980: each column covers a row, each row has two columns, and
    /// the other ones fall at random. Columns are in order of cost, as in OR-Library.
    BalasHo {
        /// How many rows.
        rows: usize,
        /// How many columns.
        columns: usize,
        /// The share of ones, 0.02 by default. The two rules may call for more.
        #[serde(default = "default_density")]
        density: f64,
        /// Costs are uniform from 1 to this, 100 by default.
        #[serde(default = "default_max_cost")]
        max_cost: i64,
        /// The largest demand.
        #[serde(default = "one")]
        max_demand: u32,
    },
    /// Balas and Ho's scheme with the size, density and costs of one of OR-Library's classes.
    #[serde(alias = "orlib")]
    OrLibrary {
        /// The class.
        class: Class,
        /// The largest demand.
        #[serde(default = "one")]
        max_demand: u32,
    },
    /// A crew schedule: rows are trips, and each column is a chain of trips that costs 1 or 2.
    Railway {
        /// How many trips.
        rows: usize,
        /// How many chains, at least one for each trip.
        columns: usize,
        /// The mean length of a chain, 10 by default.
        #[serde(default = "default_rows_per_column")]
        rows_per_column: usize,
        /// The largest demand.
        #[serde(default = "one")]
        max_demand: u32,
    },
    /// Vectors to partition, with every value uniform from 0 to `max`.
    #[serde(alias = "uniform")]
    UniformVectors {
        /// How many items.
        items: usize,
        /// How many measures each has.
        dims: usize,
        /// The largest value, 100,000 by default.
        #[serde(default = "default_max_value")]
        max: i64,
        /// Decimal places, 3 by default.
        #[serde(default = "default_decimals")]
        decimals: u32,
    },
}

fn one() -> u32 {
    1
}

fn default_density() -> f64 {
    0.02
}

fn default_max_cost() -> i64 {
    100
}

fn default_rows_per_column() -> usize {
    10
}

fn default_max_value() -> i64 {
    100_000
}

fn default_decimals() -> u32 {
    3
}

impl Generator {
    /// Whether it makes a covering problem. If not, it makes vectors.
    pub fn is_covering(&self) -> bool {
        !matches!(self, Self::UniformVectors { .. })
    }

    /// The covering problem for this seed.
    pub fn matrix(&self, seed: u64) -> Result<Matrix, GenerateError> {
        let rng = &mut stream(seed, "matrix");
        let (matrix, max_demand) = match *self {
            Self::AlSultan { rows, columns, max_demand } => {
                (Shape { rows, columns, density: 0.15, max_cost: 10 }.al_sultan(rng)?, max_demand)
            }
            Self::BalasHo { rows, columns, density, max_cost, max_demand } => {
                (Shape { rows, columns, density, max_cost }.balas_ho(rng)?, max_demand)
            }
            Self::OrLibrary { class, max_demand } => (class.shape().balas_ho(rng)?, max_demand),
            Self::Railway { rows, columns, rows_per_column, max_demand } => {
                (railway::schedule(rows, columns, rows_per_column, rng)?, max_demand)
            }
            Self::UniformVectors { .. } => return Err(GenerateError::Kind { wanted: "covering" }),
        };
        with_random_demands(matrix, max_demand, seed)
    }

    /// The partitioning problem for this seed.
    pub fn vectors(&self, seed: u64) -> Result<Vectors, GenerateError> {
        let Self::UniformVectors { items, dims, max, decimals } = *self else {
            return Err(GenerateError::Kind { wanted: "partitioning" });
        };
        require_within("dims", dims, 1, Vectors::MAX_VALUES)?;
        require_within("items", items, 1, Vectors::MAX_VALUES / dims)?;
        require_within("decimals", decimals, 0, Decimal::MAX_PLACES)?;
        let unit = 10i64.pow(decimals);
        require_within("max", max, 0, Vectors::MAX_TOTAL / items as i64 / unit)?;
        let mut rng = stream(seed, "vectors");
        let values = (0..items * dims).map(|_| rng.random_range(0..=max * unit)).collect();
        Ok(Vectors::new(dims, values, decimals)?)
    }
}

/// Gives each row a demand that is uniform from 1 to `max_demand`, as Ananiashvili 2017 does.
/// A demand is cut to the number of the row's columns, so that a cover still exists.
pub fn with_random_demands(
    matrix: Matrix,
    max_demand: u32,
    seed: u64,
) -> Result<Matrix, GenerateError> {
    require_within("max_demand", max_demand, 1, u32::MAX)?;
    let mut rng = stream(seed, "demands");
    let draw = |columns: &[u32]| rng.random_range(1..=max_demand).min(columns.len().max(1) as u32);
    let demands = matrix.by_row().iter().map(draw).collect();
    Ok(matrix.with_demands(demands)?)
}

/// Sizes are checked before anything is allocated for them.
fn require_within<T: PartialOrd + std::fmt::Display>(
    name: &'static str,
    value: T,
    least: T,
    most: T,
) -> Result<(), GenerateError> {
    if least <= value && value <= most {
        return Ok(());
    }
    Err(GenerateError::Parameter { name, expected: format!("from {least} to {most}, not {value}") })
}
