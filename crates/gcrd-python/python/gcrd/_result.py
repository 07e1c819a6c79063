"""What all results share: the way from JSON, and their display."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Hashable
from dataclasses import MISSING, Field, dataclass, fields
from functools import cache, cached_property
from itertools import chain
from typing import Any, ClassVar, TypeVar, cast

import numpy as np

from . import _native
from ._numbers import floats, shown
from ._operator import Operator

Self = TypeVar("Self", bound="Result")

# Gives the operator of some rows, in the variable and the algebra of a problem.
Maker = Callable[[Any], Operator]
Converter = Callable[[Any, Maker], Any]

_CLASSES: dict[str, type[Result]] = {}


class _Stored:
    """Has the dictionary of an instance, which `Result.__dict__` hides."""


_stored: Callable[[Any], dict[str, Any]] = vars(_Stored)["__dict__"].__get__


class _Field:
    """Stands in a class for one field, until an instance has converted it from its JSON."""

    def __init__(self, name: str, convert: Converter, default: Any) -> None:
        self.name, self.convert, self.default = name, convert, default

    def __get__(self, result: Result | None, kind: type[Result]) -> Any:
        if result is None:
            return self.default()
        stored = _stored(result)
        data, make = stored.get("_source", ({}, None))
        if self.name not in data and (rest := data.get("rest")):
            data.update(rest())
            data.pop("rest", None)
        if self.name not in data:
            return stored.setdefault(self.name, self.default())
        value = data[self.name]
        return stored.setdefault(self.name, None if value is None else self.convert(value, make))


class Result(_Stored):
    """Builds itself from JSON, and displays its main fields to the digits that mean something."""

    __dataclass_fields__: ClassVar[dict[str, Any]]
    _shown: ClassVar[tuple[str, ...]]
    _polynomials: ClassVar[tuple[str, ...]] = ()

    def __init_subclass__(cls) -> None:
        _CLASSES.setdefault(cls.__name__, cls)

    @classmethod
    def _from_json(cls: type[Self], data: Any, make: Maker) -> Self:
        """Each field is converted when it is read. A function `rest` in `data` gives more of it."""
        _convert_when_read(cast(Hashable, cls))
        result = object.__new__(cls)
        _stored(result)["_source"] = data, make
        return result

    @property
    def __dict__(self) -> dict[str, Any]:  # type: ignore[override]
        """What ``vars`` gives: all fields, converted and in their order."""
        stored = _stored(self)
        if "_source" in stored:
            for field in fields(self):
                getattr(self, field.name)
                stored[field.name] = stored.pop(field.name)
            stored.pop("_source", None)
        return stored

    @cached_property
    def hint(self) -> str | None:
        """Where ``find`` or ``gcd`` found no factor: the nearest one, and keywords that give it.

        It is sought when first read or displayed, for up to two seconds.
        """
        text = vars(self).get("_seek_hint", lambda: None)()
        return text and re.sub(r"--([a-z]+)( (?!in place)([\w.+-]*\w))?", _as_keyword, text)

    def _offer_hint(self, seek: Callable[[], str | None]) -> None:
        _stored(self)["_seek_hint"] = seek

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
        if isinstance(value, Operator) and value._is_exact:
            return value.to_string(notation)
        if isinstance(value, Operator):
            source = getattr(self, "answer", self)
            doubles = floats(value._rows)
            size = math.hypot(*map(abs, chain(*doubles)))
            norm, distance = getattr(source, "norm", ""), getattr(source, "distance", 0)
            table = _native.tidy(_native.Table(doubles), size, norm, distance)
            return _native.write(table, notation, value.variable, value._algebra)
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


@cache
def _convert_when_read(result: Any) -> None:
    """Puts a `_Field` in the class for each of its fields."""
    polynomials = ("cleared_by", *result._polynomials)
    for field in fields(result):
        convert = _converter(str(field.type), field.name in polynomials)
        setattr(result, field.name, _Field(field.name, convert, _default(field)))


def _default(field: Field[Any]) -> Callable[[], Any]:
    if field.default_factory is not MISSING:
        return field.default_factory
    return lambda: None if field.default is MISSING else field.default


def _converter(kind: str, is_polynomial: bool) -> Converter:
    """The function from the JSON of a field to its annotated type."""
    kind = kind.removesuffix(" | None")
    if kind.startswith("list["):
        convert = _converter(kind[len("list[") : -1], is_polynomial)
        return lambda items, make: [None if item is None else convert(item, make) for item in items]
    if kind == "Operator":
        return lambda value, make: make([value] if is_polynomial else value)
    if kind.startswith("NDArray"):
        return lambda value, _: np.array(value, dtype=float)
    return _CLASSES[kind]._from_json if kind in _CLASSES else lambda value, _: value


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
