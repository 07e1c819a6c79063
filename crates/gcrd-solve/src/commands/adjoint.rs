//! The formal adjoint, at the cost of one product.

use gcrd_engine::limits;
use gcrd_exact as exact;
use gcrd_ore::{Algebra, Operator};
use gcrd_sylvester::Shape;

use super::shared::checked::{Checked, checked, exactly_checked};
use super::shared::exactly::ExactResult;
use crate::{Error, Options};

/// The formal adjoint, checked by taking it again, and by the law (g·L)* = L*·g* for one generator g.
pub fn adjoint(operator: &Operator) -> Result<Checked, Error> {
    adjoint_with(operator, &Options::new())
}

/// [`adjoint`] in the algebra of `options`.
pub fn adjoint_with(operator: &Operator, options: &Options) -> Result<Checked, Error> {
    let algebra = options.algebra();
    limits::check_operators(std::slice::from_ref(operator))?;
    let shape = Shape::of(operator);
    let work = limits::check_product(algebra, Shape { degree: 0, ..shape }, shape)?;
    // The check takes two more adjoints.
    limits::begin_product(3.0 * work, &options.clock())?;
    let adjoint = algebra.adjoint(operator);
    let residual = residual(algebra, operator, &adjoint, |operator| algebra.adjoint(operator));
    checked(adjoint, residual)
}

/// The larger relative error in two laws of the map `adjoint`, which took L to `image`. The first is L** = L. That
/// holds for the identity map too, so the second is (g·L)* = −L*·g, where g is D, or the index of a recurrence.
fn residual(
    algebra: Algebra,
    operator: &Operator,
    image: &Operator,
    adjoint: impl Fn(&Operator) -> Operator,
) -> f64 {
    let generator =
        if algebra == Algebra::Shift { Operator::monomial(0, 1) } else { Operator::monomial(1, 0) };
    let reversed = algebra.multiply(image, &generator);
    let reversal =
        (&adjoint(&algebra.multiply(&generator, operator)) + &reversed).norm() / reversed.norm();
    ((&adjoint(image) - operator).norm() / operator.norm()).max(reversal)
}

/// The formal adjoint.
pub fn exact_adjoint(
    operator: &exact::Operator,
    options: &Options,
) -> ExactResult<exact::Operator, Checked> {
    exactly_checked(std::slice::from_ref(operator), options, |solver| solver.adjoint(operator))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_check_tells_the_adjoint_from_other_involutions() {
        let operator = Operator::from_rows(&[[1.0, 2.0], [0.0, 3.0], [4.0, 5.0]]);
        for algebra in [Algebra::Differential, Algebra::Shift] {
            let check = |map: &dyn Fn(&Operator) -> Operator| {
                residual(algebra, &operator, &map(&operator), map)
            };
            let sign = |i, j, c: f64| if algebra.adjoint_negates(i, j) { -c } else { c };
            assert_eq!(check(&|operator| algebra.adjoint(operator)), 0.0);
            assert!(check(&Operator::clone) > 0.1 && check(&|operator| operator.map(sign)) > 0.1);
        }
    }
}
