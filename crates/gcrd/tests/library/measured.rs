//! Under a covariance, the p-values are uniform and the error bars cover the truth as often as they claim.

use gcrd::{Algebra, Answer, Norm, Note, Operator, Options, Proof, Statistics, Status, find};
use gcrd_testkit::{Errors, Measurement, Random};

use crate::common::{certified, op, oracle};

const TRIALS: usize = 150;

fn under(drawn: &Measurement) -> Options {
    Options::new().with_covariance(drawn.covariance.clone())
}

/// The factor and the statistics that a search gives; `None` unless the factor has this `order`.
fn outcome(answer: Answer, order: usize) -> Option<(Operator, Statistics)> {
    (answer.order() == order).then(|| (answer.gcrd, answer.statistics.unwrap()))
}

/// Draws errors for the `clean` multiples of `divisor` many times, and holds the statistics of `solve` to the truth.
/// Gives the degrees of freedom.
#[track_caller]
fn assert_calibrated(
    clean: &[Operator],
    divisor: &Operator,
    errors: Errors,
    solve: impl Fn(&Measurement) -> Option<(Operator, Statistics)>,
) -> usize {
    let (mut random, mut scores, mut tests) = (Random::new(1), Vec::new(), Vec::new());
    for _ in 0..TRIALS {
        let drawn = random.measured(clean, errors);
        let Some((found, statistics)) = solve(&drawn) else { continue };
        assert!(statistics.chi2 <= drawn.chi2 * 1.001, "{} for {}", statistics.chi2, drawn.chi2);
        let held = found.row(found.order()).iter().rposition(|&c| c == 1.0).unwrap();
        let truth = divisor.scaled(1.0 / divisor.coefficient(divisor.order(), held));
        for (i, row) in statistics.errors.iter().enumerate() {
            for (j, &error) in row.iter().enumerate() {
                let miss = (found.coefficient(i, j) - truth.coefficient(i, j)).abs();
                assert!(error > 0.0 || miss < 1e-12, "{found} is fixed wrongly");
                scores.extend((error > 0.0).then_some(miss / error));
            }
        }
        tests.push(statistics);
    }
    assert!(tests.len() >= TRIALS - 2, "only {} were found", tests.len());
    let covered = scores.iter().filter(|&&score| score < 1.96).count() as f64 / scores.len() as f64;
    assert!(scores.is_empty() || (0.9..0.99).contains(&covered), "95% intervals cover {covered}");
    let mean = tests.iter().map(|test| test.p_value).sum::<f64>() / tests.len() as f64;
    assert!((mean - 0.5).abs() < 0.08, "the mean p-value is {mean}");
    assert!(tests.iter().all(|test| test.dof == tests[0].dof));
    tests[0].dof
}

/// [`assert_calibrated`] for `find`, with each certificate confirmed in exact arithmetic.
#[track_caller]
fn assert_find_is_calibrated(clean: &[&str], divisor: &str, errors: Errors) -> usize {
    let (clean, divisor) = (clean.iter().map(|text| op(text)).collect::<Vec<_>>(), op(divisor));
    assert_calibrated(&clean, &divisor, errors, |drawn| {
        let answer = find(&drawn.noisy, &under(drawn)).unwrap();
        if answer.status == Status::Found {
            oracle::assert_certificate(&drawn.noisy, &answer);
        }
        outcome(answer, divisor.order())
    })
}

const DIVISOR: &str = "(t + 2)*D + 3*t - 1";
const MULTIPLES: [&str; 3] = [
    "((t - 3)*D + t + 1)*((t + 2)*D + 3*t - 1)",
    "((2*t + 1)*D - t + 2)*((t + 2)*D + 3*t - 1)",
    "((t + 1)*D + 4*t - 1)*((t + 2)*D + 3*t - 1)",
];

#[test]
fn dense_products_have_the_degrees_of_freedom_that_a_count_gives() {
    // Each operator has 9 coefficients, and each factor 4, less one for the scale.
    assert_eq!(assert_find_is_calibrated(&MULTIPLES[..2], DIVISOR, Errors::default()), 18 - 11);
    assert_eq!(
        assert_find_is_calibrated(
            &MULTIPLES,
            DIVISOR,
            Errors { is_joint: true, ..Errors::default() }
        ),
        27 - 15
    );
    assert_find_is_calibrated(
        &MULTIPLES[..2],
        DIVISOR,
        Errors { largest: 3e-2, ..Errors::default() },
    );
    assert_find_is_calibrated(
        &MULTIPLES[..2],
        DIVISOR,
        Errors { largest: 1e-9, ..Errors::default() },
    );
}

#[test]
fn cofactors_with_denominators_are_calibrated() {
    // Both annihilate (t + 2)·exp(t), and neither has its apparent singular point.
    let divisor = "(t + 2)*D - t - 3";
    let pair =
        ["(t + 1)*(D - 1)^2 + 3*((t + 2)*D - t - 3)", "(t - 5)*(D - 1)^2 - 2*((t + 2)*D - t - 3)"];
    let answer = certified(&pair.map(op), &Options::new());
    assert!(answer.cofactors.iter().all(|cofactor| cofactor.denominator.degree() == 1));
    assert_find_is_calibrated(&pair, divisor, Errors::default());
    assert_find_is_calibrated(&pair, divisor, Errors { rank_share: 0.5, ..Errors::default() });
}

