//! The setting `initial`: values as in a text, or a plain list of the first terms or derivatives.

use gcrd_notation::Document;
use gcrd_ore::Algebra;
use gcrd_solve::exact::{Conditions, InitialValue, Operator, Rational};

use crate::{Error, Kind, Settings};

/// The values of `text`, for equations in `algebra`.
pub(super) fn read(text: &str, algebra: Algebra, settings: &Settings) -> Result<Conditions, Error> {
    let placed = |error| Error::InSetting("initial".to_owned(), error);
    let mut document = settings.complex_document()?.with_algebra(Some(algebra));
    if text.contains('=') {
        document.read_initial_values(text).map_err(placed)?;
        return Ok(document.conditions().clone());
    }
    let is_sequence = algebra == Algebra::Shift;
    let first = settings.at.or(settings.interval.filter(|_| is_sequence).map(|ends| ends[0]));
    let point = Rational::try_from(first.unwrap_or(0.0)).unwrap_or_default();
    let listed = text.trim().trim_start_matches(['[', '{']).trim_end_matches([']', '}']);
    let has_commas = listed.contains(',');
    let mut conditions = Conditions::default();
    let items = listed.split(|c: char| if has_commas { c == ',' } else { c.is_whitespace() });
    for (index, item) in items.filter(|item| has_commas || !item.is_empty()).enumerate() {
        let value = number(item, &mut document)?;
        conditions.values.push(match is_sequence {
            true => InitialValue::new(0, &point + Rational::from(index), value),
            false => InitialValue::new(index, point.clone(), value),
        });
    }
    conditions.is_rounded = !document.is_exact();
    Ok(conditions)
}

fn number(text: &str, document: &mut Document) -> Result<Rational, Error> {
    let refusal = || Kind::Values.refuse("initial", &text.trim());
    document.read_one(text).map_err(|_| refusal())?;
    let is_number = document.variable().is_none();
    match document.exact_operators().last().map(Operator::rows) {
        Some([]) if is_number => Ok(Rational::ZERO),
        Some([row]) if is_number && row.len() == 1 => Ok(row[0].clone()),
        _ => Err(refusal()),
    }
}
