//! How errors are read from settings, radii and results, and what is said of a transfer function.

use gcrd::Notation;
use serde_json::{Value, json};

use crate::dispatch::{has_note, outcome, refusal, result};

const PAIR: [&str; 2] = ["D + 1.0", "D^2 + 3.005*D + 2"];

fn chi2(result: &Value) -> f64 {
    result["statistics"]["chi2"].as_f64().unwrap()
}

fn diagonal(variances: &[f64]) -> Value {
    let row = |i: usize| {
        (0..variances.len()).map(|j| if i == j { variances[i] } else { 0.0 }).collect::<Value>()
    };
    (0..variances.len()).map(row).collect()
}

#[test]
fn the_same_errors_may_be_given_in_four_ways() {
    let radii = ["D + 1.00 +/- 0.01", "D^2 + [3.005 +/- 0.01]*D + (2.0 ± 0.01)"];
    let results = [
        result("find", &radii, json!({"level": 0.001})),
        result(
            "find",
            &PAIR,
            json!({"level": 0.001, "uncertainties": [[[0.01]], [[0.01], [0.01]]]}),
        ),
        result(
            "find",
            &PAIR,
            json!({"covariance": [diagonal(&[1e-4, 0.0]), diagonal(&[1e-4, 1e-4, 0.0])]}),
        ),
        result("find", &PAIR, json!({"covariance": diagonal(&[1e-4, 0.0, 1e-4, 1e-4, 0.0])})),
    ];
    for found in &results {
        // The one condition is 1 − 3.005 + 2 = 0, and its three errors add up to a variance of 3e-4.
        assert!(
            (chi2(found) - 1.0 / 12.0).abs() < 1e-3 && found["statistics"]["dof"] == 1,
            "{found}"
        );
        assert!(
            (chi2(found) - chi2(&results[0])).abs() < 1e-9 && found["notes"] == json!([]),
            "{found}"
        );
        assert_eq!(found["roots"][0]["error"], found["statistics"]["errors"][0][0]);
    }
    assert!(has_note(&result("find", &radii, json!({})), "--level"));
    assert!(has_note(&result("find", &PAIR, json!({"uncertainties": 0.01})), "--level"));
    assert!(
        result("find", &PAIR, json!({"uncertainties": 0.01, "tol": 3})).get("statistics").is_none()
    );
}

#[test]
fn a_covariance_follows_the_rows_as_they_were_given() {
    let fields = json!({"covariance": [diagonal(&[1e-4, 1e-6, 0.0]), []]});
    for rows in [json!([[1.0, 0], [1]]), json!([[1.0, 0.0], [1.0]])] {
        let found =
            outcome("find", json!([rows, [[1.01, 0.002], [1]]]), fields.clone()).unwrap().to_json();
        assert!((chi2(&found) - 5.0).abs() < 1e-6, "{found}");
    }
    let found = result(
        "gcd",
        &["[1 3.005 2]", "[1 1]"],
        json!({"descending": true, "covariance": [diagonal(&[1e-4, 0.0, 0.0]), []]}),
    );
    assert!(
        (chi2(&found) - 0.25).abs() < 1e-6 && has_note(&found, "from the constant term up"),
        "{found}"
    );
    assert_eq!(found["statistics"]["errors"], json!([0.0, 0.0]));
}

#[test]
fn a_radius_in_a_sum_of_fractions_moves_numerator_and_denominator_together() {
    let found = result(
        "gcd",
        &["(s + 2.01)/(s + 1)/(s + [2.0 +/- 0.01]) + 1/(s + 1)"],
        json!({"level": 0.01}),
    );
    assert!(found["degree"].as_u64() >= Some(1) && (chi2(&found) - 1.0).abs() < 1e-3, "{found}");
    assert_eq!(
        result("gcd", &["(s + [2.0 +/- 0.01])/(s + 2)"], json!({"level": 0.01}))["degree"],
        1
    );
    assert!(
        refusal("find", ["(t + [2.0 +/- 0.1])/(t + 2)*D", "D"], json!({"level": 0.01}))
            .contains("cancels")
    );
}

#[test]
fn a_result_brings_its_covariance_and_its_algebra() {
    let first =
        result("find", &["Sn - [2.0 +/- 0.01]", "Sn - [2.01 +/- 0.01]"], json!({"level": 0.01}));
    let second =
        json!({"operator": [[-2.0], [1.0]], "statistics": {"covariance": diagonal(&[5e-5, 0.0])}});
    let both = || json!([first, second]);
    let found = outcome("find", both(), json!({})).unwrap().to_json();
    assert!(found["algebra"] == "shift" && (chi2(&found) - 0.25).abs() < 1e-6, "{found}");
    assert!(has_note(
        &outcome("find", both(), json!({"digits": 2})).unwrap().to_json(),
        "no effect beside `digits`"
    ));
    assert!(has_note(
        &outcome("find", json!([first, "Sn - 2"]), json!({})).unwrap().to_json(),
        "operator 2 has no errors"
    ));
    assert!(
        refusal("find", both(), json!({"algebra": "differential"})).contains("another algebra")
    );
    assert!(
        refusal("find", json!([{"operator": null, "statistics": null}, "D"]), json!({}))
            .contains("has no `operator`")
    );

    // exp(−t) with an error of 0.7% in its rate is off by 0.26% at t = 1.
    let solved = outcome(
        "solutions",
        json!([{"operator": [[1.0], [1.0]], "statistics": second["statistics"]}]),
        json!({"interval": [0, 1], "points": 2}),
    );
    let error = solved.unwrap().to_json()["basis"][0]["errors"][1].as_f64().unwrap();
    assert!((2.6e-3..0.1).contains(&error), "{error}");
}

