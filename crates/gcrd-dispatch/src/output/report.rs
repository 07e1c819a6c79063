//! The result of one command, whatever its type.

use gcrd_ore::Algebra;
use gcrd_solve::{Answer, Note, Profile, Solutions, Step};

use super::printer::Printer;
use crate::Error;
use crate::json::forms::ToJson;
use crate::task::Task;

pub(crate) type Reported = Result<Box<dyn Report>, Error>;

pub(crate) trait Report: ToJson + Send {
    /// Writes the form for people.
    fn describe(&self, printer: &mut Printer<'_>);

    fn notes(&self) -> Vec<String> {
        Vec::new()
    }

    /// What its searches tried, if that was asked.
    fn steps(&self) -> Vec<Step> {
        Vec::new()
    }

    /// The ring of its operators, where that is not the ring of the operands.
    fn algebra(&self) -> Option<Algebra> {
        None
    }

    /// Whether [`Report::describe`] writes the notation JSON too, in place of the object.
    fn describes_json(&self) -> bool {
        false
    }

    /// The answer of its search for a right factor, on which a hint may build.
    fn search(&self) -> Option<&Answer> {
        None
    }

    fn profile(&self) -> Option<&Profile> {
        None
    }

    /// The solutions as they were asked for, or else on this many `points`.
    fn solutions(&self, _: &Task, _points: Option<usize>) -> Option<Result<Solutions, Error>> {
        None
    }
}

pub(crate) fn sentences(notes: &[Note]) -> Vec<String> {
    notes.iter().map(Note::to_string).collect()
}
