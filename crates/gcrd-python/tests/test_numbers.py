"""Each number is kept whole, or refused with the cause."""

import pickle
from decimal import Decimal
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
import sympy

import gcrd
from gcrd import Operator

LONG = "1.000000000000000000000000000001"
x = sympy.Symbol("x")


def stand_in(module, **answers):
    """An object of Sage or ore_algebra, whose methods give these answers."""
    methods = {name: lambda _, value=value: value for name, value in answers.items()}
    return type("StandIn", (), methods | {"__module__": module})()


def sage_polynomial(*coefficients, **ring):
    parent = stand_in("sage.rings", **{"characteristic": 0, **ring})
    return stand_in(
        "sage.rings", list=list(coefficients), variable_name="z", parent=parent, base_ring=parent
    )


def long_mpf():
    with mpmath.workdps(40):
        return mpmath.mpf(LONG)


def as_typed(operator):
    return gcrd.product(operator, exact=True).exact.operator.exact_rows


@pytest.mark.parametrize(
    "value",
    [
        f"D + {LONG}",
        [[LONG], [1]],
        [[Decimal(LONG)], [1.0]],
        [[sympy.Float(LONG, 40)], [1]],
        sympy.Function("y")(x).diff(x) + sympy.Float(LONG, 40) * sympy.Function("y")(x),
        (Operator("D") + Decimal(LONG)) * 2.0 / 2,
    ],
)
def test_a_long_decimal_is_whole_and_inexact(value):
    assert as_typed(value) == [[Fraction(LONG)], [1]]
    answer = gcrd.find([value, "D + 1"])
    assert answer.exact is None and "operator 1 has more digits" in answer.notes[0]
    assert answer.distance == pytest.approx(5e-31, rel=1e-6, abs=0)


def test_a_long_binary_number_keeps_its_digits_in_any_context():
    (constant,), _ = as_typed([[long_mpf()], [1]])
    assert abs(constant - Fraction(LONG)) < Fraction(1, 10**39)
    assert as_typed([[mpmath.mpf(0.1)], [np.longdouble(1) / 4]]) == [[Fraction(1, 10)], [0.25]]


def test_a_fraction_beside_a_float_stays_a_fraction():
    d, t = Operator("D"), Operator("t")
    for f in ("D + 1/3 + 0.5*t", [[Fraction(1, 3), 0.5], [1]], d + Fraction(1, 3) + 0.5 * t):
        assert gcrd.find([f, "3*D + 1 + 1.5*t"], exact=True).order == 1


def test_exact_numbers_of_other_libraries_are_exact():
    third, large = flint.fmpq(1, 3), flint.fmpz(10**30 + 1)
    rows = [[Fraction(1, 3)], [10**30 + 1]]
    matrix = stand_in("sage.matrix", nrows=2, rows=rows, __array__=np.array(rows, dtype=float))
    for value in ([[third], [large]], flint.fmpq_mat([[third], [large]]), matrix):
        assert Operator(value).exact_rows == rows
    assert Operator(flint.fmpq_poly([1, 2], 3)) == Operator("1/3 + 2*t/3")
    assert (Operator("D") * third).exact_rows == [[0], [Fraction(1, 3)]]


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ([[flint.nmod(3, 7)], [1]], "finite field"),
        (flint.nmod_poly([1, 2], 7), "finite field"),
        ([[sympy.GF(7)(3)], [1]], "finite field"),
        (sympy.Poly(x + 3, modulus=7), "finite field"),
        (sage_polynomial(1, 2, characteristic=7), "finite field"),
        (np.ma.array([[1.0], [2.0]], mask=[[1], [0]]), "masked"),
        ([[sympy.Symbol("a")], [1]], "parameter"),
        (sage_polynomial(1, 1, twisting_derivation=None), "OrePolynomialRing"),
    ],
)
def test_what_cannot_be_kept_is_refused_with_its_cause(value, cause):
    with pytest.raises(gcrd.GcrdError, match=f"operator 2: .*{cause}"):
        gcrd.find(["D", value])


def test_one_operator_of_ore_algebra_is_not_a_list_of_them():
    rows = [sage_polynomial(1), sage_polynomial(), sage_polynomial(1)]
    parent = stand_in("ore_algebra", is_D="z", is_T=False)
    harmonic = stand_in("ore_algebra.ore_operator", list=rows, parent=parent, __iter__=iter(rows))
    assert gcrd.solutions(harmonic).answer.order == 2
    with pytest.raises(TypeError, match="list of operators"):
        gcrd.find(harmonic)


@pytest.mark.filterwarnings("ignore:.*denominators")
def test_denominators_count():
    d, t = Operator("D"), Operator("t")
    assert 1 / t != Operator(1) and 1 / t == Operator("1/t") and t * (1 / t) == Operator(1)
    assert repr(1 / t) == "Operator('1/(t)*(1)')"
    assert (d + 1 / t).adjoint() + d == 1 / t
    assert gcrd.gcld([(d + 1) * (d + 1 / t), (d + 1) * d]).exact.gcld == d + 1
    assert repr(gcrd.product(d, 1 / t)).startswith("Checked(operator=t*D - 1, denominator=t^2")


def test_pickles_of_the_second_release_open():
    class Saved:
        def __init__(self, kind, state):
            self.kind, self.state = kind, state

        def __reduce__(self):
            return object.__new__, (self.kind,), self.state

    state = {"_rows": ((1,),), "_variable": "t", "_sizes": None, "_uncleared": "1/(t)*(1)"}
    assert pickle.loads(pickle.dumps(Saved(Operator, state))) == 1 / Operator("t")
    checked = Saved(gcrd.Checked, {"operator": Operator("D"), "residual": 0.0, "exact": None})
    assert pickle.loads(pickle.dumps(checked)) == gcrd.Checked(operator=Operator("D"), residual=0.0)


def test_pythons_limit_on_digits_does_not_show():
    long, t = 10**5000, sympy.Symbol("t")
    assert "0" * 5000 in repr(gcrd.guess([long * 2**k for k in range(10)]))
    assert "0" * 5000 in repr(gcrd.solutions("a(n+1) = 10^900*a(n), a(0) = 1"))
    y = sympy.Function("y")(t)
    assert Operator(long * y.diff() - y / long).exact_rows == [[Fraction(-1, long)], [long]]
    assert Operator("D - k", set={"k": sympy.Integer(long)}).exact_rows == [[-long], [1]]
    with pytest.raises(gcrd.GcrdError, match="tol must be a number"):
        gcrd.find(["D", "D"], tol=long)
