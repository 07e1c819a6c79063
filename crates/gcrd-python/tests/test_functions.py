"""The solving functions, through the native module."""

import signal
import threading

import numpy as np
import pytest

import gcrd
from gcrd import Operator

PAIR = ["(Dx + 1)*(Dx + x) + 1e-6", "(x*Dx - 2)*(Dx + x)"]


def near(operator, expected, tolerance=1e-5):
    return np.abs((operator - expected).to_numpy()).max() < tolerance


def test_find_gives_a_certificate_that_can_be_checked():
    answer = gcrd.find(PAIR, tol=1e-5)
    assert (answer.status, answer.order, answer.gcrd.variable) == ("found", 1, "x")
    assert near(answer.gcrd, "Dx + x")
    for cofactor, nearby in zip(answer.cofactors, answer.nearby, strict=True):
        assert near(cofactor.denominator * nearby, cofactor.numerator * answer.gcrd, 1e-13)
    assert repr(answer).startswith("Answer(status=found, gcrd=D + ")
    assert r"\partial_{x}" in answer._repr_latex_()


def test_settings_reach_the_solver():
    assert gcrd.find(PAIR).status == "coprime"
    assert gcrd.find(PAIR, digits=5).norm == "coefficientwise"
    assert gcrd.find(PAIR, tol=1e-5, method="svd", reconstruction="first-row").status == "estimated"
    assert gcrd.find(PAIR, tol=1e-5, timeout=0).status == "undecided"
    answer = gcrd.find(PAIR, tol=1e-5, uncertainties=[[[1]], [[0]]])
    assert near(answer.nearby[0], "(Dx + 1)*(Dx + x)", 1e-14)


def test_the_toolbox():
    assert gcrd.profile(PAIR).widest_gap == 1
    assert gcrd.product("D", "t").operator == Operator("t*D + 1")
    assert gcrd.adjoint("t*D").operator == Operator("-t*D - 1")
    results = [
        (gcrd.divide(PAIR[0], "Dx + x"), lambda r: r.quotient.numerator, "D + 1"),
        (gcrd.lclm("D - 1", "D + 1"), lambda r: r.lclm, "D^2 - 1"),
        (gcrd.gcld(["(D + t)*D", "(D + t)*(D + 1)"]), lambda r: r.gcld, "D + t"),
        (gcrd.bezout("D + t", "D + 1"), lambda r: r.scale, "t - 1"),
        (gcrd.primitive("(t + 2)*(D + t)"), lambda r: r.content, "t + 2"),
        (gcrd.gcd(["z^2 - 1", np.array([1, 2, 1])]), lambda r: r.gcd, "z + 1"),
    ]
    for result, part, expected in results:
        assert near(part(result), expected) and result.residual < 1e-13
        assert (
            repr(result).startswith(type(result).__name__) and "residual" in result._repr_latex_()
        )


def test_solutions():
    found = gcrd.solutions(["(D + 1)*(D + t)", "D*(D + t)"], (-3, 3))
    assert found.values[0] == pytest.approx(np.exp(-(found.grid**2) / 2), abs=1e-12)
    assert found.residuals.shape == (1, 2) and "point=0" in repr(found)
    with pytest.raises(gcrd.GcrdError, match="singular point at 1"):
        gcrd.solutions(["(t - 1)*D + 1"] * 2, (0, 2))


def test_bad_calls_raise():
    for operators, settings, error, cause in [
        (["D", "0"], {}, gcrd.GcrdError, "operator 2 is zero"),
        (["D", "D +"], {}, gcrd.NotationError, "operator 2: "),
        (["Dx", "Dz"], {}, gcrd.GcrdError, "different variables"),
        (PAIR, {"order": -1}, gcrd.GcrdError, "out of range"),
        (PAIR, {"tolerance": 1}, TypeError, "tolerance"),
        ("D", {}, TypeError, "list of operators"),
    ]:
        with pytest.raises(error, match=cause):
            gcrd.find(operators, **settings)


def test_another_thread_runs_during_a_solve_and_can_interrupt_it():
    rng = np.random.default_rng(1)
    # Unrelated operators at a given order take the whole work limit, which is seconds.
    pair = [rng.normal(size=(21, 21)) for _ in range(2)]
    timer = threading.Timer(0.1, signal.raise_signal, [signal.SIGINT])
    with pytest.raises(KeyboardInterrupt) as raised:
        timer.start()
        gcrd.find(pair, order=10)
    assert raised.traceback[-1].name == "run"


def test_digits_speak_of_the_typed_numbers():
    theta, t = Operator("theta"), Operator("t")
    built = [theta**2 - c * theta + t for c in (1.001, 1.0014)]
    assert gcrd.find(built, digits=4).order == 2
    assert gcrd.find(["theta^2 - 1.001*theta + t", built[1]], digits=4).order == 2
    assert gcrd.find([f.rows for f in built], digits=4).status == "coprime"
