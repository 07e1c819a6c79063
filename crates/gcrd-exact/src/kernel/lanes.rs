//! The one primitive, a·b + c modulo four primes between 2⁴⁹ and 2⁵⁰, in doubles.
//!
//! The quotient q is (a·b + c)/p, rounded. For |a|, |c| < p and |b| ≤ 2⁵⁰ its three roundings err by
//! at most 3/8, so |a·b + c − q·p| ≤ 7p/8. That difference is then computed exactly: with AVX2 by
//! fused multiply-adds, and elsewhere in wrapping integers.

use std::array::from_fn;
use std::ops::Neg;

#[cfg(target_arch = "x86_64")]
use pulp::x86::V3;

pub(crate) const LANES: usize = 4;

/// Adding and subtracting this rounds a number below 2⁵¹ to an integer.
const ROUNDER: f64 = (3_u64 << 51) as f64;

/// For each prime p, an integer strictly between −p and p.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Residue(pub(crate) [f64; LANES]);

/// Ascending coefficients, or values at points.
pub(crate) type Residues = Vec<Residue>;

impl Residue {
    pub(crate) const ZERO: Self = Self([0.0; LANES]);
    pub(crate) const ONE: Self = Self([1.0; LANES]);

    #[inline(always)]
    pub(crate) fn small(value: u32) -> Self {
        Self([f64::from(value); LANES])
    }

    /// The residue of an integer whose magnitude is below 2⁴⁹.
    #[inline(always)]
    pub(crate) fn signed(value: i64) -> Self {
        Self([value as f64; LANES])
    }

    /// Whether the residue is zero modulo every prime.
    #[inline(always)]
    pub(crate) fn is_zero(self) -> bool {
        self.0 == Self::ZERO.0
    }

    /// Whether the residue is zero modulo no prime.
    pub(crate) fn is_unit(self) -> bool {
        !self.0.contains(&0.0)
    }
}

impl Neg for Residue {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        let [a, b, c, d] = self.0;
        Self([-a, -b, -c, -d])
    }
}

/// The primes, and the instructions for them. The arithmetic is fast only inside [`Self::vectorized`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lanes {
    pub(super) primes: [f64; LANES],
    pub(super) reciprocals: [f64; LANES],
    #[cfg(target_arch = "x86_64")]
    avx2: Option<V3>,
}

impl Lanes {
    pub(super) fn new(primes: [u64; LANES]) -> Self {
        Self {
            primes: primes.map(|prime| prime as f64),
            reciprocals: primes.map(|prime| 1.0 / prime as f64),
            #[cfg(target_arch = "x86_64")]
            avx2: V3::try_new(),
        }
    }

    /// A copy that uses no vector instructions.
    pub(super) fn scalar(self) -> Self {
        Self {
            #[cfg(target_arch = "x86_64")]
            avx2: None,
            ..self
        }
    }

    /// Runs `kernel`, compiled for this processor. It must be marked `#[inline(always)]`, and loop
    /// with `for`: what is not inlined here is compiled for the oldest processor.
    #[inline(always)]
    pub(super) fn vectorized<T>(&self, kernel: impl FnOnce(Self) -> T) -> T {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = self.avx2 {
            return avx2.vectorize(
                #[inline(always)]
                || kernel(Self { avx2: Some(avx2), ..*self }),
            );
        }
        kernel(self.scalar())
    }

    /// a·b + c.
    #[inline(always)]
    pub(crate) fn mul_add(self, a: Residue, b: Residue, c: Residue) -> Residue {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = self.avx2 {
            return self.fused_mul_add(avx2, a, b, c);
        }
        Residue(from_fn(|lane| {
            let (a, b, c) = (a.0[lane], b.0[lane], c.0[lane]);
            let quotient = ((a * b + c) * self.reciprocals[lane] + ROUNDER) - ROUNDER;
            let prime = self.primes[lane] as i64;
            let multiple = (quotient as i64).wrapping_mul(prime);
            let rest = (a as i64).wrapping_mul(b as i64).wrapping_sub(multiple) + c as i64;
            // With one rounding more than when fused, the rest may reach p.
            (if rest.abs() < prime { rest } else { rest - rest.signum() * prime }) as f64
        }))
    }

    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    fn fused_mul_add(self, avx2: V3, a: Residue, b: Residue, c: Residue) -> Residue {
        use pulp::cast;
        let (a, b, c, rounder) = (cast(a.0), cast(b.0), cast(c.0), avx2.splat_f64x4(ROUNDER));
        let high = avx2.mul_f64x4(a, b);
        let low = avx2.add_f64x4(avx2.mul_sub_f64x4(a, b, high), c);
        let raised = avx2.mul_add_f64x4(avx2.add_f64x4(high, c), cast(self.reciprocals), rounder);
        let quotient = avx2.sub_f64x4(raised, rounder);
        let rest = avx2.negate_mul_add_f64x4(quotient, cast(self.primes), high);
        Residue(cast(avx2.add_f64x4(rest, low)))
    }

    /// a·b. Adding −0 changes no double, so the compiler drops the sum.
    #[inline(always)]
    pub(crate) fn mul(self, a: Residue, b: Residue) -> Residue {
        self.mul_add(a, b, -Residue::ZERO)
    }

    /// Adds `factor`·`terms` to `sums`, as far as both go.
    #[inline(always)]
    pub(crate) fn add_multiple(self, sums: &mut [Residue], factor: Residue, terms: &[Residue]) {
        for (sum, &term) in sums.iter_mut().zip(terms) {
            *sum = self.mul_add(term, factor, *sum);
        }
    }

    #[inline(always)]
    pub(crate) fn scale(self, values: &mut [Residue], factor: Residue) {
        for value in values {
            *value = self.mul(*value, factor);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn vectors_and_the_fallback_agree_with_wide_integers_up_to_the_ends_of_the_range() {
        let moduli = [(1 << 50) - 1, (1 << 50) - 27, (3 << 48) + 1, (1 << 49) + 1];
        let (lanes, mut random) = (Lanes::new(moduli), fastrand::Rng::with_seed(1));
        for _ in 0..50_000 {
            let mut draw = |modulus: u64| {
                let (any, near_an_end) = (random.u64(..modulus), random.u64(..3));
                let magnitude = [any, near_an_end, modulus - 1 - near_an_end][random.usize(..3)];
                if random.bool() { magnitude as f64 } else { -(magnitude as f64) }
            };
            let [a, b, c] = [(); 3].map(|()| Residue(moduli.map(&mut draw)));
            for lanes in [lanes, lanes.scalar()] {
                let found = lanes.vectorized(|lanes| lanes.mul_add(a, b, c));
                for (lane, modulus) in moduli.map(i128::from).into_iter().enumerate() {
                    let [a, b, c, found] = [a, b, c, found].map(|x| x.0[lane] as i128);
                    assert!(found.abs() < modulus && (a * b + c - found) % modulus == 0);
                }
            }
        }
    }
}
