//! The theorems of the paper, as seeded properties. Each asserts how often it is not trivial.

mod approximation;
mod cases;
mod resources;
mod typings;
