//! Chvátal's greedy heuristic for set covering and multicover.
