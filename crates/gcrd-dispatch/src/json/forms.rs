//! The JSON forms that several commands share. Numbers in `exact` are decimal strings.

use gcrd_notation::{Notation, Writer};
use gcrd_ore::{Operator, Polynomial};
use gcrd_solve::exact::{self, CommonDivisor, Exact, Rational};
use gcrd_solve::{Cofactor, Note, Precise, Step};
use serde_json::{Value, json};

/// The JSON form of a result. Operators are rows, and polynomials are ascending coefficients.
pub trait ToJson {
    /// The value, whose fields are documented with the command line.
    fn to_json(&self) -> Value;
}

/// Implements [`ToJson`] for each type, as the expression after its arrow.
macro_rules! json_forms {
    ($($type:ty: $value:ident => $form:expr;)*) => {
        $(impl ToJson for $type {
            fn to_json(&self) -> serde_json::Value {
                let $value = self;
                $form
            }
        })*
    };
}

pub(crate) use json_forms;

impl<T: ToJson> ToJson for [T] {
    fn to_json(&self) -> Value {
        self.iter().map(T::to_json).collect()
    }
}

json_forms! {
    Operator: operator => operator.to_rows().into();
    Polynomial: polynomial => Operator::from(polynomial).to_rows().concat().into();
    Note: note => note.to_string().into();
    Cofactor: cofactor => object([
        ("numerator", cofactor.numerator.to_json()),
        ("denominator", cofactor.denominator.to_json()),
    ]);
    Step: step => json!({
        "order": step.order,
        "degree": step.degree,
        "strategy": step.strategy,
        "outcome": step.outcome,
        "value": step.value,
        "work": step.work,
    });
    exact::Operator: operator => rows(operator, Rational::to_string);
    exact::Cofactor: cofactor => json!({
        "numerator": cofactor.numerator.to_json(),
        "denominator": exact_polynomial(&cofactor.denominator),
    });
}

/// Unlike `json!`, this moves its values, which matters for the results of a large batch.
pub(crate) fn object<const COUNT: usize>(fields: [(&str, Value); COUNT]) -> Value {
    fields.into_iter().collect()
}

pub(crate) fn with_steps(steps: &Option<Vec<Step>>, mut result: Value) -> Value {
    if let Some(steps) = steps {
        result["steps"] = steps.to_json();
    }
    result
}

/// `result`, with the field `precise` if there is one. `fields` gives all of it but `is_exact`.
pub(crate) fn with_precise<T>(
    precise: &Option<Precise<T>>,
    fields: impl FnOnce(&Precise<T>) -> Value,
    mut result: Value,
) -> Value {
    if let Some(precise) = precise {
        result["precise"] = fields(precise);
        result["precise"]["is_exact"] = precise.is_exact.into();
    }
    result
}

/// The fields of a common divisor in long numbers, under this `name`.
pub(crate) fn long_divisor(name: &str, precise: &Precise) -> Value {
    object([
        (name, long_rows(&precise.result.divisor)),
        ("nearby", precise.nearby.iter().map(long_rows).collect()),
        ("cofactors", precise.result.cofactors.iter().map(long_cofactor).collect()),
    ])
}

pub(crate) fn long_cofactor(cofactor: &exact::Cofactor) -> Value {
    object([
        ("numerator", long_rows(&cofactor.numerator)),
        ("denominator", long_polynomial(&cofactor.denominator)),
    ])
}

pub(crate) fn long_polynomial(polynomial: &exact::Operator) -> Value {
    long_rows(polynomial)[0].take()
}

/// Each number is a decimal where that is exact, and else a fraction.
pub(crate) fn long_rows(operator: &exact::Operator) -> Value {
    let writer = Writer::new(Notation::Text).with_decimals(None);
    rows(operator, |c| writer.exact_number(c))
}

/// The rounded result, or else `size` and nulls for its `fields`; then what is exact.
pub(crate) fn with_exact<E, R: ToJson>(
    found: &Exact<E, R>,
    size: impl Into<Option<(&'static str, usize)>>,
    fields: &str,
    exact: Value,
) -> Value {
    with_exact_as(found, R::to_json, size, fields, exact)
}

/// The same, with this `form` of the rounded result.
pub(crate) fn with_exact_as<E, R>(
    found: &Exact<E, R>,
    form: impl FnOnce(&R) -> Value,
    size: impl Into<Option<(&'static str, usize)>>,
    fields: &str,
    exact: Value,
) -> Value {
    let mut result = found.rounded.as_ref().map_or_else(
        || {
            let size = size.into().map(|(name, size)| (name, size.into()));
            let nulls = fields.split(' ').map(|name| (name, Value::Null));
            [("status", Value::Null)].into_iter().chain(size).chain(nulls).collect()
        },
        form,
    );
    for (name, value) in
        [("distance", json!(0.0)), ("tol", json!(0.0)), ("norm", json!("coefficientwise"))]
    {
        if let Some(field) = result.get_mut(name) {
            *field = value;
        }
    }
    result["status"] = found.status.name().into();
    result["notes"] = found.notes.to_json();
    result["exact"] = exact;
    result
}

pub(crate) fn exact_divisor(name: &str, found: &CommonDivisor) -> Value {
    json!({name: found.divisor.to_json(), "cofactors": found.cofactors.to_json()})
}

pub(crate) fn exact_polynomial(polynomial: &exact::Operator) -> Value {
    polynomial.to_json()[0].take()
}

/// Each number as the string that `write` makes of it. An empty row holds a zero.
fn rows(operator: &exact::Operator, write: impl Fn(&Rational) -> String) -> Value {
    let row = |row: &Vec<Rational>| {
        if row.is_empty() { json!(["0"]) } else { row.iter().map(&write).collect() }
    };
    if operator.is_zero() { json!([["0"]]) } else { operator.rows().iter().map(row).collect() }
}
