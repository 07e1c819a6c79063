//! JSON rows of doubles, which need no exact arithmetic to be read. Large batches consist of them.

use gcrd_notation::MOST_INPUT_BYTES;
use gcrd_ore::Operator;
use serde_json::value::RawValue;

use super::operand::Operand;

/// The reader's limit on the order and the degree. It words the refusal of what lies beyond.
const MOST_POWER: usize = 1000;

/// Ragged rows are padded. Up to this many coefficients for each byte of text, that needs no limit.
const COEFFICIENTS_PER_BYTE: usize = 4;

/// The operators of JSON rows, or of an array of such rows; `None` leaves `text` to the reader.
pub(super) fn read(text: &str) -> Option<Vec<Operand>> {
    let depth = text.bytes().filter(|byte| !byte.is_ascii_whitespace());
    match depth.take_while(|&byte| byte == b'[').count() {
        _ if text.len() > MOST_INPUT_BYTES => None,
        2 => Some(vec![operand(text)?]),
        3 => {
            let each: Vec<&RawValue> = serde_json::from_str(text).ok()?;
            each.into_iter().map(|rows| operand(rows.get())).collect()
        }
        _ => None,
    }
}

fn operand(text: &str) -> Option<Operand> {
    let literals: Vec<Vec<&RawValue>> = serde_json::from_str(text).ok()?;
    let (height, width) = (literals.len(), literals.iter().map(Vec::len).max()?);
    if height.max(width) > MOST_POWER + 1 || height * width > COEFFICIENTS_PER_BYTE * text.len() {
        return None;
    }
    let row = |row: &Vec<&RawValue>| row.iter().map(|literal| double(literal.get())).collect();
    let rows: Vec<Vec<f64>> = literals.iter().map(row).collect::<Option<_>>()?;
    let is_exact = !text.contains(['.', 'e', 'E']);
    Some(Operand::of_doubles(Operator::from_rows(&rows), is_exact))
}

/// The double of which `literal` is the shortest spelling, as programs print it.
fn double(literal: &str) -> Option<f64> {
    let value: f64 = literal.parse().ok()?;
    let digits = significant_digits(literal);
    let is_shortest = match digits.clone().count() {
        0 => true,
        _ if !value.is_normal() => false,
        count if count <= f64::DIGITS as usize => true,
        _ => digits.eq(significant_digits(&format!("{value:e}"))),
    };
    // An integer means itself, and from 2⁵³ on its double may be another.
    let is_long_integer = value.abs() >= 2_f64.powi(53) && !literal.contains(['.', 'e', 'E']);
    (is_shortest && !is_long_integer).then_some(value)
}

fn significant_digits(literal: &str) -> impl Iterator<Item = u8> + Clone {
    let mantissa = literal.split(['e', 'E']).next().unwrap_or_default();
    mantissa.trim_matches(['-', '0', '.']).bytes().filter(u8::is_ascii_digit)
}
