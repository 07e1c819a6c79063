//! The coefficients of an operator, which Python's `Operator` wraps. They become Python's numbers only when read.

use std::borrow::Cow;

use gcrd::dispatch::{MOST_POWER, Numbers};
use gcrd::ore::Parts;
use gcrd::{ComplexOperator, Operator, exact};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyComplex, PyFloat, PyInt, PyList, PyTuple};

use crate::integer::{fraction_of, to_python};

/// Doubles hold every integer below this magnitude.
const WHOLE_IN_DOUBLES: u64 = 1 << f64::MANTISSA_DIGITS;

/// A table is complex only if some imaginary part is not zero.
#[pyclass(frozen, module = "gcrd._native")]
pub(crate) struct Table {
    pub(crate) numbers: Numbers<'static>,
    rows: PyOnceLock<Py<PyTuple>>,
}

impl From<Operator> for Table {
    fn from(doubles: Operator) -> Self {
        Self { numbers: Numbers::Doubles(Cow::Owned(doubles)), rows: PyOnceLock::new() }
    }
}

impl From<exact::Operator> for Table {
    fn from(fractions: exact::Operator) -> Self {
        Self { numbers: Numbers::Fractions(Cow::Owned(fractions)), rows: PyOnceLock::new() }
    }
}

impl From<ComplexOperator> for Table {
    fn from(doubles: ComplexOperator) -> Self {
        let is_complex = doubles.im().is_some();
        Self { numbers: Numbers::of_doubles(doubles, is_complex), rows: PyOnceLock::new() }
    }
}

impl From<exact::ComplexOperator> for Table {
    fn from(fractions: exact::ComplexOperator) -> Self {
        if fractions.im().is_zero() {
            return fractions.into_parts().0.into();
        }
        Self { numbers: Numbers::ComplexFractions(Cow::Owned(fractions)), rows: PyOnceLock::new() }
    }
}

impl From<&Numbers<'_>> for Table {
    fn from(numbers: &Numbers<'_>) -> Self {
        match numbers {
            Numbers::Doubles(doubles) => Operator::clone(doubles).into(),
            Numbers::Fractions(fractions) => exact::Operator::clone(fractions).into(),
            Numbers::ComplexDoubles(doubles) => ComplexOperator::clone(doubles).into(),
            Numbers::ComplexFractions(fractions) => exact::ComplexOperator::clone(fractions).into(),
        }
    }
}

impl Table {
    /// The table of an operator that was typed with decimals: in doubles if those are its small integers.
    pub(crate) fn of_decimals(fractions: exact::ComplexOperator) -> Self {
        let is_small = |c: &exact::Rational| {
            c.is_int()
                && i64::try_from(c.numerator()).is_ok_and(|c| c.unsigned_abs() < WHOLE_IN_DOUBLES)
        };
        let are_small =
            fractions.re().terms().chain(fractions.im().terms()).all(|term| is_small(term.2));
        let doubles = are_small.then(|| fractions.to_floats());
        doubles.flatten().map_or_else(|| fractions.into(), Self::from)
    }
}

#[pymethods]
impl Table {
    /// The table of trimmed `rows`, which hold either `float` and `complex`, or `int`, `Fraction` and
    /// `ComplexFraction`.
    #[new]
    fn new(rows: Bound<'_, PyTuple>) -> PyResult<Self> {
        let items: Vec<Vec<Bound<'_, PyAny>>> = rows.extract()?;
        let is_double =
            |c: &Bound<'_, PyAny>| c.is_instance_of::<PyFloat>() || c.is_instance_of::<PyComplex>();
        let table: Self = if items.iter().flatten().any(is_double) {
            let part = |name| converted(&items, |c| c.getattr(name)?.extract::<f64>());
            ComplexOperator::new(
                Operator::from_rows(&part("real")?),
                Operator::from_rows(&part("imag")?),
            )
            .into()
        } else {
            let part = |name| {
                converted(&items, |c| fraction_of(&c.getattr(name)?))
                    .map(exact::Operator::from_rows)
            };
            exact::ComplexOperator::new(part("real")?, part("imag")?).into()
        };
        table.rows.get_or_init(rows.py(), || rows.clone().unbind());
        Ok(table)
    }

