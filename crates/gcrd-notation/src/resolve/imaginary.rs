//! The imaginary unit. `I`, `im` and `%i` always stand for it. The letters `i` and `j` are also variables and unknown
//! functions, so a [`Document`](crate::Document) takes one for the unit only where the text cannot be read otherwise.

use crate::ErrorKind::Ambiguous;
use crate::error::Fault;
use crate::token::{Kind, Token, argument};

/// The letters that may stand for the imaginary unit.
pub(crate) const LETTERS: [&str; 2] = ["i", "j"];

/// Whether `letter` stands in `text` with no other letter beside it.
pub(crate) fn has_letter(text: &str, letter: &str) -> bool {
    let is_apart = |(at, _): (usize, &str)| {
        !text[..at].ends_with(char::is_alphabetic)
            && !text[at + 1..].starts_with(char::is_alphabetic)
    };
    text.match_indices(letter).any(is_apart)
}

/// Whether `text` is a list of numbers such as `[1, 2+3j]`, in which `letter` only follows digits.
pub(crate) fn is_complex_list(text: &str, letter: &str) -> bool {
    let follows_digits =
        |(at, _): (usize, &str)| text[..at].ends_with(|c: char| c.is_ascii_digit() || c == '.');
    text.trim_start().starts_with('[')
        && text.contains(letter)
        && text.matches(char::is_alphabetic).all(|other| [letter, "e", "E"].contains(&other))
        && text.match_indices(letter).all(follows_digits)
}

/// Whether `name` is differentiated or takes an argument in `tokens`, as a current I(t) is.
pub(super) fn is_function(name: &str, tokens: &[Token<'_>]) -> bool {
    let is_applied = |index: usize| {
        let (before, after) = (&tokens[..index], &tokens[index + 1..]);
        let has_primes = after.first().is_some_and(|next| matches!(next.kind, Kind::Primes(_)));
        let has_argument = argument(after).is_some() && after[0].space == 0;
        let is_in_derivative = match (before, after) {
            ([.., call, open], [next, ..]) => {
                call.is_among(&["diff", "derivative", "D"]) && open.is("([") && next.is(",")
            }
            _ => false,
        };
        has_primes || has_argument || is_in_derivative
    };
    (0..tokens.len()).filter(|&index| tokens[index].name() == Some(name)).any(is_applied)
}

/// Fails on `1/2j` and `2j^2`. Python and MATLAB take `2j` for one number there, and mathematics for a product.
pub(crate) fn refuse_doubtful_literals(tokens: &[Token<'_>]) -> Result<(), Fault> {
    let is_doubtful = |&index: &usize| {
        let (number, unit) = (&tokens[index - 1], &tokens[index]);
        let is_literal =
            unit.kind.is_imaginary_unit() && number.is_number() && number.end == unit.at;
        let is_divisor = || tokens[..index - 1].last().is_some_and(|sign| sign.is("/"));
        is_literal && (is_divisor() || tokens.get(index + 1).is_some_and(|next| next.is("^")))
    };
    let Some(index) = (1..tokens.len()).find(is_doubtful) else { return Ok(()) };
    let cause = "this imaginary number could be one factor or two; put it in brackets, or write `*` before the unit";
    Err(Ambiguous.at(tokens[index - 1].at, cause))
}
