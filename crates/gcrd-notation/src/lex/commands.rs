//! What follows a backslash: LaTeX's commands, and Mathematica's named characters.

use winnow::combinator::{alt, delimited, opt, peek};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{one_of, take_till, take_while};

use super::piece::{Lexed, Piece, line_end};
use crate::token::Kind;
use crate::words::{character, special};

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
    "mathcal",
    "mathbf",
    "mathsf",
    "boldsymbol",
    "operatorname",
    "text",
    "nonumber",
    "notag",
];

pub(crate) fn command<'a>(input: &mut &'a str) -> Lexed<Piece<'a>> {
    alt((
        ('\\', take_while(0.., ' '), opt(line_end)).value(Piece::LineEnd),
        (alt(("begin{", "end{")), take_till(1.., ['}', '\n']), '}').value(Piece::Comment),
        delimited('[', word(2), ']').map(named_character),
        markup,
        // A root of another degree, or of the first of several digits.
        ("sqrt", peek(alt(("[", take_while(2, '0'..='9'))))).value(Piece::Token(Kind::Stray)),
        one_of([',', ';', ':', '!', ' ', '[', ']', '(', ')']).value(Piece::Space),
        one_of(['{', '}']).map(|brace| Piece::Token(Kind::Symbol(brace))),
        word(1).map(latex),
    ))
    .parse_next(input)
}

/// Words in braces, as one name or as prose.
fn markup<'a>(input: &mut &'a str) -> Lexed<Piece<'a>> {
    alt((
        delimited(r"mathit{\", word(1), '}').verify_map(|word| character(word).map(name)),
        delimited("mathit{", super::name, '}').map(name),
        (alt(("text{", "textrm{", "mbox{")), peek((take_while(2.., is_in_words), '}')))
            .map(|(_, (words, _)): (_, (&str, _))| Piece::Words(words.len())),
    ))
    .parse_next(input)
}

fn word<'a>(least: usize) -> impl Parser<&'a str, &'a str, EmptyError> {
    take_while(least.., |c: char| c.is_ascii_alphabetic())
}

fn is_in_words(c: char) -> bool {
    c.is_ascii_alphabetic() || " ,:".contains(c)
}

fn name(name: &str) -> Piece<'_> {
    Piece::Token(Kind::Name(name.into()))
}

fn latex(word: &str) -> Piece<'_> {
    match word {
        "cdot" | "times" | "circ" => Piece::Token(Kind::Symbol('*')),
        "frac" | "dfrac" | "tfrac" => Piece::Token(Kind::Symbol('f')),
        "pm" => Piece::Token(Kind::Symbol('±')),
        "ge" | "geq" | "geqslant" => Piece::Token(Kind::Symbol('≥')),
        "le" | "leq" | "leqslant" => Piece::Token(Kind::Symbol('≤')),
        "gt" => Piece::Token(Kind::Symbol('>')),
        "lt" => Piece::Token(Kind::Symbol('<')),
        "in" => Piece::Token(Kind::Symbol('∈')),
        "dots" | "ldots" | "cdots" => Piece::Token(Kind::Symbol('…')),
        "forall" => name("all"),
        "prime" => Piece::Token(Kind::Primes(1)),
        "dot" | "ddot" | "dddot" | "ddddot" => Piece::Token(Kind::Dots(word.len() - 2)),
        "partial" => name("∂"),
        "imath" => name("I"),
        _ if LAYOUT_COMMANDS.contains(&word) => Piece::Space,
        _ if word.len() == 1 || character(word).is_some() || special(word).is_some() => name(word),
        _ => Piece::Token(Kind::Stray),
    }
}

/// Mathematica's `\[Tau]`, `\[CapitalOmega]` and `\[FormalX]`.
fn named_character(word: &str) -> Piece<'_> {
    let lower = word.to_ascii_lowercase();
    let letter = word.strip_prefix("Capital").unwrap_or(&lower);
    match (word, lower.strip_prefix("formal")) {
        ("Prime", _) => Piece::Token(Kind::Primes(1)),
        ("DoublePrime", _) => Piece::Token(Kind::Primes(2)),
        ("ImaginaryI" | "ImaginaryJ", _) => name("I"),
        ("Equal", _) => Piece::Token(Kind::Symbol('=')),
        (_, Some(formal)) if formal.len() == 1 => {
            Piece::Token(Kind::Name(formal.to_owned().into()))
        }
        _ if character(letter).is_some() || special(letter).is_some() => {
            Piece::Token(Kind::Name(letter.to_owned().into()))
        }
        _ => Piece::Token(Kind::Stray),
    }
}
