//! From an experiment's `instances` to problems: read, generated, or stood in for.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::error::Error as Cause;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use coverkit::lotto::Lottery;
use coverkit_parse::{Cover, ItemOptions, Source};
use coverkit_search::derive_seed;

use crate::number::Number;
use crate::problem::AnyProblem;
use crate::spec::{InstanceEntry, Kind, Known, Value, matches, read_reference};
use crate::{Error, Experiment, Generator, Runner};

/// The most problems that one row may generate.
const MAX_COPIES: u32 = 10_000;

pub(crate) struct Instance {
    pub(crate) name: String,
    pub(crate) problem: AnyProblem,
    pub(crate) sha256: String,
}

/// A row of a table: one instance, or several that are generated alike.
pub(crate) struct Row {
    pub(crate) name: String,
    pub(crate) label: Option<String>,
    pub(crate) instances: Vec<Arc<Instance>>,
    /// Empty on a stand-in, as is `known`.
    pub(crate) known: Known,
    pub(crate) published: BTreeMap<String, Value>,
    /// The published values again, on a stand-in too, for the budgets that name one.
    pub(crate) limits: BTreeMap<String, Value>,
    /// Whether the published objectives are for this very problem.
    pub(crate) same_problem: bool,
    pub(crate) stand_in: bool,
    /// No problem from the row's generator has an optimum above this.
    pub(crate) ceiling: Option<Number>,
    /// What the reader had to assume.
    pub(crate) notes: Vec<String>,
}

impl Row {
    pub(crate) fn decimals(&self) -> u32 {
        self.instances[0].problem.decimals()
    }

    /// The published objective under this key.
    pub(crate) fn published(&self, key: Option<&str>) -> Option<Number> {
        Some(self.published.get(key?)?.number()?.padded(self.decimals()))
    }
}

/// A file's text, through the input layer's decoding.
pub(crate) fn read_text(path: &Path) -> Result<String, Error> {
    let source = Source::open(path).map_err(|error| Error::input(path.display(), error.cause()))?;
    Ok(source.text().to_owned())
}

enum Origin<'a> {
    File(PathBuf),
    Generated(&'a Generator),
    StandIn(&'a Generator, &'a str),
    Lottery([u32; 4]),
}

/// Keeps one copy of an instance that several tables name.
pub(crate) struct Loader<'a> {
    runner: &'a Runner,
    loaded: HashMap<(String, String), Arc<Instance>>,
}

impl<'a> Loader<'a> {
    pub(crate) fn new(runner: &'a Runner, experiments: &[Experiment]) -> Result<Self, Error> {
        if let Some(folder) = &runner.data {
            check_data_folder(folder, experiments)?;
        }
        Ok(Self { runner, loaded: HashMap::new() })
    }

    pub(crate) fn rows(&mut self, experiment: &Experiment) -> Result<Vec<Row>, Error> {
        let reference = experiment.file.reference.as_ref().map(|path| experiment.locate(path));
        let reference = reference.as_deref().map(read_reference).transpose()?.unwrap_or_default();
        let mut rows = Vec::new();
        let mut names = HashSet::new();
        for (number, entry) in (1..).zip(experiment.file.instances.iter().map(|entry| &entry.0)) {
            let refuse = |cause: Box<dyn Cause>| {
                let place = entry.name.as_ref().map_or(number.to_string(), |n| format!("{n:?}"));
                experiment.error(format!("instance {place}: {cause}"))
            };
            check_keys(experiment.file.problem, entry).map_err(|cause| refuse(cause.into()))?;
            for (origin, name) in origins(self.runner, experiment, entry).map_err(refuse)? {
                let name = entry.name.clone().unwrap_or(name);
                if !names.insert(name.clone()) {
                    let cause = format!("two instances are called {name:?}; give each a `name`");
                    return Err(experiment.error(cause));
                }
                let mut row = self.row(experiment, entry, &origin, name).map_err(refuse)?;
                if let Some(&known) = reference.get(&row.name).filter(|_| !row.stand_in) {
                    row.known = row.known.and(known);
                }
                rows.push(row);
            }
        }
        Ok(rows)
    }

