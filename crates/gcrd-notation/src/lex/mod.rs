//! Characters to tokens. Every dialect's spellings of one thing become one token.

mod commands;
mod piece;
pub(crate) mod strays;

use winnow::ascii::{digit0, digit1};
use winnow::combinator::{alt, opt, peek, preceded, repeat};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::stream::Stream;
use winnow::token::{any, one_of, take_till, take_until, take_while};

use self::commands::command;
use self::piece::{Lexed, Piece, line_end};
use crate::token::{Kind, Token};
use crate::words::VALUES_COMMENT;

/// The longest subscript in braces, in characters.
const MOST_SUBSCRIPT: usize = 200;

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

pub(crate) fn tokenize(text: &str) -> Vec<Token<'_>> {
    let (mut rest, mut tokens) = (text, Vec::new());
    let (mut line_ends, mut space, mut in_comment_line) = (1_u8, 0_u16, false);
    let (mut arguments, mut ignored) = (FractionArguments::default(), 0..0);
    while !rest.is_empty() {
        let at = text.len() - rest.len();
        if let Some(after) =
            rest.strip_prefix('"').filter(|after| quotes_number(tokens.last(), after))
        {
            rest = after;
            continue;
        }
        if at >= ignored.start && at < ignored.end {
            (rest, space) = (&text[ignored.end..], 1);
            continue;
        }
        let bare =
            arguments.takes_one_character(rest).then(|| piece(&mut rest.next_slice(1), false));
        let piece = bare.unwrap_or_else(|| piece(&mut rest, line_ends > 0)).unwrap_or_else(|_| {
            rest = &text[text.ceil_char_boundary(at + 1)..];
            Piece::Token(Kind::Stray)
        });
        match piece {
            Piece::Words(length) => {
                ignored = text.len() - rest.len() + length..text.len() - rest.len() + length + 1;
                space = space.saturating_add(1);
            }
            Piece::Space => space = space.saturating_add(1),
            Piece::Comment => in_comment_line = line_ends > 0,
            // A line that holds only a comment does not count as a blank one.
            Piece::LineEnd => {
                (line_ends, space) =
                    (line_ends.saturating_add(u8::from(!std::mem::take(&mut in_comment_line))), 0)
            }
            Piece::Token(kind) => {
                arguments.pass(&kind);
                if kind == Kind::Name("OreAlgebraObject".into()) {
                    ignored = after_generators(text, at);
                }
                tokens.push(Token { kind, at, end: text.len() - rest.len(), line_ends, space });
                (line_ends, space, in_comment_line) = (0, 0, false);
            }
        }
    }
    tokens
}

/// The arguments that each open `\frac` still takes. One without braces is a single character.
#[derive(Default)]
struct FractionArguments {
    depth: isize,
    /// The depth of braces at each open `\frac`, and how many arguments it lacks.
    open: Vec<(isize, u8)>,
}

impl FractionArguments {
    fn takes_one_character(&self, rest: &str) -> bool {
        self.open.last().is_some_and(|last| last.0 == self.depth)
            && rest.starts_with(|c: char| c.is_ascii_alphanumeric())
    }

    fn pass(&mut self, kind: &Kind<'_>) {
        match kind {
            Kind::Symbol('f') => return self.open.push((self.depth, 2)),
            Kind::Symbol('{' | '(') => self.depth += 1,
            Kind::Symbol('}' | ')') => self.depth -= 1,
            _ => {}
        }
        if let Some((_, lacking)) = self.open.last_mut().filter(|last| last.0 >= self.depth) {
            *lacking -= 1;
            self.open.pop_if(|last| last.1 == 0);
        }
    }
}

/// What HolonomicFunctions prints of an algebra after its generators: Mathematica code, in which `#`
/// begins no comment.
fn after_generators(text: &str, start: usize) -> std::ops::Range<usize> {
    let mut depth = 0;
    let end = text[start..].find(|c| {
        depth += i32::from(c == '[') - i32::from(c == ']');
        depth == 0 && c == ']'
    });
    let end = start + end.unwrap_or(text.len() - start);
    text[start..end].find('}').map_or(end, |brace| start + brace + 1)..end
}

/// Whether a quotation mark belongs to a number in JSON rows. Elsewhere it may stand for two primes.
fn quotes_number(before: Option<&Token<'_>>, after: &str) -> bool {
    match before {
        Some(Token { kind: Kind::Number(..), .. }) => after.trim_start().starts_with([',', ']']),
        Some(token) => {
            token.is("[,") && after.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
        }
        None => false,
    }
}

