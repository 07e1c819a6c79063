"""Complex coefficients, from each kind of number and back."""

import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy

import gcrd
from gcrd import ComplexFraction, Operator, Recurrence

x = sympy.Symbol("x")
y = sympy.Function("y")(x)


@pytest.mark.parametrize(
    "value",
    [
        [[3j, 1 - 2j], [1]],
        np.array([[3j, 1 - 2j], [1, 0]]),
        np.array([[3j, 1 - 2j], [1, 0]], dtype=np.complex64),
        [[mpmath.mpc(0, 3), mpmath.mpc(1, -2)], [1]],
        [[3 * sympy.I, 1 - 2 * sympy.I], [1]],
        {"re": [[0, 1], [1]], "im": [[3, -2]]},
        y.diff(x) + ((1 - 2 * sympy.I) * x + 3 * sympy.I) * y,
        "D + (1 - 2*I)*t + 3*I",
    ],
)
def test_every_kind_of_complex_number_is_taken(value):
    assert Operator(value).rows == [[3j, 1 - 2j], [1]]


def test_an_array_without_imaginary_parts_is_real():
    found = gcrd.gcd([np.array([-1, 0, 1], dtype=complex), [1.0, 1.0]], ascending=True)
    assert found.gcd.to_numpy().dtype == np.float64


def test_exact_coefficients_stay_exact():
    f = Operator("D + (1/3 + I/7)*t")
    assert f.exact_rows == [[0, ComplexFraction(Fraction(1, 3), Fraction(1, 7))], [1]]
    assert Operator(f.exact_rows) == f == pickle.loads(pickle.dumps(f))
    assert Operator([[1j]]).exact_rows is None


@pytest.mark.parametrize("kind", [Operator, Recurrence])
def test_a_planted_factor_is_found_and_its_identity_holds(kind):
    random = np.random.default_rng(36)

    def drawn(order):
        return kind(random.normal(size=(order + 1, 2, 2)) @ [1, 1j])

    divisor = drawn(2)
    noisy = [
        kind((drawn(1) * divisor).to_numpy() * (1 + 1e-9j * random.normal(size=(4, 3))))
        for _ in range(2)
    ]
    found = gcrd.find(noisy, digits=8)
    assert (found.status, found.order) == ("found", 2)
    ratios = found.gcrd.to_numpy() / divisor.to_numpy()
    assert np.allclose(ratios, ratios[0, 0], rtol=1e-6, atol=0)
    for cofactor, nearby in zip(found.cofactors, found.nearby, strict=True):
        left = (cofactor.denominator * nearby).to_numpy()
        assert np.allclose(left, (cofactor.numerator * found.gcrd).to_numpy(), rtol=1e-10)
    assert "I" in str(found)
    assert pickle.loads(pickle.dumps(found)).gcrd == found.gcrd


def test_polynomials_come_in_either_order_and_have_their_roots():
    f, g = np.poly([1j, 2, 3 - 1j]), np.poly([1j + 1e-9, -1j, 5])
    for found in (
        gcrd.gcd([f, g], descending=True, tol=1e-8),
        gcrd.gcd([f[::-1], np.poly1d(g)], ascending=True, tol=1e-8),
    ):
        assert np.allclose(found.gcd.to_numpy(), [[-1j, 1]])
        assert np.allclose([complex(root) for root in found.roots], [1j])


def test_arithmetic_follows_the_ring():
    f, g = Operator("D + I*t"), Operator("D - I*t")
    assert f * g == Operator("D^2 + t^2 - I")
    assert f + g == Operator("2*D")
    assert f - g == Operator("2*I*t")
    assert (f / ComplexFraction(0, 1)).exact_rows == [[0, 1], [ComplexFraction(0, -1)]]
    assert (2j * f).rows == [[0, -2], [2j]]
    assert (-f).adjoint() == g
    assert np.allclose(gcrd.divide(f * g, g).quotient.numerator.to_numpy(), f.to_numpy())
    assert gcrd.find([f * g, g * g]).exact.gcrd == g


def test_sympy_gets_its_own_numbers_back():
    f = Operator("Dx + (1/2 + I)*x")
    assert Operator(f.to_sympy()) == f
    assert f.to_sympy().has(sympy.I)


def test_parameters_may_be_complex():
    for value in (1 + 2j, "1 + 2*I", 1 + 2 * sympy.I):
        assert Operator("D + k*t", set={"k": value}).rows == [[0, 1 + 2j], [1]]


def test_a_letter_is_the_unit_beside_another_variable():
    with pytest.warns(UserWarning, match="imaginary unit"):
        found = gcrd.gcd(["x^2 + 1", "2*j"])
    assert found.status == "coprime"
    assert Operator("D + j", imaginary="j").rows == [[1j], [1]]
    with pytest.warns(UserWarning, match="read as the variable"):
        assert Operator("D + j").variable == "j"


def test_other_commands_name_those_that_take_complex_operands():
    with pytest.raises(gcrd.GcrdError, match=r"complex.*find"):
        gcrd.lclm("D + I", "D")
