//! The proof that an answer is the nearest.

use gcrd::{
    Algebra, Answer, Norm, Note, Operator, Options, Polynomial, Status, find, gcld, polynomial_gcd,
    profile,
};
use gcrd_testkit::{Errors, Random};

fn nearest() -> Options {
    Options::new().with_nearest(true)
}

fn share(answer: &Answer) -> f64 {
    let share = answer.lower_bound.unwrap() / answer.distance;
    assert!(share <= 1.0, "{share}");
    share
}

/// How many of 40 pairs by the paper's protocol are proved to be the nearest.
fn proved_pairs(noise: f64) -> usize {
    let mut random = Random::new(1);
    let is_proved = |_: &usize| {
        let [first, second, order] = [(); 3].map(|()| random.size(1..=2));
        let planted = random.planted(&[first, second], order, 2, noise);
        let answer =
            find(&planted.noisy, &nearest().with_tolerance(1.05 * planted.distance())).unwrap();
        share(&answer) >= 0.99
    };
    (0..40).filter(is_proved).count()
}

#[test]
fn all_of_the_papers_pairs_are_proved_at_low_noise_and_many_at_high() {
    assert_eq!([1e-6, 1e-13].map(proved_pairs), [40, 40]);
    let at_high_noise = proved_pairs(5e-3);
    assert!(at_high_noise >= 20, "{at_high_noise}");
}

#[test]
fn the_proof_serves_each_ring_side_norm_and_number_of_operators() {
    let mut random = Random::new(2);
    for algebra in [Algebra::Differential, Algebra::Shift] {
        for count in [2, 4] {
            let divisor = random.operator(1, 1);
            let cofactors: Vec<Operator> = (0..count).map(|_| random.operator(2, 1)).collect();
            let right: Vec<_> = cofactors.iter().map(|u| algebra.multiply(u, &divisor)).collect();
            let left: Vec<_> = cofactors.iter().map(|u| algebra.multiply(&divisor, u)).collect();
            let [right, left] = [right, left].map(|clean| random.blurred(&clean, 1e-7));
            // The leading row is held fixed in the first operator.
            let mut stated: Vec<_> =
                right.iter().map(|f| f.map(|i, j, _| 1e-7 * (1 + i + j) as f64)).collect();
            stated[0] = stated[0].map(|i, _, w| if i == 3 { 0.0 } else { w });
            let options = nearest().with_order(1).with_algebra(algebra);
            let norms = [Norm::Relative, Norm::Absolute, Norm::Coefficientwise]
                .map(|norm| options.clone().with_norm(norm));
            for options in norms.into_iter().chain([options.with_uncertainties(stated)]) {
                assert!(share(&find(&right, &options).unwrap()) > 0.99, "{options:?}");
                let answer = gcld(&left, &options).unwrap();
                assert!(answer.lower_bound.unwrap() > 0.99 * answer.distance, "{options:?}");
            }
        }
    }
}

#[test]
fn the_proof_follows_a_covariance() {
    let mut random = Random::new(3);
    for (is_joint, rank_share) in [(false, 1.0), (true, 1.0), (true, 0.9)] {
        let clean = random.planted(&[1, 1], 1, 1, 0.0).clean;
        let drawn = random
            .measured(&clean, Errors { largest: 1e-6, is_joint, rank_share, ..Errors::default() });
        let answer = find(&drawn.noisy, &nearest().with_covariance(drawn.covariance)).unwrap();
        assert!(share(&answer) > 0.99 && answer.lower_bound.unwrap() <= drawn.chi2.sqrt());
    }
}

#[test]
fn the_bound_does_not_depend_on_the_scale_of_the_numbers() {
    let noisy = Random::new(4).planted(&[1, 2], 1, 2, 1e-8).noisy;
    for (first, second) in [(1e-290, 1e290), (1e150, 1e150)] {
        let scaled = [noisy[0].scaled(first), noisy[1].scaled(second)];
        assert!(share(&find(&scaled, &nearest().with_tolerance(1e-7)).unwrap()) > 0.99);
    }
}

#[test]
fn a_nearer_pair_of_complex_roots_keeps_the_bound_for_one_root_down() {
    // Both have roots near ±i, and their real roots are 5% apart.
    let pair = [vec![1.0, 1.0, 1.0, 1.0], vec![1.001, 1.05, 1.0, 1.051]].map(Polynomial::new);
    let [one, two] =
        [1, 2].map(|order| polynomial_gcd(&pair, &nearest().with_order(order)).unwrap().answer);
    assert!(two.distance < 0.1 * one.distance);
    assert!(one.lower_bound.unwrap() <= two.distance && share(&two) > 0.99);
}

#[test]
fn where_the_bound_shows_room_a_nearer_factor_is_found_and_noted() {
    let (mut random, mut changed) = (Random::new(5), 0);
    for _ in 0..30 {
        // Coefficients that are zero stay so, which leaves room for factors with denominators.
        let clean = random.structured().with_degree(3).multiples(Algebra::Differential);
        let noisy = random.blurred(&clean.map(|f| f.to_floats().unwrap()), 1e-9);
        let [usual, proved] = [Options::new(), nearest()]
            .map(|options| find(&noisy, &options.with_digits(9)).unwrap());
        assert_eq!((usual.lower_bound, usual.order()), (None, proved.order()));
        assert_eq!(proved.lower_bound.is_some(), proved.status == Status::Found);
        let is_noted = proved.notes.iter().any(|note| matches!(note, Note::NearerFactor { .. }));
        assert_eq!(is_noted, proved.gcrd != usual.gcrd);
        assert!(
            proved.distance <= usual.distance && proved.next_order_bound == usual.next_order_bound
        );
        changed += usize::from(is_noted && share(&proved) > 0.99);
    }
    assert!(changed > 0);
}

#[test]
fn the_profile_takes_the_bound() {
    let noisy = Random::new(6).planted(&[1, 1], 2, 1, 1e-6).noisy;
    let [usual, proved] =
        [Options::new(), nearest()].map(|options| profile(&noisy, &options).unwrap().entries);
    let distance = proved[1].distance().unwrap();
    assert!(usual[1].lower_bound < 0.9 * distance && proved[1].lower_bound > 0.99 * distance);
    assert!(proved.iter().all(|entry| Some(entry.lower_bound) <= entry.distance()));
    assert!(proved.is_sorted_by_key(|entry| entry.lower_bound));
}

#[test]
fn a_problem_that_is_too_large_keeps_the_rough_bound_and_gets_a_note() {
    let noisy = Random::new(7).planted(&[250, 250], 5, 0, 1e-10).noisy;
    let answer = find(&noisy, &nearest().with_tolerance(1e-9)).unwrap();
    assert!(answer.notes.contains(&Note::TooLargeForNearest) && share(&answer) > 0.0);
}
