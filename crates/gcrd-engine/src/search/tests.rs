//! Each strategy earns its place on some input: without it, the search misses the factor or takes far
//! more work.

use gcrd_ore::Operator;
use gcrd_testkit::Random;

use super::*;
use crate::starts::lifting::LIFTING;
use crate::{Norm, Step};

/// A problem, and the order of its GCRD.
struct Case(Problem, usize);

impl Case {
    /// The work up to the first answer of that order or more, without the strategy of this name.
    fn work_without(&self, name: &str) -> Option<f64> {
        let kept = |stages: &[Stage]| -> Vec<Stage> {
            let is_kept =
                |stage: &Stage| !matches!(stage, Stage::Try(strategy, _) if strategy.name == name);
            stages.iter().copied().filter(is_kept).collect()
        };
        let rounds: Vec<Vec<Stage>> = SCHEDULE.rounds.iter().map(|round| kept(round)).collect();
        let rounds: Vec<&[Stage]> = rounds.iter().map(Vec::as_slice).collect();
        let schedule = Schedule { opening: &kept(SCHEDULE.opening), rounds: &rounds, ..SCHEDULE };
        let steps = solve_by(schedule, &self.0, &Clock::default(), WORK_LIMIT).steps?;
        let is_answer = |step: &Step| step.order >= self.1 && step.outcome.starts_with("certified");
        let last = steps.iter().position(is_answer)?;
        Some(steps[..=last].iter().map(|step| step.work).sum())
    }
}

/// Random products with flat noise, and a tolerance just above it.
fn flat(seed: u64, order: usize, degree: usize, noise: f64) -> Case {
    let planted = Random::new(seed).planted(&[order, order], order, degree, noise);
    let goal = Goal::Within(1.05 * planted.distance());
    Case(Problem::of_doubles(&planted.noisy, goal, Norm::Relative), order)
}

fn rounded(random: &mut Random, clean: &[Operator], digits: u32, order: usize) -> Case {
    let noisy = random.blurred(clean, 10_f64.powi(-(digits as i32)));
    let tolerance = format!("5e-{digits}").parse().unwrap();
    Case(Problem::of_doubles(&noisy, Goal::Within(tolerance), Norm::Coefficientwise), order)
}

fn products(seed: u64, size: usize, digits: u32) -> Case {
    let mut random = Random::new(seed);
    let clean = random.sized(size, 0.0).clean;
    rounded(&mut random, &clean, digits, size)
}

/// Products of factors θʳ − c·t·(θ + a₁)…(θ + aᵣ), with similar exponents and unlike scales.
fn hypergeometric(seed: u64, order: usize, digits: u32) -> Case {
    let mut random = Random::new(seed);
    let [u, v, divisor] = [(); 3].map(|()| {
        let (mut at_zero, mut at_infinity) = (Operator::one(), Operator::monomial(0, 1));
        for _ in 0..order {
            let exponent = 0.5 + 0.4 * random.uniform();
            at_zero = &at_zero * &Operator::monomial(1, 1);
            at_infinity = &at_infinity * &Operator::from_rows(&[[exponent, 0.0], [0.0, 1.0]]);
        }
        &at_zero - &at_infinity.scaled(30_f64.powf(random.uniform()))
    });
    rounded(&mut random, &[&u * &divisor, &v * &divisor], digits, order)
}

/// Like the operators of periods: order 3, with singular points of high multiplicity.
fn period(random: &mut Random) -> Operator {
    let root = Operator::from_rows(&[[1.0, 3.0, 3.0, 1.0]]);
    (0..=3).fold(Operator::zero(), |sum, i| {
        let power = (0..4 + i).fold(Operator::one(), |power, _| &power * &root);
        let term = &(&power * &random.integer_operator(0, 12 - 3 * i)) * &Operator::monomial(i, i);
        &sum + &if i == 0 { &term + &Operator::one() } else { term }
    })
}

/// Two multiples of a [`period`] operator in the variable `scale`·t, with cofactors of order 1 and this degree.
fn two_multiples(seed: u64, degree: usize, scale: f64, digits: u32) -> Case {
    let mut random = Random::new(seed);
    let divisor = period(&mut random).map(|i, j, c| c * scale.powi(j as i32 - i as i32));
    let clean = [(); 2].map(|()| &random.integer_operator(1, degree) * &divisor);
    rounded(&mut random, &clean, digits, 3)
}