    /// The table of lists or tuples of nothing but `int`, or of finite `float` and short `int`. `None` for any other
    /// value, and for one that Python has to refuse.
    #[staticmethod]
    fn of_plain(value: &Bound<'_, PyAny>) -> PyResult<Option<Self>> {
        let items: Option<Vec<_>> =
            plain_items(value).and_then(|rows| rows.iter().map(plain_items).collect());
        let Some(items) = items else { return Ok(None) };
        if items.iter().flatten().all(|c| c.is_exact_instance_of::<PyInt>()) {
            return Ok(Some(exact::Operator::from_rows(converted(&items, fraction_of)?).into()));
        }
        let doubles = converted(&items, |c| plain_double(c).ok_or(()));
        Ok(doubles.ok().map(|rows| Operator::from_rows(&rows).into()))
    }

    /// The rows as tuples, without zeros at their ends. A zero row holds one zero.
    #[getter]
    fn rows<'py>(&self, python: Python<'py>) -> PyResult<&Bound<'py, PyTuple>> {
        let made = || -> PyResult<Py<PyTuple>> {
            let rows = python_rows(python, &self.numbers)?
                .into_iter()
                .map(|row| PyTuple::new(python, row));
            Ok(PyTuple::new(python, rows.collect::<PyResult<Vec<_>>>()?)?.unbind())
        };
        Ok(self.rows.get_or_try_init(python, made)?.bind(python))
    }

    #[getter]
    pub(crate) fn order(&self) -> usize {
        self.numbers.order()
    }

    #[getter]
    pub(crate) fn degree(&self) -> usize {
        self.numbers.degree()
    }

    #[getter]
    fn has_floats(&self) -> bool {
        matches!(self.numbers, Numbers::Doubles(_) | Numbers::ComplexDoubles(_))
    }

    #[getter]
    fn is_complex(&self) -> bool {
        matches!(self.numbers, Numbers::ComplexDoubles(_) | Numbers::ComplexFractions(_))
    }
}

/// The rows of `numbers`, with the zeros at their ends cut to one.
fn python_rows<'py>(
    python: Python<'py>,
    numbers: &Numbers<'_>,
) -> PyResult<Vec<Vec<Bound<'py, PyAny>>>> {
    match numbers {
        Numbers::Doubles(doubles) => {
            let row = |row: Vec<f64>| {
                row.into_iter().map(|c| PyFloat::new(python, c).into_any()).collect()
            };
            Ok(doubles.to_rows().into_iter().map(row).collect())
        }
        Numbers::ComplexDoubles(doubles) => {
            let number = |i, j| {
                let c = doubles.coefficient(i, j);
                PyComplex::from_doubles(python, c.re + 0.0, c.im + 0.0).into_any()
            };
            let row = |i| (0..=doubles.polynomial(i).degree()).map(|j| number(i, j)).collect();
            Ok((0..=doubles.order()).map(row).collect())
        }
        Numbers::Fractions(fractions) => {
            let row = |i: usize| {
                let length = fractions.rows().get(i).map_or(0, Vec::len).max(1);
                (0..length).map(|j| to_python(python, fractions.coefficient(i, j))).collect()
            };
            (0..=fractions.order()).map(row).collect()
        }
        Numbers::ComplexFractions(fractions) => {
            let of_parts = python.import("gcrd._numbers")?.getattr("from_parts")?;
            let number = |i, j| {
                let [re, im] = [fractions.re(), fractions.im()]
                    .map(|part| to_python(python, part.coefficient(i, j)));
                of_parts.call1((re?, im?))
            };
            let row = |i| (0..=fractions.polynomial(i).degree()).map(|j| number(i, j)).collect();
            (0..=fractions.order()).map(row).collect()
        }
    }
}

fn converted<'py, T, E>(
    rows: &[Vec<Bound<'py, PyAny>>],
    convert: impl Fn(&Bound<'py, PyAny>) -> Result<T, E>,
) -> Result<Vec<Vec<T>>, E> {
    rows.iter().map(|row| row.iter().map(&convert).collect()).collect()
}

/// The items of a list or a tuple that is not too long for a row, nor for the rows.
fn plain_items<'py>(value: &Bound<'py, PyAny>) -> Option<Vec<Bound<'py, PyAny>>> {
    let items: Vec<_> = match value.cast_exact::<PyList>() {
        Ok(list) => list.iter().collect(),
        Err(_) => value.cast_exact::<PyTuple>().ok()?.iter().collect(),
    };
    (items.len() <= MOST_POWER + 1).then_some(items)
}

fn plain_double(value: &Bound<'_, PyAny>) -> Option<f64> {
    if let Ok(float) = value.cast::<PyFloat>() {
        return Some(float.value() + 0.0).filter(|double| double.is_finite());
    }
    let whole: i64 = value.cast_exact::<PyInt>().ok()?.extract().ok()?;
    (whole.unsigned_abs() < WHOLE_IN_DOUBLES).then_some(whole as f64)
}
