//! The number in one cell.

use super::decimals::Mark;

/// What people and programs write for a missing value, beside the `#` codes of spreadsheets.
const MISSING: &[&str] =
    &["", "na", "n/a", "nan", "-nan", "null", "none", "missing", "-", "--", "–", "—", "?", "."];

/// Characters that may stand between thousands, whatever the decimal mark.
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cell {
    /// A number, which may be infinite.
    Number(f64),
    Missing,
    Text,
}

/// The cell with this `text`, in a column with this decimal `mark`.
pub(super) fn read(text: &str, mark: Mark) -> Cell {
    let plain = text.parse().ok().filter(|_| mark == Mark::Point);
    match plain.or_else(|| respelled(text, mark)?.parse().ok()) {
        Some(value) if !f64::is_nan(value) => Cell::Number(value),
        _ if text.starts_with('#')
            || MISSING.iter().any(|word| word.eq_ignore_ascii_case(text)) =>
        {
            Cell::Missing
        }
        _ => Cell::Text,
    }
}

/// Whether `text` is a number under either decimal mark.
pub(super) fn is_number(text: &str) -> bool {
    [Mark::Point, Mark::Comma].into_iter().any(|mark| matches!(read(text, mark), Cell::Number(_)))
}

/// `text` as Rust spells a number; `None` if its digits are not grouped by thousands. Fortran's exponent is a D.
fn respelled(text: &str, mark: Mark) -> Option<String> {
    let (decimal, grouping) = if mark == Mark::Point { ('.', ',') } else { (',', '.') };
    let text = text.replace(['−', '–'], "-").replace(['d', 'D'], "e").replace("*^", "e");
    let (whole, rest) = text.split_at(text.find([decimal, 'e', 'E']).unwrap_or(text.len()));
    let groups: Vec<&str> = whole.split(|c| c == grouping || SPACERS.contains(&c)).collect();
    let first = groups[0].trim_start_matches(['+', '-']);
    let are_thousands = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    let is_number = (groups.len() == 1 || are_thousands) && !rest.contains(grouping);
    is_number.then(|| groups.concat() + &rest.replace(decimal, "."))
}
