"""From noisy Taylor coefficients of one function to its minimal differential equation.

The function is exp(t)/sqrt(1 - t), whose minimal equation is (2t - 2) y' + (3 - 2t) y = 0. Two
equations of too high an order are fitted to its series; their GCRD is the minimal one.
"""

import numpy as np
from numpy.polynomial.polynomial import polyder
from numpy.typing import NDArray

import gcrd

TERMS = 30
NOISE = 1e-10


def noisy_series() -> NDArray[np.float64]:
    n = np.arange(1, TERMS)
    exponential, root = np.cumprod([1, *(1 / n)]), np.cumprod([1, *((n - 0.5) / n)])
    error = NOISE * np.random.default_rng(1).uniform(-1, 1, TERMS)
    return np.convolve(exponential, root)[:TERMS] * (1 + error)


def fit(series: NDArray[np.float64], order: int, degree: int) -> gcrd.Operator:
    """The operator of norm 1 that comes nearest to annihilating the series, by least squares."""
    count = len(series) - order
    images = [
        np.pad(polyder(series, i), (j, 0))[:count]
        for i in range(order + 1)
        for j in range(degree + 1)
    ]
    # The n-th equation grows as n**order, and so does its error.
    matrix = np.column_stack(images) / np.arange(1, count + 1)[:, None] ** order
    return gcrd.Operator(np.linalg.svd(matrix)[2][-1].reshape(order + 1, degree + 1))


def minimal_equation() -> gcrd.Answer:
    series = noisy_series()
    fits = [fit(series, 2, 1), fit(series, 3, 1)]
    tolerance = gcrd.profile(fits).suggested_tol
    if tolerance is None:
        raise SystemExit("the fits share nothing")
    return gcrd.find(fits, tol=tolerance)


if __name__ == "__main__":
    print(minimal_equation())
