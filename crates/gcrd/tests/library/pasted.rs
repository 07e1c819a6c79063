//! What people paste into the commands: transfer functions, labels, other generators, and short forms of settings.

use gcrd::dispatch::{Command, Settings};
use serde_json::json;

use crate::dispatch::{has_note, refusal, result};

#[test]
fn negative_powers_bring_no_common_factor() {
    for (texts, gcd) in [
        (&["(2 + 5*z^-1)/(1 - 4*z^-1)"][..], json!(["1"])),
        (&["z^-1*(1 + z^-1)/(1 - z^-2)"], json!(["1", "1"])),
        (&["z*(z + 1)/(z^2*(z - 1))"], json!(["0", "1"])),
        (&["1 - 5 z^-1 + 6 z^-2", "1 - 2 z^-1"], json!(["-2", "1"])),
    ] {
        assert_eq!(result("gcd", texts, json!({}))["exact"]["gcd"], gcd, "{texts:?}");
    }
    assert!(has_note(&result("gcd", &["1 - 1/z", "z - 1"], json!({})), "clear its denominators"));
    assert!(refusal("gcd", ["1/(z - 1)", "z"], json!({})).contains("not a polynomial"));
}

#[test]
fn a_function_is_the_label_of_a_polynomial_but_not_of_an_operator() {
    for texts in [&["p(x) = x^2 - 9", "q(x) := x^2 + 5*x + 6"][..], &["H(s) = (s + 3)/(s^2 - 9)"]] {
        assert_eq!(result("gcd", texts, json!({}))["exact"]["gcd"], json!(["3", "1"]));
    }
    assert!(refusal("show", ["y(x) = x^2"], json!({})).contains("not homogeneous"));
}

#[test]
fn a_setting_names_the_derivation_or_the_shift() {
    for (text, fields, usual) in [
        ("(x^2 + 3)*d^2 - 4*x*d + 1", json!({"derivation": "d"}), "(x^2 + 3)*D^2 - 4*x*D + 1"),
        ("x^3*dx^2 - 2", json!({"derivation": "dx"}), "x^3*D^2 - 2"),
        ("-(5*n + 2) + (n + 3)*N^2", json!({"shift": "N"}), "(n + 3)*Sn^2 - 5*n - 2"),
        ("E^2 - k E - 3*E + 1", json!({"shift": "E"}), "Sk^2 - (k + 3)*Sk + 1"),
    ] {
        let (found, expected) =
            (result("show", &[text], fields), result("show", &[usual], json!({})));
        assert_eq!(
            (&found["exact"], &found["algebra"]),
            (&expected["exact"], &expected["algebra"])
        );
    }
    assert!(
        refusal("show", ["E^2 - 3E-1"], json!({"shift": "E"})).contains("could be the generator")
    );
    assert!(
        refusal("show", ["N"], json!({"shift": "N", "algebra": "differential"}))
            .contains("combined")
    );
}

#[test]
fn a_number_in_a_setting_may_be_a_fraction() {
    let settings = json!({"at": "1/8", "interval": ["-1/2", "2*pi"], "points": 2});
    let found = result("solutions", &["y' = y"], settings);
    assert_eq!(
        (&found["point"], &found["grid"]),
        (&json!(0.125), &json!([-0.5, std::f64::consts::TAU]))
    );
    assert!(refusal("solutions", ["y' = y"], json!({"at": "x/8"})).contains("must be a number"));
}

#[test]
fn one_uncertainty_stands_for_all_coefficients_of_an_operator() {
    let pair = ["(1.001*t + 1)*D - 2", "(t + 1)*D^2 - 1.002*D"];
    let distance = |uncertainties| {
        result("find", &pair, json!({"uncertainties": uncertainties, "tol": 3, "norm": "weighted"}))
            ["distance"]
            .clone()
    };
    let written_out = distance(json!([[[1e-3], [1e-3, 1e-3]], [[1e-3], [1e-3], [1e-3, 1e-3]]]));
    assert!(written_out.as_f64().unwrap() > 0.0);
    assert_eq!(
        [distance(json!([1e-3, 1e-3])), distance(json!(1e-3))],
        [written_out.clone(), written_out]
    );
    assert!(
        refusal("find", pair, json!({"uncertainties": [[1, 1], [1, 1]]})).contains("list of rows")
    );
}

#[test]
fn flat_uncertainties_follow_descending_and_rows_get_a_note() {
    let settings = |stated| json!({"descending": true, "uncertainties": stated, "tol": 3});
    let found = |stated| result("gcd", &["[1 1]", "[1 3.005 2]"], settings(stated));
    let (flat, rows) = (
        found(json!([[0, 0.01], [0, 0.01, 0.01]])),
        found(json!([[[0.01, 0]], [[0.01, 0.01, 0]]])),
    );
    assert_eq!(
        (&flat["degree"], &flat["nearby"][1][2], &flat["nearby"]),
        (&json!(1), &json!(1.0), &rows["nearby"])
    );
    assert!(has_note(&rows, "ascend") && !has_note(&flat, "ascend"));
}

#[test]
fn a_text_of_too_many_operators_is_refused_before_the_rest_is_read() {
    let read = |command: &str| {
        let mut operands = Command::named(command).unwrap().operands(&Settings::default()).unwrap();
        operands.read(&("D\n".repeat(1001) + "sin(t)"), None).unwrap_err().to_string()
    };
    let mut operands = Command::named("find").unwrap().operands(&Settings::default()).unwrap();
    let unclosed = operands.read(&("D\n".repeat(2_000_000) + "("), None).unwrap_err();
    assert!(unclosed.to_string().contains("limit of 1000"));
    assert!(read("find").contains("limit of 1000") && read("show").contains("`sin`"));
}
