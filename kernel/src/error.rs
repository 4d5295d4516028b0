//! The two ways in which a check ends without a theorem.

use thiserror::Error;

/// Why an operation stopped. Neither case is ever read as an answer.
#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
pub enum Error {
    /// The proof is wrong. The text is the condition that failed, as `spec/rules.md` words it.
    #[error("{0}")]
    Rejected(&'static str),
    /// The proof may be right, but checking it would pass a limit.
    #[error("past the limit on {0}")]
    Declined(Limit),
}

/// A resource that can run out.
#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
pub enum Limit {
    /// [`Limits::work`](crate::Limits::work).
    #[error("work")]
    Work,
    /// [`Limits::memory`](crate::Limits::memory), or the 2³² values of an index.
    #[error("memory")]
    Memory,
    /// Coefficients are below 2¹²⁸.
    #[error("coefficients")]
    Coefficient,
}

/// An [`Error`](enum@Error), and where in the proof it arose.
#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
pub enum Failure {
    /// In the tables, before any step.
    #[error("tables: {0}")]
    Tables(Error),
    /// In the step of this index, which uses the rule of this name.
    #[error("step {0}, rule {1}: {2}")]
    Step(usize, &'static str, Error),
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

pub(crate) fn ensure(holds: bool, condition: &'static str) -> Result<()> {
    if holds { Ok(()) } else { reject(condition) }
}

pub(crate) fn reject<T>(condition: &'static str) -> Result<T> {
    Err(Error::Rejected(condition))
}
