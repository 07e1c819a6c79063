//! Complex coefficients: planted factors, sound bounds, and the commands that take them.

use gcrd::complex::{self, Answer};
use gcrd::{Algebra, ComplexOperator, Error, Norm, Options, Proof, Status};
use gcrd_testkit::Random;
use serde_json::json;

use crate::common::{EXAMPLE, op, within};
use crate::dispatch::{has_note, refusal, result};

const ALGEBRAS: [Algebra; 2] = [Algebra::Differential, Algebra::Shift];

fn parsed(text: &str) -> ComplexOperator {
    gcrd::parse_complex(text, Algebra::Differential).unwrap()
}

/// Checks that denominator·nearby = numerator·gcrd, and that the distance is that of the nearby operators.
#[track_caller]
fn assert_certificate(given: &[ComplexOperator], answer: &Answer, algebra: Algebra) {
    assert_eq!(answer.status, Status::Found, "{given:?}");
    for (cofactor, nearby) in answer.cofactors.iter().zip(&answer.nearby) {
        let left = cofactor.denominator.times(nearby, algebra);
        let right = cofactor.numerator.times(&answer.gcrd, algebra);
        assert!((&left - &right).norm() < 1e-10 * left.norm(), "{nearby}");
    }
    let changes = given.iter().zip(&answer.nearby).map(|(f, nearby)| (nearby - f, f));
    let squares: f64 = match answer.norm {
        Norm::Absolute => changes.map(|(change, _)| change.norm().powi(2)).sum(),
        Norm::Relative => changes.map(|(change, f)| (change.norm() / f.norm()).powi(2)).sum(),
        _ => {
            let shares: Vec<f64> = changes
                .flat_map(|(change, f)| {
                    f.terms().map(move |(i, j, c)| (change.coefficient(i, j) / c).norm_sqr())
                })
                .collect();
            shares.iter().sum::<f64>() / shares.len() as f64
        }
    };
    assert!((squares.sqrt() - answer.distance).abs() <= 1e-3 * answer.distance + 1e-14);
}

#[test]
fn planted_factors_are_found_in_every_norm() {
    let mut random = Random::new(36);
    for trial in 0..36 {
        let (algebra, noise) = (ALGEBRAS[trial % 2], 10_f64.powi(-5 - trial as i32 % 7));
        let norm = [Norm::Relative, Norm::Absolute, Norm::Coefficientwise][trial % 3];
        let (order, degree) = (random.size(1..=3), random.size(0..=2));
        let divisor = random.complex_operator(order, degree);
        let pair = [1, 2].map(|order| {
            let clean = random.complex_operator(order, 1).times(&divisor, algebra);
            random.complex_blurred(&clean, noise)
        });
        let size = if norm == Norm::Absolute { pair[0].norm() + pair[1].norm() } else { 2.0 };
        let options = within(size * noise).with_norm(norm).with_algebra(algebra);
        let answer = complex::find(&pair, &options).unwrap();
        assert_certificate(&pair, &answer, algebra);
        assert_eq!((answer.gcrd.order(), answer.gcrd.degree()), (order, degree), "trial {trial}");
    }
}

/// A bound holds for every tuple with a factor, so it cannot pass the distance of the planted one.
#[test]
fn no_bound_excludes_a_planted_tuple() {
    let mut random = Random::new(37);
    let mut coprime = 0;
    for trial in 0..40 {
        let algebra = ALGEBRAS[trial % 2];
        let degree = random.size(0..=2);
        let divisor = random.complex_operator(1, degree);
        let clean = [1, 2].map(|order| random.complex_operator(order, 1).times(&divisor, algebra));
        let pair = clean.each_ref().map(|f| random.complex_blurred(f, 1e-3));
        let planted = (&pair[0] - &clean[0]).norm().hypot((&pair[1] - &clean[1]).norm());
        let options = within(1e-11).with_norm(Norm::Absolute).with_algebra(algebra);
        let answer = complex::find(&pair, &options).unwrap();
        assert!(answer.next_order_bound.unwrap() <= planted, "trial {trial}");
        coprime += usize::from(answer.status == Status::Coprime);
    }
    assert!(coprime >= 36, "{coprime}");
}

/// Multiplied by their conjugates, these pairs would share a real factor of order 2.
#[test]
fn mirrored_roots_are_not_shared() {
    for pair in [
        ["(D - 2.0)*(D - 1 - 2*I)", "(D + 3.0)*(D - 1 + 2*I)"],
        ["(D + 1.0)*(D - I*t)", "(D + t)*(D + 1.0*I*t)"],
    ] {
        let answer = complex::find(&pair.map(parsed), &within(1e-6)).unwrap();
        assert_eq!(answer.status, Status::Coprime, "{pair:?}");
    }
}

