//! The choice of the order: the highest whose nearest tuple passes the test.
//!
//! The marginal search finds the highest order that could pass. Where the refined tuple fails, the search runs again
//! below that order.

use gcrd_engine::{
    Answer, Factored, Note, POORLY_DETERMINED, Problem, Proof, Status, WORK_LIMIT, new,
};
use gcrd_limits::Clock;

use crate::problem::{Criterion, Measured};
use crate::proof::exact_tuple;
use crate::starts::without_one_root;

/// The nearest answer so far for each order, from 0.
type Fits = Vec<Option<Answer>>;

impl Measured {
    /// The answer that meets the criterion, with its statistics.
    pub fn solve(&self, clock: &Clock) -> Answer {
        let work = &clock.portion(WORK_LIMIT);
        let mut fits: Fits = vec![None; self.marginal.most_order() + 1];
        let mut search = gcrd_engine::solve_in_doubles(&self.marginal, clock);
        let (mut accepted, mut steps) = (None, search.steps.take());
        let has_run_out = search.notes.contains(&Note::WorkLimit);
        self.offer(&mut fits, &search, work);
        for order in (1..=search.order()).rev() {
            if search.order() > order && !work.is_over() {
                let lower = Problem { order_cap: Some(order), ..self.marginal.clone() };
                search = gcrd_engine::solve_in_doubles(&lower, clock);
                steps
                    .iter_mut()
                    .for_each(|steps| steps.extend(search.steps.take().into_iter().flatten()));
                self.offer(&mut fits, &search, work);
            }
            accepted = fits[order].take_if(|fit| self.accepts(fit));
            if accepted.is_some() || self.tolerance.is_none() {
                break;
            }
            self.offer_lower(&mut fits, order, work);
        }
        let mut answer = accepted.unwrap_or_else(|| self.without_factor());
        let bound =
            if search.order() == answer.order() { search.next_order_bound } else { Some(0.0) };
        (answer.next_order_bound, answer.steps) =
            (bound.map(|bound| bound / self.covariance.stretch), steps);
        if let Some(statistics) = &mut answer.statistics {
            statistics.next =
                fits.iter().skip(answer.gcrd.order() + 1).flatten().next().and_then(new::rejection);
        }
        answer.notes.extend((has_run_out || work.is_spent()).then_some(Note::WorkLimit));
        self.concluded(answer, clock)
    }

    /// For each order from 1 up, the lower bound and the nearest tuple found.
    pub fn each_order(&self, clock: &Clock) -> Vec<(f64, Option<Answer>)> {
        let (searches, work) =
            (gcrd_engine::solve_each_order(&self.marginal, clock), &clock.portion(WORK_LIMIT));
        let mut fits: Fits = vec![None; searches.len() + 1];
        for (index, (_, search)) in searches.iter().enumerate().rev() {
            search.iter().for_each(|search| self.offer(&mut fits, search, work));
            self.offer_lower(&mut fits, index + 1, work);
        }
        let bounds: Vec<f64> =
            searches.iter().map(|(bound, _)| bound / self.covariance.stretch).collect();
        for (order, fit) in fits.iter_mut().enumerate() {
            fit.iter_mut().for_each(|fit| fit.next_order_bound = bounds.get(order).copied());
        }
        bounds.into_iter().zip(fits.into_iter().skip(1)).collect()
    }

    /// Refines the factor of a marginal `search`, if it found one.
    fn offer(&self, fits: &mut Fits, search: &Answer, clock: &Clock) {
        if search.status == Status::Found
            && let Some(mut fit) = self.refinement(clock).answer(&Factored::of(search))
        {
            fit.notes.clone_from(&search.notes);
            keep_nearer(fits, fit);
        }
    }

    /// Refines the lower factors that the fit of this `order` contains. The marginal search would take the root that is
    /// nearest in its own norm, which may be the very one that the covariance rejects.
    fn offer_lower(&self, fits: &mut Fits, order: usize, clock: &Clock) {
        let starts = fits[order]
            .iter()
            .flat_map(|fit| without_one_root(fit, self.marginal.ring, clock))
            .collect::<Vec<_>>();
        let refinement = self.refinement(clock);
        starts
            .iter()
            .filter_map(|start| refinement.answer(start))
            .for_each(|fit| keep_nearer(fits, fit));
    }

    fn accepts(&self, fit: &Answer) -> bool {
        let passes = match self.criterion {
            Criterion::Level(level) => p_value(fit) >= level,
            Criterion::Within(_) | Criterion::Order { .. } => true,
        };
        passes && self.tolerance.is_none_or(|tolerance| fit.distance <= tolerance)
    }

    /// The answer "1", which puts no condition on the data.
    fn without_factor(&self) -> Answer {
        let mut answer = self.marginal.trivial_answer();
        answer.statistics = Some(new::statistics(0.0, 0, 1.0, &[vec![1.0]], vec![vec![0.0]]));
        answer
    }

    /// `answer` with its status, its notes, and the proof that was asked for.
    fn concluded(&self, mut answer: Answer, clock: &Clock) -> Answer {
        answer.tolerance = self.tolerance;
        if answer.status == Status::Undecided && answer.is_highest_order() {
            answer.status = Status::Coprime;
        }
        answer.notes.retain(|note| ![Note::PoorlyDetermined, Note::Interrupted].contains(note));
        let reach = answer
            .condition
            .zip(self.tolerance)
            .map(|(condition, tolerance)| condition * tolerance);
        answer.notes.extend((reach > Some(POORLY_DETERMINED)).then_some(Note::PoorlyDetermined));
        if let Criterion::Order { level, .. } = self.criterion
            && p_value(&answer) < level
        {
            answer.notes.push(Note::Rejected(p_value(&answer)));
        }
        answer.notes.extend(clock.was_interrupted().then_some(Note::Interrupted));
        if answer.status == Status::Found && self.marginal.proof != Proof::None {
            let proved = exact_tuple(&self.marginal, &self.covariance, &answer, clock);
            answer.precise = proved
                .filter(|&(_, distance)| {
                    self.tolerance.is_none_or(|tolerance| distance <= tolerance)
                })
                .map(|(precise, _)| precise);
            let is_exact = answer.precise.as_ref().is_some_and(|precise| precise.is_exact);
            answer.notes.extend(
                (self.marginal.proof == Proof::Precise && !is_exact)
                    .then_some(Note::NoExactIdentity),
            );
        }
        answer
    }
}

fn p_value(fit: &Answer) -> f64 {
    fit.statistics.as_ref().map_or(1.0, |statistics| statistics.p_value)
}

fn keep_nearer(fits: &mut Fits, fit: Answer) {
    let known = &mut fits[fit.order()];
    if known.as_ref().is_none_or(|known| fit.distance < known.distance) {
        *known = Some(fit);
    }
}
