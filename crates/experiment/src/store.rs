//! The folder of finished cells: one file each, so that shards need no lock.

use std::collections::HashSet;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::Deserialize;
use sha2::{Digest, Sha256};

use crate::Error;
use crate::problem::AnyProblem;
use crate::record::{self, Identity, Record, hex, json};

/// What the store holds for a cell.
pub(crate) enum Stored {
    Done(Box<Record>),
    Missing,
    OutOfDate,
    Damaged(String),
}

/// `cells/INSTANCE/ALGORITHM.SEED.HASH.json`. The hash is of the whole identity, so a run with other
/// budgets or data in the same folder never overwrites an expensive result.
pub(crate) fn record_path(out: &Path, cell: &Identity) -> PathBuf {
    let hash = hex(&Sha256::digest(json(cell))[..8]);
    let name = format!("{}.{}.{hash}.json", slug(&cell.algorithm), cell.seed);
    out.join("cells").join(slug(&cell.instance)).join(name)
}

/// A name as part of a file's name: short, not hidden, and with nothing that leads elsewhere.
pub(crate) fn slug(name: &str) -> String {
    let keep = |c: char| if c.is_alphanumeric() || "-_.".contains(c) { c } else { '_' };
    let mut slug: String = name.trim_start_matches('.').chars().map(keep).collect();
    slug.truncate(slug.floor_char_boundary(160));
    if slug.is_empty() { "_".to_owned() } else { slug }
}

/// Reads a record and verifies it again. `planned` holds the paths of all of this run's cells.
pub(crate) fn load(
    path: &Path,
    cell: &Identity,
    problem: &AnyProblem,
    planned: &HashSet<&Path>,
) -> Stored {
    match fs::read(path) {
        Ok(bytes) => check(&bytes, cell, problem).unwrap_or_else(Stored::Damaged),
        Err(cause) if cause.kind() != io::ErrorKind::NotFound => Stored::Damaged(cause.to_string()),
        Err(_) if has_predecessor(path, planned) => Stored::OutOfDate,
        Err(_) => Stored::Missing,
    }
}

fn check(bytes: &[u8], cell: &Identity, problem: &AnyProblem) -> Result<Stored, String> {
    #[derive(Deserialize)]
    struct Versions {
        version: u32,
        program: String,
    }

    let unreadable = |cause: serde_json::Error| format!("it cannot be read: {cause}");
    let versions: Versions = serde_json::from_slice(bytes).map_err(unreadable)?;
    if versions.version != record::VERSION || versions.program != record::PROGRAM {
        return Ok(Stored::OutOfDate);
    }
    let record: Record = serde_json::from_slice(bytes).map_err(unreadable)?;
    if record.cell != *cell {
        return Err("it holds another cell".to_owned());
    }
    let verified = record.solution.as_ref().map(|solution| problem.verify(solution)).transpose();
    if verified.map_err(|cause| format!("its solution is wrong: {cause}"))? != record.objective {
        return Err("its objective is not that of its solution".to_owned());
    }
    if record.clone().sealed() != record {
        return Err("its checksum does not match".to_owned());
    }
    Ok(Stored::Done(Box::new(record)))
}

/// Whether the same algorithm and seed ran on this instance with settings that are no longer used.
fn has_predecessor(path: &Path, planned: &HashSet<&Path>) -> bool {
    let without_hash = |path: &Path| path.with_extension("").with_extension("");
    let neighbours = path.parent().and_then(|folder| fs::read_dir(folder).ok());
    let mut neighbours = neighbours.into_iter().flatten().flatten().map(|entry| entry.path());
    let stem = without_hash(path);
    neighbours.any(|other| without_hash(&other) == stem && !planned.contains(other.as_path()))
}

pub(crate) fn save(path: &Path, record: &Record) -> Result<(), Error> {
    let mut bytes = json(record);
    bytes.push(b'\n');
    write_atomically(path, &bytes)
}

/// Creates the folder if need be, and replaces the file in one step: a reader sees the old
/// contents or the new. Shared with coverkit's own tasks; not a stable API.
#[doc(hidden)]
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let folder = path.parent().unwrap_or("".as_ref());
    fs::create_dir_all(folder).map_err(Error::write(folder))?;
    let mut builder = tempfile::Builder::new();
    // A temporary file is private by default; a result is for whoever shares the folder.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut file = builder.tempfile_in(folder).map_err(Error::write(path))?;
    file.write_all(bytes).map_err(Error::write(path))?;
    file.persist(path).map(drop).map_err(|failed| Error::write(path)(failed.error))
}
