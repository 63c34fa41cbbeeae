//! Why an experiment cannot be read, run or written.

use std::io;
use std::path::{Path, PathBuf};

/// Why an experiment cannot be read, run or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An experiment, or something that it names, is wrong.
    #[error("{place}: {cause}")]
    Input {
        /// The file, and the entry in it.
        place: String,
        /// What is wrong there.
        cause: String,
    },
    /// The data folder is missing, or lacks files that the experiments name.
    #[error("{}: {cause}", folder.display())]
    Data {
        /// The folder.
        folder: PathBuf,
        /// What is missing.
        cause: String,
    },
    /// The runner's own settings are wrong.
    #[error("{0}")]
    Usage(String),
    /// A result cannot be written.
    #[error("cannot write {}: {cause}", path.display())]
    Write {
        /// The file or folder.
        path: PathBuf,
        /// The system's error.
        cause: io::Error,
    },
    /// The run was cancelled. Every cell that had finished is in the store.
    #[error("interrupted; the finished cells are stored, and the same command goes on from there")]
    Cancelled,
}

impl Error {
    pub(crate) fn input(place: impl ToString, cause: impl ToString) -> Self {
        Self::Input { place: place.to_string(), cause: cause.to_string() }
    }

    pub(crate) fn write(path: &Path) -> impl Fn(io::Error) -> Self {
        |cause| Self::Write { path: path.to_owned(), cause }
    }
}
