//! Exact searches for set covering and multicover.

mod implicit_enumeration;
mod split_stack;

pub use implicit_enumeration::{Branching, ImplicitEnumeration};
pub use split_stack::SplitStack;
