//! Merge trees and exact meet in the middle for two-way vector partitioning.
