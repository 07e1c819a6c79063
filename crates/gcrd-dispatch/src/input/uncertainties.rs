//! The setting `uncertainties`: for each operator its rows, one number for all its coefficients, or for a
//! polynomial a flat list.

use gcrd_solve::exact;
use serde::Deserialize;
use serde_json::Value;

use super::operand::Operand;
use crate::{Error, Kind, Settings};

const ROWS_ASCEND: &str =
    "rows of uncertainties ascend, also beside `descending`; a flat list follows it";

/// Mirrored entries of a computed covariance differ by up to this share of the variances.
const ASYMMETRY: f64 = 1e-6;

type Rows = Vec<Vec<f64>>;

/// The uncertainties of one operator, as they were given.
#[derive(Clone, Debug, Deserialize, PartialEq)]
#[serde(untagged)]
pub(crate) enum Form {
    Uniform(f64),
    Rows(Rows),
    Flat(Vec<f64>),
}

impl Form {
    /// The form for each operator in `value`, unless that is `null`. A bare number serves all operators.
    pub(crate) fn read_all(value: &Value) -> Result<Option<Vec<Self>>, Error> {
        match value.as_f64() {
            Some(uniform) => Ok(Some(vec![Self::Uniform(uniform)])),
            None => Kind::Tables.read("uncertainties", value),
        }
    }

    /// The numbers in the shape of the public field, before the operators are known.
    pub(crate) fn as_rows(&self) -> Rows {
        match self {
            Self::Uniform(uniform) => vec![vec![*uniform]],
            Self::Rows(rows) => rows.clone(),
            Self::Flat(list) => vec![list.clone()],
        }
    }
}

/// Replaces the uncertainties of `settings` by rows for these `operands`, and gives notes on how they were read.
pub(crate) fn expand(
    settings: &mut Settings,
    operands: &[Operand],
    are_polynomials: bool,
) -> Result<Vec<String>, Error> {
    let Some(tables) = &settings.uncertainties else { return Ok(Vec::new()) };
    let mut forms = std::mem::take(&mut settings.uncertainty_forms);
    // A program may have set the field itself since.
    if !forms.iter().map(Form::as_rows).eq(tables.iter().cloned()) {
        forms = tables.iter().cloned().map(Form::Rows).collect();
    }
    if let [uniform @ Form::Uniform(_)] = &forms[..] {
        forms = vec![uniform.clone(); operands.len()];
    }
    let flat = |form: &Form| if let Form::Flat(list) = form { Some(list.clone()) } else { None };
    let whole = forms.iter().map(flat).collect::<Option<Rows>>();
    if whole.is_some_and(|rows| {
        (!are_polynomials || rows.len() != operands.len()) && is_like_covariance(&rows)
    }) {
        return Err(Error::CovarianceAsUncertainties);
    }
    let (mut expanded, mut notes) = (Vec::new(), Vec::new());
    for (index, form) in forms.into_iter().enumerate() {
        let position = index + 1;
        let numbers = || {
            operands
                .get(index)
                .map(|operand| operand.complex_numbers().majorant())
                .unwrap_or_default()
        };
        expanded.push(match form {
            Form::Uniform(uniform) => {
                numbers().rows().iter().map(|row| vec![uniform; row.len().max(1)]).collect()
            }
            Form::Rows(rows)
                if is_like_covariance(&rows) && has_row_for_each_coefficient(&rows, &numbers()) =>
            {
                return Err(Error::CovarianceAsUncertainties);
            }
            Form::Rows(rows) => {
                if settings.descending {
                    notes.push(ROWS_ASCEND.to_owned());
                }
                rows
            }
            Form::Flat(list) if !are_polynomials => {
                return Err(Kind::Tables.refuse("uncertainties", &Value::from(list)));
            }
            Form::Flat(mut list) => {
                if settings.descending {
                    list.reverse();
                } else if !settings.ascending {
                    notes.push(
                        "flat lists of uncertainties were read from the constant term up"
                            .to_owned(),
                    );
                }
                if list.len() <= numbers().degree() {
                    notes.push(format!(
                        "the uncertainties of polynomial {position} are too few, so its highest \
                         coefficients are held"
                    ));
                }
                vec![list]
            }
        });
    }
    notes.dedup();
    settings.uncertainties = Some(expanded);
    Ok(notes)
}

/// Whether `rows` are a symmetric matrix. One with equal entries rather lets all coefficients move alike.
fn is_like_covariance(rows: &Rows) -> bool {
    let is_square = rows.len() > 1 && rows.iter().all(|row| row.len() == rows.len());
    let is_mirrored = |i: usize, j: usize| {
        (rows[i][j] - rows[j][i]).abs() <= ASYMMETRY * rows[i][i].max(rows[j][j])
    };
    is_square
        && (0..rows.len()).all(|i| (0..i).all(|j| is_mirrored(i, j)))
        && rows.iter().flatten().any(|&entry| entry != rows[0][0])
}

/// Whether there are as many `rows` as `operator` has coefficients, with its rows padded or not.
fn has_row_for_each_coefficient(rows: &Rows, operator: &exact::Operator) -> bool {
    let trimmed: usize = operator.rows().iter().map(|row| row.len().max(1)).sum();
    [trimmed, (operator.order() + 1) * (operator.degree() + 1)].contains(&rows.len())
}