fn lclm(operators: &[&Operator]) -> Operator {
    let exact: Vec<_> =
        operators.iter().filter_map(|x| gcrd_exact::Operator::from_floats(x)).collect();
    gcrd_exact::Solver::new().lclm(&exact).unwrap().multiple.to_floats().unwrap()
}

/// Two operators that share two solutions. Their GCRD has apparent singularities, so denominators are due.
fn with_denominators(seed: u64) -> Case {
    let mut random = Random::new(seed);
    let [first, second, third, fourth] = [(); 4].map(|()| random.integer_operator(1, 1));
    let clean = [lclm(&[&first, &second, &third]), lclm(&[&first, &second, &fourth])];
    rounded(&mut random, &clean, 12, 2)
}

/// An operator with the solution t + 2, and a multiple with 1 and t that lacks its apparent singularities.
fn divisor_and_multiple(seed: u64, order: usize, degree: usize) -> Case {
    let mut random = Random::new(seed);
    let (common, line) =
        (random.integer_operator(order, degree), Operator::from_rows(&[[-1.0, 0.0], [2.0, 1.0]]));
    let clean = [lclm(&[&common, &line]), lclm(&[&common, &Operator::monomial(2, 0)])];
    rounded(&mut random, &clean, 12, order + 1)
}

/// A badly scaled GCRD whose apparent singularities both multiples lack, so that their denominators
/// have high degrees.
fn with_long_denominators(seed: u64, order: usize, digits: u32) -> Case {
    let mut random = Random::new(seed);
    let scaled = |i: usize, j: usize, c: f64| {
        if j >= i { c * 8_f64.powi(2 * i as i32 - j as i32 + 6) } else { 0.0 }
    };
    let singular = random.integer_operator(order, 3).map(scaled);
    let divisor = lclm(&[&singular, &random.integer_operator(1, 1)]);
    let exponential = Operator::from_rows(&[[-1.0], [1.0]]);
    let harmonic = Operator::from_rows(&[[1.0], [0.0], [1.0]]);
    let clean = [exponential, harmonic].map(|other| lclm(&[&divisor, &other]));
    rounded(&mut random, &clean, digits, order + 1)
}

/// Products with no corner, so that their edges say nothing.
fn sparse(seed: u64) -> Case {
    let mut random = Random::new(seed);
    let [u, v, divisor] =
        [(); 3].map(|()| random.operator(3, 3).map(|i, j, c| if i + j < 5 { c } else { 0.0 }));
    rounded(&mut random, &[&u * &divisor, &v * &divisor], 12, 3)
}

#[track_caller]
fn assert_needs(name: &str, case: &Case) {
    let work = case.work_without("").expect("the whole schedule finds the factor");
    let without = case.work_without(name).unwrap_or(f64::INFINITY);
    assert!(without > 3.0 * work, "{without:e} against {work:e}");
}

#[test]
fn one_null_space_serves_low_noise() {
    assert_needs("null space", &sparse(0));
}

#[test]
fn lifting_serves_high_orders() {
    assert_needs("lifting", &products(0, 7, 8));
}

#[test]
fn a_lift_that_failed_is_not_repeated() {
    let Case(problem, _) = flat(3, 4, 4, 1e-3);
    let work_of = |opening: &[Stage]| -> f64 {
        let schedule = Schedule { opening, rounds: &[], global: &[], closing: &[] };
        let steps = solve_by(schedule, &problem, &Clock::default(), WORK_LIMIT).steps.unwrap();
        steps.iter().filter(|step| step.strategy == LIFTING.name).map(|step| step.work).sum()
    };
    let lifting = Stage::Try(LIFTING, Orders::NearEdges);
    let once = work_of(&[Stage::LookAtEdges, lifting]);
    assert!(once > 0.0);
    assert_eq!(work_of(&[Stage::LookAtEdges, lifting, lifting]), once);
}

#[test]
fn cofactors_serve_multiple_singular_points() {
    assert_needs("cofactors", &two_multiples(2, 1, 1.0, 12));
}

/// The divisor of the whole search, which must have the planted order and take at most this work.
#[track_caller]
fn found_within(most_work: f64, Case(problem, order): Case) -> Operator {
    let answer = solve_in_doubles(&problem, &Clock::default());
    assert_eq!(answer.order(), order);
    let work: f64 = answer.steps.unwrap().iter().map(|step| step.work).sum();
    assert!(work < most_work, "{work:e}");
    answer.gcrd
}

#[test]
fn small_cofactors_go_first_and_content_that_the_data_refute_is_not_tried() {
    for seed in 0..4 {
        assert_eq!(found_within(3e7, two_multiples(seed, 1, 1.0, 12)).degree(), 27);
    }
}

