//! The worked examples of Giesbrecht and Haraldson, by their method and by the certified one.

use gcrd::paper::{is_possible_candidate, nearest_with_gcrd, numeric_gcrd};
use gcrd::poly::Complex64;
use gcrd::svd::{Svd, deflated_rank, singular_values};
use gcrd::sylvester::{Layout, Sylvester};
use gcrd::{DeflatedRank, Method, Norm, Note, Operator, Options, Reconstruction, Status, find};
use gcrd_testkit::Random;

use crate::common::{EXAMPLE, assert_parallel, certified, op, within};

#[test]
fn the_sylvester_example() {
    let f = op("D^2 + (0.5*t + 1)*D + 0.3*t + 0.06*t^2 + 0.2");
    let g = op("D^2 + (0.9*t^2 + 1 + 0.2*t)*D + 0.2 + 0.9*t^2 + 0.18*t^3");
    let estimate = numeric_gcrd(&f, &g, 1e-10).unwrap();
    assert!(matches!(estimate.rank, DeflatedRank::Gap { rank: 3, .. }));
    assert_parallel(&estimate.gcrd.unwrap(), &op("D + 0.2*t + 1"), 1e-12);
    assert_parallel(&certified(&[f, g], &Options::new()).gcrd, &op("D + 0.2*t + 1"), 1e-14);
}

#[test]
fn the_inflation_example_is_coprime() {
    let estimate =
        numeric_gcrd(&op("(0.84*t + 0.45)*D + 0.11*t + 0.42"), &op("0.66*D + 0.92*t"), 1e-3)
            .unwrap();
    assert_eq!((estimate.rank, estimate.gcrd), (DeflatedRank::Full, None));
}

#[test]
fn the_numeric_gcrd_example() {
    let f = op("-0.45*D^2 - 0.56*t*D - 0.11*t^2 - 0.45");
    let g = op("D^3 + (t + 0.66)*D^2 + (2 + 0.952*t)*D + 0.66 + 0.292*t^2");
    assert_parallel(&numeric_gcrd(&f, &g, 1e-10).unwrap().gcrd.unwrap(), &op("D + t"), 1e-12);
    let printed = op(
        "(0.02781*t^2 + 0.30990*t - 0.01460*t^3 - 0.11380)*D + 0.02781*t^3 + 0.30993*t^2 - 0.01461*t^4 - 0.11378*t - 0.00002",
    );
    let monic = gcrd::reconstruct::divide_by_leading(&printed, 1e-3).unwrap();
    assert_parallel(&monic, &op("D + t"), 1e-3);
}

#[test]
fn the_nearest_with_gcrd_example() {
    let [f, g] = EXAMPLE.map(op);
    let estimate = nearest_with_gcrd(&f, &g, 5e-3, Reconstruction::FirstRow).unwrap();
    assert_eq!(estimate.rank, DeflatedRank::Gap { inflated: 78, rank: 3 });
    let printed = op(
        "-0.00001 - 0.00002*t + 1.00001*t^2 + (0.00011 - 0.00039*t + 0.00005*t^2 + 0.99999*t^3)*D + (-0.00001 - 0.00002*t + 0.99999*t^2)*D^2",
    );
    assert!((&estimate.nearby[1] - &printed).terms().all(|term| term.2.abs() < 1e-5));
    assert!((&estimate.nearby[0] - &f).norm() < 1e-8);
    assert!(estimate.gcrd.unwrap().angle_to(&op("D + 1.06508*t - 0.06695")) < 0.1);
}

#[test]
fn an_estimate_claims_no_certificate() {
    for reconstruction in [Reconstruction::FirstRow, Reconstruction::Weighted] {
        let answer =
            find(&EXAMPLE.map(op), &within(5e-3).with_method(Method::Svd(reconstruction))).unwrap();
        assert_eq!((answer.status, answer.numerical_rank), (Status::Estimated, Some(3)));
        assert!(answer.gcrd.angle_to(&op("D + t")) < 0.01, "{}", answer.gcrd);
        assert!(answer.residual > 1e-6);
    }
}

