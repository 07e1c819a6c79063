//! The JSON form of each kind of value. Numbers in `exact` are decimal strings.

use gcrd_notation::{Notation, Writer};
use gcrd_ore::{Operator, Polynomial};
use gcrd_solve::exact::{self, Rational};
use gcrd_solve::{Cofactor, Note, Step};
use serde_json::{Value, json};

use crate::output::item::{AsEntry, Entry, Item, Numbers, Role, implement};
use crate::output::statistics;
use crate::output::view::Section;

/// What stands in JSON for an operator in some section: usually its [`rows`].
pub(crate) type OperatorForm<'a> = &'a mut dyn FnMut(&Numbers<'_>, Section) -> Value;

/// The JSON form of a result. Operators are rows, and polynomials are ascending coefficients.
pub trait ToJson {
    /// The value, whose fields are documented with the command line.
    fn to_json(&self) -> Value;
}

impl<T: ToJson> ToJson for [T] {
    fn to_json(&self) -> Value {
        self.iter().map(T::to_json).collect()
    }
}

implement! {
    ToJson::to_json -> Value;
    Operator: operator => operator.entry().to_json(Section::Rounded, &mut rows);
    Polynomial: polynomial => polynomial.entry().to_json(Section::Rounded, &mut rows);
    Cofactor: cofactor => cofactor.entry().to_json(Section::Rounded, &mut rows);
    exact::Operator: operator => operator.entry().to_json(Section::Exact, &mut rows);
    exact::Cofactor: cofactor => cofactor.entry().to_json(Section::Exact, &mut rows);
    Note: note => note.to_string().into();
    Step: step => json!({
        "order": step.order,
        "degree": step.degree,
        "strategy": step.strategy,
        "outcome": step.outcome,
        "value": step.value,
        "work": step.work,
    });
}

impl Item<'_> {
    pub(crate) fn to_json(&self, section: Section, operator: OperatorForm<'_>) -> Value {
        match self {
            Self::Json(value) => value.clone(),
            Self::Status(status) => status.name().into(),
            Self::Norm(norm) => norm.name().into(),
            Self::One(entry) => entry.to_json(section, operator),
            Self::List(entries) => {
                entries.iter().map(|entry| entry.to_json(section, operator)).collect()
            }
            Self::Statistics(found, _, role) => statistics::to_json(found, *role),
            Self::Roots(roots) => roots().map(|roots| roots.to_json()).into(),
            Self::Table(rows) => rows.iter().map(Vec::as_slice).collect(),
            Self::Result(view) => view.to_json_with(operator),
        }
    }
}

impl Entry<'_> {
    fn to_json(&self, section: Section, operator: OperatorForm<'_>) -> Value {
        let numerator = match self.role {
            Role::Operator => operator(&self.numerator, section),
            Role::Polynomial => first(rows(&self.numerator, section)),
            Role::Number => first(first(rows(&self.numerator, section))),
        };
        let Some(denominator) = &self.denominator else { return numerator };
        let denominator = first(rows(denominator, section));
        // Unlike `json!`, this moves its values, which matters for the results of a large batch.
        Value::from_iter([("numerator", numerator), ("denominator", denominator)])
    }
}

/// The ascending coefficients of an exact `polynomial`.
pub(crate) fn exact_polynomial(polynomial: &exact::Operator) -> Value {
    first(polynomial.to_json())
}

/// The first item of a `list`; or of each part, if it is a complex one.
pub(crate) fn first(mut list: Value) -> Value {
    match list {
        Value::Object(parts) => parts.into_iter().map(|(name, part)| (name, first(part))).collect(),
        _ => list[0].take(),
    }
}

/// The object with the rows `re` and `im`, padded with `zero` to one shape.
fn complex_rows([re, im]: [Value; 2], zero: &Value) -> Value {
    let length = |list: &Value| list.as_array().map_or(0, Vec::len);
    let padded = |part: &Value| -> Value {
        let row = |i: usize| -> Value {
            let width = length(&re[i]).max(length(&im[i]));
            (0..width).map(|j| part[i].get(j).unwrap_or(zero).clone()).collect()
        };
        (0..length(&re).max(length(&im))).map(row).collect()
    };
    Value::from_iter([("re", padded(&re)), ("im", padded(&im))])
}

/// The rows of an operator. Fractions are strings, and an empty row of them holds a zero. A long number is a decimal
/// where that is exact.
pub(crate) fn rows(numbers: &Numbers<'_>, section: Section) -> Value {
    let decimals =
        (section == Section::Precise).then(|| Writer::new(Notation::Text).with_decimals(None));
    let write = |c: &Rational| {
        decimals.as_ref().map_or_else(|| c.to_string(), |writer| writer.exact_number(c))
    };
    let row = |row: &Vec<Rational>| {
        if row.is_empty() { json!(["0"]) } else { row.iter().map(write).collect() }
    };
    match numbers {
        Numbers::Doubles(operator) => operator.to_rows().into(),
        Numbers::Fractions(operator) if operator.is_zero() => json!([["0"]]),
        Numbers::Fractions(operator) => operator.rows().iter().map(row).collect(),
        Numbers::ComplexDoubles(_) | Numbers::ComplexFractions(_) => {
            let zero = if section == Section::Rounded { json!(0.0) } else { json!("0") };
            let parts = numbers.parts().expect("complex numbers have parts");
            complex_rows(parts.map(|part| rows(&part, section)), &zero)
        }
    }
}
