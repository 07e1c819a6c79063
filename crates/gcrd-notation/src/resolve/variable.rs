//! Which name may be the variable where no derivative or argument says so. A letter may. A word may
//! if `*` parts it from its neighbours, and then gets a note.

use super::names::{Names, refuse_special};
use crate::ErrorKind::{Ambiguous, OutsideDomain};
use crate::error::{Fault, quoted};
use crate::token::{Token, has_unary_sign};
use crate::words::is_letter;

/// Letters that people use for the imaginary unit or a parameter more often than for the variable.
const DOUBTFUL: &[&str] = &[
    "i", "j", "a", "b", "c", "d", "k", "m", "n", "alpha", "lambda", "mu", "nu", "omega", "λ", "ω",
];

/// A name with no meaning of its own, and the index of its token.
pub(super) type Plain = (String, usize);

impl Names {
    /// Takes each of the `plain` names of `tokens` for the variable. The likeliest comes first, so that
    /// an error blames a parameter.
    pub(super) fn declare_plain(
        &mut self,
        tokens: &[Token<'_>],
        mut plain: Vec<Plain>,
    ) -> Result<(), Fault> {
        plain.iter().try_for_each(|(_, index)| refuse_special(&tokens[*index]))?;
        for (name, index) in &plain {
            if !(self.is_confirmed && self.variable.as_ref() == Some(name)) {
                check(name, tokens, *index)?;
            }
        }
        plain.sort_by_key(|(name, _)| is_doubtful(name));
        plain.iter().try_for_each(|(name, index)| self.declare(name, tokens[*index].at))
    }

    /// Why the variable may not be one, if there is a doubt.
    pub(crate) fn doubt(&self) -> Option<String> {
        let name =
            self.variable.as_deref().filter(|name| is_doubtful(name) && !self.is_confirmed)?;
        Some(format!(
            "has {}, which was read as the variable, not as a parameter or the imaginary unit; \
             --set gives a parameter its value, and --imaginary names the unit",
            quoted(name)
        ))
    }
}

/// Whether `name` may be something other than a variable. A capital before S is more often an operator or a constant.
fn is_doubtful(name: &str) -> bool {
    let is_capital =
        name.len() == 1 && name.starts_with(|c: char| c.is_ascii_uppercase() && c < 'S');
    DOUBTFUL.contains(&name) || is_capital || !is_letter(name)
}

fn check(name: &str, tokens: &[Token<'_>], index: usize) -> Result<(), Fault> {
    let (token, shown) = (&tokens[index], || quoted(name));
    // Fortran, Julia and Maxima write 1.5d-3, 1.5f-3 and 1.5b-3.
    let may_be_exponent = ["b", "d", "f"].contains(&name) && token.space == 0;
    let follows_number = tokens[..index].last().is_some_and(Token::is_number);
    if is_letter(name) && !(may_be_exponent && follows_number) {
        return Ok(());
    }
    if tokens.get(index + 1).is_some_and(|next| next.is("([") && next.space == 0) {
        let cause = "is a function that is not known here; coefficients must be polynomials or rational functions";
        return Err(OutsideDomain.at(token.at, format!("{} {cause}", shown())));
    }
    // LaTeX's `\mathit{Time}` says that the word is one symbol.
    let is_marked_up =
        token.end - token.at >= r"\mathit{}".len() + name.find('_').unwrap_or(name.len());
    let is_factor = |token: &Token<'_>| token.is_number() || token.name().is_some();
    let (before, after) = (tokens[..index].last(), &tokens[index + 1..]);
    let has_neighbour = before.is_some_and(|last| is_factor(last) || last.is(")]}"))
        || after.first().is_some_and(|next| is_factor(next) || next.is("([{f"))
        || before.is_some_and(|last| last.is("(["))
            && after.first().is_some_and(|next| next.is(")]"))
        || before.is_none() && has_unary_sign(after);
    if has_neighbour && !is_marked_up {
        let cause = "could be a word of a label, a unit or an exponent; end a label with a colon, and \
                     write `*` beside a variable";
        return Err(Ambiguous.at(token.at, format!("{} {cause}", shown())));
    }
    Ok(())
}
