"""Parameters, right sides, initial values and transfer functions."""

import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
from sympy.holonomic import expr_to_holonomic
from sympy.physics.control import TransferFunction

import gcrd
from gcrd import Operator, Recurrence

pytestmark = pytest.mark.filterwarnings("ignore:.*(square roots|homogeneous|backward)")

x, k = sympy.symbols("x k")
y = sympy.Function("y")(x)


@pytest.mark.parametrize("equation", ["x*y' = k*y", sympy.Eq(x * y.diff(x), k * y)])
def test_a_parameter_takes_any_number(equation):
    for value in (Fraction(1, 2), "1/2", sympy.Rational(1, 2)):
        assert Operator(equation, set={k: value}).exact_rows == [[Fraction(-1, 2)], [0, 1]]
    assert gcrd.find([equation, "x*Dx - 3"], set={"k": 3}).exact.gcrd.order == 1
    assert Operator(equation, set={"k": 0.5}).exact_rows is None
    with pytest.raises(gcrd.GcrdError, match="parameter.*set"):
        Operator(f"{equation} + x*y" if isinstance(equation, str) else equation)


def test_a_root_has_the_digits_that_are_asked_for():
    for root in (Operator("D - sqrt(2)") * 1, y.diff(x) - sympy.sqrt(2) * y):
        (constant,), _ = gcrd.find(["D^2 - 2", root], digits=50).precise.gcrd.exact_rows
        assert abs(constant**2 - 2) < 1e-49
        with pytest.raises(gcrd.GcrdError, match="square roots"):
            gcrd.find(["D^2 - 2", root], exact=True)


def test_initial_values_stay_with_the_operator():
    towers = Recurrence("a(n) = 2*a(n-1) + 1, a(0) = 0", homogenize=True)
    found = gcrd.solutions(pickle.loads(pickle.dumps(towers)), terms=1100)
    assert found.solution.terms[:4] == [0, 1, 3, 7] and found.solution.terms[-1] == 2**1099 - 1
    assert found.solution.values[-1] == np.inf and found == gcrd.solutions(towers, terms=1100)
    assert gcrd.solutions("Sn - 1/2", initial=3, terms=2).solution.terms == [3, Fraction(3, 2)]
    assert gcrd.solutions("Sn - 2").solution is None


def test_they_pick_a_function():
    for given, initial in [(expr_to_holonomic(sympy.sin(x)), None), ("D^2 + 1", np.array([0, 1]))]:
        found = gcrd.solutions(given, (0, 3), initial=initial)
        assert found.solution.values == pytest.approx(np.sin(found.grid))


@pytest.mark.parametrize(
    ("given", "keywords"),
    [
        ("(x^2 + 5*x + 6)/(x^2 + x - 2)", {}),
        ([(x**2 + 5 * x + 6) / (x**2 + x - 2)], {}),
        (TransferFunction(x**2 + 5 * x + 6, x**2 + x - 2, x), {}),
        ([[1, 5, 6], np.array([1.0, 1, -2])], {"descending": True}),
        (["[1 5 6]", "[1 1 -2]"], {"descending": True}),
    ],
)
def test_the_cofactors_of_a_fraction_are_its_reduced_parts(given, keywords):
    above, below = gcrd.gcd(given, **keywords).cofactors
    assert above.rows[0] == pytest.approx([3, 1]) and below.rows[0] == pytest.approx([-1, 1])
