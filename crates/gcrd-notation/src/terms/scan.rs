//! The numbers of a text, each with what parts it from the one before.

use super::number::{self, Number};
use crate::ErrorKind::{Limit, Syntax};
use crate::error::{Fault, quoted};
use crate::limits::{MOST_NUMBERS, MOST_TERM_DIGITS};

/// Functions that only wrap a list or a number. A prefix such as `np.` is ignored.
const WRAPPERS: &[&str] = &[
    "array", "Array", "c", "Decimal", "float64", "int64", "Integer", "list", "List", "Matrix",
    "matrix", "mpf", "mpz", "Vec", "vector", "Vector",
];

const ELLIPSES: &[&str] = &["...", "…", r"\ldots", r"\dots", r"\cdots"];

/// What a bracket begins with, and the character that closes it.
const BRACKETS: &[(&str, char)] = &[("[", ']'), ("{", '}'), ("(", ')'), ("<", '>')];

/// Marks that mean nothing in a list.
const IGNORED: &[&str] =
    &["\"", "'", "$", "~", "\u{feff}", r"\left", r"\right", r"\,", r"\;", r"\ "];

pub(super) struct Item<'a> {
    pub(super) number: Number,
    pub(super) at: usize,
    pub(super) spelling: &'a str,
    /// All that stands between the number before and this one.
    pub(super) separator: &'a str,
    /// Whether a line or an inner list ends before the number.
    pub(super) begins_row: bool,
    /// Whether the number has a leading zero, as `05` does.
    pub(super) is_padded: bool,
}

impl Item<'_> {
    /// Whether only a comma stands before the number, as in `1,5`.
    pub(super) fn is_tight(&self) -> bool {
        self.separator == ","
    }
}

/// What has come since the last number.
#[derive(Default)]
struct Gap {
    start: usize,
    has_comma: bool,
    ends_line: bool,
    ends_list: bool,
    ellipsis: Option<usize>,
}

pub(super) fn items(text: &str) -> Result<Vec<Item<'_>>, Fault> {
    let (mut rest, mut items, mut gap) = (text, Vec::<Item<'_>>::new(), Gap::default());
    // For each open bracket, its place, what closes it, and how many items came before.
    let mut open: Vec<(usize, char, usize)> = Vec::new();
    let mut digits = 0;
    while let Some(first) = rest.chars().next() {
        let (at, start) = (text.len() - rest.len(), rest);
        if first.is_whitespace() {
            gap.ends_line |= ['\n', '\r'].contains(&first) && open.is_empty();
            rest = &rest[first.len_utf8()..];
        } else if let Some(number) = number::read(&mut rest, at)? {
            if let Some(ellipsis) = gap.ellipsis {
                return Err(Syntax.at(ellipsis, "terms are left out here; give them without a gap"));
            } else if at == gap.start && !items.is_empty() {
                return Err(Syntax.at(at, "expected a comma or a space; a term must be one number"));
            }
            if items.len() == MOST_NUMBERS {
                return Err(Limit
                    .at(at, format!("there are more numbers than the limit of {MOST_NUMBERS}")));
            }
            digits += number.digits.map_or(0, |(count, last)| count + last.unsigned_abs() as usize);
            if digits > MOST_TERM_DIGITS {
                return Err(Limit.at(
                    at,
                    format!("written out, the terms have more than {MOST_TERM_DIGITS} digits"),
                ));
            }
            items.push(Item {
                is_padded: !number.is_decimal
                    && matches!(start.as_bytes(), [b'0', b'0'..=b'9', ..]),
                number,
                at,
                begins_row: gap.ends_line || gap.ends_list,
                spelling: &start[..start.len() - rest.len()],
                separator: &text[gap.start..at],
            });
            gap = Gap { start: text.len() - rest.len(), ..Gap::default() };
        } else if after_any(rest, &["\"\"", "''"]).is_some() {
            return Err(Syntax.at(at, "this cell is empty; give the terms without a gap"));
        } else if let Some(after) = after_any(rest, ELLIPSES) {
            (gap.ellipsis, gap.has_comma, rest) = (Some(at), false, after);
        } else if [',', ';'].contains(&first) {
            if gap.has_comma || items.is_empty() {
                return Err(Syntax.at(at, "a term is missing before this"));
            }
            gap.ends_list |= first == ';' && !open.is_empty();
            (gap.has_comma, rest) = (true, &rest[1..]);
        } else if let Some(&(_, close)) = BRACKETS.iter().find(|pair| rest.starts_with(pair.0)) {
            open.push((at, close, items.len()));
            rest = &rest[1..];
        } else if let Some((_, close, before)) = open.pop_if(|pair| pair.1 == first) {
            gap.ends_list |= close != ')' || items.len() > before + 1;
            (gap.has_comma, rest) = (false, &rest[1..]);
        } else {
            rest = after_filler(rest).ok_or_else(|| {
                let word =
                    rest.split(|c: char| c.is_whitespace() || c == ',').next().unwrap_or(rest);
                Syntax.at(
                    at,
                    format!("expected an integer, a fraction or a decimal, not {}", quoted(word)),
                )
            })?;
        }
    }
    match open.pop() {
        Some((at, ..)) => Err(Syntax.at(at, "this bracket is not closed")),
        None => Ok(items),
    }
}

/// What follows a wrapper's name, NumPy's `dtype=…`, a closing full stop or markup.
fn after_filler(text: &str) -> Option<&str> {
    let length =
        text.find(|c: char| !c.is_ascii_alphanumeric() && !"._=".contains(c)).unwrap_or(text.len());
    let (word, rest) = text.split_at(length);
    let is_wrapper = rest.starts_with(['(', '['])
        && word.rsplit('.').next().is_some_and(|name| WRAPPERS.contains(&name));
    if is_wrapper || word.starts_with("dtype=") || [".", ":"].contains(&text.trim_end()) {
        return Some(&text[length.max(1)..]);
    }
    after_any(text, IGNORED).or(text.strip_prefix('\\').filter(|rest| rest.starts_with(['{', '}'])))
}

fn after_any<'a>(text: &'a str, prefixes: &[&str]) -> Option<&'a str> {
    prefixes.iter().find_map(|prefix| text.strip_prefix(prefix))
}
