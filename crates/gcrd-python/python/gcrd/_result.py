"""What all results share: the way from JSON, and their display."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import MISSING, dataclass, fields
from functools import cached_property
from typing import Any, ClassVar, TypeVar

import numpy as np

from . import _native
from ._numbers import shown
from ._operator import Operator

Self = TypeVar("Self", bound="Result")

# Gives the operator of some rows, in the variable and the algebra of a problem.
Maker = Callable[[Any], Operator]

_CLASSES: dict[str, type[Result]] = {}


class Result:
    """Builds itself from JSON, and displays its main fields to the digits that mean something."""

    __dataclass_fields__: ClassVar[dict[str, Any]]
    _shown: ClassVar[tuple[str, ...]]
    _polynomials: ClassVar[tuple[str, ...]] = ()

    def __init_subclass__(cls) -> None:
        _CLASSES.setdefault(cls.__name__, cls)

    @classmethod
    def _from_json(cls: type[Self], data: Any, make: Maker) -> Self:
        def convert(kind: str, value: Any, polynomial: bool) -> Any:
            kind = kind.removesuffix(" | None")
            if value is None:
                return None
            if kind.startswith("list["):
                return [convert(kind[len("list[") : -1], item, polynomial) for item in value]
            if kind == "Operator":
                return make([value] if polynomial else value)
            if kind.startswith("NDArray"):
                return np.array(value, dtype=float)
            return _CLASSES[kind]._from_json(value, make) if kind in _CLASSES else value

        polynomials = ("cleared_by", *cls._polynomials)
        return cls(
            **{
                f.name: convert(str(f.type), data[f.name], f.name in polynomials)
                for f in fields(cls)
                if f.name in data
            }
        )

    @cached_property
    def hint(self) -> str | None:
        """Where ``find`` or ``gcd`` found no factor: the nearest one, and keywords that give it.

        It is sought when first read or displayed, for up to two seconds.
        """
        text = vars(self).get("_seek_hint", lambda: None)()
        return text and re.sub(r"--([a-z]+)( (?!in place)([\w.+-]*\w))?", _as_keyword, text)

    def _offer_hint(self, seek: Callable[[], str | None]) -> None:
        vars(self)["_seek_hint"] = seek

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_seek_hint"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Older pickles lack the fields that came later."""
        for field in fields(self):
            if field.default_factory is not MISSING:
                vars(self)[field.name] = field.default_factory()
        vars(self).update(state)

    def _shown_fields(self) -> tuple[str, ...]:
        return self._shown

    def _display(self, name: str, notation: str) -> str:
        value = getattr(getattr(self, "exact", None), name, None) or getattr(self, name)
        listed = value if isinstance(value, list) else [value]
        return ", ".join(self._written(item, notation) for item in listed)

    def _written(self, value: Any, notation: str) -> str:
        if isinstance(value, Result):
            return value._summary(notation)
        if isinstance(value, Operator) and value.exact_rows:
            return value.to_string(notation)
        if isinstance(value, Operator):
            source = getattr(self, "answer", self)
            rows = _native.tidy(
                value.rows, getattr(source, "norm", ""), getattr(source, "distance", 0)
            )
            return _native.write(rows, notation, value.variable, value._algebra)
        text = f"{value:.6g}" if isinstance(value, float) else shown(value)
        return latex_text(text) if notation == "latex" else text

    def _summary(self, notation: str) -> str:
        """The form inside another result."""
        return self._latex() if notation == "latex" else repr(self)

    def __repr__(self) -> str:
        listed = ", ".join(f"{name}={self._display(name, 'text')}" for name in self._shown_fields())
        return f"{type(self).__name__}({listed})" + (f"\n{self.hint}" if self.hint else "")

    def _latex(self) -> str:
        rows = [[latex_text(name), self._display(name, "latex")] for name in self._shown_fields()]
        if self.hint:
            rows.append([latex_text("hint"), latex_text(self.hint, underscore=r"}\_\text{")])
        return latex_table(rows)

    def _repr_latex_(self) -> str:
        return f"${self._latex()}$"


@dataclass(frozen=True, repr=False, kw_only=True, eq=False)
class Sampled(Result):
    """A result with arrays, which are compared by their entries."""

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and all(
            np.array_equal(getattr(self, f.name), getattr(other, f.name))
            for f in fields(self)
            if f.compare
        )

    def __hash__(self) -> int:
        return hash(type(self))


def latex_text(text: str, underscore: str = " ") -> str:
    """Neither ^ nor _ may stand in text, and MathJax takes no escapes there."""
    plain = text.replace("^", "**").replace("_", underscore)
    return rf"\text{{{plain}}}"


def latex_table(rows: list[list[str]]) -> str:
    lines = r" \\ ".join(" & ".join(row) for row in rows)
    return rf"\begin{{array}}{{{'l' * len(rows[0])}}}{lines}\end{{array}}"


def _as_keyword(flag: re.Match[str]) -> str:
    name, value = flag[1], flag[3]
    if value is None:
        return name
    return f"{name}={value!r}" if value.isalpha() else f"{name}={value}"
