//! The Chinese remainder theorem: x ≡ Σ yᵢ·M/pᵢ, where yᵢ is the residue over M/pᵢ, modulo pᵢ.
//!
//! Up to some hundred primes, the sum is one product with a table of the words of all M/pᵢ. More
//! primes are halved in a tree, whose products are those of large integers.

use dashu_base::{BitTest, Signed};
use dashu_int::UBig;

use super::field::{Field, vectorized};
use super::lanes::{LANES, Residue, Residues};
use crate::Integer;
use crate::integer::from_twos_complement;

/// The table for this many primes still fits the processor's second cache.
const MOST_IN_TABLE: usize = 192;

pub(crate) struct Remainders<'a> {
    pub(crate) fields: &'a [Field],
    /// (M/p)⁻¹ in each field.
    inverses: Residues,
    root: Node,
}

struct Node {
    modulus: UBig,
    count: usize,
    below: Below,
}

enum Below {
    /// Line k of `words` has word k of each M/p, and then word k of −M. The `reciprocals` are the 1/p.
    Table {
        words: Vec<u64>,
        reciprocals: Vec<f64>,
    },
    Halves(Box<[Node; 2]>),
}

impl<'a> Remainders<'a> {
    pub(crate) fn new(fields: &'a [Field]) -> Self {
        let primes: Vec<u64> = fields.iter().flat_map(|field| field.primes).collect();
        let inverse = |field: &Field| {
            let mut product = Residue::ONE;
            vectorized!(field, |lanes| {
                for &prime in &primes {
                    let factors = field.primes.map(|p| if p == prime { 1.0 } else { prime as f64 });
                    product = lanes.mul(product, Residue(factors));
                }
            });
            field.invert(product).expect("the primes differ")
        };
        Self { fields, inverses: fields.iter().map(inverse).collect(), root: Node::new(&primes) }
    }

    pub(crate) fn modulus(&self) -> &UBig {
        &self.root.modulus
    }

    /// A function from one residue in each field to the integer of least magnitude that is congruent to
    /// `residues[k]`·`factors[k]` in field k. Near M/2 it may take the other sign.
    pub(crate) fn scaled_by(
        &self,
        factors: &[Residue],
    ) -> impl FnMut(&[Residue]) -> Integer + use<'_, 'a> {
        let each = self.fields.iter().zip(&self.inverses).zip(factors);
        let factors: Residues =
            each.map(|((field, &inverse), &factor)| field.mul(inverse, factor)).collect();
        let (mut weights, mut sum) = (vec![0; self.root.count], Vec::new());
        move |residues| {
            let slots = weights.chunks_exact_mut(LANES).zip(self.fields);
            for ((slot, field), (&residue, &factor)) in slots.zip(residues.iter().zip(&factors)) {
                slot.copy_from_slice(&field.plain(field.mul(residue, factor)));
            }
            self.root.sum(&weights, &mut sum)
        }
    }
}

impl Node {
    fn new(primes: &[u64]) -> Self {
        let count = primes.len();
        if count > MOST_IN_TABLE {
            let halves = [&primes[..count / 2], &primes[count / 2..]].map(Self::new);
            let modulus = &halves[0].modulus * &halves[1].modulus;
            return Self { modulus, count, below: Below::Halves(Box::new(halves)) };
        }
        let modulus = primes.iter().fold(UBig::ONE, |product, &prime| product * prime);
        // One bit more holds the sign.
        let length = modulus.bit_len() / 64 + 1;
        let negated = (UBig::ONE << (64 * length)) - &modulus;
        let mut words = vec![0; length * (count + 1)];
        for (index, number) in
            primes.iter().map(|&prime| &modulus / prime).chain([negated]).enumerate()
        {
            let slots = words[index..].iter_mut().step_by(count + 1);
            slots.zip(number.as_words()).for_each(|(slot, &word)| *slot = word);
        }
        let reciprocals = primes.iter().map(|&prime| 1.0 / prime as f64).collect();
        Self { modulus, count, below: Below::Table { words, reciprocals } }
    }

    /// Σ `weights[i]`·M/pᵢ, less the nearest multiple of M.
    fn sum(&self, weights: &[u64], sum: &mut Vec<u64>) -> Integer {
        match &self.below {
            Below::Table { words, reciprocals } => {
                let shares = weights
                    .iter()
                    .zip(reciprocals)
                    .map(|(&y, reciprocal)| y as i64 as f64 * reciprocal);
                let multiple = (shares.sum::<f64>() + 0.5) as u64;
                let mut carry = 0;
                sum.clear();
                for line in words.chunks_exact(self.count + 1) {
                    carry +=
                        dot(weights, line) + u128::from(multiple) * u128::from(line[self.count]);
                    sum.push(carry as u64);
                    carry >>= 64;
                }
                from_twos_complement(sum)
            }
            Below::Halves(halves) => {
                let [first, second] = &**halves;
                let (leading, other) = weights.split_at(first.count);
                let whole = first.sum(leading, sum) * &second.modulus
                    + second.sum(other, sum) * &first.modulus;
                let modulus = self.modulus.as_ibig();
                let other_sign =
                    if whole.is_negative() { &whole + modulus } else { &whole - modulus };
                std::cmp::min_by_key(whole, other_sign, BitTest::bit_len)
            }
        }
    }
}

/// The dot product. Two sums keep the carries of one from delaying the other.
fn dot(weights: &[u64], words: &[u64]) -> u128 {
    let product = |y: u64, word: u64| u128::from(y) * u128::from(word);
    let (pairs, last) = weights.as_chunks::<2>();
    let (mut even, mut odd) =
        (last.first().map_or(0, |&y| product(y, words[weights.len() - 1])), 0);
    for (y, word) in pairs.iter().zip(words.as_chunks::<2>().0) {
        even += product(y[0], word[0]);
        odd += product(y[1], word[1]);
    }
    even + odd
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::primes::fields;

    #[test]
    fn integers_come_back_from_one_table_and_from_a_tree() {
        for count in [1, 2, 8, 48, 49, 101] {
            let fields: Vec<Field> = fields().take(count).collect();
            let remainders = Remainders::new(&fields);
            let residues =
                |x: &Integer| -> Residues { fields.iter().map(|field| field.integer(x)).collect() };
            let mut tripled = remainders.scaled_by(&residues(&3.into()));
            let large = Integer::from(remainders.modulus() / 13_u8);
            for x in [0.into(), 1.into(), (-1).into(), Integer::from(-7).pow(61), -&large, large] {
                assert_eq!(tripled(&residues(&x)), x * 3);
            }
        }
    }
}
