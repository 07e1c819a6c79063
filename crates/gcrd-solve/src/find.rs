use gcrd_ore::Operator;

use crate::binary::{balanced, balanced_time};
use crate::budget::Budget;
use crate::problem::{EXACT_TOLERANCE, Problem};
use crate::{Answer, Error, Method, Norm, Options, Status, certified, paper, recognize};

/// Coefficients of well-scaled floating-point data lie above this share of the norm, and their
/// rounding dust lies below [`EXACT_TOLERANCE`].
const WELL_SCALED: f64 = 1e-9;

/// Finds the nearest operators that share solutions, and their greatest common right divisor.
///
/// With a tolerance, this is the GCRD of highest order among tuples within it, and then the nearest
/// such tuple. The search is local, so "nearest" means the nearest found; what is proved stands in
/// [`Answer::status`] and [`Answer::next_order_bound`].
///
/// With no tolerance, order or digits, the tolerance is 1e-14 in the coefficientwise norm. For
/// well-scaled data that are not integers the relative norm is tried too, since rounding leaves
/// 1e-17 where a zero belongs. [`Answer::norm`] says which one answered.
///
/// # Errors
///
/// Fewer than two operators, a zero or non-finite one, conflicting options, or a problem past the
/// limits. Finding nothing is not an error.
pub fn find(operators: &[Operator], options: &Options) -> Result<Answer, Error> {
    match options.method {
        Method::Svd(_) if options.recognize => Err(Error::Conflict("recognize", "the svd method")),
        Method::Certified if options.recognize => recognize::find(operators, options),
        Method::Certified => solve(options, |options| Problem::of_tuple(operators, options)),
        Method::Svd(reconstruction) => paper::find(operators, options, reconstruction),
    }
}

/// Solves the problem that `pose` makes of the options, in both norms where the data are exact.
pub(crate) fn solve(
    options: &Options,
    pose: impl Fn(&Options) -> Result<Problem, Error>,
) -> Result<Answer, Error> {
    options.require_certified()?;
    let (problem, budget) = (pose(options)?, Budget::start(options));
    let strict = certified::solve(&problem, &budget);
    let free_choice =
        options.is_exact() && options.norm.is_none() && problem.norm == Norm::Coefficientwise;
    let Some(has_dust) = rounding_traces(&problem.operators)
        .filter(|&has_dust| free_choice && (has_dust || strict.next_order_bound.is_some()))
    else {
        return Ok(strict);
    };
    let mut problem = pose(&options.clone().with_norm(Norm::Relative))?;
    let originals = problem.operators.clone();
    // Dust above the true order of every operator would pass for a factor at infinity.
    let trimmed = originals.iter().all(|operator| true_order(operator) < operator.order());
    if trimmed {
        for (operator, (uncertainty, _)) in
            problem.operators.iter_mut().zip(&mut problem.uncertainties)
        {
            let order = true_order(operator);
            [operator, uncertainty]
                .into_iter()
                .for_each(|rows| *rows = rows.map(|i, _, c| if i <= order { c } else { 0.0 }));
        }
    }
    budget.allow(f64::INFINITY);
    let mut loose = certified::solve(&problem, &budget);
    if trimmed {
        loose.distance = pose(&options.clone().with_norm(Norm::Relative))?.distance(&loose.nearby);
        loose.next_order_bound = Some(0.0);
    }
    // At equal order, a divisor that explains the dust is the worse one.
    let is_better = loose.status == Status::Found
        && loose.order() + usize::from(has_dust) > strict.order()
        && loose.distance <= EXACT_TOLERANCE;
    Ok(if is_better { loose } else { strict })
}

/// For operators that look like the results of floating-point arithmetic at one scale, whether
/// they hold dust; otherwise `None`.
fn rounding_traces(operators: &[Operator]) -> Option<bool> {
    let sizes = |time: i32| {
        let unit = move |operator| balanced(operator, time).normalized();
        operators.iter().flat_map(move |operator| {
            unit(operator).terms().map(|term| term.2.abs()).collect::<Vec<_>>()
        })
    };
    let fractional = operators.iter().flat_map(Operator::terms).any(|term| term.2.fract() != 0.0);
    if !fractional || sizes(0).any(|size| (EXACT_TOLERANCE..WELL_SCALED).contains(&size)) {
        return None;
    }
    let has_dust = sizes(0).any(|size| size < EXACT_TOLERANCE);
    // Small coefficients that a change of unit for t makes large are no dust.
    (!has_dust || sizes(balanced_time(operators)).any(|size| size < WELL_SCALED))
        .then_some(has_dust)
}

fn true_order(operator: &Operator) -> usize {
    operator
        .normalized()
        .terms()
        .rfind(|term| term.2.abs() > EXACT_TOLERANCE)
        .map_or(0, |term| term.0)
}
