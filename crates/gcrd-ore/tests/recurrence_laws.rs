//! The laws of the shift ring on seeded integer recurrences, for which the arithmetic is exact.

use gcrd_ore::{Algebra, Operator, Recurrence};
use gcrd_testkit::Random;

fn triples() -> impl Iterator<Item = [Recurrence; 3]> {
    let mut random = Random::new(1);
    (0..100).map(move |_| {
        [(); 3].map(|()| {
            let (order, degree) = (random.size(0..=3), random.size(0..=3));
            Recurrence::from_table(random.integer_operator(order, degree))
        })
    })
}

#[test]
fn products_associate_and_distribute() {
    for [a, b, c] in triples() {
        assert_eq!(&(&a * &b) * &c, &a * &(&b * &c));
        assert_eq!(&a * &(&b + &c), &(&a * &b) + &(&a * &c));
        assert_eq!(&(&a - &b) * &c, &(&a * &c) + &-&(&b * &c));
    }
}

#[test]
fn a_product_acts_on_sequences_as_its_factors_do_in_turn() {
    let terms: Vec<f64> = (0..12).map(|n| f64::from(n * n % 7 - 3)).collect();
    for [a, b, _] in triples() {
        let in_turn = a.apply_to_sequence(-4, &b.apply_to_sequence(-4, &terms));
        assert_eq!((&a * &b).apply_to_sequence(-4, &terms), in_turn);
    }
}

#[test]
fn the_adjoint_is_an_involution_that_reverses_products() {
    for [a, b, _] in triples() {
        assert_eq!(a.adjoint().adjoint(), a);
        assert_eq!((&a * &b).adjoint(), &b.adjoint() * &a.adjoint());
    }
}

#[test]
fn the_closed_form_is_the_rule_applied_again_and_again() {
    for algebra in [Algebra::Differential, Algebra::Shift] {
        for (i, m) in (0..5).flat_map(|i| (0..5).map(move |m| (i, m))) {
            let monomial = |i: u32, j: u32| Operator::monomial(i as usize, j as usize);
            let (mut sum, mut coefficient) = (monomial(i, m), 1.0);
            for ((order, degree), (above, below)) in algebra.reordered(i, m) {
                coefficient = coefficient * above as f64 / below as f64;
                sum = &sum + &monomial(order, degree).scaled(coefficient);
            }
            assert_eq!(algebra.multiply(&monomial(i, 0), &monomial(0, m)), sum);
            assert_eq!(algebra.times_variable(&sum), algebra.multiply(&sum, &monomial(0, 1)));
        }
    }
}

#[test]
fn division_leaves_a_remainder_of_lower_order() {
    let mut random = Random::new(2);
    let (dividend, divisor) = (random.integer_operator(3, 2), random.integer_operator(1, 1));
    let found = Algebra::Shift.pseudo_divide(&dividend, &divisor).unwrap();
    let whole = &Algebra::Shift.multiply(&found.quotient, &divisor) + &found.remainder;
    assert_eq!(
        (&Operator::from(&found.multiplier) * &dividend, 0),
        (whole, found.remainder.order())
    );
}
