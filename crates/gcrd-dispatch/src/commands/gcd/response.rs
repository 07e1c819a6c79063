//! The frequency response of a fraction, before and after its GCD is cancelled.

use gcrd_solve::{PolynomialGcd, Response, ResponseChange};

use crate::Error;
use crate::task::Task;

/// A response that changes by more than this share of its peak gets a note.
const LARGE_CHANGE: f64 = 0.1;

const ADVICE: &str =
    "the cancelled roots carry dynamics, so give more digits or a smaller tolerance";

#[derive(Default)]
pub(super) struct Comparison {
    /// See [`ResponseChange::error`]; `None` unless the axis is known.
    pub(super) error: Option<f64>,
    pub(super) notes: Vec<String>,
}

impl Comparison {
    /// Complex fractions are not compared, so a comparison that was asked for is refused.
    pub(super) fn of_complex(task: &Task) -> Result<Self, Error> {
        match task.settings.response()? {
            Some(_) => Err(gcrd_solve::Error::NotForComplex("response").into()),
            None => Ok(Self::default()),
        }
    }

    /// The comparison for the GCD that was `found` in doubles. An exact one changes nothing.
    pub(super) fn of(task: &Task, found: Option<&PolynomialGcd>) -> Result<Self, Error> {
        let (settings, asked) = (&task.settings, task.settings.response()?);
        let is_fraction =
            task.is_fraction || settings.descending || settings.ascending || asked.is_some();
        if task.operands.len() != 2 || !is_fraction {
            let idle =
                asked.map(|_| "`response` has no effect on more than two polynomials".to_owned());
            return Ok(Self { error: None, notes: idle.into_iter().collect() });
        }
        let known = asked.or(match task.variable.as_deref() {
            Some("s") => Some(Response::Continuous),
            Some("z" | "q") => Some(Response::Discrete),
            _ => None,
        });
        let Some(PolynomialGcd { cofactors, .. }) = found.filter(|found| found.gcd.degree() > 0)
        else {
            return Ok(Self { error: known.map(|_| 0.0), notes: Vec::new() });
        };
        let given = [0, 1].map(|index| task.operands[index].input.doubles().leading());
        let change =
            |response: Response| response.change(given.each_ref(), [&cofactors[0], &cofactors[1]]);
        if let Some(response) = known {
            let change = change(response);
            return Ok(Self {
                error: change.map(|change| change.error),
                notes: change.map_or(Vec::new(), notes),
            });
        }
        // A fraction of unknown kind is taken for each kind of system as which it is stable.
        let as_kind = |(response, name): (Response, &str)| {
            let notes =
                change(response).filter(|change| change.was_stable).map_or(Vec::new(), notes);
            notes
                .into_iter()
                .map(|note| format!("if this is a {name} system (--response), {note}"))
                .collect::<Vec<_>>()
        };
        let kinds = [(Response::Continuous, "continuous"), (Response::Discrete, "discrete")];
        Ok(Self { error: None, notes: kinds.into_iter().flat_map(as_kind).collect() })
    }
}

fn notes(ResponseChange { error, was_stable, is_stable, .. }: ResponseChange) -> Vec<String> {
    let percent = 100.0 * error;
    let on_change = (error > LARGE_CHANGE)
        .then(|| format!("the response changes by up to {percent:.0}% of its peak"));
    let on_stability = (was_stable && !is_stable)
        .then(|| "the given system is stable, and the reduced one is unstable".to_owned());
    let findings: Vec<String> = on_change.into_iter().chain(on_stability).collect();
    Vec::from_iter((!findings.is_empty()).then(|| format!("{}; {ADVICE}", findings.join("; "))))
}
