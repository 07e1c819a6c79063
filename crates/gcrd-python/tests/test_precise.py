"""Long numbers and exact identities come back as fractions."""

from decimal import Decimal
from fractions import Fraction

import pytest

import gcrd
from gcrd import Operator

ROOT = "1.41421356237309504880168872420969807856967187537694"


def assert_is_root(coefficient):
    assert isinstance(coefficient, Fraction)
    assert abs(coefficient**2 - 2) < Fraction(1, 10**47)


def test_an_exact_identity_is_confirmed_by_one_product():
    pair = ["D^2 - 2", "(D + t)*(D - 1.41421)"]
    assert gcrd.find(pair, digits=6).precise is None
    precise = gcrd.find(pair, digits=6, precise=True).precise
    assert precise.is_exact
    for cofactor, nearby in zip(precise.cofactors, precise.nearby, strict=True):
        assert (cofactor.numerator * precise.gcrd).exact_rows == nearby.exact_rows


@pytest.mark.parametrize(
    ("function", "operands", "field"),
    [
        (gcrd.find, [["D^2 - 2", [[Decimal(ROOT)], [1]]]], lambda found: found.gcrd),
        (gcrd.gcld, [["D^2 - 2", f"D - {ROOT}"]], lambda found: found.gcld),
        (gcrd.gcd, [["x^2 - 2", f"x - {ROOT}"]], lambda found: found.gcd),
        (gcrd.primitive, [f"(t^2 - 2)*D + t - {ROOT}"], lambda found: found.content),
        (gcrd.divide, ["D^2 - 2", f"D - {ROOT}"], lambda found: found.quotient.numerator),
        (gcrd.lclm, ["D", f"D - {ROOT}"], lambda found: found.cofactors[0].numerator),
        (gcrd.bezout, ["D^2 - 2", f"(D + t)*(D - {ROOT})"], lambda found: found.scale),
    ],
)
def test_every_digit_comes_back(function, operands, field):
    precise = function(*operands, digits=50).precise
    assert_is_root(field(precise).exact_rows[0][0])
    assert all(isinstance(nearby, Operator) for nearby in precise.nearby)
