"""Rows out of sequences, NumPy's polynomials and Sage's objects.

Only plain sequences and arrays are taken for ascending coefficients. An algebraic object may
iterate in another order or another basis, so it is converted by what it is, or refused.
"""

from collections.abc import Iterator, Sequence
from decimal import InvalidOperation
from typing import Any

import numpy as np
from numpy.polynomial._polybase import ABCPolyBase

from ._native import GcrdError
from ._numbers import Number, number


def package_of(value: Any) -> str:
    return type(value).__module__.partition(".")[0]


def is_polynomial(value: Any) -> bool:
    """Whether `value` is a polynomial of NumPy or Sage."""
    if isinstance(value, np.poly1d | ABCPolyBase):
        return True
    return package_of(value) == "sage" and hasattr(value, "variable_name")


def is_plain(value: Any) -> bool:
    """Whether `value` merely holds its items."""
    if (
        is_polynomial(value)
        or isinstance(value, str | bytes | np.generic)
        or package_of(value) == "sympy"
    ):
        return False
    return isinstance(value, Sequence | Iterator) or hasattr(value, "__array__")


def items(value: Any) -> list[Any]:
    if not is_plain(value):
        raise TypeError
    return list(np.asarray(value) if hasattr(value, "__array__") else value)


def coefficients(value: Any) -> list[Number]:
    """Those of one polynomial, ascending."""
    if isinstance(value, np.poly1d):
        value = value.coeffs[::-1]
    elif isinstance(value, ABCPolyBase):
        value = value.convert(kind=np.polynomial.Polynomial, domain=[-1, 1], window=[-1, 1]).coef
    elif is_polynomial(value):
        if value.parent().characteristic() != 0:
            raise GcrdError(f"the coefficients of {value} are not real numbers")
        value = value.list()
    return [number(c) for c in items(value)]


def rows_of(value: Any) -> tuple[list[list[Number]], str | None, bool]:
    """The rows, the variable if `value` names one, and whether the rows are in Euler's operator."""
    try:
        if is_polynomial(value):
            name = str(value.variable_name()) if package_of(value) == "sage" else None
            return [coefficients(value)], name, False
        if package_of(value) == "ore_algebra":
            return _of_ore_algebra(value)
        return [coefficients(row) for row in items(value)], None, False
    except GcrdError:
        raise
    except (TypeError, ValueError, InvalidOperation):
        raise TypeError(
            "an operator is a string, a SymPy object, or rows of real numbers such as "
            f"[[0, 1], [1]], not this {type(value).__name__}"
        ) from None


def _of_ore_algebra(value: Any) -> tuple[list[list[Number]], str, bool]:
    # Each test gives the variable, or False.
    plain, euler = value.parent().is_D(), value.parent().is_T()
    if plain is False and euler is False:
        raise GcrdError(f"{value} is not a differential operator")
    rows = [coefficients(row) for row in value.list()]
    return rows, str(euler if plain is False else plain), plain is False
