"""The functions of the package. Each takes anything that Operator takes."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypedDict, TypeVar

import numpy as np

from ._native import GcrdError
from ._operator import Operator, run, variable_of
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
    Result,
    Solutions,
)

if TYPE_CHECKING:
    from typing_extensions import Unpack

R = TypeVar("R", bound=Result)


class Settings(TypedDict, total=False):
    """The keyword arguments of the solving functions; they mean what the command line's flags do.

    ``uncertainties`` gives one for each coefficient, as rows for each operator, in place of a norm
    and a support; zero holds a coefficient fixed.
    """

    tol: float
    order: int
    digits: int
    norm: Literal["relative", "absolute", "coefficientwise"]
    support: Literal["degrees", "dense", "sparse"]
    method: Literal["certified", "svd"]
    reconstruction: Literal["first-row", "weighted"]
    uncertainties: Sequence[Any]
    timeout: float


def find(operators: Iterable[Any], **settings: "Unpack[Settings]") -> Answer:
    """The nearest operators that share solutions, and their greatest common right divisor.

    Give ``tol`` (the highest order within this distance), ``digits`` (the data are rounded) or
    ``order`` (the nearest factor of this order). With none, the data count as exact.
    """
    return _call(Answer, "find", operators, settings)


def profile(operators: Iterable[Any], **settings: "Unpack[Settings]") -> Profile:
    """For each order, a lower bound and the best certified distance: helps to choose ``tol``."""
    return _call(Profile, "profile", operators, settings)


def solutions(
    operators: Iterable[Any],
    interval: tuple[float, float] | None = None,
    *,
    at: float | None = None,
    terms: int = 12,
    points: int = 201,
    **settings: "Unpack[Settings]",
) -> Solutions:
    """A basis of the shared solutions: series at the point ``at``, and values on ``interval``."""
    given = _operators(operators)
    variable = variable_of(given)
    ends = None if interval is None else (interval[0], interval[1])
    data = run("solutions", given, settings, (ends, at, terms, points))
    arrays = {name: [y[name] for y in data["basis"]] for name in ("series", "values", "residuals")}
    return Solutions._from_json(data | arrays, variable)


def product(*factors: Any) -> Checked:
    """The product, left to right, with a residual. ``a * b`` gives the operator alone."""
    return _call(Checked, "product", factors, {})


def adjoint(operator: Any) -> Checked:
    """The formal adjoint, with a residual. ``Operator.adjoint`` gives the operator alone."""
    return _call(Checked, "adjoint", [operator], {})


def divide(dividend: Any, divisor: Any, **settings: "Unpack[Settings]") -> Division:
    """The nearest left multiple of ``divisor`` to ``dividend``, however far."""
    return _call(Division, "divide", [dividend, divisor], settings)


def lclm(f: Any, g: Any, **settings: "Unpack[Settings]") -> Lclm:
    """The least common left multiple of the pair that ``find`` gives."""
    return _call(Lclm, "lclm", [f, g], settings)


def gcld(operators: Iterable[Any], **settings: "Unpack[Settings]") -> LeftAnswer:
    """The greatest common left divisor, with the distance measured on the given operators."""
    return _call(LeftAnswer, "gcld", operators, settings)


def bezout(f: Any, g: Any, **settings: "Unpack[Settings]") -> Bezout:
    """Cofactors with a*f + b*g = c(t)*gcrd, for the pair that ``find`` gives."""
    return _call(Bezout, "bezout", [f, g], settings)


def primitive(operator: Any, **settings: "Unpack[Settings]") -> Primitive:
    """The content and the primitive part of the nearest operator that has content."""
    return _call(Primitive, "primitive", [operator], settings)


def gcd(polynomials: Iterable[Any], **settings: "Unpack[Settings]") -> PolynomialGcd:
    """The approximate GCD of ordinary polynomials. A flat list holds ascending coefficients."""

    def as_row(value: Any) -> Any:
        flat = isinstance(value, list | tuple | np.ndarray) and all(np.ndim(c) == 0 for c in value)
        return [value] if flat else value

    given = _operators(map(as_row, _listed(polynomials)))
    for position, polynomial in enumerate(given, 1):
        if polynomial.order > 0:
            raise GcrdError(f"input {position} is a differential operator, not a polynomial")
    if "uncertainties" in settings:
        settings["uncertainties"] = [as_row(w) for w in settings["uncertainties"]]
    return _call(PolynomialGcd, "gcd", given, settings)


def _call(kind: type[R], command: str, values: Iterable[Any], settings: Mapping[str, object]) -> R:
    operators = _operators(values)
    variable = variable_of(operators)
    return kind._from_json(run(command, operators, settings), variable)


def _listed(values: Iterable[Any]) -> Iterable[Any]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise TypeError("expected a list of operators, as in find([f, g])")
    return values


def _operators(values: Iterable[Any]) -> list[Operator]:
    operators = []
    for position, value in enumerate(_listed(values), 1):
        try:
            operators.append(Operator(value))
        except (GcrdError, TypeError) as error:
            raise type(error)(f"operator {position}: {error}") from None
    return operators
