//! A text without its margins, and with its continued lines joined. A backslash may split a line
//! anywhere, even inside a number.

use super::margins::Margins;
use super::{Aside, planar};
use crate::error::{Error, Fault};

/// What is left of a text, and the way back to places in the original.
pub(crate) struct Source<'a> {
    original: &'a str,
    pub(crate) joined: String,
    /// For each cut, its offset in `joined` and the offset of the same place in `original`.
    cuts: Vec<(usize, usize)>,
    pub(crate) asides: Vec<Aside<'a>>,
}

impl<'a> Source<'a> {
    pub(crate) fn new(original: &'a str) -> Self {
        let mut source =
            Self { joined: String::with_capacity(original.len()), ..Self::uncut(original) };
        let (margins, mut offset) = (Margins::of(original), 0);
        for line in lines(original) {
            let mut start = 0;
            for piece in margins.pieces(line) {
                source.keep(&line[start..piece.start], offset + piece.end);
                start = piece.end;
                source.asides.push(Aside::new(source.joined.len(), &line[piece]));
            }
            let rest = &line[start..];
            offset += line.len();
            // Two backslashes are LaTeX's line break, and a comment ends with its line.
            let continued = rest.trim_end().strip_suffix('\\').filter(|kept| {
                !kept.ends_with('\\') && !kept.contains('#') && rest.ends_with(['\n', '\r'])
            });
            match continued {
                Some(kept) => source.keep(kept, offset),
                None => source.joined.push_str(rest),
            }
        }
        source
    }

    /// The source of a text that was read as it stands. It serves only to locate faults.
    pub(crate) fn uncut(original: &'a str) -> Self {
        Self { original, joined: String::new(), cuts: Vec::new(), asides: Vec::new() }
    }

    /// Adds `text`, after which the original goes on at the offset `next`.
    fn keep(&mut self, text: &str, next: usize) {
        self.joined.push_str(text);
        self.cuts.push((self.joined.len(), next));
    }

    /// Fails on exponents that stand on a line of their own. Only the original has them in their columns.
    pub(crate) fn refuse_raised(&self) -> Result<(), Error> {
        let lines: Vec<&str> = lines(self.original).collect();
        planar::refuse_raised(&lines).map_err(|fault| fault.locate(self.original))
    }

    pub(crate) fn locate(&self, mut fault: Fault) -> Error {
        if let Some((joined, original)) = self.cuts.iter().rfind(|cut| cut.0 <= fault.at) {
            fault.at += original - joined;
        }
        fault.locate(self.original)
    }
}

/// Each line with its end, of any kind.
fn lines(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let end = text
            .find(['\n', '\r'])
            .map_or(text.len(), |end| end + if text[end..].starts_with("\r\n") { 2 } else { 1 });
        let line;
        (line, text) = text.split_at(end);
        Some(line).filter(|line| !line.is_empty())
    })
}
