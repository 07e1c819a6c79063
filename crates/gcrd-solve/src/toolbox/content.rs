//! Ordinary polynomials are the operators with constant coefficients, read in D.

use gcrd_ore::{Operator, Polynomial};

use crate::problem::{Goal, Problem};
use crate::{Answer, Error, Norm, Options, Status, Support};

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
pub struct Primitive {
    /// `Found` with content, `Coprime` where it is proved that there is none.
    pub status: Status,
    /// The operator without content.
    pub primitive: Operator,
    /// The polynomial that all coefficients of `nearby` share.
    pub content: Polynomial,
    /// The nearby operator.
    pub nearby: Operator,
    /// From the input to `nearby`, in `norm`.
    pub distance: f64,
    /// The relative error in the identity.
    pub residual: f64,
    /// The norm used.
    pub norm: Norm,
    /// The tolerance used.
    pub tolerance: Option<f64>,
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
    let uncertainties = options
        .uncertainties
        .as_ref()
        .map(|given| given.iter().map(|w| in_derivation(w.row(0))).collect());
    let answer = crate::find(&operators, &Options { support, uncertainties, ..options.clone() })?;
    Ok(PolynomialGcd {
        gcd: in_variable(&answer.gcrd),
        nearby: answer.nearby.iter().map(in_variable).collect(),
        cofactors: answer
            .cofactors
            .iter()
            .map(|cofactor| in_variable(&cofactor.numerator))
            .collect(),
        answer,
    })
}

/// The primitive part of the nearest operator with content: the approximate GCD of its
/// coefficients, with the distance measured on the operator. An order in `options` is the degree of
/// the content.
pub fn primitive(operator: &Operator, options: &Options) -> Result<Primitive, Error> {
    let rows: Vec<usize> =
        (0..=operator.order()).filter(|&i| !operator.polynomial(i).is_zero()).collect();
    let answer = crate::find::solve(options, |options| {
        let without_order = options.order.map(|_| options.for_distances());
        let mut problem = Problem::new(
            std::slice::from_ref(operator),
            without_order.as_ref().unwrap_or(options),
        )?;
        let (uncertainty, exponent) = problem.uncertainties.remove(0);
        // A lone row is paired with itself, and so turns out to be the content.
        let taken = || rows.iter().cycle().take(rows.len().max(2));
        problem.operators = taken().map(|&i| in_derivation(operator.row(i))).collect();
        let row_uncertainty = |&i: &usize| {
            Operator::from_fn(operator.polynomial(i).degree(), 0, |j, _| {
                uncertainty.coefficient(i, j)
            })
        };
        problem.uncertainties = taken().map(|i| (row_uncertainty(i), exponent)).collect();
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
    let residual = (&nearby - &(&Operator::from(&content) * &primitive)).norm() / nearby.norm();
    let Answer { status, distance, norm, tolerance, .. } = answer;
    Ok(Primitive { status, primitive, content, nearby, distance, residual, norm, tolerance })
}

fn in_derivation(coefficients: &[f64]) -> Operator {
    Operator::from_rows(&coefficients.chunks(1).collect::<Vec<_>>())
}

fn in_variable(operator: &Operator) -> Polynomial {
    Polynomial::new((0..=operator.order()).map(|i| operator.coefficient(i, 0)).collect())
}
