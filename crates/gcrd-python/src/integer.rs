//! Python's integers and fractions, to and from the exact solver's, in time linear in their length.

use dashu_int::{IBig, Sign, UBig, Word};
use gcrd::exact::Rational;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyInt, PyString, PyType};

/// The value of an `int`. Python's stable interface has no access to its words, and hexadecimal text is the quickest
/// way to many of them.
fn integer_of(value: &Bound<'_, PyAny>) -> PyResult<IBig> {
    static HEX: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    // The size comes first, since a conversion that overflows costs an exception.
    match value.extract::<f64>().map(f64::abs) {
        Ok(size) if size < 2e18 => return value.extract::<i64>().map(IBig::from),
        Ok(size) if size < 1e38 => return value.extract::<i128>().map(IBig::from),
        _ => {}
    }
    let text =
        HEX.import(value.py(), "builtins", "hex")?.call1((value,))?.cast_into::<PyString>()?;
    let (sign, digits) = match text.to_str()?.as_bytes() {
        [b'-', _, _, digits @ ..] => (Sign::Negative, digits),
        digits => (Sign::Positive, &digits[2..]),
    };
    let append = |word: Word, digit: &u8| word << 4 | Word::from((digit & 15) + 9 * (digit >> 6));
    let words = digits.rchunks(Word::BITS as usize / 4).map(|chunk| chunk.iter().fold(0, append));
    Ok(IBig::from_sign_words(sign, &words.collect::<Vec<_>>()))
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
    let bytes = PyBytes::new(python, &UBig::from_words(number.as_sign_words().1).to_le_bytes());
    let magnitude = from_bytes.bind(python).call1((bytes, intern!(python, "little")))?;
    if *number < IBig::ZERO { magnitude.neg() } else { Ok(magnitude) }
}