#[test]
fn zeros_may_be_noisy_or_held() {
    let bessel = "t*D^2 + D + t";
    let pair = ["(D^2 + 2)*(t*D^2 + D + t)", "(t*D + 3)*(t*D^2 + D + t)"];
    for holds_zeros in [false, true] {
        assert_find_is_calibrated(&pair, bessel, Errors { holds_zeros, ..Errors::default() });
    }
}

#[test]
fn noise_around_zeros_does_not_spoil_a_weighted_certificate() {
    let (mut random, pair) =
        (Random::new(1), ["D*(t*D^2 + D + t)", "(t*D + 3)*(t*D^2 + D + t)"].map(op));
    for _ in 0..20 {
        let drawn = random.measured(&pair, Errors::default());
        let options = Options::new().with_uncertainties(drawn.deviations).with_tolerance(20.0);
        assert_eq!(certified(&drawn.noisy, &options).order(), 2);
    }
}

#[test]
fn the_zeros_of_a_repeated_factor_stay() {
    let pair = ["(t^2*D + t + 2)*D^2*t^2", "((t + 1)*D + 1)*D^2*t^2"];
    let errors = Errors { holds_zeros: true, ..Errors::default() };
    assert_find_is_calibrated(&pair, "D^2*t^2", errors);
}

#[test]
fn recurrences_and_left_factors_are_calibrated() {
    let mut random = Random::new(2);
    let [u, v, divisor] = [(); 3].map(|()| random.integer_operator(2, 1));
    let clean = [&u, &v].map(|cofactor| Algebra::Shift.multiply(cofactor, &divisor));
    assert_calibrated(&clean, &divisor, Errors::default(), |drawn| {
        outcome(find(&drawn.noisy, &under(drawn).with_algebra(Algebra::Shift)).unwrap(), 2)
    });
    assert_calibrated(&[&divisor * &u, &divisor * &v], &divisor, Errors::default(), |drawn| {
        let answer = gcrd::gcld(&drawn.noisy, &under(drawn)).unwrap();
        (answer.gcld.order() == 2).then(|| (answer.gcld, answer.statistics.unwrap()))
    });
}

#[test]
fn independent_errors_give_the_distance_of_the_weighted_norm() {
    let drawn = Random::new(1).measured(&[MULTIPLES[0], MULTIPLES[1]].map(op), Errors::default());
    let weighted = Options::new().with_uncertainties(drawn.deviations);
    let (tested, nearest) = (
        certified(&drawn.noisy, &weighted.clone().with_level(1e-9)),
        certified(&drawn.noisy, &weighted.with_order(1)),
    );
    assert!((tested.distance / nearest.distance - 1.0).abs() < 1e-6);
    assert!((tested.condition.unwrap() / nearest.condition.unwrap() - 1.0).abs() < 0.05);
    assert_eq!((tested.norm, nearest.statistics), (Norm::Weighted, None));
}

/// The product of the D + a for these `shifts` a, moved by `y` times their standard `errors`; and its covariance.
fn of_roots(shifts: &[f64], errors: &[f64], y: &[f64]) -> (Operator, Vec<Vec<f64>>) {
    let without = |dropped: usize| {
        let others = shifts.iter().enumerate().filter(|(index, _)| *index != dropped);
        others.fold(Operator::one(), |product, (_, &a)| {
            &product * &Operator::from_rows(&[[a], [1.0]])
        })
    };
    let moves: Vec<Operator> =
        errors.iter().enumerate().map(|(index, &error)| without(index).scaled(error)).collect();
    let entry = |row, column| {
        moves.iter().map(|change| change.coefficient(row, 0) * change.coefficient(column, 0)).sum()
    };
    let covariance =
        (0..=shifts.len()).map(|row| (0..=shifts.len()).map(|column| entry(row, column)).collect());
    (
        moves.iter().zip(y).fold(without(usize::MAX), |sum, (change, &y)| &sum + &change.scaled(y)),
        covariance.collect(),
    )
}

#[test]
fn a_descent_follows_a_curved_valley() {
    // Errors of very different sizes make the valley narrow, so that whole steps leave it.
    let (mut random, mut misses) = (Random::new(1), 0);
    for _ in 0..TRIALS {
        let [a, b, c] = [(); 3].map(|()| 3.0 * random.uniform());
        let draw = |detuned: f64| {
            let errors = [1e-3, 1e-3, 1e-6, 1e-2];
            of_roots(
                &[a, b, detuned, 3.0 * random.uniform()],
                &errors,
                &errors.map(|_| random.normal()),
            )
        };
        let (operators, matrices): (Vec<_>, Vec<_>) = [c, c + 1e-4].map(draw).into_iter().unzip();
        misses += usize::from(
            find(&operators, &Options::new().with_covariance(matrices).with_level(1e-5))
                .unwrap()
                .order()
                < 2,
        );
    }
    // The search is local, and may end at another minimum where two roots lie within their errors of each other.
    assert!(misses <= 2, "{misses}");
}

