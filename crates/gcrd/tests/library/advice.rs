//! The nearest tuple of a given order, and the notes and hints that say what to ask for next.

use gcrd::dispatch::json::Request;
use gcrd::dispatch::run;
use gcrd::{Norm, Notation, Note, Operator, Options, Polynomial, find, polynomial_gcd, profile};
use gcrd_testkit::Random;
use serde_json::{Value, json};

use crate::common::{certified, op, within};

#[test]
fn one_root_of_polynomials_is_the_nearest_of_all() {
    let mut random = Random::new(1);
    for degree in [2, 3, 4, 40].repeat(6) {
        let pair = [(); 2].map(|()| random.operator(0, degree).leading());
        let distance = |z: f64| {
            let powers: f64 = (0..=degree).map(|i| z.powi(2 * i as i32)).sum();
            let [f, g] = pair.each_ref().map(|p| p.evaluate(z) / p.norm());
            f.hypot(g) / powers.sqrt()
        };
        let least =
            (-7800..7800).map(|step| distance((f64::from(step) / 5e3).tan())).fold(1.0, f64::min);
        let found = polynomial_gcd(&pair, &Options::new().with_order(1)).unwrap().answer.distance;
        assert!(found <= least * (1.0 + 1e-6), "{found} for {least}");
    }
}

#[test]
fn a_higher_order_that_is_nearer_gets_a_note() {
    let notes = |second: &[f64], order| {
        let pair = [&[1.0, 1.0, 1.0, 1.0], second].map(|row| Polynomial::new(row.to_vec()));
        polynomial_gcd(&pair, &Options::new().with_order(order)).unwrap().answer.notes
    };
    // The roots ±i are nearly shared in the first, and the root −1 in the second.
    assert!(notes(&[-2.0, 1.01, -2.0, 1.0], 1).contains(&Note::HigherOrderIsNearer(2)));
    assert_eq!(notes(&[-2.0, 1.01, -2.0, 1.0], 2), []);
    assert_eq!(notes(&[3.0, 4.01, 2.0, 1.0], 1), []);
}

#[test]
fn a_leading_coefficient_that_moves_out_of_proportion_gets_a_note() {
    let has_note = |pair: [&str; 2], tolerance| {
        certified(&pair.map(op), &within(tolerance))
            .notes
            .contains(&Note::LeadingCoefficientMoved(1))
    };
    assert!(has_note(["D^2 + 1000*D + 1e6", "D + 5000"], 1e-3));
    assert!(has_note(["t^2*D^2 + t*D + t^2 - 100", "t^2*D^2 + t*D + t^2 - 121"], 1e-2));
    assert!(!has_note(["D - 1", "1.3*D - 1"], 0.2));
}

#[test]
fn no_tolerance_is_suggested_where_nothing_is_near() {
    let far = profile(&["D^2 - t", "D^2 + 1"].map(op), &Options::new()).unwrap();
    assert!(far.suggested_tolerance.is_none() && far.entries.iter().all(|entry| !entry.is_near));
    let near = profile(&["D^2 - t", "D^2 - 1.01*t"].map(op), &Options::new()).unwrap();
    assert!(near.suggested_tolerance.is_some() && near.entries[1].is_near);
    assert_eq!(
        outcome(&json!({"operators": ["D - t", "D^2 + 1"], "hint": true})).0["hint"],
        Value::Null
    );
}

fn outcome(problem: &Value) -> (Value, String) {
    let Request { command, operands, settings, .. } =
        Request::from_line(&problem.to_string(), 1).unwrap();
    let outcome = run(command, operands, &settings).unwrap();
    (outcome.to_json(), outcome.to_text(Notation::Text).result)
}

#[test]
fn following_a_hint_gives_the_factor_that_it_shows() {
    let mut random = Random::new(2);
    for noise in [3e-2, 1e-2, 1e-4].repeat(5) {
        let noisy = random.planted(&[1, 1], 2, 1, noise).noisy;
        let operators: Vec<_> = noisy.iter().map(Operator::to_rows).collect();
        let (missed, _) = outcome(&json!({"operators": operators, "tol": 1e-9, "hint": true}));
        let (_, hint) = missed["hint"].as_str().unwrap().split_once("found is ").unwrap();
        let (shown, advice) =
            (hint.split_once(", at distance").unwrap().0, hint.split_once("use --tol ").unwrap().1);
        let tolerance: f64 = advice.trim_end_matches('.').parse().unwrap();
        let (_, text) = outcome(&json!({"operators": operators, "tol": tolerance}));
        assert_eq!(text.lines().next().unwrap(), format!("GCRD: {shown}"));
    }
}

#[test]
fn a_limit_on_work_stops_a_search_as_a_timeout_does() {
    let pair = Random::new(3).sized(4, 1e-10).noisy;
    let options = within(2e-10).with_norm(Norm::Relative);
    let stopped = find(&pair, &options.clone().with_work_limit(1e6)).unwrap();
    assert!(stopped.order() == 0 && stopped.notes.contains(&Note::Interrupted));
    assert_eq!(find(&pair, &options.clone().with_work_limit(1e9)), find(&pair, &options));
}

#[test]
fn the_searches_of_a_multiple_share_one_limit_on_work() {
    let operators = Random::new(3).planted(&[1, 1, 1], 1, 1, 1e-6).noisy;
    let least_work = |succeeds: &dyn Fn(&Options) -> bool| {
        let mut limits = (0..400).map(|step| 1e4 * 1.05_f64.powi(step));
        limits.find(|&work| succeeds(&within(1e-5).with_work_limit(work))).unwrap()
    };
    let of_search = |chosen: &[usize]| {
        let tuple: Vec<Operator> = chosen.iter().map(|&k| operators[k].clone()).collect();
        least_work(&|options| find(&tuple, options).unwrap().notes.is_empty())
    };
    // The LCLM of three operators searches all of them, and then each pair.
    let searches =
        of_search(&[0, 1, 2]) + of_search(&[0, 1]) + of_search(&[0, 2]) + of_search(&[1, 2]);
    let of_multiple = least_work(&|options| gcrd::lclm_of(&operators, options).is_ok());
    assert!(of_multiple > 0.9 * searches, "{of_multiple:e} against {searches:e}");
}
