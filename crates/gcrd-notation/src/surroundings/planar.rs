//! Formulas that are printed in two dimensions. A fraction whose bar has a line to itself is read, as MATLAB
//! and its kin print a transfer function. Other bars, and raised exponents, are refused.

use crate::ErrorKind::Ambiguous;
use crate::error::Fault;
use crate::token::{Kind, Token, Tokens};

const ONE_LINE: &str = "print the formula on one line";

/// Fails on a line of integers that could be the exponents, or the numerators, of the next line.
pub(crate) fn refuse_raised(lines: &[&str]) -> Result<(), Fault> {
    let indent = |line: &str| line.len() - line.trim_start().len();
    let mut start = 0;
    for (index, pair) in lines.windows(2).enumerate() {
        let (line, below) = (pair[0].trim_end(), pair[1].trim_end());
        let (at, column) = (start + indent(line), indent(line));
        start += pair[0].len();
        let is_integer = |word: &str| word.trim_start_matches('-').parse::<u32>().is_ok();
        if line.is_empty() || !line.split_whitespace().all(is_integer) {
            continue;
        }
        let goes_on = lines[..index].last().is_some_and(|above| {
            above.trim_end().ends_with(['+', '-', '*', '/', '^', '\\', '(', '[', '{', ','])
        });
        let has_digit_under =
            |line: &&str| line.as_bytes().get(column).is_some_and(u8::is_ascii_digit);
        let is_numerator = below.as_bytes().get(column..column + 2) == Some(b"- ")
            && lines.get(index + 2).is_some_and(has_digit_under);
        // A copy may have lost the indent, but not the gap under the exponent.
        let is_gap = |three: &[u8]| three[0].is_ascii_alphabetic() && &three[1..] == b"  ";
        let has_gap = below.trim_start().as_bytes().windows(3).any(is_gap);
        let has_name =
            below.split('#').next().is_some_and(|formula| formula.contains(char::is_alphabetic));
        if !goes_on && has_name && (column > indent(below) || has_gap || is_numerator) {
            return Err(Ambiguous
                .at(at, format!("this line could hold the exponents of the next; {ONE_LINE}")));
        }
    }
    Ok(())
}

/// `tokens` with each fraction on three lines written as (numerator)/(denominator).
pub(crate) fn with_fractions(tokens: Vec<Token<'_>>) -> Result<Vec<Token<'_>>, Fault> {
    let lines = || tokens.chunk_by(|_, next| next.line_ends == 0);
    if !lines().any(|line| bar(line).is_some()) {
        return Ok(tokens);
    }
    let lines: Vec<Tokens<'_, '_>> = lines().collect();
    let (mut kept, mut rest) = (Vec::with_capacity(tokens.len()), &lines[..]);
    while let [line, after @ ..] = rest {
        match after {
            [middle, below, further @ ..]
                if let Some(label) = label_of_fraction(line, middle, below) =>
            {
                let is_continued = |before: Option<&Token<'_>>, next: &Token<'_>| {
                    next.line_ends == 1
                        && (before.is_some_and(|last| last.is("+-*/^")) || next.is("+-*/^"))
                };
                let next = further.first().map(|next| &next[0]);
                if is_continued(kept.last(), &line[0]) && !line[0].is("-")
                    || next.is_some_and(|next| is_continued(below.last(), next))
                {
                    let cause = format!("this fraction has more than three lines; {ONE_LINE}");
                    return Err(Ambiguous.at(middle[0].at, cause));
                }
                let first = kept.len();
                kept.extend_from_slice(label);
                kept.extend(bracketed(line));
                kept.push(middle[label.len()].like(Kind::Symbol('/')));
                kept.extend(bracketed(below));
                kept[first].line_ends = line[0].line_ends;
                rest = further;
            }
            _ => {
                kept.extend_from_slice(line);
                rest = after;
            }
        }
    }
    Ok(kept)
}

/// Fails on a run of dashes that is left in a formula.
pub(crate) fn refuse_bars(tokens: Tokens<'_, '_>) -> Result<(), Fault> {
    let touches = |before: &Token<'_>, next: &Token<'_>| next.at == before.end;
    let is_bar = |three: &&[Token<'_>]| {
        three[0].is("-")
            && three[1].is("-")
            && touches(&three[0], &three[1])
            && (three[2].is("-") || !touches(&three[1], &three[2]))
    };
    let Some(bar) = tokens.windows(3).find(is_bar) else { return Ok(()) };
    Err(Ambiguous.at(bar[0].at, format!("these dashes could be the bar of a fraction; {ONE_LINE}")))
}

/// The label before the bar, if `middle` is the bar of a fraction. A single dash is one only between
/// single tokens, as in 1/s.
fn label_of_fraction<'t, 'a>(
    above: Tokens<'_, '_>,
    middle: Tokens<'t, 'a>,
    below: Tokens<'_, '_>,
) -> Option<Tokens<'t, 'a>> {
    let (label, dashes) = bar(middle)?;
    let are_adjacent = middle[0].line_ends == 1 && below[0].line_ends == 1;
    (are_adjacent && (dashes > 1 || above.len() + below.len() == 2)).then_some(label)
}

/// The label, such as Octave's `y1:`, and the number of dashes, if `line` has nothing else.
fn bar<'t, 'a>(line: Tokens<'t, 'a>) -> Option<(Tokens<'t, 'a>, usize)> {
    let has_label = matches!(line, [name, sign, _, ..] if name.name().is_some() && sign.is(";=:"));
    let (label, dashes) = line.split_at(if has_label { 2 } else { 0 });
    let is_run =
        dashes.iter().all(|dash| dash.is("-")) && dashes[1..].iter().all(|dash| dash.space == 0);
    is_run.then_some((label, dashes.len()))
}

fn bracketed<'a>(line: Tokens<'_, 'a>) -> Vec<Token<'a>> {
    let (first, last) = (&line[0], &line[line.len() - 1]);
    let opening = [
        Token { space: 1, ..first.like(Kind::Symbol('(')) },
        Token { line_ends: 0, space: 0, ..first.clone() },
    ];
    [&opening, &line[1..], &[last.like(Kind::Symbol(')'))]].concat()
}
