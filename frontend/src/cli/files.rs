//! Reading with a limit, and writing all or nothing.

use super::context::Failure;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use tempfile::TempPath;

/// A claims file may have this fraction of the limit on size, since parsing takes about sixty
/// bytes for each one that it reads.
pub const TEXT_SHARE: u64 = 8;

/// Whether the path is `-`, which is standard input or output.
pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// At most `limit` bytes and one more, so that the caller sees whether there are too many.
pub fn read_up_to(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    let source: Box<dyn Read> = match is_standard(path) {
        true => Box::new(io::stdin()),
        false => Box::new(File::open(path)?),
    };
    let mut bytes = Vec::new();
    source
        .take(limit.saturating_add(1))
        .read_to_end(&mut bytes)
        .map(|_| bytes)
}

pub fn unreadable(path: &Path, error: &io::Error) -> Failure {
    Failure::usage(format!("cannot read {}: {error}", path.display()))
}

pub fn read(path: &Path, limit: u64) -> Result<Vec<u8>, Failure> {
    // Places in a text are 32-bit offsets, and decoding can triple its length.
    let limit = limit.min(1 << 30);
    let bytes = read_up_to(path, limit).map_err(|error| unreadable(path, &error))?;
    if bytes.len() as u64 > limit {
        let message = format!(
            "{} is past the limit on size, which is {limit} bytes here: raise it with --max-size",
            path.display()
        );
        return Err(Failure::usage(message));
    }
    Ok(bytes)
}

/// Replaces the file in one step, so that a failure leaves an earlier one as it was.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    if is_standard(path) {
        return io::stdout()
            .write_all(bytes)
            .and_then(|()| io::stdout().flush())
            .map_err(Failure::Output);
    }
    write_all([(path.to_owned(), bytes)])
}

/// Writes every file beside its place, and only then moves them all in. So a full disk changes
/// nothing.
pub fn write_all<'b>(files: impl IntoIterator<Item = (PathBuf, &'b [u8])>) -> Result<(), Failure> {
    let failure =
        |path: &Path, error| Failure::usage(format!("cannot write {}: {error}", path.display()));
    let mut staged = Vec::new();
    for (path, bytes) in files {
        staged.extend(stage(&path, bytes).map_err(|error| failure(&path, error))?);
    }
    staged
        .into_iter()
        .try_for_each(|(file, target)| file.persist(&target).map_err(|e| failure(&target, e.error)))
}

/// A temporary file with these bytes, and the file that it is to replace.
fn stage(path: &Path, bytes: &[u8]) -> io::Result<Option<(TempPath, PathBuf)>> {
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let existing = fs::metadata(path).ok();
    // A device or a pipe must be written to, not replaced.
    if existing.as_ref().is_some_and(|file| !file.is_file()) {
        return fs::write(path, bytes).map(|()| None);
    }
    let folder = target
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    // `File::create_new` gives the usual permissions, where a temporary file is private.
    let mut file = tempfile::Builder::new()
        .prefix(".ohana")
        .make_in(folder, |path| File::create_new(path))?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.as_file_mut().write_all(bytes)?;
    file.as_file().sync_all()?;
    Ok(Some((file.into_temp_path(), target)))
}

/// Refuses to write a result over the file that it was made from.
pub fn keep_apart(input: &Path, output: &Path) -> Result<(), Failure> {
    match (fs::canonicalize(input), fs::canonicalize(output)) {
        (Ok(a), Ok(b)) if a == b && a.is_file() => Err(Failure::usage(format!(
            "{} is the input: name another file with -o",
            output.display()
        ))),
        _ => Ok(()),
    }
}
