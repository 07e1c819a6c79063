//! Shared solutions against closed forms.

use gcrd::{Error, Interval, Options, Solutions, find, solutions};
use serde_json::json;

use crate::common::op;
use crate::dispatch::{has_note, result};

fn shared(divisor: &str, interval: &Interval) -> Result<Solutions, Error> {
    let pair = ["D + 2", "t*D^2 - 1"].map(|cofactor| &op(cofactor) * &op(divisor));
    solutions(&pair, &find(&pair, &Options::new())?, interval)
}

/// Checks the combination of the basis with these initial derivatives.
fn assert_values(found: &Solutions, initial: &[f64], expected: impl Fn(f64) -> f64) {
    for (index, &t) in found.grid.iter().enumerate() {
        let weighted = found.basis.iter().zip(initial);
        let value: f64 = weighted.map(|(solution, weight)| weight * solution.values[index]).sum();
        assert!((value - expected(t)).abs() < 1e-10, "{value} for {} at {t}", expected(t));
    }
    let mut residuals = found.basis.iter().flat_map(|solution| &solution.residuals);
    assert!(residuals.all(|&residual| residual < 1e-10));
}

/// Bessel's integral, for which the trapezoidal rule converges geometrically.
fn bessel(order: f64, t: f64) -> f64 {
    let angles = (0..128).map(|k| std::f64::consts::TAU * f64::from(k) / 128.0);
    angles.map(|angle| (order * angle - t * angle.sin()).cos()).sum::<f64>() / 128.0
}

#[test]
fn a_gaussian() {
    let found = shared("D + t", &Interval::new(-4.0, 6.0).with_terms(5)).unwrap();
    assert_values(&found, &[1.0], |t| (-t * t / 2.0).exp());
    let mut pairs = found.basis[0].series.iter().zip([1.0, 0.0, -0.5, 0.0, 0.125]);
    assert!(pairs.all(|(a, b)| (a - b).abs() < 1e-14));
}

#[test]
fn airy() {
    // Ai(0) and Ai′(0), and then Ai at -5, -2, 1 and 4.
    let initial = [0.355_028_053_887_817_2, -0.258_819_403_792_806_8];
    let values = [
        0.350_761_009_024_114_3,
        0.227_407_428_201_685_6,
        0.135_292_416_312_881_4,
        9.515_638_512_048_02e-4,
    ];
    let found = shared("D^2 - t", &Interval::new(-5.0, 4.0).with_points(4)).unwrap();
    assert_values(&found, &initial, |t| values[((t + 5.0) / 3.0).round() as usize]);
}

#[test]
fn bessel_away_from_its_singular_point() {
    let found = shared("t*D^2 + D + t", &Interval::new(0.1, 30.0).with_point(1.0)).unwrap();
    assert_values(&found, &[bessel(0.0, 1.0), -bessel(1.0, 1.0)], |t| bessel(0.0, t));
}

#[test]
fn apparent_singularities_are_passed() {
    let hermite =
        shared("(t^3 - 3*t)*D - 3*t^2 + 3", &Interval::new(-3.0, 3.0).with_point(1.0)).unwrap();
    assert_values(&hermite, &[-2.0], |t| t.powi(3) - 3.0 * t);
    // The solutions are t and exp(t).
    let mixed = shared("(t - 1)*D^2 - t*D + 1", &Interval::new(-1.0, 3.0)).unwrap();
    assert_values(&mixed, &[1.0, 1.0], f64::exp);
}

#[test]
fn true_singular_points_are_named() {
    for (divisor, point) in [
        ("t*D^2 + D + t", 0.0),
        ("(t - 1)*D + 1", 1.0),
        ("(2*t - 3)*D - 21", 1.5),
        ("(t - 2)^2*D - 1", 2.0),
    ] {
        let refusal = Err(Error::SingularPoint(point));
        assert_eq!(shared(divisor, &Interval::new(0.0, 3.0)), refusal, "{divisor}");
    }
    assert_eq!(shared("D", &Interval::new(1.0, 1.0)), Err(Error::Interval));
}

#[test]
fn a_single_operator_stays_within_a_tolerance_below_rounding() {
    for fields in [json!({"digits": 25}), json!({"tol": 1e-20}), json!({"tol": 0})] {
        let found = result("solutions", &["D - 0.1"], fields);
        assert!(
            found["answer"]["distance"] == 0.0 && !has_note(&found, "no correct digit"),
            "{found}"
        );
    }
}

