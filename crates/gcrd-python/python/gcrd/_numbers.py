"""Coefficients and rows. Doubles are float; other numbers are kept whole, as int or Fraction."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import zip_longest
from typing import Any, TypeVar

from ._native import GcrdError

Exact = int | Fraction
Number = Exact | float
N = TypeVar("N", bound=Number)
Rows = tuple[tuple[N, ...], ...]

MOST_DIGITS = 300
MOST_POWER = 1000
OUT_OF_RANGE = "a coefficient is outside the range of double precision"


class Rounded(Fraction):
    """A decimal of any length, which makes an operator inexact."""


def simplest(value: Exact) -> Exact:
    return value.numerator if value.denominator == 1 else value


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


def fractions(rows: Rows[Number]) -> Rows[Exact]:
    """The rows in fractions. A float is the fraction that its shortest decimal spells."""
    return tuple(tuple(Fraction(repr(c)) if isinstance(c, float) else c for c in r) for r in rows)


def is_double(value: Number) -> bool:
    return isinstance(value, float) or (isinstance(value, int) and abs(value) < 2**53)


def floats(rows: Iterable[Iterable[Number]]) -> Rows[float]:
    return tuple(tuple(map(to_float, row)) for row in rows)


def added(a: Iterable[Iterable[Any]], b: Iterable[Iterable[Any]]) -> list[list[Any]]:
    pairs = zip_longest(a, b, fillvalue=())
    return [[x + y for x, y in zip_longest(p, q, fillvalue=0)] for p, q in pairs]


def trimmed(given: Iterable[Sequence[Number]]) -> Rows[Number]:
    """The rows without zeros at the ends; a zero row is (0,)."""
    rows = [list(row) or [0] for row in given] or [[0]]
    for i, row in enumerate(rows):
        if not all(math.isfinite(c) for c in row if isinstance(c, float)):
            raise GcrdError(f"row {i} has a coefficient that is not finite")
        while len(row) > 1 and row[-1] == 0:
            row.pop()
    while len(rows) > 1 and rows[-1] == [0]:
        rows.pop()
    if max(len(rows), *map(len, rows)) > MOST_POWER + 1:
        raise GcrdError(f"the order or the degree is above the limit of {MOST_POWER}")
    return tuple(map(tuple, rows))
