//! Backslash continuation, which may split a line anywhere, even inside a number.

use crate::error::{Error, Fault};

/// A text with its continued lines joined, and the way back to places in the original.
pub(crate) struct Source<'a> {
    original: &'a str,
    pub(crate) joined: String,
    /// For each join, its offset in `joined` and the offset of the same place in `original`.
    joins: Vec<(usize, usize)>,
}

impl<'a> Source<'a> {
    pub(crate) fn new(original: &'a str) -> Self {
        let (mut joined, mut joins, mut offset) =
            (String::with_capacity(original.len()), Vec::new(), 0);
        let mut was_joined_at_return = false;
        for line in original.split_inclusive(['\n', '\r']) {
            offset += line.len();
            let content = line.trim_end();
            // Two backslashes are LaTeX's line break, and a comment ends with its line.
            let kept = content.strip_suffix('\\').filter(|kept| {
                !kept.ends_with('\\') && !kept.contains('#') && line.ends_with(['\n', '\r'])
            });
            let kept = kept.or((was_joined_at_return && line == "\n").then_some(""));
            was_joined_at_return = kept.is_some() && line.ends_with('\r');
            joined.push_str(kept.unwrap_or(line));
            joins.extend(kept.map(|_| (joined.len(), offset)));
        }
        Self { original, joined, joins }
    }

    pub(crate) fn locate(&self, mut fault: Fault) -> Error {
        if let Some((joined, original)) = self.joins.iter().rfind(|join| join.0 <= fault.at) {
            fault.at += original - joined;
        }
        fault.locate(self.original)
    }
}
