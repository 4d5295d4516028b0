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

pub fn read(text: &str) -> Result<Certificate, String> {
    let document: Document = serde_json::from_str(text)
        .map_err(|error| format!("this is not the JSON of a certificate: {error}"))?;
    match document.format {
        FORMAT_VERSION => Ok(Certificate {
            claims: document.claims,
        }),
        other => Err(format!(
            "format version {other} is not one that this program writes"
        )),
    }
}
