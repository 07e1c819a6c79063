//! The operations over Q(i), against planted factors and against the real solver.

use gcrd_exact::{Algebra, CommonDivisor, ComplexOperator, Error, Operator, Solver};
use gcrd_testkit::{Random, kernel_primes};

fn draw(random: &mut Random, order: usize, degree: usize) -> ComplexOperator {
    ComplexOperator::new(random.exact_operator(order, degree), random.exact_operator(order, degree))
}

fn complex(re: &[&[i64]], im: &[&[i64]]) -> ComplexOperator {
    let part = |rows: &[&[i64]]| Operator::from_rows(rows.iter().map(|row| row.iter().copied()));
    ComplexOperator::new(part(re), part(im))
}

/// The GCRD, once its identities are checked.
fn gcrd(operators: &[ComplexOperator], algebra: Algebra) -> CommonDivisor<ComplexOperator> {
    let found = Solver::new().with_algebra(algebra).complex_gcrd(operators).unwrap();
    for (cofactor, operator) in found.cofactors.iter().zip(operators) {
        let left = cofactor.denominator.times(operator, algebra);
        assert!(!left.is_zero() && left == cofactor.numerator.times(&found.divisor, algebra));
    }
    found
}

#[test]
fn planted_factors_are_found_in_both_algebras() {
    let mut random = Random::new(1);
    for trial in 0..60 {
        let algebra = [Algebra::Differential, Algebra::Shift][trial % 2];
        let (order, degree) = (random.size(1..=3), random.size(0..=3));
        let divisor = draw(&mut random, order, degree);
        let multiples: Vec<_> = (0..2 + trial % 3)
            .map(|_| draw(&mut random, 1 + trial % 2, degree).times(&divisor, algebra))
            .collect();
        assert_eq!(gcrd(&multiples, algebra).divisor, gcrd(&[divisor], algebra).divisor);
        let coprime = [multiples[0].clone(), draw(&mut random, 2, 1)];
        assert_eq!(gcrd(&coprime, algebra).divisor, Operator::one().into());
    }
}

#[test]
fn real_operators_get_the_real_result() {
    let mut random = Random::new(2);
    for trial in 0..40 {
        let algebra = [Algebra::Differential, Algebra::Shift][trial % 2];
        let divisor = random.exact_operator(1, 1);
        // The least common left multiples have cofactors with denominators.
        let solver = Solver::new().with_algebra(algebra);
        let pair = [0, 1].map(|_| {
            solver.lclm(&[divisor.clone(), random.exact_operator(1, 1)]).unwrap().multiple
        });
        let (real, found) = (solver.gcrd(&pair).unwrap(), gcrd(&pair.map(Into::into), algebra));
        assert_eq!(found.divisor, real.divisor.into());
        for (cofactor, of_real) in found.cofactors.into_iter().zip(real.cofactors) {
            assert_eq!(cofactor.denominator, of_real.denominator.into());
        }
    }
}

#[test]
fn conjugate_factors_are_no_common_factor() {
    let pair = [complex(&[&[0], &[1]], &[&[0, 1]]), complex(&[&[0], &[1]], &[&[0, -1]])];
    assert_eq!(gcrd(&pair, Algebra::Differential).divisor.order(), 0);
}

#[test]
fn a_complex_denominator_is_the_least() {
    // (t + i)·D² = D·((t + i)·D − 1).
    let pair = [complex(&[&[], &[], &[1]], &[]), complex(&[&[-1], &[0, 1]], &[&[], &[1]])];
    let found = gcrd(&pair, Algebra::Differential);
    assert_eq!(found.divisor, pair[1]);
    assert_eq!(found.cofactors[0].denominator, complex(&[&[0, 1]], &[&[1]]));
}

#[test]
fn primes_that_divide_a_coefficient_change_nothing() {
    let prime = kernel_primes()[0] as i64;
    let divisor = complex(&[&[1], &[prime, prime]], &[&[0, 1], &[prime]]);
    let pair = [0, prime].map(|c| complex(&[&[1], &[1]], &[&[c]]).times(&divisor, Algebra::Shift));
    assert_eq!(gcrd(&pair, Algebra::Shift).divisor, divisor);
}

#[test]
fn a_zero_operator_is_named() {
    let operators = [complex(&[], &[&[1]]), ComplexOperator::default()];
    assert_eq!(Solver::new().complex_gcrd(&operators), Err(Error::ZeroOperator(2)));
}
