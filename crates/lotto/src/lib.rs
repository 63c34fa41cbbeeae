//! Lottery and covering designs: constructions, searches, bounds and a verifier.
