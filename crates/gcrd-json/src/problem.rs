use gcrd_notation::{Document, ErrorKind, MOST_INPUT_BYTES};
use gcrd_ore::Operator;
use gcrd_solve::Options;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use crate::Settings;

/// Rows up to this size skip the exact reader; larger ones need its limits.
const PLAIN_ROWS: usize = 64;

/// Why a line is not a problem.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The line is not a JSON object with the fields of a problem.
    #[error(transparent)]
    Json(gcrd_notation::Error),
    /// The operator at this position, counted from 1, could not be read.
    #[error("operator {0}: {1}")]
    Operator(usize, gcrd_notation::Error),
    /// A setting has a value that it does not know.
    #[error("unknown {setting} `{given}`; the choices are {choices}")]
    #[non_exhaustive]
    UnknownChoice {
        /// The setting's name.
        setting: &'static str,
        /// Its value.
        given: String,
        /// The values that it knows.
        choices: String,
    },
    /// A reconstruction was given for the certified method.
    #[error("reconstruction applies to the svd method only")]
    ReconstructionWithoutSvd,
}

/// One line of a batch.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    /// The JSON text of the `id` field, as given.
    pub id: Option<String>,
    /// The operators.
    pub operators: Vec<Operator>,
    /// The other fields.
    pub options: Options,
    /// Remarks from reading the operators.
    pub notes: Vec<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a JSON object")]
struct Fields<'a> {
    #[serde(borrow)]
    id: Option<&'a RawValue>,
    #[serde(borrow)]
    operators: Vec<&'a RawValue>,
    tol: Option<f64>,
    #[serde(default, deserialize_with = "whole_number")]
    order: Option<u32>,
    #[serde(default, deserialize_with = "whole_number")]
    digits: Option<u32>,
    norm: Option<String>,
    support: Option<String>,
    method: Option<String>,
    reconstruction: Option<String>,
}

impl Problem {
    /// Reads one JSON object. `number` is the line's number in its file, for messages.
    pub fn from_line(line: &str, number: usize) -> Result<Self, Error> {
        let fault = |kind, cause: &str, offset| {
            Error::Json(
                gcrd_notation::Error::new(kind, cause, line, offset).starting_at_line(number),
            )
        };
        if line.len() > MOST_INPUT_BYTES {
            return Err(fault(
                ErrorKind::Limit,
                &format!("the line is longer than the limit of {} MiB", MOST_INPUT_BYTES >> 20),
                0,
            ));
        }
        if !line.trim_start().starts_with('{') {
            return Err(fault(ErrorKind::Syntax, "expected one JSON object on each line", 0));
        }
        let fields: Fields<'_> = serde_json::from_str(line).map_err(|error| {
            let message = error.to_string();
            let cause = if error.is_eof() {
                "the line ends inside the JSON object; each problem must be on one line"
            } else {
                &message
            };
            let cause = cause.rsplit_once(" at line ").map_or(cause, |parts| parts.0);
            fault(
                ErrorKind::Syntax,
                &cause[..cause.floor_char_boundary(300)],
                error.column().saturating_sub(1),
            )
        })?;
        let Fields { id, operators, tol, order, digits, norm, support, method, reconstruction } =
            fields;
        let order = order.map(|order| order as usize);
        let options =
            Settings { tol, order, digits, norm, support, method, reconstruction }.to_options()?;
        let (mut document, mut notes) = (Document::new(), Vec::new());
        let mut read = |(index, raw): (usize, &&RawValue)| {
            if let Some(operator) = plain_rows(raw.get()).filter(|_| operators.len() <= PLAIN_ROWS)
            {
                return Ok((operator, Operator::zero()));
            }
            let text = match raw.get().starts_with("[[") || raw.get().starts_with("[ ") {
                true => Some(raw.get().to_owned()).filter(|rows| !rows.contains('"')),
                false => serde_json::from_str(raw.get()).ok(),
            };
            let offset = raw.get().as_ptr().addr() - line.as_ptr().addr();
            let text = text.ok_or_else(|| {
                fault(
                    ErrorKind::Syntax,
                    &format!(
                        "operator {} must be a string, or rows of numbers as in [[0, 1], [1]]",
                        index + 1
                    ),
                    offset,
                )
            })?;
            let before = document.notes().len();
            document.read_one(&text).map_err(|error| Error::Operator(index + 1, error))?;
            if document.notes().len() > before {
                notes.push(format!(
                    "operator {} was multiplied on the left to clear its denominators",
                    index + 1
                ));
            }
            let last = |all: &[Operator]| all.last().cloned().unwrap_or_else(Operator::zero);
            Ok((last(document.operators()), last(document.term_sizes())))
        };
        let (operators, term_sizes) =
            operators.iter().enumerate().map(&mut read).collect::<Result<_, _>>()?;
        let options = options.with_term_sizes(term_sizes);
        Ok(Self { id: id.map(|id| id.get().to_owned()), operators, options, notes })
    }
}

/// The JSON text of the `id` field of a line that may be a bad problem.
pub fn id_of(line: &str) -> Option<String> {
    #[derive(Deserialize)]
    struct Identified<'a> {
        #[serde(borrow)]
        id: &'a RawValue,
    }
    let identified: Identified<'_> =
        serde_json::from_str(line).ok().filter(|_| line.trim_start().starts_with('{'))?;
    Some(identified.id.get().to_owned())
}

/// Small rows, unless a number in them may have underflowed to zero.
fn plain_rows(text: &str) -> Option<Operator> {
    let rows: Vec<Vec<f64>> = serde_json::from_str(text).ok()?;
    let small = rows.len() <= PLAIN_ROWS && rows.iter().all(|row| row.len() <= PLAIN_ROWS);
    let long_exponent = |rest: &str| rest.bytes().take_while(u8::is_ascii_digit).count() > 2;
    let vanished = rows.iter().flatten().any(|&c| c == 0.0)
        && text.split(['e', 'E']).any(|rest| rest.strip_prefix('-').is_some_and(long_exponent));
    (small && !vanished).then(|| Operator::from_rows(&rows))
}

/// Accepts `2.0` for `2`, as other programs write it.
fn whole_number<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<u32>, D::Error> {
    match Option::<f64>::deserialize(deserializer)? {
        Some(number) if f64::from(number as u32) != number => {
            Err(D::Error::custom(format!("expected a whole number, not {number:?}")))
        }
        number => Ok(number.map(|number| number as u32)),
    }
}
