"""The Operator class."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import zip_longest
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from . import _native, _sage
from ._calls import as_json, keywords_of
from ._foreign import coefficients, is_plain, is_scalar, items, rows_of
from ._measured import matrices
from ._native import GcrdError, Table
from ._numbers import (
    MOST_DIGITS,
    MOST_POWER,
    Coefficient,
    ComplexFraction,
    Rows,
    added,
    floats,
    fractions,
    is_double,
    is_rounded,
    trimmed,
)
from ._scalars import coefficient, number, package_of

_MIXED = "a recurrence cannot be combined with a differential operator"


class Operator:
    """A linear differential operator with polynomial coefficients. It is immutable.

    It can be made of a string in any supported notation, a number, rows (nested lists or a NumPy
    array, where ``rows[i][j]`` is the coefficient of t^j D^i), a polynomial of NumPy, an expression
    or equation of SymPy or Sage, or an operator of ``sympy.holonomic`` or ore_algebra. Products are
    operator products: ``D*t`` is ``t*D + 1``. With ``commutative``, every coefficient in a string
    stands to the left of the derivation. ``set`` gives parameters their values, and ``homogenize``
    reads an inhomogeneous equation as one of one order more. Initial values stay with the operator
    for ``solutions``, though not through arithmetic. Coefficients may be complex; ``imaginary``
    names the imaginary unit where ``i`` or ``j`` could be the variable.

    No number is rounded until a solver needs doubles. The operator is exact if all are integers
    or fractions. ``rows`` and text show it with its denominators cleared on the left, but
    arithmetic and the functions of the package remember them.

    >>> gcrd.Operator("D") * gcrd.Operator("y'' = t*y")
    Operator('D^3 - t*D - 1')
    """

    __array_ufunc__ = None  # so that a NumPy scalar on the left defers to __rmul__
    _algebra: ClassVar[str] = "differential"
    _usual_variable: ClassVar[str] = "t"
    _kinds: ClassVar[dict[str, type[Operator]]] = {}  # the class of each algebra
    _table: Table  # all doubles, or all kept whole
    _is_rounded: bool = False  # whether some of those fractions were decimals
    _variable: str | None
    _sizes: Table | None = None  # of the terms that each coefficient sums, for `digits`
    _denominator: Rows[Any] = ((1,),)  # the polynomial that `_rows` were multiplied by
    _remarks: tuple[str, ...] = ()  # on how its text was read
    _has_irrationals: bool = False  # whether square roots or pi were rounded
    _source: tuple[str, str] | None = None  # a text with initial values or radii, and its keywords
    _part: int | None = None  # 0 for the numerator of a fraction, and 1 for its denominator
    _row_lengths: list[int] | None = None  # as given in one call, which a covariance follows
    _covariance: list[list[float]] | None = None  # of the result that an operand came from

    def __init__(
        self,
        value: Any,
        variable: str | None = None,
        *,
        commutative: bool = False,
        set: Mapping[Any, Any] | None = None,
        homogenize: bool = False,
        imaginary: str | None = None,
    ) -> None:
        given = {
            "commutative": commutative,
            "set": set,
            "homogenize": homogenize,
            "imaginary": imaginary,
        }
        # The digits that a later call will ask for are not known yet.
        keywords = keywords_of("Operator", given) | {"digits": MOST_DIGITS}
        for note in self._read(value, variable, keywords, self._algebra):
            warnings.warn(note, stacklevel=2)
        # From here on the rows are those that `rows` shows.
        vars(self).pop("_row_lengths", None)

    def _read(
        self, value: Any, variable: str | None, keywords: Mapping[str, Any], algebra: str | None
    ) -> list[str]:
        """Takes on `value`, and gives notes. Without an `algebra`, the value decides the class."""
        if self._take_rows(value):
            self._variable = None if variable is None else str(variable)
            return []
        if isinstance(value, Operator):
            if value.order and value._algebra != self._algebra:
                raise GcrdError(_MIXED)
            vars(self).update(vars(value))
            self._variable = _one_variable([value._variable, variable])
            return []
        if package_of(value) == "ore_algebra":
            own_variable = self._convert(_sage.from_ore_algebra(value), algebra)
            self._variable = _one_variable([own_variable, variable])
            return []
        named, notes, value = None, [], _sage.as_polynomial(value)
        if _sage.is_symbolic(value):
            value = value._sympy_()
        if package_of(value) == "sympy":
            from ._sympy import to_text

            generator = keywords.get("derivation") or keywords.get("shift")
            text, named = to_text(value, keywords.get("set", {}), generator)
            # Where it has renamed the variable, it has also put in the parameters.
            idle = {"commutative": False} | (
                dict.fromkeys(("set", "derivation", "shift", "imaginary")) if named else {}
            )
            notes = self._parse(text, {**keywords, **idle}, algebra)
            named = named or self._variable
        elif isinstance(value, str):
            notes, named = self._parse(value, keywords, algebra), self._variable
        elif is_scalar(value):
            self._set_rows([[coefficient(value)]])
        else:
            rows, named = rows_of(value)
            self._set_rows(rows)
            self._row_lengths = list(map(len, rows))
        self._variable = _one_variable([named, variable])
        return notes

    def _take_rows(self, value: Any) -> bool:
        """Takes on `value` if it is plain rows, or an array of integers or doubles."""
        if type(value) is np.ndarray and (value.dtype.kind in "iu" or value.dtype == np.float64):
            value = value.tolist()
        if (table := Table.of_plain(value)) is None:
            return False
        self._table, self._is_rounded = table, table.has_floats
        self._row_lengths = list(map(len, value))
        return True

    @classmethod
    def _of_result(cls, rows: Any, variable: str | None = None) -> Operator:
        """The operator in a field of a result: a native table, or the rows of its JSON."""
        if not isinstance(rows, Table):
            return cls(rows, variable)
        operator = object.__new__(cls)
        operator._table, operator._is_rounded, operator._variable = rows, rows.has_floats, variable
        return operator

    def _convert(self, foreign: _sage.OreOperator, algebra: str | None) -> str:
        """Takes the value of `foreign`, and gives its variable."""
        if algebra not in (None, foreign.algebra):
            raise GcrdError(_MIXED)
        kind = self.__class__ = self._kinds[foreign.algebra] if algebra is None else type(self)
        self._set_rows(foreign.rows)
        if foreign.generator:
            generator = kind(kind(foreign.generator)._rows)
            terms = (kind([row]) * generator**i for i, row in enumerate(foreign.rows))
            vars(self).update(vars(sum(terms, kind(0))))
        if len(foreign.denominator) > 1:
            self._denominator = fractions((tuple(foreign.denominator),))
        return foreign.variable

    def _parse(
        self, text: str, keywords: Mapping[str, Any], algebra: str | None, part: int | None = None
    ) -> list[str]:
        written = as_json({**keywords, "algebra": algebra})
        parsed = _native.parse(text, written, part)
        if algebra is None:
            self.__class__ = self._kinds[parsed["algebra"]]
        self._table, self._is_rounded = parsed["table"], not parsed["is_exact"]
        self._denominator, self._sizes = parsed["denominator"].rows, parsed["term_sizes"]
        self._variable, self._remarks = parsed["variable"], tuple(parsed["remarks"])
        self._has_irrationals = parsed["has_irrationals"]
        self._source = (text, written) if parsed["says_more"] else None
        self._part = part
        return parsed["notes"]

    def _set_rows(self, given: Sequence[Sequence[Coefficient]], was_rounded: bool = False) -> None:
        if not was_rounded and (table := Table.of_plain(given)):
            self._table, self._is_rounded = table, table.has_floats
            return
        numbers, rows = [c for row in given for c in row], trimmed(given)
        self._is_rounded = was_rounded or any(map(is_rounded, numbers))
        if self._is_rounded:
            doubles = floats(rows)
            rows = doubles if all(map(is_double, numbers)) else fractions(rows)
        self._table = Table(rows)

    @property
    def _rows(self) -> Rows[Any]:
        return self._table.rows

    def __getstate__(self) -> dict[str, Any]:
        state = vars(self) | {"_rows": self._rows, "_sizes": self._sizes and self._sizes.rows}
        del state["_table"]
        return state

    def __setstate__(self, state: Any) -> None:
        # Older pickles hold slots, or the operator with its denominator as text.
        vars(self).update(state[1] if isinstance(state, tuple) else state)
        self._table, sizes = Table(vars(self).pop("_rows")), vars(self).get("_sizes")
        self._sizes = Table(sizes) if sizes else None
        if text := vars(self).pop("_uncleared", None):
            self._denominator = type(self)._from_text(text)._denominator

    @classmethod
    def _from_text(cls, text: str) -> Operator:
        operator = object.__new__(cls)
        operator._parse(text, {}, cls._algebra)
        return operator

    @property
    def rows(self) -> list[list[Any]]:
        """``rows[i][j]`` is the coefficient of t^j D^i: all are float, or else all complex."""
        return [list(row) for row in floats(self._rows)]

    @property
    def exact_rows(self) -> list[list[Any]] | None:
        """The rows as int, Fraction and ComplexFraction; None unless the operator is exact."""
        return [list(row) for row in self._rows] if self._is_exact else None

    @property
    def order(self) -> int:
        """The highest power of D."""
        return self._table.order

    @property
    def degree(self) -> int:
        """The highest power of the variable."""
        return self._table.degree

    @property
    def variable(self) -> str:
        """The name of the variable; ``t``, or ``n`` for a recurrence, unless one was given."""
        return self._variable or self._usual_variable

    @property
    def _is_exact(self) -> bool:
        return not self._is_rounded and not self._table.has_floats

    @property
    def _has_denominator(self) -> bool:
        return len(self._denominator[0]) > 1

    def adjoint(self) -> Operator:
        """The formal adjoint."""
        return _ring_operation("adjoint", [self]) if self else self

    def to_numpy(self) -> NDArray[Any]:
        """The rows, padded with zeros."""
        return np.array(list(zip_longest(*self.rows, fillvalue=0.0))).T

    def to_string(self, notation: str = "text") -> str:
        """The operator written in text, json, sage, sympy, maple, mathematica or latex."""
        # JSON has no number for a fraction.
        rounds = not self._is_exact or (
            notation == "json" and any(isinstance(c, Fraction) for c in _real_numbers(self._rows))
        )
        table = Table(floats(self._rows)) if rounds else self._table
        return _native.write(table, notation, self.variable, self._algebra)

    def to_sympy(self, function: Any = None) -> Any:
        """The operator applied to ``function``, which is ``y(t)`` by default.

        For a polynomial, ``to_sympy(1)`` is the polynomial itself.
        """
        import sympy

        function, t = self._applied_to(function, "y")
        return sympy.Add(*(p * function.diff((t, i)) for i, p in enumerate(self._polynomials(t))))

    def to_holonomic(self) -> Any:
        """The operator as a ``sympy.holonomic.DifferentialOperator``."""
        from sympy.holonomic import DifferentialOperator, DifferentialOperators

        t, base = self._sympy_ring()
        return DifferentialOperator(self._polynomials(t), DifferentialOperators(base, f"D{t}")[0])

    def to_sage(self, algebra: Any = None) -> Any:
        """The operator in an ``OreAlgebra`` of ore_algebra, with its denominators.

        By default that is over the rationals, and a float becomes the fraction that it prints as.
        """
        rows = fractions(self._rows) if self._table.has_floats else self._rows
        denominator = self._denominator[0]
        return _sage.to_ore_algebra(rows, denominator, self.variable, self._algebra, algebra)

    def _applied_to(self, function: Any, usual_name: str) -> tuple[Any, Any]:
        """SymPy's function and variable."""
        import sympy

        function = sympy.sympify(function)
        symbols = [] if function is None else function.free_symbols
        named = [s for s in symbols if s.name == self._variable or len(symbols) == 1]
        t = named[0] if named else sympy.Symbol(self.variable)
        if function is None:
            function = sympy.Function("u" if t.name == usual_name else usual_name)(t)
        return function, t

    def _sympy_ring(self) -> tuple[Any, Any]:
        """SymPy's variable and ring of coefficients."""
        import sympy

        t = sympy.Symbol(self.variable)
        whole = self._is_exact or all(c.is_integer() for c in _real_numbers(self.rows))
        exact, rounded = (sympy.QQ_I, sympy.CC) if self._table.is_complex else (sympy.QQ, sympy.RR)
        return t, (exact if whole else rounded).old_poly_ring(t)

    def _polynomials(self, t: Any) -> list[Any]:
        from sympy import I

        def plain(c: Coefficient) -> Any:
            if isinstance(c, complex | ComplexFraction):
                return plain(c.real) + I * plain(c.imag)
            return int(c) if isinstance(c, float) and c.is_integer() else c

        rows = self._rows if self._is_exact else self.rows
        return [sum(t**j * plain(c) for j, c in enumerate(row)) for row in rows]

    def _parts(self, with_sizes: bool) -> dict[str, object]:
        """The operator in the form that the native module takes."""
        return {
            "table": self._table,
            "is_exact": self._is_exact,
            "denominator": Table(self._denominator) if self._has_denominator else None,
            "term_sizes": self._term_sizes() if with_sizes else (),
            "remarks": self._remarks,
            "row_lengths": self._row_lengths,
            "covariance": self._covariance,
            "source": self._source,
            "part": self._part,
        }

    def _with_denominator(self, numerator: str, variable: str) -> str:
        """The text of the whole operator, from that of its rows."""
        if not self._has_denominator:
            return numerator
        denominator = _native.write(Table(self._denominator), "text", variable, self._algebra)
        return f"1/({denominator})*({numerator})"

    def _term_sizes(self) -> Rows[float]:
        if self._sizes:
            return self._sizes.rows
        return tuple(tuple(map(abs, row)) for row in self.rows)

    def _summing(self, sizes: Any) -> Operator:
        """Records what `sizes()` gives. Operators beyond double precision have no use for it."""
        try:
            rows = floats([min(abs(c), sys.float_info.max) for c in row] for row in sizes())
            self._sizes = Table(rows)
        except GcrdError:
            self._sizes = None
        return self

    def __add__(self, other: Any) -> Operator:
        other = _operand(other, self)
        if self._has_denominator or other._has_denominator:
            return _evaluated("{} + {}", self, other)
        total = _made_of([self, other], added(*_common_rows([self, other])))
        return total._summing(lambda: added(self._term_sizes(), other._term_sizes()))

    __radd__ = __add__

    def __neg__(self) -> Operator:
        if self._table.is_complex and not self._has_denominator:
            return _ring_operation("product", [kind_of([self])(-1), self])
        return self / -1

    def __sub__(self, other: Any) -> Operator:
        return self + -_operand(other, self)

    def __rsub__(self, other: Any) -> Operator:
        return _operand(other, self) - self

    def __mul__(self, other: Any) -> Operator:
        other = _operand(other, self)
        if self._has_denominator or other._has_denominator:
            return _evaluated("{} * {}", self, other)
        return (
            _ring_operation("product", [self, other])
            if self and other
            else kind_of([self, other])(0)
        )

    def __rmul__(self, other: Any) -> Operator:
        return _operand(other, self) * self

    def __truediv__(self, other: Any) -> Operator:
        other = _operand(other, self)
        is_plain_pair = not any(f._has_denominator or f._table.is_complex for f in (self, other))
        if other.order or other.degree or not is_plain_pair:
            return _evaluated("{} / {}", self, other)
        rows, ((divisor,),) = _common_rows([self, other])
        divisor = divisor if isinstance(divisor, float) else Fraction(divisor)
        quotient = _made_of([self, other], [[c / divisor for c in row] for row in rows])
        return quotient._summing(
            lambda: [[c / other.rows[0][0] for c in row] for row in self._term_sizes()]
        )

    def __rtruediv__(self, other: Any) -> Operator:
        return _operand(other, self) / self

    def __pow__(self, exponent: int) -> Operator:
        if not 0 <= exponent <= MOST_POWER:
            raise GcrdError(f"the exponent must lie between 0 and {MOST_POWER}, not {exponent}")
        if self._has_denominator:
            return _evaluated(f"{{}}^{exponent}", self)
        if not exponent:
            return kind_of([self])(1)
        return _ring_operation("product", [self] * exponent) if self else self

    def __bool__(self) -> bool:
        return self._rows != ((0,),)

    def __eq__(self, other: object) -> bool:
        """Operators of order 1 or more are compared as equations, without their denominators."""
        if not isinstance(other, Operator) or (self.order and self._algebra != other._algebra):
            return False
        if not self.order and self._denominator != other._denominator:
            return False
        has_floats = self._table.has_floats or other._table.has_floats
        if has_floats or self._is_exact != other._is_exact:
            return self._comparable() == other._comparable()
        return self._rows == other._rows

    def __hash__(self) -> int:
        return hash(self._comparable())

    def _comparable(self) -> Rows[Any]:
        try:
            return floats(self._rows)
        except GcrdError:
            return self._rows

    def __str__(self) -> str:
        return self.to_string()

    def __repr__(self) -> str:
        text = self._with_denominator(self.to_string(), self.variable)
        return f"{kind_of([self]).__name__}({text!r})"

    def _repr_latex_(self) -> str:
        return f"${self.to_string('latex')}$"


