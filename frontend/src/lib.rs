//! The frontend of Ohana: the claims language, the search for proofs, and the `ohana` command.

#[doc(hidden)]
pub mod batch;
#[doc(hidden)]
pub mod calculus;
mod census;
#[doc(hidden)]
pub mod cli;
#[doc(hidden)]
pub mod decide;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod draft;
#[doc(hidden)]
pub mod goal;
#[doc(hidden)]
pub mod input;
mod matching;
mod references;
#[doc(hidden)]
pub mod render;
#[doc(hidden)]
pub mod search;
mod tables;
