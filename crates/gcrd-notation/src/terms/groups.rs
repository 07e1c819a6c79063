//! Digits in groups of three, as in `1 430` or `1'430`, which would pass for several terms.

use super::scan::Item;
use crate::ErrorKind::Ambiguous;
use crate::error::Fault;

/// What may stand between groups, beside the comma: spaces of any width, and the Swiss apostrophe and LaTeX's spaces.
const MARKS: &[&str] = &[" ", "\u{a0}", "\u{2009}", "\u{202f}", "'", "~", r"\,", r"\;", r"\ "];

/// This many numbers that could be grouped, at the end of a list on one line, get a note.
const LEAST_GROUPED: usize = 3;

/// Fails where a mark parts less than the other separators do, and always stands between thousands. A list
/// that merely could be so gets a note.
pub(super) fn check(items: &[Item<'_>]) -> Result<Option<String>, Fault> {
    let mut is_doubtful = false;
    for &mark in MARKS {
        let runs: Vec<&[Item<'_>]> = items.chunk_by(|_, next| next.separator == mark).collect();
        let Some(first_long) = runs.iter().find(|run| run.len() > 1) else { continue };
        let has_single = runs[..runs.len() - 1].iter().any(|run| run.len() == 1);
        let are_numbers = runs.iter().all(|run| run.len() == 1 || is_one_number(run));
        let padded =
            runs.iter().flat_map(|run| &run[1..]).find(|item| item.is_padded && is_group(item));
        let is_padding_usual = items[0].is_padded || runs.iter().any(|run| run[0].is_padded);
        if let Some(group) = Some(&first_long[1])
            .filter(|_| are_numbers && has_single)
            .or(padded.filter(|_| !is_padding_usual))
        {
            let cause = "this may be a space between thousands; write each term without spaces, \
                         or part all terms by commas";
            return Err(Ambiguous.at(group.at - mark.len(), cause));
        }
        is_doubtful |= if runs.len() > 1 { are_numbers } else { ends_in_groups(items) };
    }
    Ok(is_doubtful
        .then(|| "each space was read as parting two terms, not the thousands of one".to_owned()))
}

fn is_one_number(run: &[Item<'_>]) -> bool {
    let (first, last) = (&run[0], run.len() - 1);
    let are_whole = run[..last].iter().all(|item| !item.number.is_decimal);
    are_whole && (1..=3).contains(&whole_digits(first)) && run[1..].iter().all(is_group)
}

/// Whether no number has over three digits, and each short one after the first long one leads a group.
fn ends_in_groups(items: &[Item<'_>]) -> bool {
    let tail = &items[items.iter().position(is_group).unwrap_or(items.len())..];
    let numbers: Vec<&[Item<'_>]> = tail.chunk_by(|_, next| is_group(next)).skip(1).collect();
    numbers.len() >= LEAST_GROUPED && numbers.iter().all(|run| run.len() > 1 && is_one_number(run))
}

fn is_group(item: &Item<'_>) -> bool {
    item.spelling.starts_with(|c: char| c.is_ascii_digit()) && whole_digits(item) == 3
}

fn whole_digits(item: &Item<'_>) -> usize {
    item.spelling.trim_start_matches(['-', '+', '−']).bytes().take_while(u8::is_ascii_digit).count()
}
