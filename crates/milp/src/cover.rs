//! The covering problem as an integer program, and its linear relaxation.

use coverkit_greedy::Greedy;
use coverkit_matrix::Matrix;
use coverkit_search::{Alarm, Error, Problem, Run, Solver};
use serde::{Deserialize, Serialize};

use crate::backend::Limits;
use crate::model::{Model, safe_bound, scale_for};

/// Minimises `cx` subject to `Ax >= b` over 0/1 vectors, by the back end's branch and bound.
///
/// A unit of work is a node, the root among them. A finished search is a proof only while the
/// objective and the largest cost add up to less than a million times the costs' greatest common
/// divisor; past that, the cover is `Feasible` and comes with a slightly lower bound.
/// The [crate's front page](crate) has an example.
///
/// Reference: the model (1)-(2) of Ananiashvili 2017, which that paper gives to Gurobi.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Milp {
    /// Whether to start from the greedy cover, so that a short run has an answer too.
    pub greedy_start: bool,
}

impl Default for Milp {
    fn default() -> Self {
        Self { greedy_start: true }
    }
}

impl Solver<Matrix> for Milp {
    fn search(&self, matrix: &Matrix, run: &mut Run<Vec<u32>>) -> Result<(), Error> {
        run.raise_bound(0);
        if asks_nothing(matrix) {
            run.offer(0, Vec::new);
        } else if self.greedy_start
            && let Some(cover) = Greedy::default().cover(matrix, run.alarm())
        {
            run.offer(matrix.cost_of(&cover), || cover);
        }
        let units = Units::of(matrix);
        let Some(mut model) = formulate(matrix, &units, Model::add_binary, run.alarm()) else {
            return Ok(());
        };
        model.start = run.solution().map(|cover| {
            let mut values = vec![0.0; matrix.columns()];
            cover.iter().for_each(|&column| values[column as usize] = 1.0);
            values
        });
        model.solve(run, |report, run| {
            if let Some(values) = &report.values {
                let chosen = (0..).zip(values).filter(|(_, value)| **value > 0.5);
                let cover: Vec<u32> = chosen.map(|(column, _)| column).collect();
                if let Ok(cost) = matrix.verify(&cover) {
                    run.offer(cost, || cover);
                }
            }
            if let Some(bound) = report.bound {
                run.raise_bound(units.safe_bound(bound));
            }
        })
    }
}

/// The value of the linear relaxation, in the problem's scaled units and within the back end's
/// tolerances. It is `None` if the alarm rings first, and infinite if the problem has no cover.
pub fn lp_bound(matrix: &Matrix, alarm: &Alarm) -> Result<Option<f64>, Error> {
    if !matrix.is_feasible() {
        return Ok(Some(f64::INFINITY));
    }
    if asks_nothing(matrix) {
        return Ok(Some(0.0));
    }
    let units = Units::of(matrix);
    let relaxed = |model: &mut Model, cost| model.add_continuous(cost, 0.0..=1.0);
    let mut value = None;
    if let Some(model) = formulate(matrix, &units, relaxed, alarm) {
        model.watch(Limits { alarm: alarm.clone(), nodes: None }, |report| {
            value = report.values.as_ref().and(report.bound);
            value.is_none()
        })?;
    }
    Ok(value.map(|value| value * units.scale * units.step as f64))
}

fn asks_nothing(matrix: &Matrix) -> bool {
    matrix.demands().iter().all(|&demand| demand == 0)
}

/// The model, with a variable from `add` for each column, unless the alarm rings first.
fn formulate(
    matrix: &Matrix,
    units: &Units,
    add: impl Fn(&mut Model, f64) -> u32,
    alarm: &Alarm,
) -> Option<Model> {
    let mut model = Model::default();
    for &cost in matrix.costs() {
        add(&mut model, (cost / units.step) as f64 / units.scale);
    }
    for (columns, &demand) in matrix.by_row().iter().zip(matrix.demands()) {
        if alarm.rings() {
            return None;
        }
        if demand > 0 {
            let terms = columns.iter().map(|&column| (column, 1.0));
            model.add_row(terms, f64::from(demand)..=f64::INFINITY);
        }
    }
    Some(model)
}

