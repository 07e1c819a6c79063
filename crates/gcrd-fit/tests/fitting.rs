//! Fits of signals whose equations are known.

use gcrd_fit::{Equation, Error, Fit, Fitter, Note, Samples, find};
use gcrd_ore::Algebra;
use gcrd_solve::Options;
use gcrd_testkit::Random;

type Signal = fn(f64) -> f64;

fn grid(first: f64, last: f64, count: usize) -> Vec<f64> {
    (0..count).map(|k| first + (last - first) * k as f64 / (count - 1) as f64).collect()
}

fn counting(count: usize) -> Vec<f64> {
    grid(0.0, (count - 1) as f64, count)
}

fn noisy(t: &[f64], signal: impl Fn(f64) -> f64, noise: f64, seed: u64) -> Samples {
    let mut random = Random::new(seed);
    Samples::new(t.to_vec()).with_record(t.iter().map(|&t| signal(t) + noise * random.normal()))
}

fn ringing(t: f64) -> f64 {
    (-0.2 * t).exp() * (2.0 * t + 0.5).cos()
}

fn recurrences() -> Fitter {
    Fitter::new().with_algebra(Algebra::Shift)
}

#[track_caller]
fn fitted(fitter: &Fitter, samples: &Samples) -> Equation {
    fitter.fit(samples).unwrap().equation.unwrap()
}

fn shape(equation: &Equation) -> (usize, usize) {
    (equation.operator.order(), equation.operator.degree())
}

/// The error of each coefficient that is not held, in its standard errors.
#[track_caller]
fn scores(equation: &Equation, truth: &[&[f64]]) -> Vec<f64> {
    assert_eq!(shape(equation), (truth.len() - 1, truth[0].len() - 1));
    let errors = equation.statistics.errors.iter().enumerate();
    let places =
        errors.flat_map(|(i, row)| row.iter().enumerate().map(move |(j, &error)| (i, j, error)));
    places
        .filter(|place| place.2 > 0.0)
        .map(|(i, j, error)| (equation.operator.coefficient(i, j) - truth[i][j]) / error)
        .collect()
}

#[track_caller]
fn assert_near(equation: &Equation, truth: &[&[f64]]) {
    let scores = scores(equation, truth);
    assert!(!scores.is_empty() && scores.iter().all(|score| score.abs() < 4.5), "{scores:?}");
}

#[test]
fn error_bars_and_tests_are_calibrated() {
    let legendre = |n: f64| {
        (1..=n as u32)
            .map(f64::from)
            .fold((0.0, 1.0), |(lower, p), k| {
                (p, ((2.0 * k - 1.0) * 0.3 * p - (k - 1.0) * lower) / k)
            })
            .1
    };
    let cases: [(_, _, Signal, &[&[f64]]); 4] = [
        (Fitter::new(), grid(0.0, 10.0, 200), ringing, &[&[4.04], &[0.4], &[1.0]]),
        (
            Fitter::new(),
            grid(2.0, 8.0, 200),
            |t| (-(t - 5.0).powi(2) / 2.0).exp(),
            &[&[-5.0, 1.0], &[1.0, 0.0]],
        ),
        (
            Fitter::new().with_sigma(1e-4),
            grid(-9.5, 9.5, 200),
            |t| t.sin() / t,
            &[&[0.0, 1.0], &[2.0, 0.0], &[0.0, 1.0]],
        ),
        (
            recurrences().with_sigma(1e-4),
            counting(60),
            legendre,
            &[&[1.0, 1.0], &[-0.9, -0.6], &[2.0, 1.0]],
        ),
    ];
    for (fitter, t, signal, truth) in cases {
        let equations: Vec<Equation> =
            (0..50).map(|seed| fitted(&fitter, &noisy(&t, signal, 1e-4, seed))).collect();
        let scores: Vec<f64> =
            equations.iter().flat_map(|equation| scores(equation, truth)).collect();
        let variance = scores.iter().map(|score| score * score).sum::<f64>() / scores.len() as f64;
        let mean_p =
            equations.iter().map(|equation| equation.statistics.p_value).sum::<f64>() / 50.0;
        assert!(
            (0.55..1.6).contains(&variance) && (0.33..0.67).contains(&mean_p),
            "{truth:?}: {variance}, {mean_p}"
        );
    }
}

