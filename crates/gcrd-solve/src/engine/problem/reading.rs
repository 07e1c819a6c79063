//! A second reading of floats that count as exact.
//!
//! Floating-point arithmetic leaves 1e-17 where a zero belongs, which the coefficientwise norm takes
//! at its word. So data that look like its results are also posed in the relative norm.

use gcrd_ore::{Algebra, Operator};
use gcrd_sylvester::Shape;

use super::Problem;
use crate::types::binary::{balanced, balanced_time};
use crate::types::options::EXACT_TOLERANCE;
use crate::{Answer, Status};

/// Coefficients of well-scaled floating-point data lie above this share of the norm, and their
/// rounding dust lies below the tolerance for exact data.
const WELL_SCALED: f64 = 1e-9;

/// The problem in the relative norm.
pub(crate) struct Loose {
    /// What is searched: without the rows above the true orders, where every operator has some.
    pub(crate) problem: Problem,
    /// The whole problem, if that differs.
    whole: Option<Problem>,
    has_dust: bool,
}

impl Loose {
    /// `None` where the `strict` answer stands whatever this reading would give.
    pub(crate) fn of(relative: Problem, strict: &Answer) -> Option<Self> {
        let has_dust = rounding_traces(relative.ring.algebra, &relative.operators)?;
        if !has_dust && strict.next_order_bound.is_none() {
            return None;
        }
        // Dust above the true order of every operator would pass for a factor at infinity.
        if relative.operators.iter().any(|operator| true_order(operator) == operator.order()) {
            return Some(Self { problem: relative, whole: None, has_dust });
        }
        let mut problem = relative.clone();
        for (operator, uncertainty) in problem.operators.iter_mut().zip(&mut problem.uncertainties)
        {
            let order = true_order(operator);
            *operator = operator.map(|i, _, c| if i <= order { c } else { 0.0 });
            *uncertainty = uncertainty
                .rearranged(Shape { order, degree: uncertainty.degree() }, |i, j| (i, j));
        }
        Some(Self { problem, whole: Some(relative), has_dust })
    }

    /// The better of the two readings' answers, with the steps of both.
    pub(crate) fn choose(self, mut strict: Answer, mut loose: Answer) -> Answer {
        if let Some(whole) = self.whole {
            loose.distance = whole.distance(&loose.nearby);
            loose.next_order_bound = Some(0.0);
        }
        let steps = strict
            .steps
            .take()
            .zip(loose.steps.take())
            .map(|(first, second)| [first, second].concat());
        // At equal order, a divisor that explains the dust is the worse one.
        let is_better = loose.status == Status::Found
            && loose.order() + usize::from(self.has_dust) > strict.order()
            && loose.distance <= EXACT_TOLERANCE;
        Answer { steps, ..if is_better { loose } else { strict } }
    }
}

/// For operators that look like the results of floating-point arithmetic at one scale, whether
/// they hold dust; otherwise `None`.
fn rounding_traces(algebra: Algebra, operators: &[Operator]) -> Option<bool> {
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
    (!has_dust || sizes(balanced_time(algebra, operators)).any(|size| size < WELL_SCALED))
        .then_some(has_dust)
}

fn true_order(operator: &Operator) -> usize {
    operator
        .normalized()
        .terms()
        .rfind(|term| term.2.abs() > EXACT_TOLERANCE)
        .map_or(0, |term| term.0)
}
