use gcrd_exact::Algebra::Differential;
use gcrd_exact::{Integer, Operator, Rational};
use gcrd_guess::{Equation, Guesser, Terms};
use gcrd_testkit::Random;

use crate::sequences::*;

/// A number that no short fraction is near.
fn constant() -> Rational {
    Rational::from(Integer::from(7).pow(400) + 1) / power(10, 338)
}

/// From the `values` times a constant.
fn equation(guesser: Guesser<'_>, values: &[Rational], digits: u32) -> Equation {
    let scaled: Vec<Rational> = values.iter().map(|value| value * constant()).collect();
    let guess = guesser.guess(&rounded(&scaled, digits)).unwrap();
    guess.equation.unwrap_or_else(|| panic!("none at {digits} digits"))
}

#[test]
fn integers_come_back_from_8_to_300_digits() {
    let derangements = |n: usize| {
        (0..=n).map(|k| Integer::from(-1).pow(k) * factorial(n) / factorial(k)).sum::<Integer>()
    };
    let central = |n: usize| factorial(5 * n) / factorial(n).pow(5);
    for (values, least) in [
        (first(40, apery), 8),
        (first(40, derangements), 8),
        (first(40, airy), 8),
        (first(40, central), 14),
    ] {
        let exact = guess(&values).equation.unwrap().operator;
        for digits in [least, 30, 100, 300] {
            let found = equation(Guesser::new(), &values, digits);
            assert!(found.is_exact && found.operator == exact, "{digits}: {found:?}");
        }
    }
    let airy_equation = Operator::from_rows([[0, -1], [0, 0], [1, 0]]);
    assert_eq!(equation(in_ring(Differential), &first(30, airy), 10).operator, airy_equation);
}

#[test]
fn the_shape_of_fewest_coefficients_need_not_have_the_least_order() {
    let values = first(30, |n| power(n as i64 + 1, 3));
    assert_eq!(shape(&equation(Guesser::new(), &values, 20)), (1, 3));
    assert_eq!(shape(&equation(Guesser::new().with_degree(0), &values, 20)), (4, 0));
}

#[test]
fn a_solution_that_decays_fastest_is_followed() {
    // Bessel's Jₙ(1).
    let term =
        |n: usize, k: usize| power(-1, k) / (power(2, 2 * k + n) * factorial(k) * factorial(n + k));
    let values = first(40, |n| (0..20).fold(Rational::ZERO, |sum, k| sum + term(n, k)));
    assert_eq!(
        equation(Guesser::new(), &values, 12).operator,
        Operator::from_rows([[1, 0], [-2, -2], [1, 0]])
    );
}

#[test]
fn real_coefficients_come_as_floats_and_never_as_a_nearby_fraction() {
    for (digits, k) in
        [20, 30, 100, 300].into_iter().flat_map(|digits| (2..8).map(move |k| (digits, k)))
    {
        let ratio = constant() / Rational::from(k);
        let found =
            equation(Guesser::new(), &first(24, |n| Rational::ONE + ratio.pow(n as isize)), digits);
        assert!(!found.is_exact && shape(&found) == (2, 0), "{digits} {k}: {found:?}");
        let error = (&found.operator.rows()[0][0] - &ratio).to_f64().value();
        assert!(error.abs() < 10_f64.powi(3 - digits as i32), "{digits} {k}: {error}");
    }
    // The highest term of a polynomial is zero, not noise.
    let found =
        equation(Guesser::new(), &first(24, |n| constant().pow(n as isize) * factorial(n)), 16);
    assert_eq!(found.operator.rows().iter().map(Vec::len).collect::<Vec<_>>(), [2, 1]);
}

#[test]
fn a_real_parameter_is_not_taken_for_a_fraction_where_digits_are_too_few_for_floats() {
    let mut random = Random::new(1);
    for digits in [4, 6, 8].repeat(50) {
        let ratio = Rational::try_from(1.25 + 0.7 * random.uniform()).unwrap();
        // The series of erf, in a scaled variable.
        let term = |n: usize| {
            ratio.pow(n as isize) * power(-1, n / 2) * Rational::from(n % 2)
                / (factorial(n / 2) * n.max(1))
        };
        let guess = in_ring(Differential)
            .with_degree(3)
            .with_order(3)
            .guess(&rounded(&first(24, term), digits));
        assert!(
            guess.unwrap().equation.is_none_or(|found| !found.is_exact),
            "{ratio} at {digits} digits"
        );
    }
}

#[test]
fn errors_may_differ_and_lie_on_their_bounds() {
    let half = Rational::ONE / power(2, 1) / power(10, 9);
    let values =
        first(30, |n| Rational::from(catalan(n)) / power(4, n) + &half * power(-1, n * n / 3));
    let guess = Guesser::new()
        .guess(&Terms::with_errors(values.into_iter().map(|value| (value, half.clone()))));
    assert_eq!(guess.unwrap().equation.unwrap().operator, Operator::from_rows([[-1, -2], [4, 2]]));
}

#[test]
fn errors_that_add_up_refute_an_equation_that_holds_at_each_step() {
    let drifting = first(60, |n| {
        Rational::from(catalan(n)) * (Rational::ONE + Rational::from(4 * n) / power(10, 20))
    });
    let guesser = Guesser::new().with_order(1).with_degree(1);
    let guess = guesser.guess(&rounded(&drifting, 20)).unwrap();
    assert!(guess.equation.is_none_or(|found| !found.is_exact));
}

/// Such a term makes the entries of the linear program span a hundred orders of magnitude.
#[test]
fn a_term_that_nearly_vanishes_does_not_hide_the_fit() {
    // A polynomial of Meixner's, which is 0 at n = 10.
    let part =
        |n: usize, j: usize| power(-1, j) * binomial(4, j) * binomial(n, j) / binomial(j + 3, j);
    let mut values = first(200, |n| (0..=4).fold(Rational::ZERO, |sum, j| sum + part(n, j)));
    values[10] = Rational::ONE / power(10, 80);
    let found = equation(Guesser::new().with_order(2).with_degree(1), &values, 10);
    assert_eq!(shape(&found), (2, 1));
}

#[test]
fn a_wrong_term_is_named() {
    let mut values = first(40, catalan);
    values[25] *= Rational::from(1001) / power(10, 3);
    let guess = Guesser::new().guess(&rounded(&values, 16)).unwrap();
    let [(25, expected)] = &wrong_terms(&guess)[..] else { panic!("{guess:?}") };
    assert!(
        guess.equation.is_none() && ((expected / catalan(25)).to_f64().value() - 1.0).abs() < 1e-14
    );
}
