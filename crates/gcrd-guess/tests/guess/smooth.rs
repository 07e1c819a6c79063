//! Smooth sequences without a recurrence fit many equations within their rounding, and must get none.

use dashu_base::UnsignedAbs;
use gcrd_exact::Algebra::{Differential, Shift};
use gcrd_exact::{Integer, Rational};
use gcrd_testkit::Random;

use crate::sequences::*;

/// Irrational numbers are computed to about this many bits.
const BITS: usize = 320;

fn number(n: usize) -> Rational {
    n.into()
}

fn short(x: Rational) -> Rational {
    Rational::from((x * power(2, BITS)).round()) / power(2, BITS)
}

fn root(x: Rational, degree: usize) -> Rational {
    Rational::from((x * power(2, BITS * degree)).round().unsigned_abs().nth_root(degree))
        / power(2, BITS)
}

/// Σ `coefficient`(k)·xᵏ, for terms that fall as 2⁻³ᵏ.
fn series(x: Rational, coefficient: impl Fn(usize) -> Rational) -> Rational {
    (0..BITS / 3).rfold(Rational::ZERO, |sum, k| short(sum * &x + coefficient(k)))
}

fn exp(x: Rational) -> Rational {
    short(series(x / power(2, 4), |k| Rational::ONE / factorial(k)).pow(16))
}

fn log(x: Rational) -> Rational {
    let near_one = root(x, 16);
    let ratio = short((&near_one - Rational::ONE) / (near_one + Rational::ONE));
    number(32) * &ratio * series(ratio.pow(2), |k| Rational::ONE / number(2 * k + 1))
}

fn sum(n: usize, term: impl Fn(usize) -> Rational) -> Rational {
    (0..=n).fold(Rational::ZERO, |sum, k| sum + term(k))
}

fn inverse(x: impl Into<Rational>) -> Rational {
    Rational::ONE / x.into()
}

fn fibonacci(n: usize) -> Rational {
    sum(n, |k| binomial(n - k, k).into())
}

/// Each from n = 1 on.
const SEQUENCES: [fn(usize) -> Rational; 36] = [
    |n| root(number(n + 1), 2),
    |n| root(number(n), 3),
    |n| root(number(n * n + 1), 2),
    |n| root(number(n + 1), n + 1),
    |n| root(factorial(n).into(), 2),
    |n| root(catalan(n).into(), 2),
    |n| root(factorial(n).into(), n),
    |n| sum(n, |k| root(number(k), 2)),
    |n| log(number(n + 1)),
    |n| inverse(log(number(n + 1))),
    |n| number(n) * log(number(n + 1)),
    |n| log(Rational::ONE + inverse(n)),
    |n| log(log(number(n + 2))),
    |n| sum(n, |k| log(number(k + 1))),
    |n| exp(inverse(n)),
    |n| exp(root(number(n), 2)),
    |n| exp(log(number(n + 1)).pow(2)),
    |n| series(inverse(n * n), |k| power(-1, k) / factorial(2 * k)),
    |n| power(n as i64, n),
    |n| power(n as i64, n) / factorial(n),
    |n| (Rational::ONE + inverse(n)).pow(n as isize),
    |n| inverse(sum(n, |k| inverse(k + 1))),
    |n| inverse(power(2, n) - Rational::ONE),
    |n| inverse(power(3, n) + Rational::ONE),
    |n| inverse(power(1000, n) - Rational::ONE),
    |n| (power(4, n) - Rational::ONE) / (power(4, n) + Rational::ONE),
    |n| inverse(fibonacci(n)),
    |n| fibonacci(n + 1) / fibonacci(n),
    |n| inverse(factorial(n) + 1),
    |n| Rational::from(apery(n + 1)) / apery(n),
    |n| sum(150, |k| short(inverse(power(k as i64 + 1, 2 * n)))),
    |n| (1..=n).fold(Rational::ONE, |product, k| product * (Rational::ONE - inverse(power(2, k)))),
    |n| (number(99) / number(100)).pow((n * n) as isize),
    |n| sum(n, |k| inverse(power(k as i64 + 1, k + 1))),
    |n| sum(n, |k| inverse(power(2, k * k))),
    |n| inverse(sum(n, |k| inverse((k + 1).pow(2)))),
];

#[test]
fn none_gets_an_equation() {
    let mut random = Random::new(1);
    for (index, term) in SEQUENCES.iter().enumerate() {
        let values = first(32, |n| term(n + 1));
        for (digits, algebra) in [4, 8, 12, 16, 30, 60]
            .into_iter()
            .flat_map(|digits| [(digits, Shift), (digits, Differential)])
        {
            let scale = Rational::try_from(2.0 + random.uniform()).unwrap();
            let scaled: Vec<Rational> =
                values[..random.size(16..=32)].iter().map(|value| value * &scale).collect();
            let guess = in_ring(algebra).guess(&rounded(&scaled, digits)).unwrap();
            assert_eq!(guess.equation, None, "sequence {index}, {digits} digits, {algebra:?}");
        }
    }
}

/// Within the rounding, all but the first few of these terms are 1.
#[test]
fn a_sequence_that_soon_reaches_its_limit_gets_none() {
    let exponents: [fn(usize) -> usize; 2] = [|n| n * n, |n| 1 << n.min(10)];
    for exponent in exponents {
        let values = first(32, |n| Rational::ONE + inverse(Integer::ONE << exponent(n)));
        for (digits, algebra) in
            [4, 30, 33, 38].into_iter().flat_map(|digits| [(digits, Shift), (digits, Differential)])
        {
            let guess = in_ring(algebra).guess(&rounded(&values, digits)).unwrap();
            assert_eq!(guess.equation, None, "{digits} digits, {algebra:?}");
        }
    }
}

/// Small integers meet the first few of these fractions exactly, and the others nearly.
#[test]
fn reciprocals_of_fibonacci_numbers_get_none() {
    for count in [28, 30, 32] {
        let values = first(count, |n| inverse(fibonacci(n)));
        for digits in [11, 12] {
            let guess = in_ring(Shift).guess(&rounded(&values, digits)).unwrap();
            assert_eq!(guess.equation, None, "{count} terms of {digits} digits");
        }
    }
}

/// Each singular value is then millions of times the next.
#[test]
fn a_sequence_that_hardly_changes_gets_no_floats() {
    let values = first(60, |n| log(number(1_000_000 + n)));
    let guesser = in_ring(Shift).with_order(2).with_degree(1);
    assert_eq!(guesser.guess(&rounded(&values, 45)).unwrap().equation, None);
}
