//! Seeded generators of set covering and vector partitioning problems.
