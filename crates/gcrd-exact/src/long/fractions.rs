//! The simple fractions that rounded coefficients stand for, and the odds that they do so by chance.
//!
//! Each coefficient over a pivot, times the denominator so far, is replaced by the first convergent p/q
//! of its continued fraction that chance would not give. A random number lies within δ of a fraction
//! with a denominator up to q with odds 2δ·Φ(q), where Φ(q) ≈ 0.3·q² counts those in a unit interval.
//! Every coefficient has to pass by itself: small integers beside it say nothing of an irrational one,
//! and two multiples of √2 would vouch for each other.

use std::f32::consts::LN_2;

use dashu_base::{Abs, DivRem, EstimatedLog2};

use crate::{Integer, Operator, Rational};

/// Rounding leaves a number on a grid, whose spacing is at least this share of the accuracy. Any closer
/// agreement is an accident of that grid.
const LEAST_DEVIATION: f32 = 0.25;

/// A coefficient may deviate by the accuracy to this power, for ill-conditioned factors, or by
/// `LEAST_REACH` times the accuracy.
const REACH_POWER: f32 = 2.0 / 3.0;
const LEAST_REACH: f32 = 1e4;

/// What is known of the coefficients.
#[derive(Clone, Copy)]
pub struct Fractions {
    /// The relative error of the coefficients: of their norm if `normwise`, and else of each by itself.
    pub accuracy: f64,
    pub normwise: bool,
    /// The odds up to which a fraction counts.
    pub chance: f64,
}

/// An operator with simple fractions in place of its coefficients, but for those of tʲDⁱ with (i, j) in `open`.
#[derive(PartialEq)]
pub struct Reading {
    pub operator: Operator,
    pub open: Vec<(usize, usize)>,
}

impl Fractions {
    /// The operators near `operator` whose coefficients have simple ratios, at its scale.
    pub fn near(self, operator: &Operator) -> Vec<Operator> {
        let whole = self.readings(operator).into_iter().filter(|reading| reading.open.is_empty());
        whole.map(|reading| reading.operator).collect()
    }

    /// The readings of `operator` in simple fractions, also where only some of its ratios are simple.
    pub fn readings(self, operator: &Operator) -> Vec<Reading> {
        let terms = || operator.terms();
        let by_size = |a: &(_, _, &Rational), b: &(_, _, &Rational)| {
            a.2.log2_est().total_cmp(&b.2.log2_est())
        };
        let Some(largest) = terms().max_by(by_size) else { return vec![] };
        let (i, j, unit) = terms().filter(|term| term.2.is_one()).last().unwrap_or(largest);
        // A small pivot needs the least denominators, unless it is mere noise.
        let other =
            if self.normwise { largest } else { terms().min_by(by_size).unwrap_or(largest) }.2;
        let pivots =
            if other.clone().abs() == unit.clone().abs() { vec![unit] } else { vec![unit, other] };
        let each = Self { chance: self.chance / pivots.len() as f64, ..self };
        let reading = |pivot: &Rational| {
            let Reading { operator: ratios, open } =
                each.ratios(operator, pivot, largest.2.log2_est());
            let ratio = ratios.coefficient(i, j);
            let is_whole = !ratio.is_zero() && ratios.order() == operator.order();
            is_whole.then(|| Reading { operator: ratios.scaled(&(unit / ratio)), open })
        };
        let mut readings: Vec<_> = pivots.into_iter().filter_map(reading).collect();
        readings.dedup();
        readings
    }

    /// Each coefficient over `pivot`. One that fails is tried again once the denominator has grown.
    fn ratios(self, operator: &Operator, pivot: &Rational, log_largest: f32) -> Reading {
        let mut open: Vec<_> = operator.terms().collect();
        open.sort_by_cached_key(|term| (term.2.log2_est() - pivot.log2_est()).abs().to_bits());
        let (mut rows, mut denominator) = (operator.rows().to_vec(), Integer::ONE);
        loop {
            let before = denominator.clone();
            open.retain(|&(i, j, c)| {
                let above = c.numerator() * pivot.denominator() * &denominator;
                let below = pivot.numerator() * c.denominator();
                let size = match self.normwise {
                    true => log_largest + (c.log2_est() - pivot.log2_est()).max(0.0) + 1.0,
                    false => c.log2_est(),
                };
                let log_size = size - pivot.log2_est() + denominator.log2_est();
                let sign = above.sign() * below.sign();
                let Some((p, q)) = self.convergent(above.abs(), below.abs(), log_size) else {
                    return true;
                };
                denominator *= q;
                rows[i][j] = Rational::from_parts_signed(p * sign, denominator.clone());
                false
            });
            if open.is_empty() || denominator == before {
                open.iter().for_each(|&(i, j, c)| rows[i][j] = c / pivot);
                let open = open.into_iter().map(|(i, j, _)| (i, j)).collect();
                return Reading { operator: Operator::from_rows(rows), open };
            }
        }
    }

