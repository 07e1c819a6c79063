//! Where one operator ends and the next begins.

use super::spellings;
use crate::ErrorKind::{Ambiguous, Limit, Syntax};
use crate::error::Fault;
use crate::limits::MOST_NESTING;
use crate::token::{Kind, Token};

const GUESSED_BEGINNING: &str =
    "was taken to begin at a line with a leading minus; indent the line to continue the one before";
const FULL_STOP: &str = "ends in a point, which was read as a full stop; \
    if its last number is rounded, write it with .0";

/// A label is sought among this many tokens after it. In a long statement the name shows early or not at all,
/// and looking further would take quadratic time.
const MOST_SEARCHED: usize = 1000;

/// The tokens of one operator or equation.
pub(crate) struct Statement<'a> {
    pub(crate) label: Option<String>,
    pub(crate) tokens: Vec<Token<'a>>,
    /// The offset just past its last token.
    pub(crate) end: usize,
    /// Notes on how ambiguous places were read.
    pub(crate) remarks: Vec<&'static str>,
}

impl Statement<'_> {
    /// Drops the `p(x) :=` of a definition, and its `p(x) =` too if that `is_label`.
    pub(crate) fn drop_function_label(&mut self, is_label: bool) {
        let [function, after @ ..] = &self.tokens[..] else { return };
        let (Some(name), [_, _, _, sign, value @ ..]) = (function.name(), after) else { return };
        let has_argument = after[0].is("([") && after[2].is(")]");
        let recurs = value.iter().any(|token| token.name() == Some(name));
        let is_zero = matches!(value, [] | [Token { kind: Kind::Number("0", _), .. }]);
        let defines = sign.is(":") || is_label && sign.is("=");
        if has_argument && after[1].name().is_some() && defines && !recurs && !is_zero {
            self.tokens.drain(..5);
        }
    }
}

/// Tokens up to a line end or a terminator that lies outside all brackets.
struct Line<'a> {
    tokens: Vec<Token<'a>>,
    terminated: bool,
    is_guessed: bool,
}

/// What a line does after the one before it.
#[derive(PartialEq)]
enum Role {
    Continues,
    Begins,
    SeemsToBegin,
}

