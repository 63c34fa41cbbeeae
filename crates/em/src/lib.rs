//! The electromagnetism-like heuristic for two-way vector partitioning, after Kojić and Savić.
