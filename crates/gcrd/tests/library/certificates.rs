//! Nothing false is found, and what is true still is, where small coefficients matter.

use gcrd::{
    Document, Norm, Note, Operator, Options, Status, Tidy, divide, find, gcld, polynomial_gcd,
    primitive, profile,
};
use gcrd_testkit::Random;

use crate::common::oracle::{assert_certificate, assert_identity};
use crate::common::{assert_parallel, certified, op, rounded, within};

fn coefficientwise(tolerance: f64) -> Options {
    within(tolerance).with_norm(Norm::Coefficientwise)
}

fn assert_same_zeros(found: &Operator, expected: &Operator) {
    let places = |x: &Operator| x.terms().map(|(i, j, _)| (i, j)).collect::<Vec<_>>();
    assert_eq!(places(found), places(expected), "{found}");
}

/// Each of its coefficients is zero, or a digit times a power of ten up to `spread`.
fn sparse(random: &mut Random, order: usize, spread: usize) -> Operator {
    loop {
        let drawn = Operator::from_fn(order, 2, |_, _| {
            let size = 10_f64.powi(random.size(0..=2 * spread) as i32 - spread as i32);
            let digit = (random.size(1..=9) as f64).copysign(random.uniform());
            if random.size(0..=9) < 3 { 0.0 } else { digit * size }
        });
        if drawn.order() == order && !drawn.is_zero() {
            return drawn;
        }
    }
}

#[test]
fn sparse_operators_of_wild_scales() {
    let mut random = Random::new(1);
    let (mut spoiled_found, mut spoiled_refused) = (0, 0);
    for trial in 0..60 {
        let (spread, noise) = ([1, 3, 6][trial % 3], 10_f64.powi(-4 - trial as i32 % 8));
        let order = random.size(1..=2);
        let divisor = sparse(&mut random, order, spread);
        let mut pair = [1, trial % 2].map(|order| {
            let clean = &sparse(&mut random, order, spread) * &divisor;
            clean.map(|_, _, c| c * (1.0 + noise * random.uniform()))
        });
        assert!(certified(&pair, &coefficientwise(noise)).order() >= order);

        let least = pair[0].terms().map(|term| term.2.abs()).fold(f64::INFINITY, f64::min);
        pair[0] = pair[0].map(|_, _, c| if c.abs() == least { 2.0 * c } else { c });
        let absolute = within(least / 100.0).with_norm(Norm::Absolute);
        let options =
            [absolute, within(10.0 * noise), coefficientwise(noise)][trial / 3 % 3].clone();
        let answer = find(&pair, &options).unwrap();
        if answer.status == Status::Found {
            assert_certificate(&pair, &answer);
            spoiled_found += 1;
        } else {
            spoiled_refused += 1;
        }
    }
    assert!(spoiled_found >= 5 && spoiled_refused >= 5, "{spoiled_found}, {spoiled_refused}");
}

#[test]
fn a_small_coefficient_that_is_wholly_wrong_is_no_factor() {
    for (texts, options) in [
        (["D^2 + 1e-13*D + 1", "D^2 - 1e-13*D + 1"], Options::new().with_digits(5)),
        (["D^2 + 1e-13*D + 1", "D^2 + 1"], Options::new().with_digits(5)),
        (["D^2 + 1e16", "D^2 + 4e16"], within(1e-3).with_norm(Norm::Absolute)),
    ] {
        assert_eq!(find(&texts.map(op), &options).unwrap().order(), 0, "{texts:?}");
    }
    let damped = certified(
        &["D^2 + 1e-13*D + 1", "D^2 + 1.00002e-13*D + 1"].map(op),
        &coefficientwise(1e-4),
    );
    assert!((damped.gcrd.coefficient(1, 0) / 1.00001e-13 - 1.0).abs() < 1e-9);
    // Each ratio of damping to the rest moves by 1e-5, shared as 2/3, 1/3 and 1/3.
    assert!((damped.distance / (1e-5 * 2_f64.sqrt() / 3.0) - 1.0).abs() < 1e-3);
}

