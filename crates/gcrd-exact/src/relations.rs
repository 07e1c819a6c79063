//! The LCLM and Bézout's identity of a coprime pair, by Cramer's rule.
//!
//! For orders m and n, a·f + b·g = 0 has one solution of orders n and m, up to scale, and
//! a·f + b·g = c one of orders one less, with a polynomial c. The coefficients of a and b are minors of the
//! Sylvester matrix, whose degree is bounded. So at more points than that, the identity holds for the
//! polynomials modulo each prime. It holds in integers once both sides are smaller than the product of
//! the primes, which proves it without a product of large polynomials.

use dashu_base::{BitTest, Signed};

use crate::integer::{Poly, Quotient, Rows};
use crate::kernel::field::{Field, vectorized};
use crate::kernel::points::Points;
use crate::kernel::table::Table;
use crate::modular::bound::Minors;
use crate::modular::interpolation::without_content;
use crate::modular::lifting::{Candidate, Image};
use crate::modular::reconstruction::Vector;
use crate::modular::shifts::{Shifts, reduced};
use crate::{Algebra, Error, Solver};

/// The values of a, b and a·f, or of a, b and c, side by side.
struct Relation<'a> {
    points: Points<'a>,
    values: Table,
}

impl Solver<'_> {
    /// The LCLM without content, and its quotient by each operator, in lowest terms.
    pub(crate) fn multiple_of_coprime(
        &self,
        pair: [&Rows; 2],
    ) -> Result<(Rows, Vec<Quotient>), Error> {
        let counts = [pair[1].order() + 1, pair[0].order() + 1];
        let growth = [0, 1].map(|side| self.growth(pair[side], counts[side]));
        let image = |solver: &Solver<'_>, field: &Field| {
            let relation = solver.relation(field, pair, counts, 0)?;
            let vectors = relation.and_then(|found| multiple_and_quotients(&found, counts, growth));
            Ok(vectors.map(|vectors| Image { vectors, shared: 0 }))
        };
        let verify = |Candidate { vectors, bits, .. }| {
            let mut parts = vectors.into_iter().map(Rows::new);
            let mut next = || parts.next().expect("there are five vectors");
            let multiple = next();
            let quotient = |side: usize| {
                let quotient = matched(&multiple, pair[side], [next(), next()])?;
                let left = quotient.denominator.norm_bits() + multiple.norm_bits();
                (left.max(quotient.numerator.norm_bits() + growth[side]) < bits).then_some(quotient)
            };
            let quotients: Option<Vec<Quotient>> = (0..2).map(quotient).collect();
            Ok(quotients.map(|quotients| (multiple, quotients)))
        };
        self.lift(self.sylvester_minors(pair), image, verify)
    }

    /// The a, b and polynomial c of a·f + b·g = c, which share no content. Both orders must be positive.
    pub(crate) fn combination_of_coprime(
        &self,
        pair: [&Rows; 2],
    ) -> Result<([Rows; 2], Poly), Error> {
        let counts = [pair[1].order(), pair[0].order()];
        let growth = self.growth(pair[0], counts[0]).max(self.growth(pair[1], counts[1]));
        let image = |solver: &Solver<'_>, field: &Field| {
            let vector =
                solver.relation(field, pair, counts, 1)?.and_then(|Relation { points, values }| {
                    let (parts, _) = without_content(&points, values)?;
                    Some(Vector::of_columns(field, &parts, parts.width)?.with_spare_bits(growth))
                });
            Ok(vector.map(|vector| Image { vectors: vec![vector], shared: 0 }))
        };
        let verify = |Candidate { mut vectors, bits, .. }| {
            let mut polys = vectors.remove(0);
            let is_proved = Poly::norm_bits_of(&polys) + growth <= bits;
            let [a, b] = counts.map(|count| Rows::new(polys.drain(..count).collect()));
            Ok(is_proved.then(|| ([a, b], polys.remove(0))))
        };
        self.lift(self.sylvester_minors(pair), image, verify)
    }

    /// Bounds for the largest Sylvester matrix of the pair, which serves its LCLM.
    pub(crate) fn sylvester_minors(&self, [f, g]: [&Rows; 2]) -> Minors {
        let shifts = [(f, g.order() + 1), (g, f.order() + 1)];
        shifts.into_iter().fold(Minors::default(), |minors, (operator, count)| {
            minors.with_rows(count, operator.degree() as f64, self.growth(operator, count) as f64)
        })
    }

    /// Multiplying an operator of this many coefficients by `right` adds at most this many bits to the sum
    /// of its magnitudes. For degree d, Dˢ multiplies that sum by at most (1 + d)ˢ, and Sˢ by (1 + s)ᵈ.
    fn growth(&self, right: &Rows, count: usize) -> usize {
        let (base, exponent) = match self.algebra {
            Algebra::Shift => (count, right.degree()),
            _ => (right.degree() + 1, count - 1),
        };
        right.norm_bits() + base.bit_len() * exponent
    }

    /// The relation that clears all but `kept` columns, which are none or one.
    fn relation<'a>(
        &self,
        field: &'a Field,
        pair: [&Rows; 2],
        counts: [usize; 2],
        kept: usize,
    ) -> Result<Option<Relation<'a>>, Error> {
        let count = counts[0] * pair[0].degree() + counts[1] * pair[1].degree() + 1;
        let (points, [f, g]) =
            (self.points(field, count), pair.map(|operator| reduced(field, operator)));
        let shifts = [Shifts::new(&f, counts[0]), Shifts::new(&g, counts[1])];
        let values = self.at_points(&shifts, &points, 0..count, |solver, rows| {
            // Of a·f + b·g only the kept column is left; a·f = −b·g takes the side with fewer rows.
            let (summed, width) = match kept {
                0 => (counts[0]..rows.len(), rows.len() - 1),
                _ => (0..rows.len(), kept),
            };
            let given = rows[summed.clone()].to_vec();
            let Some(minors) =
                solver.eliminate(field, rows, kept)?.and_then(|system| system.minors())
            else {
                return Ok(None);
            };
            let mut values = Table::zeros(minors.width + width, minors.line_count());
            vectorized!(field, |lanes| {
                for (point, (line, minors)) in values.lines_mut().zip(minors.lines()).enumerate() {
                    let (leading, sums) = line.split_at_mut(minors.len());
                    leading.copy_from_slice(minors);
                    for (row, &minor) in given.iter().zip(&minors[summed.clone()]) {
                        lanes.add_multiple(sums, minor, row.line(point));
                    }
                }
            });
            Ok(Some(values))
        })?;
        Ok(values.map(|values| Relation { points, values }))
    }
}

