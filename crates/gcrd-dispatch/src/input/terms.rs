//! From the terms as typed, and the settings, to those that `guess` works on.

use gcrd_guess::Terms;
use gcrd_limits::MOST_FACTORIAL;
use gcrd_notation::{Rounding, TermList};
use gcrd_ore::Algebra;
use gcrd_solve::exact::{Integer, Rational};

use crate::{Error, Settings};

pub(crate) struct Sequence {
    pub(crate) terms: Terms,
    pub(crate) count: usize,
    /// The most that a term has, if they are rounded.
    pub(crate) digits: Option<u32>,
}

impl Sequence {
    pub(crate) fn new(
        list: &TermList,
        settings: &Settings,
        notes: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let typed =
            if settings.exact || settings.digits.is_some() { None } else { list.rounding() };
        let given = list.values().count();
        let kept = typed.as_ref().map_or(0..given, |rounding| rounding.significant.clone());
        if kept.len() < given {
            notes.push(format!(
                "{} zeros at the ends were left out, since terms below the last decimal place also print so",
                given - kept.len()
            ));
        }
        let offset = settings.offset.or(list.first_index()).unwrap_or(0) + kept.start as i64;
        // Under `egf`, a printed series is the exponential one, whose coefficients are a(n)/n!.
        let is_exponential =
            settings.egf && list.is_series() && settings.algebra()? != Some(Algebra::Shift);
        let as_term = |(number, index): (Rational, i64)| match is_exponential {
            true => (1..=index.min(MOST_FACTORIAL as i64))
                .fold(number, |product, k| product * Integer::from(k)),
            false => number,
        };
        let values =
            list.values().take(kept.end).skip(kept.start).cloned().zip(offset..).map(as_term);
        let (terms, digits) = match (settings.digits, typed) {
            (Some(digits), _) => (Terms::rounded(values, digits)?, Some(digits)),
            (_, Some(rounding)) => {
                notes.push(on_rounding(&rounding));
                let errors =
                    rounding.errors.into_iter().skip(kept.start).zip(offset..).map(as_term);
                (Terms::with_errors(values.zip(errors)), Some(rounding.digits))
            }
            _ => (Terms::exact(values), None),
        };
        if let (Some(offset), Some(typed)) = (settings.offset, list.first_index())
            && offset != typed
        {
            notes.push(format!(
                "`offset` replaces the first index {typed} that came with the terms"
            ));
        }
        notes.extend_from_slice(list.notes());
        Ok(Self { terms: terms.with_offset(offset), count: kept.len(), digits })
    }
}

fn on_rounding(&Rounding { digits, are_doubles, .. }: &Rounding) -> String {
    let reading = match are_doubles {
        true => format!("the terms are doubles, and were taken to have {digits} digits"),
        false => {
            format!("the decimals were taken as rounded to the digits as typed, up to {digits}")
        }
    };
    format!("{reading}; give `digits` if fewer are right, or `exact` if they are not rounded")
}
