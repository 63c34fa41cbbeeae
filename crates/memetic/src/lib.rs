//! A memetic algorithm for two-way vector partitioning, on the outline of Pop and Matei (2013).
//!
//! ```
//! use coverkit_memetic::Memetic;
//! use coverkit_search::{Budget, Context, Solver};
//! use coverkit_vectors::Vectors;
//!
//! let problem = Vectors::new(2, vec![2, 6, 3, 4, 8, 10, 5, 6], 0)?;
//! let outcome = Memetic::default().solve(&problem, &Context::new(Budget::work(10)))?;
//! assert_eq!(outcome.objective, Some(4));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod local_search;

use coverkit_search::{Error, Run, Solver, Stream};
use coverkit_vectors::{Split, Vectors};
use rand::RngExt;
use serde::{Deserialize, Serialize};

/// A genetic algorithm on bit strings whose offspring get a local search over 1-, 2- and
/// 3-changes. That outline is Pop and Matei's (2013); the operators and all values are ours.
///
/// It uses one thread. A unit of work is [`Split::READS_PER_UNIT`] values read.
///
/// ```
/// # use coverkit_search::{Budget, Context, Solver};
/// let problem = coverkit_vectors::Vectors::new(1, vec![8, 7, 6, 5, 4, 3, 2, 1], 0)?;
/// let mut memetic = coverkit_memetic::Memetic::default();
/// memetic.population = 10;
/// assert_eq!(memetic.solve(&problem, &Context::new(Budget::work(10)))?.objective, Some(0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Memetic {
    /// How many individuals there are: 50.
    pub population: usize,
    /// The chance that a child mixes its parents, and is not a copy of one: 0.9.
    pub crossover: f64,
    /// The chance that each bit of a child is flipped: 0.1.
    pub mutation: f64,
    /// How many pairs of items a search of the 3-changes tries, each with its best third item:
    /// 2000. It tries all pairs if there are no more, and else random ones.
    pub pairs: usize,
}

impl Default for Memetic {
    fn default() -> Self {
        Self { population: 50, crossover: 0.9, mutation: 0.1, pairs: 2000 }
    }
}

/// Its first item is on side 0, since a partition and its mirror image would make poor parents.
struct Individual {
    sides: Vec<bool>,
    objective: i64,
}

impl Solver<Vectors> for Memetic {
    fn search(&self, problem: &Vectors, run: &mut Run<Vec<bool>>) -> Result<(), Error> {
        Error::require((2..=100_000).contains(&self.population), "population", "from 2 to 100000")?;
        Error::require((0.0..=1.0).contains(&self.crossover), "crossover", "from 0 to 1")?;
        Error::require((0.0..=1.0).contains(&self.mutation), "mutation", "from 0 to 1")?;
        run.raise_bound(problem.lower_bound());
        let mut rng = run.stream("memetic");
        let mut split = Split::new(problem);
        let mut population: Vec<Individual> = Vec::new();
        let mut child = vec![false; problem.items()];
        while split.report(run) {
            if population.len() < self.population {
                child.fill_with(|| rng.random());
            } else {
                self.breed(&population, &mut child, &mut rng);
            }
            split.assign(&child);
            split.equalize(&mut rng);
            split.charge(8 * (child.len() + population.len()) as u64);
            if !local_search::improve(&mut split, self.pairs, &mut rng, run) {
                break;
            }
            let mirror = split.sides()[0];
            child.iter_mut().zip(split.sides()).for_each(|(bit, side)| *bit = side ^ mirror);
            self.admit(&mut population, &child, split.objective());
        }
        Ok(())
    }
}

impl Memetic {
    /// Two binary tournaments, one-point crossover, and mutation.
    fn breed(&self, population: &[Individual], child: &mut [bool], rng: &mut Stream) {
        let (mother, father) = (tournament(population, rng), tournament(population, rng));
        child.copy_from_slice(&mother.sides);
        if rng.random_bool(self.crossover) {
            let cut = rng.random_range(0..child.len());
            child[cut..].copy_from_slice(&father.sides[cut..]);
        }
        child.iter_mut().for_each(|bit| *bit ^= rng.random_bool(self.mutation));
    }

    /// A child takes the place of the worst individual, unless it is worse or already there.
    fn admit(&self, population: &mut Vec<Individual>, sides: &[bool], objective: i64) {
        if population.len() < self.population {
            population.push(Individual { sides: sides.to_vec(), objective });
        } else if !population.iter().any(|one| one.objective == objective && one.sides == sides)
            && let Some(worst) = population.iter_mut().max_by_key(|one| one.objective)
            && objective <= worst.objective
        {
            worst.sides.copy_from_slice(sides);
            worst.objective = objective;
        }
    }
}

fn tournament<'a>(population: &'a [Individual], rng: &mut Stream) -> &'a Individual {
    let [a, b] = [(); 2].map(|()| &population[rng.random_range(0..population.len())]);
    if a.objective <= b.objective { a } else { b }
}
