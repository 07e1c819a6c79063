"""Against Sage itself, or PyPI's passagemath, with ore_algebra."""

from fractions import Fraction

import pytest

import gcrd
from gcrd import Operator, Recurrence

REASON = "needs Sage or passagemath-symbolics, and ore_algebra"
sage = pytest.importorskip("sage.all__sagemath_symbolics", reason=REASON)
for module in ("flint", "singular"):
    pytest.importorskip(f"sage.all__sagemath_{module}", reason=REASON)
OreAlgebra = pytest.importorskip("ore_algebra", reason=REASON).OreAlgebra

pytestmark = pytest.mark.filterwarnings("ignore:.*(denominators|square roots)")

x, n = sage.QQ["x"].gen(), sage.QQ["n"].gen()
Dx, Sn = OreAlgebra(x.parent(), "Dx").gen(), OreAlgebra(n.parent(), "Sn").gen()


def test_every_generator_is_converted():
    theta, delta = OreAlgebra(x.parent(), "Tx").gen(), OreAlgebra(n.parent(), "Fn").gen()
    assert repr(Operator(x * Dx**2 - 1 / sage.QQ(3))) == "Operator('x*D^2 - 1/3')"
    assert Operator(theta**2 + x) == Operator("Tx^2 + x")
    assert repr(Recurrence((n + 2) * Sn - 4 * n)) == "Recurrence('(n + 2)*Sn - 4*n')"
    assert Recurrence(n * delta**2 + 1) == Recurrence("n*(Sn - 1)^2 + 1")
    with pytest.raises(gcrd.GcrdError, match="cannot be combined"):
        Operator(Sn)


@pytest.mark.parametrize(("t", "X"), [(x, Dx), (n, Sn)])
def test_the_results_of_ore_algebra_come_in_and_ours_go_back(t, X):
    divisor = (t**2 + 1) * X - 3 * t
    f, g = ((t - 2) * X + 5) * divisor, (X**2 + t) * divisor
    found = gcrd.find([f.monic(), g]).exact.gcrd
    assert found.to_sage().parent() is X.parent()
    assert found.to_sage() == f.gcrd(g).normalize()
    quotient = g // f
    assert type(found)(quotient).to_sage(quotient.parent()) == quotient
    assert type(found)(f.monic()).to_sage() == f.monic()
    assert gcrd.product(f.monic(), g).exact.operator.to_sage().monic() == (f.monic() * g).monic()


def test_floats_come_in_rounded_and_go_back_as_fractions():
    assert repr(Operator(sage.RR["x"]([0.5, 2]))) == "Operator('2*x + 0.5')"
    assert Operator("0.1*Dx").to_sage() * 10 == Dx


def test_symbolic_equations_are_read():
    t, k = sage.SR.var("t"), sage.SR.var("k")
    y, a = sage.function("y")(t), sage.function("a")
    equation = t * y.diff(t, 2) == k * sage.sqrt(sage.SR(4)) * y / 3
    assert Operator(equation, set={k: 2}).exact_rows == [[Fraction(-4, 3)], [0], [0, 1]]
    found = gcrd.solutions(a(t + 1) == (t + 1) * a(t), initial=[sage.ZZ(1)], terms=5)
    assert found.solution.terms == [1, 1, 2, 6, 24]
    assert gcrd.gcd((t**2 - 1) / (t**2 + t)).exact.gcd == Operator("t + 1")


def test_a_constant_denominator_is_kept():
    z = sage.ZZ["x"].gen()
    D = OreAlgebra(z.parent(), "Dx").gen()
    assert Operator((2 * D + z).monic()).exact_rows == [[0, Fraction(1, 2)], [1]]
    assert Operator((z + 1) / z.parent()(2)).exact_rows == [[Fraction(1, 2), Fraction(1, 2)]]


def test_symbolic_numbers_stay_whole():
    third, large = sage.SR(1) / 3, sage.SR(10) ** 30 + 1
    assert Operator([[third], [large]]).exact_rows == [[Fraction(1, 3)], [10**30 + 1]]
    assert Operator("D - k", set={"k": third}).exact_rows == [[Fraction(-1, 3)], [1]]
    assert gcrd.guess([third * 2**k for k in range(10)]).initial_values == {0: Fraction(1, 3)}
    assert Operator([[sage.SR(0.5)], [1]]).exact_rows is None


@pytest.mark.parametrize("text", ["Dtau^2 - tau", "1/tau*Dtau - 1", "a(idx+1) - idx*a(idx)"])
def test_a_long_variable_goes_to_sage_and_back(text):
    ours = (Operator if "D" in text else Recurrence)(text)
    theirs = ours.to_sage()
    assert type(ours)(theirs) == ours
    assert type(ours)(theirs * theirs) == ours * ours


def test_complex_coefficients_come_in_and_go_back():
    z = sage.QQ[sage.I]["z"].gen()
    Dz = OreAlgebra(z.parent(), "Dz").gen()
    divisor = Dz + z.parent()(sage.I) * z / 3
    found = gcrd.find([(Dz + z) * divisor, (z * Dz - 1) * divisor]).exact.gcrd
    assert found == Operator("3*Dz + I*z")
    assert found.to_sage(Dz.parent()) == 3 * divisor
    assert Operator(found.to_sage()) == found
    assert Operator(sage.CC["z"]([0.5j, 1])).rows == [[0.5j, 1]]