/// The multiple L, and for each operator A and Q with Q·L = A·f, each up to scale. The multiple of the
/// minors has a content, and Q is what is left of that once A has lost its own.
fn multiple_and_quotients(
    Relation { points, values }: &Relation<'_>,
    counts: [usize; 2],
    growth: [usize; 2],
) -> Option<Vec<Vector>> {
    let (field, rows) = (points.field, counts[0] + counts[1]);
    let (multiple, content) = without_content(points, values.columns(rows..values.width, None))?;
    let mut vectors = vec![Vector::of_columns(field, &multiple, multiple.width)?];
    for (columns, spare_bits) in [0..counts[0], counts[0]..rows].into_iter().zip(growth) {
        let (parts, _) = without_content(points, values.columns(columns.clone(), Some(&content)))?;
        vectors.push(Vector::of_columns(field, &parts, columns.len())?.with_spare_bits(spare_bits));
        vectors.push(Vector::new(field, vec![parts.column(columns.len())])?);
    }
    Some(vectors)
}

/// The quotient for which the tops of both sides agree. Q·L has no integer content, by Gauss's lemma, so
/// only Q needs a factor.
fn matched(
    multiple: &Rows,
    operator: &Rows,
    [numerator, denominator]: [Rows; 2],
) -> Option<Quotient> {
    let (right, left) = (numerator.top() * operator.top(), denominator.top() * multiple.top());
    let factor = (&right % &left).is_zero().then(|| right / left)?;
    let denominator = denominator.polys()[0].scaled(&factor);
    Some(match factor.is_negative() {
        true => Quotient { numerator: numerator.negated(), denominator: denominator.negated() },
        false => Quotient { numerator, denominator },
    })
}
