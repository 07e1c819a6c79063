"""Covariances, and results that bring one, in the form that the dispatcher takes."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ._native import GcrdError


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

    covariance = part(part(value, "statistics"), "covariance")
    operator = part(value, "operator")
    operator = part(value, "gcrd") if operator is None else operator
    if covariance is None or operator is None:
        return None
    return operator, matrices(covariance), part(value, "algebra")
