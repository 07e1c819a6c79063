//! The reading order: which coefficient each row of a covariance matrix stands for.
//!
//! The order is row by row, from the constant term up, as far as each row was given. An operator that was not given as
//! rows has those that `Operator::to_rows` prints, or else all at the length of the longest. The size tells which.

use std::ops::Range;

use gcrd_engine::Input;

/// A message lists the lengths of no more rows than this.
const MOST_ROWS_LISTED: usize = 12;

/// The coefficient of tʲDⁱ in one operand.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) operand: usize,
    pub(super) i: usize,
    pub(super) j: usize,
}

/// The place of each row of the `matrix` of these `operands`, or else what is wrong with its size.
pub(super) fn places(
    inputs: &[Input],
    operands: Range<usize>,
    matrix: &[Vec<f64>],
) -> Result<Vec<Place>, String> {
    if let Some(index) = matrix.iter().position(|row| row.len() != matrix.len()) {
        let (rows, entries) = (matrix.len(), matrix[index].len());
        return Err(format!(
            "is not square: it has {rows} rows, and {entries} entries in row {}",
            index + 1
        ));
    }
    let listed = |is_padded: bool| -> Vec<Place> {
        let of_operand = |operand: usize| {
            let rows = row_lengths(&inputs[operand], is_padded).into_iter().enumerate();
            rows.flat_map(move |(i, length)| (0..length).map(move |j| Place { operand, i, j }))
        };
        operands.clone().flat_map(of_operand).collect()
    };
    let [trimmed, padded] = [false, true].map(listed);
    match matrix.len() {
        0 => Ok(Vec::new()),
        size if size == trimmed.len() => Ok(trimmed),
        size if size == padded.len() => Ok(padded),
        size => {
            let lengths = inputs[operands].iter().flat_map(|input| row_lengths(input, false));
            let mut lengths: Vec<String> = lengths.map(|length| length.to_string()).collect();
            if lengths.len() > MOST_ROWS_LISTED {
                lengths.splice(MOST_ROWS_LISTED.., ["…".to_owned()]);
            }
            let or_padded = match padded.len() {
                count if count == trimmed.len() => String::new(),
                count => format!(", or {count} with all rows of an operator padded to one length"),
            };
            Err(format!(
                "has the size {size}, not {}{or_padded}; the order is rows[0][0], rows[0][1], …, then the next row, \
                 and the rows have {} coefficients",
                trimmed.len(),
                lengths.join(" + ")
            ))
        }
    }
}

fn row_lengths(input: &Input, is_padded: bool) -> Vec<usize> {
    let operator = input.doubles();
    match input.row_lengths() {
        Some(given) => given.to_vec(),
        None if is_padded => vec![operator.degree() + 1; operator.order() + 1],
        None => operator.to_rows().iter().map(Vec::len).collect(),
    }
}
