//! What cancels while a text is expanded. A rounded number is as uncertain as the terms that it
//! sums, so each coefficient c keeps the excess of Σ |term| over |c|. Most texts have none.

use std::collections::BTreeMap;

use dashu_ratio::RBig;

use super::work::{Exceeded, Work};
use crate::gaussian::Gaussian;

/// The power of D and the power of t.
pub(crate) type Powers = (u32, u32);

/// The magnitude and the excess of each coefficient.
pub(crate) type Sizes = BTreeMap<Powers, (f64, f64)>;

/// The positive excesses, also of coefficients that cancel to zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Excess(pub(crate) BTreeMap<Powers, f64>);

impl Excess {
    pub(crate) fn add(&mut self, powers: Powers, excess: f64) {
        *self.0.entry(powers).or_default() += excess;
    }

    /// Records what cancels in the addition of `term` to `sum`. A real and an imaginary part do not cancel.
    pub(crate) fn note_sum(&mut self, powers: Powers, sum: &Gaussian, term: &Gaussian) {
        for (sum, term) in sum.parts().zip(term.parts()) {
            if !sum.is_zero() && !term.is_zero() && sum.sign() != term.sign() {
                self.add(powers, 2.0 * magnitude(sum).min(magnitude(term)));
            }
        }
    }

    /// Each excess at the place and times the factor that `change` gives; `None` drops it.
    pub(crate) fn moved(&self, change: impl Fn(Powers) -> Option<(Powers, f64)>) -> Self {
        let each = self.0.iter().filter_map(|(&powers, excess)| {
            change(powers).map(|(place, factor)| (place, factor * excess))
        });
        Self(each.collect())
    }

    /// The excesses that a product inherits from its factors.
    pub(crate) fn of_product(left: Sizes, right: Sizes, work: &Work) -> Result<Self, Exceeded> {
        let mut product = Self::default();
        for ((i, j), (a, a_excess)) in left {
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
