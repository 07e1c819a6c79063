//! Characters to tokens. Every dialect's spellings of one thing become one token.

use std::borrow::Cow;

use winnow::ascii::{digit0, digit1};
use winnow::combinator::{alt, delimited, opt, preceded, repeat};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{any, one_of, take_till, take_until, take_while};

use crate::ErrorKind;
use crate::error::{Fault, quoted};

type Lexed<T> = Result<T, EmptyError>;

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

/// LaTeX commands that change only how a formula looks.
const LAYOUT_COMMANDS: &[&str] = &[
    "left",
    "right",
    "big",
    "Big",
    "bigg",
    "Bigg",
    "bigl",
    "bigr",
    "Bigl",
    "Bigr",
    "biggl",
    "biggr",
    "quad",
    "qquad",
    "displaystyle",
    "textstyle",
    "it",
    "rm",
    "mathit",
    "mathrm",
    "operatorname",
    "text",
    "nonumber",
    "notag",
];

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Kind<'a> {
    /// Digits with an optional point, and the power of ten.
    Number(&'a str, &'a str),
    Name(Cow<'a, str>),
    Subscript(&'a str),
    Superscript(&'a str),
    Primes(usize),
    /// One of `+ - * / ^ ( ) [ ] { } , = ; $`; also `:` for `:=`, and `f` for `\frac`.
    Symbol(char),
    /// The derivation, Euler's operator t·D, the variable and the unknown function, once resolved.
    Derivation,
    Theta,
    Variable,
    Unknown,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Token<'a> {
    pub(crate) kind: Kind<'a>,
    pub(crate) at: usize,
    pub(crate) end: usize,
    /// Line ends since the last token, and the characters of space since the last of them.
    pub(crate) line_ends: u8,
    pub(crate) space: u16,
}

impl Token<'_> {
    pub(crate) fn is(&self, symbols: &str) -> bool {
        matches!(self.kind, Kind::Symbol(symbol) if symbols.contains(symbol))
    }

    pub(crate) fn name(&self) -> Option<&str> {
        if let Kind::Name(name) = &self.kind { Some(name) } else { None }
    }
}

/// The name in `(name)` or `[name]` at the start of `tokens`.
pub(crate) fn argument<'a>(tokens: &'a [Token<'_>]) -> Option<&'a str> {
    let [open, name, close, ..] = tokens else { return None };
    name.name().filter(|_| open.is("([") && close.is(")]"))
}

#[derive(Clone)]
enum Piece<'a> {
    Token(Kind<'a>),
    Space,
    Comment,
    LineEnd,
}

pub(crate) fn tokenize(text: &str) -> Result<Vec<Token<'_>>, Fault> {
    let (mut rest, mut tokens) = (text, Vec::new());
    let (mut line_ends, mut space, mut in_comment_line) = (1_u8, 0_u16, false);
    while !rest.is_empty() {
        let at = text.len() - rest.len();
        let Ok(piece) = piece(&mut rest, line_ends > 0) else {
            let found: String = text[at..].chars().take(1).flat_map(char::escape_debug).collect();
            return Err(
                ErrorKind::Syntax.at(at, format!("unexpected character {}", quoted(&found)))
            );
        };
        match piece {
            Piece::Space => space = space.saturating_add(1),
            Piece::Comment => in_comment_line = line_ends > 0,
            // A line that holds only a comment does not count as a blank one.
            Piece::LineEnd => {
                (line_ends, space) =
                    (line_ends.saturating_add(u8::from(!std::mem::take(&mut in_comment_line))), 0)
            }
            Piece::Token(kind) => {
                tokens.push(Token { kind, at, end: text.len() - rest.len(), line_ends, space });
                (line_ends, space, in_comment_line) = (0, 0, false);
            }
        }
    }
    Ok(tokens)
}

fn piece<'a>(input: &mut &'a str, starts_line: bool) -> Lexed<Piece<'a>> {
    let symbol = |symbol| Piece::Token(Kind::Symbol(symbol));
    let rest_of_line = || take_till(0.., ['\n', '\r']).value(Piece::Comment);
    match input.chars().next().ok_or(EmptyError)? {
        '0'..='9' | '.' => number.map(Piece::Token).parse_next(input),
        '\n' | '\r' => line_end.value(Piece::LineEnd).parse_next(input),
        '#' => rest_of_line().parse_next(input),
        // Elsewhere `%` is Maple's reference to an earlier result, which must not vanish.
        '%' if starts_line && !input[1..].starts_with(|c: char| c.is_ascii_digit()) => {
            rest_of_line().parse_next(input)
        }
        '(' if input.starts_with("(*") => {
            ("(*", take_until(0.., "*)"), "*)").value(Piece::Comment).parse_next(input)
        }
        '\\' => preceded('\\', command).parse_next(input),
        '_' => preceded('_', subscript)
            .map(|name| Piece::Token(Kind::Subscript(name)))
            .parse_next(input),
        '\'' | '′' | '’' | '″' | '‴' => {
            take_while(1.., ['\'', '′', '’', '″', '‴']).map(primes).parse_next(input)
        }
        c if SUPERSCRIPTS.contains(c) => take_while(1.., |c| SUPERSCRIPTS.contains(c))
            .map(|power| Piece::Token(Kind::Superscript(power)))
            .parse_next(input),
        c if c.is_alphabetic() || c == '∂' => {
            name.map(|name| Piece::Token(Kind::Name(name.into()))).parse_next(input)
        }
        _ => alt((
            alt(("**", "@@")).value(symbol('^')),
            "==".value(symbol('=')),
            ":=".value(symbol(':')),
            any.verify_map(|c: char| match c {
                '−' | '–' => Some(symbol('-')),
                '·' | '⋅' | '×' | '∗' => Some(symbol('*')),
                ':' => Some(symbol(';')),
                '&' | '~' | '\u{feff}' | '\u{200b}' => Some(Piece::Space),
                _ if c.is_whitespace() => Some(Piece::Space),
                _ => "+-*/^()[]{},=;$".contains(c).then(|| symbol(c)),
            }),
        ))
        .parse_next(input),
    }
}

