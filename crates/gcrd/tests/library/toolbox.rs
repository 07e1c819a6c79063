//! The Euclidean toolbox and the profile. The exact results are those of FriCAS 1.3.8 (`leftLcm`,
//! `leftGcd`, `rightQuotient` and `rightExtendedGcd` in `LODO1`), with denominators cleared.

use gcrd::{
    Error, Norm, Note, Operator, Options, Status, adjoint, bezout, bezout_of, divide, gcld, lclm,
    lclm_of, polynomial_gcd, primitive, product, profile,
};
use gcrd_testkit::Random;

use crate::common::oracle::assert_identity;
use crate::common::{EXAMPLE, assert_parallel, multiply, op, within};

/// Equal up to a function on the left.
#[track_caller]
fn assert_equivalent(found: &Operator, exact: &str) {
    let exact = op(exact);
    let times_lead = |operator: &Operator, other: &Operator| {
        multiply(&Operator::from(&other.leading()), operator)
    };
    assert!(found.degree() <= exact.degree(), "{found}");
    assert!(times_lead(found, &exact).angle_to(&times_lead(&exact, found)) < 1e-12, "{found}");
}

#[test]
fn exact_results_agree_with_fricas() {
    let (airy, bessel, exact) = (op("D^2 - t"), op("t*D^2 + D + t"), Options::new());
    assert_equivalent(
        &lclm(&airy, &bessel, &exact).unwrap().lclm,
        "[[3, 0, 2, 8, -1, -2, -1], [0, 5, 12, -3, -4, -1], [6, -3, -7, 5, 1, -1, -1], [-3, -6, 1, 0, -1], [0, -1, -3, 1, 2, 1]]",
    );
    let sharing = lclm(&op("(D + t)*(t*D - 2)"), &op("(t*D + 3)*(t*D - 2)"), &exact).unwrap();
    assert_equivalent(
        &sharing.lclm,
        "[[0, -30, 0, 6], [-12, 0, 14, 0, -2], [0, 12, 0, 1, 0, -1], [0, 0, 3, 0, -1]]",
    );

    // A left divisor is fixed up to a function on the right.
    let left =
        gcld(&[op("(t*D + t^2 + 1)*(D^2 - t)"), op("(t*D + t^2 + 1)*(D + 3)")], &exact).unwrap();
    let expected = op("[[9, -2, 9, -1], [0, 9, -1]]");
    assert_parallel(&multiply(&left.gcld, &op("t*(9 - t)")), &expected, 1e-12);

    let quotient = divide(&op("D^3"), &op("t*D - 2"), &exact).unwrap().quotient;
    assert_parallel(&quotient.numerator, &op("D^2"), 1e-12);
    assert_eq!(quotient.denominator.coefficients(), [0.0, 1.0]);

    let [a, b] = bezout(&airy, &bessel, &exact).unwrap().multipliers;
    assert_equivalent(&a, "[[0, 2, 0, -1, -1], [0, 0, 1]]");
    assert_equivalent(&b, "[[0, 0, 1, 1], [0, -1]]");
}

#[test]
fn orders_add_up_and_identities_hold() {
    let mut random = Random::new(1);
    for order in [0, 1, 2].repeat(4) {
        let cofactor_orders = [random.size(0..=2), random.size(1..=2)];
        let pair = random.planted(&cofactor_orders, order, 1, 1e-8).noisy;
        let multiple = lclm(&pair[0], &pair[1], &within(1e-7)).unwrap();
        assert_eq!((multiple.status, multiple.answer.order()), (Status::Found, order));
        assert_eq!(multiple.lclm.order() + order, pair[0].order() + pair[1].order());
        for (cofactor, near) in multiple.cofactors.iter().zip(&multiple.answer.nearby) {
            let expected = multiply(&(&cofactor.denominator).into(), &multiple.lclm);
            assert!(multiply(&cofactor.numerator, near).angle_to(&expected) < 1e-10);
        }
        let found = bezout(&pair[0], &pair[1], &within(1e-7)).unwrap();
        let [left, right] =
            [0, 1].map(|k| multiply(&found.multipliers[k], &found.answer.nearby[k]));
        assert!(
            (&left + &right).angle_to(&multiply(&(&found.scale).into(), &found.answer.gcrd))
                < 1e-10
        );
    }
    let [f, g] = EXAMPLE.map(op);
    assert_eq!(lclm(&f, &g, &within(5e-3)).unwrap().status, Status::Found);
}

