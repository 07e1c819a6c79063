//! The ways of looking for a factor of one order, from the cheapest to the most thorough.

use gcrd_ore::Operator;
use gcrd_sylvester::Shape;

use super::bounds::Bounds;
use super::denominators::{refine_raising, with_denominators};
use super::edges::Edges;
use super::frame::Frame;
use super::hops::Minima;
use super::landing::land;
use super::model::Model;
use super::refine::{approach, refine};
use super::sampler::Sampler;
use super::standing::Standing;
use super::starts::{Plan, Start, Starts};
use crate::budget::Budget;
use crate::problem::Problem;

/// The size of one turn, after which the other orders get theirs.
const DEGREES_AT_ONCE: usize = 3;
const HOPS_AT_ONCE: usize = 2;

/// How many degrees are tried for a landed tuple.
const LANDED_DEGREES: usize = 4;

/// A divisor with a misfit this low is right, or nearly so.
const NOISE_MISFIT: f64 = 1e-6;

/// An objective this low does not come about at a wrong order or degree.
const RIGHT_SHAPE: f64 = 1e-5;

/// A start is dropped if its approach ends this many times above the limit, and is not small either.
const HOPELESS: f64 = 30.0;
const SMALL_OBJECTIVE: f64 = 1e-3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Effort {
    /// As few points as determine a divisor, on one circle.
    Glance,
    /// The start of this degree that the edges give.
    Edges(usize),
    /// More points, on one circle and on all together.
    Circles,
    /// Cofactors with denominators, by way of landing.
    Landing,
    /// The next most promising degrees of each ladder so far.
    Degrees,
    /// Starts around the deepest minima so far.
    Hops,
    /// A ladder for each circle alone.
    EachCircle,
    /// A random divisor of each degree.
    Random,
}

/// The search for a factor of one order.
pub(crate) struct Attempt<'a> {
    frame: &'a Frame,
    budget: &'a Budget,
    order: usize,
    /// Ladders with degrees still untried.
    ladders: Vec<Starts<'a>>,
    minima: Minima,
    has_landed: bool,
    random: fastrand::Rng,
    pub(crate) standing: Standing<'a>,
}

impl<'a> Attempt<'a> {
    pub(crate) fn new(
        problem: &'a Problem,
        frame: &'a Frame,
        budget: &'a Budget,
        order: usize,
    ) -> Self {
        Self {
            frame,
            budget,
            order,
            ladders: vec![],
            minima: Minima::default(),
            has_landed: false,
            random: fastrand::Rng::with_seed(0),
            standing: Standing::new(problem),
        }
    }

    pub(crate) fn run(&mut self, effort: Effort, bounds: &mut Bounds<'_>) {
        let first = [self.frame.first_radius()];
        let plan = Plan {
            radii: &first,
            least_points: 2,
            oversampling: 4.0,
            most_degree: self.frame.least_degree(),
            hint: bounds.edges.as_ref().and_then(Edges::hint),
        };
        let radii = self.frame.radii().circles();
        match effort {
            Effort::Glance => {
                drop(self.climb(bounds, Plan { least_points: 1, oversampling: 1.0, ..plan }))
            }
            Effort::Edges(degree) => {
                self.start_at_edges(bounds, Shape { order: self.order, degree }, plan)
            }
            Effort::Circles if bounds.sampler.is_constant() => drop(self.climb(bounds, plan)),
            Effort::EachCircle if bounds.sampler.is_constant() => {}
            Effort::Circles => {
                for radii in [radii, &first] {
                    let ladder = self.climb(bounds, Plan { radii, ..plan });
                    self.ladders.extend(ladder);
                }
            }
            Effort::Landing => self.with_landing(bounds, Plan { radii, ..plan }),
            Effort::Degrees => {
                let mut ladders = std::mem::take(&mut self.ladders);
                for _ in 0..DEGREES_AT_ONCE {
                    ladders.retain_mut(|ladder| self.advance(ladder, bounds).is_some());
                }
                self.ladders = ladders;
            }
            Effort::EachCircle => {
                for radii in radii.chunks(1) {
                    let ladder = self.climb(bounds, Plan { radii, ..plan });
                    self.ladders.extend(ladder);
                }
            }
            Effort::Hops => self.hop(bounds),
            Effort::Random => self.random_starts(bounds),
        }
    }

    fn is_done(&self) -> bool {
        self.standing.is_settled() || self.budget.is_over()
    }

    fn limit(&self) -> f64 {
        self.standing.limit(self.frame)
    }

