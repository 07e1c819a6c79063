//! What the caller asks of a fit, and the way from samples to the result.

use gcrd_engine::{WORK_LIMIT, new, roots};
use gcrd_limits::{Clock, Deadline};
use gcrd_ore::{Algebra, Polynomial};
use gcrd_sylvester::Shape;

use crate::estimate::Estimate;
use crate::selection::{Candidate, Misfit, Selection, Test, parameters};
use crate::signals::Signals;
use crate::smooth::{MOST_TERMS, smoothed};
use crate::window::Window;
use crate::{Equation, Error, Fit, Note, Samples};

/// The level of the test, as for `find` under a covariance.
const USUAL_LEVEL: f64 = 1e-3;

/// Unless they are given, the order, the degree and the number of coefficients are at most these.
const USUAL_ORDER: usize = 8;
const USUAL_DEGREE: usize = 4;
const USUAL_COEFFICIENTS: usize = 20;

/// No given order or degree may exceed this. Noisy samples determine far fewer coefficients.
const MOST_POWER: usize = 20;

/// Rounding moves the coefficients as much as an error of this share of the data's norm would. Unlike noise, it does
/// not average out.
const ROUNDING: f64 = 1e-14;

/// The settings of a fit.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Fitter {
    order: Option<usize>,
    degree: Option<usize>,
    sigma: Option<f64>,
    level: Option<f64>,
    algebra: Option<Algebra>,
    deadline: Deadline,
}

impl Fitter {
    /// The defaults: a differential equation, whose shape and noise come from the data.
    pub fn new() -> Self {
        Self::default()
    }

    /// Fixes the order.
    pub fn with_order(self, order: usize) -> Self {
        Self { order: Some(order), ..self }
    }

    /// Fixes the degree of the coefficients.
    pub fn with_degree(self, degree: usize) -> Self {
        Self { degree: Some(degree), ..self }
    }

    /// Gives the standard deviation of the noise.
    pub fn with_sigma(self, sigma: f64) -> Self {
        Self { sigma: Some(sigma), ..self }
    }

    /// Rejects an equation whose p-value is below this. The default is 0.001, and 0 accepts the first shape.
    pub fn with_level(self, level: f64) -> Self {
        Self { level: Some(level), ..self }
    }

    /// Chooses a differential equation or a recurrence. A recurrence needs evenly spaced samples.
    pub fn with_algebra(self, algebra: Algebra) -> Self {
        Self { algebra: Some(algebra), ..self }
    }

    /// Ends the search over shapes once `cancelled` returns `true`.
    pub fn with_cancel(self, cancelled: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self { deadline: self.deadline.with_cancel(cancelled), ..self }
    }

    /// The equation of maximum likelihood, in the shape with the fewest parameters that the `samples` do not reject.
    pub fn fit(&self, samples: &Samples) -> Result<Fit, Error> {
        self.check()?;
        let (signals, algebra) =
            (Signals::new(samples)?, self.algebra.unwrap_or(Algebra::Differential));
        let (shapes, clock) = (self.shapes(&signals)?, Clock::start(self.deadline.clone(), None));
        let steps = (algebra == Algebra::Shift).then(|| signals.steps.clone()).transpose()?;
        let smooth =
            smoothed(&signals.list, algebra, &clock).ok_or(gcrd_solve::Error::Interrupted)?;
        let unresolved = smooth.iter().filter(|smooth| !smooth.is_resolved);
        let beyond_series: f64 = unresolved.map(|smooth| smooth.compressed.rest).sum();
        if steps.is_none() && beyond_series > signals.energy / 2.0 {
            return Ok(without_equation(Note::Unresolved));
        }
        let window = steps.map_or_else(
            || Window::of_functions(&smooth),
            |steps| Window::of_sequences(&signals.list, steps),
        );
        let needs_start = steps.is_none() && !smooth.iter().all(|smooth| smooth.shows_signal());
        let sequences = signals
            .steps
            .as_ref()
            .ok()
            .filter(|_| needs_start)
            .map(|&steps| Window::of_sequences(&signals.list, steps));
        let (variance, level) = (
            self.sigma.map(|sigma| (sigma / signals.scale).powi(2)),
            self.level.unwrap_or(USUAL_LEVEL),
        );
        let work = clock.portion(WORK_LIMIT);
        let selection = Selection {
            signals: &signals,
            smooth: &smooth,
            window: &window,
            sequences: sequences.as_ref(),
            algebra,
            variance,
            level,
            clock: &work,
        };
        let candidates = selection.candidates(&shapes);
        let zero = Misfit { parameters: 0, sum_of_squares: signals.energy };
        if !work.is_over()
            && selection.test(zero, &candidates).p_value >= USUAL_LEVEL
            && smooth.iter().all(|smooth| smooth.significant == 0)
        {
            return Ok(without_equation(Note::NoSignal));
        }
        let mut notes = Vec::from_iter(work.is_over().then_some(Note::Stopped));
        let passes =
            |candidate: &&Candidate| selection.test(candidate.misfit, &candidates).p_value >= level;
        let accepted = candidates.iter().find(passes);
        let best = || {
            candidates.iter().min_by(|a, b| {
                selection.information(a.misfit).total_cmp(&selection.information(b.misfit))
            })
        };
        let chosen = accepted.or_else(best).ok_or(gcrd_solve::Error::Interrupted)?;
        let is_rival = |other: &&Candidate| {
            let is_inside = other.shape.order >= chosen.shape.order
                && other.shape.degree >= chosen.shape.degree;
            other.misfit.parameters <= chosen.misfit.parameters + 1 && !is_inside
        };
        let rivals = candidates.iter().filter(is_rival).filter(passes);
        notes.extend(rivals.map(|rival| Note::FitsAsWell(rival.shape.order, rival.shape.degree)));
        if accepted.is_none() && steps.is_none() && window.size() == MOST_TERMS {
            notes.push(Note::Unresolved);
        }
        if let Some(steps) = steps.filter(|_| !signals.counts_by_one()) {
            notes.push(Note::Step(2.0 * signals.half_length / steps as f64));
        }
        // The result needs one more Jacobian, also once the clock is over.
        let selection = Selection { clock: &Clock::default(), ..selection };
        let equation = finished(&selection, samples, (chosen, &candidates), &mut notes)
            .ok_or(gcrd_solve::Error::OutOfRange)?;
        let (equation, rejected) =
            if accepted.is_some() { (Some(equation), None) } else { (None, Some(equation)) };
        Ok(Fit { equation, rejected, notes })
    }

