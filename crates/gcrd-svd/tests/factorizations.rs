//! LAPACK's traps stay out of reach, and the QR kernel agrees with LAPACK's SVD.

use gcrd_svd::{DeflatedRank, Error, Qr, Svd, deflated_rank, eigenvalues, singular_values};
use ndarray::{Array1, Array2, array, s};
use num_complex::Complex64;

fn random(rows: usize, columns: usize) -> Array2<f64> {
    let mut rng = fastrand::Rng::with_seed((rows * 100 + columns) as u64);
    Array2::from_shape_simple_fn((rows, columns), || rng.f64() - 0.5)
}

fn largest<'a>(values: impl IntoIterator<Item = &'a f64>) -> f64 {
    values.into_iter().fold(0.0, |most, x| x.abs().max(most))
}

#[test]
fn empty_and_non_finite_matrices_are_errors() {
    for shape in [(0, 3), (3, 0)] {
        assert_eq!(Svd::real(Array2::zeros(shape).view()).unwrap_err(), Error::Empty);
    }
    for bad in [f64::NAN, f64::INFINITY] {
        let matrix = array![[1.0, bad], [0.0, 1.0]];
        assert_eq!(singular_values(matrix.view()), Err(Error::NotFinite));
        assert_eq!(eigenvalues(matrix.view()), Err(Error::NotFinite));
    }
}

#[test]
fn every_memory_layout_is_read_right() {
    let matrix = random(6, 5);
    for view in [
        matrix.t(),
        matrix.slice(s![..;-1, ..;2]),
        matrix.slice(s![2..3, 1..2]),
        matrix.slice(s![.., 1..2]),
    ] {
        assert!(largest(&(Svd::real(view).unwrap().deflate(usize::MAX) - view)) < 1e-14);
    }
}

#[test]
fn a_complex_decomposition_multiplies_back() {
    let matrix = random(5, 4).mapv(|x| Complex64::new(x, (9.0 * x).sin()));
    let svd = Svd::complex(matrix.view()).unwrap();
    let values = Array1::from_iter(svd.values.iter().map(Complex64::from));
    assert!(((&svd.left * &values).dot(&svd.right) - matrix).iter().all(|x| x.norm() < 1e-14));
}

#[test]
fn least_squares_residuals_are_orthogonal_with_and_without_damping() {
    for (rows, columns) in [(1, 1), (7, 3), (16, 16), (45, 22)] {
        let (matrix, target) = (random(rows, columns), random(rows, 1).column(0).to_vec());
        let mut qr = Qr::new(matrix.slice(s![.., ..columns / 2]));
        qr.extend(matrix.slice(s![.., columns / 2..]));
        for (damping, solution) in
            [(0.0, qr.solve(&target)), (0.3, qr.solve_damped(&target, &vec![0.3; columns]))]
        {
            let solution = Array1::from(solution);
            let residual = Array1::from(target.clone()) - matrix.dot(&solution);
            assert!(largest(&(matrix.t().dot(&residual) - damping * damping * solution)) < 1e-12);
        }
        let back = Array1::from(qr.expand_vector(&qr.reduce_vector(&target)));
        assert!(largest(&(back - Array1::from(target))) < 1e-14);
    }
}

#[test]
fn the_null_vector_matches_the_svd() {
    let matrix =
        Svd::real(random(20, 9).view()).unwrap().deflate(8) + 1e-6 * random(9, 20).t().to_owned();
    let (misfit, vector) = Qr::new(matrix.view()).null_vector(&[1.0; 9]);
    let svd = Svd::real(matrix.view()).unwrap();
    assert!((misfit / svd.values[8] - 1.0).abs() < 1e-6);
    assert!((svd.right.row(8).dot(&Array1::from(vector)).abs() - 1.0).abs() < 1e-12);
}

#[test]
fn deflated_rank_has_three_outcomes() {
    assert_eq!(deflated_rank(&[1.0; 10], 2, 1, 0.1), DeflatedRank::Full);
    let gapped = [[1.0; 5], [1e-9; 5]].concat();
    assert_eq!(deflated_rank(&gapped, 2, 1, 0.1), DeflatedRank::Gap { inflated: 5, rank: 1 });
    assert_eq!(deflated_rank(&[1e-9; 10], 2, 1, 0.1), DeflatedRank::Failure);
}

#[path = "../build/linking.rs"]
mod linking;

#[test]
fn apples_linker_gets_no_verbatim_name() {
    assert_eq!(linking::directive("libopenblas.a", true), "static=openblas");
    assert_eq!(linking::directive("libgfortran.dylib", true), "dylib=gfortran");
    assert_eq!(linking::directive("libopenblas.a", false), "dylib:+verbatim=libopenblas.a");
}
