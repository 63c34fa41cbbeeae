//! The published baselines, under their names.

use super::*;
use crate::Algorithm;

pub(super) fn register(registry: &mut Registry<Matrix>) {
    registry.add(
        Algorithm::new::<Greedy>("greedy", "Least cost for each newly covered row (Chvátal 1979)")
            .deterministic(),
    );
    #[cfg(feature = "milp")]
    registry.add(
        Algorithm::new::<Milp>("milp", "The integer program, on microlp or HiGHS").deterministic(),
    );
}
