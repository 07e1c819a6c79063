"""The functions of the package. Each takes anything that Operator takes."""

import warnings
from collections.abc import Callable, Iterable, Mapping
from inspect import cleandoc
from typing import TYPE_CHECKING, Any, TypeVar

from ._calls import KeywordError, Settings, checked
from ._foreign import is_plain, is_polynomial, items, package_of
from ._native import GcrdError
from ._operator import Operator, in_any_algebra, kind_of, run, variable_of
from ._recurrence import Recurrence
from ._result import Maker, Result
from ._results import (
    Answer,
    Bezout,
    Checked,
    Division,
    Lclm,
    LeftAnswer,
    PolynomialGcd,
    Primitive,
    Profile,
    Solutions,
)

if TYPE_CHECKING:
    from typing_extensions import Unpack

R = TypeVar("R", bound=Result)


F = TypeVar("F", bound=Callable[..., Any])


def _with_keywords(function: F) -> F:
    """Lists the keywords in the docstring."""
    function.__doc__ = f"{cleandoc(function.__doc__ or '')}\n\n{cleandoc(Settings.__doc__ or '')}"
    return function


@_with_keywords
def find(operators: Iterable[Any], **settings: "Unpack[Settings]") -> Answer:
    """The nearest operators that share solutions, and their greatest common right divisor.

    With none of ``tol``, ``order``, ``digits`` and ``norm``, integers and fractions get an exact
    answer in the field ``exact``, and floats count as exact to double precision.
    """
    return _call(Answer, "find", operators, settings)


@_with_keywords
def profile(operators: Iterable[Any], **settings: "Unpack[Settings]") -> Profile:
    """For each order, a lower bound and the best certified distance: helps to choose ``tol``."""
    return _call(Profile, "profile", operators, settings)


@_with_keywords
def solutions(
    operators: Iterable[Any] | Operator,
    interval: tuple[float, float] | None = None,
    *,
    at: float | None = None,
    terms: int = 12,
    points: int = 201,
    **settings: "Unpack[Settings]",
) -> Solutions:
    """A basis of the solutions that one or more operators share.

    Each has ``terms`` Taylor coefficients at the point ``at``, and values at ``points`` points of
    ``interval``. For recurrences, each has ``terms`` terms from the index ``at``.
    """
    given = _operators(
        [operators] if isinstance(operators, str | Operator) else operators, settings
    )
    make = _maker(given)
    ends = [
        checked("interval", "number", end) for end in checked("interval", "list", interval) or []
    ]
    if interval is not None and (len(ends) != 2 or None in ends):
        raise KeywordError(f"interval must be a pair of numbers, not {interval!r}")
    sampling = (
        (ends[0], ends[1]) if ends else None,
        checked("at", "number", at),
        checked("terms", "whole number", terms),
        checked("points", "whole number", points),
    )
    data = run("solutions", given, settings, sampling)
    arrays = {name: [y[name] for y in data["basis"]] for name in ("series", "values", "residuals")}
    return Solutions._from_json(data | arrays, make)


def product(*factors: Any) -> Checked:
    """The product, left to right, with a residual. ``a * b`` gives the operator alone."""
    return _call(Checked, "product", factors, {})


def adjoint(operator: Any) -> Checked:
    """The formal adjoint, with a residual. ``Operator.adjoint`` gives the operator alone."""
    return _call(Checked, "adjoint", [operator], {})


def convert(operator: Any) -> Operator:
    """The recurrence of a series' coefficients from its differential equation, or the reverse."""
    (given,) = _operators([operator], {})
    rows = run("convert", [given], {"exact": True})["exact"]["operator"]
    converted = Operator(rows) if isinstance(given, Recurrence) else Recurrence(rows)
    return converted if given.exact_rows else type(converted)(converted.rows)


@_with_keywords
def divide(dividend: Any, divisor: Any, **settings: "Unpack[Settings]") -> Division:
    """The nearest left multiple of ``divisor`` to ``dividend``, however far."""
    return _call(Division, "divide", [dividend, divisor], settings)


