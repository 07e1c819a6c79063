//! Changes that should not matter, and the corners of the problem.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use gcrd::{Error, Method, Norm, Note, Operator, Options, Reconstruction, Status, find};
use gcrd_testkit::Random;

use crate::common::{EXAMPLE, assert_parallel, certified, op, within};

#[test]
fn constants_and_the_order_of_the_operators_do_not_matter() {
    let mut random = Random::new(1);
    for norm in [Norm::Relative, Norm::Coefficientwise] {
        for scales in [[3.0, -0.7], [1e150, 1e-150], [1e-300, 1e300]] {
            let (pair, options) =
                (random.planted(&[1, 2], 2, 2, 1e-7).noisy, within(1e-4).with_norm(norm));
            let plain = certified(&pair, &options);
            let changed =
                certified(&[pair[1].scaled(scales[0]), pair[0].scaled(scales[1])], &options);
            assert_parallel(&changed.gcrd, &plain.gcrd, 1e-9);
            assert!((changed.distance / plain.distance - 1.0).abs() < 1e-5);
        }
    }
}

#[test]
fn the_unit_of_the_variable_does_not_matter_coefficientwise() {
    let stretched = |operator: &Operator, factor: f64| {
        operator.map(|i, j, c| c * factor.powi(j as i32 - i as i32))
    };
    let mut random = Random::new(2);
    for factor in [1e3, 1e-3, 1e20].repeat(3) {
        let (pair, options) =
            (random.planted(&[2, 1], 2, 2, 1e-9).noisy, Options::new().with_digits(7));
        let plain = certified(&pair, &options);
        let changed =
            certified(&[stretched(&pair[0], factor), stretched(&pair[1], factor)], &options);
        assert_parallel(&stretched(&changed.gcrd, 1.0 / factor), &plain.gcrd, 1e-10);
        assert!((changed.distance / plain.distance - 1.0).abs() < 1e-4);
    }
}

#[test]
fn divisors_equals_content_and_units() {
    for (texts, gcrd) in [
        (&["(D + t)*(t*D^2 - 3)", "t*D^2 - 3"][..], "t*D^2 - 3"),
        (&["D^2 + t", "D^2 + t", "-2*D^2 - 2*t"], "D^2 + t"),
        (&["(t^2 + 1)*(D + t)", "(t^2 + 1)*(t - 3)*(D + t)"], "D + t"),
        (&["t*(D + 1)*(D - t)", "t^2*D*(D - t)"], "D - t"),
        (&["D*(D - 1)*(D - 2)", "(D - 1)*(D - 2)*(D - 3)", "(D - 2)*(D - 3)*D"], "D - 2"),
    ] {
        let operators: Vec<Operator> = texts.iter().map(|text| op(text)).collect();
        assert_parallel(&certified(&operators, &Options::new()).gcrd, &op(gcrd), 1e-13);
    }
    let unit = find(&[op("D^2 + 1"), op("t + 1")], &within(0.5)).unwrap();
    assert_eq!((unit.status, unit.next_order_bound), (Status::Coprime, None));
}

#[test]
fn a_coefficient_without_uncertainty_stays_fixed() {
    let pair = [op("(D + 1)*(D + t) + 0.001*t"), op("(D - t)*(D + t) - 0.002")];
    let uncertainties =
        pair.iter().map(|f| f.map(|i, _, _| if i == 2 { 0.0 } else { 1e-3 })).collect();
    let answer = certified(&pair, &within(5.0).with_uncertainties(uncertainties));
    assert_eq!(answer.norm, Norm::Weighted);
    assert!(answer.nearby.iter().all(|near| near.leading().coefficients() == [1.0]));
    assert!(answer.gcrd.angle_to(&op("D + t")) < 2e-3);
}

#[test]
fn notes_say_what_the_numbers_hide() {
    assert_eq!(certified(&EXAMPLE.map(op), &within(5e-3)).notes, [Note::CoefficientsWipedOut(1)]);
    let collapsing =
        certified(&[op("0.001*D + 1"), op("0.001*D - 1")], &Options::new().with_order(1));
    assert_eq!(collapsing.notes, [Note::InfimumNotAttained]);
}

#[test]
fn a_stopped_search_claims_nothing_false() {
    let planted = Random::new(3).planted(&[2, 2], 2, 2, 1e-3);
    let at_once = find(&planted.noisy, &within(1e-2).with_timeout(Duration::ZERO)).unwrap();
    assert_eq!((at_once.status, at_once.notes), (Status::Undecided, vec![Note::Interrupted]));
    let mut statuses = Vec::new();
    for allowed in [3, 10, 30, 100, 1000] {
        let polls = AtomicUsize::new(0);
        let options =
            within(1e-2).with_cancel(move || polls.fetch_add(1, Ordering::Relaxed) >= allowed);
        let answer = find(&planted.noisy, &options).unwrap();
        if answer.status != Status::Undecided {
            crate::common::oracle::assert_certificate(&planted.noisy, &answer);
        }
        statuses.push(answer.status);
    }
    assert!(statuses.contains(&Status::Undecided) && statuses.contains(&Status::Found));
}

#[test]
fn bad_problems_are_refused_by_name() {
    let (d, exact) = (op("D"), Options::new());
    let refusal = |second: Operator, options: &Options| {
        find(&[d.clone(), second], options).unwrap_err().to_string()
    };
    assert_eq!(find(&[], &exact), Err(Error::TooFewOperators(0)));
    assert_eq!(refusal(Operator::zero(), &exact), "operator 2 is zero");
    assert!(
        refusal(d.scaled(f64::NAN), &exact)
            .contains("operator 2 has a coefficient that is not finite")
    );
    assert!(refusal(d.clone(), &within(-1.0)).contains("tol must be"));
    assert!(refusal(d.clone(), &within(1.0).with_order(1)).contains("cannot be combined"));
    assert!(refusal(d.clone(), &Options::new().with_order(2)).contains("between 1 and 1"));
    assert!(
        refusal(d.clone(), &Options::new().with_uncertainties(vec![d.clone()]))
            .contains("operator 2 needs")
    );
    assert!(
        refusal(Operator::monomial(1001, 0), &exact)
            .contains("order is 1001, above the limit of 1000")
    );
    assert!(refusal(Operator::monomial(900, 900), &exact).contains("memory"));
    let by_paper = within(1e-3).with_method(Method::Svd(Reconstruction::Weighted));
    assert!(refusal(Operator::monomial(20, 20), &by_paper).contains("svd method needs"));
    assert!(matches!(gcrd::adjoint(&Operator::monomial(1000, 1000)), Err(Error::TooLarge { .. })));
    assert!(matches!(
        gcrd::product(&[Operator::monomial(1000, 0), Operator::monomial(0, 1000)]),
        Err(Error::TooLarge { .. })
    ));
}
