//! Cells of a table that hold no number. If one vanished, every later term would get the wrong index.

use super::scan::Item;
use crate::ErrorKind::{Ambiguous, Syntax};
use crate::error::{Fault, quoted};

/// What programs write for a missing value, beside the `#` codes of spreadsheets.
const MISSING: &[&str] = &["na", "n/a", "nan", "null", "none", "missing", "inf", "-inf"];

const SEPARATORS: [char; 3] = [',', ';', '\t'];

/// Whether `cell` stands for a value that is missing.
pub(super) fn is_missing(cell: &str) -> bool {
    MISSING.iter().any(|word| word.eq_ignore_ascii_case(cell.trim().trim_matches('"')))
}

/// Fails if the `#` of this `line`, which begins at the place `start`, begins a cell and not a comment.
pub(super) fn refuse_error_code(line: &str, start: usize) -> Result<(), Fault> {
    let Some((before, after)) = line.split_once('#') else { return Ok(()) };
    let code =
        after.split(|c: char| c.is_whitespace() || ",;\"".contains(c)).next().unwrap_or_default();
    let is_capitals = !code.contains(char::is_lowercase) && code.contains(char::is_uppercase);
    // As in #DIV/0!, #N/A, the German #NV, and the 1.#INF of C on Windows.
    let is_code = code.ends_with(['!', '?'])
        || code.contains('/')
        || ["NV", "NA", "NB", "ERROR"].contains(&code)
        || before.ends_with("1.");
    if is_capitals && is_code {
        let cause = format!(
            "this cell holds {}, not a number; give the terms without a gap",
            quoted(&format!("#{code}"))
        );
        return Err(Syntax.at(start + before.len(), cause));
    }
    Ok(())
}

/// Checks a list without indices, under its `header`, for cells that are empty. Where those could be mere
/// layout, it gives a note.
pub(super) fn check_for_empty(
    text: &str,
    items: &[Item<'_>],
    header: Option<&str>,
) -> Result<Option<String>, Fault> {
    let is_column = items.len() > 2 && items[1..].iter().all(|item| item.begins_row);
    let counts_up =
        items.windows(2).all(|pair| &pair[1].number.value - &pair[0].number.value == 1.into());
    if is_column
        && header.is_some_and(has_two_columns)
        && (counts_up || items[1].separator.contains(SEPARATORS))
    {
        return Err(Syntax.at(
            items[0].at,
            "the header names two columns, but this row has only one cell with a number",
        ));
    }
    if is_column
        && counts_up
        && items[1..].iter().all(|item| item.separator.starts_with(SEPARATORS))
    {
        return Ok(Some(
            "the terms count up by 1; if they are indices, the column beside them is empty"
                .to_owned(),
        ));
    }
    // Lines with a comment do not count, so they are looked up in the text as it was given.
    let empty_cells = |item: &Item<'_>| {
        let gap = &text[item.at - item.separator.len()..item.at];
        match is_column {
            true => empty_lines(gap),
            false => gap.matches('\t').count().saturating_sub(1) * usize::from(!item.begins_row),
        }
    };
    let usual = items[1..].iter().map(empty_cells).min().unwrap_or(0);
    let after_header = header.and_then(|header| text[..items[0].at].rsplit_once(header));
    if is_column && after_header.is_some_and(|(_, gap)| empty_lines(gap) > usual) {
        return Ok(Some(
            "an empty line after the header was skipped; is the first term missing?".to_owned(),
        ));
    }
    let Some(position) = (1..items.len()).find(|&position| empty_cells(&items[position]) > usual)
    else {
        return Ok(None);
    };
    if is_column && header.is_some() {
        let Item { at, separator, .. } = items[position];
        let line_end =
            separator.trim_end_matches(' ').trim_end_matches('\n').trim_end_matches('\r');
        let cause = "this row is empty, so a term may be missing; fill it in, or delete the row";
        return Err(Ambiguous.at(at - separator.len() + line_end.len(), cause));
    }
    Ok(Some(format!(
        "an empty cell or line after the first {position} terms was skipped; if a term is missing there, \
         all later ones have the wrong index"
    )))
}

/// Whether a separator stands before a name, and outside all brackets and quotes, unlike that of `T(n, 2)`.
fn has_two_columns(header: &str) -> bool {
    let (mut depth, mut is_quoted) = (0, false);
    header.trim_start_matches(' ').trim_end().trim_end_matches(SEPARATORS).contains(|c| {
        depth += i32::from(c == '(' || c == '[') - i32::from(c == ')' || c == ']');
        is_quoted ^= c == '"';
        depth == 0 && !is_quoted && SEPARATORS.contains(&c)
    })
}

/// The whole lines in `gap` that are blank, or hold only the `####` of a column that is too narrow.
fn empty_lines(gap: &str) -> usize {
    let gap = gap.replace("\r\n", "\n");
    let lines: Vec<&str> = gap.split(['\n', '\r']).collect();
    let whole = lines.get(1..lines.len() - 1).unwrap_or_default();
    let is_empty = |line: &&&str| {
        line.trim().is_empty()
            || line.trim().starts_with("###") && line.trim().bytes().all(|byte| byte == b'#')
    };
    whole.iter().filter(is_empty).count()
}
