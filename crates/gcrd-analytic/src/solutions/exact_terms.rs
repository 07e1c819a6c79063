//! The sequence that initial values pick, in fractions.
//!
//! A term is the given one, or else follows from an equation whose leading coefficient does not
//! vanish there. Every equation is then checked at that index. The GCRD comes last and is not
//! checked: a shared sequence may fail it where a cofactor has a pole.

use std::collections::BTreeMap;

use dashu_base::BitTest;
use gcrd_engine::{Error, Note};
use gcrd_exact::{Conditions, Operator, Rational};
use gcrd_limits::{Clock, at_most};

use super::fit::evaluate;
use super::interval::MOST_POINTS;
use super::sequences::span;

/// The most digits in all terms together.
const MOST_TOTAL_DIGITS: usize = 20_000_000;

/// The terms, or why there are none.
pub(super) type Picked = Result<Vec<Rational>, Note>;

/// L·a = r, with the coefficients of the polynomial r.
struct Equation<'a> {
    operator: &'a Operator,
    right_side: &'a [Rational],
}

impl Equation<'_> {
    /// The c and b with c·a(`index`) = b, if the `earlier` terms reach back far enough and the
    /// equation holds for that n.
    fn at(&self, index: i64, earlier: &[Rational], first: i64) -> Option<(Rational, Rational)> {
        let (leading, lower) = self.operator.rows().split_last()?;
        let window = &earlier[earlier.len().checked_sub(lower.len())?..];
        let n = Rational::from(Some(index - lower.len() as i64).filter(|&n| n >= first)?);
        let terms = lower.iter().zip(window).map(|(row, term)| evaluate(row, &n) * term);
        Some((
            evaluate(leading, &n),
            terms.fold(evaluate(self.right_side, &n), |rest, term| rest - term),
        ))
    }
}

/// `count` terms from the index `start`. The `given` ones are the values of the `conditions`.
pub(super) fn terms(
    operators: &[Operator],
    divisor: &Operator,
    conditions: &Conditions,
    given: &[(i64, &Rational)],
    (start, count): (i64, usize),
    clock: &Clock,
) -> Result<Picked, Error> {
    let known: BTreeMap<i64, &Rational> = given.iter().copied().collect();
    if let Some(clash) = given.iter().find(|term| known[&term.0] != term.1) {
        return Ok(Err(Note::InitialValuesFailAt(clash.0)));
    }
    let (least, last) = span(start, given);
    let first = conditions.first_index.unwrap_or(least);
    let homogeneous = |operator| Equation { operator, right_side: &[] };
    let inhomogeneous = conditions.inhomogeneous.iter().map(|(operator, right_side)| Equation {
        operator,
        right_side: right_side.rows().first().map_or(&[], Vec::as_slice),
    });
    let equations: Vec<Equation<'_>> =
        operators.iter().map(homogeneous).chain(inhomogeneous).collect();
    // Two recurrences that part ways do so within the sum of their orders.
    let checked =
        last.max(first) + 1 + 2 * operators.iter().map(Operator::order).max().unwrap_or(0) as i64;
    let wanted = start + count as i64;
    at_most("the number of terms", (wanted.max(checked) - least) as usize, MOST_POINTS)?;

    let (mut terms, mut digits) = (Vec::<Rational>::new(), 0);
    for index in least..wanted.max(checked) {
        if clock.is_over() {
            return Err(Error::Interrupted);
        }
        let relations: Vec<_> =
            equations.iter().filter_map(|equation| equation.at(index, &terms, first)).collect();
        let solved = |(c, b): &(Rational, Rational)| (!c.is_zero()).then(|| b / c);
        let term = known.get(&index).map(|&value| value.clone());
        let term = term.or_else(|| relations.iter().find_map(solved));
        let term = match term.or_else(|| solved(&homogeneous(divisor).at(index, &terms, first)?)) {
            Some(term) if relations.iter().all(|(c, b)| c * &term == *b) => term,
            None if index >= wanted.max(last + 1) => break,
            None if relations.iter().all(|relation| relation.1.is_zero()) => {
                return Ok(Err(Note::TermUndetermined(index)));
            }
            _ => return Ok(Err(Note::InitialValuesFailAt(index))),
        };
        digits += (term.numerator().bit_len() + term.denominator().bit_len()) * 3 / 10;
        at_most("the number of digits in the terms", digits, MOST_TOTAL_DIGITS)?;
        terms.push(term);
    }
    Ok(Ok(terms.into_iter().skip((start - least) as usize).take(count).collect()))
}
