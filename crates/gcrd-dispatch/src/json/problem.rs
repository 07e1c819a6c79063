use gcrd_notation::{Document, ErrorKind, MOST_INPUT_BYTES};
use gcrd_ore::Operator;
use gcrd_solve::{Note, Options, exact};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use crate::Error;
use crate::Settings;

/// Rows up to this size skip the exact reader; larger ones need its limits.
const PLAIN_ROWS: usize = 64;

/// One line of a batch.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    /// The JSON text of the `id` field, as given.
    pub id: Option<String>,
    /// The operators. In an exact problem, one that does not fit double precision is zero here.
    pub operators: Vec<Operator>,
    /// The operators of an exact problem, for [`exact::find`].
    pub exact: Option<Vec<exact::Operator>>,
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
    algebra: Option<String>,
    exact: Option<bool>,
    recognize: Option<bool>,
    explain: Option<bool>,
    commutative: Option<bool>,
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
                line.split_inclusive('\n')
                    .take(error.line().saturating_sub(1))
                    .map(str::len)
                    .sum::<usize>()
                    + error.column().saturating_sub(1),
            )
        })?;
        let settings = fields.settings();
        let options = settings.to_options()?;
        let has_decimal = |raw: &&RawValue| raw.get().starts_with('[') && raw.get().contains('.');
        let may_be_exact = settings.is_exact(!fields.operators.iter().any(has_decimal));
        let takes_shortcut = !may_be_exact && fields.operators.len() <= PLAIN_ROWS;
        let document = if may_be_exact { Document::exact() } else { Document::new() };
        let mut document = document
            .with_commutative(fields.commutative == Some(true))
            .with_algebra(settings.algebra()?);
        let (mut operators, mut term_sizes, mut notes) = (Vec::new(), Vec::new(), Vec::new());
        let mut range_error = None;
        for (raw, position) in fields.operators.iter().zip(1..) {
            if let Some(operator) = takes_shortcut.then(|| plain_rows(raw.get())).flatten() {
                operators.push(operator);
                term_sizes.push(Operator::zero());
                continue;
            }
            let text = text_of(raw).ok_or_else(|| {
                let cause = format!(
                    "operator {position} must be a string, or rows of numbers as in [[0, 1], [1]]"
                );
                fault(ErrorKind::Syntax, &cause, raw.get().as_ptr().addr() - line.as_ptr().addr())
            })?;
            let known_notes = document.notes().len();
            document.read_one(&text).map_err(|error| Error::Operator(position, error))?;
            range_error = range_error
                .or(document.check_range().err().map(|error| Error::Operator(position, error)));
            // The document has not seen the operators that took the shortcut.
            let counted = format!("operator {}", document.operators().len());
            let renumbered =
                |note: &String| note.replacen(&counted, &format!("operator {position}"), 1);
            notes.extend(document.notes()[known_notes..].iter().map(renumbered));
            operators.extend(document.operators().last().cloned());
            term_sizes.extend(document.term_sizes().last().cloned());
        }
        let is_exact = may_be_exact && settings.is_exact(document.is_exact());
        if let Some(error) = range_error.filter(|_| !is_exact) {
            return Err(error);
        }
        let is_function = |index: usize| match is_exact {
            true => document.exact_operators()[index].order() == 0,
            false => operators[index].order() == 0,
        };
        notes.extend(
            (0..operators.len())
                .filter(|&index| is_function(index))
                .map(|index| Note::OrderZero(index + 1).to_string()),
        );
        Ok(Self {
            id: fields.id.map(|id| id.get().to_owned()),
            operators,
            exact: is_exact.then(|| document.exact_operators().to_vec()),
            options: options.with_term_sizes(term_sizes).with_algebra(document.algebra()),
            notes,
        })
    }
}

impl Fields<'_> {
    fn settings(&self) -> Settings {
        Settings {
            tol: self.tol,
            order: self.order.map(|order| order as usize),
            digits: self.digits,
            norm: self.norm.clone(),
            support: self.support.clone(),
            method: self.method.clone(),
            reconstruction: self.reconstruction.clone(),
            algebra: self.algebra.clone(),
            exact: self.exact.unwrap_or(false),
            explain: self.explain.unwrap_or(false),
            recognize: self.recognize.unwrap_or(false),
            ..Settings::default()
        }
    }
}

/// What the reader is given for a string, or for rows.
fn text_of(raw: &RawValue) -> Option<String> {
    let is_rows =
        raw.get().strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('['));
    if is_rows { Some(raw.get().to_owned()) } else { serde_json::from_str(raw.get()).ok() }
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
