//! Three published genetic algorithms for set covering and multicover.
