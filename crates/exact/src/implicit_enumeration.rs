//! Implicit enumeration by Balas's additive algorithm.

use std::cmp::Reverse;

use coverkit_matrix::Matrix;
use coverkit_matrix::bitset::{BitSet, Incidence};
use coverkit_search::{Error, Run, Solver};
use serde::{Deserialize, Serialize};

/// Which free column the enumeration sets to 1 next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Branching {
    /// The one that leaves the least infeasibility, and the cheapest of those: Balas's rule.
    #[default]
    Infeasibility,
    /// The one of least cost for each uncovered row that it has.
    Ratio,
}

/// Enumerates partial solutions depth first, and prunes by additions and comparisons alone.
///
/// It solves no relaxation, so it finishes only on problems of about a hundred columns or fewer.
/// A unit of work is one partial solution.
///
/// Reference: Balas 1965, the exact method that Al-Sultan, Hussain and Nizami 1996 compare with.
///
/// ```
/// use coverkit_exact::ImplicitEnumeration;
/// use coverkit_matrix::Matrix;
/// use coverkit_search::{Context, Solver, Status};
///
/// let matrix = Matrix::from_rows(vec![2, 3, 4], [[0, 1], [1, 2], [0, 2]].into_iter().collect())?;
/// let outcome = ImplicitEnumeration::default().solve(&matrix, &Context::default())?;
/// assert_eq!((outcome.objective, outcome.status), (Some(5), Status::Optimal));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ImplicitEnumeration {
    /// Which free column is set to 1 next.
    pub branching: Branching,
    /// Whether the ceiling test counts a price for every violated row. Balas's own test looks at
    /// one column at a time, and does not finish the paper's problems of 60 rows by 80 columns.
    pub row_prices: bool,
}

impl Default for ImplicitEnumeration {
    fn default() -> Self {
        Self { branching: Branching::Infeasibility, row_prices: true }
    }
}

impl Solver<Matrix> for ImplicitEnumeration {
    fn search(&self, matrix: &Matrix, run: &mut Run<Vec<u32>>) -> Result<(), Error> {
        let mut partial = PartialSolution::new(matrix);
        while run.step() {
            let room = run.objective().map_or(i64::MAX, |best| best - partial.cost);
            if partial.list_violated_rows().is_empty() {
                run.offer(partial.cost, || partial.ones.iter().map(|one| one.column).collect());
            } else {
                partial.exclude_too_dear(room);
                if partial.can_be_completed()
                    && (!self.row_prices || room == i64::MAX || partial.prices_fit(room))
                {
                    partial.exclude_useless();
                    partial.branch(self.branching);
                    continue;
                }
            }
            if !partial.backtrack() {
                run.prove_optimal();
                break;
            }
        }
        Ok(())
    }
}

/// A column set to 1, and how many columns stayed free beside it.
struct One {
    column: u32,
    free: usize,
}

struct PartialSolution<'a> {
    matrix: &'a Matrix,
    rows: Incidence<'a>,
    columns: Incidence<'a>,
    ones: Vec<One>,
    cost: i64,
    /// The free columns come first. The others follow, the last to be fixed first.
    order: Vec<u32>,
    free: usize,
    free_set: BitSet,
    coverage: Vec<u32>,
    /// How many more columns each row needs.
    deficits: Vec<u32>,
    violated_set: BitSet,
    violated: Vec<u32>,
    /// How many violated rows each free column has.
    gains: Vec<u32>,
    /// What the rows' prices leave of each free column's cost.
    unspent: Vec<i64>,
}

impl<'a> PartialSolution<'a> {
    fn new(matrix: &'a Matrix) -> Self {
        let order: Vec<u32> = (0..matrix.columns() as u32).collect();
        let mut free_set = BitSet::new(matrix.columns());
        order.iter().for_each(|&column| free_set.flip(column));
        let mut violated_set = BitSet::new(matrix.rows());
        let asking = (0..matrix.rows() as u32).filter(|&row| matrix.demand(row) > 0);
        asking.for_each(|row| violated_set.flip(row));
        Self {
            matrix,
            rows: Incidence::of_rows(matrix),
            columns: Incidence::of_columns(matrix),
            ones: Vec::new(),
            cost: 0,
            free: order.len(),
            order,
            free_set,
            coverage: vec![0; matrix.rows()],
            deficits: matrix.demands().to_vec(),
            violated_set,
            violated: Vec::new(),
            gains: Vec::new(),
            unspent: vec![0; matrix.columns()],
        }
    }

    fn list_violated_rows(&mut self) -> &[u32] {
        self.violated.clear();
        self.violated_set.iter().for_each(|row| self.violated.push(row));
        &self.violated
    }

    /// The ceiling test: a column that costs `room` or more leads to nothing better than the best.
    fn exclude_too_dear(&mut self, room: i64) {
        for at in (0..self.free).rev() {
            if self.matrix.cost(self.order[at]) >= room {
                self.fix(at);
            }
        }
    }

