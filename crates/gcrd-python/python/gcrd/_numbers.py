"""Coefficients and rows. Doubles are float or complex; other numbers are kept whole, as int,
Fraction or ComplexFraction."""

from __future__ import annotations

import cmath
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import zip_longest
from typing import Any, TypeVar

from ._native import GcrdError

Exact = int | Fraction
Number = Exact | float


@dataclass(frozen=True)
class ComplexFraction:
    """An exact complex coefficient, as in ``Operator.exact_rows``. ``complex(c)`` rounds it.

    >>> gcrd.Operator("D + 1 + I/2").exact_rows[0][0].imag
    Fraction(1, 2)
    """

    real: Exact
    imag: Exact

    def __complex__(self) -> complex:
        return complex(to_float(self.real), to_float(self.imag))

    def __abs__(self) -> float:
        return abs(complex(self))

    def __add__(self, other: Exact | ComplexFraction) -> Coefficient:
        return from_parts(self.real + other.real, self.imag + other.imag)

    __radd__ = __add__


Coefficient = Number | complex | ComplexFraction
N = TypeVar("N", bound=Coefficient)
Rows = tuple[tuple[N, ...], ...]

MOST_DIGITS = 300
MOST_POWER = 1000
OUT_OF_RANGE = "a coefficient is outside the range of double precision"


class Rounded(Fraction):
    """A decimal of any length, which makes an operator inexact."""


def simplest(value: Exact) -> Exact:
    return value.numerator if value.denominator == 1 else value


def from_parts(real: Number, imag: Number) -> Coefficient:
    """The number real + i*imag in the simplest type that holds both parts."""
    if imag == 0:
        return float(real) if isinstance(imag, float) and is_double(real) else real
    if isinstance(real, float) or isinstance(imag, float):
        if is_double(real) and is_double(imag):
            return complex(real, imag)
        return ComplexFraction(_rounded_fraction(real), _rounded_fraction(imag))
    return ComplexFraction(real, imag)


def _rounded_fraction(value: Number) -> Exact:
    return Rounded(repr(value)) if isinstance(value, float) else value


def is_rounded(value: Coefficient) -> bool:
    """Whether `value` makes an operator inexact."""
    if isinstance(value, ComplexFraction):
        return is_rounded(value.real) or is_rounded(value.imag)
    return isinstance(value, float | complex | Rounded)


def to_float(value: Any) -> float:
    try:
        rounded = float(value) + 0.0
    except OverflowError:
        raise GcrdError(OUT_OF_RANGE) from None
    if rounded == 0 and value != 0:
        raise GcrdError(OUT_OF_RANGE)
    return rounded


# Decimal is not bound by Python's limit on the digits of an int in text.
def from_text(text: str) -> Exact:
    above, _, below = text.partition("/")
    value = Fraction(Decimal(above))
    return simplest(value / int(Decimal(below)) if below else value)


def to_text(value: Exact) -> str:
    return f"{Decimal(value.numerator)}/{Decimal(value.denominator)}"


def shown(value: Any) -> str:
    """Like str, for numbers of any length, also inside a dict."""
    if isinstance(value, dict):
        entries = (f"{key!r}: {_as_entry(entry)}" for key, entry in value.items())
        return f"{{{', '.join(entries)}}}"
    if isinstance(value, Exact) and not isinstance(value, bool):
        return to_text(value).removesuffix("/1")
    return str(value)


def _as_entry(value: Any) -> str:
    if isinstance(value, Fraction):
        return f"Fraction({shown(value.numerator)}, {shown(value.denominator)})"
    return shown(value) if isinstance(value, int) else repr(value)


def fractions(rows: Rows[Coefficient]) -> Rows[Any]:
    """The rows in fractions. A float is the fraction that its shortest decimal spells."""

    def spelled(c: Coefficient) -> Any:
        if isinstance(c, complex):
            return from_parts(spelled(c.real), spelled(c.imag))
        return Fraction(repr(c)) if isinstance(c, float) else c

    return tuple(tuple(map(spelled, row)) for row in rows)


def is_double(value: Coefficient) -> bool:
    if isinstance(value, ComplexFraction):
        return is_double(value.real) and is_double(value.imag)
    return isinstance(value, float | complex) or (isinstance(value, int) and abs(value) < 2**53)


def floats(rows: Iterable[Iterable[Coefficient]]) -> Rows[Any]:
    """The rows in doubles: all float, or else all complex."""
    listed = [list(row) for row in rows]
    if any(c.imag for row in listed for c in row):
        return tuple(tuple(complex(to_float(c.real), to_float(c.imag)) for c in r) for r in listed)
    return tuple(tuple(to_float(c.real) for c in row) for row in listed)


def added(a: Iterable[Iterable[Any]], b: Iterable[Iterable[Any]]) -> list[list[Any]]:
    pairs = zip_longest(a, b, fillvalue=())
    return [[x + y for x, y in zip_longest(p, q, fillvalue=0)] for p, q in pairs]


def trimmed(given: Iterable[Sequence[Coefficient]]) -> Rows[Coefficient]:
    """The rows without zeros at the ends; a zero row is (0,)."""
    rows = [list(row) or [0] for row in given] or [[0]]
    for i, row in enumerate(rows):
        if not all(cmath.isfinite(c) for c in row if isinstance(c, float | complex)):
            raise GcrdError(f"row {i} has a coefficient that is not finite")
        while len(row) > 1 and row[-1] == 0:
            row.pop()
    while len(rows) > 1 and rows[-1] == [0]:
        rows.pop()
    if max(len(rows), *map(len, rows)) > MOST_POWER + 1:
        raise GcrdError(f"the order or the degree is above the limit of {MOST_POWER}")
    return tuple(map(tuple, rows))
