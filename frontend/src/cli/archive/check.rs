//! Checks a folder: that it is whole, and that its parts all tell of one certificate.

use super::contents::{self, CERTIFICATE, CLAIMS, JSON, PAGE, SUMS};
use crate::cli::context::Context;
use crate::cli::files::read_up_to;
use crate::cli::verify::{Checked, unproved};
use crate::diagnostic::{Source, harmless};
use crate::input::{Reading, decode, read_claims};
use crate::render::{json, page};
use ohana_certs::{Certificate, Refusal, sha256, verify};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::{fs, io};

/// The JSON and the page may be this many times the limit on a certificate.
const GROWTH: u64 = 8;

pub fn listing(folder: &Path) -> io::Result<BTreeSet<String>> {
    fs::read_dir(folder)?
        .map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned()))
        .collect()
}

/// The verdict on a folder, and the bytes of its certificate.
pub fn check(folder: &Path, context: &Context) -> io::Result<(Checked, Vec<u8>)> {
    let mut files = match whole(folder, context.settings.limits.size.saturating_mul(GROWTH))? {
        Ok(files) => files,
        Err(refusal) => return Ok((Err(refusal), Vec::new())),
    };
    let verdict = coherent(&files, context);
    Ok((verdict, files.remove(CERTIFICATE).unwrap_or_default()))
}

type Files = BTreeMap<String, Vec<u8>>;

/// The files, if they are exactly those of the sums.
fn whole(folder: &Path, limit: u64) -> io::Result<Result<Files, Refusal>> {
    let rejected = |reason: String| Ok(Err(Refusal::Rejected(harmless(&reason))));
    let mut present = listing(folder)?;
    if !present.remove(SUMS) || !folder.join(SUMS).is_file() {
        return rejected(format!("missing: {SUMS}"));
    }
    let Some(sums) = contents::read_sums(&read_up_to(&folder.join(SUMS), limit)?) else {
        return rejected(format!(
            "changed: {SUMS}, which is not a list of hashes and plain names"
        ));
    };
    let (mut files, mut faults) = (Files::new(), Vec::new());
    faults.extend(
        contents::missing_from(&sums)
            .map(|name| format!("missing: {name}, which {SUMS} must list")),
    );
    for (name, hash) in &sums {
        let path = folder.join(name);
        if !present.remove(name) || !path.is_file() {
            faults.push(format!("missing: {name}"));
            continue;
        }
        let bytes = read_up_to(&path, limit)?;
        if bytes.len() as u64 > limit {
            return Ok(Err(Refusal::Declined(format!(
                "{name}: past the limit on size"
            ))));
        } else if sha256(&bytes) != *hash {
            faults.push(format!("changed: {name}"));
        } else if [CERTIFICATE, CLAIMS, JSON, PAGE].contains(&name.as_str()) {
            files.insert(name.clone(), bytes);
        }
    }
    faults.extend(present.iter().map(|name| format!("extra: {name}")));
    if faults.is_empty() {
        Ok(Ok(files))
    } else {
        rejected(faults.join("; "))
    }
}

/// Anyone can write new sums, so the other files are held against the certificate itself.
fn coherent(files: &Files, context: &Context) -> Checked {
    let (bytes, text) = (&files[CERTIFICATE], |name: &str| decode(&files[name]));
    let verified = verify(bytes, context.settings.limits)?;
    let certificate = Certificate::decode(bytes)?;
    let changed = |name, why| Refusal::Rejected(format!("changed: {name}, which {why}"));
    if json::seal(&text(JSON)).as_ref() != Ok(bytes) {
        return Err(changed(JSON, "is not the JSON of the certificate"));
    } else if !text(PAGE).contains(&page::base64(bytes)) {
        return Err(changed(PAGE, "does not hold the certificate"));
    }
    let (source, reading) = (
        Source::new(CLAIMS, text(CLAIMS)),
        Reading {
            notation: None,
            ..context.reading
        },
    );
    let claims = read_claims(&source, reading)
        .map_err(|problem| Refusal::Rejected(source.headline(&problem)))?;
    match unproved(&claims.goals, &certificate.claims, verified.iter()) {
        Some(reason) => Err(Refusal::Rejected(reason)),
        None => Ok(verified),
    }
}
