//! The three kinds of problem behind one type, so that the rest of the runner needs no generics.

use coverkit::cover::Matrix;
use coverkit::lotto::Lottery;
use coverkit::partition::Vectors;
use coverkit::{Context, LookupError, Problem, Registry, Settings, Solver, Violation};
use sha2::{Digest, Sha256};

use crate::Runner;
use crate::record::{Identity, Record, Solution, hex};
use crate::spec::Kind;

#[derive(Debug)]
pub(crate) enum AnyProblem {
    Cover(Matrix),
    Partition(Vectors),
    Lotto(Lottery),
}

impl AnyProblem {
    pub(crate) fn decimals(&self) -> u32 {
        match self {
            Self::Cover(matrix) => matrix.decimals(),
            Self::Partition(vectors) => vectors.decimals(),
            Self::Lotto(lottery) => lottery.decimals(),
        }
    }

    /// A rough size, to start long cells first.
    pub(crate) fn size(&self) -> u128 {
        match self {
            Self::Cover(matrix) => matrix.nonzeros() as u128,
            Self::Partition(vectors) => vectors.values().len() as u128,
            Self::Lotto(lottery) => lottery.sizes().draws,
        }
    }

    /// The SHA-256 of the problem itself, whatever the format or the place of its file.
    pub(crate) fn sha256(&self) -> String {
        let mut hash = Sha256::new();
        let mut add = |numbers: &mut dyn Iterator<Item = i64>| {
            let bytes: Vec<u8> = numbers.flat_map(i64::to_le_bytes).collect();
            hash.update((bytes.len() as u64).to_le_bytes());
            hash.update(bytes);
        };
        let wide = |&number: &u32| i64::from(number);
        add(&mut [self.decimals()].iter().map(wide));
        match self {
            Self::Cover(matrix) => {
                add(&mut matrix.costs().iter().copied());
                add(&mut matrix.demands().iter().map(wide));
                matrix.by_row().iter().for_each(|row| add(&mut row.iter().map(wide)));
            }
            Self::Partition(vectors) => {
                add(&mut [vectors.dims() as i64, vectors.equal_size().into()].into_iter());
                add(&mut vectors.values().iter().copied());
            }
            Self::Lotto(lottery) => {
                add(&mut [lottery.n(), lottery.k(), lottery.p(), lottery.t()].iter().map(wide));
            }
        }
        hex(&hash.finalize())
    }

    pub(crate) fn verify(&self, solution: &Solution) -> Result<i64, Violation> {
        match (self, solution) {
            (Self::Cover(matrix), Solution::Selected(columns)) if !columns.contains(&0) => {
                matrix.verify(&columns.iter().map(|column| column - 1).collect())
            }
            (Self::Partition(vectors), Solution::Sides(sides)) if sides.iter().all(|&s| s < 2) => {
                vectors.verify(&sides.iter().map(|&side| side == 1).collect())
            }
            (Self::Lotto(lottery), Solution::Tickets(tickets)) => lottery.verify(tickets),
            _ => Err(Violation::new("it is not a solution of this kind of problem")),
        }
    }
}

type Boxed<P> = Box<dyn Solver<P> + Send + Sync>;

enum AnySolver {
    Cover(Boxed<Matrix>),
    Partition(Boxed<Vectors>),
    Lotto(Boxed<Lottery>),
}

/// An algorithm with its parameters set.
pub(crate) struct Method {
    solver: AnySolver,
    pub(crate) randomised: bool,
    /// Every parameter, defaults included.
    pub(crate) parameters: Settings,
}

impl Method {
    pub(crate) fn new(
        runner: &Runner,
        kind: Kind,
        name: &str,
        settings: &Settings,
    ) -> Result<Self, LookupError> {
        match kind {
            Kind::Cover => Self::look_up(&runner.cover, name, settings, AnySolver::Cover),
            Kind::Partition => {
                Self::look_up(&runner.partition, name, settings, AnySolver::Partition)
            }
            Kind::Lotto => Self::look_up(&runner.lotto, name, settings, AnySolver::Lotto),
        }
    }

    fn look_up<P: Problem>(
        registry: &Registry<P>,
        name: &str,
        settings: &Settings,
        wrap: fn(Boxed<P>) -> AnySolver,
    ) -> Result<Self, LookupError> {
        let algorithm = registry.get(name)?;
        let mut parameters = algorithm.defaults().clone();
        parameters.extend(settings.clone());
        let solver = wrap(algorithm.solver(settings)?);
        Ok(Self { solver, randomised: algorithm.is_randomised(), parameters })
    }

    pub(crate) fn solve(
        &self,
        cell: &Identity,
        problem: &AnyProblem,
        context: &Context,
    ) -> Result<Record, coverkit::Error> {
        let decimals = problem.decimals();
        let record = match (&self.solver, problem) {
            (AnySolver::Cover(solver), AnyProblem::Cover(matrix)) => {
                Record::new(cell, decimals, solver.solve(matrix, context)?, |cover| {
                    Solution::Selected(cover.iter().map(|column| column.wrapping_add(1)).collect())
                })
            }
            (AnySolver::Partition(solver), AnyProblem::Partition(vectors)) => {
                Record::new(cell, decimals, solver.solve(vectors, context)?, |sides| {
                    Solution::Sides(sides.into_iter().map(u8::from).collect())
                })
            }
            (AnySolver::Lotto(solver), AnyProblem::Lotto(lottery)) => {
                Record::new(cell, decimals, solver.solve(lottery, context)?, Solution::Tickets)
            }
            _ => unreachable!("an experiment's algorithms and instances are of one kind"),
        };
        Ok(record)
    }
}