#[test]
fn bad_errors_are_refused_with_their_cause() {
    let second = diagonal(&[1.0; 3]);
    for (fields, cause) in [
        (
            json!({"covariance": [[[1, 2], [2, 1]], second]}),
            "operator 1 is not positive semidefinite",
        ),
        (json!({"covariance": [[[-1, 0], [0, 1]], second]}), "the variance -1e0 in row 1"),
        (json!({"covariance": [[[1, 0.5], [0.1, 1]], second]}), "not symmetric"),
        (json!({"covariance": [[[1, 0], [0]], second]}), "not square"),
        (json!({"covariance": [second, second]}), "has the size 3, not 2; the order is rows[0][0]"),
        (json!({"covariance": second}), "the matrix of all operators has the size 3, not 5"),
        (json!({"covariance": [second, second, second]}), "or one for each, not 3"),
        (json!({"covariance": [[], []]}), "nothing to test"),
        (json!({"covariance": [diagonal(&[1e-40, 0.0]), second]}), "below double precision"),
        (json!({"covariance": [1, 2]}), "must be a list of square matrices"),
        (
            json!({"covariance": [[], second], "digits": 3}),
            "digits cannot be combined with covariance",
        ),
        (json!({"covariance": [[], second], "method": "svd"}), "the svd method cannot"),
        (json!({"covariance": [[], second], "recognize": true}), "recognize cannot"),
        (
            json!({"uncertainties": 0.1, "level": 0.1, "tol": 1}),
            "level cannot be combined with tol",
        ),
        (json!({"uncertainties": 0.1, "level": 5}), "between 0 and 1"),
        (json!({"uncertainties": 1e200, "level": 0.1}), "outside the range"),
        (json!({"level": 0.01}), "level needs standard errors"),
        (json!({"uncertainties": [0.1, second]}), "as `covariance`"),
        (json!({"uncertainties": diagonal(&[1.0; 5])}), "as `covariance`"),
    ] {
        let message = refusal("find", &PAIR[..], fields);
        assert!(message.contains(cause), "{message}");
    }
    assert!(
        refusal("divide", &PAIR[..], json!({"level": 0.01})).contains("divide cannot be combined")
    );
}

#[test]
fn text_reads_like_a_fit_report() {
    let pair =
        ["D^2 + [0.2 +/- 0.01]*D + [4.0 +/- 0.02]", "D^2 + [0.21 +/- 0.01]*D + [4.01 +/- 0.02]"];
    let text =
        outcome("find", &pair[..], json!({"level": 0.01})).unwrap().to_text(Notation::Text).result;
    for line in [
        "  D    0.2050 +/- 0.0071\n",
        "(1.9986 +/- 0.0035)*i",
        "chi2 = 0.625 on 2 degrees of freedom, p = 0.73",
        "first order",
    ] {
        assert!(text.contains(line), "{text}");
    }
}

#[test]
fn a_cancellation_that_changes_the_system_gets_a_note() {
    // The zero lies 1e-5 inside the unit circle, and the pole 3e-5.
    let notch =
        |variable: &str| "(z - 0.99999)*(z + 0.5)/((z - 0.99997)*(z - 0.2))".replace('z', variable);
    let found = result("gcd", &[&notch("z")], json!({"digits": 4}));
    assert!(
        has_note(&found, "the response changes")
            && (found["response_error"].as_f64().unwrap() - 2.0 / 3.0).abs() < 0.01,
        "{found}"
    );
    let unknown = result("gcd", &[&notch("x")], json!({"digits": 4}));
    assert!(
        has_note(&unknown, "if this is a discrete system") && unknown["response_error"].is_null()
    );
    let harmless = result("gcd", &[&notch("s")], json!({"digits": 4}));
    assert!(
        !has_note(&harmless, "response") && harmless["response_error"].as_f64().unwrap() < 1e-3,
        "{harmless}"
    );
    assert_eq!(result("gcd", &["(s^2 - 1)/(s + 1)^2"], json!({}))["response_error"], 0.0);
}

#[test]
fn a_zero_with_a_radius_keeps_its_error_beside_zeros_that_are_fixed() {
    let pair = [
        "(D^2 + [2±0.01])*(t*D^2 + D + [0±0.01] + [1±0.01]*t)",
        "(t*D + [3±0.1])*(t*D^2 + D + [0±0.01] + [1.01±0.01]*t)",
    ];
    let statistics = &result("find", &pair, json!({"level": 0.001}))["statistics"];
    assert!((statistics["errors"][0][0].as_f64().unwrap() - 0.00707).abs() < 1e-5, "{statistics}");
    assert_eq!((&statistics["errors"][2][0], &statistics["dof"]), (&json!(0.0), &json!(4)));
}
