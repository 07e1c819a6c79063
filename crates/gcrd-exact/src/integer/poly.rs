//! Polynomials over the integers, ascending. Products and quotients are the schoolbook ones.

use dashu_base::{DivRem, Gcd, Signed};

use crate::Integer;

/// No zero at the top; the zero polynomial is empty.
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

    /// Whether the highest coefficient is.
    pub(crate) fn is_negative(&self) -> bool {
        self.0.last().is_some_and(Signed::is_negative)
    }

    pub(crate) fn negated(&self) -> Self {
        Self(self.0.iter().map(|c| -c).collect())
    }

    /// Adds a·b.
    pub(crate) fn add_product(&mut self, a: &Self, b: &Self) {
        self.update(a.degree() + b.0.len(), |sums| {
            for (j, x) in a.0.iter().enumerate().filter(|term| !term.1.is_zero()) {
                sums[j..].iter_mut().zip(&b.0).for_each(|(sum, y)| *sum += x * y);
            }
        });
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        let mut product = Self::default();
        product.add_product(self, other);
        product
    }

    /// The quotient by a non-zero polynomial, if it is one over the integers.
    pub(crate) fn divided(&self, divisor: &Self) -> Option<Self> {
        let (top, lower) = divisor.0.split_last()?;
        let (mut rest, mut quotient) = (self.0.clone(), Vec::new());
        while rest.len() > lower.len() {
            let (term, remainder) = rest.pop()?.div_rem(top);
            if !remainder.is_zero() {
                return None;
            }
            let start = rest.len() - lower.len();
            rest[start..].iter_mut().zip(lower).for_each(|(c, d)| *c -= &term * d);
            quotient.push(term);
        }
        quotient.reverse();
        rest.iter().all(Integer::is_zero).then_some(Self(quotient))
    }

    /// The positive GCD of all coefficients of `polys`; 0 if there are none.
    pub(crate) fn integer_content<'a>(polys: impl IntoIterator<Item = &'a Self>) -> Integer {
        let mut content = Integer::ZERO;
        for c in polys.into_iter().flat_map(|poly| &poly.0).filter(|c| !c.is_zero()) {
            content = (&content).gcd(c).into();
            if content.is_one() {
                break;
            }
        }
        content
    }

    fn update(&mut self, length: usize, change: impl FnOnce(&mut [Integer])) {
        self.0.resize(self.0.len().max(length), Integer::ZERO);
        change(&mut self.0);
        *self = Self::new(std::mem::take(&mut self.0));
    }
}
