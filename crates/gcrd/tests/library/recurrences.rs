//! The solver and the toolbox in the shift ring. Identities are confirmed on sequences, so that they do
//! not rest on the solver's own products.

use gcrd::exact::{self, Solver};
use gcrd::{
    Algebra, Error, Interval, Method, Norm, Operator, Options, Polynomial, Reconstruction,
    Recurrence, Status, parse, recurrence,
};
use gcrd_testkit::Random;

const CATALAN: &str = "(n + 2)*Sn - 4*n - 2";
const APERY: &str = "(n + 2)^3*Sn^2 - (2*n + 3)*(17*n^2 + 51*n + 39)*Sn + (n + 1)^3";

fn rec(text: &str) -> Recurrence {
    gcrd::parse_recurrence(text).unwrap()
}

fn of_polynomial(polynomial: &Polynomial) -> Recurrence {
    Recurrence::from_table(polynomial.into())
}

fn blurred(random: &mut Random, clean: &[Recurrence], noise: f64) -> Vec<Recurrence> {
    let tables: Vec<Operator> = clean.iter().map(|f| f.table().clone()).collect();
    random.blurred(&tables, noise).into_iter().map(Recurrence::from_table).collect()
}

fn draw(random: &mut Random, order: usize, degree: usize) -> Recurrence {
    Recurrence::from_table(random.integer_operator(order, degree))
}

fn exactly(recurrence: &Recurrence) -> exact::Operator {
    exact::Operator::from_floats(recurrence.table()).unwrap()
}

/// a·b = c·d, by what both sides do to a sequence.
#[track_caller]
fn assert_same_action([a, b, c, d]: [&Recurrence; 4]) {
    let terms: Vec<f64> = (0..a.order() + b.order() + 5).map(|n| (n as f64).sin() + 2.0).collect();
    let image = |left: &Recurrence, right: &Recurrence| {
        Operator::from_rows(&[left.apply_to_sequence(1, &right.apply_to_sequence(1, &terms))])
    };
    let (first, second) = (image(a, b), image(c, d));
    assert!((&first - &second).norm() < 1e-9 * first.norm(), "{first} against {second}");
}

#[track_caller]
fn assert_finds(tuple: &[Recurrence], options: &Options, divisor: &Recurrence, accuracy: f64) {
    let answer = recurrence::find(tuple, options).unwrap();
    assert_eq!(answer.status, Status::Found);
    assert!(answer.gcrd.table().angle_to(divisor.table()) < accuracy, "{}", answer.gcrd);
    for (cofactor, nearby) in answer.cofactors.iter().zip(&answer.nearby) {
        let denominator = of_polynomial(&cofactor.denominator);
        assert_same_action([&denominator, nearby, &cofactor.numerator, &answer.gcrd]);
    }
}

#[test]
fn planted_factors_are_found_in_both_kinds_of_norm() {
    let mut random = Random::new(1);
    for (size, count) in [(1, 2), (2, 3), (3, 2), (6, 2)] {
        let divisor = draw(&mut random, size, size);
        let clean: Vec<Recurrence> =
            (0..count).map(|_| &draw(&mut random, size, size) * &divisor).collect();
        let noisy = blurred(&mut random, &clean, 1e-12);
        for options in [Options::new().with_digits(12), Options::new().with_tolerance(3e-12)] {
            assert_finds(&noisy, &options, &divisor, 1e-3);
        }
    }
}

#[test]
fn cofactors_may_have_denominators() {
    let divisor = rec(APERY);
    let multiple = |other: &str| {
        let found = Solver::new()
            .with_algebra(Algebra::Shift)
            .lclm(&[exactly(&divisor), exactly(&rec(other))]);
        Recurrence::from_table(found.unwrap().multiple.to_floats().unwrap())
    };
    let pair = blurred(&mut Random::new(1), &[multiple(CATALAN), multiple("Sn^2 - Sn - 1")], 1e-12);
    assert_finds(&pair, &Options::new().with_digits(12), &divisor, 1e-8);
    // The solution n is shared, and Sn^2 − 2·Sn + 1 has no singularity for its recurrence to come from.
    let line = rec("n*Sn - n - 1");
    assert_finds(&[rec("(Sn - 1)^2"), &rec("Sn + 0.3") * &line], &Options::new(), &line, 1e-12);
}

