"""Covariances, transfer functions of other libraries, and plots."""

import pickle

import control
import matplotlib
import numpy as np
import pytest
from scipy import signal

import gcrd

matplotlib.use("Agg")
pytestmark = pytest.mark.filterwarnings("error:operator")

RADII = ["D^2 + [0.2 +/- 0.01]*D + [4.0 +/- 0.02]", "D^2 + [0.21 +/- 0.01]*D + [4.01 +/- 0.02]"]
ROWS = [[[4.0], [0.2], [1.0]], [[4.01], [0.21], [1.0]]]
COVARIANCE = np.diag([4e-4, 1e-4, 0])


def test_arrays_and_radii_give_the_same_statistics():
    joint = np.kron(np.eye(2), COVARIANCE)
    answers = [
        gcrd.find(RADII, level=0.01),
        gcrd.find(ROWS, covariance=[COVARIANCE, COVARIANCE]),
        gcrd.find(np.array(ROWS), covariance=np.array([COVARIANCE, COVARIANCE])),
        gcrd.find(map(gcrd.Operator, ROWS), covariance=joint),
    ]
    for answer in answers:
        assert (answer.statistics.chi2, answer.statistics.dof) == (pytest.approx(0.625), 2)
        assert answer.statistics.covariance == pytest.approx(COVARIANCE / 2)
        assert complex(answer.roots[1]) == pytest.approx(np.roots([1, 0.205, 4.005])[0])
        assert answer.notes == [] and "chi2=0.625" in repr(answer)
        assert pickle.loads(pickle.dumps(answer)) == answer


def test_trailing_zeros_count_in_rows_but_not_in_an_operator():
    rows, matrix = [[1.0, 0.0], [1.0]], np.diag([1e-4, 1e-6, 0])
    answer = gcrd.find([rows, "D + 1.01 + 0.002*t"], covariance=[matrix, None])
    assert answer.statistics.chi2 == pytest.approx(5)
    with pytest.raises(gcrd.GcrdError, match="has the size 3, not 2"):
        gcrd.find([gcrd.Operator(rows), "D + 1"], covariance=[matrix, None])


@pytest.mark.parametrize("bad", [np.full((6, 6), np.nan), np.eye(6) * 1j, [["a"]], np.ones(6)])
def test_what_is_no_covariance_is_refused(bad):
    with pytest.raises(gcrd.GcrdError, match="covariance"):
        gcrd.find(ROWS, covariance=bad)


def test_a_result_or_a_mapping_brings_its_covariance():
    mapping = {"operator": ROWS[0], "statistics": {"covariance": COVARIANCE}}
    answer = gcrd.find([gcrd.find(RADII, level=0.01), mapping])
    assert answer.statistics.covariance == pytest.approx(COVARIANCE / 3)
    assert gcrd.solutions(mapping).answer.statistics.covariance == pytest.approx(COVARIANCE)


def test_radii_in_a_fraction_are_errors():
    found = gcrd.gcd("(s + [2.0 +/- 0.01])/((s + [2.01 +/- 0.01])*(s + 1))", level=0.01)
    assert found.statistics.chi2 == pytest.approx(0.5, rel=1e-3)
    assert found.response_error == pytest.approx(0.005, rel=0.05)


@pytest.mark.parametrize(
    "make",
    [
        control.tf,
        lambda *fraction: control.ss(control.tf(*fraction)),
        lambda *fraction: control.tf(*fraction, 0.1),
        signal.lti,
        lambda *fraction: signal.TransferFunction(*fraction, dt=0.1).to_zpk(),
    ],
)
def test_a_system_comes_back_reduced_in_its_library(make):
    given = make(np.poly([-0.5, -0.300001]), np.poly([-0.3, -0.2, -0.7]))
    found = gcrd.gcd(given, digits=5)
    reduced = found.reduced
    assert type(reduced).__module__.split(".")[0] == type(given).__module__.split(".")[0]
    assert reduced.dt == given.dt and found.response_error < 1e-4
    assert np.roots(np.ravel(reduced.num)) == pytest.approx([-0.5], abs=1e-4)
    assert sorted(np.roots(np.ravel(reduced.den))) == pytest.approx([-0.7, -0.2], abs=1e-4)


def test_a_filter_that_loses_its_dynamics_gets_a_note():
    found = gcrd.gcd(signal.dlti(*signal.ellip(4, 0.5, 40, 0.05)), digits=3)
    assert found.degree > 0 and any("the response changes" in note for note in found.notes)
    with pytest.raises(gcrd.GcrdError, match="one input and one output"):
        gcrd.gcd(control.tf([[[1], [1]]], [[[1, 1], [1, 2]]]))


def test_descending_lists_come_back_descending_or_with_a_note():
    found = gcrd.gcd([[1, 5, 6], [1, 1, -2]], descending=True)
    assert [list(part) for part in found.reduced] == [[1, 3], [1, -1]]
    assert any("ascend" in note for note in found.notes)


def test_results_draw_themselves():
    answer = gcrd.find(RADII, level=0.01)
    marks, *ellipses = answer.plot().lines
    assert list(marks.get_ydata()) == [root.im for root in answer.roots] and len(ellipses) == 2
    width = np.ptp(ellipses[0].get_xdata())
    assert width == pytest.approx(2 * 2.45 * answer.roots[0].covariance[0, 0] ** 0.5, rel=1e-2)

    profile = gcrd.profile(["D^2 - 1.001", "D^2 + 3*D + 2"])
    assert list(profile.plot().lines[0].get_ydata()) == [e.distance for e in profile.entries]
    found = gcrd.solutions("a(n+2) = a(n+1) + a(n)", initial=[0, 1], terms=6)
    axes = found.plot()
    assert list(axes.lines[-1].get_ydata()) == [0, 1, 1, 2, 3, 5] and found.plot(axes) is axes
    with pytest.raises(gcrd.GcrdError, match="constant coefficients"):
        gcrd.find(["D - t", "D - t"]).plot()
