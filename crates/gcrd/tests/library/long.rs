//! Answers in fractions: to hundreds of digits, with exact identities, and recognized as integers.

use dashu_base::Abs;
use gcrd::exact::{self, Rational};
use gcrd::{
    Algebra, Answer, Document, Error, Norm, Notation, Note, Operator, Options, Precise, Proof,
    Status, Writer, bezout_of, divide, find, gcld, lclm_of, polynomial_gcd, primitive,
};
use gcrd_testkit::Random;

use crate::common::oracle::{self, assert_certificate};
use crate::common::{EXAMPLE, op, within};

const ROOT_TWO: &str = "1.4142135623730950488016887242096980785696718753769480731766797";

fn read(text: &str) -> exact::Operator {
    let mut document = Document::exact();
    document.read_one(text).unwrap();
    document.exact_operators()[0].clone()
}

/// At a scale at which no integer survives the rounding.
fn rounded(operator: &exact::Operator, digits: u32) -> exact::Operator {
    let scaled = operator.scaled(&(Rational::from(1000) / Rational::from(997)));
    read(&Writer::new(Notation::Text).with_decimals(Some(digits)).exact_operator(&scaled))
}

/// The doubles of `typed`, and the options that give their `digits`.
fn posed(typed: &[exact::Operator], digits: u32) -> (Vec<Operator>, Options) {
    let doubles = typed.iter().map(|f| f.to_floats().unwrap()).collect();
    (doubles, Options::new().with_digits(digits).with_typed(typed.to_vec()))
}

fn at_digits(clean: &[exact::Operator], digits: u32) -> (Vec<Operator>, Options) {
    posed(&clean.iter().map(|f| rounded(f, digits)).collect::<Vec<_>>(), digits)
}

fn largest(operator: &exact::Operator) -> Rational {
    operator.rows().iter().flatten().map(|c| c.clone().abs()).max().unwrap_or_default()
}

#[track_caller]
fn assert_close(found: &exact::Operator, expected: &exact::Operator, digits: usize) {
    let error = largest(&(found - expected)) * Rational::from(10).pow(digits as _);
    assert!(error <= largest(expected), "{found:?} for {expected:?}");
}

fn monic(operator: &exact::Operator) -> exact::Operator {
    operator.scaled(&(Rational::ONE / operator.rows()[operator.order()].last().unwrap()))
}

/// Holds the identities of a right divisor to `digits`, or to all if it says that they are exact.
#[track_caller]
fn assert_identities(precise: &Precise, algebra: Algebra, digits: usize) {
    for (cofactor, nearby) in precise.result.cofactors.iter().zip(&precise.nearby) {
        let left = cofactor.denominator.times(nearby, algebra);
        let right = cofactor.numerator.times(&precise.result.divisor, algebra);
        assert_close(&right, &left, digits);
        assert!(!precise.is_exact || left == right);
    }
}

/// The answer with an exact identity, whose doubles are a certificate too.
#[track_caller]
fn proved(operators: &[Operator], options: Options) -> Answer {
    let answer = find(operators, &options.with_proof(Proof::Precise)).unwrap();
    let precise = answer.precise.as_ref().unwrap();
    assert!(precise.is_exact, "{answer:?}");
    assert_identities(precise, Algebra::Differential, 30);
    let rounded: Vec<_> = precise.nearby.iter().map(|f| f.to_floats().unwrap()).collect();
    assert_eq!(rounded, answer.nearby);
    let distance = oracle::distance(operators, &rounded, answer.norm);
    assert!((distance - answer.distance).abs() < 1e-15, "{distance} for {}", answer.distance);
    let mut in_doubles = answer.clone();
    in_doubles.distance = distance;
    assert_certificate(operators, &in_doubles);
    answer
}

