//! From noisy Taylor coefficients of one function to its minimal differential equation.
//!
//! The function is exp(t)/√(1 − t), whose minimal equation is (2t − 2)·y′ + (3 − 2t)·y = 0. Two
//! equations of too high an order are fitted to its series; their GCRD is the minimal one.

use gcrd::svd::Svd;
use gcrd::{Operator, Options, Status};
use ndarray::Array2;

const TERMS: usize = 30;
const NOISE: f64 = 1e-10;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let series = noisy_series();
    let fits = [fit(&series, 2, 1)?, fit(&series, 3, 1)?];
    fits.iter().for_each(|equation| println!("fitted:  {equation:.4}"));

    let profile = gcrd::profile(&fits, &Options::new())?;
    let tolerance = profile.suggested_tolerance.ok_or("the fits share nothing")?;
    let answer = gcrd::find(&fits, &Options::new().with_tolerance(tolerance))?;
    println!("minimal: {:.4}, at distance {:.1e}", answer.gcrd, answer.distance);

    assert_eq!(answer.status, Status::Found);
    assert!(answer.gcrd.angle_to(&gcrd::parse("(2*t - 2)*D + 3 - 2*t")?) < 1e-6);
    Ok(())
}

/// The product of the two factors' series, with a reproducible relative error in each term.
fn noisy_series() -> Vec<f64> {
    let (mut exponential, mut root) = (vec![1.0], vec![1.0]);
    for n in 1..TERMS {
        exponential.push(exponential[n - 1] / n as f64);
        root.push(root[n - 1] * (n as f64 - 0.5) / n as f64);
    }
    let exact = |n: usize| (0..=n).map(|k| exponential[k] * root[n - k]).sum::<f64>();
    (0..TERMS).map(|n| exact(n) * (1.0 + NOISE * ((n * n) as f64).sin())).collect()
}

/// The operator of norm 1 that comes nearest to annihilating the series, by least squares.
fn fit(series: &[f64], order: usize, degree: usize) -> Result<Operator, gcrd::svd::Error> {
    let width = degree + 1;
    let images: Vec<Vec<f64>> = (0..(order + 1) * width)
        .map(|k| Operator::monomial(k / width, k % width).apply_to_series(series))
        .collect();
    // The n-th equation grows as n^order, and so does its error.
    let entry = |(n, k): (usize, usize)| images[k][n] / ((n + 1) as f64).powi(order as i32);
    let svd = Svd::real(Array2::from_shape_fn((series.len() - order, images.len()), entry).view())?;
    Ok(Operator::from_fn(order, degree, |i, j| svd.right[[images.len() - 1, i * width + j]]))
}

#[test]
fn the_minimal_equation_is_recovered() {
    main().unwrap();
}
