"""Recurrences through the same functions as operators."""

import pytest
import sympy

import gcrd
from gcrd import GcrdError, Operator, Recurrence

CATALAN = Recurrence("(n + 2)*Sn - 4*n - 2")


def test_arithmetic_is_that_of_the_shift():
    shift, n = Recurrence("Sn"), Recurrence("n")
    assert shift * n == (n + 1) * shift == Recurrence([[0], [1, 1]])
    assert (shift - 1) ** 2 == Recurrence("a(n+2) - 2*a(n+1) + a(n)")
    assert isinstance(2 * shift / 3 - "n*Sn", Recurrence)
    assert shift != Operator("D")
    assert repr(shift) == "Recurrence('Sn')"
    with pytest.raises(GcrdError, match="cannot be combined"):
        shift * Operator("D")


def test_every_function_takes_and_returns_recurrences():
    f, g = (Recurrence(u) * CATALAN for u in ("Sn + n", "n*Sn - 3"))
    assert gcrd.find([f, g]).exact.gcrd == CATALAN
    assert gcrd.find([str(f), g.rows], digits=10, recognize=True).recognized == CATALAN
    assert gcrd.find([f.rows, g.rows], algebra="shift").order == 1
    assert gcrd.find([f.rows, g.rows]).order == 0
    assert gcrd.lclm(f, g).exact.lclm.order == 3
    assert gcrd.divide(f, CATALAN).distance < 1e-14
    assert gcrd.profile([f, g]).widest_gap == 1
    assert gcrd.solutions([f, g], terms=5).values[0] == pytest.approx([1, 1, 2, 5, 14])
    with pytest.raises(GcrdError, match="cannot be combined"):
        gcrd.find([f, "D - 1"])


@pytest.mark.filterwarnings("ignore:.*read as the variable")
def test_a_shift_in_a_polynomial_is_its_variable():
    assert gcrd.gcd(["Sn^2 - 1", "Sn - 1"]).degree == 1


def test_sympy_goes_in_and_comes_out():
    k, c = sympy.Symbol("k"), sympy.Function("c")
    equation = sympy.Eq((k + 2) * c(k + 1), (4 * k + 2) * c(k))
    assert Recurrence(equation) == CATALAN
    assert sympy.expand(Recurrence(equation).to_sympy(c(k)) - equation.lhs + equation.rhs) == 0
    assert Recurrence(CATALAN.to_holonomic()) == Recurrence(CATALAN.to_sympy()) == CATALAN
    assert gcrd.find([equation, equation]).exact.gcrd == CATALAN
    with pytest.raises(gcrd.NotationError, match="plus an integer"):
        Recurrence(c(2 * k) - c(k))


def test_a_series_converts_both_ways():
    assert gcrd.convert("D - 1") == Recurrence("(n + 1)*Sn - 1")
    assert gcrd.convert("(n + 1)*Sn - 0.1") == Operator("D - 0.1")
