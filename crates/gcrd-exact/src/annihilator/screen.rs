//! A quick test that an attempt shows nothing: its order basis modulo one prime, with the degrees alone.
//!
//! One prime excludes an equation, so the four lanes hold four conditions in place of four primes. An operator Σ
//! pᵢ(t)·Xⁱ is also Σ Pⱼ(X)·tʲ, of the same order and degree. So where the degree is the lower of the two, the basis is
//! that of the sequences tʲ·a, with polynomials in X: for n terms it costs (degree + 2)·n²/2 products at any order.

use super::LEAST_SPARE;
use super::schedule::Attempt;
use crate::kernel::field::{Field, vectorized};
use crate::kernel::lanes::{LANES, Residue, Residues};
use crate::modular::order_basis::conditions;
use crate::{Algebra, Error, Solver};

/// A cheaper attempt than this many products is not worth a test.
const LEAST_WORK: usize = 200_000;

/// The residuals of one row of a basis, modulo one prime.
struct Row {
    residuals: Vec<f64>,
    degree: usize,
    /// The last condition that changed the row.
    changed_at: Option<usize>,
}

impl Row {
    fn new(column: &[Residue], degree: usize) -> Self {
        // Whole vectors can be taken from any condition on.
        let residuals = column.iter().map(|residue| residue.0[0]).chain([0.0; LANES]).collect();
        Self { residuals, degree, changed_at: None }
    }
}

