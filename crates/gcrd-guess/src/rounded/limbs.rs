//! Vectors of long numbers in one allocation. Their products take a fraction of the time of those of integers.

use dashu_base::Sign;
use gcrd_exact::Integer;

/// Limbs lie within ±2⁵⁵, the top one within twice that, so that 2¹⁵ of their products add up in 128 bits.
pub(super) const LIMB_BITS: usize = 56;

const HALF: i128 = 1 << (LIMB_BITS - 1);

/// Each entry is Σ limbₖ·2⁵⁶ᵏ.
pub(super) struct Limbs {
    limbs: Vec<i64>,
    /// The limbs of one entry.
    stride: usize,
}

impl Limbs {
    /// The vector of these `entries`, each below 2^(56·`stride`) in magnitude.
    pub(super) fn new(entries: &[Integer], stride: usize) -> Self {
        let mut limbs = Vec::with_capacity(entries.len() * stride);
        for entry in entries {
            let (sign, words) = entry.as_sign_words();
            let word = |k: usize| u128::from(words.get(k).copied().unwrap_or(0));
            let mut carry = 0;
            for place in 0..stride {
                let start = place * LIMB_BITS;
                let bits = (word(start / 64) | word(start / 64 + 1) << 64) >> (start % 64);
                let digit = (bits % (1 << LIMB_BITS)) as i128;
                let digit = if sign == Sign::Negative { -digit } else { digit };
                let is_last = place + 1 == stride;
                limbs.push(if is_last {
                    (carry + digit) as i64
                } else {
                    lowest(&mut carry, digit)
                });
            }
        }
        Self { limbs, stride }
    }

    pub(super) fn entries(&self) -> Vec<Integer> {
        let entry = |limbs: &[i64]| {
            limbs.iter().rfold(Integer::ZERO, |sum, limb| (sum << LIMB_BITS) + limb)
        };
        self.limbs.chunks(self.stride).map(entry).collect()
    }

    /// The number of limbs that hold the norm of the vector.
    pub(super) fn length(&self) -> usize {
        let used = |limbs: &[i64]| {
            let top = limbs.iter().rposition(|&limb| limb != 0).unwrap_or(0);
            top + 1 + usize::from(limbs[top].unsigned_abs() >> (LIMB_BITS - 9) != 0)
        };
        self.limbs.chunks(self.stride).map(used).max().unwrap_or(1)
    }

    /// Subtracts the component along `direction`, a unit vector in which all limbs follow the point. It must have no
    /// fewer limbs than the [length](Self::length) of this vector.
    pub(super) fn project_out(&mut self, direction: &Self) {
        let length = direction.stride;
        let mut sums = vec![0; length + 1];
        for (entry, unit) in self.limbs.chunks(self.stride).zip(direction.limbs.chunks(length)) {
            add_product(&mut sums, &entry[..length], unit);
        }
        let mut projection = vec![0; length];
        add_sums(&mut projection, &sums);
        projection.iter_mut().for_each(|limb| *limb = -*limb);
        for (entry, unit) in self.limbs.chunks_mut(self.stride).zip(direction.limbs.chunks(length))
        {
            sums.fill(0);
            add_product(&mut sums, &projection, unit);
            add_sums(&mut entry[..length], &sums);
        }
    }
}

/// Adds the limbs of a·b from the second after the point up, where all of b follows the point.
fn add_product(sums: &mut [i128], a: &[i64], b: &[i64]) {
    for (place, sum) in sums.iter_mut().enumerate() {
        let pairs =
            a[place.saturating_sub(1)..].iter().zip(b.iter().rev().skip(usize::from(place == 0)));
        *sum += pairs.map(|(&x, &y)| i128::from(x) * i128::from(y)).sum::<i128>();
    }
}

/// Adds such `sums`, rounded to an integer.
fn add_sums(limbs: &mut [i64], sums: &[i128]) {
    let mut carry = 0;
    for &sum in &sums[..2] {
        lowest(&mut carry, sum);
    }
    for (limb, sum) in limbs.iter_mut().zip(sums[2..].iter().chain([&0])) {
        *limb = lowest(&mut carry, sum + i128::from(*limb));
    }
}

/// The lowest limb of `value` and the `carry`, which takes the rest.
fn lowest(carry: &mut i128, value: i128) -> i64 {
    let sum = *carry + value;
    *carry = (sum + HALF) >> LIMB_BITS;
    (sum - (*carry << LIMB_BITS)) as i64
}

#[cfg(test)]
mod tests {
    use dashu_base::{Abs, SquareRoot};

    use super::*;

    #[test]
    fn a_projection_agrees_with_integer_arithmetic() {
        let mut random = fastrand::Rng::with_seed(1);
        for stride in (1..6).cycle().take(200) {
            // Runs of ones and zeros make carries pass through every limb.
            let mut entry = || {
                let words =
                    (0..stride).map(|_| [0, -1, 1 << 39, random.i64(..) >> 24][random.usize(..4)]);
                words.fold(Integer::ZERO, |sum, word| (sum << LIMB_BITS) + word)
            };
            let [vector, along]: [Vec<Integer>; 2] =
                [(); 2].map(|()| (0..5).map(|_| entry()).collect());
            let (mut limbs, bits) = (Limbs::new(&vector, stride + 1), stride * LIMB_BITS);
            assert_eq!(limbs.entries(), vector);
            let dot =
                |a: &[Integer], b: &[Integer]| a.iter().zip(b).map(|(x, y)| x * y).sum::<Integer>();
            let norm = dot(&along, &along).sqrt() + 1_u8;
            let unit: Vec<Integer> = along.iter().map(|x| (x << bits) / &norm).collect();
            limbs.project_out(&Limbs::new(&unit, stride));
            for ((ours, x), u) in limbs.entries().into_iter().zip(&vector).zip(&unit) {
                let exact = x - ((dot(&vector, &unit) * u) >> (2 * bits));
                assert!((&ours - &exact).abs() <= 2.into(), "{ours} for {exact}");
            }
        }
    }
}
