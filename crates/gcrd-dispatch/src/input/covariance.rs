//! The setting `covariance`, from the errors that come with the operands: the covariance of a result, or typed radii.

use gcrd_limits::at_most;
use gcrd_ore::Operator;
use gcrd_solve::typed::MOST_MEASURED_COEFFICIENTS;

use super::operand::Operand;
use crate::task::Denominators;
use crate::{Command, Error, Settings};

const ASCENDS: &str = "a covariance runs from the constant term up, also beside `descending`";
const NO_TEST: &str = "without `tol`, the operators may move by only 1e-14 of their uncertainties; if those are \
     standard errors, give --level 0.001";

/// The settings that say in another way how far the operators may move.
const OTHER_ERRORS: [&str; 5] = ["covariance", "uncertainties", "digits", "norm", "exact"];

type Matrix = Vec<Vec<f64>>;

/// Makes the errors of the `operands` the covariance of `settings`, unless those have errors of their own. Gives notes
/// on how the errors were read.
pub(crate) fn gather(
    command: &Command,
    settings: &mut Settings,
    operands: &mut [Operand],
) -> Result<Vec<String>, Error> {
    let mut notes = Vec::new();
    let has_goal = settings.tol.is_some() || settings.order.is_some() || settings.level.is_some();
    if settings.uncertainties.is_some()
        && !has_goal
        && command.offers("tol")
        && command.offers("level")
    {
        notes.push(NO_TEST.to_owned());
    }
    if settings.covariance.is_some() && settings.descending {
        notes.push(ASCENDS.to_owned());
    }
    if let Some(index) = operands.iter().position(|operand| operand.has_lost_radius) {
        return Err(Error::Radius(index + 1));
    }
    let has_errors = |operand: &Operand| operand.covariance.is_some() || !operand.moves.is_empty();
    if !operands.iter().any(has_errors) || !command.accepts("norm") {
        return Ok(notes);
    }
    let other = settings
        .given()
        .find(|name| OTHER_ERRORS.contains(name) || *name == "method" && settings.is_svd());
    match other {
        Some(name) => notes.push(format!(
            "the errors that came with the operators have no effect beside `{name}`"
        )),
        None if !command.offers("covariance") => {
            notes.push(format!(
                "the errors that came with the operators have no effect on {}",
                command.name
            ));
        }
        None => {
            let held = operands.iter().zip(1..).filter(|(operand, _)| !has_errors(operand));
            notes.extend(held.map(|(_, position)| {
                format!("operator {position} has no errors, so it is held fixed")
            }));
            settings.covariance = Some(matrices(operands, command.denominators)?);
        }
    }
    Ok(notes)
}

/// One matrix for each operand, or one for all where a radius moves several.
fn matrices(operands: &mut [Operand], denominators: Denominators) -> Result<Vec<Matrix>, Error> {
    let is_cleared_anew =
        |operand: &Operand| !operand.moves.is_empty() && operand.denominator.is_some();
    if denominators == Denominators::ClearRight && operands.iter().any(is_cleared_anew) {
        return Err(gcrd_solve::Error::Conflict(
            "a left divisor",
            "radii in an operator with denominators",
        )
        .into());
    }
    let mut places: Vec<Vec<(usize, usize)>> = Vec::new();
    for operand in operands.iter_mut() {
        let lengths = row_lengths(operand);
        places.push(
            lengths
                .iter()
                .enumerate()
                .flat_map(|(i, &length)| (0..length).map(move |j| (i, j)))
                .collect(),
        );
        *operand = operand.clone().with_row_lengths(lengths);
    }
    let quantity = "the number of coefficients with errors";
    at_most(quantity, places.iter().map(Vec::len).sum(), MOST_MEASURED_COEFFICIENTS)
        .map_err(gcrd_solve::Error::from)?;
    let mut radii: Vec<usize> = operands
        .iter()
        .flat_map(|operand| operand.moves.iter().map(|(radius, _)| *radius))
        .collect();
    radii.sort_unstable();
    let is_shared = radii.windows(2).any(|pair| pair[0] == pair[1]);
    if !is_shared {
        let of_one = |(index, operand): (usize, &Operand)| {
            operand
                .covariance
                .clone()
                .unwrap_or_else(|| of_radii(&operands[index..=index], &places[index..=index]))
        };
        return Ok(operands.iter().enumerate().map(of_one).collect());
    }
    if operands.iter().any(|operand| operand.covariance.is_some()) {
        return Err(gcrd_solve::Error::Conflict(
            "a radius that moves several operators",
            "a result",
        )
        .into());
    }
    Ok(vec![of_radii(operands, &places)])
}

/// The rows of a result; or else rows that hold every coefficient that a radius moves.
fn row_lengths(operand: &Operand) -> Vec<usize> {
    let doubles = operand.input.doubles();
    if operand.covariance.is_some() {
        let printed = || doubles.to_rows().iter().map(Vec::len).collect();
        return operand.input.row_lengths().map_or_else(printed, <[usize]>::to_vec);
    }
    let mut lengths = vec![0; doubles.order() + 1];
    for (i, j, _) in operand.moves.iter().flat_map(|(_, change)| change.terms()) {
        lengths.resize(lengths.len().max(i + 1), 0);
        lengths[i] = lengths[i].max(j + 1);
    }
    lengths
}

/// The sum of m·mᵀ over the radii, where m is the move of the `operands` at their `places`.
fn of_radii(operands: &[Operand], places: &[Vec<(usize, usize)>]) -> Matrix {
    let mut columns = std::collections::BTreeMap::<usize, Vec<(usize, f64)>>::new();
    let mut size = 0;
    for (operand, places) in operands.iter().zip(places) {
        let entries = |change: &Operator| -> Vec<(usize, f64)> {
            let all =
                places.iter().zip(size..).map(|(&(i, j), row)| (row, change.coefficient(i, j)));
            all.filter(|(_, entry)| *entry != 0.0).collect()
        };
        operand.moves.iter().for_each(|(radius, change)| {
            columns.entry(*radius).or_default().extend(entries(change))
        });
        size += places.len();
    }
    let mut matrix = vec![vec![0.0; size]; size];
    for column in columns.values() {
        for &(a, first) in column {
            column.iter().for_each(|&(b, second)| matrix[a][b] += first * second);
        }
    }
    matrix
}
