//! What is no data: comments, a header, a label, a guesser's call, and all of an OEIS entry but its terms. Each becomes
//! blanks, so that places stay as they are.

use std::ops::Range;

use super::{cells, oeis};
use crate::error::{Fault, quoted};

/// How the names of the guessers in Maple, Mathematica, Sage, FriCAS and SymPy begin, in lower case.
const GUESSERS: &[&str] = &[
    "guess",
    "listto",
    "seriesto",
    "findlinearrecurrence",
    "findsequencefunction",
    "findgeneratingfunction",
    "find_simple_recurrence",
];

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
    data.text = only(&places, text);
    if let Some((name, argument)) = guesser_call(&data.text) {
        data.notes.push(format!(
            "only the first argument of {} was read; `algebra` and `offset` say what is sought",
            quoted(name)
        ));
        data.text = only(&[argument], &data.text);
    }
    Ok(data)
}

/// The name of a guesser that `text` calls, and the place of its first argument.
fn guesser_call(text: &str) -> Option<(&str, Range<usize>)> {
    // Maple writes gfun[listtorec](…) and gfun:-listtorec(…).
    let call = text.trim_start().trim_start_matches("gfun").trim_start_matches(['[', ':', '-']);
    let (name, rest) =
        call.split_at(call.find(|c: char| !c.is_alphanumeric() && !"_.".contains(c))?);
    let lowercase = name.rsplit('.').next()?.to_lowercase();
    GUESSERS.iter().find(|start| lowercase.starts_with(*start))?;
    let arguments = rest.trim_start_matches([']', ' ']).strip_prefix(['(', '['])?;
    let is_listed =
        arguments.trim_start().starts_with(['[', '{']) || lowercase.starts_with("series");
    let mut depth = 0;
    let length = arguments.find(|c| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        depth < 0 || depth == 0 && c == ',' && is_listed
    })?;
    let start = text.len() - arguments.len();
    Some((name, start..start + length))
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
    let is_name = label.starts_with(|c: char| c.is_alphabetic() || c == '%')
        && !label.contains(['(', ','])
        && label != "gfun";
    is_name.then(|| rest.strip_prefix('=').unwrap_or(rest))
}

/// Whether `line` is a header: it has a word, and no field that is or holds a number, but for the name `0` that
/// pandas gives.
fn is_header(line: &str) -> bool {
    let has_number = |field: &str| {
        let mut pairs = " ".chars().chain(field.chars()).zip(field.chars());
        pairs.any(|(before, c)| c.is_ascii_digit() && !before.is_alphanumeric() && before != '_')
    };
    let is_open = line.ends_with(['(', '[', '{']);
    line.trim() == ",0" || line.contains(char::is_alphabetic) && !has_number(line) && !is_open
}
