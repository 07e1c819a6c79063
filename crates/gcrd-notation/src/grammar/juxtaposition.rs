//! What may stand side by side. Each rule refuses text that is a product or a sum in one notation,
//! and a list, a call or a number in another.

use super::{Form, Node};
use crate::ErrorKind::Ambiguous;
use crate::error::Fault;
use crate::token::{Kind, Token, has_unary_sign, inside};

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
pub(super) fn check_product(left: &Node<'_>, rest: &[Token<'_>]) -> Result<(), Fault> {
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
            let is_numeric = inside.iter().all(|own| own.is_number() || own.is("+-*/^"));
            let is_value = matches!(inside, [own] if own.kind.is_constant());
            let is_index = open.is("[") && open.space == 0 && (follows_name || is_alone);
            if is_alone && is_numeric && follows_number {
                "this bracket could hold a factor, an uncertainty or repeating digits; write `*` or \
                 leave it out"
            } else if is_numeric && (is_alone || follows_name)
                || matches!((&left.form, inside), (Form::Leaf(Kind::Variable), [own]) if own.kind.is_unknown())
                || is_value && matches!(left.form, Form::Leaf(kind) if kind.is_unknown())
                || is_index && !inside.iter().any(|own| own.kind.is_unknown())
            {
                "this bracket could hold an argument or an index; for a product, write `*`"
            } else {
                return Ok(());
            }
        }
        _ => return Ok(()),
    };
    Err(Ambiguous.at(rest[0].at, cause))
}

/// Fails unless `right`, whose sign begins `signed`, may be added to `left`.
pub(super) fn check_sum(
    left: &Node<'_>,
    signed: &[Token<'_>],
    right: &Node<'_>,
) -> Result<(), Fault> {
    let [sign, first, ..] = signed else { return Ok(()) };
    let is_unary = has_unary_sign(signed) && sign.line_ends == 0;
    if is_unary && is_numeric(left) && is_numeric(right) {
        let cause = "these numbers could be a list or a sum; part them by a comma, or put a space \
                     after the sign";
        return Err(Ambiguous.at(sign.at, cause));
    }
    match first.kind {
        Kind::Number(digits, _)
            if digits.starts_with('0') && digits.len() > 1 && !first.is_decimal() =>
        {
            let cause =
                "a number with a leading zero could be an exponent, as in 1.5D-03; write 1.5e-3";
            Err(Ambiguous.at(first.at, cause))
        }
        _ => Ok(()),
    }
}

fn is_numeric(node: &Node<'_>) -> bool {
    match &node.form {
        Form::Leaf(kind) => matches!(kind, Kind::Number(..)),
        Form::Product(parts) => parts.iter().all(|part| is_numeric(&part.1)),
        _ => false,
    }
}
