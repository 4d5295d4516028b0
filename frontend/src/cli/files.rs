//! Reading with a limit, and writing all or nothing.

use super::context::Failure;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

/// A claims file may have this fraction of the limit on size, since parsing takes about sixty
/// bytes for each one that it reads.
pub const TEXT_SHARE: u64 = 8;

/// Whether the path is `-`, which is standard input or output.
pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// At most `limit` bytes and one more, so that the caller sees whether there are too many.
pub fn read_up_to(path: &Path, limit: u64) -> Result<Vec<u8>, Failure> {
    let attempt = || {
        let source: Box<dyn Read> = match is_standard(path) {
            true => Box::new(io::stdin()),
            false => Box::new(File::open(path)?),
        };
        let mut bytes = Vec::new();
        source
            .take(limit.saturating_add(1))
            .read_to_end(&mut bytes)
            .map(|_| bytes)
    };
    attempt().map_err(|error| Failure::usage(format!("cannot read {}: {error}", path.display())))
}

pub fn read(path: &Path, limit: u64) -> Result<Vec<u8>, Failure> {
    // Places in a text are 32-bit offsets, and decoding can triple its length.
    let limit = limit.min(1 << 30);
    let bytes = read_up_to(path, limit)?;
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
    let attempt = || {
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let existing = fs::metadata(path).ok();
        // A device or a pipe must be written to, not replaced.
        if existing.as_ref().is_some_and(|file| !file.is_file()) {
            return fs::write(path, bytes);
        }
        let folder = target
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty());
        // `File::create_new` gives the usual permissions, where a temporary file is private.
        let mut file = tempfile::Builder::new()
            .prefix(".ohana")
            .make_in(folder.unwrap_or(Path::new(".")), |path| {
                File::create_new(path)
            })?;
        if let Some(existing) = existing {
            file.as_file().set_permissions(existing.permissions())?;
        }
        file.as_file_mut().write_all(bytes)?;
        file.as_file().sync_all()?;
        file.persist(&target)
            .map(drop)
            .map_err(|failure| failure.error)
    };
    attempt().map_err(|error| Failure::usage(format!("cannot write {}: {error}", path.display())))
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
