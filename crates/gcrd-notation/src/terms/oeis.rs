//! The terms and the offset of an OEIS entry: a data line, the internal format, the page, or its JSON.

use std::ops::Range;

use crate::ErrorKind::Syntax;
use crate::error::Fault;

/// The keys of the lines with terms. An older entry has their magnitudes first, and then the signed ones.
const UNSIGNED_KEYS: [&str; 4] = ["", "%S", "%T", "%U"];
const SIGNED_KEYS: [&str; 3] = ["%V", "%W", "%X"];

/// The links that follow the terms on a page.
const LINKS: &str = "(list;";

const SECOND_SEQUENCE: &str = "a second sequence begins here; give one at a time";

/// What is data in an entry.
pub(super) struct Entry {
    /// The places of the terms in the text.
    pub(super) terms: Vec<Range<usize>>,
    pub(super) offset: Option<i64>,
}

/// The data of an OEIS entry; `None` if `text` is no entry.
pub(super) fn entry(text: &str) -> Result<Option<Entry>, Fault> {
    match page(text)? {
        None => internal_format(text),
        found => Ok(found),
    }
}

/// An entry as a browser shows it, or in JSON.
fn page(text: &str) -> Result<Option<Entry>, Fault> {
    let (mark, terms, offset) = if let Some(links) = text.find(LINKS) {
        let before = text[..links].trim_end();
        (LINKS, before.trim_end_matches(is_data).len()..before.len(), "OFFSET")
    } else if let Some((_, value)) = text.split_once("\"data\":") {
        let Some(value) = value.trim_start().strip_prefix('"') else { return Ok(None) };
        let place = |rest: &str| text.len() - rest.len();
        ("\"data\":", place(value)..place(value.trim_start_matches(is_data)), "\"offset\":")
    } else {
        return Ok(None);
    };
    if let Some((second, _)) = text.match_indices(mark).nth(1) {
        return Err(Syntax.at(second, SECOND_SEQUENCE));
    }
    let offset = text.split_once(offset).and_then(|(_, value)| first_index(value));
    Ok(Some(Entry { terms: vec![terms], offset }))
}

fn internal_format(text: &str) -> Result<Option<Entry>, Fault> {
    let (mut unsigned, mut signed) = (Vec::new(), Vec::new());
    let (mut first_name, mut offset, mut start, mut last_key) = (None, None, 0, None);
    for line in text.split_inclusive(['\n', '\r']) {
        let body = line.split('#').next().unwrap_or_default().trim_end();
        // A line of terms may have been wrapped. Any other line without a name is part of the page.
        let is_wrapped = body.chars().all(is_data);
        let mut rest = body;
        if let Some((key, name, after_name)) = keyed(body) {
            if *first_name.get_or_insert(name) != name {
                return Err(Syntax.at(start, SECOND_SEQUENCE));
            }
            (last_key, rest) = (Some(key), after_name);
        } else if !is_wrapped && last_key != Some("") {
            last_key = None;
        }
        let place = start + body.len() - rest.len()..start + body.len();
        match last_key {
            Some("%O") => offset = offset.or(first_index(rest)),
            Some(key) if UNSIGNED_KEYS.contains(&key) => unsigned.push(place),
            Some(key) if SIGNED_KEYS.contains(&key) => signed.push(place),
            _ => {}
        }
        start += line.len();
    }
    let terms = if signed.is_empty() { unsigned } else { signed };
    Ok(first_name.map(|_| Entry { terms, offset }))
}

/// Whether `c` may stand in a line of terms.
fn is_data(c: char) -> bool {
    c.is_ascii_digit() || " \t,-".contains(c)
}

/// The key, the name and the rest of `%S A000108 1,1,2,` or of `A000108 ,1,1,2,`.
fn keyed(line: &str) -> Option<(&str, &str, &str)> {
    let line = line.trim_start().trim_start_matches('\u{feff}');
    let (key, line) = if line.starts_with('%') { line.split_at_checked(2)? } else { ("", line) };
    let (name, rest) = line.trim_start().split_at_checked(7)?;
    let is_name = name.starts_with('A') && name[1..].bytes().all(|byte| byte.is_ascii_digit());
    let rest = rest.trim_start_matches([' ', ':']);
    is_name.then(|| (key, name, rest.strip_prefix(',').unwrap_or(rest)))
}

/// The first number of an offset such as `0,3`.
fn first_index(offset: &str) -> Option<i64> {
    let offset = offset.trim_start().trim_start_matches('"');
    let length = offset.find(|c: char| !c.is_ascii_digit() && c != '-').unwrap_or(offset.len());
    offset[..length].parse::<i32>().ok().map(i64::from)
}
