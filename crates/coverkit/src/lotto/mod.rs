//! Lottery and covering designs.
