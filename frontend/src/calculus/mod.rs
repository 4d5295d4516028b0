//! Approximants, resource terms, Taylor expansions and types.

pub mod derivation;
pub mod place;
pub mod sum;
pub mod trace;

use crate::goal::Written;
use crate::search::{Search, Stop};
use ohana_kernel::{Fact, Premise};

/// Decides a statement about an approximant, a resource term or a typing.
pub fn decide(_: &mut Search, _: &Fact, _: &Written) -> Result<Option<Premise>, Stop> {
    Ok(None)
}
