//! What cancels while a text is expanded. A rounded number is as uncertain as the terms that it
//! sums, so each coefficient c keeps the excess of Σ |term| over |c|. Most texts have none.

use std::collections::BTreeMap;

use dashu_ratio::RBig;

use crate::exact::{Exceeded, Powers, Terms, Work};

/// The positive excesses, also of coefficients that cancel to zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Excess(pub(crate) BTreeMap<Powers, f64>);

impl Excess {
    pub(crate) fn add(&mut self, powers: Powers, excess: f64) {
        *self.0.entry(powers).or_default() += excess;
    }

    /// Books the addition of `term` to `sum`.
    pub(crate) fn note_sum(&mut self, powers: Powers, sum: &RBig, term: &RBig) {
        if !sum.is_zero() && !term.is_zero() && sum.sign() != term.sign() {
            self.add(powers, 2.0 * magnitude(sum).min(magnitude(term)));
        }
    }

    /// Each excess at the place and times the factor that `change` gives; `None` drops it.
    pub(crate) fn moved(&self, change: impl Fn(Powers) -> Option<(Powers, f64)>) -> Self {
        let each = self.0.iter().filter_map(|(&powers, excess)| {
            change(powers).map(|(place, factor)| (place, factor * excess))
        });
        Self(each.collect())
    }

    /// What a product inherits from its factors.
    pub(crate) fn of_product(left: &Terms, right: &Terms, work: &Work) -> Result<Self, Exceeded> {
        let mut product = Self::default();
        if left.excess.0.is_empty() && right.excess.0.is_empty() {
            return Ok(product);
        }
        let right = sizes(right);
        for ((i, j), (a, a_excess)) in sizes(left) {
            for (&(k, m), &(b, b_excess)) in &right {
                let mut term = a_excess * (b + b_excess) + a * b_excess;
                let steps = [((i, m), (1, 1))].into_iter().chain(work.algebra.reordered(i, m));
                for ((order, degree), (above, below)) in
                    steps.take_while(|_| a_excess > 0.0 || b_excess > 0.0)
                {
                    // The exact product has paid for every other pair of terms.
                    if a == 0.0 || b == 0.0 {
                        work.pay(&RBig::ONE)?;
                    }
                    term *= above as f64 / below as f64;
                    product.add((order + k, degree + j), term);
                }
            }
        }
        Ok(product)
    }
}

pub(crate) fn magnitude(number: &RBig) -> f64 {
    number.to_f64_fast().abs()
}

/// The magnitude and the excess of each coefficient.
fn sizes(terms: &Terms) -> BTreeMap<Powers, (f64, f64)> {
    let mut sizes: BTreeMap<_, _> =
        terms.values.iter().map(|(&powers, c)| (powers, (magnitude(c), 0.0))).collect();
    for (&powers, &excess) in &terms.excess.0 {
        sizes.entry(powers).or_default().1 = excess;
    }
    sizes
}
