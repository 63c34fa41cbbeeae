//! Exact searches for set covering and multicover.
