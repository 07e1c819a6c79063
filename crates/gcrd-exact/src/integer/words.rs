//! Sums of products of integers of a few words, in one buffer. Forming each product would cost an allocation or two,
//! which takes longer than the arithmetic.

use dashu_base::{Sign, Signed};
use dashu_int::Word;

use crate::watch::Watch;
use crate::{Error, Integer};

/// Beyond this many words in both factors, the arithmetic outweighs the allocations, and has faster methods.
const MOST_WORDS: usize = 12;

/// Adds the coefficients of Σ a·b over the `pairs` to `sums`, unless the numbers are too long to gain by that. Says
/// whether it did. `sums` must be long enough.
pub(super) fn add_products(
    sums: &mut [Integer],
    pairs: &[[&[Integer]; 2]],
    watch: Watch<'_>,
) -> Result<bool, Error> {
    let most_words =
        |poly: &[Integer]| poly.iter().map(|c| c.as_sign_words().1.len()).max().unwrap_or(0);
    let (mut width, mut ordered) = (most_words(sums), Vec::with_capacity(pairs.len()));
    for &[a, b] in pairs {
        let (a_words, b_words) = (most_words(a), most_words(b));
        if a_words.min(b_words) > MOST_WORDS {
            return Ok(false);
        }
        width = width.max(a_words + b_words);
        ordered.push(if a_words <= b_words { [a, b] } else { [b, a] });
    }
    // One more word holds the carries and the sign.
    let mut buffer = vec![0; 2 * (width + 1)];
    for (power, sum) in sums.iter_mut().enumerate() {
        watch.proceed()?;
        buffer.fill(0);
        let (positive, negative) = buffer.split_at_mut(width + 1);
        let known = sum.as_sign_words().1;
        (if sum.is_negative() { &mut *negative } else { &mut *positive })[..known.len()]
            .copy_from_slice(known);
        for [short, long] in &ordered {
            for j in (power + 1).saturating_sub(long.len())..short.len().min(power + 1) {
                let ((x_sign, x), (y_sign, y)) =
                    (short[j].as_sign_words(), long[power - j].as_sign_words());
                let part = if x_sign == y_sign { &mut *positive } else { &mut *negative };
                for (shift, &factor) in x.iter().enumerate() {
                    add_multiple(&mut part[shift..], factor, y);
                }
            }
        }
        let mut borrow = false;
        for (word, &subtracted) in positive.iter_mut().zip(&*negative) {
            (*word, borrow) = word.borrowing_sub(subtracted, borrow);
        }
        *sum = from_twos_complement(positive);
    }
    Ok(true)
}

/// Adds `factor`·`words` to `sum`, which has room for the result.
fn add_multiple(sum: &mut [Word], factor: Word, words: &[Word]) {
    let ((lower, upper), mut carry) = (sum.split_at_mut(words.len()), 0);
    for (word, &other) in lower.iter_mut().zip(words) {
        (*word, carry) = other.carrying_mul_add(factor, *word, carry);
    }
    for word in upper {
        let overflowed;
        (*word, overflowed) = word.overflowing_add(carry);
        if !overflowed {
            break;
        }
        carry = 1;
    }
}

/// The integer whose sign is the highest bit of these `words`, which it may change.
pub(crate) fn from_twos_complement(words: &mut [Word]) -> Integer {
    if words.last().is_some_and(|&top| top >> (Word::BITS - 1) == 0) {
        return Integer::from_sign_words(Sign::Positive, words);
    }
    let mut borrow = false;
    for word in words.iter_mut() {
        (*word, borrow) = Word::borrowing_sub(0, *word, borrow);
    }
    Integer::from_sign_words(Sign::Negative, words)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sums_are_those_of_the_products_also_where_every_word_carries() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let mut draw = |length: usize| -> Vec<Integer> {
                let bits = 64 * random.usize(..5);
                (0..length)
                    .map(|_| ((Integer::ONE << bits) - random.u8(..3)) * random.i8(-1..=1))
                    .collect()
            };
            let (a, b, mut sums) = (draw(3), draw(6), draw(9));
            let mut expected = sums.clone();
            for (j, x) in a.iter().enumerate() {
                expected[j..].iter_mut().zip(&b).for_each(|(sum, y)| *sum += x * y);
            }
            let last = [0.into(), 0.into(), a[2].clone()];
            let pairs: &[[&[Integer]; 2]] = &[[&a[..2], &b], [&b, &[]], [&last, &b]];
            assert_eq!(add_products(&mut sums, pairs, Watch::NEVER), Ok(true));
            assert_eq!(sums, expected);
        }
    }
}
