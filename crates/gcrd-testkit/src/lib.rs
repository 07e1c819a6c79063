//! Seeded random operators and planted problems, shared by the tests and the benchmarks.
//!
//! ```
//! let planted = gcrd_testkit::Random::new(1).sized(2, 1e-10);
//! assert_eq!(planted.noisy[0].order(), 4);
//! ```

pub mod euclid;
mod measured;
mod structured;

use std::ops::RangeInclusive;

use gcrd_ore::{Complex64, ComplexOperator, Operator};

pub use self::measured::{Errors, Measurement};
pub use self::structured::{Structured, kernel_primes};

/// A seeded source of operators.
pub struct Random(fastrand::Rng);

/// Left multiples of one operator, with and without noise.
pub struct Planted {
    /// The common right factor.
    pub divisor: Operator,
    /// The exact multiples.
    pub clean: Vec<Operator>,
    /// The multiples with noise.
    pub noisy: Vec<Operator>,
}

impl Random {
    /// The stream for this seed.
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    /// A source of structured operators that draws on this stream.
    pub fn structured(&mut self) -> Structured<impl FnMut(usize) -> usize> {
        Structured::new(|count| self.0.usize(..count))
    }

    /// A uniform integer.
    pub fn size(&mut self, range: RangeInclusive<usize>) -> usize {
        self.0.usize(range)
    }

    /// Uniform in [-1, 1).
    pub fn uniform(&mut self) -> f64 {
        2.0 * self.0.f64() - 1.0
    }

    /// Coefficients uniform in [-1, 1).
    pub fn operator(&mut self, order: usize, degree: usize) -> Operator {
        Operator::from_fn(order, degree, |_, _| self.uniform())
    }

    /// Real and imaginary parts uniform in [-1, 1).
    pub fn complex_operator(&mut self, order: usize, degree: usize) -> ComplexOperator {
        ComplexOperator::new(self.operator(order, degree), self.operator(order, degree))
    }

    /// Integer coefficients in [-9, 9], of exactly this order and degree.
    pub fn integer_operator(&mut self, order: usize, degree: usize) -> Operator {
        loop {
            let drawn = Operator::from_fn(order, degree, |_, _| f64::from(self.0.i8(-9..=9)));
            if drawn.coefficient(order, degree) != 0.0 {
                return drawn;
            }
        }
    }

    /// An [`integer_operator`](Self::integer_operator) in exact numbers.
    pub fn exact_operator(&mut self, order: usize, degree: usize) -> gcrd_exact::Operator {
        gcrd_exact::Operator::from_floats(&self.integer_operator(order, degree)).expect("finite")
    }

    /// `operator` plus dense uniform noise of the given norm.
    pub fn perturbed(&mut self, operator: &Operator, noise: f64) -> Operator {
        operator + &self.operator(operator.order(), operator.degree()).normalized().scaled(noise)
    }

    /// Multiples of `divisor` by each cofactor, with noise of this size relative to each norm.
    pub fn multiples(&mut self, cofactors: &[Operator], divisor: Operator, noise: f64) -> Planted {
        let clean: Vec<Operator> = cofactors.iter().map(|u| u * &divisor).collect();
        let noisy = clean.iter().map(|f| self.perturbed(f, noise * f.norm())).collect();
        Planted { divisor, clean, noisy }
    }

    /// `operators` with each coefficient off by up to this share of itself.
    pub fn blurred(&mut self, operators: &[Operator], noise: f64) -> Vec<Operator> {
        operators.iter().map(|f| f.map(|_, _, c| c * (1.0 + noise * self.uniform()))).collect()
    }

    /// `operator` with each coefficient moved by `noise` of its modulus.
    pub fn complex_blurred(&mut self, operator: &ComplexOperator, noise: f64) -> ComplexOperator {
        operator.map(|_, _, c| c * (1.0 + Complex64::from_polar(noise, 4.0 * self.uniform())))
    }

    /// Multiples of a uniform divisor by uniform cofactors, all of one degree.
    pub fn planted(
        &mut self,
        cofactor_orders: &[usize],
        order: usize,
        degree: usize,
        noise: f64,
    ) -> Planted {
        let cofactors: Vec<_> = cofactor_orders.iter().map(|&o| self.operator(o, degree)).collect();
        let divisor = self.operator(order, degree);
        self.multiples(&cofactors, divisor, noise)
    }

    /// The benchmark pair of size `k`: integer factors of order and degree `k`.
    pub fn sized(&mut self, k: usize, noise: f64) -> Planted {
        let [u, v, divisor] = [(); 3].map(|()| self.integer_operator(k, k));
        self.multiples(&[u, v], divisor, noise)
    }
}

impl Planted {
    /// The distance from the noisy operators to the clean ones, in the relative norm.
    pub fn distance(&self) -> f64 {
        let pairs = self.noisy.iter().zip(&self.clean);
        pairs.map(|(noisy, clean)| (noisy - clean).norm() / noisy.norm()).fold(0.0, f64::hypot)
    }
}
