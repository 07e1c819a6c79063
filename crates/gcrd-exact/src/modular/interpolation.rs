//! A vector of polynomials without content, from its values up to scale.
//!
//! Each entry over the last is a rational function, and a random combination of those has the last
//! polynomial as its denominator. That is found as Welch and Berlekamp do, one point at a time,
//! until a new point tells nothing new. For n points, each entry then costs O(n²).

use super::field::{Field, Residues};
use crate::{Error, Solver};

/// After this many points in a row without a value, the prime is taken to be unlucky.
const MOST_FAILURES: usize = 16;

/// A vector at one point.
struct Sample {
    /// The point is this far beyond the first, so that all differences are small.
    offset: u64,
    point: u64,
    values: Residues,
}

impl Solver<'_> {
    /// The polynomials, of which the last is monic; `None` if the prime is unlucky. `values_at`
    /// gives `None` at an unlucky point.
    pub(crate) fn interpolate(
        &self,
        field: &Field,
        values_at: impl Fn(u64) -> Option<Residues>,
    ) -> Result<Option<Vec<Residues>>, Error> {
        let mut random = fastrand::Rng::with_seed(field.prime);
        let first = field.small(self.first_point.unwrap_or(random.u64(..)));
        let (mut samples, mut weights, mut fractions) =
            (Vec::new(), Vec::new(), Fractions::new(field));
        let mut failures = 0;
        for offset in 0..field.prime {
            self.proceed()?;
            let point = field.add(first, field.small(offset));
            let Some(values) = values_at(point).filter(|values| values.last() != Some(&0)) else {
                failures += 1;
                if failures == MOST_FAILURES {
                    break;
                }
                continue;
            };
            failures = 0;
            weights.resize_with(values.len(), || random.u64(1..field.prime));
            let is_news =
                fractions.fit(point, field.dot(&weights, &values), values[values.len() - 1]);
            samples.push(Sample { offset, point, values });
            if !is_news {
                return self.numerators(field, &samples, fractions).map(Some);
            }
        }
        Ok(None)
    }

    fn numerators(
        &self,
        field: &Field,
        samples: &[Sample],
        fractions: Fractions<'_>,
    ) -> Result<Vec<Residues>, Error> {
        let [Fraction { above, below, .. }, _] = fractions.basis;
        let length = above.iter().rposition(|&c| c != 0).unwrap_or(0) + 1;
        let below = field.monic(below);
        let samples = &samples[..length.max(below.len()).min(samples.len())];
        let last = samples[0].values.len() - 1;

        let span = samples[samples.len() - 1].offset;
        let mut inverses: Residues = samples.iter().map(|sample| sample.values[last]).collect();
        inverses.extend((1..=span).map(|step| field.small(step)));
        field.invert_all(&mut inverses);
        let (scales, steps) = inverses.split_at_mut(samples.len());
        for (scale, sample) in scales.iter_mut().zip(samples) {
            *scale = field.mul(*scale, field.evaluate(&below, sample.point));
        }
        let entry = |index: usize| {
            self.proceed()?;
            let values = samples
                .iter()
                .zip(&*scales)
                .map(|(sample, &scale)| field.mul(sample.values[index], scale));
            Ok(through(field, samples, steps, values.collect()))
        };
        (0..last).map(entry).chain([Ok(below.clone())]).collect()
    }
}

/// The polynomial with these values, by Newton's differences. `steps[k]` is 1/(k + 1).
fn through(field: &Field, samples: &[Sample], steps: &[u64], mut values: Residues) -> Residues {
    for level in 1..values.len() {
        for k in (level..values.len()).rev() {
            let step = steps[(samples[k].offset - samples[k - level].offset - 1) as usize];
            values[k] = field.mul(field.sub(values[k], values[k - 1]), step);
        }
    }
    for (level, sample) in samples.iter().enumerate().rev().skip(1) {
        for k in level..values.len() - 1 {
            values[k] = field.sub(values[k], field.mul(sample.point, values[k + 1]));
        }
    }
    values
}

/// A basis of the fractions that fit the points so far, the simpler one first.
struct Fractions<'a> {
    field: &'a Field,
    basis: [Fraction; 2],
}

/// Both polynomials have one length.
struct Fraction {
    above: Residues,
    below: Residues,
    /// Twice the degree, plus 1 for the fraction that began as 1/0.
    rank: usize,
}

impl<'a> Fractions<'a> {
    fn new(field: &'a Field) -> Self {
        let one = field.small(1);
        let zero = Fraction { above: vec![0], below: vec![one], rank: 0 };
        Self { field, basis: [zero, Fraction { above: vec![one], below: vec![0], rank: 1 }] }
    }

    /// Makes both fractions take the value `above`/`below` at `point`; `false` if the simpler one did.
    fn fit(&mut self, point: u64, above: u64, below: u64) -> bool {
        let field = self.field;
        let [simple_error, other_error] = self.basis.each_ref().map(|fraction| {
            field.cross(
                below,
                field.evaluate(&fraction.above, point),
                above,
                field.evaluate(&fraction.below, point),
            )
        });
        if simple_error == 0 {
            return false;
        }
        let [simple, other] = &mut self.basis;
        for (source, target) in
            [(&mut simple.above, &mut other.above), (&mut simple.below, &mut other.below)]
        {
            for (k, c) in target.iter_mut().enumerate() {
                *c =
                    field.cross(simple_error, *c, other_error, source.get(k).copied().unwrap_or(0));
            }
            source.insert(0, 0);
            for k in 1..source.len() {
                source[k - 1] = field.sub(source[k - 1], field.mul(point, source[k]));
            }
        }
        simple.rank += 2;
        self.basis.sort_by_key(|fraction| fraction.rank);
        true
    }
}
