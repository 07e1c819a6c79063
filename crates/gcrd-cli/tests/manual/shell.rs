//! A shell in a temporary directory, in which `gcrd` is the binary under test and `docs` is the manual.

use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

use tempfile::TempDir;

use crate::pages::root;

pub(crate) struct Shell {
    directory: TempDir,
}

pub(crate) struct Run {
    pub(crate) code: Option<i32>,
    /// Standard output, and then standard error.
    pub(crate) printed: String,
}

impl Shell {
    pub(crate) fn new() -> Self {
        let directory = tempfile::tempdir().unwrap();
        std::os::unix::fs::symlink(root().join("docs"), directory.path().join("docs")).unwrap();
        Self { directory }
    }

    pub(crate) fn write(&self, name: &str, text: &str) {
        fs::write(self.directory.path().join(name), text).unwrap();
    }

    pub(crate) fn run(&self, line: &str) -> Run {
        let binaries = Path::new(env!("CARGO_BIN_EXE_gcrd")).parent().unwrap();
        let path = format!("{}:{}", binaries.display(), env::var("PATH").unwrap());
        let mut shell = Command::new("sh");
        shell.args(["-c", line]).env("PATH", path).current_dir(&self.directory);
        let output = shell.stdin(Stdio::null()).output().unwrap();
        let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        Run { code: output.status.code(), printed }
    }
}
