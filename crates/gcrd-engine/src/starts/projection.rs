//! Divisors whose cofactors have denominators: the degree sweep of a [projected tuple](super::projected_tuple). Their
//! degree may exceed that of the inputs. Projection is the costliest strategy, and runs once an order.
//!
//! With denominators, q·f = u·h lets h have a higher degree than f, and noise in f then hides h in the null spaces.
//! The projected tuple has a GCRD to rounding, so its null spaces show h at any degree.

use std::rc::Rc;

use gcrd_ore::ComplexOperator;

use super::{Context, Start, Strategy, project};
use crate::evidence::degree_sweep::{DegreeSweep, Plan};
use crate::evidence::sampler::Sampler;

/// At most `MOST_DEGREES` degrees are refined after the projection, or after a fit, and
/// `MOST_CANDIDATES` are looked at in all.
const MOST_DEGREES: usize = 4;
const MOST_CANDIDATES: usize = 8;

/// A divisor with a misfit this low is right, or one degree short.
const NEARLY_RIGHT: f64 = 1e-6;

/// For inputs of degree d, the sweep ends at the degree `DEGREE_FACTOR`·d + `EXTRA_DEGREES`.
const DEGREE_FACTOR: usize = 4;
const EXTRA_DEGREES: usize = 8;

/// A projected tuple has little noise but needs high degrees, so its sweep takes more points than
/// usual, and fewer equations for each unknown.
const PROJECTED_POINTS: usize = 3;
const PROJECTED_OVERSAMPLING: f64 = 2.0;

pub(crate) const PROJECTION: Strategy = Strategy {
    name: "projection",
    begin: || {
        let mut projected: Option<Projected> = None;
        Box::new(move |context| {
            if !std::mem::replace(&mut context.history.has_projected, true) {
                projected = Projected::new(context);
            }
            projected.as_mut()?.next(context)
        })
    },
};

struct Projected {
    tuple: Rc<Vec<ComplexOperator>>,
    sweep: DegreeSweep,
    candidates: std::ops::Range<usize>,
    tries: usize,
    /// Only degrees below this one are of interest.
    below: usize,
    /// The degree and the misfit of the last start.
    last: Option<(usize, f64)>,
    has_raised: bool,
}

impl Projected {
    fn new(context: &Context<'_>) -> Option<Self> {
        let Context { balanced, clock, order, cutoff, .. } = *context;
        let tuple = project(balanced, order, cutoff, clock)?;
        // The subresultant, a multiple of the GCRD, has at most this degree.
        let most_degree =
            (context.evidence.sampler.layout.columns() - 2 * order).max(1) * balanced.degree();
        let plan = Plan {
            radii: balanced.radii().circles(),
            least_points: PROJECTED_POINTS,
            oversampling: PROJECTED_OVERSAMPLING,
            most_degree: most_degree.min(DEGREE_FACTOR * balanced.degree() + EXTRA_DEGREES),
            hint: None,
        };
        let sweep =
            DegreeSweep::new(balanced, &mut Sampler::new(balanced, &tuple, 0), order, plan, clock);
        Some(Self {
            tuple: Rc::new(tuple),
            sweep,
            candidates: 0..MOST_CANDIDATES,
            tries: MOST_DEGREES,
            below: usize::MAX,
            last: None,
            has_raised: false,
        })
    }

    fn next(&mut self, context: &Context<'_>) -> Option<Start> {
        if let Some((degree, misfit)) = self.last {
            match context.history.last_fit {
                // With noise, the projected tuple may have a GCRD of a higher degree than it needs.
                Some(fitted) => (self.tries, self.below) = (MOST_DEGREES - 1, fitted),
                // Noise also hides the last degree of a divisor from the misfit.
                None if misfit < NEARLY_RIGHT && !std::mem::replace(&mut self.has_raised, true) => {
                    self.sweep.prefer(degree + 1)
                }
                None => {}
            }
        }
        self.tries = self.tries.checked_sub(1)?;
        let mut candidates = self.candidates.by_ref().map_while(|_| self.sweep.next(context.clock));
        let candidate = candidates.find(|candidate| candidate.shape.degree < self.below)?;
        self.last = Some((candidate.shape.degree, candidate.misfit));
        Some(Start { multiples: Some(Rc::clone(&self.tuple)), ..candidate.into() })
    }
}
