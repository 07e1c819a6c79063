//! Euclid's algorithm on polynomials, in O(d²): GCDs and rational interpolation.

use super::field::{Field, vectorized};
use super::lanes::{Residue, Residues};
use super::points::Points;
use super::table::Table;

/// A division of fewer products than this scales the dividend, which is cheaper than an inversion.
pub(crate) const LEAST_WORK_FOR_INVERSE: usize = 500;

/// The polynomial without zeros at the top.
pub(crate) fn trimmed(mut poly: Residues) -> Residues {
    while poly.pop_if(|last| last.is_zero()).is_some() {}
    poly
}

pub(crate) fn monic(field: &Field, poly: Residues) -> Option<Residues> {
    let mut poly = trimmed(poly);
    let inverse = field.invert(*poly.last()?)?;
    field.scale(&mut poly, inverse);
    Some(poly)
}

/// The monic GCD. Not both may be zero.
pub(crate) fn gcd(field: &Field, first: Residues, second: Residues) -> Option<Residues> {
    let [mut older, mut newer] = [first, second].map(|poly| Remainder::new(poly, Vec::new()));
    while !newer.poly.is_empty() {
        older.reduce(field, &newer)?;
        std::mem::swap(&mut older, &mut newer);
    }
    monic(field, older.poly)
}

/// Up to scale, the denominator of a fraction that has these values at the n points, and a numerator of a degree
/// below n/2. If the denominator's degree is below n/2 too, one point more than needed confirms it.
pub(crate) fn denominator(points: &Points<'_>, values: Residues) -> Option<Residues> {
    let mut older = Remainder::new(points.vanishing(), Vec::new());
    let mut newer =
        Remainder::new(points.interpolate(Table::single(values)).entries, vec![Residue::ONE]);
    while 2 * newer.poly.len() > points.all().len() {
        older.reduce(points.field, &newer)?;
        std::mem::swap(&mut older, &mut newer);
    }
    Some(newer.cofactor)
}

/// `poly` is `cofactor` times the second input, modulo the first. An empty cofactor costs nothing.
struct Remainder {
    poly: Residues,
    cofactor: Residues,
}

impl Remainder {
    fn new(poly: Residues, cofactor: Residues) -> Self {
        Self { poly: trimmed(poly), cofactor }
    }

    /// Leaves a multiple of the remainder by `divisor`.
    fn reduce(&mut self, field: &Field, divisor: &Self) -> Option<()> {
        let (&lead, lower) = divisor.poly.split_last().filter(|(lead, _)| lead.is_unit())?;
        let steps = self.poly.len().saturating_sub(lower.len());
        let is_long = steps * self.poly.len() >= LEAST_WORK_FOR_INVERSE;
        let inverse = if is_long { field.invert(lead) } else { None };
        if steps > 0 && !divisor.cofactor.is_empty() {
            self.cofactor.resize(divisor.cofactor.len() + steps - 1, Residue::ZERO);
        }
        let Self { poly, cofactor } = self;
        vectorized!(field, |lanes| {
            for shift in (0..steps).rev() {
                let (rest, top) = poly.split_at_mut(shift + lower.len());
                let factor = -lanes.mul(top[0], inverse.unwrap_or(Residue::ONE));
                if inverse.is_none() {
                    lanes.scale(rest, lead);
                    lanes.scale(cofactor, lead);
                }
                lanes.add_multiple(&mut rest[shift..], factor, lower);
                let upper = cofactor.get_mut(shift..).unwrap_or_default();
                lanes.add_multiple(upper, factor, &divisor.cofactor);
            }
        });
        self.poly.truncate(lower.len());
        self.poly = trimmed(std::mem::take(&mut self.poly));
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::primes::fields;

    #[test]
    fn a_planted_factor_and_a_planted_denominator_are_found() {
        let field = fields().next().unwrap();
        let plain = |poly: Residues| -> Vec<_> {
            monic(&field, poly).unwrap().into_iter().map(|c| field.plain(c)).collect()
        };
        for length in [1, 2, 9, 300] {
            let (mut random, count) = (field.random(length as u64), 2 * length);
            let points = Points::new(&field, random(), count);
            let [u, v, h] = [(); 3].map(|()| (0..length).map(|_| random()).collect::<Residues>());
            let values =
                |poly: &Residues| points.evaluate(&Table::single(poly.clone()), 0..count).entries;
            let times = |poly: &Residues, factors: &[Residue]| {
                let mut products = values(poly);
                field.multiply(&mut products, factors);
                products
            };
            let [f, g] = [&u, &v]
                .map(|factor| points.interpolate(Table::single(times(factor, &values(&h)))));
            assert_eq!(plain(gcd(&field, f.entries, g.entries).unwrap()), plain(h.clone()));

            let mut inverses = values(&h);
            field.invert_all(&mut inverses).unwrap();
            assert_eq!(plain(denominator(&points, times(&u, &inverses)).unwrap()), plain(h));
        }
    }
}
