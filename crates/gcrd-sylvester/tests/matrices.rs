//! The paper's printed matrices, and each fast form against plain operator arithmetic.

use gcrd_ore::{Operator, Polynomial};
use gcrd_poly::Complex64;
use gcrd_sylvester::{Layout, Scaling, Shape, Sylvester, left_factor_matrix, right_factor_matrix};
use gcrd_testkit::Random;
use ndarray::Array1;

#[test]
fn the_papers_sylvester_matrix_and_null_vector() {
    let f = Operator::from_rows(&[&[0.2, 0.3, 0.06][..], &[1.0, 0.5], &[1.0]]);
    let g = Operator::from_rows(&[&[0.2, 0.0, 0.9, 0.18][..], &[1.0, 0.2, 0.9], &[1.0]]);
    let printed: [[&[f64]; 4]; 4] = [
        [&[0.2, 0.3, 0.06], &[1.0, 0.5], &[1.0], &[]],
        [&[0.3, 0.12], &[0.7, 0.3, 0.06], &[1.0, 0.5], &[1.0]],
        [&[0.2, 0.0, 0.9, 0.18], &[1.0, 0.2, 0.9], &[1.0], &[]],
        [&[0.0, 1.8, 0.54], &[0.4, 1.8, 0.9, 0.18], &[1.0, 0.2, 0.9], &[1.0]],
    ];
    let null: [&[f64]; 4] = [
        &[-10.0, 60.0, 0.0, 9.0, -27.0],
        &[0.0, 10.0, -30.0],
        &[10.0, -60.0, -3.0, 9.0],
        &[0.0, -10.0, 30.0],
    ];
    let matrix = Sylvester::new(&[f, g]);
    for column in 0..4 {
        let mut combination = Polynomial::default();
        for (row, (entries, weight)) in printed.iter().zip(null).enumerate() {
            let entry = matrix.entry(row, column);
            assert!((&entry - &Polynomial::new(entries[column].to_vec())).norm() < 1e-15);
            combination = &combination + &(&Polynomial::new(weight.to_vec()) * &entry);
        }
        assert!(combination.norm() < 1e-13);
    }
}

#[test]
fn the_papers_inflated_matrix() {
    let f = Operator::from_rows(&[[0.42, 0.11], [0.45, 0.84]]);
    let g = Operator::from_rows(&[[0.0, 0.92], [0.66, 0.0]]);
    let inflated = Sylvester::new(&[f, g]).inflate();
    assert_eq!(inflated.dim(), (10, 12));
    let first_rows = [
        [0.42, 0.11, 0.0, 0.0, 0.0, 0.0, 0.45, 0.84, 0.0, 0.0, 0.0, 0.0],
        [0.0, 0.92, 0.0, 0.0, 0.0, 0.0, 0.66, 0.0, 0.0, 0.0, 0.0, 0.0],
    ];
    for row in 0..10 {
        let mut expected = first_rows[row / 5];
        expected.rotate_right(row % 5);
        assert_eq!(inflated.row(row).to_vec(), expected);
    }
}

#[test]
fn values_at_points_match_the_symbolic_matrix() {
    let mut random = Random::new(2);
    let operators = [random.operator(3, 2), random.operator(2, 5), random.operator(4, 0)];
    let (symbolic, z) = (Sylvester::new(&operators), Complex64::new(0.3, -0.8));
    for ((row, column), value) in Layout::new(&operators).evaluate(&operators, z).indexed_iter() {
        let expected =
            symbolic.entry(row, column).expand_at(z).first().copied().unwrap_or_default();
        assert!((value - expected).norm() < 1e-12);
    }
}

#[test]
fn multiplication_matrices_multiply() {
    let mut random = Random::new(3);
    let (u, h) = (random.integer_operator(3, 2), random.integer_operator(2, 4));
    let product = Shape::of(&(&u * &h));
    let vector = |operator: &Operator| Array1::from(Shape::of(operator).flatten(operator));
    let expected = vector(&(&u * &h));
    assert_eq!(right_factor_matrix(&h, Shape::of(&u), product).dot(&vector(&u)), expected);
    assert_eq!(left_factor_matrix(&u, Shape::of(&h), product).dot(&vector(&h)), expected);
}

#[test]
fn the_gain_bounds_every_perturbation() {
    let mut random = Random::new(4);
    for radius in [0.1, 1.0, 7.0] {
        let operators = [random.operator(4, 3), random.operator(3, 2)];
        let uncertainties = operators.clone().map(|f| f.map(|_, _, c| c.abs()));
        let layout = Layout::new(&operators);
        let scaling = Scaling::new(&layout, &operators, &uncertainties, radius);
        let mut largest: f64 = 0.0;
        for _ in 0..200 {
            let moves = operators.clone().map(|f| f.map(|_, _, _| random.uniform().abs()));
            let change =
                [0, 1].map(|k| moves[k].map(|i, j, y| y * uncertainties[k].coefficient(i, j)));
            let matrix = scaling.apply(layout.evaluate(&change, radius.into()));
            let norm = matrix.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt();
            largest = largest.max(norm / moves[0].norm().hypot(moves[1].norm()));
        }
        assert!(largest <= scaling.gain() && largest > 0.3 * scaling.gain());
    }
}
