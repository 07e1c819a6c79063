//! Reading and writing files. The path `-` is standard input or standard output.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use gcrd::notation::decode;

use crate::failure::Failure;

pub(crate) fn is_standard(path: &Path) -> bool {
    path == "-"
}

/// What a message calls an input.
pub(crate) fn name(path: &Path) -> String {
    if is_standard(path) { "standard input".to_owned() } else { path.display().to_string() }
}

pub(crate) fn unreadable(path: &Path, cause: impl std::fmt::Display) -> Failure {
    Failure::Input(format!("{}: {cause}", name(path)))
}

pub(crate) fn open(path: &Path) -> Result<Box<dyn Read + Send>, Failure> {
    if is_standard(path) {
        return Ok(Box::new(io::stdin()));
    }
    Ok(Box::new(File::open(path).map_err(|error| unreadable(path, error))?))
}

/// The text of a file of operators or terms.
pub(crate) fn read(path: &Path, most_bytes: usize) -> Result<String, Failure> {
    let mut bytes = Vec::new();
    let mut limited = open(path)?.take(most_bytes as u64 + 1);
    limited.read_to_end(&mut bytes).map_err(|error| unreadable(path, error))?;
    if bytes.len() > most_bytes {
        let cause = format!("the file is longer than the limit of {} MiB", most_bytes >> 20);
        return Err(unreadable(path, cause));
    }
    decode(&bytes).map_err(|error| unreadable(path, error))
}

pub(crate) fn print(text: &str) -> Result<(), Failure> {
    crate::progress::end();
    Ok(writeln!(io::stdout().lock(), "{}", text.trim_end())?)
}

/// Writes a file whole, or else leaves the old one as it was.
pub(crate) fn save(path: &Path, contents: &str) -> Result<(), Failure> {
    if is_standard(path) {
        return print(contents);
    }
    replace(path, contents)
        .map_err(|error| Failure::Other(format!("cannot write {}: {error}", path.display())))
}

fn replace(path: &Path, contents: &str) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    // A device, a pipe or a link to nothing has no old contents, and must stay what it is.
    if old.as_ref().map_or(path.is_symlink(), |old| !old.is_file()) {
        return fs::write(path, contents);
    }
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    if old.is_some() {
        // A rename alone would also replace a file that may not be written.
        File::options().write(true).open(&target)?;
    }
    let directory = target.parent().unwrap_or(&target);
    let mut new = tempfile::Builder::new().make_in(directory, |name| File::create_new(name))?;
    new.as_file_mut().write_all(contents.as_bytes())?;
    old.map(|old| new.as_file().set_permissions(old.permissions())).transpose()?;
    new.as_file().sync_all()?;
    new.persist(&target)?;
    Ok(())
}
