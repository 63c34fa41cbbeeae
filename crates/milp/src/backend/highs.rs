//! The HiGHS back end. It reports once, at its end.

use highs::{HighsModelStatus, HighsSolutionStatus, RowProblem, Sense};

use super::{Limits, Report};
use crate::model::Model;

/// HiGHS overruns its time limit a little, and a late report would be lost.
const SHARE_OF_TIME: f64 = 0.95;

/// Searches until the end or a limit.
pub(crate) fn solve(
    model: Model,
    limits: &Limits,
    send: &dyn Fn(Report) -> bool,
) -> Result<(), String> {
    let failed = |status| format!("HiGHS: {status:?}");
    let mut search = translate(&model).try_optimise(Sense::Minimise).map_err(failed)?;
    search.set_option("threads", 1);
    search.set_option("mip_rel_gap", 0.0);
    search.set_option("mip_abs_gap", 0.0);
    if let Some(time) = limits.alarm.remaining() {
        search.set_option("time_limit", time.as_secs_f64() * SHARE_OF_TIME);
    }
    if let Some(nodes) = limits.nodes {
        search.set_option("mip_max_nodes", i32::try_from(nodes).unwrap_or(i32::MAX));
    }
    if let Some(start) = &model.start {
        search.try_set_solution(Some(start), None, None, None).map_err(failed)?;
    }
    let solved = search.try_solve().map_err(failed)?;
    let bound = if solved.status() == HighsModelStatus::Optimal {
        Some(solved.objective_value())
    } else if model.variables.iter().any(|variable| variable.binary) {
        solved.double_info_value(c"mip_dual_bound").ok().filter(|bound| bound.is_finite())
    } else {
        None
    };
    // The bindings cannot read the node count, which is a 64-bit value, but a limit tells it.
    let at_limit = solved.status() == HighsModelStatus::ReachedSolutionLimit;
    let nodes = limits.nodes.filter(|_| at_limit).unwrap_or(u64::from(bound.is_some()));
    let found = solved.primal_solution_status() == HighsSolutionStatus::Feasible;
    send(Report { values: found.then(|| solved.get_solution().columns().to_vec()), bound, nodes });
    Ok(())
}

fn translate(model: &Model) -> RowProblem {
    let mut problem = RowProblem::new();
    let columns: Vec<_> = (model.variables.iter())
        .map(|it| problem.add_column_with_integrality(it.cost, it.range.clone(), it.binary))
        .collect();
    for (terms, range) in model.rows() {
        let sum = terms.iter().map(|&(index, factor)| (columns[index as usize], factor));
        problem.add_row(range.clone(), sum);
    }
    problem
}
