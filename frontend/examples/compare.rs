//! From two terms to a verified certificate:
//! `cargo run --release --example compare -- 'E<x>' 'O<x>'`

use ohana::{Limits, Options, compare, verify};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let m = arguments.next().unwrap_or("Bible<l>".to_owned());
    let n = arguments.next().unwrap_or("Y".to_owned());

    // The search is untrusted.
    let outcome = compare(&m, &n, &Options::default()).map_err(|error| error.message)?;
    for line in &outcome.answers[0].explanation {
        println!("{line}");
    }
    let certificate = outcome.certificate.ok_or("unknown")?;

    // Only this is trusted: the statement is printed from what the kernel accepted.
    for theorem in verify(&certificate, Limits::default())? {
        println!(
            "verified: {}\ndigest:   {}",
            theorem.statement, theorem.digest
        );
    }
    Ok(())
}
