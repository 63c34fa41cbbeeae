//! The search by splits and a stack of Chiang 2002, chapter 4.

use coverkit_matrix::{CoverState, Matrix};
use coverkit_search::{Error, Run, Solver};
use serde::{Deserialize, Serialize};

/// Starts from all columns and visits every cover, taking out one column at a time.
///
/// It prunes only what is no cover, so it finishes only on problems of about 30 columns or fewer.
/// A unit of work is one cover taken from the stack.
///
/// Reference: Chiang 2002, chapter 4.
///
/// ```
/// use coverkit_exact::SplitStack;
/// use coverkit_matrix::Matrix;
/// use coverkit_search::{Context, Solver, Status};
///
/// let matrix = Matrix::from_rows(vec![2, 3, 4], [[0, 1], [1, 2], [0, 2]].into_iter().collect())?;
/// let outcome = SplitStack::default().solve(&matrix, &Context::default())?;
/// assert_eq!((outcome.objective, outcome.status), (Some(5), Status::Optimal));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct SplitStack {}

impl Solver<Matrix> for SplitStack {
    fn search(&self, matrix: &Matrix, run: &mut Run<Vec<u32>>) -> Result<(), Error> {
        let mut stack = Stack::new(matrix);
        loop {
            if !run.step() {
                stack.offer(run);
                return Ok(());
            }
            if stack.split(stack.first_zero()) {
                continue;
            }
            // Lines 5 and 6: the cover is not reducible.
            stack.offer(run);
            if !stack.pop() {
                run.prove_optimal();
                return Ok(());
            }
        }
    }
}

/// The paper's stack holds the elder siblings of every cover on the way to the current one.
/// Each is one bit from its parent, so the way itself is enough to find them again.
struct Stack<'a> {
    state: CoverState<'a>,
    /// The columns in order of cost.
    column_at: Vec<u32>,
    /// The positions set to zero, which descend.
    zeros: Vec<usize>,
}

impl<'a> Stack<'a> {
    /// Lines 1 and 2: the cover of all columns.
    fn new(matrix: &'a Matrix) -> Self {
        let mut column_at: Vec<u32> = (0..matrix.columns() as u32).collect();
        let mut state = CoverState::new(matrix);
        state.assign(&column_at);
        column_at.sort_by_key(|&column| matrix.cost(column));
        Self { state, column_at, zeros: Vec::new() }
    }

    fn first_zero(&self) -> usize {
        self.zeros.last().copied().unwrap_or(self.column_at.len())
    }

    /// The Split Algorithm and line 8: moves to the youngest feasible child that flips a bit
    /// before `end`, which would be the top of the stack. Says whether there is one.
    fn split(&mut self, end: usize) -> bool {
        let child = self.column_at[..end].iter().rposition(|&it| self.state.is_redundant(it));
        if let Some(at) = child {
            self.state.remove(self.column_at[at]);
            self.zeros.push(at);
        }
        child.is_some()
    }

    /// Line 4 after a cover without children: moves to the nearest elder sibling, if any is left.
    fn pop(&mut self) -> bool {
        while let Some(at) = self.zeros.pop() {
            self.state.add(self.column_at[at]);
            if self.split(at) {
                return true;
            }
        }
        false
    }

    fn offer(&self, run: &mut Run<Vec<u32>>) {
        run.offer(self.state.cost(), || self.state.selected().to_vec());
    }
}

#[cfg(test)]
mod tests {
    use coverkit_matrix::testing::{brute_force, small_problem};
    use coverkit_search::{Budget, Context, Problem, Status};

    use super::*;

    #[test]
    fn visits_every_cover_once_and_agrees_with_brute_force() {
        for seed in 0..400 {
            let matrix = small_problem(seed, 1 + seed as u32 % 3);
            let outcome = SplitStack {}.solve(&matrix, &Context::new(Budget::UNLIMITED)).unwrap();
            assert_eq!(
                (outcome.objective, outcome.status),
                (brute_force(&matrix), Status::Optimal)
            );
            let columns = matrix.columns() as u32;
            if columns <= 8 {
                let subset = |bits: u32| (0..columns).filter(|it| bits >> it & 1 == 1).collect();
                let covers = (0..1 << columns).filter(|&bits| matrix.verify(&subset(bits)).is_ok());
                assert_eq!(outcome.work, covers.count() as u64);
            }
        }
    }

    #[test]
    fn cut_short_it_has_a_cover_and_no_proof() {
        let matrix =
            Matrix::from_rows(vec![1, 2, 4, 8], [[0, 1, 2, 3]].into_iter().collect()).unwrap();
        let outcome = SplitStack {}.solve(&matrix, &Context::new(Budget::work(1))).unwrap();
        assert_eq!((outcome.objective, outcome.status), (Some(7), Status::Feasible));
    }
}
