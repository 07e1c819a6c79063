//! Equations with parameters, right sides and initial values, and transfer functions.

use gcrd::Notation;
use serde_json::{Value, json};

use crate::dispatch::{has_note, outcome, refusal, result};

fn terms(operators: &[&str], mut fields: Value) -> String {
    fields["terms"] = 7.into();
    let result = result("solutions", operators, fields);
    let terms = result["solution"]["terms"].as_array().unwrap_or_else(|| panic!("{result}"));
    terms.iter().map(|term| term.as_str().unwrap()).collect::<Vec<_>>().join(" ")
}

#[test]
fn initial_values_pick_exact_terms() {
    for (operators, fields, expected) in [
        (&["(n+1)*a(n) = (4*n-2)*a(n-1), a(0) = 1"][..], json!({}), "1 1 2 5 14 42 132"),
        (&["Sn^2 - Sn - 1"], json!({"initial": [2, "1/2"], "at": 3}), "2 1/2 5/2 3 11/2 17/2 14"),
        (&["a(n) = n*a(n-1), a(0) = 1"], json!({"at": 4}), "24 120 720 5040 40320 362880 3628800"),
        (&["a(n) = 3*a(n-1), a(0) = 1"], json!({"initial": "a(1) = 2"}), "2 6 18 54 162 486 1458"),
        (&["a(0) = 5, a(1) = 1; a(n) = 2*a(n-1) for n > 1"], json!({}), "5 1 2 4 8 16 32"),
        (&["a(n+1) = a(n) + n, a(0) = 0"], json!({"homogenize": true}), "0 0 1 3 6 10 15"),
        (&["(n-1)*a(n+1) = (n-1)*2*a(n)", "a(0) = 1, a(2) = 7"], json!({}), "1 2 7 14 28 56 112"),
        (&["Sn^2 - 3*Sn + 2", "Sn^2 - 5*Sn + 6, a(0) = 3"], json!({}), "3 6 12 24 48 96 192"),
    ] {
        assert_eq!(terms(operators, fields), expected, "{operators:?}");
    }
    let long = result("solutions", &["Sn - 10, a(0) = 1"], json!({"terms": 400}));
    assert_eq!(long["solution"]["terms"][399], format!("1{}", "0".repeat(399)));
    assert!(long["basis"] == json!([]) && has_note(&long, "no basis"));
}

#[test]
fn they_pick_a_function_or_rounded_terms() {
    let check = |equation, fields, exact: fn(f64) -> f64| {
        let result = result("solutions", &[equation], fields);
        let numbers = |value: &Value| serde_json::from_value::<Vec<f64>>(value.clone()).unwrap();
        for (t, y) in
            numbers(&result["grid"]).into_iter().zip(numbers(&result["solution"]["values"]))
        {
            assert!((y - exact(t)).abs() < 1e-10, "{equation} at {t}: {y}");
        }
    };
    check("y'' + y = 0, y(1) = 0, y'(1) = 2", json!({}), |t| 2.0 * (t - 1.0).sin());
    check("y'' + y = 0, y(0) = 1, y(pi/2) = 1", json!({"at": -1}), |t| t.cos() + t.sin());
    check("D - 1", json!({"initial": 3, "at": 2}), |t| 3.0 * (t - 2.0).exp());
    check("y' + y = t, y(0) = 0", json!({"homogenize": true, "interval": [0, 3]}), |t| {
        t - 1.0 + (-t).exp()
    });
    check("a(n+1) = 0.5*a(n) + 1, a(0) = 0", json!({"homogenize": true}), |n| {
        2.0 - 2.0 * 0.5_f64.powf(n)
    });
    check("Sn^2 - 2*Sn + 1, a(2) = 4, a(9) = 18", json!({"at": 0}), |n| 2.0 * n);
}

#[test]
fn values_that_pick_nothing_get_a_note_beside_the_basis() {
    for (operators, note) in [
        (&["Sn^2 - 3*Sn + 2", "Sn^2 - 5*Sn + 6, a(0) = 1, a(1) = 1"][..], "do not fit"),
        (&["Sn - 2, a(0) = 1, a(0) = 2"], "do not fit"),
        (&["Sn - 2.0, a(0) = 1, a(3) = 8.1"], "do not fit"),
        (&["D^2 - 1", "D^2 + D - 2, y(0) = 1, y'(0) = -1"], "do not fit"),
        (&["Sn^2 - 1, a(0) = 1"], "term of index 1"),
        (&["y'' + y = 0, y(0) = 0, y(pi) = 0"], "too few"),
        (&["t*y'' + y' + t*y = 0, y(0) = 1"], "singular point 0"),
    ] {
        let result = result("solutions", operators, json!({}));
        assert!(
            result.get("solution") == Some(&Value::Null) && has_note(&result, note),
            "{result}"
        );
        assert!(!result["basis"].as_array().unwrap().is_empty());
    }
    assert!(result("solutions", &["D - 1"], json!({})).get("solution").is_none());
    assert!(has_note(&result("show", &["y' = y, y(0) = 1"], json!({})), "no effect on show"));
}

#[test]
fn an_exact_value_keeps_the_problem_exact_and_a_root_does_not() {
    let pair = ["D^2 - k^2", "D - k"];
    let exact = result("find", &pair, json!({"set": {"k": "2/3", "m": 1}}));
    assert!(exact["exact"]["gcrd"] == json!([["-2"], ["3"]]) && has_note(&exact, "parameter `m`"));
    let long = result("find", &pair, json!({"set": {"k": "sqrt(2)"}, "digits": 40}));
    let constant = long["precise"]["gcrd"][0][0].as_str().unwrap();
    assert!(constant.starts_with("-1.41421356237309504880168872420969807856"));
    assert!(
        refusal("find", ["D^2 - 2", "D - sqrt(2)"], json!({"exact": true}))
            .contains("square roots")
    );
    assert!(refusal("find", pair, json!({"set": {"k": [1]}})).contains("set must be a mapping"));
}

#[test]
fn a_transfer_function_is_reduced() {
    for (operators, fields, above, below) in [
        (json!(["(s^2 + 5s + 6)/(2s^2 + 2s - 4)"]), json!({}), "s + 3", "2*s - 2"),
        (json!(["(s + 0.5)*s/((s + 0.5)*(s - 1))"]), json!({}), "s", "s - 1"),
        (json!(["[1 2 0]", [1, 1, -2]]), json!({"descending": true}), "[1, 0]", "[1, -1]"),
        (json!([[0, 2.0, 1], [-2, 1, 1]]), json!({"ascending": true}), "[0, 1]", "[-1, 1]"),
    ] {
        let text = outcome("gcd", operators, fields).unwrap().to_text(Notation::Text).result;
        assert!(
            text.contains(&format!("Reduced numerator: {above}\nReduced denominator: {below}\n")),
            "{text}"
        );
    }
    assert!(
        refusal("gcd", json!([[1, 2], [1, 3]]), json!({})).contains("--descending or --ascending")
    );
    assert!(refusal("gcd", ["s^2/2"], json!({})).contains("two or more"));
}
