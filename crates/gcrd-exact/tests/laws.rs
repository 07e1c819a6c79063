//! The laws of the Euclidean operations, against Euclid's algorithm on pseudo-remainders.

use std::cell::Cell;

use gcrd_exact::{Algebra, CommonDivisor, Error, Integer, Operator, Rational, Solver};
use gcrd_testkit::Random;
use gcrd_testkit::euclid::{assert_laws, last_remainder};

fn draw(random: &mut Random, most_order: usize) -> Operator {
    let (order, degree) = (random.size(0..=most_order), random.size(0..=2));
    let whole = random.integer_operator(order, degree);
    let sparse = whole
        .map(|i, j, c| if (i, j) == (order, degree) || random.size(0..=2) > 0 { c } else { 0.0 });
    Operator::from_floats(&sparse)
        .unwrap()
        .scaled(&(Rational::ONE / Integer::from(random.size(1..=6))))
}

/// Two or three multiples of one operator.
fn multiples(random: &mut Random) -> Vec<Operator> {
    let divisor = draw(random, 2);
    (0..random.size(2..=3)).map(|_| &draw(random, 2) * &divisor).collect()
}

/// The leading coefficient times this power of D.
fn lead(operator: &Operator, power: usize) -> Operator {
    Operator::from_rows(vec![vec![]; power].into_iter().chain(operator.rows().last().cloned()))
}

fn euclid(f: Operator, g: Operator) -> Operator {
    last_remainder(f, g, Algebra::Differential)
}

fn assert_primitive(operator: &Operator) {
    let as_constants = |row: &Vec<Rational>| Operator::from_rows(row.iter().map(|c| [c.clone()]));
    assert_eq!(operator.rows().iter().map(as_constants).reduce(euclid).unwrap().order(), 0);
    let numbers = || operator.rows().iter().flatten();
    assert!(numbers().all(|c| c.denominator().is_one()));
    assert!([2, 3, 5, 7].iter().all(|prime| numbers().any(|c| c.numerator() % prime != 0)));
    assert!(numbers().last().unwrap() > &Rational::ZERO);
}

fn assert_divides(found: &CommonDivisor, operators: &[Operator]) {
    assert_eq!(found.cofactors.len(), operators.len());
    for (cofactor, operator) in found.cofactors.iter().zip(operators) {
        assert!(cofactor.denominator.order() == 0 && !cofactor.denominator.is_zero());
        assert_eq!(&cofactor.denominator * operator, &cofactor.numerator * &found.divisor);
    }
}

#[test]
fn products_are_those_of_floats_and_adjoints_reverse_them() {
    let mut random = Random::new(1);
    for _ in 0..20 {
        let floats = [random.integer_operator(3, 2), random.integer_operator(2, 3)];
        let [a, b] = floats.each_ref().map(|x| Operator::from_floats(x).unwrap());
        assert_eq!((&a * &b).to_floats().unwrap(), &floats[0] * &floats[1]);
        let c = draw(&mut random, 3);
        assert_eq!((&a * &c).adjoint(), &c.adjoint() * &a.adjoint());
    }
}

#[test]
fn the_gcrd_is_that_of_euclid_and_bezout_reaches_it() {
    let mut random = Random::new(2);
    for _ in 0..150 {
        let operators = multiples(&mut random);
        let found = Solver::new().bezout(&operators).unwrap();
        let (gcrd, plain) =
            (&found.gcrd.divisor, operators.iter().cloned().reduce(euclid).unwrap());
        assert_eq!(&lead(&plain, 0) * gcrd, &lead(gcrd, 0) * &plain);
        assert_primitive(gcrd);
        assert_divides(&found.gcrd, &operators);
        let terms = found.multipliers.iter().zip(&operators);
        let sum = terms.fold(Operator::default(), |sum, (a, f)| &sum + &(a * f));
        assert!(!sum.is_zero() && sum == &found.scale * gcrd);
    }
}

