//! The samples checked, sorted and scaled: t to x in [−1, 1], and the values to at most 1.

use gcrd_limits::at_most;
use gcrd_ore::Algebra;

use crate::{Error, Samples};

/// Each record costs a factorization in every step.
const MOST_RECORDS: usize = 1000;

/// An evenly spaced t may be off its grid by this share of a step, as where it was printed with few digits.
const OFF_GRID: f64 = 0.02;

/// A grid may have this many times as many points as there are samples.
const SPARSEST_GRID: f64 = 4.0;

/// One record without its gaps, in ascending x.
pub(crate) struct Signal {
    pub(crate) x: Vec<f64>,
    pub(crate) y: Vec<f64>,
}

pub(crate) struct Signals {
    pub(crate) list: Vec<Signal>,
    /// The t of a sample is `middle` + `half_length`·x.
    pub(crate) middle: f64,
    pub(crate) half_length: f64,
    /// The given values are this many times ours.
    pub(crate) scale: f64,
    /// The number of steps from the first t to the last, if all lie on an even grid.
    pub(crate) steps: Result<usize, Error>,
    /// The sum of the squares of all values.
    pub(crate) energy: f64,
    /// The number of different x in the shortest record.
    pub(crate) fewest_points: usize,
}

impl Signals {
    pub(crate) fn new(samples: &Samples) -> Result<Self, Error> {
        let (t, records) = (samples.t(), samples.records());
        check(t, records)?;
        let mut order: Vec<usize> = (0..t.len()).collect();
        order.sort_by(|&a, &b| t[a].total_cmp(&t[b]));
        let [first, last] =
            [order.first(), order.last()].map(|index| index.map_or(0.0, |&index| t[index]));
        let (middle, half_length) =
            (f64::midpoint(first, last), f64::midpoint(-first, last).max(f64::MIN_POSITIVE));
        let scale =
            records.iter().flatten().flatten().fold(f64::MIN_POSITIVE, |most, y| most.max(y.abs()));
        let signal = |record: &Vec<Option<f64>>| {
            let sample =
                |&index: &usize| Some(((t[index] - middle) / half_length, record[index]? / scale));
            let (x, y) = order.iter().filter_map(sample).unzip();
            Signal { x, y }
        };
        let list: Vec<Signal> = records.iter().map(signal).collect();
        let fewest_points =
            list.iter().map(|signal| signal.x.chunk_by(|a, b| a == b).count()).min().unwrap_or(0);
        let steps = even_steps(&order.iter().map(|&index| t[index]).collect::<Vec<_>>());
        let energy = list.iter().flat_map(|signal| &signal.y).map(|y| y * y).sum();
        Ok(Self { list, energy, middle, half_length, scale, steps, fewest_points })
    }

    /// The number of samples in all records.
    pub(crate) fn count(&self) -> usize {
        self.list.iter().map(|signal| signal.y.len()).sum()
    }

    /// The middle and the half length of the interval in the variable of the equation. The index of a recurrence is t
    /// where that counts up by 1, and else counts the steps from 0.
    pub(crate) fn interval(&self, algebra: Algebra) -> (f64, f64) {
        match self.steps.as_ref().map(|&steps| steps as f64 / 2.0) {
            Ok(half) if algebra == Algebra::Shift && !self.counts_by_one() => (half, half),
            _ => (self.middle, self.half_length),
        }
    }

    /// Whether the grid has the step 1.
    pub(crate) fn counts_by_one(&self) -> bool {
        self.steps
            .as_ref()
            .is_ok_and(|&steps| (steps as f64 - 2.0 * self.half_length).abs() <= OFF_GRID)
    }
}

/// The number of the grid point at `x`, if [−1, 1] has this many `steps`.
pub(crate) fn grid_index(x: f64, steps: usize) -> usize {
    ((x + 1.0) / 2.0 * steps as f64).round() as usize
}

fn check(t: &[f64], records: &[Vec<Option<f64>>]) -> Result<(), Error> {
    if records.is_empty() {
        return Err(Error::NoRecord);
    }
    at_most("the number of records", records.len(), MOST_RECORDS)
        .map_err(gcrd_solve::Error::from)?;
    if let Some(index) = t.iter().position(|t| !t.is_finite()) {
        return Err(Error::TimeNotFinite(index + 1));
    }
    for (record, position) in records.iter().zip(1..) {
        if record.len() != t.len() {
            return Err(Error::Length(position));
        }
        if let Some(index) = record.iter().position(|y| y.is_some_and(|y| !y.is_finite())) {
            return Err(Error::NotFinite(position, index + 1));
        }
        let mut values = record.iter().flatten();
        if let Some(first) = values.next()
            && values.clone().count() > 0
            && values.all(|y| y == first)
        {
            return Err(Error::Constant(position));
        }
    }
    Ok(())
}

/// The number of steps of the grid that holds the ascending `t`. Its step is about their median distance.
fn even_steps(t: &[f64]) -> Result<usize, Error> {
    let mut gaps: Vec<f64> =
        t.windows(2).map(|pair| pair[1] - pair[0]).filter(|&gap| gap > 0.0).collect();
    let (&[first, .., last], false) = (t, gaps.is_empty()) else { return Ok(0) };
    let middle = (gaps.len() - 1) / 2;
    let usual = *gaps.select_nth_unstable_by(middle, f64::total_cmp).1;
    let steps: f64 = gaps.iter().map(|gap| (gap / usual).round()).sum();
    let is_off = |t: &&f64| {
        let place = (**t - first) / (last - first) * steps;
        (place - place.round()).abs() > OFF_GRID
    };
    match t.iter().find(is_off) {
        None if steps <= SPARSEST_GRID * t.len() as f64 => Ok(steps as usize),
        off => Err(Error::Uneven(*off.unwrap_or(&last))),
    }
}
