//! The one grammar, on resolved tokens:
//!
//! ```text
//! statement = rows | sum ["=" sum]
//! sum       = product {("+" | "-") product}
//! product   = signs power {("*" | "/") signs power | power}
//! power     = atom [primes] ["^" signs atom | superscript]
//! atom      = number | name | bracketed sum | \frac atom atom | √ atom | keyword "(" arguments ")"
//! ```

mod juxtaposition;

use winnow::combinator::{alt, delimited, opt, preceded, repeat, separated, terminated};
use winnow::error::ParserError;
use winnow::prelude::*;
use winnow::stream::TokenSlice;
use winnow::token::any;

use self::juxtaposition::Doubt;
use crate::ErrorKind::{Ambiguous, Syntax};
use crate::error::{Fault, quoted};
use crate::token::{Kind, Token};

#[derive(Debug)]
pub(crate) struct Node<'a> {
    pub(crate) form: Form<'a>,
    pub(crate) at: usize,
}

#[derive(Debug)]
pub(crate) enum Form<'a> {
    /// A number, a superscript or a resolved name.
    Leaf(&'a Kind<'a>),
    /// Terms, each with whether it is subtracted.
    Sum(Vec<(bool, Node<'a>)>),
    /// Factors, each with whether it divides.
    Product(Vec<(bool, Node<'a>)>),
    Power(Box<Node<'a>>, Box<Node<'a>>),
    Primed(Box<Node<'a>>, usize),
    /// A bracket of this kind around one expression, or around a list.
    Bracket(char, Vec<Node<'a>>),
    Root(Box<Node<'a>>),
    Call(&'a str, Vec<Node<'a>>),
    /// A term or a factor that could also be something else.
    Doubtful(Box<Node<'a>>, &'static Doubt),
}

impl Node<'_> {
    /// The node with a `doubt`, if there is one, about the place `at`.
    fn with_doubt(self, doubt: Option<&'static Doubt>, at: usize) -> Self {
        match doubt {
            Some(doubt) => Self { form: Form::Doubtful(Box::new(self), doubt), at },
            None => self,
        }
    }
}

type Input<'a> = TokenSlice<'a, Token<'a>>;
type Parsed<T> = Result<T, Failure>;

/// Why a parser stopped. Without a fault, the parser merely did not match, and another may be tried.
#[derive(Debug)]
struct Failure(Option<Box<Fault>>);

impl ParserError<Input<'_>> for Failure {
    type Inner = Self;

    fn from_input(_: &Input<'_>) -> Self {
        Self(None)
    }

    fn is_backtrack(&self) -> bool {
        self.0.is_none()
    }

    fn into_inner(self) -> Result<Self, Self> {
        Ok(self)
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        Self(Some(Box::new(fault)))
    }
}

/// Parses a whole statement, which ends at the offset `end`. An equation becomes a difference.
pub(crate) fn parse<'a>(tokens: &'a [Token<'a>], end: usize) -> Result<Node<'a>, Fault> {
    juxtaposition::check_start(tokens)?;
    let mut input = TokenSlice::new(tokens);
    let sides = (sum, opt(preceded(symbol("="), sum))).parse_next(&mut input);
    let node = sides.map(|(left, right)| match right {
        Some(right) => Node { at: left.at, form: Form::Sum(vec![(false, left), (true, right)]) },
        None => left,
    });
    let failure = match node {
        Ok(node) if input.is_empty() => return Ok(node),
        Ok(_) => unexpected(&input, "an operator sign or the end"),
        Err(failure) => failure,
    };
    let fault =
        failure.0.map_or_else(|| Syntax.at(end, "this is not an expression"), |fault| *fault);
    Err(Fault { at: fault.at.min(end), ..fault })
}

fn unexpected(input: &Input<'_>, expected: &str) -> Failure {
    match input.first() {
        Some(token) if token.is(",") => Ambiguous.at(
            token.at,
            "unexpected comma; write a decimal comma as a point, and separate operators by `;`",
        ),
        Some(token) => Syntax.at(token.at, format!("expected {expected}")),
        None => Syntax.at(usize::MAX, format!("the text ends where {expected} is due")),
    }
    .into()
}

fn token<'a>(input: &mut Input<'a>) -> Parsed<&'a Token<'a>> {
    any.parse_next(input)
}

fn symbol<'a>(symbols: &'static str) -> impl Parser<Input<'a>, &'a Token<'a>, Failure> {
    any.verify(move |token: &&Token<'_>| token.is(symbols))
}

fn sum<'a>(input: &mut Input<'a>) -> Parsed<Node<'a>> {
    let mut terms = vec![(signs(input)?, product(input)?)];
    while input.first().is_some_and(|token| token.is("+-")) {
        let signed = input.clone();
        let (is_negative, term) = (signs(input)?, product(input)?);
        let doubt = juxtaposition::check_sum(&terms[terms.len() - 1].1, &signed, &term)?;
        terms.push((is_negative, term.with_doubt(doubt, signed[0].at)));
    }
    Ok(collapse(terms, Form::Sum))
}

/// Any number of signs; `true` if they come to a minus.
fn signs(input: &mut Input<'_>) -> Parsed<bool> {
    repeat(0.., symbol("+-"))
        .fold(|| false, |negative, sign| negative != sign.is("-"))
        .parse_next(input)
}

fn product<'a>(input: &mut Input<'a>) -> Parsed<Node<'a>> {
    let mut factors = vec![(false, power(input)?)];
    while let Some(next) = input.peek_token() {
        if let Some(sign) = opt(symbol("*/")).parse_next(input)? {
            factors.push((sign.is("/"), collapse(vec![(signs(input)?, power(input)?)], Form::Sum)));
        } else if next.is("([{f√") || !matches!(next.kind, Kind::Symbol(_)) {
            let doubt = juxtaposition::check_product(&factors[factors.len() - 1].1, input)?;
            factors.push((false, power(input)?.with_doubt(doubt, next.at)));
        } else {
            break;
        }
    }
    Ok(collapse(factors, Form::Product))
}

