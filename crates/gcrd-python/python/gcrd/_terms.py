"""The terms of a sequence as text for the reader, out of a list, an array or a SymPy series."""

import math
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from ._foreign import is_plain, items
from ._native import GcrdError
from ._numbers import MOST_DIGITS, to_text
from ._scalars import DOUBLE_BITS, as_text, binary, number, package_of, unwrapped

_DIGITS_OF_IRRATIONALS = 60


def text_of(terms: Any) -> tuple[str, int | None]:
    """The text, and the digits that binary numbers other than doubles hold."""
    if isinstance(terms, str):
        return terms, None
    if not is_plain(terms):
        raise TypeError(f"expected a sequence of numbers or a series, not {type(terms).__name__}")
    each = [_term(term, position) for position, term in enumerate(items(terms))]
    least_bits = min((bits for _, bits in each if bits), default=None)
    digits = least_bits and min(int((least_bits - 1) * math.log10(2)), MOST_DIGITS)
    return ", ".join(text for text, _ in each), digits


def _term(term: Any, position: int) -> tuple[str, int]:
    """The text of a term, and its bits if it is binary and no double."""
    try:
        if isinstance(term, Decimal | str):
            return str(term), 0
        if package_of(term) == "sympy" and term.is_real and not (term.is_Rational or term.is_Float):
            term = term.evalf(_DIGITS_OF_IRRATIONALS)
        value, bits = binary(unwrapped(term))
        if bits not in (0, DOUBLE_BITS):
            return to_text(value), bits
        return as_text(number(term)), 0
    except (TypeError, ValueError, OverflowError, AttributeError) as error:
        cause = error if isinstance(error, GcrdError) else f"{term!r} is not a real number"
        raise GcrdError(f"term {position}: {cause}") from None


def is_series(terms: Any) -> bool:
    return package_of(terms) == "sympy" and hasattr(terms, "getO")


def of_series(series: Any, is_exponential: bool) -> tuple[Iterable[Any], int]:
    """The coefficients of a SymPy series up to its O-term, and the first power."""
    remainder = series.getO()
    if remainder is None or len(remainder.variables) != 1 or remainder.point != (0,):
        raise GcrdError("a series must be in one variable, at 0, and end in an O-term")
    variable, coefficients = remainder.variables[0], dict[int, Any]()
    for term in series.removeO().expand().as_ordered_terms():
        coefficient, power = term.as_coeff_exponent(variable)
        if not power.is_Integer or coefficient.has(variable):
            raise GcrdError(f"the series has the term {term}, which is no whole power")
        coefficients[int(power)] = coefficients.get(int(power), 0) + coefficient
    first = min(0, *coefficients)
    powers = range(first, int(series.getn()))
    factor = math.factorial if is_exponential and first == 0 else lambda _: 1
    return [coefficients.get(power, 0) * factor(power) for power in powers], first