    /// The first telling convergent of `above`/`below`, whose error is relative to 2^`log_size`.
    /// Sizes are binary logarithms here, since those of long numbers are no doubles.
    fn convergent(
        self,
        above: Integer,
        below: Integer,
        log_size: f32,
    ) -> Option<(Integer, Integer)> {
        let accuracy = self.accuracy.log2() as f32;
        let least = accuracy + LEAST_DEVIATION.log2() + log_size;
        let reach = (REACH_POWER * accuracy).max(accuracy + LEAST_REACH.log2()) + log_size;
        let (limit, unit) = (self.chance.log2() as f32, below.log2_est());
        let (mut last, mut current) =
            ((Integer::ZERO, Integer::ONE), (Integer::ONE, Integer::ZERO));
        let (mut dividend, mut divisor) = (above, below);
        while !divisor.is_zero() {
            let (term, rest) = dividend.div_rem(&divisor);
            let next = (&term * &current.0 + &last.0, &term * &current.1 + &last.1);
            last = std::mem::replace(&mut current, next);
            let log_q = current.1.log2_est();
            let count = 2.0 * log_q + (0.3 + 0.7 * (-log_q).exp2()).log2();
            if 1.0 + least + count > limit {
                return None;
            }
            let deviation =
                if rest.is_zero() { least } else { least.max(rest.log2_est() - unit - log_q) };
            // Each doubling of the deviation is one more opportunity for chance. With these weights,
            // all of them together come to no more than the odds that are allowed.
            let opportunities = (1.0 + LN_2) * (1.0 + deviation - least).powi(2);
            let is_telling = 1.0 + deviation + count + opportunities.log2() <= limit;
            if is_telling && deviation <= reach && (self.normwise || !current.0.is_zero()) {
                return Some(current);
            }
            (dividend, divisor) = (divisor, rest);
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use gcrd_testkit::Random;

    use super::*;

    fn rounded(coefficients: &[f64], digits: usize) -> Operator {
        let each = |c: &f64| format!("{:.*e}", digits - 1, c / coefficients[0]).parse().unwrap();
        let row: Vec<f64> = coefficients.iter().rev().map(each).collect();
        crate::long::spelled(&gcrd_ore::Operator::from_rows(&[row]))
    }

    fn at(digits: usize, chance: f64) -> Fractions {
        Fractions { accuracy: 5.0 / 10_f64.powi(digits as i32), normwise: false, chance }
    }

    /// At odds of 1 in 100, so that a few thousand trials can tell.
    #[test]
    fn chance_gives_a_fraction_no_more_often_than_is_claimed() {
        let mut random = Random::new(1);
        for digits in [4, 8, 12] {
            let is_taken_for_rational = |trial: &usize| {
                let irrational = 5.0 + 4.0 * random.uniform();
                let beside = if trial.is_multiple_of(2) { 7.0 } else { 2.0 * irrational };
                let given = rounded(&[3.0, 2.0, irrational, beside], digits);
                let tolerance = at(digits, 0.01).accuracy;
                let is_within_tolerance = |found: &Operator| {
                    let ratio = |(i, j, c): (_, _, &Rational)| c / given.coefficient(i, j);
                    found
                        .terms()
                        .all(|term| (ratio(term).to_f64_fast() - 1.0).abs() < 4.0 * tolerance)
                };
                at(digits, 0.01).near(&given).iter().any(is_within_tolerance)
            };
            let count = (0..4000).filter(is_taken_for_rational).count();
            assert!(count < 40, "{count} of 4000 at {digits} digits");
        }
    }

    #[test]
    fn a_large_denominator_is_built_from_small_ones() {
        let integers = [30030.0, 15015.0, 10010.0, 6006.0, 4290.0, 2730.0, 2310.0, 1.0];
        let found = at(9, 1e-4).near(&rounded(&integers, 9));
        assert_eq!(found[0].rows()[0][0], Rational::ONE / Rational::from(30030));
    }
}