fn line_end(input: &mut &str) -> Lexed<()> {
    alt(("\r\n", "\n", "\r")).void().parse_next(input)
}

fn primes(marks: &str) -> Piece<'_> {
    Piece::Token(Kind::Primes(
        marks.chars().map(|mark| 1 + usize::from(mark == '″') + 2 * usize::from(mark == '‴')).sum(),
    ))
}

/// `1.5`, `.5`, `1.`, `1.5e-3`, and Mathematica's `1.5*^-3` and ``1.5`20``.
fn number<'a>(input: &mut &'a str) -> Lexed<Kind<'a>> {
    let digits =
        alt(((digit1, opt(('.', digit0))).take(), ('.', digit1).take())).parse_next(input)?;
    opt((take_while(1..=2, '`'), digit0, opt(('.', digit0)))).parse_next(input)?;
    let exponent =
        opt(preceded(alt(("e", "E", "*^")), (opt(one_of(['+', '-', '−'])), digit1).take()))
            .parse_next(input)?;
    Ok(Kind::Number(digits, exponent.unwrap_or_default()))
}

/// θ may begin a name, as in `θz`, or follow a derivation, as in `Dθ`; but `tθ` is a product.
fn name<'a>(input: &mut &'a str) -> Lexed<&'a str> {
    let letter = |c: char| c.is_ascii_digit() || c.is_alphabetic() && c != 'θ';
    let more =
        alt((take_while(1.., letter).void(), ('_', one_of(|c| letter(c) || c == 'θ')).void()));
    let first = alt(((one_of(['D', '∂', 'd']), 'θ').void(), any.void()));
    (first, repeat::<_, _, (), _, _>(0.., more)).take().parse_next(input)
}

fn subscript<'a>(input: &mut &'a str) -> Lexed<&'a str> {
    let word = || preceded(opt('\\'), take_while(1.., |c: char| c.is_alphanumeric() || c == '_'));
    let inside = || alt((delimited(r"\mathit{", word(), '}'), word()));
    alt((delimited(('{', opt(' ')), inside(), (opt(' '), '}')), inside())).parse_next(input)
}

/// What follows a backslash.
fn command<'a>(input: &mut &'a str) -> Lexed<Piece<'a>> {
    let word = take_while(1.., |c: char| c.is_ascii_alphabetic()).map(|word| match word {
        "cdot" | "times" => Piece::Token(Kind::Symbol('*')),
        "frac" | "dfrac" | "tfrac" => Piece::Token(Kind::Symbol('f')),
        "prime" => Piece::Token(Kind::Primes(1)),
        "partial" => Piece::Token(Kind::Name("∂".into())),
        _ if LAYOUT_COMMANDS.contains(&word) => Piece::Space,
        _ => Piece::Token(Kind::Name(word.into())),
    });
    alt((
        ('\\', take_while(0.., ' '), opt(line_end)).value(Piece::LineEnd),
        (alt(("begin{", "end{")), take_till(1.., ['}', '\n']), '}').value(Piece::Comment),
        one_of([',', ';', ':', '!', ' ', '[', ']', '(', ')']).value(Piece::Space),
        one_of(['{', '}']).map(|brace| Piece::Token(Kind::Symbol(brace))),
        word,
    ))
    .parse_next(input)
}