Operator._kinds[Operator._algebra] = Operator


def kind_of(operators: Sequence[Operator]) -> type[Operator]:
    """The class for the algebra of `operators`. A polynomial belongs to either."""
    algebras = {f._algebra for f in operators if f.order or f._algebra != Operator._algebra}
    if len(algebras) > 1:
        raise GcrdError(_MIXED)
    return Operator._kinds[algebras.pop()] if algebras else Operator


def read(value: Any, kind: type[Operator] | None, keywords: Mapping[str, Any]) -> Operator:
    """An operand, which keeps its denominators. Without a `kind`, the value says what it is."""
    operator = object.__new__(kind or Operator)
    if operator._read(value, None, keywords, kind._algebra if kind else None):
        for remark in operator._remarks:
            warnings.warn(f"operator 1 {remark}", stacklevel=4)
    return operator


def read_fraction(text: str, keywords: Mapping[str, Any]) -> list[Operator]:
    """The numerator and the denominator, with nothing cancelled."""
    parts = [object.__new__(Operator) for _ in range(2)]
    for index, part in enumerate(parts):
        part._parse(text, keywords, Operator._algebra, index)
    return parts


def variable_of(operators: Iterable[Operator]) -> str | None:
    return _one_variable([operator._variable for operator in operators])


def run(command: str, operators: Sequence[Operator], settings: Mapping[str, object]) -> Any:
    """The dispatcher's result, with the notes that call for a warning under `warnings`."""
    keywords = keywords_of(command, settings) | {"algebra": kind_of(operators)._algebra}
    if "uncertainties" in keywords:
        keywords["uncertainties"] = _uncertainties(keywords["uncertainties"], command)
    if "covariance" in keywords:
        keywords["covariance"] = matrices(keywords["covariance"])
    parts = [f._parts(with_sizes="digits" in keywords) for f in operators]
    return _native.run(command, parts, variable_of(operators), as_json(keywords))


