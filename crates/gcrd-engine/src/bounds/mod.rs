//! A lower bound on the distance to each order, from the [evidence](crate::evidence).
//!
//! A bound bᵣ says that ‖y‖ ≥ bᵣ for every tuple whose GCRD has order r or more. Such a tuple also counts for each
//! lower order, so bᵣ ≤ bᵣ₊₁, and the largest bound from any source holds.
//!
//! The plain bound comes with every sample. [`structured`] is tighter and costlier, and
//! [`tightening`] decides where to apply both. [`verified`] needs neither samples nor LAPACK.

mod structured;
pub(crate) mod tightening;
pub(crate) mod verified;

use crate::ComplexAnswer;
use crate::evidence::Evidence;
use crate::problem::balanced::Balanced;

/// The lower bounds that are proved so far.
pub(crate) struct Bounds<'a> {
    balanced: &'a Balanced,
    /// The bound for each order, in balanced units, up to one past the highest possible order.
    proved: Vec<f64>,
}

impl<'a> Bounds<'a> {
    pub(crate) fn new(balanced: &'a Balanced, evidence: &Evidence) -> Self {
        let mut bounds = Self { balanced, proved: vec![0.0; balanced.most_order() + 2] };
        bounds.absorb(evidence);
        bounds
    }

    /// Takes in the plain bounds of all samples so far.
    pub(crate) fn absorb(&mut self, evidence: &Evidence) {
        self.raise_all(|order| evidence.plain_bound(order));
        let beyond = self.proved.len() - 1;
        self.proved[beyond] = evidence.sampler.bound(beyond);
    }

    /// A lower bound on the user's distance to a GCRD of this order or higher; `None` if there can
    /// be none.
    pub(crate) fn get(&self, order: usize) -> Option<f64> {
        // The samples are those of the doubles, from which the typed operators lie a little way off.
        let from_typed =
            |bound: f64| (bound - self.balanced.rounding_distance).clamp(0.0, f64::MAX);
        (order < self.proved.len() - 1)
            .then(|| from_typed(self.balanced.to_user(self.balanced_bound(order))))
    }

    /// The bound for this order in balanced units. The entry past the highest order is no bound: it is the next
    /// singular value, which gives the highest order its gap.
    pub(crate) fn balanced_bound(&self, order: usize) -> f64 {
        self.proved[order]
    }

    /// Whether a GCRD of this order may lie within `tolerance`.
    pub(crate) fn allows(&self, order: usize, tolerance: f64) -> bool {
        self.get(order).is_some_and(|bound| bound <= tolerance)
    }

    /// Whether `answer` lies no nearer than is proved for its order.
    pub(crate) fn admits(&self, answer: &ComplexAnswer) -> bool {
        self.allows(answer.gcrd.order(), answer.distance)
    }

    fn raise_all(&mut self, bound: impl Fn(usize) -> f64) {
        (1..self.proved.len() - 1).for_each(|order| self.raise(order, bound(order)));
    }

    fn raise(&mut self, order: usize, bound: f64) {
        let possible = order..self.proved.len() - 1;
        if bound.is_finite() {
            self.proved[possible].iter_mut().for_each(|proved| *proved = proved.max(bound));
        }
    }
}

#[cfg(test)]
mod tests {
    use gcrd_limits::Clock;
    use gcrd_testkit::{Planted, Random};

    use super::structured::Changes;
    use super::*;
    use crate::Norm;
    use crate::problem::{Goal, Problem};

    /// Holds a `bound` on order 2 to planted distances from above, and gives its median share of them.
    fn median_share(bound: impl Fn(&Balanced, &Evidence) -> f64) -> f64 {
        let mut random = Random::new(1);
        let share = |trial: i32| {
            let planted: Planted = random.planted(&[1, 2], 2, 2, 10_f64.powi(-2 - trial % 11));
            let problem = Problem::of_doubles(&planted.noisy, Goal::Within(1.0), Norm::Relative);
            let (balanced, clock) = (Balanced::new(&problem), Clock::default());
            let mut evidence = Evidence::new(&balanced, &clock);
            evidence.look_at_edges(&balanced, 0.0, &clock);
            balanced.to_user(bound(&balanced, &evidence)) / planted.distance()
        };
        let mut shares: Vec<f64> = (0..55).map(share).collect();
        shares.sort_by(f64::total_cmp);
        assert!(shares[54] <= 1.0, "{shares:?}");
        shares[27]
    }

    fn changes<'a>(balanced: &Balanced, evidence: &'a Evidence) -> Changes<'a> {
        Changes::new(balanced, &evidence.sampler.layout, evidence.sampler.samples().next().unwrap())
    }

    #[test]
    fn the_plain_bound_is_sound_and_of_use() {
        assert!(median_share(|_, evidence| evidence.sampler.bound(2)) > 0.02);
    }

    #[test]
    fn the_bound_at_infinity_is_sound_and_of_use() {
        assert!(median_share(|_, evidence| evidence.top.as_ref().unwrap().sampler.bound(2)) > 0.02);
    }

    #[test]
    fn the_structured_bounds_are_sound_and_each_gains_on_the_last() {
        let one_value =
            median_share(|_, evidence| evidence.sampler.samples().next().unwrap().plain_bound(2));
        let structured = median_share(|balanced, evidence| changes(balanced, evidence).bound(2));
        let sharp = median_share(|balanced, evidence| changes(balanced, evidence).sharp_bound(2));
        assert!(one_value < structured && structured < sharp, "{one_value} {structured} {sharp}");
    }
}