/// For y a Taylor polynomial of a solution, y·D − y′ nearly divides any operator, with a denominator.
#[test]
fn a_denominator_does_not_give_an_irreducible_operator_a_factor() {
    let mut series = [0.0; 25];
    series[0] = 1.0;
    (3..25).step_by(3).for_each(|n| series[n] = series[n - 3] / (n * (n - 1)) as f64);
    let derivative: Vec<f64> = (1..25).map(|n| -(n as f64) * series[n]).collect();
    let pair = [op("D^2 - t"), Operator::from_rows(&[derivative, series.to_vec()])];
    let answer = find(&pair, &within(1e-8)).unwrap();
    assert_ne!(answer.status, Status::Found);
    let division = divide(&pair[0], &pair[1], &Options::new());
    assert!(division.is_err() || division.is_ok_and(|found| found.distance > 0.1));
}

/// Operators of order 1 share a factor only if they are proportional over the rational functions.
#[test]
fn a_denominator_that_nearly_cancels_hides_no_difference() {
    let pair = ["(9*t^2 + 8*t)*D + 4e6", "(9*t^2 + 8*t)*D + t + 4e6"].map(op);
    let answer = find(&pair, &within(0.01).with_norm(Norm::Absolute)).unwrap();
    assert_eq!(answer.status, Status::Coprime);
}

/// Both have the solutions of 2t·D − 1 and of Bessel's operator, and denominators with a factor t.
#[test]
fn noise_in_the_lowest_powers_of_a_denominator_is_cleared() {
    let pair = [
        "4*t^3*D^5 + 4*t^2*D^4 - (116*t^3 + 69*t)*D^3 - (60*t^2 + 66)*D^2 + (123*t - 120*t^3)*D + 60*t^2 - 33",
        "-2*t^3*D^5 + t^2*D^4 + (76*t^3 + 48*t)*D^3 + (42*t^2 + 42)*D^2 + (78*t^3 - 78*t)*D + 21 - 39*t^2",
    ];
    let answer = certified(&pair.map(|f| rounded(&op(f), 8)), &Options::new().with_order(3));
    assert!(answer.distance < 2e-8, "{}", answer.distance);
}

#[test]
fn a_gcrd_has_neither_dust_nor_a_factor_t() {
    let quintic = "theta^4 - 5*t*(5*theta + 1)*(5*theta + 2)*(5*theta + 3)*(5*theta + 4)";
    for (given, primitive) in [
        ("D^3 - t".to_owned(), "D^3 - t".to_owned()),
        ("t^2*D^2 + t*D + t^2 - 4".to_owned(), "t^2*D^2 + t*D + t^2 - 4".to_owned()),
        (quintic.to_owned(), format!("1/t*({quintic})")),
    ] {
        for digits in [12, 8] {
            let multiple = |cofactor| rounded(&(&op(cofactor) * &op(&given)), digits);
            let pair = ["t*(3*t + 2)*D + 5*t - 1", "t*(t - 7)*D + 4"].map(multiple);
            let answer = certified(&pair, &Options::new().with_digits(digits as u32));
            assert_same_zeros(&answer.gcrd, &op(&primitive));
        }
    }
}

#[test]
fn digits_speak_of_the_typed_numbers() {
    let solve = |text: &str, digits| {
        let mut document = Document::new();
        document.read(text).unwrap();
        let options = Options::new().with_digits(digits);
        let typed = options.clone().with_term_sizes(document.term_sizes().to_vec());
        [typed, options].map(|options| find(document.operators(), &options).unwrap())
    };
    for text in [
        "theta^2 - 1.001*theta + t; theta^2 - 1.0014*theta + t",
        "theta^2 - 1.000*theta + t; theta^2 - 1.0004*theta + t",
        "(D - 1.000)*(D + 1.000); (D - 1.0004)*(D + 1.0001)",
        "1/(t - 1.000)*D + t + 1.000; 1/(t - 1.0004)*D + t + 1.0001",
    ] {
        let [typed, expanded] = solve(text, 4);
        assert!(typed.next_order_bound.is_none() && typed.status == Status::Found, "{text}");
        assert!(
            matches!(typed.notes[..], [Note::Cancellation(_)]) && expanded.order() < typed.order()
        );
        assert_eq!(solve(text, 6)[0].status, Status::Coprime, "{text}");
    }
    let [typed, expanded] = solve("(D + 1)*(D + 0.3333*t); (t*D + 2)*(D + t/3)", 4);
    assert_eq!((&typed, typed.order()), (&expanded, 1));
}

#[test]
fn a_subnormal_coefficient_is_uncertain_by_its_spacing() {
    let status =
        |texts: [&str; 2]| find(&texts.map(op), &Options::new().with_digits(8)).unwrap().status;
    assert_ne!(status(["D - 1e-320/3", "3*D - 1e-320"]), Status::Coprime);
    assert_eq!(status(["D - 1e-320/2", "3*D - 1e-320"]), Status::Coprime);
}