#[test]
fn real_operators_may_move_to_complex_ones() {
    let real = gcrd::find(&EXAMPLE.map(op), &Options::new().with_order(1)).unwrap();
    let answer = complex::find(&EXAMPLE.map(parsed), &Options::new().with_order(1)).unwrap();
    assert!(answer.distance <= real.distance * (1.0 + 1e-6));

    // Over the real numbers these two share both roots or none.
    let pair = ["D^2 + 1", "D^2 + 1.001"].map(parsed);
    let answer = complex::find(&pair, &Options::new().with_order(1)).unwrap();
    assert_certificate(&pair, &answer, Algebra::Differential);
    assert!(answer.distance < 1e-3);
}

/// The solution t − i gives the divisor (t − i)·D − 1, whose leading coefficient divides neither operator's.
#[test]
fn cofactors_may_have_complex_denominators() {
    let mut random = Random::new(38);
    let clean = ["D^2 + (2 + I)*(t - I)*D - 2 - I", "D^3 + I*t*D^2 + (t - I)*D - 1"].map(parsed);
    let pair = clean.each_ref().map(|f| random.complex_blurred(f, 1e-9));
    let answer = complex::find(&pair, &Options::new().with_digits(8)).unwrap();
    assert_certificate(&pair, &answer, Algebra::Differential);
    assert!((&answer.gcrd - &parsed("(t - I)*D - 1")).norm() < 1e-7, "{}", answer.gcrd);
    assert_eq!(answer.cofactors[0].denominator.degree(), 1);
}

#[test]
fn long_polynomials_have_their_gcd() {
    let mut random = Random::new(39);
    let divisor = random.complex_operator(0, 10);
    let pair = [150, 140].map(|degree| {
        let clean = random.complex_operator(0, degree).times(&divisor, Algebra::Differential);
        random.complex_blurred(&clean, 1e-10)
    });
    let found = complex::polynomial_gcd(&pair, &within(1e-9)).unwrap();
    let monic = |f: &ComplexOperator| f.divided(f.coefficient(0, 10));
    assert!((&monic(&found.gcd) - &monic(&divisor)).norm() < 1e-6, "{}", found.gcd);
    assert!(found.answer.next_order_bound.unwrap() > 1e-9);
}

#[test]
fn options_for_real_coefficients_are_refused_by_name() {
    let pair = ["D - I", "D^2 + 1"].map(parsed);
    for options in [
        Options::new().with_digits(30),
        Options::new().with_recognize(true),
        Options::new().with_proof(Proof::Precise),
        Options::new().with_nearest(true),
    ] {
        assert!(matches!(complex::find(&pair, &options), Err(Error::NotForComplex(_))));
    }
    let cause = refusal("lclm", ["D - I", "D + 1"], json!({}));
    assert!(cause.contains("complex") && cause.contains("find"), "{cause}");
}

#[test]
fn exact_results_are_in_gaussian_integers() {
    let found = result("find", &["(D + t)*(2*D - I*t)", "(I*D + 1)*(2*D - I*t)"], json!({}));
    assert_eq!(
        found["exact"]["gcrd"],
        json!({"re": [["0", "0"], ["2"]], "im": [["0", "-1"], ["0"]]})
    );
    assert_eq!(result("find", &["D - I", "D + I"], json!({}))["status"], "coprime");
    let found = result("gcd", &["x^2 + 1", "x^2 - 2*I*x - 1"], json!({}));
    assert_eq!(found["exact"]["gcd"], json!({"re": ["0", "1"], "im": ["-1", "0"]}));
}

#[test]
fn the_ring_operations_keep_complex_denominators() {
    // D·1/(t − i) = ((t − i)·D − 1)/(t − i)².
    let product = result("product", &["D", "1/(t - I)"], json!({}));
    assert_eq!(
        product["exact"]["denominator"],
        json!({"re": ["-1", "0", "1"], "im": ["0", "-2", "0"]})
    );
    let adjoint = result("adjoint", &["0.5*I*t*D"], json!({}));
    assert_eq!(adjoint["operator"]["im"], json!([[-0.5], [0.0, -0.5]]));
    let division = result("divide", &["D^2 + 1.0", "D - I"], json!({}));
    assert!(division["distance"].as_f64().unwrap() < 1e-15, "{division}");
}

#[test]
fn a_letter_is_the_unit_only_beside_another_variable() {
    let found = result("find", &["Dx - 2*i*x", "Dx - 2.0*i*x"], json!({}));
    assert!(found["gcrd"]["im"].is_array() && has_note(&found, "imaginary unit"), "{found}");
    assert_eq!(result("gcd", &["i^2 - 1", "i + 1"], json!({}))["gcd"], json!([1.0, 1.0]));
    let named = result("gcd", &["x^2 + 1", "x + k"], json!({"imaginary": "k"}));
    assert_eq!(named["gcd"]["im"], json!([1.0, 0.0]));
}
