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

pub use file::{Certificate, Claim, FORMAT_VERSION};
pub use verify::{Limits, Refusal, Verified, verify};

// These are public only for the two binaries of the project, and may change.
#[doc(hidden)]
pub use {
    digest::{sha256, statement_digest},
    names::{KEYWORDS, binder_suffix},
    print::Printer,
    report::Report,
    verify::{verify_claim, verify_files},
};