#[test]
fn a_left_divisor_is_measured_on_the_given_operators() {
    let mut random = Random::new(2);
    for _ in 0..5 {
        let divisor = random.operator(2, 2);
        let clean = [1, 2].map(|order| &divisor * &random.operator(order, 2));
        let noisy = clean.each_ref().map(|f| random.perturbed(f, 1e-5));
        let found = gcld(&noisy, &within(2e-5).with_norm(Norm::Absolute)).unwrap();
        assert_parallel(&found.gcld, &divisor, 1e-3);
        let distance =
            (&found.nearby[0] - &noisy[0]).norm().hypot((&found.nearby[1] - &noisy[1]).norm());
        assert!((found.distance / distance - 1.0).abs() < 1e-9 && distance < 1e-5 * 2_f64.sqrt());
        assert!(
            multiply(&found.gcld, &found.cofactors[0].numerator).angle_to(&found.nearby[0]) < 1e-12
        );
        let too_near = gcld(&noisy, &within(0.9 * distance).with_norm(Norm::Absolute)).unwrap();
        assert!(too_near.next_order_bound.is_some_and(|bound| bound > 0.0));
    }
}

#[test]
fn division_finds_the_nearest_multiple() {
    let absolute = Options::new().with_norm(Norm::Absolute);
    // The multiples of D + 1 of order 1 are a line, and (1, 3) projects onto (2, 2).
    let line = divide(&op("D + 3"), &op("5*D + 5"), &absolute).unwrap();
    assert!(
        (line.distance - 2_f64.sqrt()).abs() < 1e-14
            && (&line.quotient.numerator - &op("0.4")).norm() < 1e-15
    );
    let with_denominator =
        divide(&op("D^2 + 0.001*t*D - 0.0011"), &op("t*D - 1"), &absolute).unwrap();
    assert!(
        (with_denominator.distance - 1e-4 / 2_f64.sqrt()).abs() < 1e-12
            && with_denominator.residual < 1e-13
    );
    assert_eq!(divide(&op("D"), &op("D^2"), &absolute), Err(Error::NoMultiple));
    assert!(divide(&op("D^2 + 1"), &op("t"), &absolute).unwrap().residual < 1e-15);
}

#[test]
fn content_and_ordinary_polynomials() {
    let found = primitive(&op("(t^2 - 2)*(t*D^3 + t + 3) + 1e-7*t"), &within(1e-6)).unwrap();
    assert_parallel(&found.primitive, &op("t*D^3 + t + 3"), 1e-6);
    assert_parallel(&Operator::from(&found.content), &op("t^2 - 2"), 1e-6);
    assert_eq!(primitive(&op("t*D + 1"), &Options::new()).unwrap().status, Status::Coprime);
    let polynomials = ["(x - 1)^3*(x + 2)", "(x - 1)^2*(x - 5)"].map(|text| op(text).leading());
    let found = polynomial_gcd(&polynomials, &Options::new()).unwrap();
    assert_parallel(&Operator::from(&found.gcd), &op("(x - 1)^2"), 1e-13);
}

#[test]
fn products_and_adjoints_are_checked() {
    let found = product(&[op("D + t"), op("t*D"), op("D^2 - t")]).unwrap();
    assert_eq!(found.operator, op("(D + t)*t*D*(D^2 - t)"));
    assert!(found.residual < 1e-15);
    assert_eq!(adjoint(&op("t*D^2 + t")).unwrap().operator, op("t*D^2 + 2*D + t"));
}

