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