    fn row(
        &mut self,
        experiment: &Experiment,
        entry: &InstanceEntry,
        origin: &Origin<'_>,
        name: String,
    ) -> Result<Row, Box<dyn Cause>> {
        let stand_in = matches!(origin, Origin::StandIn(..));
        let names = match entry.copies {
            Some(copies) => (1..=copies).map(|copy| format!("{name}-{copy}")).collect(),
            None if stand_in => vec![format!("{name}-stand-in")],
            None => vec![name.clone()],
        };
        let mut notes = Vec::new();
        let mut instances = Vec::new();
        for name in names {
            let problem = build(experiment, entry, origin, &name, &mut notes)?;
            let sha256 = problem.sha256();
            let slot = self.loaded.entry((name.clone(), sha256.clone()));
            instances.push(slot.or_insert(Arc::new(Instance { name, problem, sha256 })).clone());
        }
        let generator =
            if let Origin::Generated(generator) = origin { Some(*generator) } else { None };
        let real = !stand_in;
        Ok(Row {
            name,
            label: entry.label.clone(),
            instances,
            known: Known::new(entry.optimum.filter(|_| real), entry.best_known.filter(|_| real)),
            published: if real { entry.published.clone() } else { BTreeMap::new() },
            same_problem: entry.same_problem.unwrap_or(generator.is_none()),
            stand_in,
            ceiling: generator.filter(|_| entry.demand.is_none()).and_then(ceiling),
            notes,
            limits: entry.published.clone(),
        })
    }
}

/// An optimal cover has no more columns than the problem has rows.
fn ceiling(generator: &Generator) -> Option<Number> {
    let (rows, max_cost) = match *generator {
        Generator::AlSultan { rows, max_demand: 1, .. } => (rows, 10),
        Generator::BalasHo { rows, max_cost, max_demand: 1, .. } => (rows, max_cost),
        _ => return None,
    };
    max_cost.checked_mul(rows as i64).map(Number::whole)
}

fn check_data_folder(folder: &Path, experiments: &[Experiment]) -> Result<(), Error> {
    let entries = experiments.iter().flat_map(|experiment| &experiment.file.instances);
    let mut wanted: Vec<&str> = entries.filter_map(|entry| entry.0.data.as_deref()).collect();
    wanted.sort_unstable();
    wanted.dedup();
    let missing: Vec<&str> = wanted.iter().copied().filter(|f| !folder.join(f).is_file()).collect();
    let cause = match missing.len() {
        0 => return Ok(()),
        _ if !folder.is_dir() => "there is no such data folder".to_owned(),
        count => format!(
            "the data folder lacks {count} of the {} that the tables need: {}",
            crate::report::counted(wanted.len(), "file"),
            crate::report::some_of(&missing),
        ),
    };
    Err(Error::Data { folder: folder.to_owned(), cause })
}

fn check_keys(kind: Kind, entry: &InstanceEntry) -> Result<(), String> {
    let keys = [
        ("demand", entry.demand.is_some(), Kind::Cover),
        ("unicost", entry.unicost, Kind::Cover),
        ("format", entry.format.is_some(), Kind::Cover),
        ("items", entry.items.is_some(), Kind::Partition),
        ("dims", entry.dims.is_some(), Kind::Partition),
        ("equal_size", entry.equal_size, Kind::Partition),
        ("lotto", entry.lotto.is_some(), Kind::Lotto),
    ];
    if let Some((key, _, owner)) = keys.iter().find(|&&(_, given, owner)| given && owner != kind) {
        return Err(format!(
            "`{key}` needs `problem = \"{}\"` at the top of the file",
            owner.name()
        ));
    }
    match entry.copies {
        Some(_) if entry.generate.is_none() => Err("`copies` needs `generate`".to_owned()),
        Some(copies) if !(1..=MAX_COPIES).contains(&copies) => {
            Err(format!("`copies` must be from 1 to {MAX_COPIES}"))
        }
        Some(2..) if entry.optimum.or(entry.best_known).is_some() => {
            Err("one `optimum` or `best_known` cannot hold for several `copies`".to_owned())
        }
        _ => Ok(()),
    }
}

/// Where the entry's rows come from, each with the name that it has by default.
fn origins<'a>(
    runner: &'a Runner,
    experiment: &Experiment,
    entry: &'a InstanceEntry,
) -> Result<Vec<(Origin<'a>, String)>, Box<dyn Cause>> {
    let from_file = |path: PathBuf| (Origin::File(path.clone()), stem(&path));
    let origin = match (&entry.file, &entry.data, &entry.generate, entry.lotto) {
        (Some(file), None, None, None) => {
            return Ok(expand(experiment.locate(file))?.into_iter().map(from_file).collect());
        }
        (None, Some(data), None, None) => match (&runner.data, runner.stand_ins.get(data)) {
            (Some(folder), _) => from_file(folder.join(data)),
            (None, Some(generator)) => (Origin::StandIn(generator, data), stem(data.as_ref())),
            (None, None) => return Err(format!("{data:?} needs a data folder: --data DIR").into()),
        },
        (None, None, Some(generator), None) => {
            let name = entry.name.clone().ok_or("`generate` needs a `name`, which is its seed")?;
            (Origin::Generated(generator), name)
        }
        (None, None, None, Some([n, k, p, t])) => {
            (Origin::Lottery([n, k, p, t]), format!("({n},{k},{p},{t})"))
        }
        _ => return Err("it needs exactly one of `file`, `data`, `generate` and `lotto`".into()),
    };
    Ok(vec![origin])
}

