//! A vector of polynomials without content, from its values up to a factor.
//!
//! A random combination of the entries tells that factor, so only one polynomial goes through Euclid's
//! algorithm. The values are then scaled, and interpolated.

use std::ops::Range;

use crate::kernel::euclid::{denominator, gcd, trimmed};
use crate::kernel::field::Field;
use crate::kernel::lanes::{Residue, Residues};
use crate::kernel::points::Points;
use crate::kernel::table::Table;
use crate::{Error, Solver};

/// The values of a vector, up to a factor, at one point that is drawn apart from all others.
pub(crate) struct Witness<'a> {
    pub(crate) point: Points<'a>,
    pub(crate) values: Residues,
}

impl Solver<'_> {
    /// Points that have nothing to do with the data, and differ from field to field.
    pub(crate) fn points<'a>(&self, field: &'a Field, count: usize) -> Points<'a> {
        Points::new(field, self.first_point(field).unwrap_or_else(field.random(2)), count)
    }

    /// One point that has nothing to do with the data, nor with [`Solver::points`].
    pub(crate) fn witness_point<'a>(&self, field: &'a Field) -> Points<'a> {
        Points::new(field, self.first_point(field).unwrap_or_else(field.random(3)), 1)
    }

    fn first_point(&self, field: &Field) -> Option<Residue> {
        self.first_point.and_then(|chosen| chosen(field))
    }

    /// The polynomials of at most `most_degree`, from values that have any factor at each point; `None`
    /// if a prime or a point is unlucky.
    ///
    /// Each entry over the last is a rational function, and their combination has the last polynomial as
    /// its denominator. The points are doubled, from `count`, until the `witness` confirms the result.
    /// They cannot confirm it themselves: tⁿ is constant on a run of n of them, so sparse polynomials
    /// of high degree agree there with others of low degree.
    ///
    /// If the last polynomial is `likely_last`, half as many points suffice.
    pub(crate) fn interpolate_ratios(
        &self,
        witness: &Witness<'_>,
        mut likely_last: Option<Residues>,
        count: usize,
        most_degree: usize,
        values_at: impl Fn(&Points<'_>, Range<usize>) -> Result<Option<Table>, Error>,
    ) -> Result<Option<Table>, Error> {
        let field = witness.point.field;
        // Whole runs of points are the cheapest.
        let (mut count, mut known) = (count.next_multiple_of(4), Vec::new());
        let mut done = 0;
        while done / 2 <= most_degree {
            let points = self.points(field, count);
            let Some(new) = values_at(&points, done..count)? else { return Ok(None) };
            known.extend(new.entries);
            let values = Table { width: new.width, entries: known };
            let mut inverses = values.column(values.width - 1);
            if field.invert_all(&mut inverses).is_none() {
                return Ok(None);
            }
            let confirmed = |last: Residues, used: usize| {
                let mut factors = points.evaluate(&Table::single(last), 0..used).entries;
                field.multiply(&mut factors, &inverses);
                let mut scaled = Table {
                    width: values.width,
                    entries: values.entries[..used * values.width].to_vec(),
                };
                scaled.scale_lines(field, &factors);
                let polys = points.interpolate(scaled);
                let at_witness = witness.point.evaluate(&polys, 0..1).entries;
                are_proportional(field, &at_witness, &witness.values).then_some(polys)
            };
            let likely = likely_last.take().and_then(|last| confirmed(last, count));
            if let Some(polys) = likely.filter(|polys| has_no_content(field, polys)) {
                return Ok(Some(polys));
            }
            let mut ratios = values.combination(field);
            field.multiply(&mut ratios, &inverses);
            let Some(below) = denominator(&points, ratios) else { return Ok(None) };
            if 2 * below.len() <= count
                && let Some(polys) = confirmed(below, count / 2)
            {
                return Ok(Some(polys));
            }
            (known, done, count) = (values.entries, count, 2 * count);
        }
        Ok(None)
    }
}

fn are_proportional(field: &Field, first: &[Residue], second: &[Residue]) -> bool {
    let (mut difference, last) = (first.to_vec(), first.len() - 1);
    field.scale(&mut difference, second[last]);
    field.add_multiple(&mut difference, -first[last], second);
    trimmed(difference).is_empty()
}

fn has_no_content(field: &Field, polys: &Table) -> bool {
    gcd(field, polys.combination(field), polys.column(polys.width - 1))
        .is_some_and(|content| content.len() == 1)
}

/// The polynomials with these `values` divided by their monic GCD, and the values of that GCD. Their degrees must be
/// below the number of points.
pub(crate) fn without_content(points: &Points<'_>, mut values: Table) -> Option<(Table, Residues)> {
    let (field, count) = (points.field, values.line_count());
    let pair = Table::from_columns(&[values.combination(field), values.column(values.width - 1)]);
    let pair = points.interpolate(pair);
    let content = gcd(field, pair.column(0), pair.column(1))?;
    let length = count + 1 - content.len();
    let content = points.evaluate(&Table::single(content), 0..count).entries;
    let mut inverses = content.clone();
    field.invert_all(&mut inverses)?;
    values.scale_lines(field, &inverses);
    let mut parts = points.interpolate(values);
    // Then the content times each part fits all points and has a low degree, so it is that entry.
    let excess = parts.entries.split_off(length * parts.width);
    trimmed(excess).is_empty().then_some((parts, content))
}
