//! The search for the least equation, in one field.

use super::schedule::Attempt;
use super::{LEAST_SPARE, Sequence};
use crate::kernel::euclid::gcd;
use crate::kernel::field::Field;
use crate::kernel::lanes::{Residue, Residues};
use crate::kernel::table::Table;
use crate::modular::order_basis::BrokenRun;
use crate::{Error, Solver};

/// Once an equation is found, a lower order is sought on as many terms as cost this much work.
const WORK_FOR_LOWER_ORDER: usize = 20_000_000;

/// Where an equation has few terms to spare, this many higher orders are searched for further equations.
const HIGHER_ORDERS: usize = 3;

/// Why a search ends without a result.
pub(super) enum Stop {
    Unlucky,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// An equation in one field, and how to get it in another.
pub(super) struct Found {
    pub(super) operator: Table,
    /// How many of the terms determine it.
    pub(super) needed: usize,
    pub(super) plan: Plan,
}

pub(super) enum Plan {
    /// The GCRD of all that these attempts show.
    Divisor(Vec<Attempt>),
    /// The equation of least degree that this attempt shows.
    Lowest(Attempt),
}

/// The confirmed rows of one basis.
struct Shown {
    /// The equations, from the least degree up.
    operators: Vec<Table>,
    needed: usize,
    /// Whether another row has nearly as low a degree, and so may be an equation that lacks terms.
    is_crowded: bool,
}

pub(super) struct Search<'a> {
    solver: &'a Solver<'a>,
    field: &'a Field,
    terms: Residues,
    offset: i64,
    most_degree: usize,
    /// Orders, each with a degree up to which it has no equation.
    pub(super) excluded: Vec<(usize, usize)>,
    /// The longest broken run in any basis so far.
    pub(super) broken_run: BrokenRun,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        solver: &'a Solver<'a>,
        field: &'a Field,
        sequence: Sequence<'_>,
        most_degree: usize,
    ) -> Result<Self, Stop> {
        let terms = field.fractions(sequence.terms).ok_or(Stop::Unlucky)?;
        // Zeros confirm no equation, so a term that vanishes only here would hide one.
        let mut pairs = terms.iter().zip(sequence.terms);
        if pairs.any(|(residue, term)| residue.is_zero() && !term.is_zero()) {
            return Err(Stop::Unlucky);
        }
        let (offset, excluded) = (sequence.offset, Vec::new());
        let broken_run = BrokenRun::default();
        Ok(Self { solver, field, terms, offset, most_degree, excluded, broken_run })
    }

    /// This search, turned to the sequence a(−n).
    pub(super) fn reversed(mut self) -> Self {
        self.terms.reverse();
        let offset = 1 - self.offset - self.terms.len() as i64;
        Self { offset, broken_run: BrokenRun::default(), ..self }
    }

    /// The least equation, if `attempt` shows any.
    pub(super) fn least(&mut self, mut attempt: Attempt) -> Result<Option<Found>, Stop> {
        if let Some(excluded) = self.solver.screen(self.field, &self.terms, self.offset, attempt)? {
            self.excluded.push(excluded);
            return Ok(None);
        }
        let Some(mut shown) = self.show(attempt)? else { return Ok(None) };
        let affordable = (2 * WORK_FOR_LOWER_ORDER / (attempt.order + 1)).isqrt();
        let longer = Attempt { count: affordable.min(self.terms.len()), ..attempt };
        if longer.count > attempt.count
            && attempt.order > 1
            && let Some(more) = self.show(longer)?
        {
            (attempt, shown) = (longer, more);
        }
        let (mut operator, mut attempts) = (self.divisor(None, &shown)?, vec![attempt]);
        let mut needed = shown.needed;
        for higher in
            std::iter::successors(attempt.higher(), |lower| lower.higher()).take(HIGHER_ORDERS)
        {
            if !shown.is_crowded || operator.width <= 2 {
                break;
            }
            let Some(more) = self.show(higher)? else { continue };
            let divisor = self.divisor(Some(&operator), &more)?;
            if divisor.width < operator.width {
                attempts.push(higher);
            }
            (operator, needed, shown) = (divisor, needed.min(more.needed), more);
        }
        // An attempt at the divisor's order is cheaper in the other fields, and may need fewer terms.
        let narrowed = attempt.with_order(operator.width - 1);
        if narrowed.order < attempt.order
            && narrowed.length() >= operator.line_count()
            && let Some(direct) = self.show(narrowed)?
        {
            operator = self.divisor(None, &direct)?;
            (needed, attempts) = (needed.min(direct.needed), vec![narrowed]);
        }
        Ok(Some(Found { operator, needed, plan: Plan::Divisor(attempts) }))
    }

    /// An equation of least order within the bound on the degree, up to the order of `attempt`.
    pub(super) fn lowest(&mut self, mut attempt: Attempt) -> Result<Option<Found>, Stop> {
        let mut found = None;
        while attempt.order > 0
            && let Some(Shown { mut operators, needed, .. }) = self.show(attempt)?
        {
            let (operator, plan) = (operators.swap_remove(0), Plan::Lowest(attempt));
            attempt.order = operator.width.saturating_sub(2);
            found = Some(Found { operator, needed, plan });
        }
        Ok(found)
    }

    /// The equation that a search in another field found by `plan`, in this field.
    pub(super) fn follow(&mut self, plan: &Plan) -> Result<Option<Table>, Stop> {
        let attempts = match plan {
            Plan::Lowest(attempt) => {
                return Ok(self.show(*attempt)?.map(|mut shown| shown.operators.swap_remove(0)));
            }
            Plan::Divisor(attempts) => attempts,
        };
        let mut divisor = None;
        for &attempt in attempts {
            let Some(shown) = self.show(attempt)? else { return Ok(None) };
            divisor = Some(self.divisor(divisor.as_ref(), &shown)?);
        }
        Ok(divisor)
    }

    fn show(&mut self, Attempt { count, order }: Attempt) -> Result<Option<Shown>, Stop> {
        let basis =
            self.solver.order_basis(self.field, &self.terms[..count], self.offset, order)?;
        let basis = basis.ok_or(Stop::Unlucky)?;
        let degree = |index: usize| basis.rows[index].degree;
        let mut indices: Vec<usize> = (0..=order).collect();
        indices.sort_by_key(|&index| degree(index));
        self.excluded.extend(degree(indices[0]).checked_sub(1).map(|degree| (order, degree)));
        self.broken_run.outlast(basis.broken_run);
        let mut shown = Shown { operators: Vec::new(), needed: count, is_crowded: false };
        for &index in indices.iter().take_while(|&&index| degree(index) <= self.most_degree) {
            self.solver.proceed()?;
            match basis.confirmed(index, LEAST_SPARE).filter(|row| row.0.width > 1) {
                Some((operator, needed)) => {
                    shown.operators.push(operator);
                    shown.needed = shown.needed.min(needed);
                }
                None => {
                    let is_near = |found: &Table| degree(index) <= found.line_count();
                    shown.is_crowded |= shown.operators.last().is_none_or(is_near);
                }
            }
        }
        Ok((!shown.operators.is_empty()).then_some(shown))
    }

    /// The GCRD of the `known` operator and those `shown`, without content. Where they share nothing, as
    /// for a sequence that ends in zeros, it is the first alone.
    fn divisor(&self, known: Option<&Table>, shown: &Shown) -> Result<Table, Stop> {
        let all: Vec<&Table> = known.into_iter().chain(&shown.operators).collect();
        let with_first = |other: &Table| -> Result<Table, Stop> {
            self.solver.divisor_in(self.field, all[0], other)?.ok_or(Stop::Unlucky)
        };
        if all.len() > 1 {
            let divisor = with_first(&self.combination(&all[1..]))?;
            if divisor.width > 1 {
                return Ok(divisor);
            }
        }
        let leading = all[0].column(all[0].width - 1);
        let content =
            gcd(self.field, all[0].combination(self.field), leading).ok_or(Stop::Unlucky)?;
        if content.len() > 1 { with_first(all[0]) } else { Ok(all[0].clone()) }
    }

    /// A random combination of `operators`. The weights are the same in every field, so the sum is the image of one
    /// operator.
    fn combination(&self, operators: &[&Table]) -> Table {
        let most = |size: fn(&Table) -> usize| {
            operators.iter().map(|table| size(table)).max().unwrap_or(1)
        };
        let mut sum = Table::zeros(most(|table| table.width), most(Table::line_count));
        let mut random = fastrand::Rng::with_seed(1);
        for operator in operators {
            let weight = Residue::small(random.u32(1..));
            for (line, terms) in sum.lines_mut().zip(operator.lines()) {
                self.field.add_multiple(line, weight, terms);
            }
        }
        sum
    }
}