    /// Builds a ladder and tries its most promising degree.
    fn climb(&mut self, bounds: &mut Bounds<'_>, plan: Plan<'_>) -> Option<Starts<'a>> {
        let mut ladder = (!self.is_done())
            .then(|| Starts::new(self.frame, &mut bounds.sampler, self.order, plan, self.budget))?;
        self.advance(&mut ladder, bounds).map(|()| ladder)
    }

    fn advance(&mut self, ladder: &mut Starts<'_>, bounds: &mut Bounds<'_>) -> Option<()> {
        let Start { divisor, shape, sharp, .. } = (!self.is_done()).then(|| ladder.next())??;
        self.refine(&divisor, shape, sharp, bounds);
        // A divisor that the null spaces single out, yet which does not divide, needs denominators.
        if sharp && self.standing.best.is_none() {
            self.run(Effort::Landing, bounds);
        }
        Some(())
    }

    fn with_landing(&mut self, bounds: &Bounds<'_>, plan: Plan<'_>) {
        if std::mem::replace(&mut self.has_landed, true) {
            return;
        }
        let Some(landed) = land(self.frame, self.order, self.limit(), self.budget) else { return };
        // The subresultant, a multiple of the GCRD, has at most this degree.
        let most_degree =
            (bounds.sampler.layout.columns() - 2 * self.order).max(1) * self.frame.degree();
        let plan = Plan {
            most_degree: most_degree.min(4 * self.frame.degree() + 8),
            least_points: 3,
            oversampling: 2.0,
            hint: None,
            ..plan
        };
        let mut sampler = Sampler::new(self.frame, &landed, 0);
        let mut starts = Starts::new(self.frame, &mut sampler, self.order, plan, self.budget);
        let (mut tries, mut below, mut has_raised) = (LANDED_DEGREES, usize::MAX, false);
        for _ in 0..2 * LANDED_DEGREES {
            let Some(Start { divisor, shape, sharp, misfit }) = starts.next() else { break };
            if shape.degree >= below {
                continue;
            }
            let model = with_denominators(self.frame, &divisor, &landed, self.budget);
            let limit = self.limit();
            match model
                .and_then(|model| refine_raising(self.frame, model, &landed, limit, self.budget))
            {
                Some(fit) => {
                    // Noise lets the tuple land where the GCRD has a higher degree than it needs.
                    (tries, below) = (LANDED_DEGREES, fit.state.model.shape.degree);
                    self.standing.consider(fit, sharp, bounds);
                }
                // It also hides the last degree of a divisor from the misfit.
                None if misfit < NOISE_MISFIT && !std::mem::replace(&mut has_raised, true) => {
                    starts.prefer(shape.degree + 1)
                }
                None => {}
            }
            tries -= 1;
            if tries == 0 || sharp && self.is_done() {
                break;
            }
        }
    }

    fn random_starts(&mut self, bounds: &Bounds<'_>) {
        for degree in 0..=self.frame.least_degree() {
            let divisor = Operator::from_fn(self.order, degree, |_, _| self.random.f64() - 0.5);
            self.refine(&divisor, Shape { order: self.order, degree }, false, bounds);
        }
    }

    fn start_at_edges(&mut self, bounds: &mut Bounds<'_>, shape: Shape, plan: Plan<'_>) {
        let divisors = bounds.edges.as_mut().and_then(|edges| edges.divisors(shape, self.budget));
        let Some([both, top]) = divisors else { return };
        self.refine(&both, shape, false, bounds);
        // A near miss shows that the shape is right, and makes it worth other starts.
        if self.minima.depth(shape) < RIGHT_SHAPE {
            let hint = Some(shape.degree);
            self.climb(bounds, Plan { radii: &[1.0], hint, oversampling: 3.0, ..plan });
            self.refine(&top, shape, false, bounds);
        }
    }

    fn hop(&mut self, bounds: &Bounds<'_>) {
        for _ in 0..HOPS_AT_ONCE {
            for (divisor, shape) in self.minima.hops(self.frame.least_degree(), &mut self.random) {
                self.refine(&divisor, shape, false, bounds);
            }
        }
    }

    /// Tries one start with polynomial cofactors.
    fn refine(&mut self, divisor: &Operator, shape: Shape, sharp: bool, bounds: &Bounds<'_>) {
        if self.is_done() {
            return;
        }
        let (mut model, limit) =
            (Model::polynomial(divisor, shape, self.frame.values.len()), self.limit());
        if !sharp && !self.frame.normwise {
            match approach(self.frame, model, limit, self.budget) {
                Some(state) if state.objective <= SMALL_OBJECTIVE.max(HOPELESS * limit) => {
                    model = state.model
                }
                _ => return,
            }
        }
        match refine(self.frame, model, limit, self.budget) {
            Ok(fit) => {
                self.minima.remember(fit.state.model.clone(), fit.state.objective);
                self.standing.consider(fit, sharp, bounds);
            }
            Err(Some(miss)) => self.minima.remember(miss.model, miss.objective),
            Err(None) => {}
        }
    }
}
