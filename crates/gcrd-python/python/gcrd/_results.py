"""Result objects. Their fields are those of the command line's JSON; polynomials are operators of
order 0."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _plots
from ._calls import Norm
from ._native import GcrdError
from ._numbers import Exact, from_text, shown
from ._operator import Operator
from ._result import Maker, Result, Sampled, latex_table, latex_text

_SHOWN_TERMS = 8


@dataclass(frozen=True, repr=False, kw_only=True)
class Cofactor(Result):
    """A factor with a polynomial denominator.

    >>> cofactor = gcrd.find(["D^2", "t*D - 1"]).exact.cofactors[0]
    >>> cofactor.numerator, cofactor.denominator
    (Operator('D'), Operator('t'))
    """

    numerator: Operator
    denominator: Operator
    _shown = ("numerator", "denominator")
    _polynomials = ("denominator",)

    def _summary(self, notation: str) -> str:
        below, above = (self._display(part, notation) for part in ("denominator", "numerator"))
        if below == "1":
            return above
        return (
            rf"\frac{{1}}{{{below}}} ({above})" if notation == "latex" else f"1/({below}) ({above})"
        )


@dataclass(frozen=True, repr=False, kw_only=True)
class InFractions(Result):
    """What exact and precise results share. Each shows only the fields that it has."""

    gcrd: Operator | None = None
    gcld: Operator | None = None
    gcd: Operator | None = None
    lclm: Operator | None = None
    primitive: Operator | None = None
    content: Operator | None = None
    factor: Operator | None = None

    def _shown_fields(self) -> tuple[str, ...]:
        return tuple(part.name for part in fields(self) if getattr(self, part.name) is not None)

    def __repr__(self) -> str:
        present = (f"{name}={value!r}" for name, value in vars(self).items() if value is not None)
        return f"{type(self).__name__}({', '.join(present)})"


@dataclass(frozen=True, repr=False, kw_only=True)
class ExactResult(InFractions):
    """The answer to an exact problem, in integers. Fields that a function has no use for are None.

    The cofactors are those of the operators as given; for ``primitive``, the content is the one
    cofactor.

    >>> gcrd.find(["D^2 - 1", "D^2 + 3*D + 2"]).exact.gcrd
    Operator('D + 1')
    """

    operator: Operator | None = None
    cofactors: list[Cofactor] | None = None
    multipliers: list[Operator] | None = None
    scale: Operator | None = None
    denominator: Operator | None = None
    _polynomials = ("gcd", "content", "scale", "denominator")

    @classmethod
    def _from_json(cls, data: Any, make: Maker) -> ExactResult:
        if "content" in data or "gcd" in data:
            above = data.get("cofactors") or [data["content"]]
            given = data.get("denominators") or [data["denominator"]]
            below = [b if isinstance(b, list) else [b] for b in given]
            pairs = zip(above, below, strict=True)
            cofactors = [{"numerator": [a], "denominator": b} for a, b in pairs]
            data = data | {
                "cofactors": cofactors,
                "denominator": below[0] if "content" in data else None,
            }
        return super()._from_json(data, make)


@dataclass(frozen=True, repr=False, kw_only=True)
class PreciseResult(InFractions):
    """The fields of a result in fractions; those that a function has no use for are None.

    With ``is_exact``, its identities hold exactly for the operators in ``nearby``.

    >>> precise = gcrd.gcd(["x^2 - 2", "x - 1.41421"], digits=6, precise=True).precise
    >>> precise.is_exact, precise.cofactors[0].numerator * precise.gcd == precise.nearby[0]
    (True, True)
    """

    is_exact: bool
    nearby: list[Operator]
    cofactors: list[Cofactor] | None = None
    quotient: Cofactor | None = None
    multipliers: list[Operator] | None = None
    scale: Operator | None = None
    _polynomials = ("gcd", "content", "scale")

    @classmethod
    def _from_json(cls, data: Any, make: Maker) -> PreciseResult:
        if "gcd" in data:
            cofactors = [{"numerator": [a], "denominator": ["1"]} for a in data["cofactors"]]
            data = data | {"nearby": [[f] for f in data["nearby"]], "cofactors": cofactors}
        if "quotient" in data or "content" in data:
            data = data | {"nearby": [data["nearby"]]}

        def make_exactly(rows: Any) -> Operator:
            is_text = isinstance(rows, list)
            return make([list(map(from_text, row)) for row in rows] if is_text else rows)

        return super()._from_json(data, make_exactly)


@dataclass(frozen=True, repr=False, kw_only=True)
class Noted(Result):
    """What a function returns: ``notes`` say what its numbers do not show. Where operators had
    denominators, ``cleared_by`` holds the polynomial that each was multiplied by."""

    notes: list[str] = field(default_factory=list, hash=False)
    cleared_by: list[Operator] | None = field(default=None, hash=False)


@dataclass(frozen=True, repr=False, kw_only=True)
class Verified(Noted):
    """A result with an identity. For an exact problem, ``exact`` holds the answer, and the other
    fields are rounded from it; they are None where no multiple fits double precision. So does
    ``precise``, for more than 15 digits or if it was asked for."""

    residual: float
    exact: ExactResult | None = None
    precise: PreciseResult | None = None


@dataclass(frozen=True, repr=False, kw_only=True)
class Rejection(Result):
    """The test of a factor that the data reject.

    >>> pair = ["D + [2.00 +/- 0.01]", "D + [2.05 +/- 0.01]"]
    >>> gcrd.find(pair, level=0.001).statistics.next
    Rejection(order=1, chi2=12.5, dof=1, p_value=0.000406952)
    """

    order: int
    chi2: float
    dof: int
    p_value: float
    _shown = ("order", "chi2", "dof", "p_value")


@dataclass(frozen=True, repr=False, kw_only=True, eq=False)
class Statistics(Sampled):
    """The chi-squared test of a factor, and its standard errors, both to first order.

    ``errors`` has rows like the factor, or for ``gcd`` its ascending coefficients, and
    ``covariance`` follows them. ``next`` is the test of the next order that was fitted.

    >>> gcrd.find(["D + [2.00 +/- 0.01]", "D + [2.01 +/- 0.01]"], level=0.01).statistics
    Statistics(chi2=0.5, dof=1, p_value=0.4795)
    """

    chi2: float
    dof: int
    p_value: float
    errors: list[Any]
    covariance: NDArray[np.float64]
    next: Rejection | None = None
    _shown = ("chi2", "dof", "p_value")


@dataclass(frozen=True, repr=False, kw_only=True, eq=False)
class Root(Sampled):
    """A root of a factor with constant coefficients; ``complex(root)`` is its value.

    With statistics, ``covariance`` is that of ``re`` and ``im``, and ``error`` is the square
    root of its trace.

    >>> gcrd.find(["D + [2.00 +/- 0.01]", "D + [2.01 +/- 0.01]"], level=0.01).roots
    [Root(re=-2.005, im=0, error=0.00707107)]
    """

    re: float
    im: float
    error: float | None
    covariance: NDArray[np.float64] | None
    _shown = ("re", "im", "error")

    def __complex__(self) -> complex:
        return complex(self.re, self.im)


@dataclass(frozen=True, repr=False, kw_only=True)
class Searched(Verified):
    """What a search for a common factor established."""

    status: str
    distance: float
    norm: Norm
    tol: float | None
    next_order_bound: float | None = None
    lower_bound: float | None = None
    steps: list[dict[str, Any]] | None = None
    statistics: Statistics | None = None

    def _shown_fields(self) -> tuple[str, ...]:
        return self._shown if self.statistics is None else (*self._shown, "statistics")


@dataclass(frozen=True, repr=False, kw_only=True)
class Rooted(Searched):
    """A search whose factor has ``roots``, if its coefficients are constant."""

    roots: list[Root] | None = field(default=None, hash=False)

    def plot(self, ax: Any = None) -> Any:
        """Draws the roots with their 95% error ellipses, and returns matplotlib's axes."""
        return _plots.roots(self.roots, ax)


