//! A memetic algorithm for two-way vector partitioning, on the outline of Pop and Matei.
