//! A complex operator in JSON: the object `{"re": rows, "im": rows}`, or for a polynomial the same with two lists.

use std::collections::BTreeMap;

use gcrd_notation::Document;
use gcrd_ore::ComplexOperator;
use gcrd_solve::exact;
use serde_json::value::RawValue;

use super::operand::Operand;
use super::rows;
use crate::Error;

const ASCENDING: &str = "has flat lists, which were read from the constant term up";

type Fields<'a> = BTreeMap<String, &'a RawValue>;

/// Whether `text` is a JSON object with a field `re` or `im`.
pub(crate) fn is_object(text: &str) -> bool {
    let has_part = |fields: Fields<'_>| fields.contains_key("re") || fields.contains_key("im");
    text.trim_start().starts_with('{') && serde_json::from_str(text).is_ok_and(has_part)
}

/// The items of `text`, if that is a JSON array in which some are such objects.
pub(super) fn items(text: &str) -> Option<Vec<&str>> {
    if !text.contains('{') {
        return None;
    }
    let items: Vec<&RawValue> = serde_json::from_str(text).ok()?;
    let items: Vec<&str> = items.into_iter().map(RawValue::get).collect();
    items.iter().any(|item| is_object(item)).then_some(items)
}

/// The operand of the object `text`, at this `position`. A flat list ascends, unless it `is_descending`.
pub(super) fn read(
    text: &str,
    position: usize,
    is_descending: Option<bool>,
) -> Result<Operand, Error> {
    let fields: Fields<'_> = serde_json::from_str(text).unwrap_or_default();
    let is_array = |part: &&&RawValue| part.get().starts_with('[') && fields.len() == 2;
    let [Some(re), Some(im)] = ["re", "im"].map(|name| fields.get(name).filter(is_array)) else {
        return Err(Error::ComplexObject(position));
    };
    let is_flat = |part: &RawValue| !part.get()[1..].trim_start().starts_with('[');
    if is_flat(re) != is_flat(im) {
        return Err(Error::ComplexObject(position));
    }
    let remarks =
        Vec::from_iter((is_flat(re) && is_descending.is_none()).then(|| ASCENDING.to_owned()));
    let [re, im] =
        [re, im].map(|part| read_part(part.get(), position, is_descending == Some(true)));
    let (re, im) = (re?, im?);
    let is_exact = re.is_exact && im.is_exact;
    let operand = if re.input.typed().is_none() && im.input.typed().is_none() {
        Operand::of(
            ComplexOperator::new(re.input.doubles().clone(), im.input.doubles().clone()),
            is_exact,
        )
    } else {
        Operand::of(exact::ComplexOperator::new(re.numbers(), im.numbers()), is_exact)
    };
    Ok(operand.with_remarks(remarks))
}

fn read_part(text: &str, position: usize, is_descending: bool) -> Result<Operand, Error> {
    if let Some(mut operands) = rows::read(text).filter(|operands| operands.len() == 1) {
        return Ok(operands.remove(0));
    }
    let mut document = Document::exact().with_descending_lists(is_descending);
    document.read_one(text).map_err(|error| Error::Operator(position, error))?;
    if document.variable().is_some() {
        return Err(Error::ComplexObject(position));
    }
    Ok(Operand::new(document.exact_operators()[0].clone(), document.is_exact()))
}
