"""The solving functions, through the native module."""

import copy
import inspect
import pickle
import random
import signal
import threading
from fractions import Fraction

import numpy as np
import pytest
import sympy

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
        (PAIR, {"tol": "small"}, gcrd.GcrdError, "tol must be a number"),
        (PAIR, {"digits": 2.5}, gcrd.GcrdError, "digits must be a whole number"),
        (PAIR, {"norm": 2}, gcrd.GcrdError, "norm must be a string"),
        (PAIR, {"exact": True, "tol": 1}, gcrd.GcrdError, "exact cannot be combined"),
        ("D", {}, TypeError, "list of operators"),
    ]:
        with pytest.raises(error, match=cause):
            gcrd.find(operators, **settings)


def test_another_thread_runs_during_a_solve_and_can_interrupt_it():
    rng = random.Random(1)
    # The LCLM of these has some 50 MB of digits, so no speed-up lets it finish first.
    pair = [[[rng.getrandbits(200) for _ in range(21)] for _ in range(21)] for _ in "fg"]
    # A background job inherits an ignored SIGINT.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt) as raised:
            threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
            gcrd.lclm(*pair)
    finally:
        signal.signal(signal.SIGINT, inherited)
    assert raised.traceback[-1].name == "run"


def test_a_small_problem_can_be_interrupted_too():
    rng = random.Random(1)
    pair = [[[rng.getrandbits(2000) for _ in range(12)] for _ in range(12)] for _ in "fg"]
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
            gcrd.lclm(*pair)
    finally:
        signal.signal(signal.SIGINT, inherited)


def test_digits_speak_of_the_typed_numbers():
    theta, t = Operator("theta"), Operator("t")
    built = [theta**2 - c * theta + t for c in (1.001, 1.0014)]
    assert gcrd.find(built, digits=4).order == 2
    assert gcrd.find(["theta^2 - 1.001*theta + t", built[1]], digits=4).order == 2
    assert gcrd.find([f.rows for f in built], digits=4).status == "coprime"


def test_exact_data_get_exact_answers():
    d, t = Operator("D"), Operator("t")
    divisor = (10**5000 + 1) * t * d - 7
    answer = gcrd.find([(d + Fraction(1, 3)) * divisor, (t * d + 3) * divisor])
    assert answer.exact.gcrd.exact_rows == [[-7], [0, 10**5000 + 1]]
    assert (answer.status, answer.order, answer.tol, answer.gcrd) == ("found", 1, 0, None)
    assert answer.exact.cofactors[0].denominator.exact_rows == [[3]]
    assert gcrd.lclm("D - 1/2", "D + t").exact.lclm.order == 2
    assert gcrd.gcd([[-1, 0, 1], [2, 4, 2]]).exact.gcd.exact_rows == [[1, 1]]
    assert gcrd.primitive("(2*t + 4)*(D + t)").exact.content == Operator("2*t + 4")
    assert gcrd.find([d - 0.1, 10 * d - 1]).exact is None
    assert gcrd.find([d - 0.1, 10 * d - 1], exact=True).exact.gcrd == 10 * d - 1
    assert gcrd.find([d - 0.333333, 3 * d - 1], digits=6, recognize=True).recognized == 3 * d - 1


def test_results_equal_their_copies_and_feed_the_next_call():
    found, profile = gcrd.solutions("D^2 + 1", (0, 3)), gcrd.profile(PAIR)
    assert found.values[1] == pytest.approx(np.sin(found.grid), abs=1e-12)
    for result in (found, profile, gcrd.find(["D^2", "D"])):
        assert copy.deepcopy(result) == result
    assert gcrd.find(PAIR, tol=profile.suggested_tol, norm=profile.norm).order == 1


def test_the_version_and_the_docstrings():
    assert gcrd.__version__.count(".") == 2
    assert all(f"``{name}``" in gcrd.lclm.__doc__ for name in gcrd.Settings.__annotations__)


