//! The factor Dʳ, which every tuple has once its rows below r are dropped. It is far away, but needs no
//! search, so a request for an order is answered whenever those rows may move.
//!
//! For f = Σ pᵢ·Dⁱ, the nearby operator is (Σ pᵢ₊ᵣ·Dⁱ)·Dʳ, so the identity holds exactly.

use gcrd_ore::{ComplexOperator, Operator};

use crate::ComplexAnswer;
use crate::factored::{Factored, Multiple};
use crate::problem::Problem;

pub(crate) fn truncated(problem: &Problem, order: usize) -> Option<ComplexAnswer> {
    let oriented = |x: &ComplexOperator| problem.ring.oriented(x);
    let gcrd = ComplexOperator::from(Operator::monomial(order, 0));
    let multiple = |given: &ComplexOperator| {
        let whole = oriented(given);
        let upper = ComplexOperator::from_fn(whole.order() - order, whole.degree(), |i, j| {
            whole.coefficient(i + order, j)
        });
        // The adjoint of Dʳ is ±Dʳ.
        let numerator = oriented(&upper).scaled(oriented(&gcrd).coefficient(order, 0));
        let nearby = problem.ring.multiply(&numerator, &gcrd);
        Multiple { nearby, numerator, denominator: ComplexOperator::one() }
    };
    let multiples = problem.operators().map(multiple).collect();
    Factored { divisor: gcrd, multiples }.check(problem, Some(0.0))
}
