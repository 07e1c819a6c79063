//! Complex problems beside real ones of the same size.

use gcrd::exact::{self, Solver};
use gcrd::{Algebra, ComplexOperator, Operator, Options, complex};
use gcrd_bench::Table;
use gcrd_testkit::Random;

use crate::{Bench, ratio};

const ALGEBRA: Algebra = Algebra::Differential;

pub(crate) fn run(bench: &mut Bench) -> Table {
    let mut table =
        Table::new("Complex coefficients", "work | size | real ms | complex ms | ratio");
    let options = Options::new().with_digits(10);
    let mut add = |work: &str, size: usize, [real, complex]: [Option<f64>; 2]| {
        if complex.is_some() {
            table.add(&[&work, &size], &[real, complex, ratio(complex, real)]);
        }
    };
    for k in [1, 2, 3, 5, 8] {
        let (real, complex) = multiples([k, k], [k, k]);
        let (name, (real, complex)) = (format!("complex-k{k:02}"), blurred(&real, &complex));
        let times = [
            bench.time(&format!("{name}-real"), || gcrd::find(&real, &options)),
            bench.time(&name, || complex::find(&complex, &options)),
        ];
        add("operators at 10 digits", k, times);
    }
    for degree in [20, 100, 400] {
        let (real, complex) = multiples([0, degree - 10], [0, 10]);
        let (name, (real, complex)) = (format!("complex-gcd{degree}"), blurred(&real, &complex));
        let real: Vec<_> = real.iter().map(|f| f.polynomial(0)).collect();
        let times = [
            bench.time(&format!("{name}-real"), || gcrd::polynomial_gcd(&real, &options)),
            bench.time(&name, || complex::polynomial_gcd(&complex, &options)),
        ];
        add("polynomials at 10 digits", degree, times);
    }
    for k in [2, 5, 8] {
        let (real, complex) = multiples([k, k], [k, k]);
        let fractions = |f: &Operator| exact::Operator::from_floats(f).expect("finite");
        let real = real.each_ref().map(fractions);
        let complex = complex.map(|f| {
            let (re, im) = f.into_parts();
            exact::ComplexOperator::new(fractions(&re), fractions(&im))
        });
        let (name, solver) = (format!("complex-k{k:02}-exact"), Solver::new());
        let times = [
            bench.time(&format!("{name}-real"), || solver.gcrd(&real)),
            bench.time(&name, || solver.complex_gcrd(&complex)),
        ];
        add("exact operators", k, times);
    }
    table
}

/// A real and a complex pair of products of factors with small integers, each of a given order and degree.
fn multiples(cofactor: [usize; 2], divisor: [usize; 2]) -> ([Operator; 2], [ComplexOperator; 2]) {
    let mut random = Random::new(0);
    let mut factors = || {
        [cofactor, cofactor, divisor].map(|[order, degree]| random.integer_operator(order, degree))
    };
    let (re, im) = (factors(), factors());
    let [u, v, h] = [0, 1, 2].map(|i| ComplexOperator::new(re[i].clone(), im[i].clone()));
    ([0, 1].map(|i| ALGEBRA.multiply(&re[i], &re[2])), [u, v].map(|f| f.times(&h, ALGEBRA)))
}

/// Both pairs with an error in the eleventh digit of each coefficient.
fn blurred(
    real: &[Operator; 2],
    complex: &[ComplexOperator; 2],
) -> (Vec<Operator>, [ComplexOperator; 2]) {
    let mut random = Random::new(1);
    (random.blurred(real, 1e-10), complex.each_ref().map(|f| random.complex_blurred(f, 1e-10)))
}