#[test]
fn content_is_whole_or_says_that_it_may_not_be() {
    for content in ["t^2 - 1", "t^2 - 1.1"] {
        let given = op(&format!("({content})*(t^4*D^3 + t^2*D^2 + t*D + 1)"));
        let found = primitive(&given, &Options::new()).unwrap();
        let found_content = Operator::from(&found.content);
        assert_parallel(&found_content, &op(content), 1e-14);
        let left = (&Operator::one(), &found.nearby);
        assert_identity(left, &[(&found_content, &found.primitive)], found.norm, 1e-14);
        assert_eq!((found.next_order_bound, found.notes), (None, vec![]));
    }
    // The nearest pair of degree 2 is just outside the tolerance, and its bound just inside.
    let pair =
        ["(x - 1)*(x - 2)*(x + 5)", "(x - 1)*(x - 2.3)*(x - 7)"].map(|text| op(text).leading());
    let distance = polynomial_gcd(&pair, &Options::new().with_order(2)).unwrap().answer.distance;
    let answer = polynomial_gcd(&pair, &within(0.9999 * distance)).unwrap().answer;
    assert_eq!((answer.order(), answer.notes), (1, vec![Note::HigherDegreeNotExcluded]));
}

#[test]
fn a_left_divisor_meets_the_rule_on_its_own_side() {
    let divisor = op("t^2*D^2 + 1e-9*t*D + t^3");
    let pair = ["D^2 + 3", "t*D - 1e-6"].map(|cofactor| rounded(&(&divisor * &op(cofactor)), 8));
    let found = gcld(&pair, &Options::new().with_digits(8)).unwrap();
    assert_eq!((found.status, found.gcld.order()), (Status::Found, 2));
    for (cofactor, nearby) in found.cofactors.iter().zip(&found.nearby) {
        let left = (nearby, &Operator::from(&cofactor.denominator));
        assert_identity(left, &[(&found.gcld, &cofactor.numerator)], found.norm, 5e-8);
    }
}

#[test]
fn division_does_not_fit_noise_with_a_denominator() {
    let divisor = op("(7*t + 1)*D + 1");
    let dividend = op("(t + 0.14285714)*D^2 + (t + 1.2857143)*D + 0.14285714");
    let found = divide(&dividend, &divisor, &Options::new()).unwrap();
    assert_eq!(found.quotient.denominator.coefficients(), [1.0]);
    assert!((&found.quotient.numerator - &op("(D + 1)/7")).norm() < 1e-8);
    let right = [(&found.quotient.numerator, &divisor)];
    assert_identity((&Operator::one(), &found.nearby), &right, found.norm, found.distance);
}

#[test]
fn a_profile_looks_past_an_exact_factor_and_agrees_with_find() {
    for (texts, order) in [
        (["(D + 1)*(D - 0.33333)*D", "(D + 2)*(D - 1/3)*D"], 2),
        (["(D + 1)*(D - 0.333)*(D + t)", "(D + 2)*(D - 1/3)*(D + t)"], 2),
        (["(D + 1)*(D - 3)*D", "(D + 5)*(D - 1/3)*D"], 1),
        (["D^2 - t", "D^2 - t"], 2),
    ] {
        let (pair, found) = (texts.map(op), profile(&texts.map(op), &Options::new()).unwrap());
        assert_eq!(found.widest_gap, Some(order), "{texts:?}");
        assert_eq!(certified(&pair, &within(found.suggested_tolerance.unwrap())).order(), order);
        assert!(found.entries.iter().all(|entry| entry.lower_bound <= entry.distance().unwrap()));
    }
}

#[test]
fn rounding_for_display_keeps_every_term_and_every_integer() {
    for norm in [Norm::Relative, Norm::Absolute, Norm::Coefficientwise] {
        let tidy = |text| Tidy::new(&[op(text)], norm, 1e-3).round(&op(text));
        assert_eq!(tidy("D + 1234567890123456"), op("D + 1234567890123456"));
        assert_eq!(tidy("D + 123456789012.26"), op("D + 123456789012.3"));
        assert_eq!(tidy("1.23456789e-14*D^2 + D"), op("1.234568e-14*D^2 + D"));
        assert_same_zeros(&tidy("D + t + 1.5e-30"), &op("D + t + 1"));
    }
}