fn collapse<'a>(
    mut parts: Vec<(bool, Node<'a>)>,
    form: fn(Vec<(bool, Node<'a>)>) -> Form<'a>,
) -> Node<'a> {
    match parts[..] {
        [(false, _)] => parts.remove(0).1,
        _ => Node { at: parts[0].1.at, form: form(parts) },
    }
}

fn power<'a>(input: &mut Input<'a>) -> Parsed<Node<'a>> {
    let mut base = atom(input)?;
    let at = base.at;
    let primes = token.verify_map(|token: &Token<'_>| match token.kind {
        Kind::Primes(count) => Some(count),
        _ => None,
    });
    if let Some(count) = opt(primes).parse_next(input)? {
        base = Node { form: Form::Primed(Box::new(base), count), at };
    }
    let superscript =
        || any.verify(|token: &&Token<'_>| matches!(token.kind, Kind::Superscript(_))).map(leaf);
    let signed = (signs, atom).map(|signed| collapse(vec![signed], Form::Sum));
    Ok(
        match opt(alt((superscript(), preceded(symbol("^"), alt((superscript(), signed))))))
            .parse_next(input)?
        {
            Some(exponent) => Node { form: Form::Power(Box::new(base), Box::new(exponent)), at },
            None => base,
        },
    )
}

fn leaf<'a>(token: &'a Token<'a>) -> Node<'a> {
    Node { form: Form::Leaf(&token.kind), at: token.at }
}

fn atom<'a>(input: &mut Input<'a>) -> Parsed<Node<'a>> {
    let Some(token) = input.peek_token() else { return Err(unexpected(input, "a term")) };
    let at = token.at;
    let form = match &token.kind {
        Kind::Symbol(kind @ ('(' | '[' | '{')) => Form::Bracket(*kind, list(input)?),
        Kind::Symbol('f') => {
            // A bare \frac as an argument would nest without any bracket to count.
            let argument = |input: &mut Input<'a>| match input.first() {
                Some(token) if token.is("f") => Err(unexpected(input, "`{`")),
                _ => atom(input),
            };
            let (above, below) = preceded(any, (argument, argument)).parse_next(input)?;
            Form::Product(vec![(false, above), (true, below)])
        }
        Kind::Symbol('√') => {
            let radicand = |input: &mut Input<'a>| match input.first() {
                Some(token) if token.is("f√") => Err(unexpected(input, "a bracket")),
                _ => atom(input),
            };
            Form::Root(Box::new(preceded(any, radicand).parse_next(input)?))
        }
        Kind::Name(_) => return call(input),
        kind if kind.is_indeterminate() || kind.is_constant() => {
            return any.map(leaf).parse_next(input);
        }
        _ => return Err(unexpected(input, "a term")),
    };
    Ok(Node { form, at })
}

fn call<'a>(input: &mut Input<'a>) -> Parsed<Node<'a>> {
    let token = token(input)?;
    let name = token.name().unwrap_or_default();
    let square = input.first().is_some_and(|next| next.is("["));
    let arguments = opt(list).parse_next(input)?;
    let mut arguments = arguments
        .ok_or_else(|| Syntax.at(token.at, format!("{} needs arguments", quoted(name))))?;
    if name == "Derivative" && square {
        // Mathematica's Derivative[n][y] is diff(y, x, n).
        let function = opt(list)
            .parse_next(input)?
            .ok_or_else(|| unexpected(input, "the function, in square brackets"))?;
        let variable = Node { form: Form::Leaf(&Kind::Variable), at: token.at };
        arguments.splice(..0, function.into_iter().chain([variable]));
    }
    Ok(Node { form: Form::Call(name, arguments), at: token.at })
}

/// The items in a bracket, which is known to be closed. Maple's `x$2` is read as `x, 2`.
fn list<'a>(input: &mut Input<'a>) -> Parsed<Vec<Node<'a>>> {
    let close = |input: &mut Input<'a>| {
        symbol(")]}").parse_next(input).map_err(|_| unexpected(input, "a closing bracket"))
    };
    alt((
        terminated(symbol("["), symbol("]")).map(|_| Vec::new()),
        delimited(symbol("([{"), separated(1.., sum, symbol(",$")), close),
    ))
    .parse_next(input)
}
