"""The functions of the package. Each takes anything that Operator takes."""

import json
import warnings
from collections.abc import Callable, Iterable, Mapping
from inspect import cleandoc
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from . import _native
from ._calls import Settings, checked, described, keywords_of, reading
from ._foreign import is_algebraic, is_in_parts, is_plain, is_polynomial, items
from ._measured import fitted, samples
from ._native import GcrdError
from ._operator import Operator, kind_of, read, read_fraction, run, variable_of
from ._result import Result
from ._results import (
    Answer,
    Bezout,
    Checked,
    Division,
    Factor,
    Fit,
    Guess,
    Lclm,
    LeftAnswer,
    PolynomialGcd,
    Primitive,
    Profile,
    Solutions,
)
from ._sage import is_rational_function, is_symbolic
from ._scalars import package_of
from ._systems import system_of
from ._terms import is_series, of_series, text_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

R = TypeVar("R", bound=Result)


F = TypeVar("F", bound=Callable[..., Any])

_ASCENDING_RESULTS = (
    "the rows of the results ascend, also beside `descending`; for two polynomials, `reduced` "
    "holds the cofactors from the highest power down"
)


def _with_keywords(function: F) -> F:
    """Lists the keywords in the docstring, before its example."""
    text, prompt, example = cleandoc(function.__doc__ or "").partition(">>>")
    function.__doc__ = f"{text}{described(function.__name__)}\n\n{prompt}{example}"
    return function


@_with_keywords
def find(operators: Iterable[Any], **settings: "Unpack[Settings]") -> Answer:
    """The nearest operators that share solutions, and their greatest common right divisor.

    With none of ``tol``, ``order``, ``digits`` and ``norm``, integers and fractions get an exact
    answer in the field ``exact``, and floats count as exact to double precision.

    >>> answer = gcrd.find(["y'' = 1.0001*y", "(t*D + 2)*(D + 1)"], tol=1e-3)
    >>> answer.status, answer.order, round(answer.gcrd.rows[0][0], 3)
    ('found', 1, 1.0)
    """
    return _call(Answer, "find", operators, settings)


@_with_keywords
def factor(operator: Any, **settings: "Unpack[Settings]") -> Factor:
    """The factors of an exact operator or recurrence, or a right factor of a rounded operator.

    Integers and fractions get the list ``factors``, and the status ``irreducible`` where that is
    proved. Decimals get a real factor within ``digits`` or ``tol``. The status ``undecided`` does
    not show that the operator is irreducible.

    >>> [part.operator for part in gcrd.factor("y'' - 2*t*y' + 4*y = 0").factors]
    [Operator('D - 2*t'), Operator('(2*t^2 - 1)*D - 4*t')]
    """
    return _call(Factor, "factor", [operator], settings)


@_with_keywords
def guess(terms: Any, **settings: "Unpack[Settings]") -> Guess:
    """The least recurrence that the terms show, or the differential equation of their series.

    ``terms`` is a sequence of numbers, a text such as a b-file, or a SymPy series. The result is a
    conjecture. It carries its initial values, so ``solutions([result])`` extends the sequence.

    >>> gcrd.guess([1, 2, 6, 20, 70, 252, 924, 3432, 12870, 48620]).equation
    '(n + 1)*Sn - 4*n - 2, a(0) = 1'
    """
    keywords, notes = keywords_of("guess", settings), []
    if is_series(terms):
        terms, first = of_series(terms, keywords.get("egf", False))
        keywords.setdefault("offset", first)
    text, digits = text_of(terms)
    if digits and "digits" not in keywords and not keywords.get("exact"):
        keywords["digits"] = digits
        notes.append(f"the terms were taken to have the {digits} digits of their type")
    data = _native.guess(text, json.dumps(keywords))
    data["notes"] += notes
    return Guess._from_json(data, Operator._kinds[data["algebra"]]._of_result)


