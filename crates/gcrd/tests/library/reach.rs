//! Large and ill-conditioned problems, and what the search says where it cannot do better.

use gcrd::{Norm, Note, Operator, Options, Polynomial, Status, find, gcld, lclm, polynomial_gcd};
use gcrd_testkit::Random;

use crate::common::{assert_parallel, certified, multiply, op, rounded, within};

fn digits(count: u32) -> Options {
    Options::new().with_digits(count)
}

/// Of order 3 and degree 33, with a singular point of multiplicity 30.
fn large_operator() -> Operator {
    op(
        "(1 + t)^30*theta^3 + (1 + t)^27*(3 - t + 7*t^3)*theta^2 + (1 + t)^20*(2 + t^9)*theta + (5 + t)^29",
    )
}

#[test]
fn multiples_of_a_large_operator_share_it() {
    let (divisor, mut random) = (large_operator(), Random::new(1));
    let mut multiple = || rounded(&multiply(&random.integer_operator(1, 1), &divisor), 12);
    let tuples = [
        vec![rounded(&divisor, 12), rounded(&divisor.scaled(3.7), 12)],
        vec![multiple(), rounded(&divisor, 12)],
        vec![multiple(), multiple()],
        vec![multiple(), multiple(), multiple()],
    ];
    for tuple in tuples {
        assert_parallel(&certified(&tuple, &digits(12)).gcrd, &divisor, 1e-8);
    }
}

#[test]
fn a_large_left_factor_is_found() {
    let divisor = op("(1 + t)^12*theta^2 + (1 + t)^10*(3 - t)*theta + (5 + t)^11");
    let pair = ["(2*t + 3)*D + t - 1", "(t - 5)*D + 4*t + 7"]
        .map(|u| rounded(&multiply(&divisor, &op(u)), 12));
    assert_parallel(&gcld(&pair, &digits(12)).unwrap().gcld, &divisor, 1e-8);
}

#[test]
fn large_products_are_lifted_from_their_edges() {
    for (order, degree) in [(10, 10), (20, 5), (5, 30)] {
        let mut random = Random::new(3);
        let [u, v, divisor] = [(); 3].map(|()| random.integer_operator(order, degree));
        let pair = [u, v].map(|cofactor| rounded(&multiply(&cofactor, &divisor), 10));
        let answer = find(&pair, &digits(10)).unwrap();
        assert_eq!(answer.status, Status::Found);
        assert_parallel(&answer.gcrd, &divisor, 1e-2);
    }
}

/// The GCD of two polynomials in t, given exactly and rounded once.
fn gcd_of(pair: [&str; 2]) -> Operator {
    let polynomials: [Polynomial; 2] = pair.map(|text| op(text).leading());
    Operator::from(
        &polynomial_gcd(&polynomials, &within(1e-13).with_norm(Norm::Coefficientwise)).unwrap().gcd,
    )
}

#[test]
fn high_multiplicities_lose_no_degree() {
    let gcd = "(t - 1)^79*(t - 2)^59*(t - 3)^39*(t - 4)^19";
    let roots = "(t - 1)*(t - 2)*(t - 3)*(t - 4)";
    let derivative =
        "80*(t-2)*(t-3)*(t-4) + 60*(t-1)*(t-3)*(t-4) + 40*(t-1)*(t-2)*(t-4) + 20*(t-1)*(t-2)*(t-3)";
    let found = gcd_of([&format!("{gcd}*{roots}"), &format!("{gcd}*({derivative})")]);
    assert_parallel(&found, &op(gcd), 1e-9);
}

#[test]
fn roots_on_two_circles_lose_no_degree() {
    let factors = |radius: f64, angles: std::ops::RangeInclusive<u8>| {
        let factor = |k: u8| {
            let cosine = (f64::from(k) * std::f64::consts::PI / 16.0).cos();
            format!("(t^2 - ({})*t + {})", 2.0 * radius * cosine, radius * radius)
        };
        angles.map(factor).collect::<Vec<_>>().join("*")
    };
    let gcd = factors(0.5, 1..=8);
    let pair =
        [factors(1.5, 1..=8), factors(0.5, 9..=16)].map(|cofactor| format!("{gcd}*{cofactor}"));
    assert_parallel(&gcd_of([&pair[0], &pair[1]]), &op(&gcd), 1e-6);
}

#[test]
fn an_order_is_always_answered_where_rows_may_vanish() {
    let answer = certified(&[op("D"), op("D - 1")], &Options::new().with_order(1));
    assert_eq!(answer.gcrd, op("D"));
    assert!((answer.distance - 0.5_f64.sqrt()).abs() < 1e-12);
    let pair = [op("t*D^3 + D^2"), op("D^2 + t*D + 5")];
    for norm in [Norm::Relative, Norm::Absolute, Norm::Coefficientwise] {
        let options = Options::new().with_order(2).with_norm(norm);
        assert_eq!(certified(&pair, &options).order(), 2);
    }
    assert_eq!(gcld(&[op("D"), op("D - 1")], &Options::new().with_order(1)).unwrap().gcld, op("D"));
}

#[test]
fn a_factor_that_the_data_hardly_determine_says_so() {
    let has_note = |noise: f64| {
        let planted = Random::new(1).sized(5, noise);
        certified(&planted.noisy, &within(2.0 * noise)).notes.contains(&Note::PoorlyDetermined)
    };
    assert_eq!([1e-10, 5e-5].map(has_note), [false, true]);
}

#[test]
fn a_common_multiple_keeps_the_zeros_of_its_inputs() {
    let divisor = op("theta^4 - 5*t*(5*theta + 1)*(5*theta + 2)*(5*theta + 3)*(5*theta + 4)");
    let pair = ["t*D^2 + D", "D - 1"].map(|u| rounded(&multiply(&op(u), &divisor), 8));
    let multiple = lclm(&pair[0], &pair[1], &digits(8)).unwrap();
    assert_eq!((multiple.status, multiple.lclm.order()), (Status::Found, 7));
}

#[test]
fn long_polynomials_need_no_singular_values_unless_roots_nearly_meet() {
    let mut random = Random::new(12);
    let mut draw = |order: usize| random.operator(order, 0);
    let root = |at: f64| Operator::from_rows(&[[-at], [1.0]]);
    let options = Options::new().with_tolerance(1e-11).with_explain(true);
    for (common, gap) in [(0, 1.0), (7, 1.0), (120, 1.0), (199, 1.0), (7, 1e-7)] {
        let divisor = draw(common);
        let pair = [(230, 0.5), (199, 0.5 + gap)]
            .map(|(order, at)| &(&draw(order - common) * &root(at)) * &divisor);
        let found = gcrd::find(&pair, &options).unwrap();
        assert!(found.order() == common && found.is_highest_order());
        assert!(found.gcrd.angle_to(&divisor) < 1e-8);
        let has_sample = found.steps.unwrap().iter().any(|step| step.strategy == "first sample");
        assert_eq!(has_sample, gap < 1.0);
        // Moving one root by the gap gives a higher order.
        assert!(found.next_order_bound.is_none_or(|bound| bound < 2.0 * gap));
    }
}