impl Solver<'_> {
    /// An order and a degree up to which the `terms` have no equation, if `attempt` would show no more than that. The
    /// first term has the index `offset`.
    pub(super) fn screen(
        &self,
        field: &Field,
        terms: &[Residue],
        offset: i64,
        attempt: Attempt,
    ) -> Result<Option<(usize, usize)>, Error> {
        let Attempt { count, order } = attempt;
        // Generic terms exclude this degree, and no higher one.
        let Some(degree) = ((count - order) / (order + 1)).checked_sub(1) else { return Ok(None) };
        if attempt.work() < LEAST_WORK {
            return Ok(None);
        }
        let is_dual_cheaper = (degree + 2) * count * count / 2 < attempt.work();
        if is_dual_cheaper
            && let Some(rows) = self.rows_by_degree(field, &terms[..count], offset, degree)
        {
            let least_order = self.least_degree(field, rows, Algebra::Differential)?;
            return Ok(least_order.filter(|&least| least > order).map(|_| (order, degree)));
        }
        let columns = conditions(field, self.algebra, &terms[..count], offset, order).columns;
        let least = self.least_degree(
            field,
            columns.iter().map(|column| Row::new(column, 0)).collect(),
            self.algebra,
        )?;
        Ok(least.and_then(|least| least.checked_sub(1)).map(|degree| (order, degree)))
    }

    /// The rows for Σ Pⱼ(X)·tʲ up to this `degree`, on a sequence on which X is the shift. As series, the reversed Pⱼ
    /// leave a polynomial of lower degree, for which the last row stands. `None` for a series with negative powers.
    fn rows_by_degree(
        &self,
        field: &Field,
        terms: &[Residue],
        offset: i64,
        degree: usize,
    ) -> Option<Vec<Row>> {
        let mut sequence = terms.to_vec();
        let mut indices: Residues = (offset..).take(terms.len()).map(Residue::signed).collect();
        if self.algebra != Algebra::Shift {
            // On n!·a(n), the derivation is the shift, and t is n times the backward shift.
            let padding = usize::try_from(offset).ok().filter(|&padding| padding <= terms.len())?;
            sequence.splice(..0, vec![Residue::ZERO; padding]);
            indices = (0..sequence.len() as u32).map(Residue::small).collect();
            let mut factorial = Residue::ONE;
            for (term, &index) in sequence.iter_mut().zip(&indices).skip(1) {
                factorial = field.mul(factorial, index);
                *term = field.mul(*term, factorial);
            }
        }
        let mut one = vec![Residue::ZERO; sequence.len()];
        one[0] = Residue::ONE;
        let mut rows = vec![Row::new(&one, 1)];
        for _ in 0..=degree {
            rows.push(Row::new(&sequence, 0));
            if self.algebra != Algebra::Shift {
                sequence.rotate_right(1);
            }
            field.multiply(&mut sequence, &indices);
        }
        Some(rows)
    }

    /// The least degree in the order basis of these `rows`; `None` if some row met enough conditions in a row to be
    /// taken for an equation. For the shift `algebra` the conditions are at points, and else at powers.
    fn least_degree(
        &self,
        field: &Field,
        mut rows: Vec<Row>,
        algebra: Algebra,
    ) -> Result<Option<usize>, Error> {
        let (field, count) = (field.of_first_prime(), rows[0].residuals.len() - LANES);
        let distances: Vec<f64> = (0..count + 2 * LANES).map(|k| k as f64 - LANES as f64).collect();
        for condition in 0..count {
            self.proceed()?;
            let missing = (0..rows.len()).filter(|&index| rows[index].residuals[condition] != 0.0);
            if let Some(pivot) = missing.min_by_key(|&index| rows[index].degree) {
                let mut above = std::mem::take(&mut rows[pivot].residuals);
                let inverse = field
                    .invert(Residue([above[condition]; LANES]))
                    .expect("the pivot is not zero");
                // The conditions that are done do no harm, and keep the vectors aligned.
                let (start, done) = (condition - condition % LANES, condition % LANES);
                vectorized!(field, |lanes| {
                    for row in &mut rows {
                        let Some(&missed) =
                            row.residuals.get(condition).filter(|&&missed| missed != 0.0)
                        else {
                            continue;
                        };
                        let factor = -lanes.mul(Residue([missed; LANES]), inverse);
                        let sums = row.residuals[start..].as_chunks_mut().0;
                        for (sum, &term) in sums.iter_mut().zip(above[start..].as_chunks().0) {
                            *sum = lanes.mul_add(Residue(term), factor, Residue(*sum)).0;
                        }
                        row.changed_at = Some(condition);
                    }
                    if algebra == Algebra::Shift {
                        for (term, &distance) in above[start..]
                            .as_chunks_mut()
                            .0
                            .iter_mut()
                            .zip(distances[LANES - done..].as_chunks().0)
                        {
                            *term = lanes.mul(Residue(*term), Residue(distance)).0;
                        }
                    }
                });
                if algebra != Algebra::Shift {
                    above.copy_within(condition..count - 1, condition + 1);
                }
                rows[pivot] = Row {
                    residuals: above,
                    degree: rows[pivot].degree + 1,
                    changed_at: Some(condition),
                };
            }
            if rows
                .iter()
                .any(|row| row.changed_at.is_some_and(|changed| changed + LEAST_SPARE <= condition))
            {
                return Ok(None);
            }
        }
        Ok(rows.iter().map(|row| row.degree).min())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::primes::fields;

    /// The terms of an equation of this order and degree, or with no degree random ones, of which some are zero.
    fn terms(field: &Field, algebra: Algebra, order: usize, degree: Option<usize>) -> Residues {
        let mut random = field.random(order as u64);
        let mut terms: Residues =
            (0..400).map(|n| if n % 7 == 5 { Residue::ZERO } else { random() }).collect();
        let Some(degree) = degree else { return terms };
        let coefficients: Vec<Residues> =
            (0..order).map(|_| (0..=degree).map(|_| random()).collect()).collect();
        // The equation is X^order = Σ cᵢⱼ·tʲ·Xⁱ.
        let falling = |top: usize, count: usize| {
            (0..count).fold(Residue::ONE, |product, k| {
                field.mul(product, Residue::small((top - k) as u32))
            })
        };
        for n in 0..terms.len() - order {
            let mut sum = [Residue::ZERO];
            for (i, row) in coefficients.iter().enumerate() {
                let mut power = Residue::ONE;
                for (j, &c) in row.iter().enumerate() {
                    let term = match algebra {
                        Algebra::Shift => field.mul(power, terms[n + i]),
                        _ if j <= n => field.mul(falling(n - j + i, i), terms[n - j + i]),
                        _ => Residue::ZERO,
                    };
                    field.add_multiple(&mut sum, c, &[term]);
                    power = field.mul(power, Residue::small(n as u32));
                }
            }
            let lead =
                if algebra == Algebra::Shift { Residue::ONE } else { falling(n + order, order) };
            terms[n + order] = field.mul(sum[0], field.invert(lead).unwrap());
        }
        terms
    }

    #[test]
    fn the_screen_excludes_what_the_whole_basis_does_and_passes_every_equation() {
        let field = fields().next().unwrap();
        for algebra in [Algebra::Differential, Algebra::Shift] {
            let solver = Solver::new().with_algebra(algebra);
            for (order, degree) in [(3, 97), (9, 37), (19, 17), (43, 7), (98, 2), (197, 0)] {
                let attempt = Attempt { count: 400, order };
                for offset in [0, 2, -3] {
                    let generic = terms(&field, algebra, order, None);
                    let basis =
                        solver.order_basis(&field, &generic, offset, order).unwrap().unwrap();
                    let least = basis.rows.iter().map(|row| row.degree).min().unwrap();
                    assert_eq!(
                        solver.screen(&field, &generic, offset, attempt),
                        Ok(Some((order, least - 1))),
                        "{order} {offset}"
                    );
                }
                let mut planted = terms(&field, algebra, order, Some(degree));
                assert_eq!(solver.screen(&field, &planted, 0, attempt), Ok(None), "{order}");
                // A wrong last term hides the equation from no basis.
                planted[399] = Residue::ONE;
                assert_eq!(solver.screen(&field, &planted, 0, attempt), Ok(None), "{order}");
            }
        }
    }
}
