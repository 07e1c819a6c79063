//! The content of an operator, as the GCD of its coefficients.

use gcrd_engine::{Goal, Input, Retyped, retyped_results};
use gcrd_exact::{self as exact, CommonDivisor, Rational};
use gcrd_ore::{Operator, Polynomial, Recurrence};

use super::shared::exactly::{ExactResult, finish, solve};
use super::shared::polynomials::{in_variable, with_caveat};
use super::shared::recurrences::shift;
use super::shared::rounding::{Rounder, check, finite};
use crate::{Error, Norm, Note, Options, Precise, Status, Step};

/// The identity `nearby` = `content`·`primitive`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Primitive<T = Operator> {
    /// `Found` with content, `Coprime` where it is proved that there is none.
    pub status: Status,
    /// The operator without content.
    pub primitive: T,
    /// The polynomial that all coefficients of `nearby` share.
    pub content: Polynomial,
    /// The nearby operator.
    pub nearby: T,
    /// The distance from the input to `nearby`, in `norm`.
    pub distance: f64,
    /// The largest relative error in the identity, over the powers of D.
    pub residual: f64,
    /// The norm used.
    pub norm: Norm,
    /// The tolerance used.
    pub tolerance: Option<f64>,
    /// A lower bound on the distance to content of higher degree; `None` where there can be none.
    pub next_order_bound: Option<f64>,
    /// The identity in long numbers: see [`Answer::precise`](crate::Answer::precise). The primitive part is its
    /// divisor, and the content its one cofactor.
    pub precise: Option<Precise>,
    /// Remarks on the answer.
    pub notes: Vec<Note>,
    /// What the search tried, if that was asked.
    pub steps: Option<Vec<Step>>,
}

/// The primitive part of the nearest operator with content: the approximate GCD of its
/// coefficients, with the distance measured on the operator. An order in `options` is the degree of
/// the content.
pub fn primitive(operator: &Operator, options: &Options) -> Result<Primitive, Error> {
    typed_primitive(&options.inputs([operator]), options)
}

/// [`primitive`](crate::primitive()) on operators as they were typed.
pub fn typed_primitive(inputs: &[Input], options: &Options) -> Result<Primitive, Error> {
    options.require_unmeasured("primitive")?;
    let operator = inputs[0].doubles();
    let rows: Vec<usize> =
        (0..=operator.order()).filter(|&i| !operator.polynomial(i).is_zero()).collect();
    let for_rows = Options { algebra: None, recognize: false, ..options.clone() };
    let answer = for_rows.solve(&options.clock(), |options| {
        let without_order = options.order.map(|_| options.for_distances());
        let mut problem = without_order.as_ref().unwrap_or(options).pose(inputs)?.of_rows(&rows);
        if let Some(order) = options.order {
            problem.goal = Goal::of_order(order, problem.most_order())?;
        }
        problem.check_memory()?;
        Ok(problem)
    })?;
    let assemble = |parts: Vec<&Operator>| {
        Operator::from_fn(operator.order(), operator.degree(), |i, j| {
            rows.binary_search(&i).map_or(0.0, |k| parts[k].coefficient(j, 0))
        })
    };
    let nearby = assemble(answer.nearby.iter().collect());
    let primitive = assemble(answer.cofactors.iter().map(|cofactor| &cofactor.numerator).collect());
    let content = in_variable(&answer.gcrd);
    let answer = with_caveat(answer);
    Ok(Primitive {
        status: answer.status,
        primitive,
        content,
        nearby,
        distance: answer.distance,
        residual: answer.residual,
        norm: answer.norm,
        tolerance: answer.tolerance,
        next_order_bound: answer.next_order_bound,
        precise: answer.precise.map(|long| assembled(long, &rows)),
        notes: answer.notes,
        steps: answer.steps,
    })
}

/// The GCD of these `rows` of an operator, read in D, as the result for that operator.
fn assembled(mut of_rows: Precise, rows: &[usize]) -> Precise {
    let whole = |parts: Vec<&exact::Operator>| {
        let mut all = vec![Vec::new(); rows.last().map_or(0, |last| last + 1)];
        rows.iter().zip(parts).for_each(|(&i, part)| all[i] = part.transposed().rows().concat());
        exact::Operator::from_rows(all)
    };
    let CommonDivisor { divisor, cofactors, .. } = &of_rows.result;
    let content = exact::Cofactor::new(divisor.transposed(), exact::Operator::one());
    let primitive = whole(cofactors.iter().map(|part| &part.numerator).collect());
    of_rows.nearby = vec![whole(of_rows.nearby.iter().collect())];
    of_rows.result = CommonDivisor::new(primitive, vec![content]);
    of_rows
}

/// The primitive part as the divisor, and the content as its cofactor.
pub fn exact_primitive(
    operator: &exact::Operator,
    options: &Options,
) -> ExactResult<CommonDivisor, Primitive> {
    let found =
        solve(std::slice::from_ref(operator), options, |solver| solver.primitive(operator))?;
    Ok(finish(options, found.cofactors[0].numerator.degree(), found, |rounder, found| {
        rounded(rounder, operator, found)
    }))
}

fn rounded(
    rounder: &mut Rounder,
    operator: &exact::Operator,
    found: &CommonDivisor,
) -> Option<Primitive> {
    let exact::Cofactor { numerator: content, denominator, .. } = &found.cofactors[0];
    let (nearby, factor) = rounder.fit(operator, Rational::ONE)?;
    let (monic, monic_factor) =
        rounder.fit(content, Rational::ONE / content.leading_coefficient())?;
    let primitive = found
        .divisor
        .scaled(&(factor / monic_factor / denominator.leading_coefficient()))
        .to_floats()?;
    Some(Primitive {
        status: if monic.degree() == 0 { Status::Coprime } else { Status::Found },
        residual: finite(check(
            rounder.algebra,
            (&Operator::one(), &nearby),
            &[(&monic, &primitive)],
        ))?
        .residual,
        primitive,
        content: monic.leading(),
        nearby,
        distance: 0.0,
        norm: Norm::Coefficientwise,
        tolerance: Some(0.0),
        next_order_bound: None,
        precise: None,
        notes: rounder.notes(),
        steps: None,
    })
}

/// [`primitive`](crate::primitive()) for recurrences.
pub fn recurrence_primitive(
    recurrence: &Recurrence,
    options: &Options,
) -> Result<Primitive<Recurrence>, Error> {
    primitive(recurrence.table(), &shift(options)).map(Retyped::retyped)
}

retyped_results! {
    Primitive: primitive nearby | status content distance residual norm tolerance next_order_bound
        precise notes steps;
}
