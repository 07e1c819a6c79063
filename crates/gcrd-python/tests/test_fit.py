"""From arrays to an equation, and from two of those to the one that they share."""

import pickle

import matplotlib
import numpy as np
import pytest

import gcrd

matplotlib.use("Agg")

T = np.linspace(0, 10, 200)


def ringing(seed, phase=0.0):
    noise = np.random.default_rng(seed).normal(scale=1e-4, size=len(T))
    return np.exp(-0.2 * T) * np.cos(2 * T + phase) + noise


def test_find_takes_two_fits_as_they_are():
    fits = [gcrd.fit(T, ringing(k, k) + np.exp(rate * T)) for k, rate in enumerate([0.1, -0.5])]
    assert [(fit.status, fit.order, fit.degree) for fit in fits] == [("fitted", 3, 0)] * 2
    assert fits[0].sigma == pytest.approx(1e-4, rel=0.2)
    shared = gcrd.find(fits)
    assert shared.order == 2
    assert all(abs(root.re + 0.2) < 4 * root.error < 0.001 for root in shared.roots)


def test_records_may_be_rows_or_columns():
    records = np.array([ringing(1), ringing(2, 1.0)])
    fit = gcrd.fit(T, records)
    assert fit == gcrd.fit(T.tolist(), records.T) == pickle.loads(pickle.dumps(fit))
    assert np.abs(fit.values - records).max() < 1e-3
    assert len(fit.plot().lines) == 4


def test_none_and_masks_are_missing_values():
    y = ringing(3)
    listed = gcrd.fit(T, [None, *y[1:]])
    assert listed == gcrd.fit(T, np.ma.masked_invalid([np.nan, *y[1:]]))
    assert listed.notes == ["a missing value was skipped"]
    assert np.isnan(listed.y[0, 0]) and listed.values[0, 0] == pytest.approx(1, abs=1e-3)


def test_a_fitted_recurrence_stays_one():
    fit = gcrd.fit(range(len(T)), ringing(4), algebra="shift", sigma=1e-4)
    assert isinstance(fit.operator, gcrd.Recurrence)
    assert isinstance(gcrd.find([fit, fit]).gcrd, gcrd.Recurrence)


def test_noise_has_no_equation():
    fit = gcrd.fit(T, np.random.default_rng(5).normal(size=len(T)))
    assert (fit.status, fit.operator, fit.values) == ("none", None, None)
    assert "white noise" in repr(fit)
    with pytest.raises(gcrd.GcrdError, match="no equation"):
        gcrd.find([fit, "D"])


@pytest.mark.parametrize(
    ("t", "y", "cause"),
    [
        (T, ringing(6)[1:], "200 values"),
        (T, 1j * T, "real numbers"),
        (T, [[1, 2], [3]], "real numbers"),
        (T, ["1"] * len(T), "real numbers"),
        (T, [*T[1:], np.nan], "not finite in sample 200"),
        ([T, T], T, "one list"),
        (T, 0 * T, "constant"),
        ([1, 2], [3, 4], "too few"),
    ],
)
def test_bad_samples_are_refused(t, y, cause):
    with pytest.raises(gcrd.GcrdError, match=cause):
        gcrd.fit(t, y)
