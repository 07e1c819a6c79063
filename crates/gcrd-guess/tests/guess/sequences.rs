//! Sequences from their definitions, and their known equations.

use dashu_base::{Abs, EstimatedLog2};
use gcrd_exact::{Algebra, Integer, Operator, Rational};
use gcrd_guess::{Equation, Guess, Guesser, Terms};

pub(crate) fn factorial(n: usize) -> Integer {
    (1..=n).map(Integer::from).product()
}

pub(crate) fn binomial(n: usize, k: usize) -> Integer {
    if k > n { Integer::ZERO } else { factorial(n) / factorial(k) / factorial(n - k) }
}

pub(crate) fn apery(n: usize) -> Integer {
    (0..=n).map(|k| (binomial(n, k) * binomial(n + k, k)).pow(2)).sum()
}

pub(crate) fn apery_recurrence() -> Operator {
    Operator::from_rows([[1, 3, 3, 1], [-117, -231, -153, -34], [8, 12, 6, 1]])
}

pub(crate) fn catalan(n: usize) -> Integer {
    binomial(2 * n, n) / (n + 1)
}

/// The Taylor coefficients of a solution of y″ = t·y. Two in three are zero.
pub(crate) fn airy(n: usize) -> Rational {
    let below: Integer = (1..=n / 3).map(|k| Integer::from(3 * k * (3 * k - 1))).product();
    Rational::from(u8::from(n.is_multiple_of(3))) / below
}

pub(crate) fn first<T: Into<Rational>>(count: usize, term: impl Fn(usize) -> T) -> Vec<Rational> {
    (0..count).map(|n| term(n).into()).collect()
}

pub(crate) fn power(base: i64, exponent: usize) -> Rational {
    Integer::from(base).pow(exponent).into()
}

/// `values`, rounded to so many significant digits.
pub(crate) fn rounded(values: &[Rational], digits: u32) -> Terms {
    let round = |value: &Rational| {
        if value.is_zero() {
            return Rational::ZERO;
        }
        let below = (value.log2_est() * std::f32::consts::LOG10_2) as isize - digits as isize - 2;
        let mut unit = power(10, 1).pow(below);
        while (value / &unit).abs() >= power(10, digits as usize) {
            unit *= Rational::from(10);
        }
        &unit * (value / &unit).round()
    };
    Terms::rounded(values.iter().map(round), digits).unwrap()
}

pub(crate) fn in_ring(algebra: Algebra) -> Guesser<'static> {
    Guesser::new().with_algebra(algebra)
}

pub(crate) fn guess(values: &[Rational]) -> Guess {
    Guesser::new().guess(&Terms::exact(values.to_vec())).unwrap()
}

pub(crate) fn shape(equation: &Equation) -> (usize, usize) {
    (equation.operator.order(), equation.operator.degree())
}

/// Whether the `recurrence` holds for all `values`, of which the first has the index `offset`.
pub(crate) fn annihilates(recurrence: &Operator, values: &[Rational], offset: i64) -> bool {
    values.windows(recurrence.order() + 1).zip(offset..).all(|(window, n)| {
        let at = |row: &Vec<Rational>| {
            row.iter().rfold(Rational::ZERO, |sum, c| sum * Rational::from(n) + c)
        };
        let terms = recurrence.rows().iter().zip(window);
        terms.fold(Rational::ZERO, |sum, (row, term)| sum + at(row) * term).is_zero()
    })
}

/// Each wrong term that `guess` names, with its expected value.
pub(crate) fn wrong_terms(guess: &Guess) -> Vec<(i64, Rational)> {
    let terms = guess.near_miss.iter().flat_map(|missed| &missed.terms);
    terms.map(|term| (term.index, term.expected.clone())).collect()
}
