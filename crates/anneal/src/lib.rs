//! Simulated annealing for set covering, after Chiang 2002.