@_with_keywords
def fit(t: Any, y: Any, **settings: "Unpack[Settings]") -> Fit:
    """The equation of maximum likelihood for noisy samples, with error bars.

    ``y`` is one record, or an array with a row or a column for each; a square one is read by rows.
    A value that is None or masked is skipped. ``find`` takes the result with its covariance.

    >>> import numpy as np
    >>> t = np.linspace(0, 10, 200)
    >>> fit = gcrd.fit(t, np.sin(2*t) + np.random.RandomState(1).normal(0, 0.01, 200))
    >>> fit.order, fit.degree, round(fit.operator.rows[0][0], 2)
    (2, 0, 4.0)
    """
    times, records = samples(t, y)
    keywords = json.dumps(keywords_of("fit", settings))
    data = _native.fit(times.tolist(), records.tolist(), keywords)
    data |= {"t": times, "y": records.filled(np.nan)}
    return Fit._from_json(data, Operator._kinds[data["algebra"]]._of_result)


@_with_keywords
def profile(operators: Iterable[Any], **settings: "Unpack[Settings]") -> Profile:
    """For each order, a lower bound and the best certified distance: helps to choose ``tol``.

    >>> gcrd.profile(["D^2 - 1.001", "D^2 + 3*D + 2"]).widest_gap
    1
    """
    return _call(Profile, "profile", operators, settings)


@_with_keywords
def solutions(
    operators: Any,
    interval: tuple[float, float] | None = None,
    *,
    at: float | None = None,
    terms: int | None = None,
    points: int | None = None,
    initial: Any = None,
    **settings: "Unpack[Settings]",
) -> Solutions:
    """A basis of the solutions that one or more operators share.

    Each has ``terms`` Taylor coefficients at the point ``at``, and values at ``points`` points of
    ``interval``. For recurrences, each has ``terms`` terms from the index ``at``. Initial
    values, from the operators or as ``initial``, pick the field ``solution``.

    >>> gcrd.solutions("a(n+2) = a(n+1) + a(n)", initial=[0, 1], terms=8).solution.terms
    [0, 1, 1, 2, 3, 5, 8, 13]
    """
    is_single = (
        is_algebraic(operators)
        or not isinstance(operators, Iterable)
        or is_symbolic(operators)
        or isinstance(operators, Mapping)
    )
    sampling = {
        "interval": interval,
        "at": at,
        "terms": terms,
        "points": points,
        "initial": initial,
    }
    return _call(
        Solutions, "solutions", [operators] if is_single else operators, {**settings, **sampling}
    )


@_with_keywords
def product(*factors: Any, **settings: "Unpack[Settings]") -> Checked:
    """The product, left to right, with a residual. ``a * b`` gives the operator alone.

    >>> gcrd.product("D", "t*D + 1").exact.operator
    Operator('t*D^2 + 2*D')
    """
    return _call(Checked, "product", factors, settings)


@_with_keywords
def adjoint(operator: Any, **settings: "Unpack[Settings]") -> Checked:
    """The formal adjoint, with a residual. ``Operator.adjoint`` gives the operator alone.

    >>> gcrd.adjoint("t*D^2").exact.operator
    Operator('t*D^2 + 2*D')
    """
    return _call(Checked, "adjoint", [operator], settings)


@_with_keywords
def convert(operator: Any, **settings: "Unpack[Settings]") -> Operator:
    """The recurrence of a series' coefficients from its differential equation, or the reverse.

    The result is a bare operator, so any notes are warnings.

    >>> gcrd.convert("y'' = t*y")
    Recurrence('(n^2 + 5*n + 6)*Sn^3 - 1')
    """
    data = run("convert", _operators("convert", [operator], settings), settings)
    for note in data["notes"]:
        warnings.warn(note, stacklevel=2)
    return Operator._kinds[data["algebra"]]._of_result(data.get("exact", data)["operator"])


@_with_keywords
def divide(dividend: Any, divisor: Any, **settings: "Unpack[Settings]") -> Division:
    """The nearest left multiple of ``divisor`` to ``dividend``, however far.

    >>> round(gcrd.divide("D^2 + 0.001", "t*D - 1").distance, 6)
    0.001
    """
    return _call(Division, "divide", [dividend, divisor], settings)


@_with_keywords
def lclm(f: Any, g: Any, *more: Any, **settings: "Unpack[Settings]") -> Lclm:
    """The least common left multiple of the operators that ``find`` gives.

    >>> gcrd.lclm("D - 1", "D - 2").exact.lclm
    Operator('D^2 - 3*D + 2')
    """
    return _call(Lclm, "lclm", [f, g, *more], settings)


