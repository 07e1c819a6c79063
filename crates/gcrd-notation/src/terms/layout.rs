//! Which numbers are terms: all of them, or the second of each row. A comma that may be inside a number is refused.

use super::number::Number;
use super::scan::Item;
use super::{cells, groups};
use crate::ErrorKind::{Ambiguous, Syntax};
use crate::error::Fault;

/// The terms among the `items` of `text`, and the first index if there is a column of those.
pub(super) fn terms(
    text: &str,
    items: Vec<Item<'_>>,
    header: Option<&str>,
    notes: &mut Vec<String>,
) -> Result<(Vec<Number>, Option<i64>), Fault> {
    let rows: Vec<&[Item<'_>]> = items.chunk_by(|_, next| !next.begins_row).collect();
    let pairs = rows.iter().filter(|row| row.len() == 2).count();
    let indices: Option<Vec<i64>> = rows.iter().map(|row| index(&row[0])).collect();
    let steps = |indices: &[i64]| indices.windows(2).filter(|pair| pair[1] == pair[0] + 1).count();
    // A wrapped list has longer rows, and its first column does not count.
    let is_counted = |indices: &Vec<i64>| {
        2 * steps(indices) >= indices.len() && (pairs > 0 || indices.len() > 3)
    };
    if rows.iter().any(|row| row.len() > 1)
        && let Some(indices) = indices.filter(is_counted)
    {
        check_table(&rows, &indices)?;
        if header.is_none() && items[1].is_tight() && rows.iter().all(|row| is_digits(&row[1])) {
            notes.push(
                "the commas were read as parting indices from terms, not as decimal commas"
                    .to_owned(),
            );
        }
        return Ok((
            items.into_iter().skip(1).step_by(2).map(|item| item.number).collect(),
            Some(indices[0]),
        ));
    }
    refuse_commas_in_numbers(&items)?;
    notes.extend(groups::check(&items)?);
    notes.extend(cells::check_for_empty(text, &items, header)?);
    if rows.len() > 1 && (pairs == rows.len() || header.is_some() && rows[0].len() > 1) {
        let cause = "there are several columns, and the first does not count up by 1; give one column of terms";
        return Err(Ambiguous.at(rows[0][0].at, cause));
    }
    Ok((items.into_iter().map(|item| item.number).collect(), None))
}

pub(super) fn gap(at: usize, before: i64, index: i64) -> Fault {
    let kind = if index > before { "have a gap" } else { "do not ascend" };
    Syntax.at(at, format!("the indices {kind}: {index} follows {before}"))
}

/// The value of `item` as an index, which programs often write as a float.
fn index(item: &Item<'_>) -> Option<i64> {
    let value = &item.number.value;
    i32::try_from(value.numerator()).ok().filter(|_| value.denominator().is_one()).map(i64::from)
}

fn check_table(rows: &[&[Item<'_>]], indices: &[i64]) -> Result<(), Fault> {
    for (place, row) in rows.iter().enumerate() {
        match row {
            [only] => return Err(Syntax.at(only.at, "this row lacks its index or its term")),
            [_, second, third] if third.is_tight() && !second.is_tight() => {
                return Err(decimal_comma(third));
            }
            [_, _, third, ..] => {
                let cause =
                    "there are more than two columns, or a decimal comma; give an index and a term";
                return Err(Ambiguous.at(third.at, cause));
            }
            _ if place > 0 && indices[place] != indices[place - 1] + 1 => {
                return Err(gap(row[0].at, indices[place - 1], indices[place]));
            }
            _ => {}
        }
    }
    Ok(())
}

/// Fails on a comma that may stand inside a number. In `1,5 2,25` the commas part less than the spaces do; and no
/// term begins as in `0,05`.
fn refuse_commas_in_numbers(items: &[Item<'_>]) -> Result<(), Fault> {
    let chunks: Vec<&[Item<'_>]> = items.chunk_by(|_, next| next.is_tight()).collect();
    let could_be_one = |chunk: &&[Item<'_>]| {
        let has_three_digits = |item: &Item<'_>| {
            item.is_padded || item.number.digits.is_some_and(|digits| digits.0 == 3)
        };
        chunk.len() <= 2 || chunk[1..].iter().all(has_three_digits)
    };
    let is_doubtful = chunks.len() > 1 && chunks.iter().all(could_be_one);
    let follows_integer = |pair: &&[Item<'_>]| {
        let [before, item] = pair else { return false };
        item.is_tight()
            && (is_doubtful || item.is_padded)
            && !before.number.is_decimal
            && item.number.value >= 0.into()
    };
    items.windows(2).find(follows_integer).map_or(Ok(()), |pair| Err(decimal_comma(&pair[1])))
}

fn is_digits(item: &Item<'_>) -> bool {
    !item.number.is_decimal && item.number.digits.is_some() && item.number.value >= 0.into()
}

fn decimal_comma(after: &Item<'_>) -> Fault {
    let cause = "this may be a decimal comma, or one between thousands; write a decimal point, and a space after \
                 each comma between terms";
    Ambiguous.at(after.at - 1, cause)
}
