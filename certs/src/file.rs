//! From bytes to tables and back. Each certificate has exactly one encoding.

use crate::Refusal;
use ohana_kernel::{Proof, Text};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

/// The version of the format that this crate writes, and the newest that it reads.
pub const FORMAT_VERSION: u32 = 1;

/// The first byte and the line ending show up a transfer in text mode.
const MAGIC: &[u8; 8] = b"\x89OHANA\r\n";

/// The contents of a certificate file. Nothing in it has been checked.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Certificate {
    /// The claims. Each stands alone, so they can be checked in any order.
    pub claims: Vec<Claim>,
}

/// A named proof.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Claim {
    /// A label. It is no part of the statement or of its digest.
    pub name: Text,
    /// The proof, whose last step is what is claimed.
    pub proof: Proof,
}

impl Certificate {
    /// The bytes of the file.
    pub fn encode(&self) -> Vec<u8> {
        let payload = self.payload();
        let version = FORMAT_VERSION.to_le_bytes();
        [&MAGIC[..], &version, &Sha256::digest(&payload), &payload].concat()
    }

    fn payload(&self) -> Vec<u8> {
        let payload = bincode::serde::encode_to_vec(self, bincode::config::standard());
        payload.expect("a vector takes any bytes, and every list has a length")
    }

    /// Reads the bytes of a file. This checks the hash and the encoding, and no proof.
    pub fn decode(bytes: &[u8]) -> Result<Certificate, Refusal> {
        let rejected = |reason: &str| Refusal::Rejected(reason.to_owned());
        let foreign = || rejected("the file must start with the header of a certificate");
        let rest = bytes.strip_prefix(MAGIC).ok_or_else(foreign)?;
        let (version, rest) = rest.split_first_chunk().ok_or_else(foreign)?;
        match u32::from_le_bytes(*version) {
            0 => return Err(foreign()),
            FORMAT_VERSION => {}
            newer => {
                let reason = format!("format version {newer} is newer than this checker");
                return Err(Refusal::Declined(reason));
            }
        }
        let (hash, payload) = rest.split_first_chunk::<32>().ok_or_else(foreign)?;
        if Sha256::digest(payload)[..] != hash[..] {
            return Err(rejected("the payload must have the hash in the header"));
        }
        // Strings are borrowed and lists grow as their items arrive, so no length is trusted.
        let config = bincode::config::standard().with_limit::<{ isize::MAX as usize }>();
        // bincode accepts padded integers and trailing bytes; encoding again rules both out.
        match bincode::serde::borrow_decode_from_slice::<Certificate, _>(payload, config) {
            Ok((certificate, _)) if certificate.payload() == payload => Ok(certificate),
            _ => Err(rejected("the payload must be a canonical encoding")),
        }
    }
}
