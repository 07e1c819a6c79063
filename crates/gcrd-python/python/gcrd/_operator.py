"""The Operator class, and what it can be made of."""

from __future__ import annotations

import json
import math
import numbers
import sys
import warnings
from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._native import GcrdError

KEYWORDS = (
    "tol",
    "order",
    "digits",
    "norm",
    "support",
    "method",
    "reconstruction",
    "uncertainties",
    "timeout",
)
MOST_POWER = 1000


class Operator:
    """A linear differential operator with polynomial coefficients. It is immutable.

    It can be made of a string in any supported notation, a number, rows (nested lists or a NumPy
    array, where ``rows[i][j]`` is the coefficient of t^j D^i), a SymPy expression or equation, or
    an operator of ``sympy.holonomic``. Products are operator products: ``D*t`` is ``t*D + 1``.
    """

    __slots__ = ("_rows", "_sizes", "_variable")
    __array_ufunc__ = None  # so that a NumPy scalar on the left defers to __rmul__
    _rows: tuple[tuple[float, ...], ...]
    _sizes: tuple[tuple[float, ...], ...]  # of the terms that each coefficient sums, for `digits`
    _variable: str | None

    def __init__(self, value: Any, variable: str | None = None) -> None:
        own, sizes = None, None
        if type(value).__module__.partition(".")[0] == "sympy":
            from ._sympy import to_text

            value = to_text(value)
        if isinstance(value, Operator):
            value, sizes, own = value._rows, value._term_sizes(), value._variable
        elif isinstance(value, str):
            value, sizes, own, notes = _native.parse(value)
            if notes:
                warnings.warn("denominators were cleared on the left", stacklevel=2)
        elif isinstance(value, numbers.Real):
            value = [[value]]
        self._rows = _trimmed(value)
        self._variable = _one_variable([own, variable])
        if sizes is not None:
            self._sizes = _trimmed(sizes)

    def _term_sizes(self) -> list[list[float]]:
        return [[abs(c) for c in row] for row in getattr(self, "_sizes", self._rows)]

    def _summing(self, sizes: Any) -> Operator:
        self._sizes = _trimmed([[min(c, sys.float_info.max) for c in row] for row in sizes])
        return self

    @property
    def rows(self) -> list[list[float]]:
        """``rows[i][j]`` is the coefficient of t^j D^i."""
        return [list(row) for row in self._rows]

    @property
    def order(self) -> int:
        """The highest power of D."""
        return len(self._rows) - 1

    @property
    def degree(self) -> int:
        """The highest power of the variable."""
        return max(map(len, self._rows)) - 1

    @property
    def variable(self) -> str:
        """The name of the variable; ``t`` unless one was given."""
        return self._variable or "t"

    def adjoint(self) -> Operator:
        """The formal adjoint."""
        return _ring_operation("adjoint", [self]) if self else self

    def to_numpy(self) -> NDArray[np.float64]:
        """The rows, padded with zeros."""
        return np.array(list(zip_longest(*self._rows, fillvalue=0.0))).T

    def to_string(self, notation: str = "text") -> str:
        """In text, json, sage, sympy, maple, mathematica or latex."""
        return _native.write(self._rows, notation, self.variable)

    def to_sympy(self, function: Any = None) -> Any:
        """The operator applied to ``function``, which is ``y(t)`` by default.

        For a polynomial, ``to_sympy(1)`` is the polynomial itself.
        """
        import sympy

        function = sympy.sympify(function)
        symbols = [] if function is None else function.free_symbols
        named = [s for s in symbols if s.name == self._variable or len(symbols) == 1]
        t = named[0] if named else sympy.Symbol(self.variable)
        if function is None:
            function = sympy.Function("u" if t.name == "y" else "y")(t)
        return sympy.Add(*(p * function.diff((t, i)) for i, p in enumerate(self._polynomials(t))))

    def to_holonomic(self) -> Any:
        """The operator as a ``sympy.holonomic.DifferentialOperator``."""
        import sympy
        from sympy.holonomic import DifferentialOperator, DifferentialOperators

        t = sympy.Symbol(self.variable)
        whole = all(c.is_integer() for row in self._rows for c in row)
        ring, _ = DifferentialOperators((sympy.QQ if whole else sympy.RR).old_poly_ring(t), f"D{t}")
        return DifferentialOperator(self._polynomials(t), ring)

    def _polynomials(self, t: Any) -> list[Any]:
        return [
            sum((int(c) if c.is_integer() else c) * t**j for j, c in enumerate(row))
            for row in self._rows
        ]

    def __add__(self, other: Any) -> Operator:
        other = Operator(other)
        total = Operator(_added(self._rows, other._rows), variable_of([self, other]))
        return total._summing(_added(self._term_sizes(), other._term_sizes()))

    __radd__ = __add__

    def __neg__(self) -> Operator:
        return self / -1

    def __sub__(self, other: Any) -> Operator:
        return self + -Operator(other)

    def __rsub__(self, other: Any) -> Operator:
        return Operator(other) - self

    def __mul__(self, other: Any) -> Operator:
        other = Operator(other)
        return _ring_operation("product", [self, other]) if self and other else Operator(0)

    def __rmul__(self, other: Any) -> Operator:
        return Operator(other) * self

    def __truediv__(self, number: float) -> Operator:
        rows, sizes = (
            [[c / float(number) for c in row] for row in part]
            for part in (self._rows, self._term_sizes())
        )
        return Operator(rows, self._variable)._summing(sizes)

    def __pow__(self, exponent: int) -> Operator:
        if not 0 <= exponent <= MOST_POWER:
            raise GcrdError(f"the exponent must lie between 0 and {MOST_POWER}, not {exponent}")
        return _ring_operation("product", [self] * exponent) if self or not exponent else self

    def __bool__(self) -> bool:
        return self._rows != ((0.0,),)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Operator) and self._rows == other._rows

    def __hash__(self) -> int:
        return hash(self._rows)

    def __str__(self) -> str:
        return self.to_string()

    def __repr__(self) -> str:
        return f"Operator({self.to_string()!r})"

    def _repr_latex_(self) -> str:
        return f"${self.to_string('latex')}$"