pub(crate) fn statements(tokens: Vec<Token<'_>>) -> Result<Vec<Statement<'_>>, Fault> {
    let lines = lines(tokens)?;
    // Whether each line belongs to a run of signed lines that ends in a terminator.
    let mut runs_to_terminator = vec![false; lines.len() + 1];
    for (index, line) in lines.iter().enumerate().rev() {
        let first = &line.tokens[0];
        runs_to_terminator[index] = first.is("+-")
            && first.line_ends == 1
            && (line.terminated || runs_to_terminator[index + 1]);
    }
    let term_by_term = has_a_term_a_line(&lines);
    let mut merged: Vec<Line<'_>> = Vec::new();
    for ((line, terminated_later), term_by_term) in
        lines.into_iter().zip(runs_to_terminator).zip(term_by_term)
    {
        let role = match merged.last().filter(|last| !last.terminated) {
            Some(last) => role(&last.tokens, &line.tokens, terminated_later || term_by_term)?,
            None => Role::Begins,
        };
        match merged.last_mut().filter(|_| role == Role::Continues) {
            Some(last) => {
                last.tokens.extend(line.tokens);
                last.terminated = line.terminated;
            }
            None => merged.push(Line { is_guessed: role == Role::SeemsToBegin, ..line }),
        }
    }
    merged.into_iter().map(statement).collect()
}

/// The tokens of the one statement that `tokens` are.
pub(crate) fn statement_of(tokens: Vec<Token<'_>>) -> Result<Vec<Token<'_>>, Fault> {
    match lines(tokens)?.as_mut_slice() {
        [line] => Ok(spellings::simplified(std::mem::take(&mut line.tokens))),
        _ => Err(Syntax.at(0, "expected one number")),
    }
}

/// For each line, whether it goes on a paragraph that was broken before every sign: no line has two
/// terms, and some break comes before a plus or inside brackets.
fn has_a_term_a_line(lines: &[Line<'_>]) -> Vec<bool> {
    let judge = |paragraph: &[Line<'_>]| {
        let (mut is_broken, mut has_sum) = (false, false);
        for line in paragraph {
            is_broken |= line.tokens[0].is("+");
            let mut depth = 0;
            for pair in line.tokens.windows(2) {
                depth += pair[0].nesting();
                is_broken |= pair[1].is("+-") && pair[1].line_ends > 0;
                has_sum |= pair[1].is("+-") && depth == 0 && !pair[0].is("^*/");
            }
        }
        (0..paragraph.len()).map(move |index| index > 0 && is_broken && !has_sum)
    };
    lines
        .chunk_by(|before, line| !before.terminated && line.tokens[0].line_ends == 1)
        .flat_map(judge)
        .collect()
}

fn lines(tokens: Vec<Token<'_>>) -> Result<Vec<Line<'_>>, Fault> {
    let (mut lines, mut open) =
        (vec![Line { tokens: vec![], terminated: false, is_guessed: false }], Vec::new());
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        let outside = open.is_empty();
        if token.is("([{") {
            open.push((token.kind.clone(), token.at));
            if open.len() > MOST_NESTING {
                return Err(Limit.at(
                    token.at,
                    format!("brackets are nested deeper than the limit of {MOST_NESTING}"),
                ));
            }
        } else if let Some(pair) = ["()", "[]", "{}"].iter().find(|pair| token.is(&pair[1..])) {
            let opening = open.pop();
            if !matches!(opening, Some((Kind::Symbol(first), _)) if pair.starts_with(first)) {
                return Err(Syntax.at(token.at, "this bracket closes nothing of its kind"));
            }
        }
        let ends_line = tokens.peek().is_none_or(|next| next.line_ends > 0);
        let last = lines.len() - 1;
        if outside && (token.is(";") || token.is(",") && ends_line) {
            lines[last].terminated = true;
        } else if lines[last].terminated || outside && token.line_ends > 0 {
            lines.push(Line { tokens: vec![token], terminated: false, is_guessed: false });
        } else {
            lines[last].tokens.push(token);
        }
    }
    if let Some((_, at)) = open.pop() {
        return Err(Syntax.at(at, "this bracket is never closed"));
    }
    lines.retain(|line| !line.tokens.is_empty());
    Ok(lines)
}

fn role(before: &[Token<'_>], line: &[Token<'_>], is_in_a_run: bool) -> Result<Role, Fault> {
    let first = &line[0];
    if before[before.len() - 1].is("+-*/^=:") || first.is("+*/^=:") {
        return Ok(Role::Continues);
    }
    if !first.is("-") {
        return Ok(Role::Begins);
    }
    // A leading minus may continue an operator, or begin one.
    let is_equation = |tokens: &[Token<'_>]| tokens.iter().any(|token| token.is("="));
    let labelled = matches!(before, [name, sign, ..] if name.name().is_some() && sign.is(":=") && !is_unknown(before));
    if labelled || is_in_a_run || first.space > before[0].space {
        return Ok(Role::Continues);
    }
    let differentiates = |token: &Token<'_>| {
        matches!(token.kind, Kind::Primes(_))
            || token.name().is_some_and(|name| {
                name.contains(['D', '∂', 'θ', 'T', 'S']) || ["diff", "theta", "d"].contains(&name)
            })
    };
    let stands_alone =
        line.get(1).is_some_and(|next| next.space == 0) && line.iter().any(differentiates);
    if first.line_ends > 1 || is_equation(line) && is_equation(before) {
        return Ok(Role::Begins);
    }
    if stands_alone {
        return Ok(Role::SeemsToBegin);
    }
    Err(Ambiguous.at(
        first.at,
        "this line may continue the last operator or begin a new one; indent it to continue, or \
         end the last operator with `;`",
    ))
}

/// Whether `name = …` is an equation for that name, as `y = t*y'` is.
fn is_unknown(tokens: &[Token<'_>]) -> bool {
    let [name, sign, rest @ ..] = tokens else { return false };
    let name = name.name().unwrap_or_default();

    let is_same =
        |other: &str| other == name || other.len() == 2 && other.ends_with(name) && name == "y";
    let recurs = rest.iter().take(MOST_SEARCHED).filter_map(Token::name).any(is_same);
    // `a_n = a_{n-1} + a_{n-2}` is an equation too.
    let sequence = name.split_once('_').map(|parts| parts.0);
    let is_shifted = |pair: &[Token<'_>]| match pair[1].kind {
        Kind::Subscript(index) => index.contains(['+', '-', '−']) && pair[0].name() == sequence,
        _ => false,
    };
    let recurs = recurs
        || name.contains(['+', '-', '−'])
        || rest.windows(2).take(MOST_SEARCHED).any(is_shifted);
    sign.is("=")
        && (recurs || matches!(rest, [Token { kind: Kind::Number("0", _), .. }]) || name == "D")
}

fn statement(Line { mut tokens, is_guessed, .. }: Line<'_>) -> Result<Statement<'_>, Fault> {
    let end = tokens.last().map_or(0, |token| token.end);
    if let [name, Token { kind: Kind::Subscript(index), .. }, sign, ..] = &tokens[..]
        && let (Some(name), true) = (name.name(), sign.is(":="))
    {
        tokens[0].kind = Kind::Name(format!("{name}_{}", spellings::plain(index)).into());
        tokens.remove(1);
    }
    let label = match &tokens[..] {
        [name, sign, ..] if sign.is(":=") && !is_unknown(&tokens) => name.name().map(str::to_owned),
        _ => None,
    };
    tokens.drain(..if label.is_some() { 2 } else { 0 });
    let mut remarks = Vec::new();
    remarks.extend(remove_full_stop(&mut tokens).then_some(FULL_STOP));
    remarks.extend(is_guessed.then_some(GUESSED_BEGINNING));
    let tokens = spellings::simplified(tokens);
    spellings::check_double_slashes(&tokens, &mut remarks)?;
    Ok(Statement { label, tokens, end, remarks })
}

/// Removes a full stop, and says whether there was one. A last token such as `0.` ends a sentence, unless other
/// numbers show that the text has decimals.
fn remove_full_stop(tokens: &mut [Token<'_>]) -> bool {
    let [before @ .., last] = tokens else { return false };
    let Kind::Number(digits, "") = last.kind else { return false };
    let is_bare = last.end - last.at == digits.len() && !before.iter().any(Token::is_decimal);
    let Some(whole) = digits.strip_suffix('.').filter(|_| is_bare) else { return false };
    (last.kind, last.end) = (Kind::Number(whole, ""), last.end - 1);
    true
}
