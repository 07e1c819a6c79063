//! Reading and writing files. The path `-` is standard input or standard output.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use gcrd::notation::decode;

use crate::failure::Failure;

/// No system follows a longer chain of links.
const MOST_LINKS: usize = 40;

/// Whether writing to `path` is writing to standard output: by `-`, by a device, or by the name of the file
/// that it is sent to. Such a file must not be opened again, which would lose or overwrite its text.
fn is_standard_output(path: &Path) -> bool {
    let is_redirected = || {
        let is_null = path == "/dev/null";
        !is_null
            && fs::canonicalize("/dev/stdout")
                .is_ok_and(|output| resolved(path).is_ok_and(|path| path == output))
    };
    is_standard(path)
        || ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].iter().any(|name| path == *name)
        || is_redirected()
}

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
    if is_standard_output(path) {
        return print(contents);
    }
    replace(path, contents)
        .map_err(|error| Failure::Other(format!("cannot write {}: {error}", path.display())))
}

fn replace(path: &Path, contents: &str) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    // A device, a pipe or a link to nothing has no old contents, and must stay what it is. A file that is
    // open as an output stream has contents that are not ours.
    if old.as_ref().map_or(path.is_symlink(), |old| !old.is_file()) || is_descriptor(path) {
        return append(path, contents);
    }
    let target = resolved(path)?;
    if old.is_some() {
        // A rename alone would also replace a file that may not be written.
        File::options().write(true).open(&target)?;
    }
    let directory = target.parent().unwrap_or(&target);
    let mut new = tempfile::Builder::new().make_in(directory, |name| File::create_new(name))?;
    new.as_file_mut().write_all(contents.as_bytes())?;
    if let Some(old) = old {
        // A user who may write the old file may lack the right to give the new one its owner.
        if copy_owner(&old, new.as_file()).is_err() {
            return fs::write(&target, contents);
        }
        new.as_file().set_permissions(old.permissions())?;
    }
    new.as_file().sync_all()?;
    new.persist(&target)?;
    Ok(())
}

fn append(path: &Path, contents: &str) -> io::Result<()> {
    File::options().append(true).create(true).open(path)?.write_all(contents.as_bytes())
}

/// Whether both paths name one file, which need not exist yet.
pub(crate) fn are_same(first: &Path, second: &Path) -> bool {
    first == second
        || resolved(first).is_ok_and(|first| resolved(second).is_ok_and(|second| first == second))
}

/// The absolute path without links.
fn resolved(path: &Path) -> io::Result<PathBuf> {
    let absolute = std::path::absolute(path)?;
    let in_directory =
        || Some(fs::canonicalize(absolute.parent()?).ok()?.join(absolute.file_name()?));
    Ok(fs::canonicalize(path).ok().or_else(in_directory).unwrap_or(absolute))
}

/// Whether `path` leads to an open file by its number, as `/dev/stderr` and `/dev/fd/3` do.
fn is_descriptor(path: &Path) -> bool {
    let target = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let mut links = std::iter::successors(Some(path.to_owned()), target).take(MOST_LINKS);
    let is_in_table = |link: PathBuf| {
        let directory = link.parent().and_then(|parent| fs::canonicalize(parent).ok());
        directory.is_some_and(|directory| {
            directory.ends_with("fd")
                && (directory.starts_with("/proc") || directory.starts_with("/dev"))
        })
    };
    links.any(is_in_table)
}

#[cfg(unix)]
fn copy_owner(old: &fs::Metadata, new: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};

    let current = new.metadata()?;
    if (current.uid(), current.gid()) == (old.uid(), old.gid()) {
        return Ok(());
    }
    fchown(new, Some(old.uid()), Some(old.gid()))
}

#[cfg(not(unix))]
fn copy_owner(_: &fs::Metadata, _: &File) -> io::Result<()> {
    Ok(())
}