def _uncertainties(given: Any, command: str) -> Any:
    """The uncertainties for the dispatcher: a number, a flat list for a polynomial, or rows."""

    def form(value: Any) -> Any:
        if is_scalar(value):
            return float(number(value))
        if command != "gcd" or not is_plain(value):
            return Operator(value).rows
        listed = items(value)
        return list(map(form, listed)) if all(map(is_scalar, listed)) else Operator(listed).rows

    return given if isinstance(given, float) else list(map(form, given))


def _operand(value: Any, like: Operator) -> Operator:
    return read(
        value, kind_of([value if isinstance(value, Operator) else like]), {"digits": MOST_DIGITS}
    )


def _real_numbers(rows: Iterable[Iterable[Any]]) -> list[Any]:
    """The real and the imaginary part of each coefficient."""
    return [part for row in rows for c in row for part in (c.real, c.imag)]


def _in_doubles(operators: Sequence[Operator]) -> bool:
    """Whether floating-point arithmetic serves: some have floats, and none a longer number."""
    numbers = [c for f in operators for row in f._rows for c in row]
    return all(map(is_double, numbers)) and any(isinstance(c, float | complex) for c in numbers)


def _common_rows(operators: Sequence[Operator]) -> list[Rows[Any]]:
    convert = floats if _in_doubles(operators) else fractions
    return [convert(f._rows) for f in operators]


