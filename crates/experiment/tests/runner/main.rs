//! The runner, through its public interface.

mod files;
mod findings;
#[cfg(all(feature = "cli", unix))]
mod slurm;
mod store;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use coverkit_experiment::{Error, Experiment, Runner};
use tempfile::TempDir;

/// Three rows; columns 1 and 3 cover them for 4, and greedy pays 5.
const SMALL: &str = "3 4\n3 1 1 9\n2 1 4\n3 1 2 4\n2 3 4\n";

/// A folder with `small.txt` and `study.toml`.
struct Study(TempDir);

impl Study {
    fn new(file: &str) -> Self {
        let study = Self(tempfile::tempdir().unwrap());
        study.write("small.txt", SMALL);
        study.write("study.toml", file);
        study
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn experiments(&self) -> Vec<Experiment> {
        vec![Experiment::read(self.path("study.toml")).unwrap()]
    }

    /// A runner that reports no times.
    fn runner(&self, out: &str) -> Runner {
        let mut runner = Runner::new(self.path(out));
        runner.times = false;
        runner
    }

    /// Runs into `out`, and returns the table as CSV.
    fn run(&self) -> Result<String, Error> {
        self.runner("out").run(&[Experiment::read(self.path("study.toml"))?])?;
        Ok(self.read("out/study.csv"))
    }

    /// Every file under a folder, by its path from there.
    fn files(&self, folder: &str) -> BTreeMap<PathBuf, String> {
        fn walk(root: &Path, folder: &Path, files: &mut BTreeMap<PathBuf, String>) {
            for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
                if path.is_dir() {
                    walk(root, &path, files);
                } else {
                    let name = path.strip_prefix(root).unwrap().to_owned();
                    files.insert(name, fs::read_to_string(path).unwrap());
                }
            }
        }
        let mut files = BTreeMap::new();
        walk(&self.path(folder), &self.path(folder), &mut files);
        files
    }
}
