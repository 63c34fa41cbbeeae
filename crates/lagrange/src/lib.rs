//! Lagrangian heuristics and bounds for set covering and multicover.
