//! What people paste into the commands: transfer functions, labels, other generators, and short forms of settings.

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
