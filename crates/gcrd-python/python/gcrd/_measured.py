"""Samples, covariances, and results that bring one, in the form that the dispatcher takes."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ._native import GcrdError


def samples(t: Any, y: Any) -> tuple[Any, Any]:
    """`t` as a vector, and `y` as a masked array with one row for each record."""
    times, records = _real_array("t", t), np.ma.atleast_2d(_real_array("y", y))
    if times.ndim != 1 or np.ma.is_masked(times):
        raise GcrdError("t must be one list of numbers, with none missing")
    if records.ndim == 2 and records.shape[0] == len(times) != records.shape[1]:
        records = records.T
    if records.ndim != 2 or records.shape[1] != len(times):
        raise GcrdError(f"y must have {len(times)} values in each record, one for each t")
    return times.data, records


def _real_array(name: str, given: Any) -> Any:
    """`given` as floats, in which None is masked."""
    try:
        array = np.ma.asarray(given)
        if array.dtype.kind == "O":
            array = np.ma.masked_where(np.frompyfunc(lambda y: y is None, 1, 1)(array.data), array)
        if array.dtype.kind in "Oiuf":
            return np.ma.array(array.filled(0).astype(float), mask=array.mask)
    except (TypeError, ValueError, OverflowError):
        pass
    raise GcrdError(f"{name} must be an array of real numbers")


def matrices(given: Any) -> Any:
    """One matrix, or a list of them, as nested lists. None holds its operator fixed."""

    def table(value: Any) -> Any:
        if value is None:
            return []
        array = np.asarray(value)
        if array.dtype.kind == "c" or not np.isfinite(array := array.astype(float)).all():
            raise GcrdError("covariance: an entry is not a finite real number")
        return array.tolist()

    try:
        return list(map(table, given))
    except GcrdError:
        raise
    except (TypeError, ValueError):
        raise GcrdError("covariance must be a square matrix, or a list of those") from None


def fitted(value: Any) -> tuple[Any, list[list[float]], str | None] | None:
    """The operator, the covariance and any algebra of a result or a mapping with statistics."""

    def part(whole: Any, name: str) -> Any:
        return whole.get(name) if isinstance(whole, Mapping) else getattr(whole, name, None)

    if part(value, "status") == "none":
        raise GcrdError("this fit has no equation")
    covariance = part(part(value, "statistics"), "covariance")
    operator = part(value, "operator")
    operator = part(value, "gcrd") if operator is None else operator
    if covariance is None or operator is None:
        return None
    return operator, matrices(covariance), part(value, "algebra")