#[test]
fn a_root_that_is_nearer_in_each_coefficient_may_be_the_rejected_one() {
    let (operators, matrices): (Vec<_>, Vec<_>) = [[1.0, 2.0], [1.01, 2.0001]]
        .map(|roots| of_roots(&roots, &[1e-2, 1e-6], &[]))
        .into_iter()
        .unzip();
    let options = Options::new().with_covariance(matrices);
    let answer = certified(&operators, &options);
    let (root, statistics) = (answer.roots().unwrap()[0], answer.statistics.unwrap());
    assert!(
        (root.re + 1.005).abs() < 1e-4
            && (root.error().unwrap() / (1e-2 / 2_f64.sqrt()) - 1.0).abs() < 0.02
    );
    assert!(statistics.dof == 1 && (statistics.chi2 - 0.5).abs() < 0.01);
    assert!(
        statistics.next.is_some_and(|next| next.order == 2 && next.dof == 2 && next.chi2 > 1000.0),
        "{statistics:?}"
    );

    let entries = gcrd::profile(&operators, &options).unwrap().entries;
    assert!((entries[0].distance().unwrap() - answer.distance).abs() < 1e-3);
    assert!(entries.iter().all(|entry| entry.lower_bound <= entry.distance().unwrap()));
    assert!(matches!(certified(&operators, &options.with_order(2)).notes[..], [Note::Rejected(_)]));
}

#[test]
fn a_rejected_factor_gives_way_to_a_lower_one() {
    // The cofactors differ by far less than any single error bar, in a direction that is measured well.
    let clean = ["(D + t)*((t + 2)*D + 3*t - 1)", "(D + 1.00001*t)*((t + 2)*D + 3*t - 1)"].map(op);
    let mut drawn = Random::new(1).measured(&clean, Errors { largest: 3e-4, ..Errors::default() });
    (drawn.noisy[1], drawn.covariance[1], drawn.deviations[1]) =
        (clean[1].clone(), Vec::new(), Operator::zero());
    let marginal = Options::new().with_uncertainties(drawn.deviations.clone()).with_level(1e-3);
    assert_eq!(certified(&drawn.noisy, &marginal).order(), 2);
    let answer = certified(&drawn.noisy, &under(&drawn));
    assert!(answer.gcrd.angle_to(&op(DIVISOR)) < 1e-3 && !answer.is_highest_order(), "{answer:?}");
    assert!(answer.statistics.unwrap().next.is_some_and(|next| next.p_value < 1e-3));
}

#[test]
fn coprime_is_proved_only_beyond_every_distance_that_could_pass() {
    let options = Options::new().with_covariance(vec![vec![vec![1e-6, 0.0], vec![0.0, 0.0]]; 2]);
    let status = |text: &str| find(&[op("D + 2"), op(text)], &options).unwrap().status;
    // The level 0.001 means 3.29 standard errors for the one condition, and 3.72 for both coefficients.
    assert_eq!(
        ["D + 2.0045", "D + 2.005", "D + 2.006"].map(status),
        [Status::Found, Status::Undecided, Status::Coprime]
    );
}

#[test]
fn an_exact_tuple_needs_a_covariance_that_allows_it() {
    let clean = [MULTIPLES[0], MULTIPLES[1]].map(op);
    for (rank_share, is_proved) in [(1.0, true), (0.9, true), (0.5, false)] {
        let drawn = Random::new(1).measured(&clean, Errors { rank_share, ..Errors::default() });
        let answer = certified(&drawn.noisy, &under(&drawn).with_proof(Proof::Precise));
        assert_eq!(answer.precise.is_some_and(|precise| precise.is_exact), is_proved);
        assert_eq!(answer.notes.contains(&Note::NoExactIdentity), !is_proved);
    }
}

#[test]
fn the_commands_that_build_on_find_keep_its_statistics() {
    let drawn =
        Random::new(1).measured(&MULTIPLES.map(op), Errors { is_joint: true, ..Errors::default() });
    let found = certified(&drawn.noisy, &under(&drawn));
    let multiple = gcrd::lclm_of(&drawn.noisy, &under(&drawn)).unwrap();
    assert_eq!((multiple.lclm.order(), multiple.answer.statistics.unwrap().dof), (4, 12));
    assert!(
        (gcrd::bezout_of(&drawn.noisy, &under(&drawn)).unwrap().answer.distance - found.distance)
            .abs()
            < 1e-6
    );

    let twins = Random::new(1)
        .measured(&[MULTIPLES[0], MULTIPLES[1], MULTIPLES[0]].map(op), Errors::default());
    let multiple = gcrd::lclm_of(&twins.noisy, &under(&twins)).unwrap();
    assert!(multiple.answer.notes.contains(&Note::PairSharesMore(1, 3)));
}
