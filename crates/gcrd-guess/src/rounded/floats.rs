//! An equation with real coefficients, where it stands far apart from all others of its shape.
//!
//! Every smooth sequence fits some equation within its rounding, since its singular values fall steadily
//! to the noise. Only a drop to the noise that is far steeper than those before is evidence.

use gcrd_exact::{Integer, Rational};

use super::factors::Factors;
use super::fit::Variation;
use super::fixed::{GUARD_BITS, log2};
use super::reduction::{dot, subtract};
use super::system::{Data, Monomial, operator};
use super::{MOST_CONDITIONS, Search};
use crate::instances::Instances;
use crate::{Equation, Error, LEAST_SPARE, Shape};

/// The second least singular value must be this many times the noise. A gap of 10³ lets false equations pass.
const LEAST_GAP: f64 = 1e4;

/// The gap must be larger still, by this many of the mean steps between the singular values above it.
const STEPS_IN_GAP: f64 = 3.0;

/// To fit all terms, a coefficient may move by this many bits more than its uncertainty.
const BITS_OF_FREEDOM: f64 = 6.0;

impl Search<'_> {
    /// An equation of this `shape` with real coefficients. The `factors` are those of the shape, and do not exclude
    /// it.
    pub(super) fn in_floats(
        &self,
        shape: Shape,
        factors: &Factors,
    ) -> Result<Option<Equation>, Error> {
        let Some(pivot) = largest_coefficient(factors) else { return Ok(None) };
        let mut monomials = Monomial::all(self.guesser.algebra, shape);
        monomials[pivot..].rotate_left(1);
        // The coefficients come out to the guard bits, and must be as precise as the terms.
        let (bits, guard_bits) = (self.data.bits as f64, self.data.bits + 2 * GUARD_BITS);
        let data = Data::new(self.terms, usize::MAX, guard_bits);
        // The first conditions must confirm it, not determine it: erf(n) has no others to speak of.
        let rows: Vec<_> = data.rows(&monomials).skip(LEAST_SPARE).take(MOST_CONDITIONS).collect();
        let Factors { inverse, solution, height } = Factors::new(&rows, guard_bits, self.budget)?;
        let others = &inverse[..inverse.len() - 1];
        let entries = |k: usize| others.iter().filter_map(move |column| column.get(k));
        let row = |k: usize| entries(k).fold(0.0, |norm: f64, x| norm.hypot(*x));
        let norms: Vec<f64> = (0..monomials.len()).map(row).collect();
        let gap = (-norms.iter().fold(0.0, |all: f64, norm| all.hypot(*norm)).log2()).min(bits);
        let step = (bits - gap) / (monomials.len() - 2).max(1) as f64;
        if gap < LEAST_GAP.log2() + STEPS_IN_GAP * step {
            return Ok(None);
        }
        // A coefficient within its uncertainty is zero.
        let (mut variations, mut coefficients) = (Vec::new(), Vec::new());
        for ((monomial, c), norm) in monomials.into_iter().zip(solution).zip(norms) {
            let uncertainty = (norm * (height as f64).sqrt()).log2().max(-bits) + guard_bits as f64;
            if log2(&c) > uncertainty {
                let most = Integer::ONE << (uncertainty + BITS_OF_FREEDOM) as usize;
                variations.push(Variation { monomial, most });
                coefficients.push(c);
            }
        }
        self.fitted(&variations, coefficients)
    }

    /// The equation with about these coefficients that fits all terms.
    fn fitted(
        &self,
        variations: &[Variation],
        mut coefficients: Vec<Integer>,
    ) -> Result<Option<Equation>, Error> {
        let monomials: Vec<Monomial> =
            variations.iter().map(|variation| variation.monomial).collect();
        let start = operator(&monomials, &coefficients);
        if self.is_degenerate(&start) {
            return Ok(None);
        }
        let instances = Instances::new(self.guesser, &start, self.terms)?;
        let Some(changes) = self.fit(&start, &instances, variations)? else {
            return Ok(None);
        };
        coefficients.iter_mut().zip(changes).for_each(|(c, change)| *c += change);
        let fitted = operator(&monomials, &coefficients);

        let non_trivial = instances.non_trivial().count();
        let equation = Equation {
            operator: fitted.scaled(&(Rational::ONE / fitted.leading_coefficient())),
            is_exact: false,
            spare: (non_trivial + 1).saturating_sub(monomials.len()),
            initial_values: instances.initial_values(),
        };
        Ok(Some(equation).filter(|equation| equation.spare >= LEAST_SPARE))
    }
}

/// The place of the largest entry in the least singular vector, if the gap to the next is not too small.
fn largest_coefficient(factors: &Factors) -> Option<usize> {
    let (mut columns, size) = (factors.inverse.clone(), factors.inverse.len());
    columns.iter_mut().for_each(|column| column.resize(size, 0.0));
    // With such a gap, the longest column of R⁻¹ is the least singular vector.
    let longest = columns.iter().max_by(|a, b| dot(a, a).total_cmp(&dot(b, b)))?.clone();
    for column in &mut columns {
        let multiple = dot(column, &longest) / dot(&longest, &longest);
        subtract(column, multiple, &longest);
    }
    let rest: f64 = columns.iter().map(|column| dot(column, column)).sum();
    let place = (0..size).max_by(|&j, &k| longest[j].abs().total_cmp(&longest[k].abs()));
    place.filter(|_| rest.sqrt() * LEAST_GAP <= 1.0)
}
