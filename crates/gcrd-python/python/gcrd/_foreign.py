"""Rows out of sequences, and the polynomials and matrices of NumPy, python-flint and Sage.

Only plain sequences and arrays are taken for ascending coefficients. An algebraic object may
iterate in another order or another basis, so it is converted by what it is, or refused.
"""

import numbers
from collections.abc import Iterator, Mapping, Sequence
from decimal import InvalidOperation
from itertools import zip_longest
from typing import Any

import numpy as np
from numpy.polynomial._polybase import ABCPolyBase

from ._native import GcrdError
from ._numbers import Coefficient, ComplexFraction
from ._scalars import CoefficientError, coefficient, package_of, refuse_finite_field


def is_polynomial(value: Any) -> bool:
    """Whether `value` is a polynomial of NumPy, python-flint or Sage."""
    if isinstance(value, np.poly1d | ABCPolyBase):
        return True
    if package_of(value) == "flint":
        return type(value).__name__.endswith("_poly")
    return package_of(value) == "sage" and hasattr(value, "variable_name")


def is_algebraic(value: Any) -> bool:
    """Whether `value` is one operator or polynomial, even if it iterates over its coefficients."""
    return isinstance(value, str) or is_polynomial(value) or package_of(value) == "ore_algebra"


def is_scalar(value: Any) -> bool:
    """Whether `value` is a number of some library, real or not."""
    if isinstance(value, numbers.Number | ComplexFraction):
        return True
    is_foreign = package_of(value) in ("flint", "mpmath", "sage")
    return is_foreign and not is_polynomial(value) and not is_plain(value)


def is_plain(value: Any) -> bool:
    """Whether `value` merely holds its items."""
    if type(value) in (list, tuple, np.ndarray):
        return True
    if (
        is_polynomial(value)
        or isinstance(value, str | bytes | np.generic)
        or package_of(value) == "sympy"
    ):
        return False
    if package_of(value) == "sage":
        return hasattr(value, "nrows") or hasattr(value, "dot_product")
    if package_of(value) in ("flint", "mpmath"):
        return hasattr(value, "tolist")
    return isinstance(value, Sequence | Iterator) or hasattr(value, "__array__")


def items(value: Any) -> list[Any]:
    if not is_plain(value):
        raise TypeError
    if isinstance(value, np.ma.MaskedArray):
        return list(value)
    if package_of(value) == "sage":
        # NumPy would get floats from a matrix or a vector.
        return list(value.rows() if hasattr(value, "rows") else value)
    if package_of(value) in ("flint", "mpmath"):
        return list(value.tolist())
    return list(np.asarray(value) if hasattr(value, "__array__") else value)


def is_in_parts(value: Any) -> bool:
    """Whether `value` is the form of JSON for complex numbers: a mapping with `re` and `im`."""
    return isinstance(value, Mapping) and value.keys() == {"re", "im"}


def _paired(parts: Mapping[str, Any], fill: Any) -> list[dict[str, Any]]:
    """Such a mapping for each item of the two parts. The shorter part is continued by `fill`."""
    pairs = zip_longest(items(parts["re"]), items(parts["im"]), fillvalue=fill)
    return [{"re": re, "im": im} for re, im in pairs]


def coefficients(value: Any) -> list[Coefficient]:
    """The coefficients of one polynomial, ascending."""
    if is_in_parts(value):
        value = _paired(value, fill=0)
    elif isinstance(value, np.poly1d):
        value = value.coeffs[::-1]
    elif isinstance(value, np.polynomial.Polynomial) and value.mapparms() == (0, 1):
        value = value.coef
    elif isinstance(value, ABCPolyBase):
        value = value.convert(kind=np.polynomial.Polynomial, domain=[-1, 1], window=[-1, 1]).coef
    elif is_polynomial(value):
        if package_of(value) == "sage" and hasattr(value.parent(), "twisting_derivation"):
            raise CoefficientError(
                f"{value} belongs to Sage's OrePolynomialRing, whose commutation rule may be any; "
                "give it as text, or as an operator of ore_algebra"
            )
        refuse_finite_field(value)
        value = value.coeffs() if package_of(value) == "flint" else value.list()
    return [coefficient(c) for c in items(value)]


def rows_of(value: Any) -> tuple[list[list[Coefficient]], str | None]:
    """The rows, and the variable if `value` names one."""
    try:
        if is_polynomial(value):
            variable = str(value.variable_name()) if package_of(value) == "sage" else None
            return [coefficients(value)], variable
        rows = _paired(value, fill=()) if is_in_parts(value) else items(value)
        return [coefficients(row) for row in rows], None
    except GcrdError:
        raise
    except (TypeError, ValueError, InvalidOperation):
        raise TypeError(
            "an operator is a string, a SymPy object, or rows of numbers such as "
            f"[[0, 1], [1]], not this {type(value).__name__}"
        ) from None