@_with_keywords
def lclm(f: Any, g: Any, **settings: "Unpack[Settings]") -> Lclm:
    """The least common left multiple of the pair that ``find`` gives."""
    return _call(Lclm, "lclm", [f, g], settings)


@_with_keywords
def gcld(operators: Iterable[Any], **settings: "Unpack[Settings]") -> LeftAnswer:
    """The greatest common left divisor, with the distance measured on the given operators."""
    return _call(LeftAnswer, "gcld", operators, settings)


@_with_keywords
def bezout(f: Any, g: Any, **settings: "Unpack[Settings]") -> Bezout:
    """Cofactors with a*f + b*g = c(t)*gcrd, for the pair that ``find`` gives."""
    return _call(Bezout, "bezout", [f, g], settings)


@_with_keywords
def primitive(operator: Any, **settings: "Unpack[Settings]") -> Primitive:
    """The content and the primitive part of the nearest operator that has content."""
    return _call(Primitive, "primitive", [operator], settings)


@_with_keywords
def gcd(polynomials: Iterable[Any], **settings: "Unpack[Settings]") -> PolynomialGcd:
    """The approximate GCD of ordinary polynomials. A flat list holds ascending coefficients."""

    def as_row(value: Any) -> Any:
        if not is_plain(value):
            return value
        listed = items(value)
        return listed if any(is_plain(c) or is_polynomial(c) for c in listed) else [listed]

    given = _operators(map(as_row, _listed(polynomials)), {"algebra": "differential"})
    for position, polynomial in enumerate(given, 1):
        if polynomial.order > 0:
            raise GcrdError(f"input {position} is a differential operator, not a polynomial")
        if polynomial._uncleared:
            raise GcrdError(f"input {position} has a denominator, so it is not a polynomial")
    if uncertainties := checked("uncertainties", "list", settings.get("uncertainties")):
        settings["uncertainties"] = [as_row(w) for w in uncertainties]
    return _call(PolynomialGcd, "gcd", given, settings)


def _call(kind: type[R], command: str, values: Iterable[Any], settings: Mapping[str, object]) -> R:
    operators = _operators(values, settings)
    make = _maker(operators)
    if command in ("find", "profile", "gcld", "lclm", "bezout"):
        for position, operator in enumerate(operators, 1):
            if operator and not operator.order:
                warnings.warn(
                    f"operator {position} has order 0: it has no derivation", stacklevel=3
                )
    return kind._from_json(run(command, operators, settings), make)


def _listed(values: Iterable[Any]) -> Iterable[Any]:
    if isinstance(values, str) or is_polynomial(values) or not isinstance(values, Iterable):
        raise TypeError("expected a list of operators, as in find([f, g])")
    return values


def _maker(operators: list[Operator]) -> Maker:
    kind, variable = kind_of(operators), variable_of(operators)
    return lambda rows: kind(rows, variable)


def _operators(values: Iterable[Any], settings: Mapping[str, object]) -> list[Operator]:
    """Rows are in the algebra that the settings name, or else in that of the others."""
    listed, algebra = list(_listed(values)), checked("algebra", "string", settings.get("algebra"))
    if algebra is not None and algebra not in Operator._kinds:
        raise GcrdError(
            f"unknown algebra `{algebra}`; the choices are {', '.join(Operator._kinds)}"
        )

    def read(reader: Callable[[Any], Operator], value: Any, position: int) -> Operator:
        try:
            return reader(value)
        except (GcrdError, TypeError) as error:
            raise type(error)(f"operator {position}: {error}") from None

    for index, value in enumerate(listed):
        if algebra is None and (isinstance(value, str) or package_of(value) == "sympy"):
            listed[index] = read(in_any_algebra, value, index + 1)
    known = [value for value in listed if isinstance(value, Operator)]
    kind = Operator._kinds[algebra] if algebra else kind_of(known)
    return [read(kind, value, position) for position, value in enumerate(listed, 1)]
