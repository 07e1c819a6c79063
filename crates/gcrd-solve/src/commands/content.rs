//! Ordinary polynomials are the operators with constant coefficients, read in D.

use gcrd_ore::{Operator, Polynomial};
use gcrd_sylvester::Shape;

use crate::engine::problem::{Goal, Problem};
use crate::{Answer, Error, Norm, Note, Options, Status, Step, Support};

/// The identities `nearby[k]` = `cofactors[k]`·`gcd`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PolynomialGcd {
    /// The common factor; 1 where there is none.
    pub gcd: Polynomial,
    /// The nearby polynomials.
    pub nearby: Vec<Polynomial>,
    /// One for each.
    pub cofactors: Vec<Polynomial>,
    /// The same as operators in D, with the status, distance, residual and bound.
    pub answer: Answer,
}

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
    /// From the input to `nearby`, in `norm`.
    pub distance: f64,
    /// The largest relative error in the identity, over the powers of D.
    pub residual: f64,
    /// The norm used.
    pub norm: Norm,
    /// The tolerance used.
    pub tolerance: Option<f64>,
    /// A lower bound on the distance to content of higher degree; `None` where there can be none.
    pub next_order_bound: Option<f64>,
    /// Remarks on the answer.
    pub notes: Vec<Note>,
    /// What the search tried, if that was asked.
    pub steps: Option<Vec<Step>>,
}

/// The approximate GCD of ordinary polynomials. An order in `options` is the degree of the GCD.
///
/// In a normwise norm every coefficient up to the degree may move, unless the support is sparse.
pub fn polynomial_gcd(
    polynomials: &[Polynomial],
    options: &Options,
) -> Result<PolynomialGcd, Error> {
    let operators: Vec<Operator> =
        polynomials.iter().map(|p| in_derivation(p.coefficients())).collect();
    let support = if options.support == Support::Sparse { Support::Sparse } else { Support::Dense };
    let turned = |given: &Vec<Operator>| given.iter().map(|w| in_derivation(w.row(0))).collect();
    let (uncertainties, term_sizes) =
        (options.uncertainties.as_ref().map(turned), turned(&options.term_sizes));
    let options = Options { algebra: None, support, uncertainties, term_sizes, ..options.clone() };
    let answer = with_caveat(crate::find(&operators, &options)?);
    Ok(PolynomialGcd::of(answer))
}

impl PolynomialGcd {
    /// From the answer for the polynomials read in D.
    pub(crate) fn of(answer: Answer) -> Self {
        Self {
            gcd: in_variable(&answer.gcrd),
            nearby: answer.nearby.iter().map(in_variable).collect(),
            cofactors: answer
                .cofactors
                .iter()
                .map(|cofactor| in_variable(&cofactor.numerator))
                .collect(),
            answer,
        }
    }
}

/// The primitive part of the nearest operator with content: the approximate GCD of its
/// coefficients, with the distance measured on the operator. An order in `options` is the degree of
/// the content.
pub fn primitive(operator: &Operator, options: &Options) -> Result<Primitive, Error> {
    let rows: Vec<usize> =
        (0..=operator.order()).filter(|&i| !operator.polynomial(i).is_zero()).collect();
    let for_rows = Options { algebra: None, ..options.clone() };
    let answer = super::find::in_each_reading(&for_rows, |options| {
        let without_order = options.order.map(|_| options.for_distances());
        let mut problem = Problem::new(
            std::slice::from_ref(operator),
            without_order.as_ref().unwrap_or(options),
        )?;
        let uncertainty = problem.uncertainties.remove(0);
        // A lone row is paired with itself, and so turns out to be the content.
        let taken = || rows.iter().cycle().take(rows.len().max(2));
        problem.operators = taken().map(|&i| in_derivation(operator.row(i))).collect();
        let of_row = |&i: &usize| {
            uncertainty
                .rearranged(Shape { order: operator.polynomial(i).degree(), degree: 0 }, |j, _| {
                    (i, j)
                })
        };
        problem.uncertainties = taken().map(of_row).collect();
        if let Some(order) = options.order {
            let most = problem.most_order();
            problem.goal = (1..=most)
                .contains(&order)
                .then_some(Goal::Order(order))
                .ok_or(Error::Order { order, most })?;
        }
        problem.check_memory().map(|()| problem)
    })?;
    let assemble = |parts: Vec<&Operator>| {
        Operator::from_fn(operator.order(), operator.degree(), |i, j| {
            rows.binary_search(&i).map_or(0.0, |k| parts[k].coefficient(j, 0))
        })
    };
    let nearby = assemble(answer.nearby.iter().collect());
    let primitive = assemble(answer.cofactors.iter().map(|cofactor| &cofactor.numerator).collect());
    let content = in_variable(&answer.gcrd);
    let Answer {
        status, distance, residual, norm, tolerance, next_order_bound, notes, steps, ..
    } = with_caveat(answer);
    Ok(Primitive {
        status,
        primitive,
        content,
        nearby,
        distance,
        residual,
        norm,
        tolerance,
        next_order_bound,
        notes,
        steps,
    })
}

/// People take a GCD or a content to be the greatest, so one that may not be says so.
fn with_caveat(mut answer: Answer) -> Answer {
    if answer.status == Status::Found && answer.tolerance.is_some() && !answer.is_highest_order() {
        answer.notes.push(Note::HigherDegreeNotExcluded);
    }
    answer
}

fn in_derivation(coefficients: &[f64]) -> Operator {
    Operator::from_rows(&coefficients.chunks(1).collect::<Vec<_>>())
}

fn in_variable(operator: &Operator) -> Polynomial {
    Polynomial::new((0..=operator.order()).map(|i| operator.coefficient(i, 0)).collect())
}
