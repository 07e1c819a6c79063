//! A right factor of one operator.

use std::time::Duration;

use gcrd::{Answer, Error, Norm, Notation, Note, Operator, Options, Proof, Status, exact};
use gcrd_testkit::Random;
use serde_json::{Value, json};

use crate::common::{assert_parallel, op, oracle, rounded};
use crate::dispatch::{has_note, outcome, refusal, result};

fn digits(digits: u32) -> Options {
    Options::new().with_digits(digits)
}

/// `factor`, with its certificate confirmed in exact arithmetic.
#[track_caller]
fn certified(operator: &Operator, options: &Options) -> Answer {
    let answer = gcrd::factor(operator, options).unwrap();
    assert_eq!((answer.status, answer.norm), (Status::Found, Norm::Coefficientwise), "{operator}");
    assert!(answer.order() < operator.order());
    oracle::assert_certificate(std::slice::from_ref(operator), &answer);
    answer
}

fn integers(operator: &Operator) -> exact::Operator {
    exact::Operator::from_floats(operator).unwrap()
}

/// The exact factor, confirmed by a product.
#[track_caller]
fn exactly(operator: &exact::Operator, options: &Options) -> exact::Operator {
    let found = exact::factor(operator, options).unwrap();
    let (divisor, cofactor) = (found.exact.divisor, &found.exact.cofactors[0]);
    assert_eq!(found.status, Status::Found, "{operator:?}");
    assert!((1..operator.order()).contains(&divisor.order()));
    assert_eq!(&cofactor.denominator * operator, &cofactor.numerator * &divisor);
    divisor
}

fn text(operator: &str, fields: Value) -> gcrd::dispatch::Text {
    outcome("factor", [operator], fields).unwrap().to_text(Notation::Text)
}

#[test]
fn random_products_split_rounded_and_exactly() {
    let mut random = Random::new(1);
    for (order, degree) in [(1, 1), (1, 3), (2, 1), (2, 2), (3, 1), (3, 2)] {
        let [cofactor, divisor] = [(); 2].map(|()| random.integer_operator(order, degree));
        let product = &cofactor * &divisor;
        assert_parallel(&certified(&rounded(&product, 10), &digits(10)).gcrd, &divisor, 1e-6);
        let found = exactly(&integers(&product), &Options::new());
        assert_parallel(&found.to_floats().unwrap(), &divisor, 1e-14);
    }
}

#[test]
fn a_polynomial_solution_gives_a_factor_of_higher_degree_than_the_operator() {
    for (equation, degree) in [
        ("(1 - t^2)*D^2 - 2*t*D + 30", 5),
        ("t^2*D^2 + t*D - t^2 - 110.25", 11),
        ("t*D^2 + (1 - t)*D + 14", 14),
    ] {
        assert_eq!(
            certified(&rounded(&op(equation), 12), &digits(12).with_degree(15)).gcrd.degree(),
            degree
        );
        assert_eq!(
            exactly(&integers(&op(equation)), &Options::new().with_degree(15)).degree(),
            degree
        );
    }
}

#[test]
fn a_left_factor_with_a_denominator_gives_the_right_one() {
    // The adjoint has the solution t³ + 2, and its cofactor has denominators.
    let parts = ["(t^3 + 2)*D - 3*t^2", "t*D^2 + D + t"].map(|text| integers(&op(text)));
    let operator = exact::Solver::new().lclm(&parts).unwrap().multiple.adjoint();
    let answer =
        certified(&operator.to_floats().unwrap(), &digits(12).with_order(2).with_explain(true));
    assert!(answer.gcrd.degree() > 1);
}

#[test]
fn a_singular_point_far_from_the_others_takes_another_base_point() {
    let quintic = "(t*D)^4 - 5*t*(5*t*D + 1)*(5*t*D + 2)*(5*t*D + 3)*(5*t*D + 4)";
    let product = &op("t^2*D + 1") * &op(quintic);
    assert_eq!(certified(&product, &Options::new().with_tolerance(1e-9)).order(), 4);
}

#[test]
fn the_degree_is_a_cap_and_can_be_raised() {
    // With π for the singular point, the coefficients are no simple fractions.
    let legendre = op("(9.86960440108936 - t^2)*D^2 - 2*t*D + 272");
    let usual = gcrd::factor(&legendre, &digits(14)).unwrap();
    assert_eq!((usual.status, &usual.notes[0]), (Status::Undecided, &Note::NoFactorUpToDegree(14)));
    assert_eq!(certified(&legendre, &digits(14).with_degree(16)).gcrd.degree(), 16);

    let product = op("(D^2 + t)*((t^2 + 1)*D + t + 3)");
    assert_eq!(
        gcrd::factor(&product, &digits(12).with_degree(1)).unwrap().status,
        Status::Undecided
    );
    assert_eq!(certified(&product, &digits(12).with_degree(2)).gcrd.degree(), 2);
}

