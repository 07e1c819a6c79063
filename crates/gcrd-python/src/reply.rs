//! A result as Python's dictionaries and lists: what its JSON would give, with a [`Table`] for each operator.

use std::sync::{Mutex, PoisonError};

use gcrd::dispatch::Outcome;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use serde_json::{Value, json};

use crate::refusal;
use crate::table::Table;

/// In the JSON, an object with this one key stands for the table at an index.
const TABLE_KEY: &str = "#";

/// The fields that an exact GCRD has before it is rounded.
const UNROUNDED_FIELDS: [&str; 5] = ["status", "order", "exact", "algebra", "warnings"];

/// A result that has been made ready without the GIL.
pub(crate) struct Reply {
    json: Value,
    tables: Vec<Option<Table>>,
    unrounded: Option<Outcome>,
}

/// A function that gives all fields of an exact GCRD. The rounded ones cost a third of its time, and are seldom read.
#[pyclass(frozen, module = "gcrd._native")]
struct Rounding(Mutex<Outcome>);

#[pymethods]
impl Rounding {
    fn __call__(&self, python: Python<'_>) -> PyResult<Py<PyAny>> {
        let reply = python.detach(|| {
            let mut outcome = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            outcome.round().map(|()| Reply::of_fields(&outcome))
        });
        reply.map_err(refusal)?.into_python(python)
    }
}

impl Reply {
    /// The result, with the notes that Python raises as warnings under `warnings`. Where its rounded fields are still
    /// to come, a function for them stands under `rest`.
    pub(crate) fn of(outcome: Outcome) -> Self {
        let mut reply = Self::of_fields(&outcome);
        if let Some(fields) = reply.json.as_object_mut().filter(|_| outcome.is_unrounded()) {
            fields.retain(|name, _| UNROUNDED_FIELDS.contains(&name.as_str()));
            reply.unrounded = Some(outcome);
        }
        reply
    }

    fn of_fields(outcome: &Outcome) -> Self {
        let mut tables = Vec::new();
        let mut json = outcome.to_json_with(|numbers| {
            tables.push(Some(numbers.into()));
            json!({TABLE_KEY: tables.len() - 1})
        });
        json["warnings"] = outcome.warnings().into();
        Self { json, tables, unrounded: None }
    }

    pub(crate) fn into_python(mut self, python: Python<'_>) -> PyResult<Py<PyAny>> {
        let result = converted(python, &self.json, &mut self.tables)?;
        if let Some(outcome) = self.unrounded {
            result.set_item("rest", Rounding(Mutex::new(outcome)))?;
        }
        Ok(result.unbind())
    }
}

fn converted<'py>(
    python: Python<'py>,
    value: &Value,
    tables: &mut [Option<Table>],
) -> PyResult<Bound<'py, PyAny>> {
    if let Some(index) = value.get(TABLE_KEY).and_then(Value::as_u64) {
        return tables[index as usize].take().into_bound_py_any(python);
    }
    match value {
        Value::Null => Ok(python.None().into_bound(python)),
        Value::Bool(truth) => truth.into_bound_py_any(python),
        Value::Number(number) if number.is_f64() => number.as_f64().into_bound_py_any(python),
        Value::Number(number) => number.as_i128().into_bound_py_any(python),
        Value::String(text) => text.into_bound_py_any(python),
        Value::Array(items) => {
            let each = items.iter().map(|item| converted(python, item, tables));
            Ok(PyList::new(python, each.collect::<PyResult<Vec<_>>>()?)?.into_any())
        }
        Value::Object(fields) => {
            let dictionary = PyDict::new(python);
            for (name, field) in fields {
                dictionary.set_item(name, converted(python, field, tables)?)?;
            }
            Ok(dictionary.into_any())
        }
    }
}
