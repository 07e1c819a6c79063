//! JSON rows of doubles or of integers, which need no arithmetic to be read. Large batches consist of them.

use gcrd_limits::MOST_POWER;
use gcrd_notation::MOST_INPUT_BYTES;
use gcrd_ore::Operator;
use gcrd_solve::exact::{self, Integer};
use serde_json::value::RawValue;

use super::operand::Operand;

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
    // The reader words the refusal of what lies beyond its limits.
    if height.max(width) > MOST_POWER + 1 || height * width > COEFFICIENTS_PER_BYTE * text.len() {
        return None;
    }
    let lengths = literals.iter().map(Vec::len).collect();
    let row = |row: &Vec<&RawValue>| row.iter().map(|literal| double(literal.get())).collect();
    let Some(rows) = literals.iter().map(row).collect::<Option<Vec<Vec<f64>>>>() else {
        return Some(integers(&literals)?.with_row_lengths(lengths));
    };
    Some(Operand::of(Operator::from_rows(&rows), !has_decimals(text)).with_row_lengths(lengths))
}

/// For each operator of JSON rows that were left to the reader, the length of each row.
pub(super) fn lengths(text: &str) -> Vec<Vec<usize>> {
    let one = || serde_json::from_str::<Vec<Vec<f64>>>(text).map(|rows| vec![rows]);
    let operators: Vec<Vec<Vec<f64>>> =
        serde_json::from_str(text).or_else(|_| one()).unwrap_or_default();
    operators.iter().map(|rows| rows.iter().map(Vec::len).collect()).collect()
}

/// The reader also words why integers do not fit double precision, so those are left to it.
fn integers(literals: &[Vec<&RawValue>]) -> Option<Operand> {
    let integer = |literal: &&RawValue| {
        let is_short = literal.get().len() < f64::MAX_10_EXP as usize;
        is_short.then(|| literal.get().parse::<Integer>().ok())?
    };
    let rows = literals.iter().map(|row| row.iter().map(integer).collect::<Option<Vec<_>>>());
    Some(Operand::new(exact::Operator::from_rows(rows.collect::<Option<Vec<_>>>()?), true))
}

/// The double of which `literal` is the shortest spelling, as programs print it.
fn double(literal: &str) -> Option<f64> {
    let value: f64 = literal.parse().ok()?;
    let digits = significant_digits(literal.as_bytes());
    let is_shortest = match digits.len() {
        0 => true,
        _ if !value.is_normal() => false,
        length if length <= f64::DIGITS as usize => true,
        _ => {
            let printed = serde_json::to_vec(&value).ok()?;
            let shortest = significant_digits(&printed);
            let is_digit = |byte: &&u8| byte.is_ascii_digit();
            digits == shortest
                || digits.iter().filter(is_digit).eq(shortest.iter().filter(is_digit))
        }
    };
    // An integer means itself, and from 2⁵³ on its double may be another.
    let is_long_integer = value.abs() >= 2_f64.powi(53) && !has_decimals(literal);
    (is_shortest && !is_long_integer).then_some(value)
}

/// The bytes from the first digit of the mantissa that is not zero to the last, with any point between.
fn significant_digits(literal: &[u8]) -> &[u8] {
    let mantissa = literal.split(|byte| matches!(byte, b'e' | b'E')).next().unwrap_or_default();
    let counts = |byte: &u8| (b'1'..=b'9').contains(byte);
    match (mantissa.iter().position(counts), mantissa.iter().rposition(counts)) {
        (Some(first), Some(last)) => &mantissa[first..=last],
        _ => &[],
    }
}

fn has_decimals(text: &str) -> bool {
    text.bytes().any(|byte| matches!(byte, b'.' | b'e' | b'E'))
}