#[test]
fn no_bound_exceeds_a_planted_distance() {
    let mut random = Random::new(2);
    for trial in 0..40 {
        let (order, degree) = (random.size(1..=3), random.size(0..=3));
        let divisor = draw(&mut random, order, degree);
        let clean = [1, 2].map(|order| &draw(&mut random, order, degree) * &divisor);
        let noise = 10_f64.powi(-1 - trial % 14);
        // No coefficient moves by more than this share of its noisy self, and so neither does a norm.
        let share = noise / (1.0 - noise);
        let (norm, most) = if trial % 2 == 0 {
            (Norm::Coefficientwise, share)
        } else {
            (Norm::Relative, 2_f64.sqrt() * share)
        };
        let noisy = blurred(&mut random, &clean, noise);
        let profile = recurrence::profile(&noisy, &Options::new().with_norm(norm)).unwrap();
        let bound = profile.entries[order - 1].lower_bound;
        assert!(bound <= most && (bound > 0.0 || noise < 1e-9), "{bound} for {most}");
    }
}

#[test]
fn what_is_shared_in_one_ring_is_coprime_in_the_other() {
    let pair = ["Sn + 1", "Sn - n"].map(|u| (&rec(u) * &rec(CATALAN)).table().clone());
    let status = |algebra| {
        gcrd::find(&pair, &Options::new().with_digits(8).with_algebra(algebra)).unwrap().status
    };
    assert_eq!(
        [Algebra::Shift, Algebra::Differential].map(status),
        [Status::Found, Status::Coprime]
    );
    let by_svd = Options::new().with_method(Method::Svd(Reconstruction::Weighted));
    assert_eq!(
        recurrence::find(&[rec(CATALAN), rec(APERY)], &by_svd),
        Err(Error::NotForRecurrences)
    );
}

#[test]
fn the_toolbox_keeps_its_identities() {
    let (mut random, options, divisor) =
        (Random::new(3), Options::new().with_digits(10), rec(CATALAN));
    let cofactors = [draw(&mut random, 1, 1), draw(&mut random, 2, 1)];
    let pair = blurred(&mut random, &cofactors.each_ref().map(|u| u * &divisor), 1e-10);

    let multiple = recurrence::lclm(&pair[0], &pair[1], &options).unwrap();
    assert_eq!((multiple.status, multiple.lclm.order()), (Status::Found, 4));
    for (cofactor, nearby) in multiple.cofactors.iter().zip(&multiple.answer.nearby) {
        let denominator = of_polynomial(&cofactor.denominator);
        assert_same_action([&denominator, &multiple.lclm, &cofactor.numerator, nearby]);
    }
    let found = recurrence::bezout(&pair[0], &pair[1], &options).unwrap();
    let sum = &(&found.multipliers[0] * &found.answer.nearby[0])
        + &(&found.multipliers[1] * &found.answer.nearby[1]);
    assert!(
        sum.table().angle_to((&of_polynomial(&found.scale) * &found.answer.gcrd).table()) < 1e-10
    );
    let quotient = recurrence::divide(&pair[1], &divisor, &options).unwrap().quotient.numerator;
    assert!(quotient.table().angle_to(cofactors[1].table()) < 1e-8);
    assert_eq!(recurrence::product(&[rec("Sn"), rec("n")]).unwrap().operator, rec("(n + 1)*Sn"));
}

#[test]
fn a_left_factor_may_have_a_denominator_on_its_right() {
    let line = rec("(n + 3)*Sn - n - 4");
    let pair = [rec("(Sn - 1)^2"), &rec("Sn + 2") * &line].map(|f| f.adjoint());
    let noisy = blurred(&mut Random::new(1), &pair, 1e-10);
    let found = recurrence::gcld(&noisy, &Options::new().with_digits(10)).unwrap();
    assert!(found.gcld.table().angle_to(line.adjoint().table()) < 1e-8);
    let cofactor = &found.cofactors[0];
    assert_eq!(cofactor.denominator.degree(), 1);
    let denominator = of_polynomial(&cofactor.denominator);
    assert_same_action([&found.nearby[0], &denominator, &found.gcld, &cofactor.numerator]);

    let pair = pair.each_ref().map(exactly);
    let found = Solver::new().with_algebra(Algebra::Shift).gcld(&pair).unwrap();
    assert_eq!(found.divisor.order(), 1);
    for (f, cofactor) in pair.iter().zip(&found.cofactors) {
        assert_eq!(
            f.times(&cofactor.denominator, Algebra::Shift),
            found.divisor.times(&cofactor.numerator, Algebra::Shift)
        );
    }
}

#[test]
fn exact_recurrences_get_exact_answers() {
    let (mut random, solver) = (Random::new(4), Solver::new().with_algebra(Algebra::Shift));
    for size in 1..=4 {
        let [u, v, divisor] = [(); 3].map(|()| draw(&mut random, size, size));
        let pair = [&u * &divisor, &v * &divisor].each_ref().map(exactly);
        assert_eq!(
            solver.gcrd(&pair).unwrap().divisor,
            solver.primitive(&exactly(&divisor)).unwrap().divisor
        );
        let multiple = solver.lclm(&pair).unwrap().multiple;
        assert_eq!(multiple.order(), 3 * size);
        assert_eq!(solver.gcrd(&[multiple, pair[0].clone()]).unwrap().divisor.order(), 2 * size);
    }
}

