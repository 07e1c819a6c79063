//! Pairs with correlated errors, against the same numbers under their marginal deviations and a tolerance.

use gcrd::{Options, find};
use gcrd_bench::Table;
use gcrd_testkit::{Errors, Random};

use crate::{Bench, ratio};

/// The order and the degree of each of the three factors.
const SHAPES: [(usize, usize); 6] = [(1, 1), (2, 2), (3, 3), (5, 4), (10, 0), (49, 0)];

pub(crate) fn run(bench: &mut Bench) -> Table {
    let columns = "order, degree | coefficients | found | independent ms | a matrix each, times that | one matrix, times that";
    let mut table = Table::new("Correlated errors", columns);
    for (order, degree) in SHAPES {
        let name = format!("measured-{order:02}-{degree}");
        let draw = |is_joint: bool| {
            let mut random = Random::new(0);
            let [u, v, divisor] = [(); 3].map(|()| random.integer_operator(order, degree));
            random.measured(
                &[&u, &v].map(|cofactor| (cofactor * &divisor).normalized()),
                Errors { largest: 1e-7, is_joint, ..Errors::default() },
            )
        };
        let (separate, joint) = (draw(false), draw(true));
        let count: usize = separate.covariance.iter().map(Vec::len).sum();
        // The true pair lies about √count deviations away.
        let independent = Options::new()
            .with_uncertainties(separate.deviations.clone())
            .with_tolerance(2.0 * (count as f64).sqrt());
        let Some(time) = bench.time(&name, || find(&separate.noisy, &independent)) else {
            continue;
        };
        let mut found = usize::from(
            find(&separate.noisy, &independent).is_ok_and(|answer| answer.order() == order),
        );
        let [each, one] = [("separate", separate), ("joint", joint)].map(|(kind, drawn)| {
            let options = Options::new().with_covariance(drawn.covariance);
            found += usize::from(
                find(&drawn.noisy, &options).is_ok_and(|answer| answer.order() == order),
            );
            ratio(bench.time(&format!("{name}-{kind}"), || find(&drawn.noisy, &options)), time)
        });
        table.add(
            &[&format!("{order}, {degree}"), &count, &format!("{found}/3")],
            &[Some(time), each, one],
        );
    }
    table
}