@dataclass(frozen=True, repr=False, kw_only=True)
class RightFactor(Rooted):
    """The fields that ``find`` and ``factor`` share."""

    order: int
    nearby: list[Operator]
    cofactors: list[Cofactor]
    condition: float | None
    numerical_rank: int | None
    recognized: Operator | None = None


@dataclass(frozen=True, repr=False, kw_only=True)
class Answer(RightFactor):
    """The result of ``find``.

    For each k, cofactors[k].denominator * nearby[k] = cofactors[k].numerator * gcrd.

    >>> answer = gcrd.find(["D^2 - 1.0001", "(t*D + 2)*(D + 1)"], tol=1e-3)
    >>> answer.status, answer.distance < answer.tol < answer.next_order_bound
    ('found', True)
    """

    gcrd: Operator
    _shown = ("status", "gcrd", "distance", "norm", "residual")


@dataclass(frozen=True, repr=False, kw_only=True)
class ExactFactor(Result):
    """One factor of an exact operator. ``is_irreducible`` is true only if ``criterion`` proves it
    over the rationals, and ``is_absolutely_irreducible`` if it is proved over the complex numbers.

    >>> (airy,) = gcrd.factor("D^2 - t").factors
    >>> airy.is_irreducible, airy.criterion
    (True, 'newton_polygon')
    """

    operator: Operator
    is_irreducible: bool
    criterion: str | None
    is_absolutely_irreducible: bool
    _shown = ("operator", "is_irreducible")


