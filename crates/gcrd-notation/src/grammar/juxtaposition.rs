//! What may stand side by side. Each rule is about text that is a product or a sum in one notation,
//! and a list, a call or a number in another. It is refused, unless an operator around it settles the matter.

use super::{Form, Node};
use crate::ErrorKind::Ambiguous;
use crate::error::Fault;
use crate::token::{Kind, Token, has_unary_sign, inside};

/// A reading that stands, with a remark, where a statement has a variable or a derivation to settle it.
#[derive(Debug)]
pub(crate) struct Doubt {
    pub(crate) remark: &'static str,
    /// Why the text is refused otherwise.
    pub(crate) cause: &'static str,
    /// Whether the variable must also stand without a bracket after it, unlike the zeta of `zeta(3)`.
    pub(crate) needs_bare_variable: bool,
}

const LIST_OR_SUM: Doubt = Doubt {
    remark: "has a sign that touches only the number after it, as in `1 -2`, which was read as a sum and not as a list",
    cause: "these numbers could be a list or a sum; part them by a comma, or put a space after the sign",
    needs_bare_variable: false,
};

const ARGUMENT_OR_FACTOR: Doubt = Doubt {
    remark: "has a number in brackets after a factor, which was read as another factor and not as an argument",
    cause: "this bracket could hold an argument or an index; for a product, write `*`",
    needs_bare_variable: false,
};

const AFTER_VARIABLE: Doubt = Doubt { needs_bare_variable: true, ..ARGUMENT_OR_FACTOR };

/// Fails if a statement begins as `(3) y''` or `[7] -D` does.
pub(super) fn check_start(tokens: &[Token<'_>]) -> Result<(), Fault> {
    let [open, number, close, next, ..] = tokens else { return Ok(()) };
    let is_integer = number.is_number() && !number.is_decimal();
    let is_apart =
        next.line_ends > 0 || has_unary_sign(&tokens[3..]) || next.space > 0 && !next.is("+-*/^=");
    if open.is("([") && is_integer && close.is(")]") && is_apart {
        let cause =
            "a number in brackets could be the number of the equation; drop it, or its brackets";
        return Err(Ambiguous.at(open.at, cause));
    }
    Ok(())
}

/// Fails unless the factor that begins `rest` may follow `left` without a sign.
pub(super) fn check_product(
    left: &Node<'_>,
    rest: &[Token<'_>],
) -> Result<Option<&'static Doubt>, Fault> {
    let follows_number = matches!(left.form, Form::Leaf(Kind::Number(..)));
    let follows_name = matches!(left.form, Form::Leaf(kind) if kind.is_indeterminate());
    let cause = match rest {
        [number, ..] if number.is_number() => {
            "a number follows without a sign; write `*`, `^` or `+`, or remove the space"
        }
        [fraction, above, below, ..]
            if follows_number && fraction.is("f") && above.is_number() && below.is_number() =>
        {
            "a fraction after a number could be a factor or a summand; write `*` or `+`"
        }
        [open, ..] if open.is("([") => {
            let inside = inside(rest);
            let is_alone = matches!(inside, [_]) || matches!(inside, [sign, _] if sign.is("-"));
            let is_numeric = inside.iter().all(|token| token.is_number() || token.is("+-*/^"));
            let is_value = matches!(inside, [token] if token.kind.is_constant());
            let is_index = open.is("[") && open.space == 0 && (follows_name || is_alone);
            // After a space, it could be the number of the equation.
            let is_factor =
                is_alone && is_numeric && open.is("(") && open.space == 0 && open.line_ends == 0;
            if is_factor && may_be_factor(left) {
                return Ok(Some(&ARGUMENT_OR_FACTOR));
            } else if is_alone && is_numeric && follows_number {
                "this bracket could hold a factor, an uncertainty or repeating digits; write `*` or \
                 leave it out"
            } else if is_factor && matches!(left.form, Form::Leaf(Kind::Variable)) {
                return Ok(Some(&AFTER_VARIABLE));
            } else if is_numeric && (is_alone || follows_name)
                || matches!((&left.form, inside), (Form::Leaf(Kind::Variable), [token]) if token.kind.is_unknown())
                || is_value && matches!(left.form, Form::Leaf(kind) if kind.is_unknown())
                || is_index && !inside.iter().any(|token| token.kind.is_unknown())
            {
                ARGUMENT_OR_FACTOR.cause
            } else {
                return Ok(None);
            }
        }
        _ => return Ok(None),
    };
    Err(Ambiguous.at(rest[0].at, cause))
}

/// Fails unless `right`, whose sign begins `signed`, may be added to `left`.
pub(super) fn check_sum(
    left: &Node<'_>,
    signed: &[Token<'_>],
    right: &Node<'_>,
) -> Result<Option<&'static Doubt>, Fault> {
    let [sign, first, ..] = signed else { return Ok(None) };
    let is_unary = has_unary_sign(signed) && sign.line_ends == 0;
    match first.kind {
        Kind::Number(digits, _)
            if digits.starts_with('0') && digits.len() > 1 && !first.is_decimal() =>
        {
            let cause =
                "a number with a leading zero could be an exponent, as in 1.5D-03; write 1.5e-3";
            Err(Ambiguous.at(first.at, cause))
        }
        _ => Ok((is_unary && is_numeric(left) && is_numeric(right)).then_some(&LIST_OR_SUM)),
    }
}

/// Whether `node` is an integer, or a bracket or a power without the unknown. It is then no function that
/// takes an argument, and no decimal with an uncertainty.
fn may_be_factor(node: &Node<'_>) -> bool {
    match node.form {
        Form::Leaf(Kind::Number(digits, "")) => !digits.contains('.'),
        Form::Bracket(..) | Form::Power(..) => !has_unknown(node),
        _ => false,
    }
}

fn has_unknown(node: &Node<'_>) -> bool {
    match &node.form {
        Form::Leaf(kind) => kind.is_unknown(),
        Form::Sum(parts) | Form::Product(parts) => parts.iter().any(|part| has_unknown(&part.1)),
        Form::Bracket(_, items) | Form::Call(_, items) => items.iter().any(has_unknown),
        Form::Power(inner, _)
        | Form::Primed(inner, _)
        | Form::Root(inner)
        | Form::Doubtful(inner, _) => has_unknown(inner),
    }
}

fn is_numeric(node: &Node<'_>) -> bool {
    match &node.form {
        Form::Leaf(kind) => matches!(kind, Kind::Number(..)),
        Form::Product(parts) => parts.iter().all(|part| is_numeric(&part.1)),
        _ => false,
    }
}
