//! All equations of one order at once: an order basis, after Beckermann and Labahn (1994).
//!
//! With fᵢ = Xⁱ·a, the vectors of polynomials that meet the first k conditions on Σ pᵢ·fᵢ have a basis of
//! least degrees. For the next condition, the lowest row that misses it corrects the others, and is then
//! multiplied by a linear factor. Only the residuals are kept, so m conditions cost (r + 1)·m²/2 products
//! at order r. A row that stays as it is has predicted the conditions since.

use crate::kernel::euclid::{LEAST_WORK_FOR_INVERSE, trimmed};
use crate::kernel::field::{Field, vectorized};
use crate::kernel::lanes::{Residue, Residues};
use crate::kernel::table::Table;
use crate::{Algebra, Error, Solver};

/// The cancel hook is polled after about this many products.
const WORK_PER_POLL: usize = 1 << 18;

pub(crate) struct Basis<'a> {
    field: &'a Field,
    algebra: Algebra,
    /// For each condition, fᵢ at its index or at its power of t.
    columns: Vec<Residues>,
    /// The index of the first condition.
    start: i64,
    /// Condition k takes the first k + `reach` + 1 terms.
    reach: usize,
    steps: Vec<Step>,
    /// For each step and row, the multiple of the pivot row that was added.
    factors: Residues,
    pub(crate) rows: Vec<Row>,
    /// The longest run of steps that left a row unchanged and then broke.
    pub(crate) broken_run: BrokenRun,
}

/// Steps that left a row as it was, until one did not.
#[derive(Clone, Copy, Default)]
pub(crate) struct BrokenRun {
    pub(crate) steps: usize,
    /// How many terms came before the one that broke it.
    pub(crate) terms: usize,
}

impl BrokenRun {
    /// Keeps the longer of the two runs, and this one at a tie.
    pub(crate) fn outlast(&mut self, other: Self) {
        if other.steps > self.steps {
            *self = other;
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Row {
    pub(crate) degree: usize,
    /// The number of steps up to the row's last change.
    settled: usize,
}

struct Step {
    condition: usize,
    pivot: usize,
    /// What the corrected rows were multiplied by, where that was cheaper than an inversion.
    scale: Option<Residue>,
}

impl Solver<'_> {
    /// The order basis of more than `order` terms, of which the first has the index `offset`. `None` if the field is
    /// unlucky.
    pub(crate) fn order_basis<'a>(
        &self,
        field: &'a Field,
        terms: &[Residue],
        offset: i64,
        order: usize,
    ) -> Result<Option<Basis<'a>>, Error> {
        let Conditions { columns, padding } = conditions(field, self.algebra, terms, offset, order);
        let (start, reach) = (offset - padding as i64, order - padding);
        self.completed(Basis { start, reach, ..Basis::new(field, self.algebra, columns) })
    }

    /// The order basis of Σ pᵢ·fᵢ for any power series fᵢ, each given by the same number of coefficients. `None` if the
    /// field is unlucky.
    pub(crate) fn hermite_pade<'a>(
        &self,
        field: &'a Field,
        series: Vec<Residues>,
    ) -> Result<Option<Basis<'a>>, Error> {
        self.completed(Basis::new(field, Algebra::Differential, series))
    }

    fn completed<'a>(&self, mut basis: Basis<'a>) -> Result<Option<Basis<'a>>, Error> {
        let mut residuals = basis.columns.clone();
        let count = residuals[0].len();
        let distances: Residues = (0..count as u32).map(Residue::small).collect();
        let polled = 1 + WORK_PER_POLL / (count * residuals.len());
        for condition in 0..count {
            if condition % polled == 0 {
                self.proceed()?;
            }
            if basis.impose(condition, &mut residuals, &distances).is_none() {
                return Ok(None);
            }
        }
        Ok(Some(basis))
    }
}

impl<'a> Basis<'a> {
    fn new(field: &'a Field, algebra: Algebra, columns: Vec<Residues>) -> Self {
        let count = columns[0].len();
        Self {
            field,
            algebra,
            start: 0,
            reach: 0,
            steps: Vec::with_capacity(count),
            factors: Vec::with_capacity(count * columns.len()),
            rows: vec![Row::default(); columns.len()],
            broken_run: BrokenRun::default(),
            columns,
        }
    }

    fn impose(
        &mut self,
        condition: usize,
        residuals: &mut [Residues],
        distances: &[Residue],
    ) -> Option<()> {
        let missing = (0..self.rows.len()).filter(|&row| !residuals[row][condition].is_zero());
        let Some(pivot) = missing.min_by_key(|&row| self.rows[row].degree) else { return Some(()) };
        let mut pivot_row = std::mem::take(&mut residuals[pivot]);
        let lead = Some(pivot_row[condition]).filter(|lead| lead.is_unit())?;
        let is_long = self.rows.len() * (pivot_row.len() - condition) >= LEAST_WORK_FOR_INVERSE;
        let inverse = if is_long { self.field.invert(lead) } else { None };
        let known = self.factors.len();
        vectorized!(self.field, |lanes| {
            for residual in residuals.iter_mut() {
                let missed = residual.get(condition).copied().unwrap_or_default();
                let factor = -lanes.mul(missed, inverse.unwrap_or(Residue::ONE));
                self.factors.push(factor);
                if !missed.is_zero() {
                    if inverse.is_none() {
                        lanes.scale(&mut residual[condition + 1..], lead);
                    }
                    let (rest, above) =
                        (&mut residual[condition + 1..], &pivot_row[condition + 1..]);
                    lanes.add_multiple(rest, factor, above);
                }
            }
        });
        match self.algebra {
            Algebra::Shift => self.field.multiply(&mut pivot_row[condition..], distances),
            _ => pivot_row[condition..].rotate_right(1),
        }
        residuals[pivot] = pivot_row;
        self.rows[pivot].degree += 1;
        for (index, row) in self.rows.iter_mut().enumerate() {
            if index == pivot || !self.factors[known + index].is_zero() {
                let steps = if row.settled > 0 { self.steps.len() - row.settled } else { 0 };
                self.broken_run.outlast(BrokenRun { steps, terms: condition + self.reach });
                row.settled = self.steps.len() + 1;
            }
        }
        self.steps.push(Step { condition, pivot, scale: inverse.is_none().then_some(lead) });
        Some(())
    }

