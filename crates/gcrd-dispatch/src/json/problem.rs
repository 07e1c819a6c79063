//! A line of a batch as the arguments of the typed functions.

use gcrd_limits::Deadline;
use gcrd_ore::Operator;
use gcrd_solve::{Options, exact};

use super::request::Request;
use crate::Error;
use crate::commands::find::FIND;
use crate::run::Prepared;

/// One line of a batch that asks for a GCRD. A [`Request`] serves every command.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    /// The JSON text of the `id` field, as given.
    pub id: Option<String>,
    /// The operators. In an exact problem, one that does not fit double precision is zero here.
    pub operators: Vec<Operator>,
    /// The operators of an exact problem, for [`exact::find`].
    pub exact: Option<Vec<exact::Operator>>,
    /// The other fields.
    pub options: Options,
    /// Remarks from reading the operators.
    pub notes: Vec<String>,
}

impl Problem {
    /// Reads one JSON object. `number` is the line's number in its file, for messages.
    pub fn from_line(line: &str, number: usize) -> Result<Self, Error> {
        let Request { id, command, operands, settings } = Request::from_line(line, number)?;
        if command.name != FIND.name {
            let (given, choices) = (command.name.to_owned(), FIND.name.to_owned());
            return Err(Error::UnknownChoice { setting: "command", given, choices });
        }
        let Prepared { task, is_exact, notes, .. } =
            Prepared::new(command, operands, &settings, Deadline::default())?;
        if task.is_complex {
            return Err(gcrd_solve::Error::NotForComplex("a `Problem`, unlike a `Request`,").into());
        }
        if !is_exact {
            task.inputs()?;
        }
        let inputs = || task.operands.iter().map(|operand| &operand.input);
        let operators = inputs().map(|input| input.doubles().clone()).collect();
        // The clock is to start when the caller solves.
        let options = task
            .options()
            .with_deadline(Deadline::default())
            .with_typed(inputs().map(|input| input.typed().cloned().unwrap_or_default()).collect())
            .with_term_sizes(inputs().map(|input| input.term_sizes().clone()).collect());
        let options = settings.time_limit()?.into_iter().fold(options, Options::with_timeout);
        Ok(Self { id, operators, exact: is_exact.then(|| task.numbers()), options, notes })
    }
}
