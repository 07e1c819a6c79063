//! Operators built from classical equations, exact and rounded, with no hint to the solver.

use gcrd::{Norm, Operator, Options, Status, find, lclm};

use crate::common::{assert_parallel, certified, op, rounded};

const AIRY: &str = "D^2 - t";
const BESSEL: &str = "t^2*D^2 + t*D + t^2 - 4";
const LEGENDRE: &str = "(1 - t^2)*D^2 - 2*t*D + 6";
const HYPERGEOMETRIC: &str = "36*t*(1 - t)*D^2 + (45 - 66*t)*D - 6";

fn assert_recovered(pair: [Operator; 2], divisor: &Operator, least_digits: usize) {
    let exact = certified(&pair, &Options::new());
    assert_parallel(&exact.gcrd, divisor, 1e-10);
    assert!(exact.is_highest_order());
    for digits in [12, 8, 5].into_iter().filter(|&digits| digits >= least_digits) {
        let answer = certified(
            &pair.each_ref().map(|f| rounded(f, digits)),
            &Options::new().with_digits(digits as u32),
        );
        assert_parallel(&answer.gcrd, divisor, 1e3 * answer.tolerance.unwrap());
    }
}

#[test]
fn products_of_classical_operators() {
    let all = [AIRY, BESSEL, LEGENDRE, HYPERGEOMETRIC].map(op);
    for (k, divisor) in all.iter().enumerate() {
        assert_recovered([1, 2].map(|step| &all[(k + step) % 4] * divisor), divisor, 5);
    }
}

#[test]
fn cofactors_with_denominators() {
    let pair = [op("D^2"), op("(D + 1)*(t*D - 1)")];
    let answer = certified(&pair, &Options::new());
    assert_eq!(answer.cofactors[0].denominator.coefficients(), [0.0, 1.0]);
    assert_eq!(answer.cofactors[1].denominator.coefficients(), [1.0]);
    assert_recovered(pair, &op("t*D - 1"), 5);
}

/// The common multiple of Airy's operator and D - 1 has an apparent singularity at t = 1, which
/// its multiples need not have.
#[test]
fn apparent_singularities() {
    let divisor = op("(t - 1)*D^3 - t*D^2 + (t - t^2)*D + t^2 - t + 1");
    let multiple = |extra: &str| op(&format!("1/(t - 1)*(D - 1 + (t - 1)*({extra}))*({divisor})"));
    let pair = [multiple("2"), multiple("t*D + 3")];
    assert_eq!(pair[0].leading().degree(), 0);
    assert_eq!(certified(&pair, &Options::new()).cofactors[0].denominator.degree(), 1);
    assert_recovered(pair, &divisor, 5);
}

#[test]
fn a_gcrd_of_higher_degree_than_the_inputs() {
    // The Hermite polynomial t³ - 3t solves both.
    assert_recovered([op("D^4"), op("D^2 - t*D + 3")], &op("(t^3 - 3*t)*D - 3*t^2 + 3"), 5);
}

#[test]
fn common_multiples_of_classical_operators() {
    for divisor in [BESSEL, LEGENDRE, HYPERGEOMETRIC].map(op) {
        let multiple = |other: &str| {
            let found = lclm(&divisor, &op(other), &Options::new()).unwrap();
            assert_eq!(found.status, Status::Found);
            rounded(&found.lclm, 10)
        };
        let answer =
            certified(&[multiple("D - 1"), multiple(AIRY)], &Options::new().with_digits(10));
        assert_parallel(&answer.gcrd, &divisor, 1e-7);
    }
}

#[test]
fn different_equations_are_proved_coprime() {
    let all = [AIRY, BESSEL, LEGENDRE, HYPERGEOMETRIC].map(op);
    for pair in all.windows(2) {
        assert_eq!(find(pair, &Options::new().with_digits(5)).unwrap().status, Status::Coprime);
    }
}

#[test]
fn exact_data_may_span_twenty_orders_of_magnitude() {
    let divisor = op("(1 - 100000*t)*t*D^2 + (1 - 200000*t)*D - 25000");
    let pair = ["(1 - 300000*t)^3*D + 7", "t*D^2 - 10^9*t"].map(|left| &op(left) * &divisor);
    assert_recovered(pair, &divisor, 8);
}

#[test]
fn a_change_of_unit_is_not_taken_for_dust() {
    let stretched = |text: &str| op(text).map(|i, j, c| c * 1.1e-6_f64.powi(j as i32 - i as i32));
    let answer =
        certified(&[stretched("(D + 1)*(D^2 - t)"), stretched("D*(D^2 - t)")], &Options::new());
    assert_eq!((answer.norm, answer.order(), answer.gcrd.degree()), (Norm::Coefficientwise, 2, 1));
}

#[test]
fn exact_data_may_hold_dust_where_a_zero_belongs() {
    let divisor = op("D^2 - 0.3*t");
    for dust in ["1e-17*t*D^2 - 2e-17*t^2", "1e-17*D^4"] {
        let pair = ["D + 0.7", "t*D - 1.1"].map(|cofactor| &(&op(cofactor) * &divisor) + &op(dust));
        let answer = certified(&pair, &Options::new());
        assert_eq!(answer.norm, Norm::Relative);
        assert_parallel(&answer.gcrd, &divisor, 1e-13);
    }
}
