//! Success against noise and order, out to where each method fails.

use gcrd::{Method, Options, Reconstruction, find};
use gcrd_bench::Table;
use gcrd_testkit::Random;
use plotters::chart::SeriesLabelPosition::LowerLeft;

use crate::plot::{Line, Plot};
use crate::trials;

const NOISE_EXPONENTS: [i32; 8] = [-12, -10, -8, -6, -4, -3, -2, -1];
const DEGREE: usize = 2;

/// A GCRD of the right order counts as recovered within this angle of the planted one.
const RECOVERED: f64 = 0.1;

/// The paper's search radius, relative to the noise.
const RADIUS: f64 = 5.0;

pub(crate) fn run(quick: bool) -> (Table, Plot) {
    let (count, certified, paper): (u64, &[usize], &[usize]) =
        if quick { (2, &[1, 2], &[1]) } else { (20, &[1, 2, 4, 8, 16], &[1, 2]) };
    let columns = NOISE_EXPONENTS.map(|exponent| format!("1e{exponent}")).join(" | ");
    let mut table = Table::new(
        "Recovery by noise and order",
        &format!("method | order of the GCRD | {columns}"),
    );
    let mut lines = Vec::new();
    for (name, orders) in [("certified", certified), ("paper", paper)] {
        for &order in orders {
            let shares = NOISE_EXPONENTS.map(|exponent| {
                let label = format!("Recovery, {name}, order {order}, noise 1e{exponent}");
                let outcomes = trials(&label, count, |seed| {
                    recovers(name == "paper", order, 10_f64.powi(exponent), seed)
                });
                100.0 * outcomes.iter().filter(|&&recovered| recovered).count() as f64
                    / count as f64
            });
            let percentages = shares.map(|share| format!("{share}%"));
            table.push([name.to_owned(), order.to_string()].into_iter().chain(percentages));
            let points = NOISE_EXPONENTS.map(f64::from).into_iter().zip(shares).collect();
            let dashed = name == "paper";
            lines.push(Line { name: format!("{name}, order {order}"), dashed, points });
        }
    }
    let plot = Plot {
        title: table.title.clone(),
        x: "log10 of the relative noise",
        y: "GCRDs recovered, %",
        legend: LowerLeft,
        lines,
    };
    (table, plot)
}

fn recovers(by_paper: bool, order: usize, noise: f64, seed: u64) -> bool {
    let planted = Random::new(seed).planted(&[order, order], order, DEGREE, noise);
    let options = match by_paper {
        true => Options::new()
            .with_method(Method::Svd(Reconstruction::Weighted))
            .with_tolerance(RADIUS * noise),
        false => Options::new().with_tolerance(1.05 * planted.distance()),
    };
    find(&planted.noisy, &options).is_ok_and(|answer| {
        answer.order() == order && answer.gcrd.angle_to(&planted.divisor) < RECOVERED
    })
}