#[test]
fn products_keep_their_factor_to_every_digit() {
    let mut random = Random::new(1);
    for algebra in [Algebra::Differential, Algebra::Shift] {
        for (size, digits) in [(1, 16), (2, 30), (3, 100), (2, 300)] {
            let [u, v, divisor] = [(); 3].map(|()| random.exact_operator(size, size));
            let typed = [u, v].map(|cofactor| rounded(&cofactor.times(&divisor, algebra), digits));
            let (pair, options) = posed(&typed, digits);
            let answer = find(&pair, &options.with_algebra(algebra)).unwrap();
            assert!(answer.distance <= answer.tolerance.unwrap() && answer.is_highest_order());
            let (precise, digits) = (answer.precise.unwrap(), digits as usize);
            assert_eq!(precise.digits, Some(digits as u32));
            assert_identities(&precise, algebra, digits + 2);
            assert_close(&monic(&precise.result.divisor), &monic(&divisor), digits - 4);
            for (near, given) in precise.nearby.iter().zip(&typed) {
                assert_close(near, given, digits - 2);
            }
        }
    }
}

#[test]
fn a_denominator_is_refined_with_the_rest() {
    let (pair, options) = at_digits(&[read("D^2"), read("(D + 1)*((3*t - 1)*D - 3)")], 60);
    let precise = find(&pair, &options).unwrap().precise.unwrap();
    assert_identities(&precise, Algebra::Differential, 62);
    assert_close(&precise.result.cofactors[0].denominator, &read("t - 1/3"), 57);
}

#[test]
fn close_roots_that_doubles_take_for_content_stay_in_the_divisor() {
    let divisor = read("(t + 1.01)^8*D + (t + 1)^8");
    let (pair, options) = at_digits(&["D + t", "t*D - 2"].map(|left| &read(left) * &divisor), 38);
    let precise = find(&pair, &options).unwrap().precise.unwrap();
    assert_close(&monic(&precise.result.divisor), &divisor, 10);
}

#[test]
fn a_difference_beyond_double_precision_is_proved() {
    let (pair, options) = posed(&[read("(D + t)*(D - 1)"), read("(D + 2)*(D - 1 - 1e-30)")], 50);
    let answer = find(&pair, &options).unwrap();
    assert_eq!(answer.status, Status::Coprime);
    assert!((1e-33..1e-30).contains(&answer.next_order_bound.unwrap()), "{answer:?}");

    let left = [read("(D - 1)*(D + t)"), read("(D - 1 - 1e-30)*(D + 2)")];
    let (pair, options) = posed(&left, 50);
    let answer = gcld(&pair, &options).unwrap();
    assert!((1e-33..1e-30).contains(&answer.next_order_bound.unwrap()), "{answer:?}");
}

#[test]
fn the_verified_bound_never_excludes_a_factor_that_exists() {
    let mut random = Random::new(2);
    for trial in 0..20 {
        let algebra = [Algebra::Differential, Algebra::Shift][trial % 2];
        let mut draw = || random.exact_operator(1 + trial % 3, 2);
        let divisor = draw();
        let typed: Vec<_> =
            (0..2 + trial % 2).map(|_| rounded(&draw().times(&divisor, algebra), 25)).collect();
        let distance = {
            let (all, options) = posed(&typed, 25);
            find(&all, &options.with_algebra(algebra)).unwrap().distance
        };
        let (all, options) = posed(&typed, 40);
        let answer = find(&all, &options.with_algebra(algebra)).unwrap();
        assert_eq!(answer.status, Status::Coprime);
        assert!(answer.next_order_bound.unwrap() <= distance);
    }
}

/// In doubles, both pairs seem to share a factor of order 2.
#[test]
fn a_lower_order_remains_where_the_higher_one_is_too_far() {
    let exactly = [read("(D + t)*(D + 2)*(t*D - 1)"), read("(D - 3)*(D + 2 + 1e-25)*(t*D - 1)")];
    let (pair, options) = posed(&exactly, 50);
    let answer = find(&pair, &options).unwrap();
    assert!(answer.order() == 1 && answer.distance == 0.0 && answer.is_highest_order());

    let (pair, options) = at_digits(
        &[read("(D + t)*(D^2 + 1)*(D - 1/3)"), read("(D - t)*(D^2 + 1 + 1e-25)*(D - 1/3)")],
        50,
    );
    let answer = find(&pair, &options).unwrap();
    assert!(answer.order() == 1 && answer.is_highest_order(), "{answer:?}");
}

