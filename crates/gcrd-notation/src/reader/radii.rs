//! How each radius of a text moves its operators, to first order.
//!
//! A number may stand anywhere, such as in a factor or a denominator. So the text is read again with that number moved
//! by a small share of its radius. The reader's arithmetic is exact, so the difference loses no digit.

use gcrd_exact::Rational;
use gcrd_ore::Operator;

use super::{Entry, Reader};
use crate::ErrorKind::Limit;
use crate::error::Fault;
use crate::split::balls::STEPS_IN_RADIUS;
use crate::surroundings::source::Source;

/// The number of radii times the length of their text may be this large, which takes some seconds.
const MOST_BYTES_READ: usize = 20 << 20;

/// For one operator: the index of each radius that moves it, and the change for one such radius. `None` where a factor
/// cancels from a denominator at the midpoints only, so that the cleared operator has no derivative.
pub(crate) type Moves = Option<Vec<(usize, Operator)>>;

/// The moves of the `entries`, which a reader in the state `before` made of `source`. It then had seen `count` radii.
pub(crate) fn moves(
    before: &Reader,
    source: &Source<'_>,
    entries: &[Entry],
    count: usize,
) -> Result<Vec<Moves>, Fault> {
    let radii = before.balls.count..count;
    if radii.len() * source.joined.len() > MOST_BYTES_READ {
        return Err(Limit.at(
            0,
            "this text has too many numbers with a radius; give the radii as uncertainties",
        ));
    }
    let mut moves: Vec<Moves> = vec![Some(Vec::new()); entries.len()];
    for index in radii {
        let mut reader = before.clone();
        reader.balls.moved = Some(index);
        for ((entry, moved), moves) in
            entries.iter().zip(&reader.read(source)?.entries).zip(&mut moves)
        {
            match (change(entry, moved), moves.as_mut()) {
                (Some(change), Some(known)) => {
                    known.extend((!change.is_zero()).then_some((index, change)))
                }
                _ => *moves = None,
            }
        }
    }
    Ok(moves)
}

/// The change in the numerator for a whole radius, once the denominators have the same leading coefficient.
fn change(entry: &Entry, moved: &Entry) -> Option<Operator> {
    if !moved.numerator.is_real() {
        return None;
    }
    let usual = entry.denominator.real_part();
    let denominator =
        Some(moved.denominator.real_part()).filter(|other| other.degree() == usual.degree())?;
    let numerator = moved
        .numerator
        .real_part()
        .scaled(&(usual.leading_coefficient() / denominator.leading_coefficient()));
    (&numerator - &entry.numerator.real_part())
        .scaled(&STEPS_IN_RADIUS.parse::<Rational>().ok()?)
        .to_floats()
}
