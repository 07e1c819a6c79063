//! Sparse, symmetric and repeated factors, rounded or as the source of terms. The exact solver is the oracle.

use gcrd::exact::{self, Rational, Solver};
use gcrd::guess::{Guesser, Terms};
use gcrd::{Algebra, Options, Status};
use gcrd_testkit::Random;

use crate::common::{oracle, rounded};

#[test]
fn rounded_pairs_keep_their_factor_and_no_bound_excludes_it() {
    let mut random = Random::new(1);
    let mut source = random.structured().with_degree(12);
    let (mut planted, mut recovered) = (0, 0);
    for _ in 0..200 {
        let algebra = source.algebra();
        let pair = source.multiples(algebra);
        let order = Solver::new().with_algebra(algebra).gcrd(&pair).unwrap().divisor.order();
        let given = pair.map(|operator| rounded(&operator.to_floats().unwrap(), 12));
        let options = Options::new().with_digits(12).with_algebra(algebra);
        let answer = gcrd::find(&given, &options).unwrap();
        assert!(answer.order() >= order || !answer.is_highest_order(), "{given:?}");
        if answer.status == Status::Found && algebra == Algebra::Differential {
            oracle::assert_certificate(&given, &answer);
        }
        planted += usize::from(order > 0);
        recovered += usize::from(order > 0 && answer.order() >= order);
    }
    assert!(planted > 120 && recovered == planted, "{recovered} of {planted}");
}

/// The solution of `recurrence` that begins with 1, 2, …; `None` if its leading coefficient vanishes.
fn solution(recurrence: &exact::Operator, count: usize) -> Option<Vec<Rational>> {
    let order = recurrence.order();
    let mut terms: Vec<Rational> = (1..=order).map(Rational::from).collect();
    for n in 0..count - order {
        let at = |row: &Vec<Rational>| {
            row.iter().rfold(Rational::ZERO, |sum, c| sum * Rational::from(n + 1) + c)
        };
        let leading = Some(at(&recurrence.rows()[order])).filter(|value| !value.is_zero())?;
        let lower = recurrence.rows().iter().zip(&terms[n..]);
        terms.push(lower.fold(Rational::ZERO, |sum, (row, term)| sum - at(row) * term) / leading);
    }
    Some(terms)
}

#[test]
fn guesses_divide_the_recurrence_that_made_the_terms() {
    let mut random = Random::new(2);
    let mut source = random.structured().with_primes();
    let (solver, mut tried) = (Solver::new().with_algebra(Algebra::Shift), 0);
    for _ in 0..200 {
        let recurrence = source.operator(3, 8);
        let count = (recurrence.order() + 1) * (recurrence.degree() + 2) + 8;
        let is_recurrence = recurrence.order() > 0 && !recurrence.rows()[0].is_empty();
        let Some(terms) = solution(&recurrence, count).filter(|_| is_recurrence) else { continue };
        // Zeros confirm no equation.
        if terms.iter().any(Rational::is_zero) {
            continue;
        }
        tried += 1;
        let guess = Guesser::new().guess(&Terms::exact(terms.clone()).with_offset(1)).unwrap();
        let equation = guess.equation.unwrap_or_else(|| panic!("{recurrence:?}"));
        assert!(
            solver.divide(&recurrence, &equation.operator).unwrap().is_some(),
            "{recurrence:?}"
        );

        let within_rounding =
            Guesser::new().guess(&Terms::rounded(terms, 30).unwrap().with_offset(1)).unwrap();
        let contains = |shape: &gcrd::guess::Shape| {
            shape.order >= recurrence.order() && shape.degree >= recurrence.degree()
        };
        assert!(!within_rounding.excluded.iter().any(contains), "{recurrence:?}");
    }
    assert!(tried > 60, "{tried}");
}