    /// The row at `index` as an operator, and how many terms determine it, if at least `least` later conditions
    /// confirm it. A condition in which each coefficient meets a zero does not count. Nor does a run that is hardly
    /// longer than one that broke: ⌊n/5⌋ is not constant.
    pub(crate) fn confirmed(&self, index: usize, least: usize) -> Option<(Table, usize)> {
        let first = self.steps[self.rows[index].settled.checked_sub(1)?].condition + 1;
        let later = first..self.columns[0].len();
        if later.len() < least + self.broken_run.steps {
            return None;
        }
        let polys = self.polys(index);
        let is_met = |&condition: &usize| {
            polys.iter().zip(&self.columns).any(|(poly, column)| match self.algebra {
                Algebra::Shift => !poly.is_empty() && !column[condition].is_zero(),
                _ => {
                    let mut pairs = poly.iter().zip(column[..=condition].iter().rev());
                    pairs.any(|(c, term)| !c.is_zero() && !term.is_zero())
                }
            })
        };
        later.filter(is_met).nth(least - 1)?;
        Some((Table::from_columns(&polys), first + self.reach))
    }

    /// The polynomials of the row at `index`, if it met at least the last `least` conditions as it was.
    pub(crate) fn unchanged_for(&self, index: usize, least: usize) -> Option<Vec<Residues>> {
        let last_change = self.steps[..self.rows[index].settled].last();
        let first = last_change.map_or(0, |step| step.condition + 1);
        (first + least <= self.columns[0].len()).then(|| self.polys(index))
    }

    /// The polynomials of the row at `index`. They come from undoing the steps, from the last: each step made the row
    /// a combination of the rows before that step.
    fn polys(&self, index: usize) -> Vec<Residues> {
        let Row { degree, settled } = self.rows[index];
        let mut polys = vec![vec![Residue::ZERO; degree + 1]; self.rows.len()];
        polys[index][0] = Residue::ONE;
        let steps = self.steps[..settled].iter().zip(self.factors.chunks_exact(self.rows.len()));
        vectorized!(self.field, |lanes| {
            for (step, factors) in steps.rev() {
                let root = match self.algebra {
                    Algebra::Shift => Residue::signed(self.start + step.condition as i64),
                    _ => Residue::ZERO,
                };
                let (mut sum, mut lower) = (std::mem::take(&mut polys[step.pivot]), Residue::ZERO);
                for c in &mut sum {
                    (*c, lower) = (lanes.mul_add(*c, -root, lower), *c);
                }
                for (poly, &factor) in polys.iter_mut().zip(factors) {
                    if !factor.is_zero() {
                        lanes.add_multiple(&mut sum, factor, poly);
                        if let Some(scale) = step.scale {
                            lanes.scale(poly, scale);
                        }
                    }
                }
                polys[step.pivot] = sum;
            }
        });
        let mut polys: Vec<Residues> = polys.into_iter().map(trimmed).collect();
        while polys.pop_if(|last| last.is_empty()).is_some() {}
        polys
    }
}

/// The linear conditions on an equation of some terms.
pub(crate) struct Conditions {
    /// For each power of X, its values at the indices or its coefficients at the powers of t.
    pub(crate) columns: Vec<Residues>,
    /// The number of conditions that come before the index of the first term.
    padding: usize,
}

/// The conditions on an equation of this `order`, for `terms` of which the first has the index `offset`.
pub(crate) fn conditions(
    field: &Field,
    algebra: Algebra,
    terms: &[Residue],
    offset: i64,
    order: usize,
) -> Conditions {
    // The derivatives of a series begin at lower powers, though not below 0 unless it does.
    let padding = match algebra {
        Algebra::Shift => 0,
        _ => usize::try_from(offset).map_or(order, |offset| offset.min(order)),
    };
    let start = offset - padding as i64;
    let mut columns = vec![[&vec![Residue::ZERO; padding], terms].concat()];
    let powers: Residues = (start + 1..).take(columns[0].len()).map(Residue::signed).collect();
    for i in 0..order {
        columns.push(columns[i][1..].to_vec());
        if algebra != Algebra::Shift {
            field.multiply(&mut columns[i + 1], &powers);
        }
    }
    let count = columns[order].len();
    columns.iter_mut().for_each(|column| column.truncate(count));
    Conditions { columns, padding }
}