/// Lanczos3 of NIST's Statistical Reference Datasets, with its certified rates and standard deviations.
#[test]
fn three_exponentials_get_the_certified_rates() {
    let t = grid(0.0, 1.15, 24);
    let sum = |t: &f64| 0.0951 * (-t).exp() + 0.8607 * (-3.0 * t).exp() + 1.5576 * (-5.0 * t).exp();
    let samples =
        Samples::new(t.clone()).with_record(t.iter().map(|t| (1e4 * sum(t)).round() / 1e4));
    let mut roots = fitted(&Fitter::new().with_order(3).with_degree(0), &samples).roots().unwrap();
    roots.sort_by(|a, b| b.re.total_cmp(&a.re));
    let certified = [(-0.954_981, 0.097_042), (-2.951_595, 0.107_663), (-4.986_357, 0.034_436)];
    for (root, (rate, deviation)) in roots.iter().zip(certified) {
        assert!(
            (root.re - rate).abs() < 0.02 * deviation
                && (root.error().unwrap() / deviation - 1.0).abs() < 0.01,
            "{root:?}"
        );
    }
}

#[test]
fn two_signals_share_their_common_mode_and_no_detuned_one() {
    let equation = |stretch: f64, rate: f64, seed| {
        fitted(
            &Fitter::new(),
            &noisy(&grid(0.0, 10.0, 300), |t| ringing(stretch * t) + (rate * t).exp(), 1e-4, seed),
        )
    };
    let order = |other| find(&[equation(1.0, 0.1, 1), other], &Options::new()).unwrap().order();
    assert_eq!((order(equation(1.0, -0.5, 2)), order(equation(1.01, -0.5, 2))), (2, 0));
}

#[test]
fn any_grid_will_do() {
    let mut random = Random::new(1);
    let scattered: Vec<f64> = (0..150).map(|_| 5.0 + 5.0 * random.uniform()).collect();
    let parted = [grid(7.0, 10.0, 200), grid(0.0, 3.0, 200)].concat();
    for t in [scattered, parted, grid(0.0, 10.0, 25).repeat(8)] {
        let equation = fitted(&Fitter::new(), &noisy(&t, ringing, 0.01, 2));
        assert_near(&equation, &[&[4.04], &[0.4], &[1.0]]);
        assert!(
            t.iter().zip(&equation.values[0]).all(|(&t, value)| (value - ringing(t)).abs() < 0.01)
        );
    }
}

#[test]
fn units_do_not_matter() {
    let samples = noisy(&grid(1e-6, 1.01e-6, 200), |t| 1e-30 * ringing(1e9 * t - 1e3), 1e-33, 1);
    assert_near(&fitted(&Fitter::new(), &samples), &[&[4.04e18], &[0.4e9], &[1.0]]);
}

#[test]
fn records_share_one_equation() {
    let decay = noisy(&grid(0.0, 8.0, 150), |t| (-t).exp(), 1e-3, 1);
    let samples = noisy(&grid(0.0, 10.0, 200), ringing, 1e-3, 2).with_records_of(decay);
    assert_near(&fitted(&Fitter::new(), &samples), &[&[4.04], &[4.44], &[1.4], &[1.0]]);
}

#[test]
fn samples_without_noise_get_the_least_shape() {
    let samples = noisy(&grid(0.0, 20.0, 200), |t| if t > 0.0 { t.sin() / t } else { 1.0 }, 0.0, 1);
    let fit = Fitter::new().fit(&samples).unwrap();
    assert!(!fit.notes.iter().any(|note| matches!(note, Note::NotWhite(_))));
    assert_eq!(shape(&fit.equation.unwrap()), (2, 1));
}

#[test]
fn a_rich_shape_that_fits_the_noise_of_few_samples_is_not_taken() {
    let poisson = |n: f64| (1..=n as u32).fold((-12.0_f64).exp(), |p, k| p * 12.0 / f64::from(k));
    for seed in 0..6 {
        assert_near(
            &fitted(&recurrences(), &noisy(&counting(40), poisson, 1e-4, seed)),
            &[&[-12.0, 0.0], &[1.0, 1.0]],
        );
    }
}

#[test]
fn few_samples_to_a_period_give_the_lowest_frequency() {
    for (seed, count) in (0..6).zip([40, 24].repeat(3)) {
        let samples =
            noisy(&grid(0.0, 10.0, count), |t| (-0.2 * t).exp() * (6.0 * t).cos(), 0.01, seed);
        assert_near(&fitted(&Fitter::new().with_degree(0), &samples), &[&[36.04], &[0.4], &[1.0]]);
    }
}

#[test]
fn a_weak_mode_is_found_in_residuals_that_seem_white() {
    let samples = noisy(&counting(4000), |n| n.cos() + 0.003 * (2.0 * n).cos(), 0.01, 1);
    let weak = |root: &gcrd_solve::Root| (root.im.atan2(root.re) - 2.0).abs() < 0.01;
    assert!(fitted(&recurrences(), &samples).roots().unwrap().iter().any(weak));
}

