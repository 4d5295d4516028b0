//! `ohana verify`

use super::archive;
use super::context::{Context, Exit, Failure};
use super::{files, spinner};
use crate::goal::Goal;
use crate::matching::polarity;
use ohana_certs::{Certificate, Claim, Limits, Refusal, Report, Verified, verify, verify_files};
use rustc_hash::FxHashSet;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

/// Check certificates, and print what they prove
#[derive(clap::Args)]
#[command(after_help = "\
Exit: 0 all accepted, 1 one rejected, 2 bad usage or no such file, 3 one declined

Examples:
  ohana verify paper.ohc
  ohana verify paper.ohc --against paper.ohana
  ohana verify anc/")]
pub struct Verify {
    /// Certificates, folders that `ohana archive` wrote, or - for standard input
    #[arg(required = true, value_name = "CERT")]
    certificates: Vec<PathBuf>,
    /// Also check that they prove every claim of this file
    #[arg(long, value_name = "FILE")]
    against: Option<PathBuf>,
}

pub type Checked = Result<Vec<Verified>, Refusal>;
type Outcome = io::Result<Checked>;

/// Says which goals no accepted claim proves, if there are any. Names play no part.
pub fn unproved<'v>(
    goals: &[Goal],
    claims: &[Claim],
    verified: impl Iterator<Item = &'v Verified>,
) -> Option<String> {
    let theorems = Vec::from_iter(claims.iter().zip(verified));
    let digests = FxHashSet::from_iter(theorems.iter().map(|theorem| theorem.1.digest.as_str()));
    let is_proved = |goal: &&Goal| match goal.written.blanks.is_empty() {
        true => digests.contains(goal.digest(false).as_str()),
        false => theorems
            .iter()
            .any(|(claim, verified)| polarity(goal, &claim.proof, &verified.digest) == Some(true)),
    };
    let name = |goal: &Goal| match digests.contains(goal.digest(true).as_str()) {
        true => format!("{} (its opposite is proved)", goal.name),
        false => goal.name.clone(),
    };
    let missing = Vec::from_iter(goals.iter().filter(|goal| !is_proved(goal)).map(name));
    (!missing.is_empty()).then(|| {
        format!(
            "not every claim of the claims file is proved: {}",
            missing.join(", ")
        )
    })
}

/// Checks one file or folder. It gives the bytes of the certificate too, which are read only once.
fn check(path: &Path, context: &Context) -> (Outcome, Vec<u8>) {
    let limits: Limits = context.settings.limits;
    let read = match path.is_dir() {
        true => archive::check(path, context),
        false => files::read_up_to(path, limits.size).map(|bytes| (verify(&bytes, limits), bytes)),
    };
    match read {
        Ok((verdict, bytes)) => (Ok(verdict), bytes),
        Err(error) => (Err(error), Vec::new()),
    }
}

impl Verify {
    pub fn run(self, context: &mut Context) -> Result<Exit, Failure> {
        let paths = &self.certificates;
        let claims = self
            .against
            .as_ref()
            .map(|file| context.claims(&context.source(file)?))
            .transpose()?;
        if !paths.iter().any(|path| files::is_standard(path)) {
            spinner::start();
        }
        let (outcomes, contents): (Vec<Outcome>, Vec<Vec<u8>>) =
            match claims.is_some() || paths.iter().any(|path| path.is_dir()) {
                true => paths.iter().map(|path| check(path, context)).unzip(),
                false => (verify_files(paths, context.settings.limits), Vec::new()),
            };
        let mut entries = Vec::from_iter(paths.iter().zip(outcomes));
        let accepted = entries
            .iter()
            .map(|entry| entry.1.as_ref().ok()?.as_ref().ok())
            .collect::<Option<Vec<_>>>();
        let mut covered = None;
        if let (Some(file), Some(claims), Some(accepted)) = (&self.against, claims, accepted) {
            let decoded = contents
                .iter()
                .filter_map(|bytes| Certificate::decode(bytes).ok());
            let proofs = Vec::from_iter(decoded.flat_map(|certificate| certificate.claims));
            match unproved(&claims.goals, &proofs, accepted.into_iter().flatten()) {
                Some(reason) => entries = vec![(file, Ok(Err(Refusal::Rejected(reason))))],
                None => covered = Some(format!("every claim of {} is proved", file.display())),
            }
        }
        spinner::stop();
        let (mut report, mut out) = (
            Report::new(context.json, entries.len()),
            BufWriter::new(io::stdout()),
        );
        for (path, outcome) in entries {
            report
                .add(&mut out, path, &outcome)
                .map_err(Failure::Output)?;
        }
        out.flush().map_err(Failure::Output)?;
        covered.inspect(|text| context.note(text));
        Ok([Exit::Success, Exit::No, Exit::Error, Exit::Unknown][usize::from(report.exit_code())])
    }
}