#[test]
fn the_lclm_is_a_multiple_of_the_least_order() {
    let mut random = Random::new(3);
    for _ in 0..60 {
        let operators = multiples(&mut random);
        let found = Solver::new().lclm(&operators).unwrap();
        for (cofactor, operator) in found.cofactors.iter().zip(&operators) {
            assert_eq!(&cofactor.denominator * &found.multiple, &cofactor.numerator * operator);
        }
        let (last, others) = operators.split_last().unwrap();
        let rest = Solver::new().lclm(others).unwrap().multiple;
        let shared = euclid(rest.clone(), last.clone());
        assert_eq!(found.multiple.order() + shared.order(), rest.order() + last.order());
        assert_eq!(Solver::new().primitive(&found.multiple).unwrap().divisor, found.multiple);
    }
}

#[test]
fn left_divisors_contents_and_polynomials() {
    let mut random = Random::new(4);
    for _ in 0..60 {
        let right = multiples(&mut random);
        let left: Vec<Operator> = right.iter().map(Operator::adjoint).collect();
        let found = Solver::new().gcld(&left).unwrap();
        assert_eq!(found.divisor.order(), right.iter().cloned().reduce(euclid).unwrap().order());
        for (cofactor, operator) in found.cofactors.iter().zip(&left) {
            assert_eq!(operator * &cofactor.denominator, &found.divisor * &cofactor.numerator);
        }

        let content = draw(&mut random, 0);
        let operator = &content * &right[0];
        let split = Solver::new().primitive(&operator).unwrap();
        assert_primitive(&split.divisor);
        assert_divides(&split, &[operator]);

        let polynomials = [(); 3].map(|()| &draw(&mut random, 0) * &content);
        let common = Solver::new().polynomial_gcd(&polynomials).unwrap();
        assert_divides(&common, &polynomials);
        let rows = common.cofactors.iter().map(|cofactor| cofactor.numerator.rows()[0].clone());
        let together = Operator::from_rows(rows);
        assert_eq!(Solver::new().primitive(&together).unwrap().divisor.degree(), together.degree());
    }
}

#[test]
fn coefficients_of_a_thousand_digits() {
    let huge = |base: i32, power| Integer::from(base).pow(power) + 1;
    let divisor =
        Operator::from_rows([vec![huge(-7, 1201), 1.into()], vec![huge(3, 2000), huge(10, 999)]]);
    let pair =
        [[[1, 0], [1, 0]], [[3, 0], [0, 1]]].map(|rows| &Operator::from_rows(rows) * &divisor);
    assert_eq!(Solver::new().gcrd(&pair).unwrap().divisor, divisor);
}

#[test]
fn bad_problems_are_refused_and_long_ones_can_be_stopped() {
    let (solver, d) = (Solver::new(), Operator::from_rows([[0], [1]]));
    assert_eq!(solver.gcrd(&[]), Err(Error::NoOperator));
    assert_eq!(solver.lclm(&[d.clone(), Operator::default()]), Err(Error::ZeroOperator(2)));
    assert_eq!(solver.polynomial_gcd(&[d]), Err(Error::NotAPolynomial(1)));
    let huge = Operator::from_rows(vec![vec![]; 900].into_iter().chain([vec![1; 900]]));
    assert!(matches!(solver.gcrd(&[huge.clone(), huge.clone()]), Err(Error::TooLarge { .. })));
    assert!(matches!(solver.lclm(&[huge.clone(), huge]), Err(Error::TooLarge { .. })));

    let pair: Vec<Operator> =
        Random::new(5).sized(4, 0.0).clean.iter().flat_map(Operator::from_floats).collect();
    let polls = Cell::new(0);
    let cancelled = || polls.replace(polls.get() + 1) >= 30;
    assert_eq!(Solver::new().with_cancel(&cancelled).lclm(&pair), Err(Error::Interrupted));
    assert_eq!(polls.get(), 31);
}

