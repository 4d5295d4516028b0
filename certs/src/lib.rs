//! Ohana certificates: their bytes, their statements as text, and their digests.
//!
//! This crate and the kernel are all that a reader must trust. [`verify`] is the whole check.
//! `spec/format.md` describes the bytes, and `spec/statements.md` the text and the digests.
#![warn(missing_docs)]

mod digest;
mod file;
mod names;
mod print;
mod report;
mod sharing;
mod verify;

pub use digest::{sha256, statement_digest};
pub use file::{Certificate, Claim, FORMAT_VERSION};
pub use names::KEYWORDS;
pub use print::Printer;
pub use report::Report;
pub use verify::{Limits, Refusal, Verified, verify, verify_claim, verify_files};
