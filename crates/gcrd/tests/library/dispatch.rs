//! Claims are about what was typed, and what one command does, all do.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use gcrd::Notation;
use gcrd::dispatch::json::Request;
use gcrd::dispatch::{Command, Error, Kind, Outcome, Settings, run, run_until};
use serde_json::{Value, json};

fn request(
    command: &str,
    operators: impl Into<Value>,
    mut fields: Value,
) -> Result<Request, Error> {
    let data = if command == "fit" { "y" } else { "operators" };
    (fields["command"], fields[data]) = (command.into(), operators.into());
    if command == "fit" {
        fields["t"] = (0..fields["y"].as_array().unwrap().len()).collect();
    }
    Request::from_line(&fields.to_string(), 1)
}

pub(crate) fn outcome(
    command: &str,
    operators: impl Into<Value>,
    fields: Value,
) -> Result<Outcome, Error> {
    let Request { command, operands, settings, .. } = request(command, operators, fields)?;
    run(command, operands, &settings)
}

#[track_caller]
pub(crate) fn result(command: &str, operators: &[&str], fields: Value) -> Value {
    outcome(command, operators, fields).unwrap().to_json()
}

#[track_caller]
pub(crate) fn refusal(command: &str, operators: impl Into<Value>, fields: Value) -> String {
    outcome(command, operators, fields).unwrap_err().to_string()
}

pub(crate) fn has_note(result: &Value, part: &str) -> bool {
    result["notes"].as_array().unwrap().iter().any(|note| note.as_str().unwrap().contains(part))
}

/// Operands that `command` takes.
fn sample(command: &Command) -> Value {
    match command.name() {
        "adjoint" | "convert" | "primitive" => json!(["t*D - 1.5*t"]),
        "factor" => json!(["D^2 - 2.25"]),
        "guess" => json!(["1 2 4 8 16 32"]),
        "fit" => json!([1.0, 2.01, 3.99, 8.0, 16.01, 31.99]),
        "gcd" => json!(["x^2 - 2.25", "x - 1.5"]),
        _ => json!(["D^2 - 2.25", "D - 1.5"]),
    }
}

#[test]
fn denominators_are_cleared_on_the_side_that_keeps_the_answer() {
    let left = result("gcld", &["(D + 1)*(D + 1/t)", "(D + 1)*D"], json!({}));
    assert_eq!(left["exact"]["gcld"], json!([["1"], ["1"]]));
    assert_eq!(left["cleared_by"], json!([["0", "1"], ["1"]]));
    assert!(has_note(&left, "operator 1 was multiplied on the right"));

    let product = result("product", &["D", "1/t*D"], json!({}));
    assert_eq!(
        product["exact"],
        json!({"operator": [["0"], ["-1"], ["0", "1"]], "denominator": ["0", "0", "1"]})
    );
    let adjoint = result("adjoint", &["D + 0.5/x"], json!({}));
    assert_eq!(
        (&adjoint["operator"], &adjoint["denominator"]),
        (&json!([[0.5], [0.0, -1.0]]), &json!([0.0, 1.0]))
    );
    assert_eq!(result("product", &["t", "1/t"], json!({}))["notes"], json!([]));
    assert!(refusal("gcd", ["x", "1/(x + 1)"], json!({})).contains("input 2 has a denominator"));
}

#[test]
fn text_gives_each_identity_for_the_operators_as_typed() {
    for (command, operators, line) in [
        ("find", &["D + 1/t", "t*D + 1"][..], "  1/(t) * (1)\n"),
        ("find", &["D + 1.0/t", "t*D + 1"], "  1/(t) * (t*D + 1)\n"),
        ("bezout", &["D + 1/t", "D"], "  a = t\n"),
        ("bezout", &["D + 1.0/t", "D"], "  a = t\n"),
        ("lclm", &["D + 1/t", "t*D + 1"], "Cofactors:\n  t\n  1\n"),
        ("lclm", &["D + 1.0/t", "t*D + 1"], "Cofactors:\n  t\n  1\n"),
        ("divide", &["t*D + 1", "D + 1/t"], "Quotient: t\n"),
        ("divide", &["D + 1/t", "t*D + 1"], "Quotient: 1/(t) * (1)\n"),
        ("primitive", &["(t + 1)/t*D"], "Content: 1/(t) * (t + 1)\n"),
        ("primitive", &["(t + 1.0)/t*D"], "Content: 1/(t) * (t + 1)\n"),
        ("gcld", &["D*(1.0/t)", "D"], "  (1) * (1/(t))\n"),
        ("product", &["D", "1/t*D"], "Product: 1/(t^2) * (t*D^2 - D)\n"),
    ] {
        let text = outcome(command, operators, json!({})).unwrap().to_text(Notation::Text).result;
        assert!(text.contains(line), "{command} {operators:?}\n{text}");
    }
}

