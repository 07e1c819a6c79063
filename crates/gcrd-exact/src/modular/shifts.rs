//! The rows Xˢ·f of a Sylvester matrix, at points.
//!
//! For degree d, an entry costs O(log d) at each point. For a recurrence it is fₖ₋ₛ(z + s), which is not
//! at the points of a transform, and costs O(d).

use std::ops::Range;

use gcrd_ore::Algebra;

use crate::integer::Rows;
use crate::kernel::field::{Field, vectorized};
use crate::kernel::lanes::{Residue, Residues};
use crate::kernel::points::Points;
use crate::kernel::table::Table;
use crate::{Error, Solver};

/// A matrix is taken at as many points at a time as keep it in the cache, or else at as many as its degree, which the
/// transforms need, as long as it stays within `MOST_ENTRIES`.
const CACHED_ENTRIES: usize = 1 << 13;
const MOST_ENTRIES: usize = 1 << 20;

/// The rows f, X·f, …, `count` of them.
pub(crate) struct Shifts<'a> {
    operator: &'a Table,
    count: usize,
}

impl<'a> Shifts<'a> {
    pub(crate) fn new(operator: &'a Table, count: usize) -> Self {
        Self { operator, count }
    }

    pub(crate) fn count(&self) -> usize {
        self.count
    }

    fn entries(&self) -> usize {
        self.count * (self.operator.width + self.count / 2)
    }
}

/// The operator modulo the primes, with a column for each power of X.
pub(crate) fn reduced(field: &Field, operator: &Rows) -> Table {
    let columns = operator.polys().iter().map(|poly| field.residues(poly.coefficients()));
    Table::from_columns(&columns.collect::<Vec<_>>())
}

impl Solver<'_> {
    /// The lines that `values` makes of the rows of all `shifts`, at each of these points. `values` gets some points
    /// at a time, and gives `None` if one is unlucky.
    pub(crate) fn at_points(
        &self,
        shifts: &[Shifts<'_>],
        points: &Points<'_>,
        range: Range<usize>,
        values: impl Fn(&Solver<'_>, Vec<Table>) -> Result<Option<Table>, Error> + Sync,
    ) -> Result<Option<Table>, Error> {
        let entries: usize = shifts.iter().map(Shifts::entries).sum();
        let length = shifts.iter().map(|part| part.operator.line_count()).max().unwrap_or(1);
        let size =
            (CACHED_ENTRIES / entries).max(length.min(MOST_ENTRIES / entries)).next_power_of_two();
        let starts = range.clone().step_by(size);
        let parts: Vec<Range<usize>> =
            starts.map(|start| start..range.end.min(start + size)).collect();
        let work = range.len() * entries * shifts.iter().map(Shifts::count).sum::<usize>() / 2;
        let found = self
            .map(&parts, work, |solver, part| values(solver, solver.rows(shifts, points, part)?))?;
        let joined = |mut all: Table, part: Table| {
            all.entries.extend(part.entries);
            all
        };
        Ok(found
            .into_iter()
            .collect::<Option<Vec<Table>>>()
            .and_then(|all| all.into_iter().reduce(joined)))
    }

    /// The rows of all `shifts` at the points in `range`. Each has a line for each point, and ends at its order.
    pub(crate) fn rows(
        &self,
        shifts: &[Shifts<'_>],
        points: &Points<'_>,
        range: &Range<usize>,
    ) -> Result<Vec<Table>, Error> {
        let (field, mut rows) = (points.field, Vec::new());
        for &Shifts { operator, count } in shifts {
            if self.algebra == Algebra::Differential && range.len() == 1 && count > 0 {
                self.proceed()?;
                let first = expanded_at(field, operator, points.all()[range.start], count);
                let products =
                    std::iter::successors(Some(first), |last| Some(derived(field, last)));
                let value = |product: Table| Table {
                    width: product.width,
                    entries: product.line(0).to_vec(),
                };
                rows.extend(products.take(count).map(value));
                continue;
            }
            let mut latest: Option<Table> = None;
            for power in 0..count {
                self.proceed()?;
                rows.push(if self.algebra == Algebra::Shift {
                    shifted_values(field, operator, power, &points.all()[range.clone()])
                } else {
                    latest =
                        (power > 0).then(|| derived(field, latest.as_ref().unwrap_or(operator)));
                    points.evaluate(latest.as_ref().unwrap_or(operator), range.clone())
                });
            }
        }
        Ok(rows)
    }
}

/// The first `count` terms of the Taylor series of `operator` at `point`, on which its first shifts at that point
/// depend.
fn expanded_at(field: &Field, operator: &Table, point: Residue, count: usize) -> Table {
    let (mut series, width) = (operator.clone(), operator.width);
    vectorized!(field, |lanes| {
        for done in 0..count {
            for line in (done + 1..operator.line_count()).rev() {
                let (lower, upper) = series.entries.split_at_mut(line * width);
                lanes.add_multiple(&mut lower[(line - 1) * width..], point, upper);
            }
        }
    });
    series.entries.truncate(count * width);
    series
}

/// D·`operator`.
fn derived(field: &Field, operator: &Table) -> Table {
    let mut product = Table::zeros(operator.width + 1, operator.line_count());
    vectorized!(field, |lanes| {
        let mut higher = operator.lines().skip(1);
        for ((line, source), power) in product.lines_mut().zip(operator.lines()).zip(1..) {
            line[1..].copy_from_slice(source);
            lanes.add_multiple(line, Residue::small(power), higher.next().unwrap_or(&[]));
        }
    });
    product
}

/// The values of S to this power times `operator`, by Horner's rule.
fn shifted_values(field: &Field, operator: &Table, power: usize, points: &[Residue]) -> Table {
    let mut moved: Residues = vec![Residue::small(power as u32); points.len()];
    field.add_multiple(&mut moved, Residue::ONE, points);
    let mut values = Table::zeros(operator.width + power, points.len());
    vectorized!(field, |lanes| {
        for coefficients in operator.lines().rev() {
            for (line, &point) in values.lines_mut().zip(&moved) {
                for (value, &c) in line[power..].iter_mut().zip(coefficients) {
                    *value = lanes.mul_add(*value, point, c);
                }
            }
        }
    });
    values
}
