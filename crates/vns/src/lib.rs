//! Variable neighbourhood search for two-way vector partitioning, after Kojić and Savić.