#[test]
fn terms_follow_from_a_starting_index() {
    let terms = |text: &str, interval: Interval| {
        recurrence::solutions(&[rec(text)], &interval, &Options::new()).map(|found| found.1.basis)
    };
    let basis = terms(APERY, Interval::near_point().with_terms(4)).unwrap();
    let apery: Vec<f64> =
        (0..4).map(|n| (basis[0].values[n] + 5.0 * basis[1].values[n]).round()).collect();
    assert_eq!(apery, [1.0, 5.0, 73.0, 1445.0]);
    assert!(basis[1].residuals[0] < 1e-15);
    assert_eq!(terms("(n - 3)*Sn - 1", Interval::near_point()), Err(Error::SingularIndex(3)));
    assert_eq!(
        terms("(n - 3)*Sn - 1", Interval::new(4.0, 7.0)).unwrap()[0].values[..3],
        [1.0, 1.0, 0.5]
    );
    assert_eq!(terms(CATALAN, Interval::near_point().with_point(0.5)), Err(Error::Indices));
}

#[test]
fn a_series_and_its_coefficients_convert_both_ways() {
    assert_eq!(
        recurrence::from_equation(&parse("D^2 - t").unwrap()),
        Ok(rec("(n + 2)*(n + 3)*Sn^3 - 1"))
    );
    assert_eq!(recurrence::to_equation(&rec("(n + 1)*Sn - 1")), Ok(parse("D - 1").unwrap()));
    let mut random = Random::new(5);
    for order in 1..=3 {
        let given = &draw(&mut random, order - 1, 2) + &rec(&format!("(n^2 + n + 7)*Sn^{order}"));
        let basis = recurrence::solutions(
            std::slice::from_ref(&given),
            &Interval::near_point(),
            &Options::new(),
        )
        .unwrap()
        .1
        .basis;
        let equation = recurrence::to_equation(&given).unwrap();
        let again = recurrence::from_equation(&equation).unwrap();
        for terms in basis.iter().map(|solution| &solution.values) {
            let size = 1e4 * equation.norm() * terms.iter().map(|x| x.abs()).sum::<f64>();
            let errors =
                [equation.apply_to_series(terms), again.apply_to_sequence(0, terms)].concat();
            assert!(
                !errors.is_empty() && errors.iter().all(|error| error.abs() < 1e-13 * size),
                "{errors:?}"
            );
        }
    }
}

#[test]
fn a_factor_is_found_without_a_term_of_order_zero_and_without_content() {
    let mut random = Random::new(11);
    for trial in 0..24 {
        let [u, v, common] = [(); 3].map(|()| draw(&mut random, 1, 1));
        let (shift, index) = (rec("Sn"), rec("n*Sn"));
        let (pair, order) = match trial % 4 {
            0 => ([&u, &v].map(|left| &(left * &common) * &shift), 2),
            1 => ([&u, &v].map(|left| &(left * &shift) * &common), 2),
            2 => ([&u, &v].map(|left| &(left * &index) * &common), 2),
            _ => ([&(&shift * &u) * &common, &v * &common], 1),
        };
        let found =
            recurrence::find(&blurred(&mut random, &pair, 1e-8), &Options::new().with_digits(8))
                .unwrap();
        assert_eq!((found.status, found.gcrd.order()), (Status::Found, order), "{pair:?}");
        assert!(found.gcrd.table().degree() <= 1, "{}", found.gcrd);
    }
}

#[test]
fn a_rounded_sequence_that_ends_stays_zero() {
    let ending = [rec("(n + 1)*Sn - (1.66667 - 0.333333*n)*(n + 7)^2")];
    let terms = |options: Options| {
        let answer = gcrd::shared(
            &[ending[0].table().clone()],
            &options.clone().with_algebra(Algebra::Shift),
        )
        .unwrap();
        let (tables, options) = ([ending[0].table().clone()], options.with_algebra(Algebra::Shift));
        let found = gcrd::solutions_within(&tables, &answer, &Interval::new(0.0, 12.0), &options);
        found.unwrap().basis.remove(0).values
    };
    let rounded = terms(Options::new().with_digits(6));
    assert!(rounded[5] > 1e7 && rounded[6..] == [0.0; 7]);
    assert!(terms(Options::new())[12].abs() > 1e7);
}
