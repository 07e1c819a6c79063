//! Whether a column has decimal points or decimal commas. `1,234` can be read under both, so other cells must decide.

use super::cell::{self, Cell};
use super::layout::Layout;
use crate::ErrorKind::Ambiguous;
use crate::error::{Fault, quoted};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mark {
    Point,
    Comma,
}

/// What the cells of one column say of its decimal mark.
#[derive(Clone, Copy, Default)]
struct Evidence<'a> {
    /// The mark under which alone some cell is a number.
    settled: Option<Mark>,
    /// The place and the text of the first cell that is a different number under each mark.
    doubtful: Option<(usize, &'a str)>,
}

/// The decimal mark of each of these `columns`.
pub(super) fn marks(
    layout: &Layout<'_>,
    columns: &[usize],
    notes: &mut Vec<String>,
) -> Result<Vec<Mark>, Fault> {
    let mut all = vec![Evidence::default(); columns.len()];
    let may_have_commas =
        layout.text.contains(if layout.separator == Some(',') { '"' } else { ',' });
    for row in layout.data().take_while(|_| may_have_commas) {
        for (evidence, &column) in all.iter_mut().zip(columns) {
            let (text, place) = (row.cell(column), row.place(column));
            let mark = match [Mark::Point, Mark::Comma].map(|mark| cell::read(text, mark)) {
                [Cell::Number(_), Cell::Text] => Mark::Point,
                [Cell::Text, Cell::Number(_)] => Mark::Comma,
                [by_point, by_comma] => {
                    evidence.doubtful =
                        evidence.doubtful.or((by_point != by_comma).then_some((place, text)));
                    continue;
                }
            };
            if *evidence.settled.get_or_insert(mark) != mark {
                return Err(
                    Ambiguous.at(place, "this column has both decimal points and decimal commas")
                );
            }
        }
    }
    let is_evident = |mark| all.iter().any(|evidence| evidence.settled == Some(mark));
    let common = match (is_evident(Mark::Point), is_evident(Mark::Comma)) {
        (true, false) => Some(Mark::Point),
        (false, true) => Some(Mark::Comma),
        _ => None,
    };
    let mark = |evidence: &Evidence<'_>| match (evidence.settled, evidence.doubtful, common) {
        (Some(mark), ..) => Ok(mark),
        (None, Some((_, text)), Some(mark)) if mark == Mark::Comma || text.contains(',') => {
            let name = if mark == Mark::Comma { "commas" } else { "points" };
            notes.push(format!(
                "{} was read like the other columns, which have decimal {name}",
                quoted(text)
            ));
            Ok(mark)
        }
        (None, Some((place, text)), None) if text.contains(',') => Err(Ambiguous.at(
            place,
            "this may be a decimal comma, or one between thousands; write a decimal point",
        )),
        _ => Ok(Mark::Point),
    };
    all.iter().map(mark).collect()
}