/// The files that a `*` in the path's last part stands for, in order of name.
fn expand(path: PathBuf) -> Result<Vec<PathBuf>, String> {
    let name = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let pattern = name(&path);
    if !pattern.contains('*') {
        return Ok(vec![path]);
    }
    let folder = path.parent().filter(|folder| *folder != "").unwrap_or(".".as_ref());
    let listing = folder.read_dir().map_err(|cause| format!("{}: {cause}", folder.display()))?;
    let fits =
        |name: &str| matches(&pattern, name) && !name.starts_with('.') && !name.ends_with(".toml");
    let mut files: Vec<PathBuf> = listing.flatten().map(|entry| entry.path()).collect();
    files.retain(|file| file.is_file() && fits(&name(file)));
    files.sort();
    if files.is_empty() { Err(format!("no file matches {}", path.display())) } else { Ok(files) }
}

/// A file's name without its extensions. The number in `data.27` is no extension.
fn stem(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let name = name.strip_suffix(".gz").unwrap_or(&name);
    let split = name.rsplit_once('.').filter(|(stem, extension)| {
        !stem.is_empty() && extension.bytes().all(|byte| byte.is_ascii_alphabetic())
    });
    split.map_or(name, |(stem, _)| stem).to_owned()
}

fn build(
    experiment: &Experiment,
    entry: &InstanceEntry,
    origin: &Origin<'_>,
    name: &str,
    notes: &mut Vec<String>,
) -> Result<AnyProblem, Box<dyn Cause>> {
    // A stand-in is seeded by its file, so that prefixes of one file stay prefixes of each other.
    let seed = derive_seed(1, if let Origin::StandIn(_, file) = origin { file } else { name });
    match (experiment.file.problem, origin) {
        (Kind::Cover, Origin::File(path)) => {
            let format = entry.format.as_deref().map(str::parse).transpose()?;
            finish_cover(Source::open(path)?.cover(format)?, experiment, entry, notes)
        }
        (Kind::Cover, Origin::Generated(generator) | Origin::StandIn(generator, _)) => {
            finish_cover(Cover::from(generator.matrix(seed)?), experiment, entry, notes)
        }
        (Kind::Partition, Origin::File(path)) => {
            let mut options = ItemOptions::default();
            (options.items, options.dims) = (entry.items, entry.dims);
            let items = Source::open(path)?.items(&options)?;
            notes.extend(items.notes);
            Ok(AnyProblem::Partition(items.vectors.with_equal_size(entry.equal_size)))
        }
        (Kind::Partition, Origin::Generated(generator) | Origin::StandIn(generator, _)) => {
            let all = generator.vectors(seed)?;
            let vectors =
                all.prefix(entry.items.unwrap_or(all.items()), entry.dims.unwrap_or(all.dims()))?;
            Ok(AnyProblem::Partition(vectors.with_equal_size(entry.equal_size)))
        }
        (_, &Origin::Lottery([n, k, p, t])) => Ok(AnyProblem::Lotto(Lottery::new(n, k, p, t)?)),
        (Kind::Lotto, _) => Err("a lottery is written as `lotto = [N, K, P, T]`".into()),
    }
}

fn finish_cover(
    mut cover: Cover,
    experiment: &Experiment,
    entry: &InstanceEntry,
    notes: &mut Vec<String>,
) -> Result<AnyProblem, Box<dyn Cause>> {
    match &entry.demand {
        Some(Value::Text(file)) => {
            cover = cover.with_demands_from(&Source::open(experiment.locate(file))?)?;
        }
        Some(demand) => {
            let rule = |_| format!("`demand` is a whole number or a file's name, not {demand}");
            let demands = vec![demand.to_string().parse().map_err(rule)?; cover.matrix.rows()];
            cover.matrix = cover.matrix.with_demands(demands)?;
        }
        None => {}
    }
    notes.append(&mut cover.notes);
    Ok(AnyProblem::Cover(if entry.unicost { cover.matrix.with_unit_costs() } else { cover.matrix }))
}