@_with_keywords
def gcld(operators: Iterable[Any], **settings: "Unpack[Settings]") -> LeftAnswer:
    """The greatest common left divisor, with the distance measured on the given operators.

    >>> gcrd.gcld(["(D + t)*(D - 1)", "(D + t)*(t*D + 2)"]).exact.gcld
    Operator('D + t')
    """
    return _call(LeftAnswer, "gcld", operators, settings)


@_with_keywords
def bezout(f: Any, g: Any, *more: Any, **settings: "Unpack[Settings]") -> Bezout:
    """Multipliers a and b with a*f + b*g = c(t)*gcrd, for the nearby pair that ``find`` gives.

    More operators get one multiplier each.

    >>> gcrd.bezout("D^2 - t", "D - 1").exact.multipliers
    [Operator('-1'), Operator('D + 1')]
    """
    return _call(Bezout, "bezout", [f, g, *more], settings)


@_with_keywords
def primitive(operator: Any, **settings: "Unpack[Settings]") -> Primitive:
    """The content and the primitive part of the nearest operator that has content.

    >>> gcrd.primitive("(t^2 - 1)*D + t - 1").exact.content
    Operator('t - 1')
    """
    return _call(Primitive, "primitive", [operator], settings)


@_with_keywords
def gcd(polynomials: Any, **settings: "Unpack[Settings]") -> PolynomialGcd:
    """The approximate GCD of ordinary polynomials, or of the two in a single fraction.

    A flat list holds ascending coefficients, unless ``descending``. The ``cofactors`` of a fraction
    are its reduced numerator and denominator. A system of python-control or ``scipy.signal`` is a
    fraction too, and comes back as ``reduced``.

    >>> gcrd.gcd([[1, 5, 6], [1, 1, -2]], descending=True).cofactors
    [Operator('t + 3'), Operator('t - 1')]
    """
    is_descending = checked("descending", settings.get("descending"))

    def as_row(value: Any) -> Any:
        if is_in_parts(value):
            return {name: as_row(part) for name, part in value.items()}
        if not is_plain(value):
            return value
        listed = items(value)
        if any(is_plain(c) or is_polynomial(c) for c in listed):
            return listed
        return [listed[::-1] if is_descending else listed]

    settings["algebra"] = settings.get("algebra") or "differential"
    uncertainties = checked("uncertainties", settings.get("uncertainties"))
    if isinstance(uncertainties, list) and not is_descending:
        settings["uncertainties"] = [as_row(w) for w in uncertainties]
    is_whole = system_of(polynomials) or _fraction(polynomials, settings)
    given = [polynomials] if is_whole else list(_listed(polynomials))
    system = system_of(given[0]) if len(given) == 1 else None
    if system:
        settings["response"] = settings.get("response") or system.response
        variable = {"continuous": "s", "discrete": "z"}.get(system.response or "")
        fraction = (system.numerator, system.denominator)
        given = _as_parts(Operator(np.poly1d(part), variable) for part in fraction)
    elif len(given) == 1 and (parts := _fraction(given[0], settings)):
        given = _as_parts(_operators("gcd", parts, settings))
    result = _call(PolynomialGcd, "gcd", map(as_row, given), settings)
    if is_descending:
        result.notes.append(_ASCENDING_RESULTS)
    if (system or is_descending) and len(result.cofactors or ()) == 2:
        above, below = (np.array(cofactor.rows[0][::-1]) for cofactor in result.cofactors)
        vars(result)["reduced"] = system.with_fraction(above, below) if system else (above, below)
    return result


def _as_parts(fraction: Iterable[Operator]) -> list[Operator]:
    """A numerator and a denominator, marked as those of one fraction."""
    parts = list(fraction)
    for index, part in enumerate(parts):
        # A text of its own is no fraction to read again.
        part._source = part._source if part._part is not None else None
        part._part = index
    return parts


def _fraction(value: Any, settings: Mapping[str, object]) -> list[Any] | None:
    """The numerator and the denominator, if `value` has both."""
    if isinstance(value, str):
        parts = read_fraction(value, reading("gcd", settings))
        return parts if parts[1].degree else None
    if is_rational_function(value):
        return [value.numerator(), value.denominator()]
    value = value._sympy_() if is_symbolic(value) else value
    if package_of(value) == "sympy" and hasattr(value, "den"):  # a TransferFunction
        return [value.num, value.den]
    if package_of(value) == "sympy" and hasattr(value, "as_numer_denom"):
        above, below = value.as_numer_denom()
        return [above, below] if below.free_symbols else None
    return None