fn piece<'a>(input: &mut &'a str, starts_line: bool) -> Lexed<Piece<'a>> {
    let symbol = |symbol| Piece::Token(Kind::Symbol(symbol));
    let rest_of_line = || take_till(0.., ['\n', '\r']).value(Piece::Comment);
    match input.chars().next().ok_or(EmptyError)? {
        '0'..='9' | '.' => {
            alt((number.map(Piece::Token), "...".value(symbol('…')), '.'.value(symbol('.'))))
                .parse_next(input)
        }
        '\n' | '\r' => line_end.value(Piece::LineEnd).parse_next(input),
        '#' if starts_line && input.starts_with(VALUES_COMMENT) => {
            VALUES_COMMENT.value(symbol(';')).parse_next(input)
        }
        '#' => rest_of_line().parse_next(input),
        // Maxima's marks for a derivative that is not to be evaluated, and for a constant.
        '\'' | '%' if input.starts_with("'diff(") || input.starts_with("%pi") => {
            preceded(any, name).map(|name| Piece::Token(Kind::Name(name.into()))).parse_next(input)
        }
        '%' if is_maxima_unit(input, starts_line) => {
            "%i".value(Piece::Token(Kind::Name("I".into()))).parse_next(input)
        }
        '\'' | '"' if starts_line => {
            alt((quoted_label.value(symbol(';')), take_while(1.., '\'').map(primes)))
                .parse_next(input)
        }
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
        // LaTeX's tie has no space after it; this is an equation or an asymptotic relation.
        '~' if input.starts_with("~ ") => Err(EmptyError),
        // Magma's name for a generator.
        '$' if input.starts_with("$.") && input[2..].starts_with(|c: char| c.is_ascii_digit()) => {
            Err(EmptyError)
        }
        _ => alt((
            alt(("**", "@@")).value(symbol('^')),
            ">=".value(symbol('≥')),
            "<=".value(symbol('≤')),
            "&&".verify(|_: &str| !starts_line).value(symbol(',')),
            "==".value(symbol('=')),
            alt(("+/-", "±")).value(symbol('±')),
            ("//", peek(digit1)).value(symbol('/')),
            ":=".value(symbol(':')),
            any.verify_map(|c: char| match c {
                '−' | '–' => Some(symbol('-')),
                '·' | '∘' | '⋅' | '×' | '∗' => Some(symbol('*')),
                ':' => Some(symbol(';')),
                '&' | '~' | '\u{feff}' | '\u{200b}' => Some(Piece::Space),
                _ if c.is_whitespace() => Some(Piece::Space),
                _ => "+-*/^()[]{},=;$<≤>≥∈…√".contains(c).then(|| symbol(c)),
            }),
        ))
        .parse_next(input),
    }
}

/// Whether `input` begins with Maxima's `%i`, and not with its prompt `%i1` or with a comment of LaTeX.
fn is_maxima_unit(input: &str, starts_line: bool) -> bool {
    let Some(after) = input.strip_prefix("%i") else { return false };
    let next = if starts_line { after.trim_start_matches(' ') } else { after };
    !next.starts_with(|c: char| c.is_alphanumeric() || "._'".contains(c))
}

/// The name of a table's entry, as in `'4.2', …`.
fn quoted_label(input: &mut &str) -> Lexed<()> {
    let mark = one_of(['\'', '"']).parse_next(input)?;
    (take_till(1.., [mark, '\n', '\r']), mark, take_while(0.., ' '), ',').void().parse_next(input)
}

fn primes(marks: &str) -> Piece<'_> {
    Piece::Token(Kind::Primes(
        marks.chars().map(|mark| 1 + usize::from(mark == '″') + 2 * usize::from(mark == '‴')).sum(),
    ))
}

/// `1.5`, `.5`, `1.`, `1.5e-3`, PARI's `1.5 E-3`, Sage's `1.5?e-3`, and Mathematica's `1.5*^-3` and ``1.5`20``.
fn number<'a>(input: &mut &'a str) -> Lexed<Kind<'a>> {
    let digits =
        alt(((digit1, opt(('.', digit0))).take(), ('.', digit1).take())).parse_next(input)?;
    // An accuracy may be negative, while a minus after one backtick is a sign.
    opt((alt((("``", opt('-')).void(), '`'.void())), digit0, opt(('.', digit0))))
        .parse_next(input)?;
    // Sage marks the last digit of an interval.
    opt('?'.verify(|_| digits.contains('.'))).parse_next(input)?;
    let spaced = " E".verify(|_: &str| digits.contains('.'));
    let exponent =
        opt(preceded(alt(("e", "E", "*^", spaced)), (opt(one_of(['+', '-', '−'])), digit1).take()))
            .parse_next(input)?;
    Ok(Kind::Number(digits, exponent.unwrap_or_default()))
}

/// A name. θ may begin one, as in `θz`, or follow a derivation, as in `Dθ`; but `tθ` is a product.
fn name<'a>(input: &mut &'a str) -> Lexed<&'a str> {
    let letter = |c: char| c.is_ascii_digit() || c.is_alphabetic() && c != 'θ';
    let more =
        alt((take_while(1.., letter).void(), ('_', one_of(|c| letter(c) || c == 'θ')).void()));
    let first = alt(((one_of(['D', '∂', 'd']), 'θ').void(), any.void()));
    (first, repeat::<_, _, (), _, _>(0.., more)).take().parse_next(input)
}

fn subscript<'a>(input: &mut &'a str) -> Lexed<&'a str> {
    let word = (opt('\\'), take_while(1.., |c: char| c.is_alphanumeric() || c == '_')).take();
    let mut depth = 0;
    let braced = |input: &mut &'a str| {
        let allowed = |c: char| c.is_alphanumeric() || r"_\{} +-−".contains(c);
        let mut inside =
            input.char_indices().take(MOST_SUBSCRIPT).take_while(|pair| allowed(pair.1));
        let end = inside.find(|&(_, c)| {
            depth += i32::from(c == '{') - i32::from(c == '}');
            depth == 0
        });
        let end = end.filter(|_| input.starts_with('{')).ok_or(EmptyError)?;
        Ok(input.next_slice(end.0 + 1))
    };
    alt((braced, (r"\mathit{", take_till(1.., ['}', '\n']), '}').take(), word)).parse_next(input)
}