#[test]
fn simple_fractions_are_factored_exactly_and_the_claim_is_about_the_decimals() {
    let laguerre = rounded(&op("t*D^2 + (1/7 - t)*D + 40"), 9);
    let answer = certified(&laguerre, &digits(9));
    assert!(answer.gcrd.degree() == 40 && answer.distance > 1e-10, "{answer:?}");
    for options in [digits(9).with_degree(39), Options::new().with_tolerance(1e-11)] {
        assert_eq!(gcrd::factor(&laguerre, &options).unwrap().status, Status::Undecided);
    }
}

#[test]
fn each_order_of_a_chain_can_be_asked_for() {
    let [a, b, c] = ["(3*t + 2)*D - 7*t - 1", "3*D^2 + 5*t*D + 7", "(5*t - 1)*D + 2*t"].map(op);
    let product = &a * &(&b * &c);
    for expected in [c.clone(), &b * &c] {
        let order = expected.order();
        let answer = certified(&rounded(&product, 10), &digits(10).with_order(order));
        assert_parallel(&answer.gcrd, &expected, 1e-6);
        assert_eq!(exactly(&integers(&product), &Options::new().with_order(order)).order(), order);
    }
    let none = gcrd::factor(&product, &digits(10).with_order(2)).unwrap();
    assert_eq!(none.status, Status::Undecided);
}

#[test]
fn irreducible_operators_stay_undecided_at_any_precision() {
    for equation in ["D^2 - t", "t*D^2 + D + t", "(t - t^2)*D^2 + (1 - 2*t)*D - 0.25", "D^2 + 1"] {
        for count in [5, 12] {
            let answer = gcrd::factor(&op(equation), &digits(count).with_degree(6)).unwrap();
            assert_eq!((answer.status, answer.order()), (Status::Undecided, 0), "{equation}");
            assert!(!answer.is_highest_order());
        }
    }
}

#[test]
fn a_truncated_series_is_no_factor_although_it_meets_the_rule() {
    // Legendre's equation for ν = 50.5. Its terms cancel so much that 45 of a series solve it to rounding.
    let legendre = op("(1 - t^2)*D^2 - 2*t*D + 2600.75");
    assert_eq!(
        gcrd::factor(&legendre, &digits(5).with_degree(60)).unwrap().status,
        Status::Undecided
    );
}

#[test]
fn a_factor_beyond_the_tolerance_is_not_given() {
    let spoiled = &op("(D + t)*(t*D^2 + 2*D + 3)") + &op("1e-6*t");
    assert_eq!(
        gcrd::factor(&spoiled, &digits(10).with_degree(3)).unwrap().status,
        Status::Undecided
    );
    assert!(certified(&spoiled, &digits(5)).distance > 1e-9);

    // Doubles do not see this error.
    let long = "(D + t)*(t*D^2 + 2*D + 3) + 1e-20*t";
    assert_eq!(
        result("factor", &[long], json!({"digits": 30, "degree": 3}))["status"],
        "undecided"
    );
    assert_eq!(result("factor", &[long], json!({"digits": 19}))["precise"]["factor"][2][1], "1");
    let exact = result("factor", &[long], json!({"exact": true, "degree": 3}));
    assert_eq!(exact["status"], "irreducible");
}

#[test]
fn rounded_factors_are_recognized_and_proved() {
    let divisor = op("(2*t - 3)*D^2 + 7*t*D + 5");
    let product = rounded(&(&op("(3*t + 1)*D + t - 4") * &divisor), 10);
    let answer =
        gcrd::factor(&product, &digits(10).with_recognize(true).with_proof(Proof::Precise))
            .unwrap();
    assert_eq!(answer.recognized, Some(integers(&divisor)));
    let precise = answer.precise.unwrap();
    let cofactor = &precise.result.cofactors[0];
    assert_eq!(
        &cofactor.denominator * &precise.nearby[0],
        &cofactor.numerator * &precise.result.divisor
    );
}