@dataclass(frozen=True, repr=False, kw_only=True)
class Factor(RightFactor):
    """The result of ``factor``.

    Here cofactors[0].denominator * nearby[0] = cofactors[0].numerator * factor.

    For an exact operator, ``factors`` lists all its factors from left to right. ``factorization``
    holds them as in JSON, with the rational function that stands before their product.

    >>> found = gcrd.factor("D^2 + (0.3333*t + 2)*D + 0.6667*t", digits=4)
    >>> found.status, found.order, round(found.factor.rows[0][0], 2)
    ('found', 1, 2.0)
    """

    factor: Operator
    factorization: dict[str, Any] | None = field(default=None, hash=False)
    factors: list[ExactFactor] | None = field(default=None, hash=False)
    _shown = ("status", "factor", "distance", "residual")

    @classmethod
    def _from_json(cls, data: Any, make: Maker) -> Factor:
        factors = data.get("factorization", {}).get("factors")
        return super()._from_json(data | {"factors": factors}, make)


@dataclass(frozen=True, repr=False, kw_only=True)
class LeftAnswer(Searched):
    """The result of ``gcld``.

    For each k, nearby[k] * cofactors[k].denominator = gcld * cofactors[k].numerator.

    >>> answer = gcrd.gcld(["(D + t)*(D - 1) + 1e-6", "(D + t)*(t*D + 2)"], tol=1e-5)
    >>> answer.status, answer.order
    ('found', 1)
    """

    order: int
    gcld: Operator
    nearby: list[Operator]
    cofactors: list[Cofactor]
    _shown = ("status", "gcld", "distance", "norm", "residual")


@dataclass(frozen=True, repr=False, kw_only=True)
class PolynomialGcd(Rooted):
    """The result of ``gcd``.

    For each k, nearby[k] = cofactors[k] * gcd.

    ``reduced`` is the transfer function without the GCD, in the library that it came from. For two
    lists under ``descending``, it is the numerator and the denominator in that order of powers.

    >>> found = gcrd.gcd([[1, 5.001, 6.003], [1, 1, -2]], descending=True, digits=4)
    >>> found.degree, [part.round(2).tolist() for part in found.reduced]
    (1, [[1.0, 3.0], [1.0, -1.0]])
    """

    degree: int
    gcd: Operator
    nearby: list[Operator]
    cofactors: list[Operator]
    condition: float | None
    recognized: Operator | None = None
    response_error: float | None = None
    reduced: Any = field(default=None, compare=False)
    _shown = ("status", "gcd", "distance", "norm", "residual")
    _polynomials = ("gcd", "recognized", "nearby", "cofactors")


