//! The combination of a basis that meets linear conditions, by least squares.

use gcrd_engine::{Answer, Norm, Note};
use gcrd_exact::{self as exact, Conditions, Rational};
use gcrd_ore::Operator;
use gcrd_poly::euclidean_norm;
use gcrd_svd::Svd;
use ndarray::{Array1, Array2};

use super::errors::ROUNDING;

/// Conditions count as dependent where a singular value is below this share of the largest.
const RANK_FLOOR: f64 = 1e-9;

/// The conditions may be missed by `MISFIT_REACH` times the error of the operator, and by `ROUNDING_MISFIT` for what
/// the basis has lost to rounding. Both are relative to the size of the conditions.
const MISFIT_REACH: f64 = 10.0;
const ROUNDING_MISFIT: f64 = 1e-9;

/// Σ `row[k]`·cₖ = `value`, for the coefficients cₖ of the basis.
pub(super) struct Condition {
    pub(super) row: Vec<f64>,
    /// The error in each entry of the row.
    pub(super) errors: Vec<f64>,
    pub(super) value: f64,
}

/// The coefficients of a basis, and the error in each.
pub(super) struct Combination {
    pub(super) coefficients: Vec<f64>,
    pub(super) errors: Vec<f64>,
}

impl Combination {
    /// The error of this combination of `values`, which have these `errors`.
    pub(super) fn error(
        &self,
        values: impl Iterator<Item = f64>,
        errors: impl Iterator<Item = f64>,
    ) -> f64 {
        let each = self.coefficients.iter().zip(&self.errors).zip(values.zip(errors));
        each.map(|((c, c_error), (y, y_error))| c.abs() * y_error + c_error * y.abs()).sum()
    }
}

impl Condition {
    /// The equation L·y = r at `point`, where `shifts[k][i]` is the i-th derivative or shift of solution k,
    /// and has the error `errors[k][i]`.
    pub(super) fn of_equation(
        (operator, right_side): &(exact::Operator, exact::Operator),
        point: &Rational,
        shifts: &[Vec<f64>],
        errors: &[Vec<f64>],
    ) -> Self {
        let weights: Vec<f64> =
            operator.rows().iter().map(|row| double(&evaluate(row, point))).collect();
        let row = shifts.iter().map(|jet| weights.iter().zip(jet).map(|(c, y)| c * y).sum());
        let value = right_side.rows().first().map_or(0.0, |row| double(&evaluate(row, point)));
        let error =
            |errors: &Vec<f64>| weights.iter().zip(errors).map(|(c, error)| c.abs() * error).sum();
        Self { row: row.collect(), errors: errors.iter().map(error).collect(), value }
    }
}

/// The combination of the basis, which must not be empty, that meets the `conditions`; or the note on why there is
/// none.
pub(super) fn combination(conditions: &[Condition], answer: &Answer) -> Result<Combination, Note> {
    // A small row is not scaled up: the basis has size 1, so it may be rounding alone.
    let scales: Vec<f64> = conditions
        .iter()
        .map(|condition| euclidean_norm(condition.row.iter().copied()).max(1.0))
        .collect();
    let shape = (conditions.len(), answer.order());
    let matrix = Array2::from_shape_fn(shape, |(i, k)| conditions[i].row[k] / scales[i]);
    let target = Array1::from_shape_fn(shape.0, |i| conditions[i].value / scales[i]);
    if !matrix.iter().chain(&target).all(|x| x.is_finite()) {
        return Err(Note::InitialValuesOutOfReach);
    }
    let svd = if shape.0 < shape.1 { None } else { Svd::real(matrix.view()).ok() };
    let is_full = |svd: &Svd<f64>| svd.values[shape.1 - 1] > RANK_FLOOR * svd.values[0];
    let Svd { left, values, right, .. } = svd.filter(is_full).ok_or(Note::TooFewInitialValues)?;
    let (condition, values) = (values[0] / values[shape.1 - 1], Array1::from(values));
    let solution = (target.dot(&left) / &values).dot(&right);
    let error = euclidean_norm((matrix.dot(&solution) - &target).iter().copied());
    let misfit = error / euclidean_norm(target.iter().copied()).max(f64::MIN_POSITIVE);
    // A weighted tolerance counts uncertainties, and says nothing of a relative error.
    let tolerance = answer.tolerance.filter(|_| answer.norm != Norm::Weighted);
    let noise = super::errors::first_order_error(answer).max(tolerance.unwrap_or(0.0));
    if misfit > (MISFIT_REACH * noise).max(ROUNDING_MISFIT) {
        return Err(Note::InitialValuesMissed(misfit));
    }
    // Each condition is off by its own error, which the pseudoinverse carries to the coefficients.
    let misses = Array1::from_shape_fn(shape.0, |i| {
        let Condition { errors, value, .. } = &conditions[i];
        let of_row: f64 = errors.iter().zip(&solution).map(|(error, c)| error * c.abs()).sum();
        (of_row + f64::EPSILON * value.abs()) / scales[i]
    });
    let of_solve = ROUNDING * condition * euclidean_norm(solution.iter().copied());
    let mut errors = (misses.dot(&(left / values).dot(&right).abs()) + of_solve).to_vec();
    // A value that is one of the coefficients is met without rounding.
    let mut coefficients = solution.to_vec();
    for Condition { row, value, .. } in conditions {
        let is_unit = row.iter().filter(|&&entry| entry != 0.0).count() == 1;
        if let Some(index) = row.iter().position(|&entry| is_unit && entry == 1.0) {
            (coefficients[index], errors[index]) = (*value, f64::EPSILON * value.abs());
        }
    }
    Ok(Combination { coefficients, errors })
}

/// The note on `conditions` where only 0 is a solution.
pub(super) fn without_basis(conditions: &Conditions) -> Option<Note> {
    let values = &conditions.values;
    let is_missed =
        values.iter().any(|given| !given.value.is_zero()) || !conditions.inhomogeneous.is_empty();
    (is_missed && !values.is_empty()).then_some(Note::InitialValuesMissed(1.0))
}

/// The polynomial with these ascending coefficients, at `point`.
pub(super) fn evaluate(coefficients: &[Rational], point: &Rational) -> Rational {
    coefficients.iter().rfold(Rational::ZERO, |sum, c| sum * point + c)
}

/// The coefficient of each power of D in `operator`, at the point `t`.
pub(super) fn coefficients_at(operator: &Operator, t: f64) -> Vec<f64> {
    (0..=operator.order()).map(|i| operator.polynomial(i).evaluate(t)).collect()
}

/// The nearest double, which may be infinite.
pub(super) fn double(number: &Rational) -> f64 {
    number.to_f64().value()
}
