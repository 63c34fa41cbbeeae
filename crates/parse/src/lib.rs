//! Readers and writers for covering, partitioning and lottery files.
