//! The Lagrangian heuristic of Beasley 1990.

use std::cmp::Reverse;

use coverkit_matrix::{CoverState, Matrix};
use coverkit_search::{Error, Run, Solver};
use serde::{Deserialize, Serialize};

/// Takes subgradient steps, builds a cover from each relaxed solution, and drops the columns
/// whose reduced costs rule them out. It gives a lower bound, and takes no demand above 1.
///
/// A unit of work is one subgradient iteration. It ends at a proof, or when its step has shrunk.
///
/// Reference: Beasley 1990, as Al-Sultan, Hussain and Nizami 1996 use it.
///
/// ```
/// use coverkit_lagrange::Lagrangian;
/// use coverkit_matrix::Matrix;
/// use coverkit_search::{Context, Solver, Status};
///
/// let columns = [vec![1, 2], vec![0, 1], vec![2, 3]].into_iter().collect();
/// let matrix = Matrix::from_columns(4, vec![2, 3, 3], columns)?;
/// let outcome = Lagrangian::default().solve(&matrix, &Context::default())?;
/// assert_eq!((outcome.objective, outcome.status), (Some(6), Status::Optimal));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Lagrangian {
    /// The first step factor f.
    pub initial_step: f64,
    /// The run ends when f is this or less.
    pub final_step: f64,
    /// f is halved after this many iterations without a better bound.
    pub patience: u32,
    /// Steps aim at this multiple of the best cover's cost.
    pub overshoot: f64,
}

impl Default for Lagrangian {
    fn default() -> Self {
        Self { initial_step: 2.0, final_step: 0.005, patience: 30, overshoot: 1.05 }
    }
}

impl Solver<Matrix> for Lagrangian {
    fn search(&self, matrix: &Matrix, run: &mut Run<Vec<u32>>) -> Result<(), Error> {
        self.check(matrix)?;
        run.raise_bound(0);
        let mut relaxation = Relaxation::new(matrix);
        let (mut factor, mut best_value, mut stale) = (self.initial_step, f64::NEG_INFINITY, 0);
        while run.step() {
            let (value, error) = relaxation.solve();
            run.raise_bound((value - error).ceil() as i64);
            let norm = relaxation.subgradient();
            let cover = relaxation.build_cover();
            run.offer(cover.cost(), || cover.selected().to_vec());
            let upper = run.objective().unwrap_or(i64::MAX) as f64;
            relaxation.remove_columns(value - 2.0 * error, upper);

            stale = if value > best_value { 0 } else { stale + 1 };
            best_value = best_value.max(value);
            if stale == self.patience {
                (factor, stale) = (factor / 2.0, 0);
            }
            if norm == 0.0 || factor <= self.final_step {
                break;
            }
            relaxation.step(factor * (self.overshoot * upper - value) / norm);
        }
        Ok(())
    }
}

impl Lagrangian {
    fn check(&self, matrix: &Matrix) -> Result<(), Error> {
        let within = |value: f64, least: f64| value >= least && value <= 100.0;
        Error::require(within(self.initial_step, 1e-9), "initial_step", "from 1e-9 to 100")?;
        Error::require(within(self.final_step, 0.0), "final_step", "from 0 to 100")?;
        Error::require(within(self.overshoot, 1.0), "overshoot", "from 1 to 100")?;
        Error::require(self.patience > 0, "patience", "at least 1")?;
        if matrix.is_multicover() {
            let reason = "`lagrangian` takes no demand above 1; `auto` and `exact` do";
            return Err(Error::Unsupported(reason.to_owned()));
        }
        Ok(())
    }
}

/// A column that may still be in an optimal cover.
struct Candidate {
    column: u32,
    reduced_cost: f64,
    /// No cover with this column costs less.
    forced_bound: f64,
}

struct Relaxation<'a> {
    matrix: &'a Matrix,
    multipliers: Vec<f64>,
    subgradient: Vec<f64>,
    candidates: Vec<Candidate>,
    removed: Vec<bool>,
    /// The cheapest column of each row, as last looked up.
    cheapest: Vec<Option<u32>>,
    /// The relaxed solution, and then the cover built from it.
    state: CoverState<'a>,
    order: Vec<u32>,
}

impl<'a> Relaxation<'a> {
    /// Each multiplier starts at the cost of its row's cheapest column.
    fn new(matrix: &'a Matrix) -> Self {
        let candidate = |column| Candidate { column, reduced_cost: 0.0, forced_bound: 0.0 };
        let mut relaxation = Self {
            matrix,
            multipliers: vec![0.0; matrix.rows()],
            subgradient: vec![0.0; matrix.rows()],
            candidates: (0..matrix.columns() as u32).map(candidate).collect(),
            removed: vec![false; matrix.columns()],
            cheapest: vec![None; matrix.rows()],
            state: CoverState::new(matrix),
            order: Vec::new(),
        };
        for row in (0..matrix.rows() as u32).filter(|&row| matrix.demand(row) > 0) {
            let cost = relaxation.cheapest_column(row).map_or(0, |column| matrix.cost(column));
            relaxation.multipliers[row as usize] = cost as f64;
        }
        relaxation
    }

