//! The ways of looking for a factor of one order, from the cheapest to the most thorough.

use gcrd_ore::Operator;
use gcrd_reconstruct::primitive_part;
use gcrd_sylvester::Shape;

use super::bounds::Bounds;
use super::certificate::certify;
use super::denominators::{refine_raising, with_denominators};
use super::edges::Edges;
use super::frame::Frame;
use super::hops::{other_degrees, shaken};
use super::landing::land;
use super::model::Model;
use super::refine::{Fit, approach, refine};
use super::sampler::Sampler;
use super::starts::{Plan, Start, Starts};
use crate::Answer;
use crate::budget::Budget;
use crate::problem::Problem;

/// The lower bound is rarely further than this below the distance to the nearest tuple.
const BOUND_SLACK: f64 = 300.0;

/// A minimum is taken to be the only one nearby when the next singular value is this much further.
const ISOLATION: f64 = 3.0;

/// At noise this low, a minimum this close to the lower bound has no rival of about its depth.
const LOW_NOISE: f64 = 1e-6;
const TIGHT: f64 = 60.0;

/// Coefficients below this share of their envelope are tried as zeros.
const DUST: f64 = 1e-10;

const DEGREES_AT_ONCE: usize = 3;
const LANDED_DEGREES: usize = 4;
const DETERMINED: f64 = 1e-3;
const HOPS_AT_ONCE: usize = 2;
const KEPT_MINIMA: usize = 2;
const RIGHT_SHAPE: f64 = 1e-5;
const NEAR_MISS: f64 = 30.0;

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

/// A certified answer, with what is needed to compare it.
pub(crate) struct Found {
    pub(crate) answer: Answer,
    /// Whether more effort is unlikely to find a nearer tuple.
    pub(crate) settled: bool,
    /// The distance in the frame's units.
    distance: f64,
    /// The degrees of the divisor and the denominators together.
    complexity: usize,
}

struct Minimum {
    model: Model,
    objective: f64,
    /// Whether its neighbouring degrees have been tried.
    explored: bool,
}

/// The search for a factor of one order.
pub(crate) struct Attempt<'a> {
    problem: &'a Problem,
    frame: &'a Frame,
    budget: &'a Budget,
    order: usize,
    /// Ladders with degrees still untried.
    ladders: Vec<Starts<'a>>,
    /// The deepest minima with polynomial cofactors, deepest first, whether or not they certify.
    minima: Vec<Minimum>,
    has_landed: bool,
    random: fastrand::Rng,
    pub(crate) best: Option<Found>,
}

impl<'a> Attempt<'a> {
    pub(crate) fn new(
        problem: &'a Problem,
        frame: &'a Frame,
        budget: &'a Budget,
        order: usize,
    ) -> Self {
        Self {
            problem,
            frame,
            budget,
            order,
            ladders: vec![],
            minima: vec![],
            has_landed: false,
            random: fastrand::Rng::with_seed(0),
            best: None,
        }
    }

    pub(crate) fn run(&mut self, effort: Effort, bounds: &mut Bounds<'_>) {
        trace!(
            "order {} {effort:?} bound {:.1e} next {:.1e} limit {:.1e} work {:.1e}",
            self.order,
            bounds.own(self.order),
            bounds.own(self.order + 1),
            self.limit(),
            self.budget.spent()
        );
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
            Effort::Circles | Effort::EachCircle if bounds.sampler.is_constant() => {}
            Effort::Circles => {
                for radii in [radii, &first] {
                    let ladder = self.climb(bounds, Plan { radii, ..plan });
                    self.ladders.extend(ladder);
                }
            }
            Effort::Landing => self.general(bounds, Plan { radii, ..plan }),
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
        self.best.as_ref().is_some_and(|found| found.settled) || self.budget.is_over()
    }

    /// The distance beyond which a fit is of no use.
    fn limit(&self) -> f64 {
        let tolerance = self
            .problem
            .tolerance()
            .map_or(f64::INFINITY, |tolerance| self.frame.own_distance(tolerance));
        let best = self
            .best
            .as_ref()
            .map_or(f64::INFINITY, |found| margin(found.distance) * found.distance);
        tolerance.min(best) + self.frame.rounding()
    }

