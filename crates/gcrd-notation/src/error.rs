/// The most characters that a message shows of a name, and on either side of a place.
pub(crate) const MOST_SHOWN: usize = 40;

/// The kind of fault in a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The bytes are not text in a supported encoding.
    Encoding,
    /// The text is not an expression.
    Syntax,
    /// The text can be read in more than one way.
    Ambiguous,
    /// The text is not a linear differential operator with rational coefficients in one variable.
    OutsideDomain,
    /// The text is past a stated limit.
    Limit,
}

/// A fault in a text. It displays as the cause, the line and column, and a pointer to the place.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause} (line {line}, column {column}){pointer}")]
pub struct Error {
    kind: ErrorKind,
    cause: String,
    line: usize,
    column: usize,
    pointer: String,
}

impl Error {
    /// A fault at a byte `offset` of `text`, for formats that embed operators.
    pub fn new(kind: ErrorKind, cause: &str, text: &str, offset: usize) -> Self {
        kind.at(offset, cause).locate(text)
    }

    /// This fault, for a text that begins at this line of a longer one.
    #[must_use]
    pub fn starting_at_line(self, line: usize) -> Self {
        Self { line: self.line - 1 + line, ..self }
    }

    /// The kind of fault.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// What is wrong, without the place.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> usize {
        self.column
    }
}

/// A fault at a byte offset, before the text around it is looked up.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub(crate) kind: ErrorKind,
    pub(crate) cause: String,
    pub(crate) at: usize,
}

impl ErrorKind {
    pub(crate) fn at(self, at: usize, cause: impl Into<String>) -> Fault {
        Fault { kind: self, cause: cause.into(), at }
    }
}

impl Fault {
    pub(crate) fn locate(self, text: &str) -> Error {
        let (before, after) = text.split_at(text.floor_char_boundary(self.at));
        let line = 1 + before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let left = before.rsplit(['\n', '\r']).next().unwrap_or_default();
        let right = after.split(['\n', '\r']).next().unwrap_or_default();
        let column = left.chars().count();
        let shown = left
            .chars()
            .skip(column.saturating_sub(MOST_SHOWN))
            .chain(right.chars().take(MOST_SHOWN));
        let shown: String = shown.map(|c| if c.is_control() { ' ' } else { c }).collect();
        let pointer = match shown.trim() {
            "" => String::new(),
            _ => format!("\n  {shown}\n  {}^", " ".repeat(column.min(MOST_SHOWN))),
        };
        Error { kind: self.kind, cause: self.cause, line, column: column + 1, pointer }
    }
}

/// A name or number in backticks, shortened if it is long.
pub(crate) fn quoted(text: &str) -> String {
    let end = text.floor_char_boundary(MOST_SHOWN);
    format!("`{}{}`", &text[..end], if end < text.len() { "…" } else { "" })
}