#[test]
fn a_bound_at_infinity_closes_the_top_order_before_it_is_searched() {
    // Without `Stage::LookAtTop` the search takes 4.4e8.
    found_within(1e8, two_multiples(0, 1, 30.0, 8));
}

#[test]
fn the_removal_of_content_from_a_final_answer_is_limited() {
    // Without `SIMPLIFICATION` the search takes 1.2e9.
    found_within(4e8, two_multiples(3, 1, 30.0, 8));
}

#[test]
fn a_relation_that_fits_closely_is_refined_from_a_poor_start() {
    // Without `NO_ACCIDENT` the search finds nothing in 3e9.
    found_within(1e8, two_multiples(3, 2, 1000.0, 12));
}

/// Without the global strategy of this name, the search ends at a further minimum of a random pair.
#[track_caller]
fn assert_finds_nearer(name: &str, seed: u64, (order, degree): (usize, usize), norm: Norm) {
    let others: Vec<Strategy> =
        SCHEDULE.global.iter().copied().filter(|strategy| strategy.name != name).collect();
    let mut random = Random::new(seed);
    let pair = [(); 2].map(|()| random.operator(order, degree));
    let problem = Problem::of_doubles(&pair, Goal::Order(1), norm);
    let [with, without] = [SCHEDULE, Schedule { global: &others, ..SCHEDULE }]
        .map(|schedule| solve_by(schedule, &problem, &Clock::default(), WORK_LIMIT).distance);
    assert!(with < 0.99 * without, "{with} against {without}");
}

#[test]
fn random_starts_find_far_minima() {
    assert_finds_nearer("random", 24, (2, 1), Norm::Coefficientwise);
}

#[test]
fn the_formula_finds_a_root_that_random_starts_miss() {
    assert_finds_nearer("common root", 141, (30, 0), Norm::Relative);
}

#[test]
fn an_input_may_be_the_divisor() {
    assert_needs("input", &divisor_and_multiple(0, 2, 12));
}

#[test]
fn the_edges_serve_where_lifting_fails() {
    assert_needs("edges", &flat(3, 4, 4, 1e-3));
}

#[test]
fn circles_serve_high_noise() {
    assert_needs("circles", &flat(19, 2, 2, 1e-1));
}

#[test]
fn noise_can_hide_the_degree() {
    assert_needs("other degrees", &flat(18, 2, 3, 3e-2));
}

#[test]
fn restarts_leave_a_wrong_minimum() {
    assert_needs("restarts", &hypergeometric(14, 4, 9));
}

#[test]
fn projection_finds_denominators() {
    assert_needs("projection", &with_denominators(3));
}

#[test]
fn the_divisor_of_a_projected_tuple_is_refined_from_close_by() {
    // From a small penalty it takes 3.8e9.
    let work = with_long_denominators(4, 3, 8).work_without("").expect("the factor is found");
    assert!(work < 1.5e9, "{work:e}");
}

#[test]
fn content_goes_where_noise_hides_the_least_denominators() {
    let Case(problem, order) = with_long_denominators(7, 1, 5);
    let gcrd = solve_in_doubles(&problem, &Clock::default()).gcrd;
    assert_eq!((gcrd.order(), gcrd.degree()), (order, 8), "the shape of the planted LCLM");
}

#[test]
fn a_search_that_ends_undecided_says_what_would_help() {
    let Case(problem, _) = flat(1, 2, 2, 1e-6);
    let no_starts = Schedule { opening: &[], rounds: &[], global: &[], closing: &[] };
    let answer = solve_by(no_starts, &problem, &Clock::default(), WORK_LIMIT);
    assert_eq!((answer.status, answer.notes), (Status::Undecided, vec![Note::TooFewDigits]));
}

#[test]
fn an_undecided_answer_reports_what_a_lower_tolerance_would_prove() {
    let mut random = Random::new(1);
    let pair = [(); 2].map(|()| &random.integer_operator(5, 5) * &random.integer_operator(5, 5));
    let within = |tolerance: f64| {
        let problem = Problem::of_doubles(&pair, Goal::Within(tolerance), Norm::Relative);
        solve_in_doubles(&problem, &Clock::default())
    };
    let [proved, undecided] = [1e-4, 3e-4].map(within);
    assert_eq!([proved.status, undecided.status], [Status::Coprime, Status::Undecided]);
    assert!(undecided.next_order_bound > Some(1e-4), "{:?}", undecided.next_order_bound);
}