    /// The infeasibility test: whether all free columns together could mend every violated row.
    fn can_be_completed(&self) -> bool {
        self.rows.all_reach(&self.violated, &self.free_set, &self.deficits)
    }

    /// The ceiling test over all violated rows. Each in turn is priced at the least that is unspent
    /// of its free columns' costs, so any completion pays every price, and its columns' remainders.
    fn prices_fit(&mut self, mut room: i64) -> bool {
        for &column in &self.order[..self.free] {
            self.unspent[column as usize] = self.matrix.cost(column);
        }
        for &row in &self.violated {
            let free = self.matrix.row(row).iter().filter(|&&it| self.free_set.contains(it));
            let mut price = i64::MAX;
            for &column in free.clone() {
                price = price.min(self.unspent[column as usize]);
                if price == 0 {
                    break;
                }
            }
            if price > 0 {
                room -= price * i64::from(self.deficits[row as usize]);
                if room <= 0 {
                    return false;
                }
                free.for_each(|&column| self.unspent[column as usize] -= price);
            }
        }
        for at in (0..self.free).rev() {
            if self.unspent[self.order[at] as usize] >= room {
                self.fix(at);
            }
        }
        self.can_be_completed()
    }

    /// The usefulness test: a column in no violated row only adds cost.
    fn exclude_useless(&mut self) {
        self.columns.count_overlaps(&self.order[..self.free], &self.violated_set, &mut self.gains);
        for at in (0..self.free).rev() {
            if self.gains[at] == 0 {
                self.fix(at);
                self.gains.swap_remove(at);
            }
        }
    }

    /// The forward step: sets the best free column to 1.
    fn branch(&mut self, rule: Branching) {
        let free = self.order.iter().zip(&self.gains).enumerate();
        let free = free.map(|(at, (&column, &gain))| (at, gain, self.matrix.cost(column), column));
        let best = match rule {
            Branching::Infeasibility => {
                free.min_by_key(|&(_, gain, cost, column)| (Reverse(gain), cost, column))
            }
            Branching::Ratio => free.min_by(|a, b| {
                let cross = |cost: i64, gain: u32| i128::from(cost) * i128::from(gain);
                cross(a.2, b.1).cmp(&cross(b.2, a.1)).then(a.3.cmp(&b.3))
            }),
        };
        if let Some((at, _, cost, column)) = best {
            self.fix(at);
            self.ones.push(One { column, free: self.free });
            self.cost += cost;
            self.change_coverage(column, 1);
        }
    }

    /// Sets the last 1 to 0, and frees all that was fixed after it. `false` if there is no 1.
    fn backtrack(&mut self) -> bool {
        let Some(One { column, free }) = self.ones.pop() else { return false };
        self.order[self.free..free].iter().for_each(|&column| self.free_set.flip(column));
        self.free = free;
        self.cost -= self.matrix.cost(column);
        self.change_coverage(column, -1);
        true
    }

    fn fix(&mut self, at: usize) {
        self.free_set.flip(self.order[at]);
        self.free -= 1;
        self.order.swap(at, self.free);
    }

    fn change_coverage(&mut self, column: u32, change: i32) {
        for &row in self.matrix.column(column) {
            let coverage = &mut self.coverage[row as usize];
            *coverage = coverage.wrapping_add_signed(change);
            let deficit = self.matrix.demand(row).saturating_sub(*coverage);
            let before = std::mem::replace(&mut self.deficits[row as usize], deficit);
            if (before == 0) != (deficit == 0) {
                self.violated_set.flip(row);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use coverkit_matrix::testing::{brute_force, small_problem};
    use coverkit_search::{Budget, Context, Status, Stop};

    use super::*;

    #[test]
    fn both_rules_agree_with_brute_force() {
        for seed in 0..1000 {
            let matrix = small_problem(seed, 1 + seed as u32 % 3);
            let optimum = brute_force(&matrix);
            for branching in [Branching::Infeasibility, Branching::Ratio] {
                let solver = ImplicitEnumeration { branching, row_prices: seed % 4 > 0 };
                let outcome = solver.solve(&matrix, &Context::new(Budget::UNLIMITED)).unwrap();
                assert_eq!((outcome.objective, outcome.status), (optimum, Status::Optimal));
            }
        }
    }

    #[test]
    fn balass_rule_ignores_cost_and_a_node_limit_proves_nothing() {
        let columns = [vec![0], vec![1], vec![0, 1]].into_iter().collect();
        let matrix = Matrix::from_columns(2, vec![1, 1, 9], columns).unwrap();
        let outcome = ImplicitEnumeration::default().solve(&matrix, &Context::new(Budget::work(2)));
        let outcome = outcome.unwrap();
        assert_eq!(
            (outcome.objective, outcome.status, outcome.stop),
            (Some(9), Status::Feasible, Stop::Work)
        );
    }
}