@dataclass(frozen=True, repr=False, kw_only=True)
class Checked(Verified):
    """The result of ``product`` or ``adjoint``.

    It is 1/denominator * operator, and ``residual`` is the relative error of an independent check.

    >>> found = gcrd.product("D", "0.5*t")
    >>> found.operator, found.residual < 1e-14
    (Operator('0.5*t*D + 0.5'), True)
    """

    operator: Operator
    denominator: Operator | None = None
    _polynomials = ("denominator",)

    def _shown_fields(self) -> tuple[str, ...]:
        has_denominator = self.denominator is not None and self.denominator.degree > 0
        return (
            ("operator", "denominator", "residual") if has_denominator else ("operator", "residual")
        )


@dataclass(frozen=True, repr=False, kw_only=True)
class Division(Noted):
    """The result of ``divide``.

    Here quotient.denominator * nearby = quotient.numerator * divisor.

    >>> division = gcrd.divide("D^2 + 0.001", "t*D - 1")
    >>> division.quotient.denominator.degree, round(division.distance, 6)
    (1, 0.001)
    """

    quotient: Cofactor
    nearby: Operator
    distance: float
    residual: float
    norm: Norm
    precise: PreciseResult | None = None
    _shown = ("quotient", "distance", "norm", "residual")


@dataclass(frozen=True, repr=False, kw_only=True)
class Lclm(Verified):
    """The result of ``lclm``.

    For each k, cofactors[k].denominator * lclm = cofactors[k].numerator * answer.nearby[k].

    >>> found = gcrd.lclm("D^2 - 1.0001", "D^2 + 3*D + 2", tol=1e-3)
    >>> found.order, found.answer.order
    (3, 1)
    """

    status: str
    order: int
    lclm: Operator
    cofactors: list[Cofactor]
    answer: Answer
    _shown = ("status", "lclm", "residual")


@dataclass(frozen=True, repr=False, kw_only=True)
class Bezout(Verified):
    """The result of ``bezout``.

    Here a*f + b*g = scale * answer.gcrd, for a, b in multipliers and f, g in answer.nearby.

    For more operators, the sum has one term for each.

    >>> f, g = gcrd.Operator("D^2 - t"), gcrd.Operator("D - 1")
    >>> found = gcrd.bezout(f, g).exact
    >>> found.multipliers[0] * f + found.multipliers[1] * g, found.scale
    (Operator('t - 1'), Operator('t - 1'))
    """

    status: str
    multipliers: list[Operator]
    scale: Operator
    answer: Answer
    _shown = ("status", "multipliers", "scale", "residual")
    _polynomials = ("scale",)


@dataclass(frozen=True, repr=False, kw_only=True)
class Primitive(Searched):
    """The result of ``primitive``.

    Here nearby = content * primitive.

    >>> found = gcrd.primitive("(t^2 - 1)*D + t - 1.0001", digits=4)
    >>> found.status, found.content.degree, found.primitive.degree
    ('found', 1, 1)
    """

    primitive: Operator
    content: Operator
    nearby: Operator
    _shown = ("status", "primitive", "content", "distance", "residual")
    _polynomials = ("content",)


@dataclass(frozen=True, repr=False, kw_only=True)
class ProfileEntry(Result):
    """The distance to a GCRD of at least this order, from below and from above.

    >>> entry = gcrd.profile(["D^2 - 1.001", "D^2 + 3*D + 2"]).entries[0]
    >>> entry.order, entry.lower_bound <= entry.distance < 1e-3
    (1, True)
    """

    order: int
    lower_bound: float
    distance: float | None
    nearest: Answer | None
    _shown = ("order", "lower_bound", "distance")


