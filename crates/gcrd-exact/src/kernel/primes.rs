//! The primes c·2²⁵ + 1 between 2⁴⁹ and 2⁵⁰, from the largest down.
//!
//! By Proth's theorem such a number is prime if 3^((p − 1)/2) ≡ −1. Then 3ᶜ has the order 2²⁵, which
//! the transforms need.

use std::array::from_fn;
use std::sync::LazyLock;

use super::field::Field;
use super::lanes::{LANES, Residue};

/// Each field has roots of unity of the order 2 to this power.
pub(super) const TWOS: u32 = 25;

/// Candidates are 2 modulo 3, since 3 is a square modulo the other primes.
const STEP: u64 = 3 << TWOS;
const LARGEST_CANDIDATE: u64 = (1 << 50) - STEP + 1;
const LEAST_CANDIDATE: u64 = 1 << 49;

/// The primes together hold more bits than this.
pub(crate) const MOST_BITS: usize = 20_000_000;

/// There are at least this many fields.
pub(crate) const LEAST_FIELDS: usize = MOST_BITS / (50 * LANES);

/// The first field, which is the only one that most problems need.
static FIRST: LazyLock<Option<Field>> = LazyLock::new(|| from(LARGEST_CANDIDATE));

/// Fields that share no prime.
pub(crate) fn fields() -> impl Iterator<Item = Field> {
    let mut last: Option<Field> = None;
    std::iter::from_fn(move || {
        last = Some(last.map_or(*FIRST, |last| from(last.primes[LANES - 1] - STEP))?);
        last
    })
}

/// The field of the first primes from this candidate down.
fn from(largest: u64) -> Option<Field> {
    let group = LANES as u64 * STEP;
    let tops = (LEAST_CANDIDATE + group..=largest).rev().step_by(group as usize);
    let mut primes = tops.flat_map(|top| {
        let trial = Field::new(from_fn(|lane| top - lane as u64 * STEP));
        let powers = trial.plain(trial.power(Residue::small(3), trial.primes.map(|p| p / 2)));
        trial.primes.into_iter().zip(powers).filter(|(p, power)| power + 1 == *p)
    });
    let mut found = [0; LANES];
    for slot in &mut found {
        (*slot, _) = primes.next()?;
    }
    Some(Field::new(found))
}

/// A root of unity of the order 2 to the power `twos`.
pub(super) fn root_of_unity(field: &Field, twos: u32) -> Residue {
    assert!(twos <= TWOS, "the limits keep transforms short");
    field.power(Residue::small(3), field.primes.map(|prime| prime >> twos))
}

/// A square root of −1.
pub(crate) fn imaginary_unit(field: &Field) -> Residue {
    root_of_unity(field, 2)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_primes_descend_and_have_no_divisor() {
        let primes: Vec<u64> = fields().take(20).flat_map(|field| field.primes).collect();
        assert!(primes[0] < 1 << 50 && primes.is_sorted_by(|a, b| a > b));
        assert_eq!(primes[..8], gcrd_testkit::kernel_primes());
        for prime in [primes[0], primes[79]] {
            assert!((3..1 << TWOS).step_by(2).all(|divisor| prime % divisor != 0));
        }
        assert!(from(LEAST_CANDIDATE + 8 * STEP + 1).is_none());
    }
}
