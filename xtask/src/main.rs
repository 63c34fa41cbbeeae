//! `cargo xtask`: the papers' tables, the benchmarks and the data download.

fn main() {}