#[test]
fn a_tolerance_below_the_rounding_of_large_operators_needs_a_request() {
    let typed = vec![read("D - 100000000000000000001"), read("D - 100000000000000000002")];
    let (pair, _) = posed(&typed, 16);
    let options = within(0.1).with_norm(Norm::Absolute).with_typed(typed);
    assert_eq!(find(&pair, &options), Err(Error::BelowRounding(0.1)));
    // The leading coefficients move.
    let answer = find(&pair, &options.with_proof(Proof::Precise)).unwrap();
    assert!(answer.precise.unwrap().is_exact && answer.distance < 1e-19);
}

#[test]
fn the_toolbox_keeps_every_digit() {
    let root = read(ROOT_TWO);
    let factor = &read("D") - &root;
    let (pair, options) = posed(&[read("D^2 - 2"), &read("D + t") * &factor], 60);

    let multiple = lclm_of(&pair, &options).unwrap().precise.unwrap();
    assert_eq!(multiple.result.multiple.order(), 3);
    for (cofactor, nearby) in multiple.result.cofactors.iter().zip(&multiple.nearby) {
        let expected = &cofactor.denominator * &multiple.result.multiple;
        assert_close(&(&cofactor.numerator * nearby), &expected, 62);
    }
    let Precise { result, nearby, .. } = bezout_of(&pair, &options).unwrap().precise.unwrap();
    let sum = &(&result.multipliers[0] * &nearby[0]) + &(&result.multipliers[1] * &nearby[1]);
    assert_close(&sum, &(&result.scale * &factor), 59);

    let (pair, options) = posed(&[read("D^2 - 2"), factor.clone()], 60);
    let division = divide(&pair[0], &pair[1], &options).unwrap();
    assert!(division.distance < 1e-60);
    let quotient = &division.precise.unwrap().result.cofactors[0].numerator;
    assert_close(quotient, &(&read("D") + &root), 59);

    let (pair, options) = posed(&[read("D^2 - 2"), &factor * &read("t*D + 1")], 60);
    assert_close(&gcld(&pair, &options).unwrap().precise.unwrap().result.divisor, &factor, 59);

    let content = &read("t") - &root;
    let (pair, options) = posed(&[read("t^2 - 2"), content.clone()], 60);
    let found = polynomial_gcd(&[pair[0].leading(), pair[1].leading()], &options).unwrap();
    assert_close(&found.answer.precise.unwrap().result.divisor, &factor, 59);

    let (one, options) = posed(&[&read("(t^2 - 2)*D^2") + &content], 60);
    let split = primitive(&one[0], &options).unwrap().precise.unwrap().result;
    assert_close(&split.cofactors[0].numerator, &content, 59);
    assert_close(&split.divisor, &(&(&(&read("t") + &root) * &read("D^2")) + &read("1")), 59);
}

#[test]
fn an_exact_identity_is_sought_only_on_request() {
    let (pair, options) = (EXAMPLE.map(op), within(5e-3));
    let plain = find(&pair, &options).unwrap();
    let mut cheap = find(&pair, &options.clone().with_proof(Proof::IfCheap)).unwrap();
    assert!(cheap.precise.take().unwrap().is_exact && cheap == plain);
    assert!((proved(&pair, options).distance / plain.distance - 1.0).abs() < 1e-9);
    proved(&pair, Options::new().with_order(1));
}

#[test]
fn terms_outside_the_support_cancel_exactly() {
    // By a change in the cofactor, and where that has too few coefficients, in the divisor.
    for pair in
        [["D^2 - 2", "D - 1.4142"], ["D^4 - 2", "(D + 3)*(D^3 + 1.189*D^2 + 1.414*D + 1.682)"]]
    {
        let answer = proved(&pair.map(op), Options::new().with_digits(4));
        assert_eq!(answer.precise.unwrap().nearby[0].rows()[1], []);
    }
}

