//! How each radius of a text moves its operators.
//!
//! A number may stand anywhere, such as in a factor or a denominator. So the text is read again with that number at
//! either end of its interval. Half the difference is the derivative times the radius, up to terms of third order.

use gcrd_exact::Rational;
use gcrd_ore::Operator;

use super::{Entry, Reader};
use crate::ErrorKind::{Limit, OutsideDomain};
use crate::error::Fault;
use crate::surroundings::source::Source;

/// The number of radii times the length of their text may be this large, which takes some seconds.
const MOST_BYTES_READ: usize = 20 << 20;

/// For one operator: the index of each radius that moves it, and the change for one such radius.
pub(crate) type Moves = Vec<(usize, Operator)>;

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
    let mut moves = vec![Moves::new(); entries.len()];
    for index in radii {
        let at_end = |sign: char| {
            let mut reader = before.clone();
            reader.balls.moved = Some((index, sign));
            reader.read(source).map(|reading| reading.entries)
        };
        let (upper, lower) = (at_end('+')?, at_end('-')?);
        for (((entry, upper), lower), moves) in
            entries.iter().zip(&upper).zip(&lower).zip(&mut moves)
        {
            let change = half_difference(entry, upper, lower).ok_or_else(|| {
                OutsideDomain.at(
                    entry.at,
                    "a radius changes the form of this operator's denominator; clear that first",
                )
            })?;
            moves.extend((!change.is_zero()).then_some((index, change)));
        }
    }
    Ok(moves)
}

/// Half the difference of the numerators, once the denominators have the leading coefficient of that of the `middle`.
fn half_difference(middle: &Entry, upper: &Entry, lower: &Entry) -> Option<Operator> {
    let usual = middle.denominator.to_operator();
    let half = |entry: &Entry| {
        let denominator = Some(entry.denominator.to_operator())
            .filter(|other| other.degree() == usual.degree())?;
        let scale =
            usual.leading_coefficient() / denominator.leading_coefficient() / Rational::from(2);
        Some(entry.numerator.to_operator().scaled(&scale))
    };
    (&half(upper)? - &half(lower)?).to_floats()
}
