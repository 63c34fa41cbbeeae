//! The pure-Rust back end. Its search is run in short stretches, with a report after each.

use std::time::Duration;

use microlp::{
    ComparisonOp, OptimizationDirection, Problem, ResumeOptions, SolveOptions, Variable,
};

use super::{Limits, Report};
use crate::model::Model;

/// Nodes in one stretch.
const STRETCH_NODES: u64 = 8;
/// The length of a stretch while the root is being solved.
const STRETCH_TIME: Duration = Duration::from_millis(500);

/// Searches until the end, a limit, or the first report that `send` refuses.
pub(crate) fn solve(
    model: Model,
    limits: &Limits,
    send: &dyn Fn(Report) -> bool,
) -> Result<(), String> {
    let failed = |cause: microlp::Error| format!("microlp: {cause}");
    let (problem, variables) = translate(&model);
    let mut options = SolveOptions::default();
    options.warm_start = model
        .start
        .as_ref()
        .map(|start| variables.iter().copied().zip(start.iter().copied()).collect());
    drop(model);
    let first = stretch(limits, 0);
    (options.time_limit, options.node_limit) = (first.time_limit, first.node_limit);
    let mut outcome = problem.solve_with(options).map_err(failed)?;
    let mut best = f64::INFINITY;
    loop {
        let (stats, finished) = (outcome.stats(), outcome.is_optimal());
        let values = outcome.solution().filter(|found| found.objective() < best).map(|found| {
            best = found.objective();
            variables.iter().map(|&variable| found.var_value(variable)).collect()
        });
        let bound = if finished { Some(best) } else { stats.best_bound };
        let nodes = stats.nodes_solved + u64::from(bound.is_some());
        let heard = send(Report { values, bound, nodes });
        let spent = limits.alarm.rings() || limits.nodes.is_some_and(|limit| nodes >= limit);
        if finished || spent || !heard {
            return Ok(());
        }
        outcome = outcome.resume_with(stretch(limits, nodes)).map_err(failed)?;
    }
}

/// The limits of the stretch that follows `nodes` solved nodes.
fn stretch(limits: &Limits, nodes: u64) -> ResumeOptions {
    // Under a node limit the clock must not split the search, or its path would not repeat.
    let pause = (nodes == 0 && limits.nodes.is_none()).then_some(STRETCH_TIME);
    let left = limits.nodes.map_or(u64::MAX, |limit| limit.saturating_sub(nodes));
    let mut options = ResumeOptions::default();
    options.time_limit = limits.alarm.remaining().into_iter().chain(pause).min();
    // microlp does not count the root, which gets a stretch of its own.
    options.node_limit = Some(if nodes == 0 { 0 } else { left.min(STRETCH_NODES) });
    options
}

fn translate(model: &Model) -> (Problem, Vec<Variable>) {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let add = |variable: &crate::model::Variable| {
        if variable.binary {
            problem.add_binary_var(variable.cost)
        } else {
            problem.add_var(variable.cost, variable.range.clone().into_inner())
        }
    };
    let variables: Vec<Variable> = model.variables.iter().map(add).collect();
    for (terms, range) in model.rows() {
        let (low, high) = (*range.start(), *range.end());
        let sides: &[_] = if low == high {
            &[(ComparisonOp::Eq, low)]
        } else {
            &[(ComparisonOp::Ge, low), (ComparisonOp::Le, high)]
        };
        for &(comparison, side) in sides.iter().filter(|(_, side)| side.is_finite()) {
            let sum = terms.iter().map(|&(index, factor)| (variables[index as usize], factor));
            problem.add_constraint(sum, comparison, side);
        }
    }
    (problem, variables)
}
