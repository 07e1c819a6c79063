use std::io::{self, Write};
use std::process::ExitCode;

use gcrd::dispatch;

/// Why the program stops early, which decides its exit code.
#[derive(Debug)]
pub(crate) enum Failure {
    /// Bad input or usage: exit code 2.
    Input(String),
    /// Anything else: exit code 1.
    Other(String),
    /// The reader of the output has left, which is its right.
    ClosedPipe,
}

impl Failure {
    pub(crate) fn report(self) -> ExitCode {
        let (message, code) = match self {
            Self::Input(message) => (message, 2),
            Self::Other(message) => (message, 1),
            Self::ClosedPipe => return ExitCode::SUCCESS,
        };
        tell("error", &message);
        ExitCode::from(code)
    }
}

/// Writes to standard error, which may be closed too.
pub(crate) fn tell(kind: &str, message: &dyn std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{kind}: {message}");
}

impl From<gcrd::Error> for Failure {
    fn from(error: gcrd::Error) -> Self {
        match error {
            gcrd::Error::Interrupted | gcrd::Error::NoMultiple | gcrd::Error::Unverified => {
                Self::Other(error.to_string())
            }
            gcrd::Error::NotAPolynomial(_) => Self::Input(format!("{error}; use `gcrd find`")),
            _ => Self::Input(error.to_string()),
        }
    }
}

impl From<dispatch::Error> for Failure {
    fn from(error: dispatch::Error) -> Self {
        match error {
            dispatch::Error::Solver(error) => error.into(),
            _ => Self::Input(error.to_string()),
        }
    }
}

/// An I/O error is taken for one in writing the output.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Other(format!("cannot write the output: {error}")),
        }
    }
}
