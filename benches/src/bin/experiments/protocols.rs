//! The paper's two protocols: f = h₁·h₃ and g = h₂·h₃, each factor of degree 0, 1 or 2 and order 1 or
//! 2, plus uniform noise of a given norm.

use gcrd::paper::{Estimate, nearest_with_gcrd};
use gcrd::{Answer, Norm, Operator, Options, Reconstruction, Status, find};
use gcrd_bench::{Table, median};
use gcrd_testkit::Random;
use plotters::chart::SeriesLabelPosition::LowerRight;

use crate::plot::{Line, Plot};
use crate::published::{self, NOISES, RADII};
use crate::trials;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Protocol {
    /// Each coefficient polynomial of each factor has norm 1.
    Bounded,
    /// Each product has norm 1.
    Normalized,
}

/// How the paper's description of its operators is read.
#[derive(Clone, Copy, PartialEq)]
enum Reading {
    /// A factor has one degree, and a product is normalized in the paper's norm.
    Literal,
    /// Each coefficient polynomial has a degree of its own, and a product is normalized in the maximum norm. The paper
    /// does not state this, but it fits the published normalized means.
    Fitted,
}

struct Trial {
    divisor: Operator,
    /// The paper's estimates by radius, then first-row and weighted; `None` for a trivial GCRD.
    estimates: [[Option<Estimate>; 2]; 2],
    /// The [`perturbation_sizes`] at the first radius, for the pair of each [`Reading`].
    literal: [Option<f64>; 4],
    fitted: [Option<f64>; 4],
    /// By radius: how far the weighted estimate's pair still is from one with the planted order.
    remaining: [Option<f64>; 2],
    /// The certified answer, with a tolerance just above the noise.
    certified: Option<Answer>,
    /// The distance from the input to a pair with the planted order.
    distance: Option<f64>,
}

pub(crate) fn run(protocol: Protocol, count: u64) -> ([Table; 3], Plot) {
    let cells = NOISES.map(|noise| {
        trials(&format!("{protocol:?} protocol, noise {noise}"), count, |seed| {
            Trial::new(protocol, noise, seed)
        })
    });
    let line = |name: String, dashed, error: &dyn Fn(&Trial) -> Option<f64>| {
        let points = NOISES.iter().zip(&cells).filter_map(|(noise, cell)| {
            Some((noise.log10(), median(cell.iter().filter_map(error))?.log10()))
        });
        Line { name, dashed, points: points.collect() }
    };
    let mut lines = vec![line("certified".to_owned(), false, &Trial::certified_error)];
    lines.extend((0..2).map(|r| {
        line(format!("paper's method, radius {}", RADII[r]), true, &|trial| trial.paper_error(r))
    }));
    let plot = Plot {
        title: format!("{protocol:?}: error in the GCRD"),
        x: "log10 of the noise",
        y: "log10 of the median error",
        legend: LowerRight,
        lines,
    };
    (
        [perturbations(protocol, &cells), trivial(protocol, &cells), comparison(protocol, &cells)],
        plot,
    )
}

/// The divisor and the noisy pair of one trial.
fn draw(protocol: Protocol, reading: Reading, noise: f64, seed: u64) -> (Operator, [Operator; 2]) {
    let mut random = Random::new(seed);
    let [u, v, divisor] =
        [(); 3].map(|()| {
            let order = random.size(1..=2);
            let factor = match reading {
                Reading::Literal => {
                    let degree = random.size(0..=2);
                    random.operator(order, degree)
                }
                Reading::Fitted => {
                    let degrees: Vec<usize> = (0..=order).map(|_| random.size(0..=2)).collect();
                    random.operator(order, 2).map(|i, j, c| if j <= degrees[i] { c } else { 0.0 })
                }
            };
            factor.map(|i, _, c| {
                if protocol == Protocol::Bounded { c / factor.polynomial(i).norm() } else { c }
            })
        });
    let pair = [u, v].map(|cofactor| {
        let product = &cofactor * &divisor;
        let largest = product.terms().fold(0.0, |most, (_, _, c)| c.abs().max(most));
        let scaled = match (protocol, reading) {
            (Protocol::Bounded, _) => product,
            (Protocol::Normalized, Reading::Literal) => product.normalized(),
            (Protocol::Normalized, Reading::Fitted) => product.scaled(1.0 / largest),
        };
        random.perturbed(&scaled, noise)
    });
    (divisor, pair)
}

/// The paper's first-row and weighted estimates; `None` for a trivial GCRD.
fn estimates_at([f, g]: &[Operator; 2], radius: f64) -> [Option<Estimate>; 2] {
    [Reconstruction::FirstRow, Reconstruction::Weighted].map(|reconstruction| {
        nearest_with_gcrd(f, g, radius, reconstruction).ok().filter(|found| found.gcrd.is_some())
    })
}

/// How far f and g move under the first estimate, and then under the second.
fn perturbation_sizes(pair: &[Operator; 2], estimates: &[Option<Estimate>; 2]) -> [Option<f64>; 4] {
    std::array::from_fn(|index| {
        let nearby = &estimates[index / 2].as_ref()?.nearby;
        Some((&nearby[index % 2] - &pair[index % 2]).norm())
    })
}

