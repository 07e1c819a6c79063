//! What is no data: comments, a header, a label, and all of an OEIS entry but its terms. Each becomes
//! blanks, so that places stay as they are.

use std::ops::Range;

use super::{cells, oeis};
use crate::error::{Fault, quoted};

#[derive(Default)]
pub(super) struct Data<'a> {
    pub(super) text: String,
    /// The first index, if an OEIS entry gives it.
    pub(super) offset: Option<i64>,
    /// Whether the numbers are a plain list, however its lines are broken.
    pub(super) is_of_the_oeis: bool,
    pub(super) header: Option<&'a str>,
    pub(super) notes: Vec<String>,
}

pub(super) fn data(text: &str) -> Result<Data<'_>, Fault> {
    if let Some(oeis::Entry { terms, offset }) = oeis::entry(text)? {
        // Under a title such as `A000108` there may also be a table.
        let text = only(&terms, text);
        return Ok(Data { is_of_the_oeis: text.contains(','), text, offset, ..Data::default() });
    }
    let (mut data, mut places) = (Data::default(), Vec::new());
    let (mut is_first, mut start) = (true, 0);
    for line in text.split_inclusive(['\n', '\r']) {
        cells::refuse_error_code(line, start)?;
        let mut kept = line.trim_end_matches(['\n', '\r']).split('#').next().unwrap_or_default();
        let end = start + kept.len();
        if is_first && !kept.trim().is_empty() {
            is_first = false;
            if let Some(rest) = after_label(kept) {
                kept = rest;
            } else if is_header(kept.trim_end()) && !cells::is_missing(kept) {
                data.notes.push(format!("the line {} was read as a header", quoted(kept.trim())));
                (data.header, kept) = (Some(kept), "");
            }
        }
        places.push(end - kept.len()..end);
        start += line.len();
    }
    Ok(Data { text: only(&places, text), ..data })
}

/// `text` with blanks for all but its line ends and these `places`, which ascend.
fn only(places: &[Range<usize>], text: &str) -> String {
    let mut kept = String::with_capacity(text.len());
    for place in places.iter().cloned().chain(std::iter::once(text.len()..text.len())) {
        let blank = |byte: u8| if b"\n\r".contains(&byte) { char::from(byte) } else { ' ' };
        kept.extend(text[kept.len()..place.start].bytes().map(blank));
        kept.push_str(&text[place]);
    }
    kept
}

/// What follows `a :=`, `Out[3]=`, `%1 =` or `DATA:`. With a value at an index, as in `a(0) =`, it is no label.
fn after_label(line: &str) -> Option<&str> {
    let (label, rest) = line.split_once(['=', ':'])?;
    let label = label.trim();
    let is_name =
        label.starts_with(|c: char| c.is_alphabetic() || c == '%') && !label.contains(['(', ',']);
    is_name.then(|| rest.strip_prefix('=').unwrap_or(rest))
}

/// It has a word, and no field that is or holds a number, but for the name `0` that pandas gives.
fn is_header(line: &str) -> bool {
    let has_number = |field: &str| {
        let mut pairs = " ".chars().chain(field.chars()).zip(field.chars());
        pairs
            .any(|(before, own)| own.is_ascii_digit() && !before.is_alphanumeric() && before != '_')
    };
    let is_open = line.ends_with(['(', '[', '{']);
    line.trim() == ",0" || line.contains(char::is_alphabetic) && !has_number(line) && !is_open
}
