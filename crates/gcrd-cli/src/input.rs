use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use gcrd::notation::{MOST_INPUT_BYTES, decode};
use gcrd::{Algebra, Document, Operator, Options, exact};

use crate::arguments::{Input, Task};
use crate::failure::{Failure, tell};

/// The operators of a command, and what is asked about them.
pub(crate) struct Data {
    pub(crate) document: Document,
    pub(crate) options: Options,
    pub(crate) is_exact: bool,
    /// Why the operators cannot be had as doubles.
    range_failure: Option<String>,
}

impl Data {
    pub(crate) fn floats(&self) -> Result<&[Operator], Failure> {
        self.range_failure
            .clone()
            .map_or(Ok(self.document.operators()), |cause| Err(Failure::Input(cause)))
    }

    /// An operator of order 0 is most often a derivation that was not recognised.
    pub(crate) fn tell_of_functions(&self) {
        let operators = self.document.exact_operators().iter().zip(1..);
        for (_, position) in
            operators.filter(|(operator, _)| operator.order() == 0 && !operator.is_zero())
        {
            tell("note", &gcrd::Note::OrderZero(position));
        }
    }

    /// The operators of an exact problem.
    pub(crate) fn exact(&self) -> Option<&[exact::Operator]> {
        self.is_exact.then(|| self.document.exact_operators())
    }
}

impl Task {
    pub(crate) fn read(&self) -> Result<Data, Failure> {
        self.read_in(self.input.algebra()).inspect(Data::tell_of_functions)
    }

    /// The same where order 0 is no surprise, and `Sn` is a variable like any other.
    pub(crate) fn read_polynomials(&self) -> Result<Data, Failure> {
        self.read_in(self.input.algebra().or(Some(Algebra::Differential)))
    }

    fn read_in(&self, algebra: Option<Algebra>) -> Result<Data, Failure> {
        let settings = self.settings();
        let options = settings.to_options().map_err(|error| Failure::Input(error.to_string()))?;
        let data = self.input.read_in(algebra)?;
        crate::progress::begin();
        let options = self.timeout.into_iter().fold(options, Options::with_timeout);
        Ok(Data {
            options: options
                .with_term_sizes(data.document.term_sizes().to_vec())
                .with_algebra(data.document.algebra()),
            is_exact: settings.is_exact(data.document.is_exact()),
            ..data
        })
    }
}

impl Input {
    /// The operators of the files, then those of the arguments.
    pub(crate) fn read(&self) -> Result<Data, Failure> {
        self.read_in(self.algebra())
    }

    fn algebra(&self) -> Option<Algebra> {
        [Algebra::Differential, Algebra::Shift]
            .into_iter()
            .find(|known| self.algebra.as_deref() == Some(known.name()))
    }

    fn read_in(&self, algebra: Option<Algebra>) -> Result<Data, Failure> {
        let mut document =
            Document::exact().with_commutative(self.commutative).with_algebra(algebra);
        let mut range_failure = None;
        let mut add = |document: &mut Document, text: &str, source: &str| {
            document.read(text).map_err(|error| Failure::Input(format!("{source}: {error}")))?;
            if let (None, Err(error)) = (&range_failure, document.check_range()) {
                range_failure = Some(format!("{source}: {error}"));
            }
            Ok::<(), Failure>(())
        };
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
            add(&mut document, &decode(&bytes).map_err(|error| fail(&error))?, &name(path))?;
        }
        for text in &self.operators {
            let source = format!("operator {}", document.operators().len() + 1);
            add(&mut document, text, &source)?;
        }
        document.notes().iter().for_each(|note| tell("note", note));
        let is_exact = self.exact || document.is_exact();
        let options = Options::new().with_algebra(document.algebra());
        Ok(Data { document, options, is_exact, range_failure })
    }
}

/// The operators, for a command that takes a fixed number.
pub(crate) fn counted<T, const COUNT: usize>(operators: &[T]) -> Result<&[T; COUNT], Failure> {
    let plural = if COUNT == 1 { "" } else { "s" };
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
