//! The factor Dʳ, which every tuple has once its rows below r are dropped. It is far away, but needs no
//! search, so a request for an order is answered whenever those rows may move.

use gcrd_ore::{Operator, Polynomial};

use super::certificate::Certificate;
use crate::engine::problem::Problem;
use crate::{Answer, Cofactor};

pub(crate) fn truncated(problem: &Problem, order: usize) -> Option<Answer> {
    let oriented = |x: &Operator| problem.ring.oriented(x);
    let gcrd = Operator::monomial(order, 0);
    let numerator = |given: &Operator| {
        let whole = oriented(given);
        let upper = Operator::from_fn(whole.order() - order, whole.degree(), |i, j| {
            whole.coefficient(i + order, j)
        });
        // The adjoint of Dʳ is ±Dʳ.
        oriented(&upper).scaled(oriented(&gcrd).coefficient(order, 0))
    };
    let numerators: Vec<Operator> = problem.operators().map(numerator).collect();
    let nearby: Vec<Operator> =
        numerators.iter().map(|u| problem.ring.multiply(u, &gcrd)).collect();
    let cofactor = |numerator| Cofactor { numerator, denominator: Polynomial::one() };
    let cofactors = numerators.into_iter().map(cofactor).collect();
    Certificate { divisor: gcrd, nearby, cofactors }.check(problem, Some(0.0))
}
