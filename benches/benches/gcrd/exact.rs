//! The exact path on the noiseless pairs of `solves`, beside FriCAS.

use gcrd::Options;
use gcrd::exact::{self, Solver};
use gcrd_bench::Table;
use gcrd_testkit::Random;

use crate::{Bench, fricas, ratio};

const SIZES: [usize; 8] = [1, 2, 3, 5, 8, 10, 15, 20];

/// The largest sizes at which FriCAS and the LCLM take no more than seconds: in full, and quickly.
const MOST_FRICAS: [usize; 2] = [5, 2];
const MOST_LCLM: [usize; 2] = [10, 5];

pub(crate) fn run(bench: &mut Bench) -> Table {
    let columns =
        "k | GCRD ms | with rounded fields ms | LCLM ms | FriCAS's GCRD ms | times faster";
    let (mut table, quick) = (Table::new("Exact pairs", columns), usize::from(bench.quick));
    for k in SIZES {
        let name = |method: &str| format!("exact-k{k:02}-{method}");
        // Past size 10 the products have more digits than a double.
        let mut random = Random::new(0);
        let [u, v, divisor] = [(); 3].map(|()| random.exact_operator(k, k));
        let pair = [&u * &divisor, &v * &divisor];
        let Some(alone) = bench.time(&name("gcrd"), || Solver::new().with_threads(1).gcrd(&pair))
        else {
            continue;
        };
        let whole = bench.time(&name("find"), || exact::find(&pair, &Options::new()));
        let lclm = (k <= MOST_LCLM[quick])
            .then(|| bench.time(&name("lclm"), || Solver::new().with_threads(1).lclm(&pair)))
            .flatten();
        let theirs = (k <= MOST_FRICAS[quick] && bench.selects(&name("fricas")))
            .then(|| fricas::time(&pair, bench.quick))
            .flatten();
        table.add(&[&k], &[Some(alone), whole, lclm, theirs, ratio(theirs, alone)]);
    }
    table
}