#[test]
fn one_weighting_finds_an_alternating_sequence_and_the_other_a_weak_smooth_mode() {
    for seed in 0..8 {
        let alternating = noisy(&counting(300), |n| (-0.98_f64).powf(n), 0.1, seed);
        assert_near(
            &fitted(&recurrences().with_order(1).with_degree(0), &alternating),
            &[&[0.98], &[1.0]],
        );
        let smooth =
            noisy(&grid(0.0, 10.0, 400), |t| (3.0 * t).cos() + 0.015 * (8.0 * t).cos(), 0.01, seed);
        assert!(fitted(&Fitter::new().with_order(4).with_degree(0), &smooth).sigma < 0.0115);
    }
}

#[test]
fn of_equal_shapes_that_with_fewer_coefficients_is_taken() {
    let samples = noisy(&grid(0.0, 600.0, 150), |t| 20.0 + 60.0 * (-t / 200.0).exp(), 0.5, 1);
    let fit = Fitter::new().fit(&samples).unwrap();
    assert_eq!((shape(&fit.equation.unwrap()), fit.notes), ((2, 0), vec![Note::FitsAsWell(1, 1)]));
}

#[test]
fn a_wrong_shape_is_rejected_unless_the_level_is_zero() {
    let (samples, fitter) = (
        noisy(&grid(0.0, 10.0, 200), ringing, 0.01, 1),
        Fitter::new().with_order(1).with_degree(0),
    );
    let Fit { equation, rejected, notes, .. } = fitter.fit(&samples).unwrap();
    assert!(equation.is_none() && matches!(notes[..], [Note::NotWhite(0.9..)]));
    assert_eq!(fitted(&fitter.with_level(0.0), &samples).operator, rejected.unwrap().operator);
}

#[test]
fn noise_and_too_many_periods_have_no_equation() {
    let t = grid(0.0, 1.0, 2000);
    for (amplitude, note) in [(0.0, Note::NoSignal), (1.0, Note::Unresolved)] {
        let fit =
            Fitter::new().fit(&noisy(&t, |t| amplitude * (2500.0 * t).cos(), 0.01, 1)).unwrap();
        assert_eq!((fit.equation, fit.notes), (None, vec![note]));
    }
}

#[test]
fn bad_samples_are_refused() {
    let refusal = |fitter: Fitter, t: &[f64], y: &[f64]| {
        fitter.fit(&Samples::new(t.to_vec()).with_record(y.to_vec())).unwrap_err()
    };
    let t = [0.0, 1.0, 2.0, 3.0, 4.0, 5.5];
    assert_eq!(refusal(Fitter::new(), &t, &[2.0; 6]), Error::Constant(1));
    assert_eq!(refusal(Fitter::new(), &t, &t[1..]), Error::Length(1));
    assert_eq!(refusal(Fitter::new(), &t[..2], &[1.0, f64::NAN]), Error::NotFinite(1, 2));
    assert_eq!(refusal(Fitter::new(), &[f64::INFINITY], &[1.0]), Error::TimeNotFinite(1));
    assert!(matches!(refusal(Fitter::new(), &[1.0; 6], &t), Error::TooFewSamples { given: 1, .. }));
    assert!(matches!(refusal(Fitter::new(), &[], &[]), Error::TooFewSamples { given: 0, .. }));
    assert!(matches!(refusal(recurrences(), &t, &t), Error::Uneven(_)));
    assert!(matches!(refusal(Fitter::new().with_order(0), &t, &t), Error::Setting("order", _)));
    assert_eq!(
        refusal(Fitter::new().with_cancel(|| true), &t, &t),
        gcrd_solve::Error::Interrupted.into()
    );
}

#[test]
fn degenerate_samples_get_an_error_or_finite_numbers() {
    let mut random = Random::new(1);
    let mut extreme = |count: usize| -> Vec<f64> {
        let (scale, levels) =
            ([1.0, 1e-300, 1e300][random.size(0..=2)], [1, 3, 1000][random.size(0..=2)]);
        (0..count).map(|_| scale * random.size(0..=levels).pow(3) as f64 / 1e9).collect()
    };
    for count in (2..40).step_by(2) {
        let t = if count % 4 == 0 { counting(count) } else { extreme(count) };
        let samples = Samples::new(t).with_record(extreme(count));
        for fit in
            [Fitter::new(), recurrences()].iter().filter_map(|fitter| fitter.fit(&samples).ok())
        {
            for Equation { operator, statistics, values, .. } in
                fit.equation.iter().chain(&fit.rejected)
            {
                assert!(operator.is_finite() && values[0].iter().all(|value| value.is_finite()));
                assert!((0.0..=1.0).contains(&statistics.p_value));
            }
        }
    }
}
