//! Axes whose ticks are round numbers, and whose labels differ, at any scale.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

/// An axis has at most about this many ticks. One with labels of over `LONG_LABEL` characters gets half as many.
const MOST_TICKS: f64 = 10.0;
const LONG_LABEL: usize = 8;

/// Labels of this size have no exponent.
const PLAIN: Range<f64> = 1e-3..1e6;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scale {
    Real,
    Integer,
    /// The coordinate is the decimal logarithm of what the labels show.
    Logarithmic,
}

#[derive(Clone)]
pub(super) struct Axis {
    range: Range<f64>,
    scale: Scale,
    /// The distance between ticks: 1, 2 or 5 times a power of ten.
    step: f64,
}

impl Axis {
    pub(super) fn new(range: Range<f64>, scale: Scale) -> Self {
        let with_ticks = |count: f64| {
            let least = ((range.end - range.start) / count).max(f64::MIN_POSITIVE);
            let least = if scale == Scale::Real { least } else { least.max(1.0) };
            let decade = 10_f64.powf(least.log10().floor());
            let step = [1.0, 2.0, 5.0]
                .map(|digit| digit * decade)
                .into_iter()
                .find(|&step| step >= 0.999 * least);
            Self { range: range.clone(), scale, step: step.unwrap_or(10.0 * decade) }
        };
        let axis = with_ticks(MOST_TICKS);
        let has_long_labels = axis.format_ext(&range.end).len() > LONG_LABEL;
        if has_long_labels { with_ticks(MOST_TICKS / 2.0) } else { axis }
    }

    /// The real axis that holds 0 and the values from `least` to `most`, with a margin.
    pub(super) fn around(least: f64, most: f64) -> Result<Self, gcrd::Error> {
        let (least, most) = (least.min(0.0), most.max(0.0));
        let margin = if most > least { 0.05 * most - 0.05 * least } else { 1.0 };
        let is_finite = (most - least + 2.0 * margin).is_finite();
        is_finite
            .then(|| Self::new(least - margin..most + margin, Scale::Real))
            .ok_or(gcrd::Error::OutOfRange)
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        let share = (value - self.range.start) / (self.range.end - self.range.start);
        from + (share * f64::from(to - from)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, _: Hint) -> Vec<f64> {
        // An end that is a tick must not be lost to rounding.
        const MARGIN: f64 = 1e-6;

        let first = (self.range.start / self.step - MARGIN).ceil();
        let ticks =
            (0..=MOST_TICKS as u8 + 1).map(|count| (first + f64::from(count)) * self.step + 0.0);
        ticks.filter(|&tick| tick <= self.range.end + MARGIN * self.step).collect()
    }

    fn range(&self) -> Range<f64> {
        self.range.clone()
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, &tick: &f64) -> String {
        let decade = |number: f64| (number.abs().log10() + 1e-9).floor();
        let size = self.range.start.abs().max(self.range.end.abs());
        match self.scale {
            Scale::Logarithmic => format!("1e{tick:.0}"),
            Scale::Integer => format!("{tick:.0}"),
            Scale::Real if tick == 0.0 => "0".to_owned(),
            Scale::Real if PLAIN.contains(&size) => {
                format!("{tick:.*}", -decade(self.step) as usize)
            }
            Scale::Real => format!("{tick:.*e}", (decade(tick) - decade(self.step)) as usize),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_are_round_and_distinct_at_any_scale() {
        for (range, scale, expected) in [
            (
                0.0..1e-9,
                Scale::Real,
                "0 1e-10 2e-10 3e-10 4e-10 5e-10 6e-10 7e-10 8e-10 9e-10 1.0e-9",
            ),
            (-0.3..1.05, Scale::Real, "-0.2 0 0.2 0.4 0.6 0.8 1.0"),
            (
                1e6..1e6 + 1.0,
                Scale::Real,
                "1.0000000e6 1.0000002e6 1.0000004e6 1.0000006e6 1.0000008e6 1.0000010e6",
            ),
            (-1e-200..5e-200, Scale::Real, "-1e-200 0 1e-200 2e-200 3e-200 4e-200 5e-200"),
            (-0.5..3.5, Scale::Integer, "0 1 2 3"),
            (-1.0..28.0, Scale::Logarithmic, "1e0 1e5 1e10 1e15 1e20 1e25"),
        ] {
            let axis = Axis::new(range, scale);
            let labels: Vec<_> =
                axis.key_points(10).iter().map(|tick| axis.format_ext(tick)).collect();
            assert_eq!(labels.join(" "), expected);
        }
    }
}
