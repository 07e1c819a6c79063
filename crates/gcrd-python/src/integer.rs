//! Python's integers and fractions, to and from the exact solver's, in time linear in their length.

use dashu_int::{IBig, UBig};
use gcrd::exact::Rational;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyInt, PyType};

/// The value of an `int`. Python's stable interface gives a long one only by its method `to_bytes`.
fn integer_of(value: &Bound<'_, PyAny>) -> PyResult<IBig> {
    let python = value.py();
    // The double tells the size and the sign in one call, and a conversion that overflows would cost an exception.
    let (bits, is_negative) = match value.extract::<f64>() {
        Ok(double) if double.abs() < 2e18 => return value.extract::<i64>().map(IBig::from),
        Ok(double) => (double.abs().log2() as usize + 2, double < 0.0),
        Err(_) => (value.call_method0("bit_length")?.extract()?, value.lt(0)?),
    };
    let magnitude = if is_negative { value.neg()? } else { value.clone() };
    let arguments = (bits.div_ceil(8), intern!(python, "little"));
    let bytes = magnitude.call_method1(intern!(python, "to_bytes"), arguments)?;
    let magnitude = IBig::from(UBig::from_le_bytes(bytes.cast::<PyBytes>()?.as_bytes()));
    Ok(if is_negative { -magnitude } else { magnitude })
}

/// The value of an `int` or a `Fraction`.
pub(crate) fn fraction_of(value: &Bound<'_, PyAny>) -> PyResult<Rational> {
    if value.is_instance_of::<PyInt>() {
        return integer_of(value).map(Rational::from);
    }
    let part = |name| integer_of(&value.getattr(name)?);
    Ok(Rational::from_parts_signed(part("numerator")?, part("denominator")?))
}

/// An `int` where the `number` is whole, and else a `Fraction`.
pub(crate) fn to_python<'py>(
    python: Python<'py>,
    number: &Rational,
) -> PyResult<Bound<'py, PyAny>> {
    static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let numerator = to_int(python, number.numerator())?;
    if number.denominator().is_one() {
        return Ok(numerator);
    }
    let denominator = to_int(python, number.denominator().as_ibig())?;
    FRACTION.import(python, "fractions", "Fraction")?.call1((numerator, denominator))
}

fn to_int<'py>(python: Python<'py>, number: &IBig) -> PyResult<Bound<'py, PyAny>> {
    static FROM_BYTES: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    if let Ok(word) = i64::try_from(number) {
        return Ok(word.into_pyobject(python)?.into_any());
    }
    let from_bytes = FROM_BYTES.get_or_try_init(python, || {
        python.get_type::<PyInt>().getattr("from_bytes").map(Bound::unbind)
    })?;
    let words = number.as_sign_words().1;
    let bytes = PyBytes::new_with(python, size_of_val(words), |bytes| {
        for (chunk, word) in bytes.as_chunks_mut().0.iter_mut().zip(words) {
            *chunk = word.to_le_bytes();
        }
        Ok(())
    })?;
    let magnitude = from_bytes.bind(python).call1((bytes, intern!(python, "little")))?;
    if *number < IBig::ZERO { magnitude.neg() } else { Ok(magnitude) }
}
