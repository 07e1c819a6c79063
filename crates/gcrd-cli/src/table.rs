//! Solutions as CSV.

use gcrd::{Algebra, Solution, Solutions};

/// Values this much sparser than a plot's have less than one point to the radian.
const SPARSEST: usize = 3;

/// The table, with a column for each solution of the basis, and then one for the solution that initial values pick.
pub(crate) fn csv(solutions: &Solutions, algebra: Algebra, variable: &str) -> String {
    let basis = (1..=solutions.basis.len()).map(|index| format!(",y{index}"));
    let header: String =
        basis.chain(solutions.solution.iter().map(|_| ",solution".to_owned())).collect();
    let row = |(index, t): (usize, &f64)| {
        let cell = |solution: &Solution| match &solution.terms {
            Some(terms) => format!(",{}", terms[index]),
            None => format!(",{:?}", solution.values[index]),
        };
        let cells: String = solutions.basis.iter().chain(&solutions.solution).map(cell).collect();
        if algebra == Algebra::Shift { format!("{t}{cells}\n") } else { format!("{t:?}{cells}\n") }
    };
    let rows: String = solutions.grid.iter().enumerate().map(row).collect();
    format!("{variable}{header}\n{rows}")
}

/// A note where the values may alias.
pub(crate) fn aliasing(solutions: &Solutions) -> Option<String> {
    let needed = solutions.resolving_points;
    (needed > SPARSEST * solutions.grid.len()).then(|| {
        format!(
            "the solutions oscillate too fast for the CSV to follow; choose a shorter interval, or about \
             {needed} --points"
        )
    })
}
