//! Exact results: the usual fields, and `exact`, whose numbers are decimal strings.

use gcrd_solve::exact::{
    Bezout, Cofactor, CommonDivisor, CommonMultiple, Exact, Operator, Rational,
};
use gcrd_solve::{Answer, Checked, Lclm, LeftAnswer, PolynomialGcd, Primitive};
use serde_json::{Value, json};

use super::results::{ToJson, json_forms};

json_forms! {
    Operator: operator => match operator.rows() {
        [] => json!([["0"]]),
        rows => rows.iter().map(|own| row(own)).collect(),
    };
    Cofactor: cofactor => json!({
        "numerator": cofactor.numerator.to_json(),
        "denominator": polynomial(&cofactor.denominator),
    });
    Exact<CommonDivisor, Answer>: found => whole(
        found,
        ("order", found.exact.divisor.order()),
        "gcrd nearby cofactors distance residual condition next_order_bound norm tol numerical_rank recognized",
        divisor("gcrd", &found.exact),
    );
    Exact<CommonDivisor, LeftAnswer>: found => whole(
        found,
        ("order", found.exact.divisor.order()),
        "gcld nearby cofactors distance residual next_order_bound norm tol",
        divisor("gcld", &found.exact),
    );
    Exact<CommonDivisor, PolynomialGcd>: found => {
        let each = |part: fn(&Cofactor) -> Value| found.exact.cofactors.iter().map(part).collect::<Value>();
        let exact = json!({
            "gcd": polynomial(&found.exact.divisor),
            "cofactors": each(|cofactor| polynomial(&cofactor.numerator)),
            "denominators": each(|cofactor| polynomial(&cofactor.denominator)[0].take()),
        });
        let fields = "gcd nearby cofactors distance residual condition next_order_bound norm tol";
        whole(found, ("degree", found.exact.divisor.degree()), fields, exact)
    };
    Exact<CommonDivisor, Primitive>: found => {
        let content = &found.exact.cofactors[0];
        let exact = json!({
            "primitive": found.exact.divisor.to_json(),
            "content": polynomial(&content.numerator),
            "denominator": polynomial(&content.denominator)[0].take(),
        });
        whole(found, None, "primitive content nearby distance residual norm tol next_order_bound", exact)
    };
    Exact<CommonMultiple, Lclm>: found => whole(
        found,
        ("order", found.exact.multiple.order()),
        "lclm cofactors residual answer",
        json!({"lclm": found.exact.multiple.to_json(), "cofactors": found.exact.cofactors.to_json()}),
    );
    Exact<Bezout, gcrd_solve::Bezout>: found => {
        let exact = json!({
            "gcrd": found.exact.gcrd.divisor.to_json(),
            "multipliers": found.exact.multipliers.to_json(),
            "scale": polynomial(&found.exact.scale),
        });
        whole(found, None, "multipliers scale residual answer", exact)
    };
    Exact<Operator, Checked>: found => json!({
        "operator": found.rounded.as_ref().map(|rounded| rounded.operator.to_json()),
        "residual": 0.0,
        "notes": found.notes.to_json(),
        "exact": {"operator": found.exact.to_json()},
    });
}

/// The rounded result, or else `size` and nulls for its `fields`; then what is exact.
fn whole<E, R: ToJson>(
    found: &Exact<E, R>,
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
        R::to_json,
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

fn divisor(name: &str, found: &CommonDivisor) -> Value {
    json!({name: found.divisor.to_json(), "cofactors": found.cofactors.to_json()})
}

fn polynomial(polynomial: &Operator) -> Value {
    row(polynomial.rows().first().map_or(&[], Vec::as_slice))
}

fn row(row: &[Rational]) -> Value {
    if row.is_empty() { json!(["0"]) } else { row.iter().map(Rational::to_string).collect() }
}
