"""Transfer functions of python-control and scipy.signal. Each is imported only when needed."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ._native import GcrdError
from ._scalars import package_of

Coefficients = NDArray[np.float64]  # descending

_ONE_CHANNEL = "gcd takes a system with one input and one output"


@dataclass(frozen=True)
class System:
    """The fraction of a system, and the way back to its library."""

    numerator: Coefficients
    denominator: Coefficients
    response: Literal["continuous", "discrete"] | None
    with_fraction: Callable[[Coefficients, Coefficients], Any]


def system_of(value: Any) -> System | None:
    """The transfer function of `value`, if that is a linear system of either library."""
    if package_of(value) == "control" and hasattr(value, "issiso"):
        return _of_control(value)
    if package_of(value) == "scipy" and hasattr(value, "to_tf"):
        return _of_scipy(value)
    return None


def _of_control(value: Any) -> System:
    import control

    if not value.issiso():
        raise GcrdError(_ONE_CHANNEL)
    given = control.tf(value)
    labels = {"inputs": value.input_labels, "outputs": value.output_labels}
    return System(
        given.num[0][0],
        given.den[0][0],
        None if value.dt is None else "discrete" if value.dt else "continuous",
        lambda above, below: control.tf(above, below, value.dt, **labels),
    )


def _of_scipy(value: Any) -> System:
    from scipy import signal

    if value.inputs != 1 or value.outputs != 1:
        raise GcrdError(_ONE_CHANNEL)
    given, sampling = value.to_tf(), {} if value.dt is None else {"dt": value.dt}
    return System(
        np.ravel(given.num),
        given.den,
        "discrete" if sampling else "continuous",
        lambda above, below: signal.TransferFunction(above, below, **sampling),
    )