def _call(kind: type[R], command: str, values: Iterable[Any], settings: Mapping[str, object]) -> R:
    operators = _operators(command, values, settings)
    # The dispatcher refuses these two where distances have no bound, but calls with them must work.
    unbounded = ("tol", "order") if command in ("profile", "divide") else ()
    idle = [name for name in unbounded if settings.get(name) is not None]
    data = run(command, operators, {**settings, **dict.fromkeys(idle)})
    for name in idle:
        data["notes"].append(f"`{name}` has no effect on {command}")
    for note in data["warnings"]:
        warnings.warn(note, stacklevel=3)
    algebra, variable = kind_of(operators), variable_of(operators)
    result = kind._from_json(data, lambda rows: algebra._of_result(rows, variable))
    if "hint" in data:
        result._offer_hint(lambda: data["hint"])
    elif command in ("find", "gcd") and data["status"] in ("coprime", "undecided"):
        result._offer_hint(lambda: run(command, operators, {**settings, "hint": True})["hint"])
    return result


def _listed(values: Iterable[Any]) -> Iterable[Any]:
    if type(values) is not list and (is_algebraic(values) or not isinstance(values, Iterable)):
        raise TypeError("expected a list of operators, as in find([f, g])")
    return values


def _unwrapped(value: Any) -> Any:
    """The equation of a guess, or the operator of a result with its covariance; or else `value`."""
    if isinstance(value, Guess):
        return value._equation()
    is_operator = isinstance(value, (list, str, Operator)) or package_of(value) == "ore_algebra"
    if is_operator or (parts := fitted(value)) is None:
        return value
    rows, covariance, algebra = parts
    usual = type(rows) if isinstance(rows, Operator) else Operator
    operator = read(rows, Operator._kinds.get(algebra or "", usual), {})
    operator._covariance = covariance
    return operator


def _knows_algebra(value: Any) -> bool:
    """Whether `value` says by itself if it is a differential operator or a recurrence."""
    if type(value) is list:
        return False
    return (
        isinstance(value, str)
        or package_of(value) in ("sympy", "ore_algebra")
        or is_symbolic(value)
    )


def _operators(
    command: str, values: Iterable[Any], settings: Mapping[str, object]
) -> list[Operator]:
    """`values` as operators. Rows are in the algebra of the settings, or else of the others."""
    listed = list(map(_unwrapped, _listed(values)))
    keywords = reading(command, settings)
    implied = "shift" if "shift" in keywords else None
    algebra = checked("algebra", settings.get("algebra")) or implied
    if algebra is not None and algebra not in Operator._kinds:
        raise GcrdError(
            f"unknown algebra `{algebra}`; the choices are {', '.join(Operator._kinds)}"
        )

    def operator(position: int, value: Any, kind: type[Operator] | None) -> Operator:
        try:
            return read(value, kind, keywords)
        except (GcrdError, TypeError) as error:
            raise type(error)(f"operator {position}: {error}") from None

    read_first = {
        position: operator(position, value, None)
        for position, value in enumerate(listed, 1)
        if algebra is None and _knows_algebra(value)
    }
    known = [*read_first.values(), *(value for value in listed if isinstance(value, Operator))]
    kind = Operator._kinds[algebra] if algebra else kind_of(known)
    operators = []
    for position, value in enumerate(listed, 1):
        first = read_first.get(position)
        given = value if first is None else first
        operators.append(first if type(first) is kind else operator(position, given, kind))
    if "imaginary" not in keywords and (unit := _evident_unit(listed, operators)):
        warnings.warn(f"`{unit}` was read as the imaginary unit, not as a variable", stacklevel=4)
        return _operators(command, listed, {**settings, "imaginary": unit})
    if checked("exact", settings.get("exact")) and any(f._has_irrationals for f in operators):
        raise GcrdError("exact cannot be combined with square roots or π, which no fraction equals")
    return operators


def _evident_unit(values: list[Any], operators: list[Operator]) -> str | None:
    """The letter i or j, if that was taken for the variable of a text beside one in another."""
    names = {f._variable for f in operators} - {None}
    if len(names) != 2:
        return None
    of_texts = {
        f._variable for f, value in zip(operators, values, strict=True) if isinstance(value, str)
    }
    letters = of_texts & {"i", "j"}
    return letters.pop() if len(letters) == 1 else None