#[test]
fn the_nearest_pair_to_the_example() {
    let relative = certified(&EXAMPLE.map(op), &within(5e-3));
    assert!((relative.distance - 1.118_870_158e-3).abs() < 1e-12);
    assert_parallel(&relative.gcrd, &op("D + 1.00007719*t + 0.00007146"), 1e-8);
    let absolute = certified(&EXAMPLE.map(op), &within(5e-3).with_norm(Norm::Absolute));
    assert!((absolute.distance - 4.308_574_688e-3).abs() < 1e-12);
}

#[test]
fn content_is_removed_where_the_leading_coefficient_is_unknown() {
    let mut random = Random::new(7);
    for _ in 0..5 {
        let planted = random.planted(&[1, 2], 1, 2, 0.0);
        let estimate = numeric_gcrd(&planted.clean[0], &planted.clean[1], 1e-11).unwrap();
        assert_parallel(&estimate.gcrd.unwrap(), &planted.divisor, 1e-8);
    }
}

#[test]
fn impossible_candidates_and_missing_gaps_are_reported() {
    let [f, g] = EXAMPLE.map(op);
    assert!(is_possible_candidate(&op("D + t"), &f, &g, 1e-6));
    assert!(!is_possible_candidate(&op("D^3 + t"), &f, &g, 1e-6));
    assert!(!is_possible_candidate(&op("t^2*D + t"), &f, &g, 1e-6));
    let answer =
        find(&[f, g], &within(1e3).with_method(Method::Svd(Reconstruction::Weighted))).unwrap();
    assert_eq!((answer.status, answer.notes), (Status::Undecided, vec![Note::NoRankGap]));
}

#[test]
fn the_sampled_rank_is_the_inflated_rank() {
    let mut random = Random::new(8);
    for order in [0, 1, 2].repeat(6) {
        let cofactor_orders = [random.size(1..=2), random.size(1..=2)];
        let pair: Vec<Operator> = random.planted(&cofactor_orders, order, 1, 0.0).clean;
        let size = Layout::new(&pair).columns();
        let inflated = singular_values(Sylvester::new(&pair).inflate().view()).unwrap();
        let rank = match deflated_rank(&inflated, size, 2, 1e-11) {
            DeflatedRank::Gap { rank, .. } => rank,
            _ => size,
        };
        let sample =
            Svd::complex(Layout::new(&pair).evaluate(&pair, Complex64::new(0.3, 0.4)).view())
                .unwrap();
        assert_eq!(
            [rank, sample.values.iter().filter(|&&value| value > 1e-11).count()],
            [size - order; 2]
        );
    }
}

fn by_svd(pair: &[Operator], radius: f64) -> gcrd::Answer {
    find(pair, &within(radius).with_method(Method::Svd(Reconstruction::Weighted))).unwrap()
}

#[test]
fn an_accurate_estimate_is_not_called_impossible() {
    let planted = Random::new(1).sized(1, 1e-10);
    let answer = by_svd(&planted.noisy, 1e-8);
    assert_parallel(&answer.gcrd, &planted.divisor, 1e-8);
    assert_eq!(answer.notes, []);
}

#[test]
fn an_estimate_has_the_rank_that_it_reports_and_owns_up_to_content() {
    let (mut with_content, mut estimated) = (0, 0);
    for seed in 0..30 {
        let answer = by_svd(&Random::new(seed).planted(&[1, 2], 1, 1, 0.2).noisy, 0.3);
        if answer.status == Status::Estimated {
            let has_note = answer.notes.contains(&Note::ContentRemains);
            assert_eq!(answer.numerical_rank, Some(5 - answer.order()));
            assert_eq!(has_note, answer.gcrd.degree() > 2, "{}", answer.gcrd);
            (with_content, estimated) = (with_content + usize::from(has_note), estimated + 1);
        }
    }
    assert!(0 < with_content && with_content < estimated, "{with_content} of {estimated}");
}
