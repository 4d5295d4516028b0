//! What `ohana-verify` and `ohana verify` print, and their exit code.

use crate::{Refusal, Verified};
use std::io::{self, Write};
use std::path::Path;

/// The outcomes of some certificates, as they are written out.
#[derive(Debug)]
pub struct Report {
    json: bool,
    several: bool,
    unreadable: bool,
    rejected: bool,
    declined: bool,
}

fn quote(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        '\0'..' ' => format!("\\u{:04x}", u32::from(c)),
        _ => c.to_string(),
    };
    format!("\"{}\"", String::from_iter(text.chars().map(escape)))
}

impl Report {
    /// A report on so many files. With more than one, each outcome names its file.
    pub fn new(json: bool, files: usize) -> Report {
        Report {
            json,
            several: files > 1,
            unreadable: false,
            rejected: false,
            declined: false,
        }
    }

    /// Writes the outcome of one file. That it cannot be read goes to standard error.
    pub fn add(
        &mut self,
        out: &mut impl Write,
        path: &Path,
        outcome: &io::Result<Result<Vec<Verified>, Refusal>>,
    ) -> io::Result<()> {
        let path = path.to_string_lossy().replace(char::is_control, "?");
        let file = match (self.several, self.json) {
            (false, _) => String::new(),
            (true, false) => format!("{path}: "),
            (true, true) => format!(",\"file\":{}", quote(&path)),
        };
        let (verdict, reason, flag) = match outcome {
            Ok(Ok(claims)) => return self.accepted(out, &file, claims),
            Ok(Err(Refusal::Rejected(reason))) => ("rejected", reason, &mut self.rejected),
            Ok(Err(Refusal::Declined(reason))) => ("declined", reason, &mut self.declined),
            Err(error) => {
                self.unreadable = true;
                return writeln!(io::stderr(), "error: cannot read {path}: {error}");
            }
        };
        *flag = true;
        if self.json {
            let reason = quote(reason);
            return writeln!(out, r#"{{"verdict":"{verdict}","reason":{reason}{file}}}"#);
        }
        writeln!(out, "{file}{verdict}: {reason}")
    }

    fn accepted(&self, out: &mut impl Write, file: &str, claims: &[Verified]) -> io::Result<()> {
        for claim in claims {
            let (name, statement, digest) = (&claim.name, &claim.statement, &claim.digest);
            if self.json {
                let statement = quote(statement);
                write!(out, r#"{{"name":"{name}","verdict":"verified","#)?;
                writeln!(
                    out,
                    r#""statement":{statement},"digest":"{digest}"{file}}}"#
                )?;
            } else {
                writeln!(out, "verified {name}: {statement}\n  digest {digest}")?;
            }
        }
        match claims.len() {
            _ if self.json => Ok(()),
            1 => writeln!(out, "{file}accepted: 1 claim"),
            count => writeln!(out, "{file}accepted: {count} claims"),
        }
    }

    /// 2 if a file could not be read; else 1 if one was rejected; else 3 if one was declined.
    pub fn exit_code(&self) -> u8 {
        let codes = [(self.unreadable, 2), (self.rejected, 1), (self.declined, 3)];
        codes.iter().find(|code| code.0).map_or(0, |code| code.1)
    }
}