#[test]
fn the_profile_points_at_the_planted_order() {
    let mut random = Random::new(3);
    for order in 1..=3 {
        let planted = random.planted(&[2, 2], order, 1, 1e-6);
        let found = profile(&planted.noisy, &Options::new()).unwrap();
        assert_eq!(found.widest_gap, Some(order));
        let suggested = within(found.suggested_tolerance.unwrap());
        assert_eq!(gcrd::find(&planted.noisy, &suggested).unwrap().order(), order);
    }
}

#[test]
fn the_lclm_of_rounded_operators_holds_in_every_coefficient() {
    // Terms cancel in these products, and rounding leaves dust of them in u·h.
    let divisor = op("t*D^2 + 3*D - 7*t");
    let pair = ["t*D - 4", "D^2 + 7"]
        .map(|cofactor| crate::common::rounded(&(&op(cofactor) * &divisor), 8));
    let found = lclm(&pair[0], &pair[1], &Options::new().with_digits(8)).unwrap();
    assert_eq!((found.status, found.lclm.order()), (Status::Found, 5));
    for (cofactor, nearby) in found.cofactors.iter().zip(&found.answer.nearby) {
        let left = (&Operator::from(&cofactor.denominator), &found.lclm);
        assert_identity(left, &[(&cofactor.numerator, nearby)], Norm::Coefficientwise, 5e-8);
    }
}

#[test]
fn a_lone_row_counts_once_in_the_distance() {
    // The nearest quadratic with a real root z lies at |p(z)|/√(1 + z² + z⁴), which is least at z = −1.
    let found = primitive(&op("(t^2 + t + 1)*D"), &Options::new().with_order(1)).unwrap();
    assert!((found.distance - 1.0 / 3.0).abs() < 1e-9, "{}", found.distance);
}

#[test]
fn three_operators_have_an_lclm_and_multipliers() {
    let operators = ["D - 1.5", "D + t", "t*D - 2.5"].map(|u| &op(u) * &op("D + 0.3*t"));
    let multiple = lclm_of(&operators, &within(1e-9)).unwrap();
    assert_eq!(
        (multiple.status, multiple.lclm.order(), multiple.cofactors.len()),
        (Status::Found, 4, 3)
    );
    for (cofactor, nearby) in multiple.cofactors.iter().zip(&multiple.answer.nearby) {
        let left = (&Operator::from(&cofactor.denominator), &multiple.lclm);
        assert_identity(left, &[(&cofactor.numerator, nearby)], Norm::Relative, 1e-9);
    }
    let found = bezout_of(&operators, &within(1e-9)).unwrap();
    let terms: Vec<_> = found.multipliers.iter().zip(&found.answer.nearby).collect();
    assert_eq!((found.status, terms.len()), (Status::Found, 3));
    let left = (&Operator::from(&found.scale), &found.answer.gcrd);
    assert_identity(left, &terms, Norm::Relative, 1e-9);
}

#[test]
fn an_lclm_says_when_two_of_its_operators_share_more() {
    let lclm =
        |first: &str| lclm_of(&[first, "(D - 1)*(D - 3)", "D - 5"].map(op), &within(1e-3)).unwrap();
    let (near, exact) = (lclm("(D - 1.0001)*(D - 2)"), lclm("(D - 1)*(D - 2)"));
    assert_eq!(
        (near.status, near.answer.notes),
        (Status::Undecided, vec![Note::PairSharesMore(1, 2)])
    );
    assert_eq!((exact.status, exact.lclm.order()), (Status::Found, 4));
}

#[test]
fn too_low_an_order_gives_a_true_identity_or_none() {
    for pair in [
        ["(D + 1)*(D + 2)*D", "(D + 4)*(D + 2)*D"],
        ["(D + 1.1)*(D + 2.3)*(D + t)", "(D + 4)*(D + 2.3)*(D + t)"],
    ] {
        let ([f, g], options) = (pair.map(op), Options::new().with_order(1));
        let residuals = [
            bezout(&f, &g, &options).map(|found| found.residual),
            lclm(&f, &g, &options).map(|found| found.residual),
        ];
        for residual in residuals {
            assert!(matches!(residual, Ok(..1e-10) | Err(Error::NoIdentity(_))), "{residual:?}");
        }
    }
}