    /// Takes the columns whose reduced cost is not positive. Returns the relaxation's value, and
    /// a bound on the rounding error in that value and in each reduced cost.
    fn solve(&mut self) -> (f64, f64) {
        self.state.assign(&[]);
        let mut value: f64 = self.multipliers.iter().sum();
        let mut magnitude = value;
        for candidate in &mut self.candidates {
            let rows = self.matrix.column(candidate.column).iter();
            let price: f64 = rows.map(|&row| self.multipliers[row as usize]).sum();
            let cost = self.matrix.cost(candidate.column) as f64;
            candidate.reduced_cost = cost - price;
            magnitude += cost + price;
            if candidate.reduced_cost <= 0.0 {
                value += candidate.reduced_cost;
                self.state.add(candidate.column);
            }
        }
        let roundings = (self.matrix.rows() + self.candidates.len() + 4) as f64;
        (value, magnitude * roundings * f64::EPSILON)
    }

    /// Returns the square of its length. A multiplier at zero is not pushed further down.
    fn subgradient(&mut self) -> f64 {
        for (row, (slope, &multiplier)) in
            (0..).zip(self.subgradient.iter_mut().zip(&self.multipliers))
        {
            let shortfall = -self.state.surplus(row) as f64;
            *slope = if multiplier == 0.0 { shortfall.max(0.0) } else { shortfall };
        }
        self.subgradient.iter().map(|slope| slope * slope).sum()
    }

    /// Gives each uncovered row its cheapest column, then drops redundant ones, dearest first.
    fn build_cover(&mut self) -> &CoverState<'a> {
        for row in 0..self.matrix.rows() as u32 {
            if self.state.surplus(row) < 0
                && let Some(column) = self.cheapest_column(row)
            {
                self.state.add(column);
            }
        }
        self.order.clear();
        self.order.extend(self.state.selected().iter().filter(|&&it| self.state.is_redundant(it)));
        self.order.sort_unstable_by_key(|&column| Reverse((self.matrix.cost(column), column)));
        self.state.remove_redundant(self.order.iter().copied());
        &self.state
    }

    fn cheapest_column(&mut self, row: u32) -> Option<u32> {
        let known = &mut self.cheapest[row as usize];
        if known.is_none_or(|column| self.removed[column as usize]) {
            let left = self.matrix.row(row).iter().filter(|&&it| !self.removed[it as usize]);
            *known = left.copied().min_by_key(|&column| self.matrix.cost(column));
        }
        *known
    }

    /// Reduced-cost fixing. The best cover's own columns stay, so every row keeps a column.
    fn remove_columns(&mut self, lower: f64, upper: f64) {
        self.candidates.retain_mut(|candidate| {
            let forced = lower + candidate.reduced_cost.max(0.0);
            candidate.forced_bound = candidate.forced_bound.max(forced);
            self.removed[candidate.column as usize] = candidate.forced_bound > upper;
            candidate.forced_bound <= upper
        });
    }

    fn step(&mut self, length: f64) {
        // No useful multiplier is larger, and a wild step must not reach infinity.
        let ceiling = Matrix::MAX_TOTAL_COST as f64;
        for (multiplier, slope) in self.multipliers.iter_mut().zip(&self.subgradient) {
            *multiplier = (*multiplier + length * slope).clamp(0.0, ceiling);
        }
    }
}

#[cfg(test)]
mod tests {
    use coverkit_matrix::testing::{brute_force, small_problem};
    use coverkit_search::{Budget, Context, Status};

    use super::*;

    #[test]
    fn its_bound_and_cover_enclose_the_optimum_and_mostly_meet() {
        let mut proved = 0;
        for seed in 0..1000 {
            let matrix = small_problem(seed, 1);
            let outcome = Lagrangian::default().solve(&matrix, &Context::new(Budget::work(5000)));
            let (outcome, optimum) = (outcome.unwrap(), brute_force(&matrix));
            assert!(outcome.bound <= optimum && optimum <= outcome.objective, "seed {seed}");
            proved += u32::from(outcome.status == Status::Optimal);
        }
        assert!(proved >= 750, "{proved} of 1000");
    }

    #[test]
    fn its_bound_reaches_the_relaxation_of_an_odd_cycle() {
        let rows = (0..5).map(|row| [row, (row + 1) % 5]).collect();
        let matrix = Matrix::from_rows(vec![10; 5], rows).unwrap();
        let outcome = Lagrangian::default().solve(&matrix, &Context::default()).unwrap();
        assert_eq!((outcome.bound, outcome.objective), (Some(25), Some(30)));
        let multicover = matrix.with_demands(vec![2; 5]).unwrap();
        let refusal = Lagrangian::default().solve(&multicover, &Context::default());
        assert!(matches!(refusal, Err(Error::Unsupported(_))));
    }
}
