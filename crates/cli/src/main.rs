//! The `coverkit` command.

fn main() {}
