//! The ring laws on seeded integer operators, for which the arithmetic is exact.

use gcrd_ore::Operator;
use gcrd_testkit::Random;

fn triples() -> impl Iterator<Item = [Operator; 3]> {
    let mut random = Random::new(1);
    (0..100).map(move |_| {
        [(); 3].map(|()| {
            let (order, degree) = (random.size(0..=3), random.size(0..=3));
            random.integer_operator(order, degree)
        })
    })
}

#[test]
fn products_associate_and_distribute() {
    for [a, b, c] in triples() {
        assert_eq!(&(&a * &b) * &c, &a * &(&b * &c));
        assert_eq!(&a * &(&b + &c), &(&a * &b) + &(&a * &c));
        assert_eq!(&(&a - &b) * &c, &(&a * &c) - &(&b * &c));
        assert_eq!(&a * &Operator::one(), a);
        assert!((&a + &-&a).is_zero());
    }
}

#[test]
fn orders_and_degrees_add() {
    for [a, b, _] in triples() {
        let product = &a * &b;
        assert_eq!(product.order(), a.order() + b.order());
        assert_eq!(product.degree(), a.degree() + b.degree());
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
fn a_product_acts_as_a_composition() {
    let series: Vec<f64> = (0..14).map(|n| f64::from(n * n % 7 - 3)).collect();
    for [a, b, _] in triples() {
        assert_eq!(
            (&a * &b).apply_to_series(&series),
            a.apply_to_series(&b.apply_to_series(&series))
        );
    }
}

#[test]
fn pseudo_division_satisfies_its_identity() {
    for [a, b, _] in triples() {
        let division = a.pseudo_divide(&b).unwrap();
        let left = &Operator::from(&division.multiplier) * &a;
        assert_eq!(left, &(&division.quotient * &b) + &division.remainder);
        assert!(division.remainder.is_zero() || division.remainder.order() < b.order());
    }
    assert_eq!(Operator::one().pseudo_divide(&Operator::zero()), None);
}

#[test]
fn norms_survive_extreme_scales() {
    let operator = Operator::from_rows(&[[3.0], [4.0]]);
    for scale in [1e-300, 1.0, 1e300] {
        assert!((operator.scaled(scale).norm() / scale - 5.0).abs() < 1e-14);
    }
}
