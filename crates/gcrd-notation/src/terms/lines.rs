//! What is no data: comments, a header, a label, and all of an OEIS entry but its terms. Each becomes
//! blanks, so that places stay as they are.

use crate::ErrorKind::Syntax;
use crate::error::{Fault, quoted};

pub(super) struct Data {
    pub(super) text: String,
    /// From the `%O` line of an entry.
    pub(super) offset: Option<i64>,
    /// Then the numbers are a plain list, however its lines are broken.
    pub(super) is_of_the_oeis: bool,
    pub(super) has_header: bool,
    pub(super) note: Option<String>,
}

pub(super) fn data(text: &str) -> Result<Data, Fault> {
    let mut data = Data {
        text: String::with_capacity(text.len()),
        offset: None,
        is_of_the_oeis: false,
        has_header: false,
        note: None,
    };
    let (mut is_first, mut entry) = (true, None);
    for line in text.split_inclusive(['\n', '\r']) {
        let (at, body) = (data.text.len(), line.trim_end_matches(['\n', '\r']));
        let mut kept = body.split('#').next().unwrap_or_default().trim_end();
        let end = kept.len();
        if let Some((key, name, rest)) = of_the_oeis(kept) {
            if *entry.get_or_insert(name) != name {
                return Err(Syntax.at(at, "a second sequence begins here; give one at a time"));
            } else if key == "%O" {
                data.offset = rest
                    .split(',')
                    .next()
                    .and_then(|first| first.trim().parse::<i32>().ok())
                    .map(i64::from);
            }
            kept = if ["", "%S", "%T", "%U"].contains(&key) { rest } else { "" };
        } else if is_first && !kept.trim().is_empty() {
            is_first = false;
            if let Some(rest) = after_label(kept) {
                kept = rest;
            } else if is_header(kept) {
                data.note = Some(format!("the line {} was read as a header", quoted(kept.trim())));
                (data.has_header, kept) = (true, "");
            }
        }
        let blanks = |count| std::iter::repeat_n(' ', count);
        data.text.extend(blanks(end - kept.len()));
        data.text.push_str(kept);
        data.text.extend(blanks(body.len() - end));
        data.text.push_str(&line[body.len()..]);
    }
    Ok(Data { is_of_the_oeis: entry.is_some(), ..data })
}

/// The key, the name and the rest of `%S A000108 1,1,2,` or of `A000108 ,1,1,2,`.
fn of_the_oeis(line: &str) -> Option<(&str, &str, &str)> {
    let line = line.trim_start();
    let (key, line) = if line.starts_with('%') { line.split_at_checked(2)? } else { ("", line) };
    let (name, rest) = line.trim_start().split_at_checked(7)?;
    let is_name = name.starts_with('A') && name[1..].bytes().all(|byte| byte.is_ascii_digit());
    let rest = rest.trim_start_matches([' ', ':']);
    is_name.then(|| (key, name, rest.strip_prefix(',').unwrap_or(rest)))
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