#[test]
fn a_quotient_undoes_a_product_and_a_polynomial_divides_everything() {
    let mut random = Random::new(7);
    for algebra in [Algebra::Differential, Algebra::Shift].repeat(5) {
        let solver = Solver::new().with_algebra(algebra);
        let [left, right, polynomial] = [(2, 2), (1, 2), (0, 2)].map(|(order, degree)| {
            let whole = random.exact_operator(order, degree);
            whole.scaled(&"-2/3".parse().unwrap())
        });
        let product = left.times(&right, algebra);
        for divisor in [&right, &polynomial] {
            let quotient = solver.divide(&product, divisor).unwrap().unwrap();
            assert_eq!(
                &quotient.denominator * &product,
                quotient.numerator.times(divisor, algebra)
            );
        }
        assert_eq!(solver.divide(&product, &right).unwrap().unwrap().denominator.degree(), 0);
        let spoiled = &product + &Operator::from_rows([[1]]);
        assert_eq!(solver.divide(&spoiled, &right), Ok(None));
    }
}

/// Like the operators of periods: low order, high degree, long integers and a multiple singular point.
fn period(random: &mut Random, order: usize, degree: usize) -> Operator {
    let mut draw = |order, degree| random.exact_operator(order, degree);
    let long =
        &draw(order, degree).scaled(&Integer::from(7).pow(150).into()) + &draw(order, degree);
    &long * &Operator::from_rows([[0, 0, 1]])
}

#[test]
fn large_relations_hold_in_integers_and_are_the_same_on_any_number_of_threads() {
    let mut random = Random::new(8);
    for algebra in [Algebra::Differential, Algebra::Shift] {
        let pair = [period(&mut random, 4, 20), period(&mut random, 3, 14)];
        let solver = Solver::new().with_algebra(algebra).with_threads(1);
        let (lclm, bezout) = (solver.lclm(&pair).unwrap(), solver.bezout(&pair).unwrap());
        assert_eq!(lclm.multiple.order(), 7);
        for (cofactor, operator) in lclm.cofactors.iter().zip(&pair) {
            assert_eq!(
                &cofactor.denominator * &lclm.multiple,
                cofactor.numerator.times(operator, algebra)
            );
        }
        let [a, b] = [0, 1].map(|side| bezout.multipliers[side].times(&pair[side], algebra));
        assert!(!bezout.scale.is_zero() && &a + &b == bezout.scale);
        for threads in [2, 5] {
            assert_eq!(solver.with_threads(threads).lclm(&pair).unwrap(), lclm);
        }
        let polls = Cell::new(0);
        let cancelled = || polls.replace(polls.get() + 1) >= 150;
        assert_eq!(
            solver.with_threads(3).with_cancel(&cancelled).lclm(&pair),
            Err(Error::Interrupted)
        );
    }
}

#[test]
fn a_sparse_divisor_is_not_taken_for_one_of_low_degree() {
    let divisor = Operator::from_rows([vec![0, 0, 0, 0, 0, 0, 1], vec![1, 1]]);
    for algebra in [Algebra::Differential, Algebra::Shift] {
        let multiple = Operator::from_rows([[1], [1]]).times(&divisor, algebra);
        let found = Solver::new().with_algebra(algebra).gcrd(&[divisor.clone(), multiple]);
        assert_eq!(found.unwrap().divisor, divisor);
    }
}

#[test]
fn the_laws_hold_on_structured_pairs() {
    let mut random = Random::new(1);
    let mut source = random.structured().with_primes();
    for _ in 0..200 {
        let algebra = source.algebra();
        assert_laws(&source.multiples(algebra), algebra);
    }
}

#[test]
fn clearing_long_denominators_can_be_stopped() {
    let fraction = |k: usize| Rational::ONE / (Integer::from(10).pow(4000) + k);
    let operator =
        Operator::from_rows([(1..=30).map(fraction).collect::<Vec<_>>(), vec![Rational::ONE]]);
    let polls = Cell::new(0);
    let counted = || polls.replace(polls.get() + 1) == usize::MAX;
    Solver::new().with_cancel(&counted).primitive(&operator).unwrap();
    // The limit, the common denominator, the products and the content each pass over all coefficients.
    assert!(polls.get() > 100, "{}", polls.get());
}
