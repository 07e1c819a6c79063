"""The keyword arguments of the functions. Their names, kinds and help are the dispatcher's."""

import json
import math
import numbers
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypedDict

import numpy as np

from . import _native
from ._foreign import is_plain, items
from ._native import GcrdError
from ._numbers import shown
from ._scalars import as_text, coefficient, package_of

Norm = Literal["relative", "absolute", "coefficientwise", "weighted"]


class Settings(TypedDict, total=False):
    """The types of the keyword arguments. Each function's docstring says what they mean."""

    tol: float | None
    order: int | None
    degree: int | None
    offset: int | None
    egf: bool
    sigma: float | None
    columns: Sequence[str | int] | None
    digits: int | None
    exact: bool
    norm: Norm | None
    support: Literal["degrees", "dense", "sparse"]
    uncertainties: Sequence[Any] | float
    covariance: Any
    level: float | None
    response: Literal["continuous", "discrete"] | None
    method: Literal["certified", "svd"]
    reconstruction: Literal["first-row", "weighted"]
    recognize: bool
    precise: bool
    nearest: bool
    explain: bool
    hint: bool
    timeout: float | None
    algebra: Literal["differential", "shift"] | None
    derivation: str | None
    shift: str | None
    imaginary: str | None
    commutative: bool
    set: Mapping[Any, Any] | None
    homogenize: bool
    descending: bool
    ascending: bool


class KeywordError(GcrdError, TypeError):
    """A keyword argument has a value of the wrong type."""


_READING = (
    "commutative",
    "set",
    "homogenize",
    "derivation",
    "shift",
    "imaginary",
    "descending",
    "ascending",
    "digits",
    "tol",
    "level",
)

_KINDS = {name: kind for name, kind, _ in _native.settings()}


def checked(name: str, value: Any) -> Any:
    """The value of a keyword as JSON takes it; None stays."""
    if value is None:
        return None
    kind = _KINDS[name]
    try:
        if kind == "truth value" and isinstance(value, bool | np.bool_):
            return bool(value)
        if kind == "string" and isinstance(value, str):
            return value
        if kind.startswith("list") and not isinstance(value, str):
            return _finite(value) if isinstance(value, numbers.Real) else list(value)
        if kind.startswith("mapping") and isinstance(value, Mapping):
            return {str(key): _value_text(number) for key, number in value.items()}
        if kind.startswith("sequence"):
            return list(map(_value_text, items(value) if is_plain(value) else [value]))
        if kind.startswith("number"):
            return _finite(value)
        if kind.startswith("pair") and len(ends := list(value)) == 2:
            return [_finite(end) for end in ends]
    except GcrdError:
        raise
    except (TypeError, ValueError, OverflowError):
        pass
    if kind.startswith("whole number") and isinstance(value, numbers.Integral):
        if not (0 if kind == "whole number" else -(2**31)) <= int(value) < 2**32:
            raise GcrdError(f"{name} is out of range: {shown(value):.40}")
        return int(value)
    given = f"{shown(value):.40}" if isinstance(value, numbers.Rational) else repr(value)
    raise KeywordError(f"{name} must be a {kind}, not {given}")


def _value_text(value: Any) -> str:
    """A number, or a SymPy expression such as sqrt(2), as the reader takes it."""
    if package_of(value) == "sympy":
        from ._sympy import exact_text

        return exact_text(value)
    if not isinstance(value, str) and (number := coefficient(value)).imag:
        # A parameter may have the name I, but not that of the root.
        return f"({as_text(number.real)} + ({as_text(number.imag)})*sqrt(-1))"
    return as_text(value.real if isinstance(value, complex) else value)


def _finite(value: Any) -> float:
    if isinstance(value, str | bytes) or not math.isfinite(value):
        raise TypeError
    return float(value)


def keywords_of(command: str, settings: Mapping[str, object]) -> dict[str, Any]:
    """The keywords that have a value, checked."""
    if not settings:
        return {}
    for name in settings.keys() - _KINDS.keys():
        raise TypeError(f"{command}() got an unexpected keyword argument {name!r}")
    return {name: checked(name, value) for name, value in settings.items() if value is not None}


def as_json(keywords: Mapping[str, Any]) -> str:
    """The keywords for the native module. Most calls have only the name of an algebra."""
    if keywords.keys() == {"algebra"} and keywords["algebra"]:
        return f'{{"algebra": "{keywords["algebra"]}"}}'
    return json.dumps(keywords)


def reading(command: str, settings: Mapping[str, object]) -> dict[str, Any]:
    """The keywords that say how the texts of `command` are read."""
    given = {
        name: value
        for name, value in settings.items()
        if name in _READING and _native.offers(command, name)
    }
    return keywords_of(command, given) | {"function_labels": command == "gcd"}


def described(command: str) -> str:
    """The keywords of `command`, for its docstring."""
    lines, idle = ["Keyword arguments:"], []
    for name, _, meaning in _native.settings():
        if _native.offers(command, name):
            lines.append(textwrap.fill(f"- ``{name}``: {meaning}.", 88, subsequent_indent="  "))
        else:
            idle.append(f"``{name}``")
    return "\n".join([*lines, "", textwrap.fill(f"Of no use here: {', '.join(idle)}.", 88)])
