//! Row-weighting local search for set covering and multicover.
