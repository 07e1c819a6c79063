//! Recurrences of the sizes of `solves`: at 10 digits, and exactly.

use gcrd::exact::{self, Solver};
use gcrd::{Algebra, Options, find};
use gcrd_bench::Table;
use gcrd_testkit::Random;

use crate::Bench;

pub(crate) fn run(bench: &mut Bench) -> Table {
    let mut table = Table::new("Recurrences", "k | order found | at 10 digits ms | exact ms");
    let options = Options::new().with_digits(10).with_algebra(Algebra::Shift);
    for k in [1, 2, 3, 5, 8] {
        let mut random = Random::new(0);
        let [u, v, divisor] = [(); 3].map(|()| random.integer_operator(k, k));
        let clean = [u, v].map(|cofactor| Algebra::Shift.multiply(&cofactor, &divisor));
        let (pair, name) = (random.blurred(&clean, 1e-10), format!("shift-k{k:02}"));
        let Some(time) = bench.time(&name, || find(&pair, &options)) else { continue };
        let integers = clean.map(|f| exact::Operator::from_floats(&f).expect("finite"));
        let solver = Solver::new().with_algebra(Algebra::Shift);
        let exactly = bench.time(&format!("{name}-exact"), || solver.gcrd(&integers));
        let order = find(&pair, &options).map_or(0, |answer| answer.order());
        table.add(&[&k, &order], &[Some(time), exactly]);
    }
    table
}
