//! The product of two long polynomials as one product of integers, by Kronecker's substitution x = 2ʷ.

use dashu_base::{BitTest, Signed};
use dashu_int::{UBig, Word};

use crate::Integer;

/// A word of the packed product costs about this many products of words in the schoolbook method, where each product
/// of coefficients costs `OVERHEAD` more.
const COST_PER_WORD: usize = 300;
const OVERHEAD: usize = 20;

/// A product of more words than this would delay the cancel hook by more than about a second.
const MOST_WORDS: usize = 1 << 22;

/// The coefficients of a·b; `None` where the schoolbook method is the better one.
pub(super) fn product(a: &[Integer], b: &[Integer]) -> Option<Vec<Integer>> {
    let bits = |poly: &[Integer]| poly.iter().map(BitTest::bit_len).max().unwrap_or(0);
    let words = |bits: usize| bits.div_ceil(Word::BITS as usize);
    let (a_bits, b_bits, length) = (bits(a), bits(b), (a.len() + b.len()).saturating_sub(1));
    // A slot holds a sum of products, and its sign.
    let slot = words(a_bits + b_bits + a.len().min(b.len()).bit_len() + 2);
    let schoolbook = (a.len() * b.len()).saturating_mul(words(a_bits) * words(b_bits) + OVERHEAD);
    if length * slot > MOST_WORDS || COST_PER_WORD * length * slot >= schoolbook {
        return None;
    }
    // With half its range added, each slot is positive and borrows nothing from the next.
    let half = Integer::ONE << (slot * Word::BITS as usize - 1);
    let raised = packed(a, slot) * packed(b, slot) + packed(&vec![half.clone(); length], slot);
    Some(
        raised
            .as_sign_words()
            .1
            .chunks(slot)
            .map(|words| UBig::from_words(words) - &half)
            .collect(),
    )
}

/// The value of `poly` where the variable is 1 followed by `slot` zero words.
fn packed(poly: &[Integer], slot: usize) -> Integer {
    let mut by_sign = [vec![0; poly.len() * slot], vec![0; poly.len() * slot]];
    for (j, c) in poly.iter().enumerate() {
        let words = c.as_sign_words().1;
        by_sign[usize::from(c.is_negative())][j * slot..][..words.len()].copy_from_slice(words);
    }
    let [positive, negative] = by_sign.map(|words| Integer::from(UBig::from_words(&words)));
    positive - negative
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_packed_product_is_the_schoolbook_one() {
        let mut random = fastrand::Rng::with_seed(1);
        for bits in [600, 635, 636, 637, 640] {
            let extreme = (Integer::ONE << bits) - 1;
            let mut draw = |signs: &[i8]| -> Vec<Integer> {
                (0..255).map(|_| &extreme * signs[random.usize(..signs.len())]).collect()
            };
            for (a, b) in [
                (draw(&[1]), draw(&[-1])),
                (draw(&[1]), draw(&[1])),
                (draw(&[-1, 0, 1]), draw(&[0, 1])),
            ] {
                let mut expected = vec![Integer::ZERO; a.len() + b.len() - 1];
                for (j, x) in a.iter().enumerate() {
                    expected[j..].iter_mut().zip(&b).for_each(|(sum, y)| *sum += x * y);
                }
                assert_eq!(product(&a, &b), Some(expected));
            }
        }
    }
}