#[test]
fn a_divisor_that_needs_denominators_is_proved_in_simple_fractions() {
    // The Hermite polynomial t³ − 3t solves both.
    let (pair, _) = at_digits(&[read("D^4"), read("D^2 - t*D + 3")], 8);
    let answer = proved(&pair, Options::new().with_digits(8));
    assert_eq!(answer.precise.unwrap().result.divisor, read("(t^3 - 3*t)*D - 3*t^2 + 3"));
}

#[test]
fn a_proof_that_fails_says_so() {
    let pair = [op("D^2 - 2"), op("D - 1.4142135623730951")];
    let held = vec![op("0"), op("1")];
    let options = within(1e-6).with_uncertainties(held).with_proof(Proof::Precise);
    let answer = find(&pair, &options).unwrap();
    assert_eq!(answer.status, Status::Found);
    // No fraction is a root of D² − 2.
    assert!(!answer.precise.unwrap().is_exact && answer.notes.contains(&Note::NoExactIdentity));
}

fn recognized(divisor: &exact::Operator, digits: u32) -> Option<exact::Operator> {
    let (pair, options) =
        at_digits(&["D + 3*t", "t*D - 2"].map(|text| &read(text) * divisor), digits);
    let answer = find(&pair, &options.with_recognize(true)).unwrap();
    assert_eq!(answer.order(), divisor.order());
    answer.recognized
}

#[test]
fn an_irrational_coefficient_is_never_recognized() {
    for digits in [6, 8, 10, 12, 15, 25, 40] {
        for text in ["(t + 2)*D + 3*t - R", "(t + 2)*D + R*t + 2*R", "R*D^2 + t*D + 1"] {
            let divisor = read(&text.replace('R', ROOT_TWO));
            assert_eq!(recognized(&divisor, digits), None, "{text} at {digits}");
        }
    }
}

#[test]
fn simple_fractions_are_recognized_from_six_digits() {
    for text in ["(21*t + 3)*D + 77", "(9*t + 13)*D - 5", "(11*t - 2)*D + 7*t + 22"] {
        assert_eq!(recognized(&read(text), 6), Some(read(text)));
    }
}

#[test]
fn long_integers_are_recognized_from_enough_digits() {
    let divisor = read("(3^60*t + 7^31)*D + 11^25*t - 2^90");
    assert_eq!(recognized(&divisor, 30), None);
    assert_eq!(recognized(&divisor, 70), Some(divisor));
}

#[test]
fn the_verified_bound_closes_an_order_that_samples_leave_open() {
    let pair = [
        "-1.8e11*D^2 + (2.1e6*t + 2.9979e9)*D + 144*t^2 + 45056*t - 2.665e6",
        "6e5*t*D + 9*t^2 + 7*t",
    ];
    let answer = find(&pair.map(op), &within(0.01).with_norm(Norm::Absolute).with_explain(true));
    let Answer { status, steps, .. } = answer.unwrap();
    assert_eq!(
        (status, steps.unwrap().pop().unwrap().strategy),
        (Status::Coprime, "verified bound")
    );
}

/// The double singular points make the factor ill-conditioned, so some coefficients are too far off at first.
#[test]
fn coefficients_that_are_recognized_sharpen_the_others() {
    let singular = "t*(t - 1)*(t - 2)";
    let divisor = read(&format!(
        "4*({singular})^2*D^2 + {singular}*(423 - 175*t - 469*t^2)*D - 3326*t^4 + 4685*t^3 - 1252*t^2 - 637*t + 2297"
    ));
    let other = read(&format!("{singular}*D + 33*t^2 - 47*t - 48"));
    let (pair, options) =
        at_digits(&[&other * &divisor, &divisor * &other].map(|left| &left * &divisor), 12);
    assert_eq!(find(&pair, &options.with_recognize(true)).unwrap().recognized, Some(divisor));
}

#[test]
fn an_identity_whose_terms_cancel_in_doubles_holds_in_long_numbers() {
    let (pair, options) =
        posed(&[read("(D + t)*(D - 1/3)"), read("(D + 2)*(D - 1/3 - 1e-20)")], 50);
    let identity = bezout_of(&pair, &options).unwrap();
    assert!(identity.status == Status::Found && identity.precise.unwrap().residual < 1e-30);
}
