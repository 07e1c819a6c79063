//! Operators with the structure that dense random ones lack: sparse, in a power of t, symmetric, with
//! repeated factors, or with multiples of the exact solver's primes.

use gcrd_exact::{Algebra, Integer, Operator, Rational};

/// A source of structured operators over the integers.
pub struct Structured<Choose> {
    choose: Choose,
    most_degree: usize,
    primes: Vec<u64>,
}

impl<Choose: FnMut(usize) -> usize> Structured<Choose> {
    /// `choose(n)` is a number below n, from a seeded stream or from a fuzzer's bytes.
    pub fn new(choose: Choose) -> Self {
        Self { choose, most_degree: 40, primes: Vec::new() }
    }

    /// The highest degree of a factor; the default is 40.
    pub fn with_degree(self, most_degree: usize) -> Self {
        Self { most_degree, ..self }
    }

    /// Makes some coefficients multiples of the [`kernel_primes`], or differ by such multiples.
    pub fn with_primes(self) -> Self {
        Self { primes: kernel_primes(), ..self }
    }

    /// Either ring.
    pub fn algebra(&mut self) -> Algebra {
        self.pick(&[Algebra::Differential, Algebra::Shift])
    }

    /// Two left multiples of one operator. The cofactors may be equal, or be that operator again.
    pub fn multiples(&mut self, algebra: Algebra) -> [Operator; 2] {
        let divisor = self.operator(3, self.most_degree);
        let cofactor_degree = self.pick(&[0, 1, self.most_degree / 4]);
        let first = self.operator(2, cofactor_degree);
        let second = match (self.choose)(8) {
            0 if divisor.order() < 2 => divisor.clone(),
            1 => first.clone(),
            2 => &first + &self.operator(1, 1).scaled(&self.product_of_primes()),
            _ => self.operator(2, cofactor_degree),
        };
        let second = if second.is_zero() { first.clone() } else { second };
        [first, second].map(|cofactor| cofactor.times(&divisor, algebra))
    }

    /// An operator other than zero. All its polynomials are in one power of t.
    pub fn operator(&mut self, most_order: usize, most_degree: usize) -> Operator {
        let (order, step) = ((self.choose)(most_order + 1), self.pick(&[1, 1, 1, 2, 3, 4, 8]));
        let spread = |polynomial: Operator| {
            let mut row = vec![Rational::ZERO; polynomial.degree() * step + 1];
            let coefficients = polynomial.rows().iter().flatten().cloned();
            row.iter_mut().step_by(step).zip(coefficients).for_each(|(entry, c)| *entry = c);
            row
        };
        let mut rows: Vec<_> =
            (0..=order).map(|_| spread(self.polynomial(most_degree / step))).collect();
        for row in &mut rows[..order] {
            if (self.choose)(4) == 0 {
                row.clear();
            }
        }
        Operator::from_rows(rows)
    }

    /// A polynomial other than zero.
    fn polynomial(&mut self, most_degree: usize) -> Operator {
        let degree = (self.choose)(most_degree + 1);
        let mut row = vec![Rational::ZERO; degree + 1];
        match (self.choose)(6) {
            0 => {
                let sign = Rational::from(self.pick(&[1, -1]));
                for power in [0, (self.choose)(degree / 2 + 1)] {
                    row[power] = self.coefficient();
                    row[degree - power] = &row[power] * &sign;
                }
            }
            1 => {
                let base = self.polynomial(most_degree / 3);
                return &(&base * &base) * &base;
            }
            2 => row.iter_mut().take(3).for_each(|c| *c = self.coefficient()),
            _ => {
                for power in [degree, self.pick(&[degree, 0, degree / 2, degree.min(1)])] {
                    row[power] = self.coefficient();
                }
            }
        }
        Operator::from_rows([row])
    }

    /// A number other than zero.
    fn coefficient(&mut self) -> Rational {
        let small = Rational::from(self.pick(&[1, 1, -1, 2, -2, 3, -3]));
        match (self.choose)(16) {
            0 => small * self.product_of_primes(),
            1 if !self.primes.is_empty() => small + self.product_of_primes(),
            _ => small,
        }
    }

    /// One prime, those of one field, or those of two; 1 where no primes were asked for.
    fn product_of_primes(&mut self) -> Rational {
        let (first, count) = self.pick(&[(0, 1), (2, 1), (5, 1), (0, 4), (4, 4), (0, 8)]);
        let primes = self.primes.iter().skip(first).take(count);
        primes.map(|&prime| Integer::from(prime)).product::<Integer>().into()
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[(self.choose)(choices.len())]
    }
}

/// The first eight primes of the exact solver: the largest c·2²⁵ + 1 below 2⁵⁰ modulo which 3 is no square.
pub fn kernel_primes() -> Vec<u64> {
    let passes_proth = |&candidate: &u64| {
        let (modulus, exponent) = (u128::from(candidate), candidate / 2);
        let step = |power: u128, bit: u32| {
            power * power % modulus * if exponent >> bit & 1 == 1 { 3 } else { 1 } % modulus
        };
        (0..50).rev().fold(1, step) == modulus - 1
    };
    (0..1 << 25).rev().map(|c: u64| (c << 25) + 1).filter(passes_proth).take(8).collect()
}
