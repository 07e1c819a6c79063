"""Results drawn with matplotlib, which is imported only here, and only when something is drawn."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ._native import GcrdError

# A normal error stays within this many deviations in 95% of cases: on a line, and in the plane.
_LINE_RADIUS = 1.96
_PLANE_RADIUS = 2.45

_ELLIPSE_POINTS = 100


def _axes(ax: Any) -> Any:
    if ax is not None:
        return ax
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError("plot() needs matplotlib: pip install matplotlib") from error
    return pyplot.subplots()[1]


def roots(found: Sequence[Any] | None, ax: Any) -> Any:
    """Each root in the complex plane, inside its 95% ellipse, which for a real root is a line."""
    if not found:
        raise GcrdError(
            "there are no roots to draw: that needs a factor with constant coefficients"
        )
    ax = _axes(ax)
    (marks,) = ax.plot([root.re for root in found], [root.im for root in found], "x", label="roots")
    angles = np.linspace(0, 2 * np.pi, _ELLIPSE_POINTS + 1)
    for root in (root for root in found if root.covariance is not None):
        variances, directions = np.linalg.eigh(root.covariance)
        lengths = np.sqrt(np.maximum(variances, 0)) * (_PLANE_RADIUS if root.im else _LINE_RADIUS)
        along, across = (directions * lengths) @ np.array([np.cos(angles), np.sin(angles)])
        ax.plot(root.re + along, root.im + across, color=marks.get_color(), linewidth=1)
    ax.set(xlabel="real part", ylabel="imaginary part")
    return ax


def profile(entries: Sequence[Any], norm: str, ax: Any) -> Any:
    """The distance to each order from both sides. A logarithmic axis has no place for a zero."""
    ax, orders = _axes(ax), [entry.order for entry in entries]
    ax.plot(orders, [entry.distance or np.nan for entry in entries], "o-", label="best found")
    ax.plot(orders, [entry.lower_bound or np.nan for entry in entries], "^:", label="lower bound")
    ax.set(xlabel="order", ylabel=f"distance ({norm} norm)", yscale="log", xticks=orders)
    ax.legend()
    return ax


def solutions(found: Any, is_sequence: bool, ax: Any) -> Any:
    """The basis, and the solution that initial values pick, each with a band of its errors."""
    curves = [
        (f"solution {number}", values, errors)
        for number, (values, errors) in enumerate(zip(found.values, found.errors, strict=True), 1)
    ]
    if found.solution is not None and len(found.solution.values):
        curves.append(("with the initial values", found.solution.values, found.solution.errors))
    if not curves:
        raise GcrdError("there are no shared solutions to draw")
    ax = _axes(ax)
    for label, values, errors in curves:
        (line,) = ax.plot(found.grid, values, "o" if is_sequence else "-", label=label)
        band = (values - errors, values + errors)
        ax.fill_between(found.grid, *band, color=line.get_color(), alpha=0.2, linewidth=0)
    ax.set(xlabel=found.answer.nearby[0].variable)
    ax.legend()
    return ax


def fit(t: Any, records: Any, values: Any, ax: Any) -> Any:
    """The samples of each record as dots, and any fitted solution as a line."""
    ax, order = _axes(ax), np.argsort(t)
    for index, record in enumerate(records):
        (dots,) = ax.plot(t, record, ".", alpha=0.5, label=f"record {index + 1}")
        if values is not None:
            ax.plot(t[order], values[index][order], color=dots.get_color())
    ax.set(xlabel="t")
    ax.legend()
    return ax
