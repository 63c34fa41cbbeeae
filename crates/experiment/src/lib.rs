//! A resumable, shardable runner for comparisons of coverkit's algorithms and your own.
