//! Trees, proofs and statements for people to read.

pub mod json;
pub mod names;
