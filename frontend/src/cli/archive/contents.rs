//! The files of an archive.

use crate::render::{json, page};
use ohana_certs::{Certificate, FORMAT_VERSION, Verified, sha256};
use std::collections::BTreeMap;

pub const CLAIMS: &str = "claims.ohana";
pub const CERTIFICATE: &str = "certificate.ohc";
pub const JSON: &str = "certificate.json";
pub const PAGE: &str = "index.html";
pub const SUMS: &str = "SHA256SUMS";
const README: &str = "README.md";

/// A file of the repository, as it was when this program was built.
macro_rules! carried {
    ($path:literal) => {
        include_str!(concat!(env!("OHANA_ROOT"), "/", $path))
    };
}

/// The pages keep their names, so that their links hold.
const FIXED: [(&str, &str); 8] = [
    ("specification.md", carried!("spec/README.md")),
    ("format.md", carried!("spec/format.md")),
    ("rules.md", carried!("spec/rules.md")),
    ("statements.md", carried!("spec/statements.md")),
    ("soundness.md", carried!("spec/soundness.md")),
    ("departures.md", carried!("spec/departures.md")),
    ("check.mjs", page::CHECKER),
    ("LICENSE.txt", carried!("LICENSE-MIT")),
];

/// Each file with its name. The sums are last.
pub fn files(
    title: &str,
    claims: Vec<u8>,
    certificate: &Certificate,
    verified: &[Verified],
) -> Vec<(&'static str, Vec<u8>)> {
    let bytes = certificate.encode();
    let mut files = vec![
        (CLAIMS, claims),
        (JSON, (json::write(certificate) + "\n").into_bytes()),
        (PAGE, page::write(title, CERTIFICATE, &bytes).into_bytes()),
        (README, readme(title, &bytes, verified).into_bytes()),
        (CERTIFICATE, bytes),
    ];
    files.extend(FIXED.map(|(name, text)| (name, text.as_bytes().to_vec())));
    files.sort();
    let sums = String::from_iter(
        files
            .iter()
            .map(|(name, bytes)| format!("{}  {name}\n", sha256(bytes))),
    );
    files.push((SUMS, sums.into_bytes()));
    files
}

fn readme(title: &str, certificate: &[u8], verified: &[Verified]) -> String {
    // Markdown lets a backslash make any punctuation plain.
    let plain = |c: char| {
        if "\\`*_{}[]<>()#+!|&~$".contains(c) {
            format!("\\{c}")
        } else {
            c.to_string()
        }
    };
    let digests = verified
        .iter()
        .map(|claim| format!("    {}  {}\n", claim.digest, claim.name));
    format!(
        include_str!("README.md.in"),
        title = String::from_iter(title.chars().map(plain)),
        version = env!("CARGO_PKG_VERSION"),
        format = FORMAT_VERSION,
        hash = sha256(certificate),
        digests = String::from_iter(digests).trim_end(),
    )
}

/// The hash of each name, if the text is a list as `sha256sum` writes it, of plain names.
pub fn read_sums(bytes: &[u8]) -> Option<BTreeMap<String, String>> {
    let mut sums = BTreeMap::new();
    for line in str::from_utf8(bytes).ok()?.lines() {
        let (hash, name) = line.split_once("  ").or(line.split_once(" *"))?;
        let plain = name
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || "_+-.,=".contains(c));
        if !plain
            || name.starts_with('.')
            || hash.len() != 64
            || sums.insert(name.to_owned(), hash.to_owned()).is_some()
        {
            return None;
        }
    }
    Some(sums)
}

/// A file that every archive has, and that these sums do not list.
pub fn missing_from(sums: &BTreeMap<String, String>) -> Option<&'static str> {
    let names = [CLAIMS, CERTIFICATE, JSON, PAGE, README]
        .into_iter()
        .chain(FIXED.map(|file| file.0));
    names.into_iter().find(|name| !sums.contains_key(*name))
}
