"""What goes into an Operator, and what comes out."""

import pickle
import random
from fractions import Fraction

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
        (y.diff(x) - sympy.Symbol("a") * y, gcrd.NotationError, "`a` is a parameter"),
        ([[Fraction(1, 10**400), 1.0]], gcrd.GcrdError, "range of double"),
        ({0: [1], 1: [2]}, TypeError, "dict"),
        ([{1, 2}], TypeError, "rows"),
        ([[float("nan")]], gcrd.GcrdError, "not finite"),
        ([[1]] * 2000, gcrd.GcrdError, "limit"),
        ([1, 2], TypeError, "rows"),
        (np.array([[complex("nanj")]]), gcrd.GcrdError, "not finite"),
        (None, TypeError, "NoneType"),
    ],
)
def test_bad_input_raises(value, error, cause):
    with pytest.raises(error, match=cause):
        Operator(value)


def test_exact_numbers_stay_exact():
    d = Operator("Dx")
    operator = (d / 3 + sympy.Rational(1, 7) * x) ** 2 + Fraction(1, 10**400)
    assert operator.exact_rows[0] == [Fraction(1, 21) + Fraction(1, 10**400), 0, Fraction(1, 49)]
    assert Operator(operator.to_sympy()) == Operator(str(operator)) == operator
    assert (d / 3 + 0.5).exact_rows is None and (d / 3).rows == [[0], [1 / 3]]


def test_arithmetic_remembers_denominators():
    d = Operator("Dx")
    bessel = Operator("x^2*Dx^2 + x*Dx + x^2 - 4")
    for t in (x, Operator("x")):
        with pytest.warns(UserWarning, match="denominators"):
            assert d**2 + (1 / t) * d + (1 - 4 / t**2) == bessel
            assert (d - 1 / t) ** 2 * t == Operator("x*Dx^2")


def test_polynomials_are_converted_by_what_they_are():
    poly = np.polynomial
    assert Operator(np.poly1d([1, 2, 3])).rows == [[3, 2, 1]]
    assert Operator([np.poly1d([1, 0]), poly.Chebyshev([0, 0, 1])]).rows == [[0, 1], [-1, 0, 2]]
    assert Operator(poly.Polynomial([0, 1], domain=[0, 2])).rows == [[-1, 1]]
    found = gcrd.gcd([np.poly1d([1, -3, 2]), poly.Legendre.fromroots([2, 5])], tol=1e-12)
    assert found.gcd.rows[0] == pytest.approx([-2, 1])


def test_the_objects_of_sage_are_asked_what_they_are():
    def fake(module, **answers):
        methods = {name: lambda _, value=value: value for name, value in answers.items()}
        iterable = {"__iter__": lambda self: iter(self.list()), "__module__": module}
        return type("Fake", (), methods | iterable)()

    def polynomial(*coefficients):
        ring = fake("sage.rings", characteristic=0)
        answers = {"variable_name": "z", "parent": ring, "base_ring": ring}
        return fake("sage.rings", list=list(coefficients), **answers)

    def operator(plain, euler):
        algebra = fake("ore_algebra", is_D=plain, is_T=euler, is_S=False, is_F=False)
        rows = [polynomial(0, 1), polynomial(), polynomial(1)]
        return fake("ore_algebra.ore_operator", list=rows, parent=algebra)

    assert repr(Operator(polynomial(1, 0, 2))) == "Operator('2*z^2 + 1')"
    assert Operator(operator("z", False)) == Operator("Dz^2 + z")
    assert Operator(operator(False, "z")) == Operator("Tz^2 + z")
    with pytest.raises(gcrd.GcrdError, match="not a differential operator"):
        Operator(operator(False, False))


@pytest.mark.filterwarnings("ignore:.*square roots")
def test_sympy_constants_are_numbers():
    assert Operator(y.diff(x) * sympy.sqrt(2) + sympy.pi * y).rows == [[np.pi], [np.sqrt(2)]]


def test_a_pickle_of_the_first_release_opens():
    saved = (
        b"ccopy_reg\n__newobj__\n(cgcrd._operator\nOperator\ntR(N(dV_rows\n"
        b"((F0.0\nF1.0\nt(F2.0\nttsV_variable\nVx\nstb."
    )
    assert pickle.loads(saved) + 1 == Operator("2*Dx + x + 1")


@pytest.mark.filterwarnings("ignore:.*denominators")
@pytest.mark.parametrize("variable", ["x", "t", "z", "tau", "theta", "x_1", "rho"])
@pytest.mark.parametrize("function", ["y", "f", "psi", "theta", "u_1"])
def test_an_expression_its_str_and_its_latex_agree(variable, function):
    rng = random.Random(variable + function)
    t = sympy.Symbol(variable)
    unknown = sympy.Function("w" if function == variable else function)(t)

    def polynomial():
        terms = (sympy.Rational(rng.randint(-12, 12), rng.randint(1, 4)) * t**j for j in range(3))
        return sum(term for term in terms if rng.random() < 0.7)

    for _ in range(6):
        order = rng.randint(1, 4)
        rows = [polynomial() / (rng.choice([1, 1, polynomial()]) or 1) for _ in range(order)]
        rows.append(polynomial() or 1)
        expression = sum(row * unknown.diff((t, i)) for i, row in enumerate(rows))
        expected = Operator(expression)
        assert (expected.order, expected.variable) == (order, variable)
        cleared = sympy.cancel(expected._polynomials(t)[-1] / rows[-1])
        assert all(
            sympy.cancel(cleared * row - read) == 0
            for row, read in zip(rows, expected._polynomials(t), strict=True)
        )
        for text in (str(expression), sympy.latex(expression)):
            assert (Operator(text), Operator(text).variable) == (expected, variable), text
