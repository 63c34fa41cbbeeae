//! Finite fields, the geometries over them, and permutation groups. All are computed when needed.

mod collineation;
mod extension;
mod families;
mod field;
mod geometry;
mod group;
mod mathieu;
mod order;

pub(crate) use collineation::random_orbits;
pub(crate) use families::{random_actions, random_source};
pub(crate) use field::{Field, is_prime_power};
pub(crate) use geometry::{Geometry, transversal_blocks};
pub(crate) use group::{Group, Permutation, point_orbits};
