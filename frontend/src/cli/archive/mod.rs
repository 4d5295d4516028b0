//! `ohana archive`, and the check of the folder that it writes.
//!
//! The folder is flat, and its names are fixed and plain, as arXiv asks of ancillary files. It has
//! no date and no path, so the same claims give the same bytes.

mod check;
mod contents;

pub use check::check;

use super::context::{Context, Exit, Failure, certified};
use super::prove::decide_and_print;
use super::{EvidenceOption, files};
use crate::diagnostic::{Source, harmless};
use crate::input::decode;
use contents::{CERTIFICATE, SUMS};
use ohana_certs::{Certificate, sha256, verify};
use std::fs;
use std::path::{Path, PathBuf};

/// Write the supplement for a paper: claims, certificate, specification, checker and web page
#[derive(clap::Args)]
#[command(after_help = "\
It writes nothing unless every claim is proved, and replaces only files that an earlier
archive wrote and that have not changed since.

Example:
  ohana archive paper.ohana -o anc --title 'Supplement to our paper'
  ohana verify anc")]
pub struct Archive {
    /// A claims file, or - for standard input
    file: PathBuf,
    /// The folder to write
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// The title of the page and the README [default: the name of the file]
    #[arg(long)]
    title: Option<String>,
    #[command(flatten)]
    evidence: EvidenceOption,
}

impl Archive {
    pub fn run(self, context: &mut Context) -> Result<Exit, Failure> {
        context.settings.evidence = self.evidence.evidence;
        let (folder, limits) = (&self.output, context.settings.limits);
        let mut claims = files::read(&self.file, limits.size / files::TEXT_SHARE)?;
        let source = Source::new(self.file.to_string_lossy(), decode(&claims));
        // The archived file must read the same without the option.
        if let Some(notation) = context.reading.notation {
            claims = (notation.line() + &source.text).into_bytes();
        }
        let run = decide_and_print(context, &source, context.claims(&source)?.goals)?;
        if run.exit() != Exit::Success {
            let message = format!(
                "no archive is written, since not every claim is proved ({})",
                run.summary()
            );
            return Err(Failure::Message(run.exit(), message));
        }
        let certificate = Certificate {
            claims: certified(run.decisions),
        };
        let verified = verify(&certificate.encode(), limits)?;
        let stem = self
            .file
            .file_stem()
            .filter(|_| !files::is_standard(&self.file));
        let title = self.title.unwrap_or_else(|| {
            stem.map_or("Claims".into(), |stem| stem.to_string_lossy())
                .into_owned()
        });
        let contents = contents::files(&harmless(&title), claims, &certificate, &verified);
        refuse_to_overwrite(folder, &contents)?;
        fs::create_dir_all(folder).map_err(|error| {
            Failure::usage(format!("cannot make {}: {error}", folder.display()))
        })?;
        files::write_all(
            contents
                .iter()
                .map(|(name, bytes)| (folder.join(name), &bytes[..])),
        )?;
        let others =
            check::listing(folder).map_or(0, |names| names.len().saturating_sub(contents.len()));
        if others > 0 {
            context.note(&format!(
                "{} has other files too, which `ohana verify` will report as extra",
                folder.display()
            ));
        }
        context.tell(&harmless(&format!(
            "wrote {}: {} files, with {CERTIFICATE} and index.html",
            folder.display(),
            contents.len()
        )));
        run.printed.map(|()| Exit::Success)
    }
}

/// A file may be replaced if it would not change, or if the sums of an earlier archive vouch for it.
fn refuse_to_overwrite(folder: &Path, contents: &[(&str, Vec<u8>)]) -> Result<(), Failure> {
    let plain = |name: &str| {
        let path = folder.join(name);
        fs::symlink_metadata(&path)
            .is_ok_and(|file| file.is_file())
            .then(|| fs::read(path).ok())
            .flatten()
    };
    let earlier = plain(SUMS).and_then(|bytes| contents::read_sums(&bytes));
    let earlier = earlier.filter(|sums| {
        sums.keys()
            .all(|listed| contents.iter().any(|file| file.0 == listed))
            && contents::missing_from(sums).is_none()
    });
    for (name, bytes) in contents
        .iter()
        .filter(|file| fs::symlink_metadata(folder.join(file.0)).is_ok())
    {
        let vouched = |old: &[u8]| {
            earlier
                .as_ref()
                .is_some_and(|sums| *name == SUMS || sums.get(*name) == Some(&sha256(old)))
        };
        if !plain(name).is_some_and(|old| old == *bytes || vouched(&old)) {
            let path = folder.join(name);
            return Err(Failure::usage(format!(
                "{} is not as an earlier archive wrote it, so nothing is written: move it, or choose another folder",
                path.display()
            )));
        }
    }
    Ok(())
}