def test_the_typed_keywords_are_those_of_the_dispatcher():
    declared = {*gcrd.Settings.__annotations__, *inspect.signature(gcrd.solutions).parameters}
    assert declared - {"operators", "settings"} == {name for name, _, _ in gcrd._native.settings()}


def test_a_near_miss_gets_a_hint():
    for search, pair in [
        (gcrd.find, ["D^2 - 1.001", "D - 1"]),
        (gcrd.gcd, ["x^2 - 1.001", "x - 1"]),
    ]:
        missed = search(pair)
        advised = float(missed.hint.partition("To get it, use tol=")[2].removesuffix("."))
        assert advised < 1e-3 and search(pair, tol=advised).status == "found"
        assert missed.hint in repr(missed)
        assert pickle.loads(pickle.dumps(missed)).hint == missed.hint
    assert "D + 1.000000182*x" in gcrd.find(PAIR, digits=9).hint
    plain = ["Dx^2 - 1.001", "Dx - 1"]
    assert "norm='coefficientwise' in place of digits" in gcrd.find(plain, digits=9).hint
    assert gcrd.find(PAIR, tol=1e-5).hint is None


def test_no_keyword_is_ignored_in_silence():
    assert gcrd.profile(PAIR, tol=1).notes == ["`tol` has no effect on profile"]
    assert "`recognize` has no effect on gcld" in gcrd.gcld(PAIR, recognize=True).notes
    assert gcrd.product("Dx*x", commutative=True).operator == Operator("x*Dx")
    with pytest.raises(gcrd.GcrdError, match="stopped"):
        gcrd.convert("Sn - 1", timeout=0)


def test_one_uncertainty_frees_all_coefficients_of_its_operator():
    pair = ["1.001*D - 1", "D^2 - 1"]
    written_out = gcrd.find(pair, uncertainties=[[[1e-3]] * 2, [[1e-3]] * 3], tol=3)
    for short in ([1e-3, 1e-3], np.array([1e-3, 1e-3]), 1e-3):
        assert gcrd.find(pair, uncertainties=short, tol=3).distance == written_out.distance


def test_flat_uncertainties_follow_descending():
    polynomials, flat = [[1, 1], [1, 3.005, 2]], [[0, 0.01], [0, 0.01, 0.01]]
    found = gcrd.gcd(polynomials, descending=True, uncertainties=flat, tol=3)
    assert found.nearby[1].rows[0][2] == 1 and "uncertainties" not in str(found.notes)
    rows = [[listed[::-1]] for listed in flat]
    assert "ascend" in gcrd.gcd(polynomials, descending=True, uncertainties=rows, tol=3).notes[0]


def test_labels_and_named_generators_are_read():
    assert gcrd.gcd(["p(x) = x^2 - 9", "q(x) = x + 3"]).gcd.degree == 1
    assert repr(gcrd.find(["N^2 - 4", "N - 2"], shift="N").exact.gcrd) == "Recurrence('Sn - 2')"
    d, x = sympy.symbols("d x")
    assert repr(gcrd.find([d * x - 1, "x*d - 1"], derivation="d").gcrd) == "Operator('x*D - 1')"


def test_values_come_with_their_errors():
    found = gcrd.solutions("y' = y, y(0) = 2", interval=(0, 1), points=5)
    assert found.errors.shape == found.values.shape
    assert np.all(abs(found.solution.values - 2 * np.exp(found.grid)) <= found.solution.errors)


def test_nearest_gives_a_lower_bound():
    pair = ["D^2 - 1.001", "D^2 + 3*D + 2"]
    assert gcrd.find(pair, tol=1e-2).lower_bound is None
    for search in (gcrd.find, gcrd.gcld):
        answer = search(pair, tol=1e-2, nearest=True)
        assert 0.99 * answer.distance < answer.lower_bound <= answer.distance
