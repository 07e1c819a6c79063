"""The keyword arguments of the solving functions, and their way to the native module."""

import numbers
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypedDict

import numpy as np

from ._native import GcrdError

Norm = Literal["relative", "absolute", "coefficientwise", "weighted"]


class Settings(TypedDict, total=False):
    """Keyword arguments, which mean what the command line's flags do:

    ``tol``: the highest order within this distance. ``order``: instead, the nearest factor of this
    order. ``digits``: instead, the data have this many significant digits. ``exact``: instead, each
    float is the fraction that it spells. ``norm``: relative, absolute or coefficientwise.
    ``support``: degrees, dense or sparse. ``uncertainties``: one for each coefficient, as rows for
    each operator, in place of a norm and a support; zero holds a coefficient fixed. ``method``:
    certified or svd. ``reconstruction``: for svd, weighted or first-row. ``recognize``: try a GCRD
    with small integer coefficients. ``explain``: record the search's ``steps``. ``timeout``: in
    seconds. ``algebra``: differential or shift, for rows; other operators say it themselves.
    """

    tol: float | None
    order: int | None
    digits: int | None
    exact: bool
    norm: Norm | None
    support: Literal["degrees", "dense", "sparse"]
    uncertainties: Sequence[Any]
    method: Literal["certified", "svd"]
    reconstruction: Literal["first-row", "weighted"]
    recognize: bool
    explain: bool
    timeout: float | None
    algebra: Literal["differential", "shift"] | None


class KeywordError(GcrdError, TypeError):
    """A keyword argument has a value of the wrong type."""


_KINDS: dict[str, tuple[str, ...]] = {
    "number": ("tol", "timeout"),
    "whole number": ("order", "digits"),
    "truth value": ("exact", "recognize", "explain"),
    "string": ("norm", "support", "method", "reconstruction", "algebra"),
    "list": ("uncertainties",),
}
_KIND_OF = {name: kind for kind, names in _KINDS.items() for name in names}


def checked(name: str, kind: str, value: Any) -> Any:
    """`value` in the type that the native module takes; None stays."""
    if value is None:
        return None
    is_truth = isinstance(value, bool | np.bool_)
    try:
        if kind == "truth value" and is_truth:
            return bool(value)
        if kind == "string" and isinstance(value, str):
            return value
        if kind == "list" and not isinstance(value, str):
            return list(value)
        if kind == "number" and not isinstance(value, str | bytes):
            return float(value)
    except (TypeError, OverflowError):
        pass
    if kind == "whole number" and isinstance(value, numbers.Integral):
        if not 0 <= int(value) < 2**32:
            raise GcrdError(f"{name} is out of range: {value}")
        return int(value)
    raise KeywordError(f"{name} must be a {kind}, not {value!r}")


def keywords_of(command: str, settings: Mapping[str, object]) -> dict[str, Any]:
    """Every keyword, with None for those that are absent."""
    for name in settings.keys() - _KIND_OF.keys():
        raise TypeError(f"{command}() got an unexpected keyword argument {name!r}")
    keywords = {name: checked(name, kind, settings.get(name)) for name, kind in _KIND_OF.items()}
    if keywords["norm"] == "weighted" and keywords["uncertainties"] is not None:
        keywords["norm"] = None
    return keywords
