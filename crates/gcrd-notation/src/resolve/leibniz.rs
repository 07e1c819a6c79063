//! Derivatives written as quotients.

use crate::token::{Kind, Token, argument};

pub(crate) struct Leibniz<'a, 'b> {
    pub(crate) function: Option<&'b str>,
    pub(crate) variable: &'b str,
    pub(crate) power: Option<&'b Kind<'a>>,
    pub(crate) length: usize,
}

/// `d/dx`, `d^2y/dx^2` or `\frac{d^2 y}{d x^2}` at the start of `tokens`.
pub(crate) fn leibniz<'a, 'b>(tokens: &'b [Token<'a>]) -> Option<Leibniz<'a, 'b>> {
    let mut rest = tokens;
    let skip = |rest: &mut &'b [Token<'a>], symbol: &str| {
        rest.first().is_some_and(|token| token.is(symbol)) && rest.split_off_first().is_some()
    };
    let name = |rest: &mut &'b [Token<'a>]| rest.first()?.name().inspect(|_| *rest = &rest[1..]);
    let power = |rest: &mut &'b [Token<'a>]| match rest.first().map(|token| &token.kind) {
        Some(kind @ Kind::Superscript(_)) => rest.split_off_first().map(|_| kind),
        _ => skip(rest, "^").then(|| rest.split_off_first().map(|token| &token.kind)).flatten(),
    };
    let is_fraction = skip(&mut rest, "f");
    let braced = is_fraction && skip(&mut rest, "{");
    let glued = name(&mut rest)?.strip_prefix(['d', '∂'])?;
    let above = power(&mut rest);
    // The braces around a single token are gone, so the next name is the denominator's.
    let is_single = is_fraction && !braced;
    let function = Some(glued).filter(|glued| !glued.is_empty());
    let function = function.or_else(|| if is_single { None } else { name(&mut rest) });
    if function.is_some() && argument(rest).is_some() {
        rest = &rest[3..];
    }
    let has_bar = if is_fraction { !braced || skip(&mut rest, "}") } else { skip(&mut rest, "/") };
    if !has_bar {
        return None;
    }
    let braced = is_fraction && skip(&mut rest, "{");
    // Sage writes (∂x)² below, and the DLMF {dx}².
    let bracketed = skip(&mut rest, "({");
    let glued = name(&mut rest)?.strip_prefix(['d', '∂'])?;
    let variable = Some(glued).filter(|glued| !glued.is_empty()).or_else(|| name(&mut rest))?;
    let agrees = (!bracketed || skip(&mut rest, ")}"))
        && power(&mut rest) == above
        && (!braced || skip(&mut rest, "}"));
    let is_quotient = agrees && function != Some(variable);
    let length = tokens.len() - rest.len();
    is_quotient.then_some(Leibniz { function, variable, power: above, length })
}