/// A cost in the model is the real cost over `step`, then over `scale`.
struct Units {
    /// The costs' greatest common divisor, which every objective is a multiple of.
    step: i64,
    scale: f64,
    /// The largest cost, in steps.
    largest: f64,
}

impl Units {
    fn of(matrix: &Matrix) -> Self {
        let step = matrix.cost_grain();
        let largest = matrix.costs().iter().max().map_or(0, |cost| cost / step) as f64;
        Self { step, scale: scale_for(largest), largest }
    }

    fn safe_bound(&self, bound: f64) -> i64 {
        safe_bound(bound * self.scale, self.largest).saturating_mul(self.step)
    }
}

#[cfg(test)]
mod tests {
    use coverkit_matrix::testing::{brute_force, small_problem};
    use coverkit_search::{Budget, Cancel, Context, Status, Stop};

    use super::*;

    /// The lines of the affine space of 27 points, which are a Steiner triple system.
    fn steiner_27() -> Matrix {
        let third = |a: u32, b: u32| -> u32 {
            [1, 3, 9].iter().map(|place| (6 - a / place % 3 - b / place % 3) % 3 * place).sum()
        };
        let pairs = (0..27).flat_map(|a| (a + 1..27).map(move |b| [a, b, third(a, b)]));
        Matrix::from_rows(vec![1; 27], pairs.filter(|line| line[1] < line[2]).collect()).unwrap()
    }

    #[test]
    fn agrees_with_brute_force_and_claims_no_proof_on_huge_costs() {
        for seed in 0..600 {
            let matrix = small_problem(seed, 1 + seed as u32 % 3);
            let optimum = brute_force(&matrix).unwrap();
            let solver = Milp { greedy_start: seed % 2 == 0 };
            let outcome = solver.solve(&matrix, &Context::new(Budget::UNLIMITED)).unwrap();
            assert!(outcome.bound.unwrap() <= optimum, "seed {seed}");
            if optimum < 1 << 50 {
                assert_eq!((outcome.objective, outcome.status), (Some(optimum), Status::Optimal));
            } else {
                assert!(outcome.objective.unwrap() - optimum < optimum >> 16, "seed {seed}");
            }
            let relaxed = lp_bound(&matrix, &Alarm::default()).unwrap().unwrap();
            assert!(relaxed <= optimum as f64 * (1.0 + 1e-6) + 1e-6, "seed {seed}");
        }
    }

    #[test]
    fn the_relaxation_of_a_triple_system_takes_a_third_of_each_point() {
        let value = lp_bound(&steiner_27(), &Alarm::default()).unwrap().unwrap();
        assert!((value - 9.0).abs() < 1e-6);
    }

    #[test]
    fn a_node_limit_cuts_the_search_short_and_repeats() {
        let solve = || Milp::default().solve(&steiner_27(), &Context::new(Budget::work(20)));
        let (first, second) = (solve().unwrap(), solve().unwrap());
        assert_eq!((first.stop, first.work, first.status), (Stop::Work, 20, Status::Feasible));
        assert!((9..=18).contains(&first.bound.unwrap()));
        assert_eq!((first.solution, first.bound), (second.solution, second.bound));
    }

    #[test]
    fn a_cancelled_run_keeps_its_start() {
        let cancel = Cancel::new();
        cancel.cancel();
        let context = Context::new(Budget::UNLIMITED).with_cancel(cancel);
        let outcome = Milp::default().solve(&steiner_27(), &context).unwrap();
        assert_eq!((outcome.stop, outcome.status), (Stop::Cancelled, Status::Feasible));
    }
}
