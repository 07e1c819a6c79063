"""guess takes any sequence of numbers, and its result feeds the other functions."""

import math
import pickle
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy

import gcrd

x = sympy.Symbol("x")
EXPONENTIAL = gcrd.Recurrence("(n + 1)*Sn - 1")


@pytest.mark.parametrize(
    ("convert", "digits"),
    [
        (Fraction, None),
        (sympy.Rational, None),
        (str, None),
        (float, 15),
        (lambda c: np.float32(c), 6),
        (lambda c: Decimal(1) / c.denominator, 28),
        (lambda c: sympy.pi * c, 60),
        (lambda c: sympy.N(sympy.Rational(c), 30), 30),
    ],
)
def test_numbers_of_every_kind(convert, digits):
    result = gcrd.guess(convert(Fraction(1, math.factorial(n))) for n in range(20))
    assert (result.exact.operator, result.digits) == (EXPONENTIAL, digits)


def test_long_floats_beyond_the_range_of_doubles():
    with mpmath.workdps(40):
        assert (
            gcrd.guess([mpmath.pi / mpmath.factorial(n) for n in range(200)]).operator
            == EXPONENTIAL
        )


def test_a_series_has_its_zeros_and_its_first_power():
    sine = gcrd.guess(sympy.series(sympy.sin(x), x, 0, 15), algebra="differential")
    assert (sine.operator, sine.initial_values) == (gcrd.Operator("D^2 + 1"), {0: 0, 1: 1})
    pole = gcrd.guess(sympy.series(sympy.exp(x) / x**2, x, 0, 9))
    assert pole.equation == "(n + 3)*Sn - 1, a(-2) = 1"
    exponential = gcrd.guess(sympy.series(sympy.exp(2 * x), x, 0, 9), egf=True)
    assert exponential.operator == gcrd.Operator("D - 2")


def test_solutions_extends_the_sequence():
    catalan = [math.comb(2 * n, n) // (n + 1) for n in range(30)]
    result = pickle.loads(pickle.dumps(gcrd.guess(np.array(catalan[:15]))))
    assert gcrd.solutions([result], terms=30).solution.terms == catalan
    series = gcrd.guess(catalan[:15], algebra="differential")
    assert gcrd.solutions([series], terms=30).taylor == catalan


def test_factor_takes_a_guess_and_lists_the_factors():
    derangements = [round(math.factorial(n) / math.e) if n else 1 for n in range(14)]
    left, right = gcrd.factor(gcrd.guess(derangements)).factors
    assert (str(left.operator), str(right.operator)) == ("Sn + 1", "Sn - n - 1")
    assert right.is_irreducible and right.criterion == "first_order"
    assert gcrd.factor("D^2 - 1.0").factors is None


def test_none_says_what_is_excluded():
    result = gcrd.guess([2, 3, 5, 7, 11, 13], offset=-1)
    assert (result.status, result.operator, result.excluded) == ("none", None, [(1, 1)])
    with pytest.raises(gcrd.GcrdError, match="no equation"):
        gcrd.solutions([result])


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ([1, None], "term 1: None is not"),
        ([1, 2, 3j], "term 2.*not a real number"),
        ([x, 1], "term 0.*parameter"),
        ([1, math.nan], "`nan`"),
        ([], "no terms"),
        (x + 1, "O-term"),
        (sympy.sqrt(x) + sympy.O(x**2), "no whole power"),
        ("1,5 2,25", "decimal comma"),
    ],
)
def test_a_refusal_names_its_cause(terms, cause):
    with pytest.raises(gcrd.GcrdError, match=cause):
        gcrd.guess(terms)