def variable_of(operators: Iterable[Operator]) -> str | None:
    return _one_variable(operator._variable for operator in operators)


def run(
    command: str,
    operators: Sequence[Operator],
    settings: Mapping[str, object],
    sampling: tuple[tuple[float, float] | None, float | None, int, int] | None = None,
) -> Any:
    """The JSON result of a native function."""
    for name, value in settings.items():
        if name not in KEYWORDS:
            raise TypeError(f"{command}() got an unexpected keyword argument {name!r}")
        if name in ("order", "digits") and isinstance(value, int) and not 0 <= value < 2**32:
            raise GcrdError(f"{name} is out of range: {value}")
    keywords = dict.fromkeys(KEYWORDS) | dict(settings)
    keywords["term_sizes"] = [f._term_sizes() for f in operators] if keywords["digits"] else []
    if isinstance(uncertainties := keywords["uncertainties"], Iterable):
        keywords["uncertainties"] = [Operator(w).rows for w in uncertainties]
    return json.loads(_native.run(command, [f._rows for f in operators], keywords, sampling))


def _ring_operation(command: str, operators: list[Operator]) -> Operator:
    result = Operator(run(command, operators, {})["operator"], variable_of(operators))
    if command != "product":
        return result
    sizes = run(command, [Operator(f._term_sizes()) for f in operators], {})["operator"]
    return result._summing(sizes)


def _added(a: Iterable[Iterable[float]], b: Iterable[Iterable[float]]) -> list[list[float]]:
    pairs = zip_longest(a, b, fillvalue=())
    return [[x + y for x, y in zip_longest(p, q, fillvalue=0.0)] for p, q in pairs]


def _one_variable(names: Iterable[str | None]) -> str | None:
    distinct = sorted({str(name) for name in names if name is not None})
    if len(distinct) > 1:
        raise GcrdError(f"the operators are in different variables: {' and '.join(distinct)}")
    return distinct[0] if distinct else None


def _trimmed(value: Any) -> tuple[tuple[float, ...], ...]:
    try:
        if any(isinstance(row, str | bytes) or np.iscomplexobj(row) for row in value):
            raise TypeError
        rows = [[float(c) + 0.0 for c in row] or [0.0] for row in value] or [[0.0]]
    except (TypeError, ValueError, OverflowError):
        raise TypeError(
            "an operator is a string, a SymPy object, or rows of real numbers such as "
            f"[[0, 1], [1]], not this {type(value).__name__}"
        ) from None
    for i, row in enumerate(rows):
        if not all(map(math.isfinite, row)):
            raise GcrdError(f"row {i} has a coefficient that is not finite")
        while len(row) > 1 and row[-1] == 0:
            row.pop()
    while len(rows) > 1 and rows[-1] == [0.0]:
        rows.pop()
    if max(len(rows), *map(len, rows)) > MOST_POWER + 1:
        raise GcrdError(f"the order or the degree is above the limit of {MOST_POWER}")
    return tuple(map(tuple, rows))
