"""What goes into an Operator, and what comes out."""

import pickle

import numpy as np
import pytest
import sympy
from sympy.holonomic import DifferentialOperators, expr_to_holonomic

import gcrd
from gcrd import Operator

x = sympy.Symbol("x")
y = sympy.Function("y")(x)
_, Dx = DifferentialOperators(sympy.QQ.old_poly_ring(x), "Dx")
BESSEL = [[0.0, 1.0], [1.0], [0.0, 1.0]]


@pytest.mark.parametrize(
    "value",
    [
        "x*Dx^2 + Dx + x",
        [[0, 1], [1], [0, 1, 0], []],
        np.array([[0, 1], [1, 0], [0, 1]]),
        x * y.diff(x, 2) + y.diff(x) + x * y,
        sympy.Eq(sympy.Derivative(x * y.diff(x), x), -x * y),
        sympy.sympify("x*Dx**2 + Dx + x"),
        x * Dx**2 + Dx + x,
    ],
)
def test_every_kind_of_input(value):
    assert Operator(value).rows == BESSEL


def test_holonomic_functions_and_full_precision():
    assert Operator(expr_to_holonomic(sympy.sin(x))).rows == [[1], [0], [1]]
    assert Operator(y.diff(x) + (0.1 + 0.2) * y).rows[0] == [0.1 + 0.2]
    with pytest.warns(UserWarning, match="denominators"):
        assert Operator(y.diff(x, 2) + y.diff(x) / x + y).rows == BESSEL


def test_arithmetic():
    d, t = Operator("D"), Operator("t")
    assert d * t - t * d == Operator(1)
    assert (np.float64(2) * d - 1) ** 2 / 4 == Operator("D^2 - D + 1/4")
    assert (1 - t * d).adjoint() == Operator("t*D + 2")
    assert not 0 * d and d**0 == Operator(1)
    assert pickle.loads(pickle.dumps(t * d)) == t * d


def test_outputs_keep_the_variable():
    operator = Operator("x*Dx^2 + Dx + x")
    assert repr(operator) == "Operator('x*D^2 + D + x')"
    assert operator._repr_latex_() == r"$x \partial_{x}^{2} + \partial_{x} + x$"
    assert operator.to_numpy().tolist() == [[0, 1], [1, 0], [0, 1]]
    assert sympy.simplify(operator.to_sympy(sympy.besselj(0, x))) == 0
    assert Operator(operator.to_holonomic()) == operator


def test_sympy_itself_reads_the_sympy_notation():
    rng = np.random.default_rng(1)
    for _ in range(20):
        rows = (
            rng.normal(size=(4, 3))
            * 10.0 ** rng.integers(-20, 20, (4, 3))
            * rng.integers(0, 2, (4, 3))
        )
        operator = Operator(rows, "x")
        expression = sympy.expand(sympy.sympify(operator.to_string("sympy")))
        read = [
            [
                expression.coeff(y.diff((x, i))).as_independent(y, as_Add=True)[0].coeff(x, j)
                for j in range(3)
            ]
            for i in range(4)
        ]
        assert np.array(read, dtype=float) == pytest.approx(rows, rel=1e-15, abs=0)


@pytest.mark.parametrize(
    ("value", "error", "cause"),
    [
        ("D + sin(t)", gcrd.NotationError, "column 5"),
        (y.diff(x) * y, gcrd.NotationError, "not linear"),
        (sympy.Symbol("a") * y.diff(x) + y, gcrd.NotationError, "parameter"),
        ([[float("nan")]], gcrd.GcrdError, "not finite"),
        ([[1]] * 2000, gcrd.GcrdError, "limit"),
        ([1, 2], TypeError, "rows"),
        (np.array([[1j]]), TypeError, "real"),
        (None, TypeError, "NoneType"),
    ],
)
def test_bad_input_raises(value, error, cause):
    with pytest.raises(error, match=cause):
        Operator(value)