@dataclass(frozen=True, repr=False, kw_only=True)
class Profile(Noted):
    """One entry for each order, and a tolerance inside the widest gap between them.

    >>> pair = ["D^2 - 1.001", "D^2 + 3*D + 2"]
    >>> gcrd.find(pair, tol=gcrd.profile(pair).suggested_tol).order
    1
    """

    entries: list[ProfileEntry]
    widest_gap: int | None
    suggested_tol: float | None
    norm: Norm
    _shown = ("widest_gap", "suggested_tol", "norm")

    def plot(self, ax: Any = None) -> Any:
        """Draws the distances and their lower bounds, and returns matplotlib's axes."""
        return _plots.profile(self.entries, self.norm, ax)

    def __repr__(self) -> str:
        return "\n  ".join([Result.__repr__(self), *map(repr, self.entries)])

    def _latex(self) -> str:
        names = ProfileEntry._shown
        rows = [[entry._display(name, "latex") for name in names] for entry in self.entries]
        table = latex_table([list(map(latex_text, names)), *rows])
        return latex_table([[table], [Result._latex(self)]])


def _errors(solution: Any) -> list[float]:
    """JSON has null for an infinite error."""
    return [np.inf if error is None else error for error in solution["errors"]]


@dataclass(frozen=True, repr=False, kw_only=True, eq=False)
class Solution(Sampled):
    """The solution that initial values pick, with one row of each array of ``Solutions``.

    For an exact recurrence, ``terms`` holds int and Fraction, and a value that is too large for a
    float is infinite.

    >>> solution = gcrd.solutions("y' = y, y(0) = 1", (0, 1), points=3).solution
    >>> solution.values.round(4).tolist()
    [1.0, 1.6487, 2.7183]
    """

    series: NDArray[np.float64]
    values: NDArray[np.float64]
    residuals: NDArray[np.float64]
    errors: NDArray[np.float64] | None = None
    terms: list[Exact] | None = None

    @classmethod
    def _from_json(cls, data: Any, make: Maker) -> Solution:
        if "terms" in data:
            terms = list(map(from_text, data["terms"]))
            pairs = zip(data["values"], terms, strict=True)
            values = [(np.inf if term > 0 else -np.inf) if y is None else y for y, term in pairs]
            data = data | {"terms": terms, "series": values, "values": values}
        return super()._from_json(data | {"errors": _errors(data)}, make)

    def _shown_fields(self) -> tuple[str, ...]:
        return ("terms",) if self.terms else ("series",)

    def _display(self, name: str, notation: str) -> str:
        numbers = [
            shown(c) if self.terms else f"{c:.6g}" for c in getattr(self, name)[:_SHOWN_TERMS]
        ]
        return ", ".join([*numbers, r"\dots" if notation == "latex" else "..."])


@dataclass(frozen=True, repr=False, kw_only=True, eq=False)
class Solutions(Sampled, Noted):
    """A basis of the shared solutions. Row k of each array belongs to solution k.

    ``series`` holds Taylor coefficients at ``point``, ``values`` the values on ``grid``,
    ``errors`` an estimate of the absolute error in each of those, and
    ``residuals`` how well the solution satisfies each given operator. ``solution`` is the one that
    initial values pick. Where those are at 0, even a singular point, ``taylor`` is its series
    in fractions.

    >>> gcrd.solutions(["D*(D^2 - t)", "D^2 - t"], (-10, 2), points=50).values.shape
    (2, 50)
    """

    point: float
    grid: NDArray[np.float64]
    series: NDArray[np.float64]
    values: NDArray[np.float64]
    residuals: NDArray[np.float64]
    answer: Answer
    errors: NDArray[np.float64] | None = None
    solution: Solution | None = None
    taylor: list[Exact] | None = None

    def plot(self, ax: Any = None) -> Any:
        """Draws the solutions with bands of their errors, and returns matplotlib's axes."""
        return _plots.solutions(self, self.answer.nearby[0]._algebra == "shift", ax)

    def _shown_fields(self) -> tuple[str, ...]:
        return ("answer", "point", "solution") if self.solution else ("answer", "point")

    @classmethod
    def _from_json(cls, data: Any, make: Maker) -> Solutions:
        arrays = {
            name: [y[name] for y in data["basis"]] for name in ("series", "values", "residuals")
        }
        arrays["errors"] = list(map(_errors, data["basis"]))
        taylor = {"taylor": list(map(from_text, data["taylor"]))} if "taylor" in data else {}
        return super()._from_json(data | arrays | taylor, make)


