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

struct Trial {
    divisor: Operator,
    pair: [Operator; 2],
    /// The paper's estimates by radius, then first-row and weighted; `None` for a trivial GCRD.
    estimates: [[Option<Estimate>; 2]; 2],
    /// The estimates at half the first radius, which matches the published normalized means better.
    halved: [Option<Estimate>; 2],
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

impl Trial {
    fn new(protocol: Protocol, noise: f64, seed: u64) -> Self {
        let mut random = Random::new(seed);
        let [u, v, divisor] = [(); 3].map(|()| {
            let (order, degree) = (random.size(1..=2), random.size(0..=2));
            let factor = random.operator(order, degree);
            factor.map(|i, _, c| {
                if protocol == Protocol::Bounded { c / factor.polynomial(i).norm() } else { c }
            })
        });
        let pair = [u, v].map(|cofactor| {
            let product = &cofactor * &divisor;
            random.perturbed(
                &if protocol == Protocol::Normalized { product.normalized() } else { product },
                noise,
            )
        });
        let at_radius = |radius| {
            let estimate = |reconstruction| {
                nearest_with_gcrd(&pair[0], &pair[1], radius, reconstruction)
                    .ok()
                    .filter(|found| found.gcrd.is_some())
            };
            [Reconstruction::FirstRow, Reconstruction::Weighted].map(estimate)
        };
        let (estimates, halved) = (RADII.map(at_radius), at_radius(RADII[0] / 2.0));
        let absolute = || Options::new().with_norm(Norm::Absolute);
        let found = |pair: &[Operator], options| {
            find(pair, &options).ok().filter(|answer| answer.status == Status::Found)
        };
        let distance_of =
            |pair: &[Operator]| Some(found(pair, absolute().with_order(divisor.order()))?.distance);
        let remaining = estimates.each_ref().map(|both| distance_of(&both[1].as_ref()?.nearby));
        let certified = found(&pair, absolute().with_tolerance(1.05 * noise * 2_f64.sqrt()));
        let distance = distance_of(&pair);
        Self { distance, divisor, pair, estimates, halved, remaining, certified }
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
    let columns = "noise | operator | max | published | mean | published | deviation | published | mean at radius 0.25";
    let mut table = Table::new(&format!("{protocol:?}: perturbations at radius 0.5"), columns);
    for ((noise, cell), printed) in NOISES.iter().zip(cells).zip(printed) {
        for (index, name) in
            ["f first-row", "g first-row", "f weighted", "g weighted"].into_iter().enumerate()
        {
            let sizes_of = |estimates: fn(&Trial) -> &[Option<Estimate>; 2]| -> Vec<f64> {
                let size = |trial: &Trial| {
                    let nearby = &estimates(trial)[index / 2].as_ref()?.nearby;
                    Some((&nearby[index % 2] - &trial.pair[index % 2]).norm())
                };
                cell.iter().filter_map(size).collect()
            };
            let mean_of = |sizes: &[f64]| sizes.iter().sum::<f64>() / sizes.len() as f64;
            let sizes = sizes_of(|trial| &trial.estimates[0]);
            let mean = mean_of(&sizes);
            let deviation = (sizes.iter().map(|size| (size - mean).powi(2)).sum::<f64>()
                / sizes.len() as f64)
                .sqrt();
            let ours = [sizes.iter().copied().fold(0.0, f64::max), mean, deviation];
            let pairs = ours.into_iter().zip(printed[index]).flat_map(<[f64; 2]>::from);
            let halved = mean_of(&sizes_of(|trial| &trial.halved));
            let figures = pairs.chain([halved]).map(|x| format!("{x:.4}"));
            table.push([noise.to_string(), name.to_owned()].into_iter().chain(figures));
        }
    }
    table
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
