"""Result objects. Their fields are those of the command line's JSON; polynomials are operators of
order 0."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from typing import Any, ClassVar, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._operator import Operator

Self = TypeVar("Self", bound="Result")


class Result:
    """Builds itself from JSON, and displays its main fields without rounding dust."""

    __dataclass_fields__: ClassVar[dict[str, Any]]
    _shown: ClassVar[tuple[str, ...]]
    _polynomials: ClassVar[tuple[str, ...]] = ()

    @classmethod
    def _from_json(cls: type[Self], data: Any, variable: str | None) -> Self:
        def convert(kind: str, value: Any, polynomial: bool) -> Any:
            kind = kind.removesuffix(" | None")
            if value is None:
                return None
            if kind.startswith("list["):
                return [convert(kind[len("list[") : -1], item, polynomial) for item in value]
            if kind == "Operator":
                return Operator([value] if polynomial else value, variable)
            if kind.startswith("NDArray"):
                return np.array(value, dtype=float)
            nested = {subclass.__name__: subclass for subclass in Result.__subclasses__()}
            return nested[kind]._from_json(value, variable) if kind in nested else value

        return cls(
            **{
                f.name: convert(str(f.type), data[f.name], f.name in cls._polynomials)
                for f in fields(cls)
            }
        )

    def _display(self, name: str, notation: str) -> str:
        value = getattr(self, name)
        if isinstance(value, Cofactor):
            parts = [value._display(part, notation) for part in ("denominator", "numerator")]
            return parts[1] if parts[0] == "1" else f"1/({parts[0]}) ({parts[1]})"
        if isinstance(value, list):
            return ", ".join(item.to_string(notation) for item in value)
        if isinstance(value, Operator):
            source = getattr(self, "answer", self)
            rows = _native.tidy(
                value.rows, getattr(source, "norm", ""), getattr(source, "distance", 0)
            )
            return _native.write(rows, notation, value.variable)
        text = f"{value:.6g}" if isinstance(value, float) else str(value)
        return rf"\text{{{text}}}" if notation == "latex" else text

    def __repr__(self) -> str:
        shown = ", ".join(f"{name}={self._display(name, 'text')}" for name in self._shown)
        return f"{type(self).__name__}({shown})"

    def _repr_latex_(self) -> str:
        lines = [
            rf"\text{{{name.replace('_', ' ')}}} & {self._display(name, 'latex')}"
            for name in self._shown
        ]
        return r"$\begin{array}{ll}" + r" \\ ".join(lines) + r"\end{array}$"


@dataclass(frozen=True, repr=False, kw_only=True)
class Cofactor(Result):
    """A factor with a polynomial denominator."""

    numerator: Operator
    denominator: Operator
    _shown = ("numerator", "denominator")
    _polynomials = ("denominator",)


@dataclass(frozen=True, repr=False, kw_only=True)
class Answer(Result):
    """For each k, cofactors[k].denominator * nearby[k] = cofactors[k].numerator * gcrd."""

    status: str
    order: int
    gcrd: Operator
    nearby: list[Operator]
    cofactors: list[Cofactor]
    distance: float
    residual: float
    condition: float | None
    next_order_bound: float | None
    norm: str
    tol: float | None
    numerical_rank: int | None
    notes: list[str]
    _shown = ("status", "gcrd", "distance", "norm", "residual")


@dataclass(frozen=True, repr=False, kw_only=True)
class LeftAnswer(Result):
    """For each k, nearby[k] * cofactors[k].denominator = gcld * cofactors[k].numerator."""

    status: str
    order: int
    gcld: Operator
    nearby: list[Operator]
    cofactors: list[Cofactor]
    distance: float
    residual: float
    next_order_bound: float | None
    norm: str
    tol: float | None
    notes: list[str]
    _shown = ("status", "gcld", "distance", "norm", "residual")


@dataclass(frozen=True, repr=False, kw_only=True)
class PolynomialGcd(Result):
    """For each k, nearby[k] = cofactors[k] * gcd."""

    status: str
    degree: int
    gcd: Operator
    nearby: list[Operator]
    cofactors: list[Operator]
    distance: float
    residual: float
    condition: float | None
    next_order_bound: float | None
    norm: str
    tol: float | None
    notes: list[str]
    _shown = ("status", "gcd", "distance", "norm", "residual")
    _polynomials = ("gcd", "nearby", "cofactors")


@dataclass(frozen=True, repr=False, kw_only=True)
class Checked(Result):
    """An operator, with the relative error of an independent check."""

    operator: Operator
    residual: float
    _shown = ("operator", "residual")


@dataclass(frozen=True, repr=False, kw_only=True)
class Division(Result):
    """quotient.denominator * nearby = quotient.numerator * divisor."""

    quotient: Cofactor
    nearby: Operator
    distance: float
    residual: float
    norm: str
    _shown = ("quotient", "distance", "norm", "residual")


@dataclass(frozen=True, repr=False, kw_only=True)
class Lclm(Result):
    """For each k, cofactors[k].denominator * lclm = cofactors[k].numerator * answer.nearby[k]."""

    status: str
    order: int
    lclm: Operator
    cofactors: list[Cofactor]
    residual: float
    answer: Answer
    _shown = ("status", "lclm", "residual")


@dataclass(frozen=True, repr=False, kw_only=True)
class Bezout(Result):
    """a*f + b*g = scale * answer.gcrd, for a, b in multipliers and f, g in answer.nearby."""

    status: str
    multipliers: list[Operator]
    scale: Operator
    residual: float
    answer: Answer
    _shown = ("status", "multipliers", "scale", "residual")
    _polynomials = ("scale",)


@dataclass(frozen=True, repr=False, kw_only=True)
class Primitive(Result):
    """nearby = content * primitive."""

    status: str
    primitive: Operator
    content: Operator
    nearby: Operator
    distance: float
    residual: float
    norm: str
    tol: float | None
    next_order_bound: float | None = None
    notes: list[str] = field(default_factory=list)
    _shown = ("status", "primitive", "content", "distance", "residual")
    _polynomials = ("content",)


@dataclass(frozen=True, repr=False, kw_only=True)
class ProfileEntry(Result):
    """The distance to a GCRD of at least this order, from below and from above."""

    order: int
    lower_bound: float
    distance: float | None
    nearest: Answer | None
    _shown = ("order", "lower_bound", "distance")


@dataclass(frozen=True, repr=False, kw_only=True)
class Profile(Result):
    """One entry for each order, and a tolerance inside the widest gap between them."""

    entries: list[ProfileEntry]
    widest_gap: int | None
    suggested_tol: float | None
    norm: str
    notes: list[str]
    _shown = ("widest_gap", "suggested_tol", "norm")

    def __repr__(self) -> str:
        return "\n  ".join([Result.__repr__(self), *map(repr, self.entries)])


@dataclass(frozen=True, repr=False, kw_only=True, eq=False)
class Solutions(Result):
    """A basis of the shared solutions. Row k of each array belongs to solution k.

    ``series`` holds Taylor coefficients at ``point``, ``values`` the values on ``grid``, and
    ``residuals`` how well the solution satisfies each given operator.
    """

    point: float
    grid: NDArray[np.float64]
    series: NDArray[np.float64]
    values: NDArray[np.float64]
    residuals: NDArray[np.float64]
    answer: Answer
    _shown = ("answer", "point")