#[test]
fn large_integers_and_repeated_factors_are_exact() {
    let large = exact::Operator::from_rows([
        vec![31415926535897932384627_i128, -27182818284590452353602],
        vec![14142135623730950488016, 17320508075688772935274],
    ]);
    let cofactor = integers(&op("D^2 + t"));
    assert_eq!(exactly(&(&cofactor * &large), &Options::new()), large);

    for repeated in ["t*D^2 + D + t", "(3*t - 1)*D^2 + (7*t - 4)*D + 5*t - 2"].map(op) {
        assert_eq!(
            exactly(&integers(&(&repeated * &repeated)), &Options::new()),
            integers(&repeated)
        );
    }
}

#[test]
fn a_repeated_factor_keeps_its_zeros() {
    for repeated in ["D + t", "D - 3*t^3", "D^2 - t"].map(op) {
        let square = &repeated * &repeated;
        assert_eq!(exactly(&integers(&square), &Options::new()).order(), repeated.order());
        assert_eq!(certified(&square, &digits(12)).order(), repeated.order());
    }
}

#[test]
fn the_text_multiplies_out_to_the_operator_as_typed() {
    for (operator, count) in [
        ("6*(t*D + 1)*(D^2 - t)*(D - 2)", 3),
        ("1/(t + 1)*(D^4 - 1)", 3),
        ("(1 - t^2)*D^2 - 2*t*D + 6", 2),
        ("(t^2 + 1)/3*D^3", 3),
    ] {
        let printed = text(operator, json!({})).result;
        let product = printed.lines().find_map(|line| line.strip_prefix("Product: ")).unwrap();
        let factors = product.split(" * ").filter(|part| part.contains('D'));
        assert_eq!(factors.count(), count, "{product}");
        let [typed, multiplied] =
            [operator, product].map(|text| result("product", &[text], json!({})));
        assert_eq!(typed["exact"], multiplied["exact"], "{product}");
    }
}

#[test]
fn notes_say_what_was_searched_and_what_would_help() {
    let airy = result("factor", &["D^2 - 1.5*t"], json!({"degree": 4}));
    assert!(has_note(&airy, "up to degree 4") && has_note(&airy, "proves nothing"));
    assert!(has_note(&airy, "if they are rounded"));
    for (count, is_few) in [(3, true), (12, false)] {
        let bessel =
            result("factor", &["t*D^2 + D + 1.5*t"], json!({"digits": count, "degree": 2}));
        assert_eq!(has_note(&bessel, "more digits"), is_few, "{bessel}");
    }
    assert!(has_note(
        &result("factor", &["D^2 - 2*D + 1"], json!({"digits": 8})),
        "hardly determine"
    ));
    assert!(has_note(&result("factor", &["D + 0.5*t"], json!({})), "no factor was sought"));
}

#[test]
fn the_json_is_that_of_find_with_one_name_changed() {
    for (operator, fields) in [("D^2 - 1", json!({})), ("D^2 - 1.0", json!({"digits": 8}))] {
        let mut fields = fields;
        (fields["precise"], fields["explain"]) = (true.into(), true.into());
        let factor = result("factor", &[operator], fields.clone());
        let find = result("find", &[operator, "D + 1"], fields);
        for part in [None, Some("exact"), Some("precise")] {
            let names = |whole: &Value| {
                let fields = part.map_or(whole, |name| &whole[name]).as_object().cloned();
                let names = fields
                    .unwrap_or_default()
                    .into_iter()
                    .map(|(name, _)| name.replace("gcrd", "factor"));
                names.filter(|name| name != "factorization").collect::<Vec<_>>()
            };
            assert_eq!(names(&factor), names(&find));
        }
        assert_eq!(factor["steps"][0]["outcome"] == "certified", factor["exact"].is_null());
    }
}

#[test]
fn bad_questions_are_refused_by_name() {
    for (operator, fields, cause) in [
        ("Sn^2 - 1.5", json!({"digits": 5}), "not a recurrence"),
        ("D^2 - 1", json!({"order": 2}), "less than the operator's order 2"),
        ("D^2 - 1", json!({"tol": 1e-3, "norm": "relative"}), "other than coefficientwise"),
        ("D^2 - 1", json!({"degree": 100_000}), "the degree is 100000"),
    ] {
        assert!(refusal("factor", [operator], fields).contains(cause), "{cause}");
    }
    assert_eq!(gcrd::factor(&Operator::zero(), &Options::new()), Err(Error::ZeroOperator(1)));
}

#[test]
fn a_time_limit_leaves_it_undecided() {
    let (product, options) = (op("(D + t)*(D^2 - t)"), Options::new().with_timeout(Duration::ZERO));
    let answer = gcrd::factor(&product, &options).unwrap();
    assert!(answer.status == Status::Undecided && answer.notes.contains(&Note::Interrupted));
}
