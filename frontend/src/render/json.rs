//! A certificate as JSON, without loss. `spec/format.md` describes it.

use ohana_certs::{Certificate, Claim, FORMAT_VERSION};
use serde::Deserialize;

#[derive(Deserialize)]
struct Document {
    format: u32,
    claims: Vec<Claim>,
}

/// One line for each claim.
pub fn write(certificate: &Certificate) -> String {
    let line = |claim| serde_json::to_string(claim).expect("every key is a string");
    let claims = Vec::from_iter(certificate.claims.iter().map(line)).join(",\n");
    format!("{{\"format\":{FORMAT_VERSION},\"claims\":[\n{claims}\n]}}")
}

/// Where the header has the version.
const VERSION_BYTES: std::ops::Range<usize> = 8..12;

/// The bytes of the file. Nothing is checked, not even the version.
pub fn seal(text: &str) -> Result<Vec<u8>, String> {
    let Document { format, claims } = serde_json::from_str(text)
        .map_err(|error| format!("this is not the JSON of a certificate: {error}"))?;
    let mut bytes = Certificate { claims }.encode();
    bytes[VERSION_BYTES].copy_from_slice(&format.to_le_bytes());
    Ok(bytes)
}
