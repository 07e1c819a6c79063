//! What the proof of the nearest costs and reaches, on pairs by the paper's protocol and on larger products.

use std::ops::RangeInclusive;

use gcrd::{Options, find};
use gcrd_bench::{Table, median};
use gcrd_testkit::Random;

use crate::Bench;

/// The orders of the three factors, their degree, and the noise.
const KINDS: [(RangeInclusive<usize>, usize, f64); 7] = [
    (1..=2, 2, 1e-12),
    (1..=2, 2, 1e-6),
    (1..=2, 2, 1e-3),
    (1..=2, 2, 1e-2),
    (3..=3, 3, 1e-8),
    (4..=4, 4, 1e-10),
    (20..=20, 0, 1e-6),
];

pub(crate) fn run(bench: &mut Bench) -> Table {
    let columns =
        "orders, degree | noise | 99% proved | median share | ms without | ms with the proof";
    let mut table = Table::new("The proof of the nearest", columns);
    for (index, (orders, degree, noise)) in KINDS.into_iter().enumerate() {
        let (name, count) = (format!("nearest-{index}"), if bench.quick { 1 } else { 20 });
        let mut random = Random::new(0);
        let draw = |_| {
            let [first, second, order] = [(); 3].map(|()| random.size(orders.clone()));
            let planted = random.planted(&[first, second], order, degree, noise);
            let options = Options::new().with_tolerance(1.05 * planted.distance());
            (planted.noisy, options)
        };
        let problems: Vec<_> = (0..count).map(draw).collect();
        let shares = |nearest: bool| -> Vec<f64> {
            let answers = problems
                .iter()
                .map(|(pair, options)| find(pair, &options.clone().with_nearest(nearest)));
            answers
                .flatten()
                .map(|answer| answer.lower_bound.unwrap_or(0.0) / answer.distance)
                .collect()
        };
        let Some(without) = bench.time(&name, || shares(false)) else { continue };
        let with = bench.time(&format!("{name}-proved"), || shares(true));
        let shares = shares(true);
        let proved = shares.iter().filter(|&&share| share >= 0.99).count();
        let (lowest, highest) = orders.into_inner();
        let orders =
            if lowest < highest { format!("{lowest} or {highest}") } else { lowest.to_string() };
        table.add(
            &[&format!("{orders}, {degree}"), &format!("{noise:e}"), &format!("{proved}/{count}")],
            &[
                median(shares),
                Some(without / f64::from(count)),
                with.map(|all| all / f64::from(count)),
            ],
        );
    }
    table
}