#[test]
fn digits_speak_of_the_typed_terms_on_the_right_too() {
    // Cleared on the right, the constant term is 1 − 1.001 or 1 − 1.0014.
    let found = result("gcld", &["D + 1 - 1.001/t", "D + 1 - 1.0014/t"], json!({"digits": 4}));
    assert!(found["status"] == "found" && has_note(&found, "terms cancel"), "{found}");
}

#[test]
fn the_distance_is_from_the_numbers_as_typed() {
    // Both round to 10²⁰, from which they lie at 3 and at 4.
    let pair = ["D - 100000000000000000003", "D - 99999999999999999996"];
    let found = result("find", &pair, json!({"tol": 1e6, "norm": "absolute"}));
    assert_eq!((&found["status"], &found["distance"]), (&json!("found"), &json!(5.0)));
    assert!(has_note(&found, "operator 2 has more digits"));
    for command in ["find", "gcld", "lclm", "bezout"] {
        let cause = refusal(command, pair, json!({"tol": 4, "norm": "absolute"}));
        assert!(cause.contains("ask for long numbers with --precise"), "{command}: {cause}");
    }
    let polynomials = ["x - 100000000000000000003", "x - 99999999999999999996"];
    assert_eq!(
        result("gcd", &polynomials, json!({"tol": 1e6, "norm": "absolute"}))["distance"],
        5.0
    );
    let rows = "(t - 100000000000000000003)*D + t - 99999999999999999996";
    assert_eq!(
        result("primitive", &[rows], json!({"tol": 1e6, "norm": "absolute"}))["distance"],
        5.0
    );
    assert_eq!(result("divide", &pair, json!({"norm": "absolute"}))["distance"], 3.0);
}

#[test]
fn a_tolerance_below_rounding_is_served_in_long_numbers() {
    let tiny = json!({"tol": 1e-25});
    assert_eq!(result("find", &["D - 0.1", "D - 0.2"], tiny.clone())["status"], "coprime");
    assert_eq!(result("find", &["3*D - 1", "(D + 1)*(3*D - 1)"], tiny.clone())["status"], "found");
    let pair = ["D - 1.00000000000000000001", "D - 1.00000000000000000002"];
    assert_eq!(result("find", &pair, tiny)["status"], "coprime");
    let found = result("find", &pair, json!({"digits": 20}));
    assert!(
        found["precise"]["gcrd"][0][0].as_str().unwrap().starts_with("-1.000000000000000000015")
    );
    assert!(found["precise"]["is_exact"] == false && !has_note(&found, "rounded"));
    assert!(has_note(&result("profile", &pair, json!({"digits": 20})), "so it was rounded"));
    assert!(has_note(
        &result("find", &["[[0.1], [1]]", "D"], json!({"digits": 20})),
        "given in doubles"
    ));
}

#[test]
fn only_digits_that_a_double_cannot_tell_get_a_note() {
    for (number, is_noted) in [
        ("0.1", false),
        ("1/3", false),
        ("6.02e23", false),
        ("0.10000000000000001", false),
        ("1.000000000000000056e-01", false),
        ("0.10000000000000000001", true),
        ("9007199254740993", true),
    ] {
        let found = result("find", &[&format!("D - {number}"), "D"], json!({"digits": 5}));
        assert_eq!(has_note(&found, "more digits"), is_noted, "{number}");
    }
}

