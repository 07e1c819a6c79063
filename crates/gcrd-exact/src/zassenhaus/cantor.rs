//! The irreducible factors of a squarefree polynomial f modulo a small prime p, after Cantor and Zassenhaus (1981).
//!
//! The factors of degree k divide x^(pᵏ) − x, which parts them by degree in O(d³). Modulo each factor of one degree,
//! the trace of a random polynomial is a number, and whether that number is a square parts them further.

use super::prime_field::{PrimeField, Small, accumulate};
use crate::Error;
use crate::watch::Watch;

/// The factors of f, grouped by degree.
pub(super) struct DistinctDegrees {
    pub(super) field: PrimeField,
    /// The powers x^(p·j) modulo f: the matrix of the Frobenius map.
    frobenius: Vec<Small>,
    /// Each degree that occurs, with the product of the factors that have it.
    groups: Vec<(usize, Small)>,
}

impl DistinctDegrees {
    /// The groups of a monic and squarefree `poly`.
    pub(super) fn new(field: PrimeField, poly: &[u64], watch: Watch<'_>) -> Result<Self, Error> {
        let x = vec![0, 1];
        let (x_to_the_p, mut frobenius) = (field.power_modulo(&x, field.0, poly), vec![vec![1]]);
        for j in 1..poly.len() - 1 {
            watch.proceed()?;
            frobenius.push(field.product_modulo(&frobenius[j - 1], &x_to_the_p, poly));
        }
        let mut found = Self { field, frobenius, groups: Vec::new() };
        let (mut rest, mut power, mut degree) = (poly.to_vec(), x.clone(), 1);
        while 2 * degree < rest.len() {
            watch.proceed()?;
            power = found.pth_power(&power);
            let group = field.gcd(&rest, &field.difference(&power, &x));
            if group.len() > 1 {
                rest = field.divide(rest, &group).0;
                found.groups.push((degree, group));
            }
            degree += 1;
        }
        found.groups.extend((rest.len() > 1).then(|| (rest.len() - 1, rest)));
        Ok(found)
    }

    /// The degree of each irreducible factor.
    pub(super) fn degrees(&self) -> impl Iterator<Item = usize> {
        let each = |(degree, group): &(usize, Small)| {
            std::iter::repeat_n(*degree, (group.len() - 1) / degree)
        };
        self.groups.iter().flat_map(each)
    }

    /// The monic irreducible factors, by ascending degree.
    pub(super) fn factors(&self, watch: Watch<'_>) -> Result<Vec<Small>, Error> {
        let (field, mut random) = (self.field, fastrand::Rng::with_seed(0));
        let (mut pending, mut factors) = (self.groups.clone(), Vec::new());
        while let Some((degree, group)) = pending.pop() {
            if group.len() == degree + 1 {
                factors.push(group);
                continue;
            }
            watch.proceed()?;
            let drawn = field.reduced((1..group.len()).map(|_| random.u64(..)).collect());
            let conjugates = std::iter::successors(Some(drawn), |last| Some(self.pth_power(last)));
            let trace = conjugates
                .take(degree)
                .fold(Vec::new(), |sum, next| field.add_multiple(&sum, 1, &next));
            let character = field.power_modulo(&trace, field.0 / 2, &group);
            let squares = field.gcd(&group, &field.difference(&character, &[1]));
            let others = field.divide(group, &squares).0;
            pending.extend(
                [squares, others]
                    .into_iter()
                    .filter(|part| part.len() > 1)
                    .map(|part| (degree, part)),
            );
        }
        factors.reverse();
        Ok(factors)
    }

    fn pth_power(&self, poly: &[u64]) -> Small {
        let mut sums = vec![0; self.frobenius.len()];
        poly.iter().zip(&self.frobenius).for_each(|(&c, power)| accumulate(&mut sums, c, power));
        self.field.reduced(sums)
    }
}