    fn check(&self) -> Result<(), Error> {
        let refusals = [
            (
                self.order.is_some_and(|order| !(1..=MOST_POWER).contains(&order)),
                "order",
                "lie between 1 and 20",
            ),
            (self.degree > Some(MOST_POWER), "degree", "lie between 0 and 20"),
            (
                self.sigma.is_some_and(|sigma| !(sigma > 0.0 && sigma.is_finite())),
                "sigma",
                "be a positive number",
            ),
            (
                self.level.is_some_and(|level| !(0.0..1.0).contains(&level)),
                "level",
                "lie between 0 and 1",
            ),
        ];
        refusals
            .into_iter()
            .find(|refusal| refusal.0)
            .map_or(Ok(()), |(_, name, range)| Err(Error::Setting(name, range)))
    }

    /// The shapes to try, by their number of parameters. Each leaves at least two samples to the noise.
    fn shapes(&self, signals: &Signals) -> Result<Vec<Shape>, Error> {
        let orders = self.order.map_or(1..=USUAL_ORDER, |order| order..=order);
        let degrees = self.degree.map_or(0..=USUAL_DEGREE, |degree| degree..=degree);
        let (least, records) =
            (Shape { order: *orders.start(), degree: *degrees.start() }, signals.list.len());
        let needed =
            |shape: Shape| (parameters(shape, records) + 2).div_ceil(records).max(shape.order + 2);
        if signals.fewest_points < needed(least) {
            return Err(Error::TooFewSamples {
                given: signals.fewest_points,
                needed: needed(least),
            });
        }
        let all =
            orders.flat_map(|order| degrees.clone().map(move |degree| Shape { order, degree }));
        let is_tried = |&shape: &Shape| {
            shape == least
                || shape.dimension() <= USUAL_COEFFICIENTS && needed(shape) <= signals.fewest_points
        };
        let mut shapes: Vec<Shape> = all.filter(is_tried).collect();
        shapes.sort_by_key(|&shape| (parameters(shape, records), shape.dimension()));
        Ok(shapes)
    }
}

fn without_equation(reason: Note) -> Fit {
    Fit { equation: None, rejected: None, notes: vec![reason] }
}

/// The equation of the `chosen` one among the candidates, in the units of the `samples`; `None` where it overflows.
fn finished(
    selection: &Selection<'_>,
    samples: &Samples,
    (chosen, candidates): (&Candidate, &[Candidate]),
    notes: &mut Vec<Note>,
) -> Option<Equation> {
    let (&Selection { signals, window, algebra, .. }, descent) =
        (selection, selection.descent(chosen.shape));
    let trial = descent.trial(chosen.coefficients.clone())?;
    let Misfit { parameters, sum_of_squares } = chosen.misfit;
    let variance =
        selection.variance.unwrap_or(sum_of_squares / (signals.count() - parameters) as f64);
    let deviation = variance.max(ROUNDING.powi(2) * signals.energy).sqrt();
    let estimate =
        Estimate::new(chosen.shape, &trial.coefficients, &descent.jacobian(&trial)?, deviation);
    let estimate = estimate.in_variable(algebra, signals.interval(algebra)).normalized();
    let (covariance, Test { chi2, dof, p_value }) =
        (estimate.covariance(), selection.test(chosen.misfit, candidates));
    let is_finite =
        estimate.operator.is_finite() && covariance.iter().flatten().all(|entry| entry.is_finite());

    notes.extend(selection.correlation(&trial.solutions, chosen.misfit).map(Note::NotWhite));
    notes.extend((dof == 0).then_some(Note::Untested));
    let leading =
        Polynomial::new(trial.coefficients[chosen.shape.index(chosen.shape.order, 0)..].to_vec());
    let singular =
        roots::roots(&leading).into_iter().flatten().find(|x| x.im == 0.0 && x.re.abs() < 1.0);
    let singular = singular.filter(|_| algebra == Algebra::Differential);
    notes
        .extend(singular.map(|x| Note::SingularPoint(signals.middle + signals.half_length * x.re)));

    let x: Vec<f64> =
        samples.t().iter().map(|t| (t - signals.middle) / signals.half_length).collect();
    let values = |solution: &Vec<f64>| {
        window.values(solution, &x).iter().map(|value| value * signals.scale).collect()
    };
    is_finite.then(|| Equation {
        statistics: new::statistics(chi2, dof, p_value, &estimate.operator.to_rows(), covariance),
        operator: estimate.operator,
        algebra,
        sigma: variance.sqrt() * signals.scale,
        values: trial.solutions.iter().map(values).collect(),
    })
}