impl Trial {
    fn new(protocol: Protocol, noise: f64, seed: u64) -> Self {
        let (divisor, pair) = draw(protocol, Reading::Literal, noise, seed);
        let estimates = RADII.map(|radius| estimates_at(&pair, radius));
        let literal = perturbation_sizes(&pair, &estimates[0]);
        let other_pair = draw(protocol, Reading::Fitted, noise, seed).1;
        let fitted = perturbation_sizes(&other_pair, &estimates_at(&other_pair, RADII[0]));
        let absolute = || Options::new().with_norm(Norm::Absolute);
        let found = |pair: &[Operator], options| {
            find(pair, &options).ok().filter(|answer| answer.status == Status::Found)
        };
        let distance_of =
            |pair: &[Operator]| Some(found(pair, absolute().with_order(divisor.order()))?.distance);
        let remaining = estimates.each_ref().map(|both| distance_of(&both[1].as_ref()?.nearby));
        let certified = found(&pair, absolute().with_tolerance(1.05 * noise * 2_f64.sqrt()));
        let distance = distance_of(&pair);
        Self { distance, divisor, estimates, literal, fitted, remaining, certified }
    }

    /// The angle to the planted divisor, where the order is right.
    fn error(&self, gcrd: &Operator) -> Option<f64> {
        (gcrd.order() == self.divisor.order()).then(|| gcrd.angle_to(&self.divisor))
    }

    fn paper_error(&self, radius: usize) -> Option<f64> {
        self.error(self.estimates[radius][1].as_ref()?.gcrd.as_ref()?)
    }

    fn certified_error(&self) -> Option<f64> {
        self.error(&self.certified.as_ref()?.gcrd)
    }
}

fn perturbations(protocol: Protocol, cells: &[Vec<Trial>]) -> Table {
    let printed = if protocol == Protocol::Bounded {
        published::BOUNDED_PERTURBATIONS
    } else {
        published::NORMALIZED_PERTURBATIONS
    };
    let columns = "noise | operator | max | published | mean | published | deviation | published | \
                   mean, fitted reading | its standard error";
    let mut table = Table::new(&format!("{protocol:?}: perturbations at radius 0.5"), columns);
    for ((noise, cell), printed) in NOISES.iter().zip(cells).zip(printed) {
        for (index, name) in
            ["f first-row", "g first-row", "f weighted", "g weighted"].into_iter().enumerate()
        {
            let sizes: Vec<f64> = cell.iter().filter_map(|trial| trial.literal[index]).collect();
            let (mean, deviation) = moments(&sizes);
            let ours = [sizes.iter().copied().fold(0.0, f64::max), mean, deviation];
            let pairs = ours.into_iter().zip(printed[index]).flat_map(<[f64; 2]>::from);
            let fitted: Vec<f64> = cell.iter().filter_map(|trial| trial.fitted[index]).collect();
            let (fitted_mean, fitted_deviation) = moments(&fitted);
            let standard_error = fitted_deviation / (fitted.len() as f64).sqrt();
            let figures = pairs.chain([fitted_mean, standard_error]).map(|x| format!("{x:.4}"));
            table.push([noise.to_string(), name.to_owned()].into_iter().chain(figures));
        }
    }
    table
}

/// The mean and the standard deviation.
fn moments(sizes: &[f64]) -> (f64, f64) {
    let mean = sizes.iter().sum::<f64>() / sizes.len() as f64;
    let variance = sizes.iter().map(|size| (size - mean).powi(2)).sum::<f64>() / sizes.len() as f64;
    (mean, variance.sqrt())
}

fn trivial(protocol: Protocol, cells: &[Vec<Trial>]) -> Table {
    let printed = if protocol == Protocol::Bounded {
        published::BOUNDED_TRIVIAL
    } else {
        published::NORMALIZED_TRIVIAL
    };
    let mut table = Table::new(
        &format!("{protocol:?}: trivial GCRDs"),
        "radius | noise | first-row % | weighted % | published %",
    );
    for (r, radius) in RADII.iter().enumerate() {
        for ((noise, cell), printed) in NOISES.iter().zip(cells).zip(printed[r]) {
            let share = |kind: usize| percent(cell, |trial| trial.estimates[r][kind].is_none());
            table.add(&[radius, noise, &share(0), &share(1), &printed], &[]);
        }
    }
    table
}

fn comparison(protocol: Protocol, cells: &[Vec<Trial>]) -> Table {
    let columns = "noise | method | order right % | error in the GCRD | input's distance | returned pair's distance";
    let mut table = Table::new(&format!("{protocol:?}: both methods"), columns);
    for (noise, cell) in NOISES.iter().zip(cells) {
        let middle = |value: &dyn Fn(&Trial) -> Option<f64>| median(cell.iter().filter_map(value));
        for (r, radius) in RADII.iter().enumerate() {
            let right = percent(cell, |trial| trial.paper_error(r).is_some());
            let error = middle(&|trial| trial.paper_error(r));
            let given = middle(&|trial| trial.remaining[r].and(trial.distance));
            let returned = middle(&|trial| trial.remaining[r]);
            table.add(
                &[noise, &format!("paper, radius {radius}"), &right],
                &[error, given, returned],
            );
        }
        let right = percent(cell, |trial| trial.certified_error().is_some());
        let (error, given) = (middle(&Trial::certified_error), middle(&|trial| trial.distance));
        let returned = middle(&|trial| Some(trial.certified.as_ref()?.residual));
        table.add(&[noise, &"certified", &right], &[error, given, returned]);
    }
    table
}

fn percent(cell: &[Trial], holds: impl Fn(&Trial) -> bool) -> String {
    (100 * cell.iter().filter(|trial| holds(trial)).count() / cell.len()).to_string()
}
