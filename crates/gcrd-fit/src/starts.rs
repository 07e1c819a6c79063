//! Starts for a descent, most of them from linear problems.
//!
//! For the rough unknowns a of a record, L·a is linear in the coefficients, so its least norm is a singular vector. But
//! L also colours the noise in a. So the equations are whitened by the last L, and solved again. That is the iteration
//! of Sanathanan and Koerner, and of Steiglitz and McBride.

use gcrd_engine::roots::roots;
use gcrd_ore::{Algebra, Operator, Polynomial};
use gcrd_poly::Circle;
use gcrd_svd::Qr;
use gcrd_sylvester::Shape;
use ndarray::{Array2, ShapeBuilder};

use crate::band::Factorization;
use crate::descent::{Descent, Trial, normalized};
use crate::window::Window;

/// The equations are whitened anew up to this many times.
const MOST_REWEIGHTINGS: usize = 6;

/// A periodogram has at least this many frequencies for each sample, so that a peak is not missed between two.
const OVERSAMPLING: usize = 2;

/// The operators by which the equations are whitened first: 1, which leaves them as they are, and the highest
/// derivative or difference, which suits records that are smooth.
pub(crate) fn first_weights(algebra: Algebra, shape: Shape) -> [Vec<f64>; 2] {
    let difference =
        Operator::from_rows(&[[if algebra == Algebra::Shift { -1.0 } else { 0.0 }], [1.0]]);
    let highest = (0..shape.order).fold(Operator::one(), |power, _| &power * &difference);
    [highest, Operator::one()].map(|operator| shape.flatten(&operator))
}

/// The best trial of the iteration from the operator with the coefficients `weight`.
pub(crate) fn reweighted(descent: &Descent<'_>, mut weight: Vec<f64>) -> Option<Trial> {
    let (terms, records, count) = (&descent.terms, &descent.window.records, weight.len());
    let mut best: Option<Trial> = None;
    for _ in 0..MOST_REWEIGHTINGS {
        if descent.book(count * records.len()).is_none() {
            break;
        }
        let factorization = &Factorization::new(&terms.band(&weight));
        let column = |place: usize| {
            records
                .iter()
                .flat_map(move |record| factorization.whitened(terms.image(place, &record.rough)))
        };
        let entries: Vec<f64> = (0..count).flat_map(column).collect();
        let qr = Qr::new(
            Array2::from_shape_vec((entries.len() / count, count).f(), entries).ok()?.view(),
        );
        weight = normalized(qr.null_vector(&qr.column_norms()).1);
        let Some(trial) = descent.trial(weight.clone()) else { break };
        if best.as_ref().is_none_or(|best| trial.sum_of_squares < best.sum_of_squares) {
            best = Some(trial);
        }
    }
    best
}

/// A differential equation with constant coefficients from the best of the `recurrences`. A root z of a recurrence is
/// the factor of one step h, so the rate is log(z)/h. This start serves where a period has too few samples for a
/// polynomial.
pub(crate) fn from_recurrence(
    recurrences: &Descent<'_>,
    is_too_slow: impl Fn(f64, f64) -> bool,
) -> Option<Vec<f64>> {
    let (shape, step) = (recurrences.terms.shape, 2.0 / (recurrences.window.size() - 1) as f64);
    let starts = first_weights(Algebra::Shift, shape)
        .into_iter()
        .filter_map(|weight| reweighted(recurrences, weight));
    let start = starts.min_by(|a, b| a.sum_of_squares.total_cmp(&b.sum_of_squares))?;
    let characteristic = Polynomial::new(recurrences.run(start, is_too_slow).coefficients);
    let mut product = Polynomial::new(vec![1.0]);
    for root in roots(&characteristic).ok()?.into_iter().filter(|root| root.im >= 0.0) {
        let rate = root.ln() / step;
        let factor = if root.im > 0.0 {
            vec![rate.norm_sqr(), -2.0 * rate.re, 1.0]
        } else {
            vec![-rate.re, 1.0]
        };
        product = &product * &Polynomial::new(factor);
    }
    Some(normalized(product.coefficients().to_vec()))
        .filter(|coefficients| coefficients.len() == shape.dimension())
}

/// The recurrence of `lower`, or else 1, with one more oscillation: that at the peak of the periodogram of its
/// residuals. This start finds a mode that is weaker than the noise in each sample.
pub(crate) fn with_strongest_mode(window: &Window, lower: Option<&Trial>) -> Vec<f64> {
    let count = (OVERSAMPLING * window.size()).next_power_of_two();
    let (circle, mut power) = (Circle::new(1.0.into(), count), vec![0.0; count / 2]);
    for (index, record) in window.records.iter().enumerate() {
        let explained = lower.map_or(vec![], |trial| trial.solutions[index].clone());
        let residuals = &Polynomial::new(record.rough.clone()) - &Polynomial::new(explained);
        power
            .iter_mut()
            .zip(circle.evaluate(&residuals))
            .for_each(|(sum, value)| *sum += value.norm_sqr());
    }
    let peak = (1..power.len()).max_by(|&a, &b| power[a].total_cmp(&power[b])).unwrap_or(1);
    let mode = Polynomial::new(vec![
        1.0,
        -2.0 * (std::f64::consts::TAU * peak as f64 / count as f64).cos(),
        1.0,
    ]);
    let known = Polynomial::new(lower.map_or(vec![1.0], |trial| trial.coefficients.clone()));
    (&known * &mode).coefficients().to_vec()
}
