//! Seeded products with noise: the answer is at least as near as the planted one, and no bound
//! excludes that one.

use gcrd::{Norm, Operator, Options, Status, Support, find, profile};
use gcrd_testkit::Random;

use crate::common::{assert_parallel, certified, op, within};

#[test]
fn the_answer_is_no_further_than_the_planted_tuple() {
    let mut random = Random::new(1);
    for noise in [1e-2, 1e-5, 1e-12] {
        for count in [2, 2, 2, 2, 3, 5] {
            let cofactor_orders: Vec<usize> = (0..count).map(|_| random.size(1..=3)).collect();
            let order = random.size(1..=3);
            let planted = random.planted(&cofactor_orders, order, 2, noise);
            let answer = certified(&planted.noisy, &within(1.05 * planted.distance()));
            assert!(answer.distance <= planted.distance());
            let most_angle = 3.0 * answer.condition.unwrap() * planted.distance();
            assert_parallel(&answer.gcrd, &planted.divisor, most_angle);
        }
    }
}

#[test]
fn no_bound_exceeds_a_planted_distance() {
    let mut random = Random::new(2);
    for trial in 0..60 {
        let (order, degree) = (random.size(1..=2), random.size(0..=2));
        let planted = random.planted(&[1, 2], order, degree, 10_f64.powi(-1 - trial % 15));
        let changes = || {
            planted.noisy.iter().zip(&planted.clean).map(|(noisy, clean)| (noisy, noisy - clean))
        };
        let ratios: Vec<f64> = changes()
            .flat_map(|(noisy, change)| {
                noisy.terms().map(|(i, j, c)| change.coefficient(i, j) / c).collect::<Vec<_>>()
            })
            .collect();
        let (norm, distance) = match trial % 4 {
            0 => (Norm::Absolute, changes().map(|pair| pair.1.norm()).fold(0.0, f64::hypot)),
            1 => (
                Norm::Coefficientwise,
                (ratios.iter().map(|x| x * x).sum::<f64>() / ratios.len() as f64).sqrt(),
            ),
            _ => (Norm::Relative, planted.distance()),
        };
        let entries = profile(&planted.noisy, &Options::new().with_norm(norm)).unwrap().entries;
        assert!(entries[order - 1].lower_bound <= distance);
        assert!(
            entries[..order].iter().all(|entry| entry.lower_bound <= entry.distance().unwrap())
        );
    }
}

#[test]
fn unrelated_operators_are_proved_coprime() {
    let mut random = Random::new(3);
    for size in 1..=6 {
        let answer =
            find(&[random.operator(size, size), random.operator(size + 1, 2)], &within(1e-8))
                .unwrap();
        assert_eq!((answer.status, answer.gcrd), (Status::Coprime, Operator::one()));
        assert!(answer.next_order_bound.unwrap() > 1e-8);
    }
}

#[test]
fn high_orders() {
    let mut random = Random::new(4);
    for planted in [random.planted(&[10, 10], 10, 5, 1e-8), random.sized(8, 1e-10)] {
        let answer = certified(&planted.noisy, &within(1.05 * planted.distance()));
        assert_parallel(&answer.gcrd, &planted.divisor, 1e-2);
    }
}

#[test]
fn polynomials_of_degree_500() {
    let planted = Random::new(5).planted(&[250, 250], 250, 0, 1e-10);
    assert_parallel(&certified(&planted.noisy, &within(1e-9)).gcrd, &planted.divisor, 1e-8);
}

#[test]
fn wider_supports_come_nearer_and_narrower_ones_keep_their_zeros() {
    let pair = [op("(D + 2)*(D + t^2) + 0.001*t^2"), op("(t*D - 1)*(D + t^2) + 0.002*D")];
    let [sparse, degrees, dense] = [Support::Sparse, Support::Degrees, Support::Dense]
        .map(|support| certified(&pair, &within(0.01).with_support(support)));
    assert!(dense.distance < degrees.distance && degrees.distance < sparse.distance);
    for (k, given) in pair.iter().enumerate() {
        assert!(sparse.nearby[k].terms().all(|(i, j, _)| given.coefficient(i, j) != 0.0));
        assert!(degrees.nearby[k].terms().all(|(i, j, _)| j <= given.polynomial(i).degree()));
    }
}

#[test]
fn the_condition_matches_finite_perturbations() {
    let mut random = Random::new(6);
    let planted = random.planted(&[1, 2], 1, 1, 0.0);
    let options = Options::new().with_order(1).with_norm(Norm::Absolute);
    let answer = certified(&planted.clean, &options);
    // The Frobenius norm of the derivative, by differences, encloses its spectral norm.
    let step = 1e-7;
    let mut squares = 0.0;
    for (k, operator) in planted.clean.iter().enumerate() {
        for (i, j, _) in operator.terms() {
            let mut moved = planted.clean.clone();
            moved[k] = operator + &Operator::monomial(i, j).scaled(step);
            squares += (certified(&moved, &options).gcrd.angle_to(&answer.gcrd) / step).powi(2);
        }
    }
    let (frobenius, directions) = (squares.sqrt(), 3_f64);
    assert!(
        (frobenius / directions.sqrt()..=1.001 * frobenius).contains(&answer.condition.unwrap())
    );
}

#[test]
fn the_same_input_gives_the_same_output() {
    let planted = Random::new(7).planted(&[2, 2], 2, 2, 0.05);
    assert_eq!(certified(&planted.noisy, &within(0.08)), certified(&planted.noisy, &within(0.08)));
}
