//! Each stage earns its place on some operator: without it, the search misses the factor or takes far more work.

use gcrd_engine::{Goal, Norm, Problem, Side, Support};
use gcrd_limits::{Clock, Deadline};
use gcrd_notation::parse;

use super::candidates::Wanted;
use super::plane::Plane;
use super::schedule::{ROUND, Stage};
use super::search::search_by;

const HYPERGEOMETRIC_3: &str = "((t*D)^3 - t*(2*t*D + 1)^3)";
const HYPERGEOMETRIC_4: &str = "((t*D)^4 - t*(2*t*D + 1)^4)";

/// The work up to a factor, if that is within `most`.
fn work(stages: &[Stage], text: &str, most: f64) -> Option<f64> {
    let inputs = vec![parse(text).unwrap().into()];
    let problem = Problem::new(inputs, Goal::Within(1e-9), Norm::Coefficientwise, Support::Degrees);
    let problem = Problem { explain: true, ..problem.unwrap() };
    let wanted = Wanted { orders: 1..=problem.most_order() - 1, most_degree: 20 };
    let clock = Clock::start(Deadline::default(), Some(most));
    let searched = search_by(stages, &problem, wanted, &clock, &mut |answer, _| Ok(answer));
    searched.found.and(searched.steps).map(|steps| steps.iter().map(|step| step.work).sum())
}

#[track_caller]
fn assert_needed(is_left_out: impl Fn(&Stage) -> bool, text: &str) {
    let whole = work(ROUND, text, f64::INFINITY).expect("the schedule finds a factor");
    let rest: Vec<Stage> = ROUND.iter().copied().filter(|stage| !is_left_out(stage)).collect();
    assert_eq!(work(&rest, text, 4.0 * whole), None, "all stages took {whole:e}");
}

fn is_named(name: &'static str) -> impl Fn(&Stage) -> bool {
    move |stage| match stage {
        Stage::Read(known, ..) | Stage::Guess(known, ..) => known.ends_with(name),
        _ => false,
    }
}

#[test]
fn constants_find_a_factor_with_roots_inside_the_hull_of_the_others() {
    let text = "(D^2 - 9)*(D^2 + 16)*(D^2 + D + 1)*(D^2 - D + 1)*(D - 0.5)";
    assert_needed(is_named("constants"), text);
}

#[test]
fn a_polynomial_solution_of_high_degree_comes_from_the_coefficients() {
    assert_needed(is_named("polynomial"), "D^2 - 2*t*D + 40");
}

#[test]
fn monodromy_separates_equal_exponents() {
    let text = format!("{HYPERGEOMETRIC_4}*((t - t^2)*D^2 + (1 - 2*t)*D - 0.25)");
    assert_needed(is_named("monodromy"), &text);
}

#[test]
fn recessive_solutions_see_an_irregular_singular_point() {
    assert_needed(is_named("recessive"), &format!("{HYPERGEOMETRIC_3}*(t^3*D^2 + t*D + 2)"));
    // Hermite's function of degree 6 is the smallest solution on the real axis.
    assert_needed(is_named("recessive"), "D^2 - t^2 + 13");
}

#[test]
fn random_starts_split_a_square() {
    assert_needed(|stage| matches!(stage, Stage::Random(..)), "(t*D^2 + D + t)^2");
}

#[test]
fn the_adjoint_shows_a_simple_left_factor() {
    let is_left = |stage: &Stage| matches!(stage, Stage::Guess(_, Side::Left, _));
    assert_needed(is_left, &format!("(t*D^2 + t^3*D + 1)*{HYPERGEOMETRIC_4}"));
}

#[test]
fn higher_orders_complete_what_the_monodromy_keeps() {
    let text = format!("(D^3 - t)*{HYPERGEOMETRIC_4}");
    assert_needed(|stage| matches!(stage, Stage::HigherOrders), &text);
}

#[test]
fn a_doubtful_start_can_still_be_refined() {
    let text = format!("{HYPERGEOMETRIC_3}*(t^2*D + 1)");
    assert_needed(|stage| matches!(stage, Stage::Doubtful), &text);
}

#[test]
fn a_path_on_which_no_step_converges_still_costs_work() {
    let clock = Clock::default();
    let plane = Plane::of(&parse("D^2 - 1e300").unwrap(), 0.0, &clock).unwrap();
    let (jets, before) = (vec![vec![1.0.into(); 2]], clock.spent());
    assert_eq!(
        plane.follow(jets, &[0.0.into(), 1.0.into()], &clock, |_, _| panic!("a step")),
        None
    );
    assert!(clock.spent() > before);
}
