//! A point of an affine space whose entries are all within a bound: Chebyshev's problem, as a linear program.

use microlp::{ComparisonOp, OptimizationDirection, Problem};

use super::budget::Budget;
use crate::Error;

/// A term that was rounded from a tie lies on its bound.
const MOST_DEVIATION: f64 = 1.0 + 1e-6;

/// The simplex method can fail where entries differ by more than 10⁶. So those of a direction count as 0
/// below each of these in turn, until it succeeds.
const NEGLIGIBLE_ENTRIES: [f64; 3] = [1e-12, 1e-8, 1e-6];

/// The work of a step of the simplex method, for each entry of the program.
const WORK_PER_ENTRY: usize = 20;

/// The outcome of the search.
#[derive(Debug, PartialEq)]
pub(super) enum Fit<T> {
    Within(T),
    Impossible,
    /// The linear program failed numerically.
    Unknown,
}

/// A sum of `rest` and multiples of the `directions` that is nowhere above the bound. The directions are
/// orthonormal, and orthogonal to `rest`; short ones end in zeros.
///
/// Few entries decide the optimum, so the program takes only those that an earlier sum had too large.
pub(super) fn bounded(
    rest: &[f64],
    directions: &[Vec<f64>],
    budget: &Budget<'_>,
) -> Result<Fit<Vec<f64>>, Error> {
    if rest.iter().map(|x| x * x).sum::<f64>() > MOST_DEVIATION.powi(2) * rest.len() as f64 {
        return Ok(Fit::Impossible);
    }
    let (mut sum, mut constrained) = (rest.to_vec(), Vec::new());
    loop {
        let is_violated = |k: &usize| sum[*k].abs() > MOST_DEVIATION && !constrained.contains(k);
        let mut violated: Vec<usize> = (0..sum.len()).filter(is_violated).collect();
        if violated.is_empty() {
            return Ok(Fit::Within(sum));
        }
        violated.sort_by(|&j, &k| sum[k].abs().total_cmp(&sum[j].abs()));
        constrained.extend(violated.into_iter().take(2 * directions.len() + 2));
        budget.spend(WORK_PER_ENTRY * constrained.len().pow(2) * (directions.len() + 1))?;
        let mut attempts = NEGLIGIBLE_ENTRIES
            .into_iter()
            .map(|negligible| least_maximum(rest, directions, &constrained, negligible));
        let multiples = match attempts.find(|attempt| *attempt != Fit::Unknown) {
            Some(Fit::Within(multiples)) => multiples,
            failure => return Ok(failure.unwrap_or(Fit::Unknown)),
        };
        sum.copy_from_slice(rest);
        for (multiple, direction) in multiples.iter().zip(directions) {
            sum.iter_mut().zip(direction).for_each(|(entry, x)| *entry += multiple * x);
        }
    }
}

/// The multiples of the `directions` that make the largest of the `constrained` entries least, if that is
/// within the bound.
fn least_maximum(
    rest: &[f64],
    directions: &[Vec<f64>],
    constrained: &[usize],
    negligible: f64,
) -> Fit<Vec<f64>> {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let largest = problem.add_var(1.0, (0.0, MOST_DEVIATION));
    let reach = 2.0 * (rest.len() as f64).sqrt();
    let multiples: Vec<_> =
        directions.iter().map(|_| problem.add_var(0.0, (-reach, reach))).collect();
    for &k in constrained {
        let row = multiples.iter().zip(directions).filter_map(|(&multiple, direction)| {
            Some((multiple, *direction.get(k).filter(|x| x.abs() >= negligible)?))
        });
        problem.add_constraint(row.clone().chain([(largest, -1.0)]), ComparisonOp::Le, -rest[k]);
        problem.add_constraint(row.chain([(largest, 1.0)]), ComparisonOp::Ge, -rest[k]);
    }
    match problem.solve().map(|outcome| outcome.into_solution()) {
        Ok(Ok(solution)) => {
            Fit::Within(multiples.iter().map(|&multiple| solution[multiple]).collect())
        }
        Err(microlp::Error::Infeasible) => Fit::Impossible,
        _ => Fit::Unknown,
    }
}