    /// Builds a ladder and tries its most promising degree.
    fn climb(&mut self, bounds: &mut Bounds<'_>, plan: Plan<'_>) -> Option<Starts<'a>> {
        let mut ladder = (!self.is_done())
            .then(|| Starts::new(self.frame, &mut bounds.sampler, self.order, plan, self.budget))?;
        self.advance(&mut ladder, bounds).map(|()| ladder)
    }

    fn advance(&mut self, ladder: &mut Starts<'_>, bounds: &mut Bounds<'_>) -> Option<()> {
        let Start { divisor, shape, sharp } = (!self.is_done()).then(|| ladder.next())??;
        self.refine(Model::polynomial(&divisor, shape, self.frame.values.len()), sharp, bounds);
        // A divisor that the null spaces single out, yet which does not divide, needs denominators.
        if sharp && self.best.is_none() {
            self.run(Effort::Landing, bounds);
        }
        Some(())
    }

    fn general(&mut self, bounds: &Bounds<'_>, plan: Plan<'_>) {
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
        let (mut tries, mut below) = (LANDED_DEGREES, usize::MAX);
        for Start { divisor, shape, sharp } in
            Starts::new(self.frame, &mut sampler, self.order, plan, self.budget)
                .take(2 * LANDED_DEGREES)
        {
            if shape.degree >= below {
                continue;
            }
            let model = with_denominators(self.frame, &divisor, &landed, self.budget);
            if let Some(fit) = model.and_then(|model| {
                refine_raising(self.frame, model, &landed, self.limit(), self.budget)
            }) {
                // Noise lets the tuple land where the GCRD has a higher degree than it needs.
                (tries, below) = (LANDED_DEGREES, fit.state.model.shape.degree);
                self.consider(fit, sharp, bounds);
            }
            tries -= 1;
            if tries == 0 || sharp && self.is_done() {
                break;
            }
        }
    }

    fn random_starts(&mut self, bounds: &Bounds<'_>) {
        for degree in 0..=self.frame.least_degree() {
            if self.is_done() {
                break;
            }
            let divisor = Operator::from_fn(self.order, degree, |_, _| self.random.f64() - 0.5);
            let model = Model::polynomial(
                &divisor,
                Shape { order: self.order, degree },
                self.frame.values.len(),
            );
            self.refine(model, false, bounds);
        }
    }

    /// A near miss shows that the shape is right, and makes it worth other starts.
    fn start_at_edges(&mut self, bounds: &mut Bounds<'_>, shape: Shape, plan: Plan<'_>) {
        let is_promising = |attempt: &Self| {
            attempt
                .minima
                .iter()
                .any(|minimum| minimum.model.shape == shape && minimum.objective < RIGHT_SHAPE)
        };
        let Some([both, top]) =
            bounds.edges.as_mut().and_then(|edges| edges.divisors(shape, self.budget))
        else {
            return;
        };
        self.refine(Model::polynomial(&both, shape, self.frame.values.len()), false, bounds);
        if is_promising(self) {
            self.climb(
                bounds,
                Plan { radii: &[1.0], hint: Some(shape.degree), oversampling: 3.0, ..plan },
            );
            if !self.is_done() {
                self.refine(Model::polynomial(&top, shape, self.frame.values.len()), false, bounds);
            }
        }
    }

    fn hop(&mut self, bounds: &Bounds<'_>) {
        for _ in 0..HOPS_AT_ONCE {
            let hops =
                match self.minima.iter_mut().take(KEPT_MINIMA).find(|minimum| !minimum.explored) {
                    Some(minimum) => {
                        minimum.explored = true;
                        other_degrees(&minimum.model, self.frame.least_degree())
                    }
                    None => self
                        .minima
                        .iter()
                        .take(KEPT_MINIMA)
                        .map(|minimum| shaken(&minimum.model, &mut self.random))
                        .collect(),
                };
            for model in hops {
                trace!("  start hop {}", model.shape.degree);
                if !self.is_done() {
                    self.refine(model, false, bounds);
                }
            }
        }
    }

    fn refine(&mut self, mut model: Model, sharp: bool, bounds: &Bounds<'_>) {
        if !sharp && !self.frame.normwise {
            let Some(state) = approach(self.frame, model, self.limit(), self.budget) else {
                return;
            };
            if state.objective > NEAR_MISS * self.limit() && state.objective > 1e-3 {
                return;
            }
            model = state.model;
        }
        match refine(self.frame, model, self.limit(), self.budget) {
            Ok(fit) => {
                self.remember(fit.state.model.clone(), fit.state.objective);
                self.consider(fit, sharp, bounds);
            }
            Err(miss) => {
                miss.into_iter().for_each(|miss| self.remember(miss.model, miss.objective))
            }
        }
    }

    fn remember(&mut self, model: Model, objective: f64) {
        let is_known = |minimum: &Minimum| {
            minimum.model.shape == model.shape && (minimum.objective / objective - 1.0).abs() < 0.1
        };
        if !self.minima.iter().any(is_known) {
            let position = self.minima.partition_point(|minimum| minimum.objective < objective);
            self.minima.insert(position, Minimum { model, objective, explored: false });
        }
    }

    fn consider(&mut self, mut fit: Fit, sharp: bool, bounds: &Bounds<'_>) {
        self.offer(&fit, sharp, bounds);
        while let Some(simpler) = self.simplified(&fit, sharp) {
            fit = simpler;
            self.offer(&fit, sharp, bounds);
        }
    }

    /// A fit of lower degree that is about as near: without content, or with smaller denominators.
    fn simplified(&self, fit: &Fit, sharp: bool) -> Option<Fit> {
        let (frame, model) = (self.frame, &fit.state.model);
        let polynomial = model.denominators.iter().all(|denominator| denominator.degree() == 0);
        let clean = frame.without_dust(&model.divisor, DUST);
        // How far noise hides content depends on the conditioning, so tolerances rise in steps.
        let tolerances =
            std::iter::successors(Some(10.0 * fit.state.objective + 1e-11), |tolerance| {
                Some(tolerance * 30.0)
            });
        let tolerances = tolerances
            .take_while(|&tolerance| !sharp && tolerance < 0.3)
            .map(|tolerance| tolerance.min(0.05));
        let mut divisors: Vec<Operator> =
            tolerances.map(|tolerance| primitive_part(&clean, tolerance)).collect();
        divisors.insert(0, clean);
        divisors.dedup_by_key(|divisor| divisor.degree());
        divisors.into_iter().rev().filter(|divisor| divisor.order() == self.order).find_map(
            |divisor| {
                let simpler = if polynomial {
                    Model::polynomial(&divisor, Shape::of(&divisor), model.denominators.len())
                } else {
                    let nearby: Vec<_> = frame
                        .values
                        .iter()
                        .enumerate()
                        .map(|(index, value)| value + &fit.state.value_change(frame, index))
                        .collect();
                    with_denominators(frame, &divisor, &nearby, self.budget)?
                };
                let limit = margin(fit.state.objective) * fit.state.objective + frame.rounding();
                (complexity(&simpler) < complexity(model))
                    .then(|| refine(frame, simpler, limit, self.budget).ok())?
            },
        )
    }

    /// Certifies `fit`, and keeps it if it beats the best so far.
    fn offer(&mut self, fit: &Fit, sharp: bool, bounds: &Bounds<'_>) {
        let Some(answer) = certify(self.problem, self.frame, fit) else { return };
        let (distance, complexity) =
            (self.frame.own_distance(answer.distance), complexity(&fit.state.model));
        let rounding = self.frame.rounding();
        let is_better =
            self.best.as_ref().is_none_or(|best| match complexity.cmp(&best.complexity) {
                std::cmp::Ordering::Less => distance <= margin(distance) * best.distance + rounding,
                std::cmp::Ordering::Equal => distance < best.distance,
                std::cmp::Ordering::Greater => {
                    margin(distance) * distance + rounding < best.distance
                }
            });
        let isolated = sharp || bounds.own(self.order + 1) > ISOLATION * distance;
        let slack = distance / bounds.own(self.order).max(rounding);
        // Under coefficientwise weights, a poorly determined divisor has rivals of equal depth.
        let determined = self.frame.normwise
            || answer.condition.is_some_and(|condition| condition * answer.distance < DETERMINED);
        let settled = distance <= 10.0 * rounding
            || determined
                && (isolated && slack <= BOUND_SLACK || distance < LOW_NOISE && slack <= TIGHT);
        if is_better {
            self.best = Some(Found { answer, settled, distance, complexity });
        }
    }
}

/// By what factor a simpler answer may be further, and still win. At low noise, a higher degree
/// that gains less than this is merely fitting the noise.
fn margin(distance: f64) -> f64 {
    if distance < 3e-3 { 1.5 } else { 1.001 }
}

fn complexity(model: &Model) -> usize {
    model.shape.degree
        + model.denominators.iter().map(|denominator| denominator.degree()).sum::<usize>()
}