/// The picked solution's largest ratio of true to estimated error, its largest estimate, and whether a
/// note says that digits are lost.
fn coverage(text: &str, fields: serde_json::Value, truth: impl Fn(f64) -> f64) -> (f64, f64, bool) {
    let found = result("solutions", &[text], fields);
    let list =
        |list: &serde_json::Value| -> Vec<f64> { serde_json::from_value(list.clone()).unwrap() };
    let (values, errors) = (list(&found["solution"]["values"]), list(&found["solution"]["errors"]));
    let ratio =
        |(k, &t): (usize, &f64)| (values[k] - truth(t)).abs() / errors[k].max(f64::MIN_POSITIVE);
    let worst = list(&found["grid"]).iter().enumerate().map(ratio).fold(0.0, f64::max);
    (worst, errors.iter().copied().fold(0.0, f64::max), has_note(&found, "no correct digit"))
}

#[test]
fn errors_cover_the_values_and_stay_small_where_those_are_good() {
    type Truth = fn(f64) -> f64;
    let cases: [(&str, [f64; 2], Truth, f64); 6] = [
        ("y'' + y = 0, y(0) = 0, y'(0) = 1", [0.0, 100.0 * std::f64::consts::PI], f64::sin, 1e-10),
        (
            "y'' + y/9 = 0, y(1/3) = 1, y'(1/3) = 0",
            [-50.0, 900.0],
            |t| (t / 3.0 - 1.0 / 9.0).cos(),
            1e-10,
        ),
        ("y' = -t*y, y(0) = 1", [-9.0, 9.0], |t| (-t * t / 2.0).exp(), 1e-13),
        ("(t - 1)*y'' - t*y' + y = 0, y(0) = 1, y'(0) = 1", [-1.0, 3.0], f64::exp, 1e-10),
        ("y'' = y, y(0) = 0, y(2) = 1", [0.0, 2.0], |t| t.sinh() / 2_f64.sinh(), 1e-12),
        ("y^(3) = 0, y(0) = 0, y'(0) = 0, y''(0) = 2", [-1.0, 1.0], |t| t * t, 1e-13),
    ];
    for (text, interval, truth, accuracy) in cases {
        let (ratio, largest, is_noted) = coverage(text, json!({"interval": interval}), truth);
        assert!(ratio < 1.0 && largest < accuracy && !is_noted, "{text}: {ratio} {largest}");
    }
}

#[test]
fn a_solution_that_decays_beside_a_growing_one_gets_a_note() {
    let boundary = |t: f64| (50.0 - 10.0 * t).sinh() / 50_f64.sinh();
    let golden = |n: f64| ((1.0 - 5_f64.sqrt()) / 2.0).powi(n as i32);
    for (ratio, _, is_noted) in [
        coverage("y'' = 100*y, y(0) = 1, y(5) = 0", json!({"interval": [0, 5]}), boundary),
        coverage("y'' = 2*y, y(0) = 1, y'(0) = -sqrt(2)", json!({"interval": [0, 30]}), |t| {
            (-2_f64.sqrt() * t).exp()
        }),
        coverage(
            "a(n+2) = a(n+1) + a(n), a(0) = 1, a(1) = (1 - sqrt(5))/2",
            json!({"terms": 90}),
            golden,
        ),
    ] {
        assert!(ratio < 1.0 && is_noted, "{ratio}");
    }
    let (ratio, _, is_noted) =
        coverage("a(n+1) = 1.001*a(n), a(0) = 1.0", json!({"terms": 5000}), |n| {
            (n * 0.001_f64.ln_1p()).exp()
        });
    assert!(ratio < 1.0 && !is_noted, "{ratio}");
}

#[test]
fn growth_is_no_oscillation() {
    let points = |divisor| shared(divisor, &Interval::new(0.0, 5.0)).unwrap().resolving_points;
    assert!(points("D^2 - 100") == 2 && points("D^2 + 100") > 100);
}

#[test]
fn a_root_of_the_right_side_is_no_singular_point() {
    let fields = json!({"homogenize": true, "at": 0, "terms": 4});
    let found = result("solutions", &["y' + y = t^2, y(0) = 1"], fields);
    assert_eq!(found["solution"]["series"], json!([1.0, -1.0, 0.5, 1.0 / 6.0]));
    type Truth = fn(f64) -> f64;
    let cases: [(&str, Truth); 4] = [
        ("y' + y = t^2, y(0) = 1", |t| t * t - 2.0 * t + 2.0 - (-t).exp()),
        ("y'' + y = (t - 1)^3, y(0) = 5, y'(0) = -2", |t| {
            (t - 1.0).powi(3) - 6.0 * (t - 1.0) + t.sin()
        }),
        ("(t + 4)*y' = t^2 - 1, y(1) = 20", |t| {
            (t * t - 8.0 * t + 47.0) / 2.0 + 15.0 * ((t + 4.0) / 5.0).ln()
        }),
        ("t*y' = t^2, y(1) = 1", |t| (t * t + 1.0) / 2.0),
    ];
    for (text, truth) in cases {
        let (ratio, largest, _) =
            coverage(text, json!({"homogenize": true, "interval": [-2, 3]}), truth);
        assert!(ratio < 1.0 && largest < 1e-9, "{text}: {ratio} {largest}");
    }
}