def _made_of(operands: Sequence[Operator], rows: Iterable[Iterable[Any]]) -> Operator:
    """The operator with these rows, which were computed from `operands`."""
    result = object.__new__(kind_of(operands))
    was_rounded = not all(f._is_exact for f in operands)
    result._set_rows([list(map(coefficient, row)) for row in rows], was_rounded)
    result._variable = variable_of(operands)
    result._has_irrationals = any(f._has_irrationals for f in operands)
    return result


def _evaluated(form: str, *operands: Operator) -> Operator:
    """The value of `form` for `operands`. The reader computes it, with exact denominators."""
    kind = kind_of(operands)
    written = [
        f._with_denominator(
            _native.write(Table(fractions(f._rows)), "text", "t", kind._algebra), "t"
        )
        for f in operands
    ]
    parsed = kind._from_text(form.format(*(f"({text})" for text in written)))
    result = _made_of(operands, parsed._rows)
    result._denominator, result._sizes = parsed._denominator, parsed._sizes
    if result._has_denominator and result.order:
        warnings.warn("denominators were cleared on the left", stacklevel=3)
    return result


def _ring_operation(command: str, operators: list[Operator]) -> Operator:
    is_whole = not _in_doubles(operators) or any(f._has_denominator for f in operators)
    data = run(command, operators, {"exact": is_whole})
    result = _made_of(operators, data.get("exact", data)["operator"].rows)
    if is_whole:
        result._denominator = (tuple(coefficients(data["exact"]["denominator"])),)
    if command != "product":
        return result
    kind = kind_of(operators)
    return result._summing(
        lambda: run(command, [kind(f._term_sizes()) for f in operators], {})["operator"].rows
    )


def _one_variable(names: Iterable[str | None]) -> str | None:
    distinct = set(map(str, filter(None, names)))
    if len(distinct) > 1:
        raise GcrdError(
            f"the operators are in different variables: {' and '.join(sorted(distinct))}"
        )
    return distinct.pop() if distinct else None
