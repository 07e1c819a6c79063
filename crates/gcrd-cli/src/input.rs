use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use gcrd::notation::{MOST_INPUT_BYTES, decode};
use gcrd::{Document, Operator};

use crate::arguments::Input;
use crate::failure::{Failure, tell};

impl Input {
    /// The operators of the files, then those of the arguments.
    pub(crate) fn read(&self) -> Result<Document, Failure> {
        let mut document = Document::new();
        for path in &self.file {
            let fail =
                |cause: &dyn std::fmt::Display| Failure::Input(format!("{}: {cause}", name(path)));
            let mut bytes = Vec::new();
            open(path)?
                .take(MOST_INPUT_BYTES as u64 + 1)
                .read_to_end(&mut bytes)
                .map_err(|error| fail(&error))?;
            if bytes.len() > MOST_INPUT_BYTES {
                return Err(fail(&format!(
                    "the file is longer than the limit of {} MiB",
                    MOST_INPUT_BYTES >> 20
                )));
            }
            decode(&bytes).and_then(|text| document.read(&text)).map_err(|error| fail(&error))?;
        }
        for text in &self.operators {
            let position = document.operators().len() + 1;
            document
                .read(text)
                .map_err(|error| Failure::Input(format!("operator {position}: {error}")))?;
        }
        document.notes().iter().for_each(|note| tell("note", note));
        Ok(document)
    }
}

/// The operators, for a command that takes a fixed number.
pub(crate) fn exactly<const COUNT: usize>(
    document: &Document,
) -> Result<&[Operator; COUNT], Failure> {
    let (operators, plural) = (document.operators(), if COUNT == 1 { "" } else { "s" });
    operators.try_into().map_err(|_| {
        Failure::Input(format!(
            "this command takes {COUNT} operator{plural}, not {}",
            operators.len()
        ))
    })
}

pub(crate) fn open(path: &Path) -> Result<Box<dyn Read + Send>, Failure> {
    if path == "-" {
        return Ok(Box::new(io::stdin()));
    }
    Ok(Box::new(
        File::open(path).map_err(|error| Failure::Input(format!("{}: {error}", name(path))))?,
    ))
}

pub(crate) fn name(path: &Path) -> String {
    if path == "-" { "standard input".to_owned() } else { path.display().to_string() }
}
