//! `guess` as a command, and the way from its result to `solutions`.

use gcrd::Notation;
use gcrd::dispatch::json::Request;
use gcrd::dispatch::{Command, Settings, run};
use serde_json::json;

use crate::dispatch::{has_note, outcome, refusal, result};

const CATALAN: &str = "1 1 2 5 14 42 132 429 1430 4862 16796 58786 208012 742900";

#[test]
fn solutions_extends_the_sequence_from_every_notation() {
    for (algebra, field) in [("shift", "/solution/terms/14"), ("differential", "/taylor/14")] {
        let guess = outcome("guess", [CATALAN], json!({"algebra": algebra})).unwrap();
        for name in Notation::NAMES {
            let text = guess.to_text(Notation::from_name(name).unwrap()).result;
            let (command, mut settings) =
                (Command::named("solutions").unwrap(), Settings::default());
            settings.terms = Some(15);
            let mut operands = command.operands(&settings).unwrap();
            operands.read(&text, None).unwrap();
            let solutions = run(command, operands, &settings).unwrap().to_json();
            assert_eq!(solutions.pointer(field), Some(&json!("2674440")), "{text}");
        }
    }
}

#[test]
fn the_fields_say_what_holds_and_what_does_not() {
    let found = result("guess", &[CATALAN], json!({"offset": 1}));
    assert_eq!(found["exact"]["operator"], json!([["2", "-4"], ["1", "1"]]));
    assert_eq!(
        (&found["spare"], &found["initial_values"]),
        (&json!(10), &json!([{"index": 1, "value": "1"}]))
    );

    let mistyped = result("guess", &[&CATALAN.replace("58786", "58768")], json!({}));
    assert_eq!(
        mistyped["near_miss"]["terms"],
        json!([{"index": 11, "given": "58768", "expected": "58786"}])
    );
    assert!(mistyped["status"] == "none" && mistyped["operator"].is_null());
    assert!(has_note(&mistyped, "a(11) were 58786"));

    let none = result("guess", &["2 3 5 7 11 13"], json!({}));
    assert_eq!(
        (&none["excluded"], &none["next"]),
        (&json!([[1, 1]]), &json!({"order": 2, "degree": 0, "more_terms": 1}))
    );
}

#[test]
fn a_result_without_an_equation_is_refused_as_an_operator() {
    let none = result("guess", &["2 3 5 7 11 13 17 19"], json!({})).to_string();
    let mut operands = Command::named("solutions").unwrap().operands(&Settings::default()).unwrap();
    assert_eq!(operands.read(&none, None), Err(gcrd::dispatch::Error::NothingGuessed));
}

#[test]
fn decimals_are_rounded_unless_they_are_declared_exact() {
    let thirds = "1.00000000 0.33333333 0.11111111 0.03703704 0.01234568 0.00411523 0.00137174";
    let typed = result("guess", &[thirds], json!({}));
    assert!(typed["equation"] == "3*Sn - 1, a(0) = 1" && has_note(&typed, "as typed, up to 9"));
    assert_eq!(result("guess", &[thirds], json!({"exact": true, "order": 3}))["status"], "none");
    let powers: String = (0..12).map(|n| format!("{:.11e} ", 1.1_f64.sqrt().powi(n))).collect();
    let floats = result("guess", &[&powers], json!({"digits": 12}));
    assert!(
        floats["exact"].is_null()
            && (floats["operator"][0][0].as_f64().unwrap() + 1.1_f64.sqrt()).abs() < 1e-11
    );
    assert!(refusal("guess", [thirds], json!({"digits": 301})).contains("between 1 and 300"));
}

#[test]
fn a_line_of_a_batch_has_its_terms_with_every_digit() {
    let terms: Vec<String> = (0..6).map(|n| format!("{}", 7_u128.pow(30 + n))).collect();
    let line = format!(r#"{{"terms": [{}], "command": "guess"}}"#, terms.join(","));
    let Request { command, operands, settings, .. } = Request::from_line(&line, 1).unwrap();
    assert_eq!(
        run(command, operands, &settings).unwrap().to_json()["exact"]["operator"],
        json!([["-7"], ["1"]])
    );
}

#[test]
fn values_at_a_singular_point_pick_a_series() {
    let bessel = result("solutions", &["t*y'' + y' + t*y = 0, y(0) = 1"], json!({"terms": 5}));
    assert_eq!(bessel["taylor"], json!(["1", "0", "-1/4", "0", "1/64"]));
    for too_few_or_wrong in ["y'' + y = 0, y(0) = 1", "t*y'' + y' + t*y = 0, y(0) = 1, y'(0) = 1"] {
        assert!(result("solutions", &[too_few_or_wrong], json!({})).get("taylor").is_none());
    }
}
