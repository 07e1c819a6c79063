//! Polynomials over the integers, ascending. Quotients, and all but long products, are the schoolbook ones.

use dashu_base::{BitTest, DivRem, Gcd, Signed};

use super::{kronecker, words};
use crate::watch::Watch;
use crate::{Error, Integer};

/// Products of fewer pairs of words than this do not poll the cancel hook.
const LEAST_WATCHED: usize = 4096;

/// A polynomial of at most this many terms gains nothing by machine integers or by packing.
const FEW_TERMS: usize = 3;

/// Some thousands of products of numbers this short add up within 128 bits.
const SHORT_BITS: u32 = 57;

/// Ascending coefficients, with no zero at the top. The zero polynomial is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Poly(Vec<Integer>);

impl Poly {
    pub(crate) fn new(mut coefficients: Vec<Integer>) -> Self {
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        Self(coefficients)
    }

    pub(crate) fn constant(value: impl Into<Integer>) -> Self {
        Self::new(vec![value.into()])
    }

    pub(crate) fn coefficients(&self) -> &[Integer] {
        &self.0
    }

    pub(crate) fn into_coefficients(self) -> Vec<Integer> {
        self.0
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn is_one(&self) -> bool {
        matches!(&self.0[..], [only] if only.is_one())
    }

    pub(crate) fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub(crate) fn at(&self, point: i64) -> Integer {
        self.0.iter().rfold(Integer::ZERO, |sum, c| sum * point + c)
    }

    /// Whether the highest coefficient is negative.
    pub(crate) fn is_negative(&self) -> bool {
        self.0.last().is_some_and(Signed::is_negative)
    }

    /// The sum of the magnitudes of the coefficients is below 2 to this power.
    pub(crate) fn norm_bits(&self) -> usize {
        Self::norm_bits_of(std::slice::from_ref(self))
    }

    /// The magnitudes of all coefficients of `polys` sum to less than 2 to this power.
    pub(crate) fn norm_bits_of(polys: &[Self]) -> usize {
        let bits = || polys.iter().flat_map(|poly| &poly.0).map(|c| c.bit_len());
        bits().max().unwrap_or(0) + bits().count().bit_len()
    }

    pub(crate) fn negated(&self) -> Self {
        Self(self.0.iter().map(|c| -c).collect())
    }

    /// Adds a·b.
    pub(crate) fn add_product(
        &mut self,
        a: &Self,
        b: &Self,
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        let watch = Self::watch_for(a, b, watch);
        let mut sums = std::mem::take(&mut self.0);
        sums.resize(sums.len().max(a.degree() + b.0.len()), Integer::ZERO);
        if let Some(product) = Self::short_product(a, b) {
            sums.iter_mut().zip(product).for_each(|(sum, term)| *sum += term);
        } else if let Some(product) = kronecker::product(&a.0, &b.0) {
            watch.proceed()?;
            sums.iter_mut().zip(product).for_each(|(sum, term)| *sum += term);
        } else if !words::add_products(&mut sums, &[[&a.0, &b.0]], watch)? {
            for (j, x) in a.0.iter().enumerate().filter(|term| !term.1.is_zero()) {
                watch.proceed()?;
                sums[j..].iter_mut().zip(&b.0).for_each(|(sum, y)| *sum += x * y);
            }
        }
        *self = Self::new(sums);
        Ok(())
    }

    /// Σ a·b over the `pairs`. Where each a has a low degree, no partial sum is formed.
    pub(crate) fn sum_of_products(pairs: &[[&Self; 2]], watch: Watch<'_>) -> Result<Self, Error> {
        if pairs.iter().all(|[a, _]| a.degree() < FEW_TERMS) {
            let length = pairs.iter().map(|[a, b]| a.degree() + b.0.len()).max().unwrap_or(0);
            let slices: Vec<_> = pairs.iter().map(|pair| pair.map(Self::coefficients)).collect();
            let mut sums = vec![Integer::ZERO; length];
            if words::add_products(&mut sums, &slices, Watch::NEVER)? {
                return Ok(Self::new(sums));
            }
        }
        let mut sum = Self::default();
        pairs.iter().try_for_each(|[a, b]| sum.add_product(a, b, watch)).map(|()| sum)
    }

    /// The product in machine integers, where it fits them and has sums to gain by.
    fn short_product(a: &Self, b: &Self) -> Option<Vec<i128>> {
        let short = |c: &Integer| {
            i64::try_from(c).ok().filter(|word| word.unsigned_abs() >> SHORT_BITS == 0)
        };
        let words = |poly: &Self| {
            let has_fitting_length = (3..1 << (127 - 2 * SHORT_BITS)).contains(&poly.0.len());
            has_fitting_length.then(|| poly.0.iter().map(short).collect::<Option<Vec<i64>>>())?
        };
        let (a, b) = (words(a)?, words(b)?);
        let mut product = vec![0; a.len() + b.len() - 1];
        for (j, &x) in a.iter().enumerate() {
            product[j..]
                .iter_mut()
                .zip(&b)
                .for_each(|(sum, &y)| *sum += i128::from(x) * i128::from(y));
        }
        Some(product)
    }

    pub(crate) fn times(&self, other: &Self, watch: Watch<'_>) -> Result<Self, Error> {
        let mut product = Self::default();
        product.add_product(self, other, watch).map(|()| product)
    }

    pub(crate) fn scaled(&self, factor: &Integer) -> Self {
        Self::new(self.0.iter().map(|c| c * factor).collect())
    }

    /// The quotient by a non-zero polynomial, if the division is exact over the integers.
    pub(crate) fn divided(&self, divisor: &Self, watch: Watch<'_>) -> Result<Option<Self>, Error> {
        let watch = Self::watch_for(self, divisor, watch);
        let Some((top, lower)) = divisor.0.split_last() else { return Ok(None) };
        let (mut rest, mut quotient) = (self.0.clone(), Vec::new());
        while rest.len() > lower.len() {
            watch.proceed()?;
            let (term, remainder) = rest.pop().unwrap_or_default().div_rem(top);
            if !remainder.is_zero() {
                return Ok(None);
            }
            let start = rest.len() - lower.len();
            rest[start..].iter_mut().zip(lower).for_each(|(c, d)| *c -= &term * d);
            quotient.push(term);
        }
        quotient.reverse();
        Ok(rest.iter().all(Integer::is_zero).then_some(Self(quotient)))
    }

    /// The positive GCD of all coefficients of `polys`; 0 if there are none.
    pub(crate) fn integer_content<'a>(
        polys: impl IntoIterator<Item = &'a Self>,
        watch: Watch<'_>,
    ) -> Result<Integer, Error> {
        let mut content = Integer::ZERO;
        for c in polys.into_iter().flat_map(|poly| &poly.0).filter(|c| !c.is_zero()) {
            watch.before_using(c)?;
            content = (&content).gcd(c).into();
            if content.is_one() {
                break;
            }
        }
        Ok(content)
    }

    /// `watch`, unless a product of a and b is over before a poll would be.
    fn watch_for<'w>(a: &Self, b: &Self, watch: Watch<'w>) -> Watch<'w> {
        let words = |p: &Self| p.0.iter().map(|c| 1 + c.bit_len() / 64).sum::<usize>();
        if words(a).saturating_mul(words(b)) < LEAST_WATCHED { Watch::NEVER } else { watch }
    }
}
