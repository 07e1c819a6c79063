//! Each reconstruction gives back what was planted.

use gcrd_ore::Operator;
use gcrd_poly::Complex64;
use gcrd_reconstruct::{
    DivisorLadder, NullSpace, Radii, Reconstruction, least_relation, primitive_part, read_inflated,
    subresultant,
};
use gcrd_svd::Svd;
use gcrd_sylvester::{Layout, Shape, Sylvester};
use gcrd_testkit::Random;

#[test]
fn an_unperturbed_inflation_reads_back() {
    let pair = Random::new(1).planted(&[1, 2], 1, 1, 0.0).clean;
    for reconstruction in [Reconstruction::FirstRow, Reconstruction::Weighted] {
        let read = read_inflated(Sylvester::new(&pair).inflate().view(), &pair, reconstruction);
        assert!(read.iter().zip(&pair).all(|(read, given)| (read - given).norm() < 1e-14));
    }
}

#[test]
fn the_subresultant_is_the_divisor_with_content() {
    let planted = Random::new(2).planted(&[2, 1], 2, 1, 0.0);
    let with_content = subresultant(&planted.clean[0], &planted.clean[1], 2);
    assert!(with_content.degree() > 1);
    assert!(primitive_part(&with_content, 1e-11).angle_to(&planted.divisor) < 1e-10);
}

#[test]
fn the_misfit_drops_at_the_divisors_degree() {
    let planted = Random::new(3).planted(&[2, 2], 1, 2, 0.0);
    let layout = Layout::new(&planted.clean);
    let space = |point: Complex64| {
        let svd = Svd::complex(layout.evaluate(&planted.clean, point).view()).unwrap();
        let null_vector = svd.right.row(5).iter().map(Complex64::conj).collect();
        NullSpace::new(point, vec![1.0; 6], vec![null_vector], 1.0)
    };
    let spaces = vec![space(Complex64::new(0.2, 0.5)), space(Complex64::new(-0.6, 0.3))];
    let estimates: Vec<_> = DivisorLadder::new(spaces, 1, 2).take(3).collect();
    assert!(estimates[1].misfit > 1e-4 && estimates[2].misfit < 1e-13);
    assert!(estimates[2].divisor.angle_to(&planted.divisor) < 1e-11);
}

#[test]
fn the_least_relation_has_the_least_denominator() {
    let (square, euler) =
        (Operator::monomial(2, 0), Operator::from_rows(&[[-1.0, 0.0], [0.0, 1.0]]));
    let relation =
        least_relation(&[(&square, 0), (&euler, 1)], &Radii::between(0.5, 2.0), 5, |_, _| true)
            .unwrap();
    assert!(relation.multipliers[0].angle_to(&Operator::monomial(0, 1)) < 1e-14);
    assert!(relation.multipliers[1].angle_to(&Operator::monomial(1, 0)) < 1e-14);
}

#[test]
fn radii_cover_the_singular_points_and_envelopes_cover_the_coefficients() {
    let operator = Operator::from_rows(&[&[1.0][..], &[], &[1.0, -1000.01, 10.0]]);
    let radii = Radii::of(std::slice::from_ref(&operator));
    assert!(radii.circles()[0] < 1e-3 && radii.circles().last() > Some(&100.0));
    let envelope = radii.envelope(&operator, Shape::of(&operator));
    assert_eq!(envelope.terms().count(), 9);
    assert!(operator.terms().all(|(i, j, c)| c.abs() <= 1.000_001 * envelope.coefficient(i, j)));
}
