//! The benchmark files: where each comes from, its hash, and what stands in for it.

use std::path::Path;

use coverkit_experiment::Generator;
use serde::Deserialize;

/// One file of a data folder.
#[derive(Debug)]
pub(super) struct DataFile {
    pub(super) path: String,
    pub(super) url: String,
    pub(super) sha256: String,
    pub(super) stand_in: Option<Generator>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Catalogue {
    version: u32,
    folders: Vec<Folder>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Folder {
    name: String,
    url: String,
    files: Vec<Entry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    name: String,
    sha256: String,
    stand_in: Option<Generator>,
}

pub(super) fn read(path: &Path) -> Result<Vec<DataFile>, String> {
    let refuse = |cause: &dyn std::fmt::Display| format!("{}: {cause}", path.display());
    let text = std::fs::read_to_string(path).map_err(|cause| refuse(&cause))?;
    let catalogue: Catalogue = toml::from_str(&text).map_err(|cause| refuse(&cause))?;
    if catalogue.version != 1 {
        return Err(refuse(&"its `version` is not 1"));
    }
    let files = catalogue.folders.into_iter().flat_map(|Folder { name: folder, url, files }| {
        files.into_iter().map(move |Entry { name, sha256, stand_in }| DataFile {
            path: format!("{folder}/{name}"),
            url: format!("{url}/{name}"),
            sha256,
            stand_in,
        })
    });
    Ok(files.collect())
}
