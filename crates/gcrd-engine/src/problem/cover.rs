//! The adjoint mixes coefficients, so a left problem's moves are not independent. The bounds need
//! independent ones that cover them. For n coefficients that costs n adjoints.
//!
//! If the adjoint moves by B·y, the cover is a w with ‖(B·y)/w‖ ≤ ‖y‖ for all y. A lower bound in the norm of w is
//! then one in the user's norm too.

use gcrd_ore::{Algebra, Operator};

use crate::problem::magnitudes::Magnitudes;

/// Uncertainties of the adjoint, under which no change has a greater norm than it had before.
///
/// Let B be the modulus of the map from y to the adjoint's change. Dividing each row by its sum
/// leaves a matrix whose squared norm is at most its largest column sum, by Schur's test.
pub(crate) fn cover_adjoint(algebra: Algebra, uncertainty: &Magnitudes) -> Magnitudes {
    let moves: Vec<Operator> = adjoint_moves(algebra, uncertainty).collect();
    let sums = moves.iter().fold(Magnitudes::zero(), |sum, change| &sum + &Magnitudes::of(change));
    let column_sum =
        |change: &Operator| change.terms().map(|(i, j, c)| c.abs() / sums.at(i, j)).sum::<f64>();
    sums.scaled(moves.iter().map(column_sum).fold(0.0, f64::max).sqrt())
}

/// How the adjoint changes when each movable coefficient moves by its uncertainty.
pub(crate) fn adjoint_moves(
    algebra: Algebra,
    uncertainty: &Magnitudes,
) -> impl Iterator<Item = Operator> {
    uncertainty.terms().map(move |(i, j, w)| algebra.adjoint(&Operator::monomial(i, j).scaled(w)))
}