@dataclass(frozen=True, repr=False, kw_only=True)
class Guess(Noted):
    """A conjecture: the equation holds for every given term, with ``spare`` instances to spare.

    ``status`` is "guessed" or "none". ``exact`` is None where only floats fit. ``initial_values``
    maps an index, or the order of a derivative at 0, to its value. No equation holds up to a pair
    of order and degree in ``excluded``. ``next`` and ``near_miss`` are as in JSON.

    >>> found = gcrd.guess([0, 1, 1, 2, 3, 5, 8, 13, 21])
    >>> found.status, found.operator, found.initial_values, found.spare
    ('guessed', Recurrence('Sn^2 - Sn - 1'), {0: 0, 1: 1}, 5)
    """

    status: str
    order: int | None
    degree: int | None
    operator: Operator | None
    exact: ExactResult | None
    initial_values: dict[int, Exact | Decimal] | None
    equation: str | None
    spare: int | None
    digits: int | None
    excluded: list[tuple[int, int]]
    next: dict[str, int] | None
    near_miss: dict[str, Any] | None

    @classmethod
    def _from_json(cls, data: Any, make: Maker) -> Guess:
        data = data | {"excluded": list(map(tuple, data["excluded"]))}
        if data["status"] == "guessed":
            values, number = data["initial_values"], Decimal if data["digits"] else from_text
            data["initial_values"] = {part["index"]: number(part["value"]) for part in values}
        return super()._from_json(data, make)

    def _shown_fields(self) -> tuple[str, ...]:
        if self.equation is None:
            return ("status", "excluded", "notes")
        return ("status", "operator", "initial_values", "spare")

    def _equation(self) -> str:
        if self.equation is None:
            raise GcrdError("this guess has no equation")
        return self.equation


@dataclass(frozen=True, repr=False, kw_only=True, eq=False)
class Fit(Sampled, Noted):
    """An equation that models the samples on their interval, which is no evidence of a law.

    ``status`` is "fitted" or "none"; then ``rejected`` has the order, degree and test of the best
    equation. ``sigma`` is the noise. ``y`` and the fitted ``values`` have one row for each record,
    and a missing sample is NaN in ``y``.

    >>> fit = gcrd.fit(range(30), [round(0.8**n, 3) for n in range(30)], algebra="shift")
    >>> fit.status, round(complex(fit.roots[0]).real, 3)
    ('fitted', 0.8)
    """

    status: str
    order: int | None
    degree: int | None
    operator: Operator | None
    statistics: Statistics | None
    roots: list[Root] | None
    sigma: float | None
    values: NDArray[np.float64] | None
    rejected: dict[str, Any] | None
    t: NDArray[np.float64]
    y: NDArray[np.float64] = field(compare=False)

    def plot(self, ax: Any = None) -> Any:
        """Draws the samples and the fitted solutions, and returns matplotlib's axes."""
        return _plots.fit(self.t, self.y, self.values, ax)

    def _shown_fields(self) -> tuple[str, ...]:
        found = () if self.operator is None else ("operator", "sigma", "statistics")
        return ("status", *found, *(("notes",) if self.notes else ()))
