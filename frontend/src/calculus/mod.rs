//! Approximants, resource terms, Taylor expansions and types.
//!
//! [`decide`] settles the statements about them. The public modules are the constructions of the
//! paper, which the commands show.

pub mod approximant;
pub mod beta;
mod chain;
pub mod derivation;
pub mod listing;
mod machine;
mod membership;
pub mod normal;
mod observation;
pub mod place;
pub mod substitution;
pub mod sum;
pub mod taylor;
pub mod trace;
pub mod typing;

use crate::goal::Written;
use crate::search::{Search, Stop};
use ohana_kernel::{Fact, Premise, Statement};

/// Decides a statement about an approximant, a resource term or a typing.
pub fn decide(
    search: &mut Search,
    fact: &Fact,
    written: &Written,
) -> Result<Option<Premise>, Stop> {
    Ok(match fact.statement {
        Statement::Approximates(mode, a, m) => Some(membership::approximant(search, mode, a, m)?),
        Statement::InTaylor(s, m) => Some(membership::taylor(search, s, m)?),
        Statement::InNormalTaylor(t, m) => Some(membership::normal_taylor(search, t, m)?),
        Statement::NormalForm(ref start, ref end) => Some(normal::decide(search, start, end)?),
        // Under `not`, a wrong arrow is what the author means, and no fault.
        Statement::Chain(ref sums) if !fact.holds => chain::decide(search, sums, &[])?,
        Statement::Chain(ref sums) => chain::decide(search, sums, &written.arrows)?,
        Statement::Typed(ref judgement) => typing::decide(search, judgement, written)?,
        _ => None,
    })
}
