//! Whether a theorem is the claim that was asked, or its negation.

use crate::goal::Goal;
use ohana_kernel::Proof;

/// True if an accepted proof, whose statement has this digest, proves the claim; false if it
/// proves the negation; `None` if it is about something else.
pub fn polarity(goal: &Goal, proof: &Proof, digest: &str) -> Option<bool> {
    let agrees = proof.steps.last()?.fact.holds == goal.fact.holds;
    (goal.digest(!agrees) == digest).then_some(agrees)
}
