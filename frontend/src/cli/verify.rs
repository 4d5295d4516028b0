//! `ohana verify`

use super::context::{Context, Exit, Failure};
use ohana_certs::{Report, verify_files};
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

/// Check certificates, and print what they prove
#[derive(clap::Args)]
pub struct Verify {
    /// Certificates, or - for standard input
    #[arg(required = true, value_name = "CERT")]
    certificates: Vec<PathBuf>,
}

impl Verify {
    pub fn run(self, context: &mut Context) -> Result<Exit, Failure> {
        let paths = &self.certificates;
        let (mut report, mut out) = (
            Report::new(context.json, paths.len()),
            BufWriter::new(io::stdout()),
        );
        for (path, outcome) in paths
            .iter()
            .zip(verify_files(paths, context.settings.limits))
        {
            report
                .add(&mut out, path, &outcome)
                .map_err(Failure::Output)?;
        }
        out.flush().map_err(Failure::Output)?;
        Ok([Exit::Success, Exit::No, Exit::Error, Exit::Unknown][usize::from(report.exit_code())])
    }
}