#[test]
fn rows_lose_no_number() {
    let line =
        |number: &str| format!(r#"{{"operators": [[[{number}], [1]], [[1], [1]]], "tol": 1e-3}}"#);
    let solved = |number: &str| {
        let Request { command, operands, settings, .. } = Request::from_line(&line(number), 1)?;
        run(command, operands, &settings).map(|found| found.to_json())
    };
    for number in [format!("0.{}1", "0".repeat(400)), "1e-399".to_owned(), "1e399".to_owned()] {
        assert!(solved(&number).unwrap_err().to_string().contains("range of double"));
    }
    assert!(has_note(&solved("1.00000000000000000001").unwrap(), "more digits"));
    assert_eq!(solved("0.9999").unwrap()["notes"], json!([]));
}

#[test]
fn every_setting_is_accepted_or_noted_or_refused() {
    for (command, setting) in Command::ALL
        .iter()
        .flat_map(|command| Settings::ALL.iter().map(move |setting| (command, setting)))
    {
        if command.accepts(setting.name) {
            continue;
        }
        let value = match setting.kind {
            Kind::Switch => json!(true),
            Kind::Choice(names) => json!(names[1]),
            Kind::Name => json!("N"),
            Kind::Pair => json!([0, 1]),
            Kind::Tables | Kind::Matrices => json!([[[1]]]),
            Kind::Assignments => json!({"k": 1}),
            _ => json!(1),
        };
        let mut plain = outcome(command.name(), sample(command), json!({})).unwrap().to_json();
        match outcome(command.name(), sample(command), json!({setting.name: value})) {
            Ok(found) => {
                let mut found = found.to_json();
                assert!(has_note(&found, &format!("`{}` has no effect", setting.name)));
                for result in [&mut plain, &mut found] {
                    (result["notes"], result["seconds"]) = (Value::Null, Value::Null);
                }
                assert_eq!(found, plain);
            }
            Err(error) => assert_eq!(error, Error::Goal(command.name())),
        }
    }
}

#[test]
fn a_setting_that_others_leave_idle_gets_a_note() {
    for (command, operators, fields, name) in [
        ("find", &["D", "D"][..], json!({"explain": true}), "explain"),
        ("find", &["D", "D"], json!({"digits": 5, "support": "dense"}), "support"),
        ("solutions", &["D - 1.5"], json!({"recognize": true}), "recognize"),
        ("solutions", &["Sn - 2"], json!({"points": 5}), "points"),
    ] {
        assert!(has_note(&result(command, operators, fields), &format!("`{name}` has no effect")));
    }
    let recognized =
        result("gcd", &["x^2 - 0.111111", "x - 0.333333"], json!({"digits": 6, "recognize": true}));
    assert_eq!(recognized["recognized"], json!(["-1", "3"]));
}

#[test]
fn a_near_miss_gets_a_hint_that_works() {
    for (command, pair) in [("find", ["D^2 - 1.001", "D - 1"]), ("gcd", ["x^2 - 1.001", "x - 1"])] {
        let missed = result(command, &pair, json!({"hint": true}));
        let (_, advice) = missed["hint"].as_str().unwrap().split_once("use --tol ").unwrap();
        let tolerance: f64 = advice.trim_end_matches('.').parse().unwrap();
        assert!(tolerance < 1e-3 && missed["status"] == "coprime");
        let found = result(command, &pair, json!({"hint": true, "tol": tolerance}));
        assert!(found["status"] == "found" && found["hint"].is_null());
    }
}

#[test]
fn exact_data_keep_to_the_limits() {
    assert!(refusal("find", vec!["D"; 1001], json!({})).contains("number of operators is 1001"));
    assert!(refusal("product", ["D^600", "D^600"], json!({})).contains("order is 1200"));
    assert!(refusal("product", ["D^600", "1/t*D^600"], json!({})).contains("order is 1200"));
}

#[test]
fn what_cannot_be_stopped_in_time_is_not_begun() {
    let pair = ["(t + 1)^7*D^7 + 1", "(t + 2)^7*D^7 + t"];
    assert!(
        refusal("find", pair, json!({"method": "svd", "timeout": 1})).contains("cannot be stopped")
    );
    let large =
        result("find", &["1.5*t*D^1000 + 1", "D^1000 + t"], json!({"timeout": 5, "explain": true}));
    assert!(has_note(&large, "time limit") && large["steps"][0]["work"] == 0.0, "{large}");
    assert!(refusal("convert", ["Sn - 1"], json!({"timeout": 0})).contains("stopped"));
}

#[test]
fn one_long_product_can_be_stopped_midway() {
    let factor = "(t + 7)^100*(D + 1)";
    let Request { command, operands, settings, .. } =
        request("product", [factor, factor], json!({})).unwrap();
    let polls = Arc::new(AtomicUsize::new(0));
    let counted = Arc::clone(&polls);
    let stopped = run_until(command, operands, &settings, move || {
        counted.fetch_add(1, Ordering::Relaxed) == 350
    });
    assert_eq!(stopped.unwrap_err(), Error::Solver(gcrd::Error::Interrupted));
    assert_eq!(polls.load(Ordering::Relaxed), 351);
}

#[test]
fn help_offers_no_setting_that_is_always_refused() {
    for command in Command::ALL {
        let runs = |name: &str, value: &Value| {
            ["D^2 - 1; D + 1", "D^2 - 1", "x^2 - 1; x + 1"].into_iter().any(|text| {
                let mut settings = Settings::default();
                settings.set(name, value).unwrap();
                let mut operands = command.operands(&settings).unwrap();
                operands.read(text, None).is_ok() && run(command, operands, &settings).is_ok()
            })
        };
        // `divide` takes the uncertainties of its dividend alone.
        let errors = if command.name() == "divide" { json!([[[0.1]]]) } else { json!(0.1) };
        for (name, value) in
            [("method", json!("svd")), ("norm", json!("absolute")), ("uncertainties", errors)]
        {
            assert!(runs(name, &value) || !command.offers(name), "{} {name}", command.name());
        }
    }
}
