//! The answer that the search works with, of which a real one is the special case.

use gcrd_ore::{ComplexOperator, Operator};

use crate::{Answer, Cofactor, Norm, Status};

/// An answer with complex coefficients. Each denominator is an operator of order 0.
pub type ComplexAnswer = Answer<ComplexOperator, ComplexOperator>;

impl ComplexAnswer {
    /// The answer "1", which is undecided until a bound says more.
    pub(crate) fn trivial(
        operators: &[ComplexOperator],
        norm: Norm,
        tolerance: Option<f64>,
    ) -> Self {
        let itself = |operator: &ComplexOperator| Cofactor {
            numerator: operator.clone(),
            denominator: ComplexOperator::one(),
        };
        Self {
            status: Status::Undecided,
            gcrd: ComplexOperator::one(),
            nearby: operators.to_vec(),
            cofactors: operators.iter().map(itself).collect(),
            distance: 0.0,
            residual: 0.0,
            condition: None,
            next_order_bound: None,
            lower_bound: None,
            norm,
            tolerance,
            numerical_rank: None,
            recognized: None,
            precise: None,
            steps: None,
            statistics: None,
            notes: Vec::new(),
        }
    }

    /// The answer to a real problem, which has no imaginary parts.
    pub(crate) fn into_real(self) -> Answer {
        self.converted(ComplexOperator::into_re, |denominator| denominator.into_re().leading())
    }
}

impl Answer {
    pub(crate) fn into_complex(self) -> ComplexAnswer {
        self.converted(ComplexOperator::from, |denominator| Operator::from(&denominator).into())
    }
}

impl<T, P> Answer<T, P> {
    /// The answer with each `operator` and each `denominator` in another type.
    pub(crate) fn converted<U, Q>(
        self,
        operator: fn(T) -> U,
        denominator: fn(P) -> Q,
    ) -> Answer<U, Q> {
        let cofactor = |cofactor: Cofactor<T, P>| Cofactor {
            numerator: operator(cofactor.numerator),
            denominator: denominator(cofactor.denominator),
        };
        Answer {
            status: self.status,
            gcrd: operator(self.gcrd),
            nearby: self.nearby.into_iter().map(operator).collect(),
            cofactors: self.cofactors.into_iter().map(cofactor).collect(),
            distance: self.distance,
            residual: self.residual,
            condition: self.condition,
            next_order_bound: self.next_order_bound,
            lower_bound: self.lower_bound,
            norm: self.norm,
            tolerance: self.tolerance,
            numerical_rank: self.numerical_rank,
            recognized: self.recognized,
            precise: self.precise,
            steps: self.steps,
            statistics: self.statistics,
            notes: self.notes,
        }
    }
}
