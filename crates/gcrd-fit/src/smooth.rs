//! The polynomial that resolves a record, which tells its noise without any equation.
//!
//! The coordinates of a smooth signal in orthogonal polynomials fall steeply from some degree on, while those of white
//! noise all have the same variance. So the last coordinate that stands out ends the signal, and all beyond is noise.

use gcrd_limits::Clock;
use gcrd_ore::Algebra;

use crate::legendre::{self, Compressed};
use crate::signals::Signal;

/// The series has this many terms at first. They are doubled, up to the limit, until the record is resolved.
const FIRST_TERMS: usize = 64;
pub(crate) const MOST_TERMS: usize = 512;

/// A coordinate stands out if its square is this many variances, as noise is once in 100,000 times.
const OUTSTANDING: f64 = 20.0;

/// The first estimate of the noise rests on at least this many coordinates, or a quarter of all.
const LEAST_NOISE_TERMS: usize = 8;

/// This many terms after the last that stands out may still hold some of the signal.
pub(crate) const TRAILING_TERMS: usize = 8;

/// Residuals are correlated if a correlation at a lag up to `MOST_LAG` exceeds this many of its standard errors.
const CORRELATED: f64 = 4.0;
const MOST_LAG: usize = 3;

/// Computed series are off by up to this share of their norm, which no test may count.
pub(crate) const MODEL_ERROR: f64 = 1e-12;

pub(crate) struct Smooth {
    pub(crate) compressed: Compressed,
    /// The number of terms up to the last that stands out.
    pub(crate) significant: usize,
    /// The series of those terms.
    pub(crate) series: Vec<f64>,
    /// Whether the terms reach well beyond the significant ones, and those leave white noise.
    pub(crate) is_resolved: bool,
}

impl Smooth {
    /// Whether the series holds the signal. Where no term stands out, a fast oscillation may hide in few samples.
    pub(crate) fn shows_signal(&self) -> bool {
        self.is_resolved && self.significant > 0
    }

    /// The polynomial for the samples `y` at the ascending `x`; `None` once the clock is over.
    fn new(x: &[f64], y: &[f64], most_terms: usize, clock: &Clock) -> Option<Self> {
        let mut terms = FIRST_TERMS;
        loop {
            let compressed = Compressed::new(x, y, terms, clock)?;
            let (significant, variance) = signal_terms(&compressed, x.len());
            let size = y.iter().map(|y| y * y).sum::<f64>() / y.len() as f64;
            let series = compressed.series(significant, (variance / size).sqrt().min(1.0));
            let residuals: Vec<f64> =
                y.iter().zip(legendre::values(&series, x)).map(|(y, smooth)| y - smooth).collect();
            let has_room = significant + 3 * TRAILING_TERMS <= terms.min(x.len());
            let is_rounding = variance <= MODEL_ERROR.powi(2) * size;
            let is_resolved =
                has_room && (is_rounding || correlation(&[residuals], significant).is_none());
            terms *= 2;
            if is_resolved || terms > most_terms.min(4 * x.len()) {
                return Some(Self { compressed, significant, series, is_resolved });
            }
        }
    }
}

/// The polynomials of all `signals`, each with as many terms as any needs; `None` once the clock is over.
pub(crate) fn smoothed(signals: &[Signal], algebra: Algebra, clock: &Clock) -> Option<Vec<Smooth>> {
    // A sequence is not represented by its series, so a long one would only cost time.
    let most_terms = if algebra == Algebra::Shift { FIRST_TERMS } else { MOST_TERMS };
    let mut all: Vec<Smooth> = signals
        .iter()
        .map(|signal| Smooth::new(&signal.x, &signal.y, most_terms, clock))
        .collect::<Option<_>>()?;
    let terms = all.iter().map(|smooth| smooth.compressed.triangle.ncols()).max()?;
    for (smooth, signal) in
        all.iter_mut().zip(signals).filter(|(smooth, _)| smooth.compressed.triangle.ncols() < terms)
    {
        smooth.compressed = Compressed::new(&signal.x, &signal.y, terms, clock)?;
    }
    Some(all)
}

/// The number of terms up to the last that stands out from all later ones, and the variance of those.
fn signal_terms(compressed: &Compressed, samples: usize) -> (usize, f64) {
    let mut terms =
        compressed.coordinates.len().min(samples - LEAST_NOISE_TERMS.min(samples.div_ceil(4)));
    let mut rest = compressed.rest_after(terms);
    while terms > 0 {
        let (square, count) = (compressed.coordinates[terms - 1].powi(2), (samples - terms) as f64);
        if square > OUTSTANDING * rest / count {
            break;
        }
        (terms, rest) = (terms - 1, rest + square);
    }
    (terms, rest / (samples - terms) as f64)
}

/// The correlation between near samples in the `residuals` of all records, if white noise would hardly have it. A fit
/// of this many `parameters` itself leaves one of about their share of the samples.
pub(crate) fn correlation(residuals: &[Vec<f64>], parameters: usize) -> Option<f64> {
    let at_lag = |lag: usize| -> f64 {
        residuals
            .iter()
            .flat_map(|record| record.iter().zip(record.iter().skip(lag)))
            .map(|(a, b)| a * b)
            .sum()
    };
    let count = residuals.iter().map(Vec::len).sum::<usize>() as f64;
    let (variance, chance) = (at_lag(0), CORRELATED / count.sqrt());
    let is_chance = |correlation: &f64| {
        (-chance - 2.0 * parameters as f64 / count..=chance).contains(correlation)
    };
    (1..=MOST_LAG)
        .map(|lag| at_lag(lag) / variance)
        .find(|correlation| correlation.is_finite() && !is_chance(correlation))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_errors_do_not_lengthen_the_series() {
        let x: Vec<f64> = (0..=300).map(|k| f64::from(k) / 150.0 - 1.0).collect();
        let y: Vec<f64> = x.iter().map(|x| (10.0 * x).cos()).collect();
        let smooth = Smooth::new(&x, &y, MOST_TERMS, &Clock::default()).unwrap();
        assert!(smooth.is_resolved && smooth.compressed.triangle.ncols() <= 2 * FIRST_TERMS);
    }
}
