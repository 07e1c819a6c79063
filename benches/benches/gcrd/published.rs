//! The work that people bring: [operators of periods](crate::periods) with small cofactors, and single
//! large problems.

use gcrd::exact::{self, Solver};
use gcrd::{Algebra, Options, find};
use gcrd_bench::{Table, figure};
use gcrd_testkit::Random;

use crate::{Bench, fricas, periods, ratio};

/// Quick runs leave FriCAS out above this degree.
const MOST_QUICK_DEGREE: usize = 5;

pub(crate) fn run(bench: &mut Bench) -> [Table; 3] {
    let periods = periods::all();
    [multiples(bench, &periods), cores(bench, &periods), large(bench)]
}

fn multiples(bench: &mut Bench, periods: &[(&str, exact::Operator)]) -> Table {
    let mut table = Table::new(
        "Operators of periods",
        "GCRD | order | degree | digits | exact ms | FriCAS, times that | at 12 digits ms | FriCAS, times that | LCLM with order 2 ms",
    );
    for (index, (title, divisor)) in periods.iter().enumerate() {
        let (name, mut random) =
            (|method: &str| format!("period-{index}-{method}"), Random::new(0));
        let pair = [(); 2].map(|()| &random.exact_operator(1, 1) * divisor);
        let Some(exactly) = bench.time(&name("exact"), || exact::find(&pair, &Options::new()))
        else {
            continue;
        };
        let noisy = random.blurred(
            &pair.each_ref().map(|operator| operator.to_floats().expect("in range")),
            1e-12,
        );
        let rounded = bench.time(&name("rounded"), || {
            assert!(
                find(&noisy, &Options::new().with_digits(12))
                    .is_ok_and(|found| found.order() == divisor.order())
            );
        });
        let with_other = [divisor.clone(), random.exact_operator(2, 2)];
        let lclm = bench.time(&name("lclm"), || Solver::new().with_threads(1).lclm(&with_other));
        let is_wanted = bench.selects(&name("fricas"))
            && (!bench.quick || divisor.degree() <= MOST_QUICK_DEGREE);
        let theirs = is_wanted.then(|| fricas::time(&pair, bench.quick)).flatten();
        let digits =
            divisor.rows().iter().flatten().map(|c| c.to_string().trim_start_matches('-').len());
        let times = [Some(exactly), ratio(theirs, exactly), rounded, ratio(theirs, rounded), lclm];
        table
            .add(&[title, &divisor.order(), &divisor.degree(), &digits.max().unwrap_or(0)], &times);
    }
    table
}

fn cores(bench: &mut Bench, periods: &[(&str, exact::Operator)]) -> Table {
    let mut table = Table::new("Two cores", "LCLM of | one core ms | two cores, times faster");
    for [first, second] in [[2, 4], [3, 5]].into_iter().take(if bench.quick { 1 } else { 2 }) {
        let pair = [first, second].map(|index| periods[index].1.clone());
        let [one, two] = [1, 2].map(|threads| {
            bench.time(&format!("cores-{second}-{threads}"), || {
                Solver::new().with_threads(threads).lclm(&pair)
            })
        });
        if one.is_some() {
            let names = format!("{} and {}", periods[first].0, periods[second].0);
            table.add(&[&names], &[one, ratio(one, two)]);
        }
    }
    table
}

fn large(bench: &mut Bench) -> Table {
    let (mut table, mut random) = (Table::new("Large problems", "problem | ms"), Random::new(0));
    let mut row =
        |title: String, time: Option<f64>| time.map(|_| table.push([title, figure(time)]));
    let degree = if bench.quick { 200 } else { 1000 };
    for common in [0, degree / 100, degree / 2] {
        let pair = random.planted(&[degree - common; 2], common, 0, 1e-12).noisy;
        let options = Options::new().with_tolerance(2e-12);
        let solve = || assert!(find(&pair, &options).is_ok_and(|found| found.order() == common));
        row(
            format!("GCD of degree {common}, of polynomials of degree {degree}"),
            bench.time(&format!("large-gcd-{common}"), solve),
        );
    }
    let size = degree / 10;
    let recurrence = random.exact_operator(size, size);
    let convert = || {
        Solver::new().with_algebra(Algebra::Shift).convert(&recurrence).expect("within the limits")
    };
    row(
        format!("`convert` from a recurrence of order and degree {size}"),
        bench.time("large-convert", convert),
    );
    table
}
