"""The operators of Sage's ore_algebra, in and out. Sage is imported only to make one."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import chain
from operator import index
from typing import Any, NamedTuple

from ._foreign import coefficients
from ._native import GcrdError
from ._numbers import Coefficient, ComplexFraction, Exact
from ._scalars import package_of

# For each test of an algebra: the ring here, and the generator where it is not that ring's own.
_GENERATORS = {
    "is_D": ("differential", None),
    "is_T": ("differential", "theta"),
    "is_S": ("shift", None),
    "is_F": ("shift", "Sn - 1"),
}


class OreOperator(NamedTuple):
    """1/denominator * sum of rows[i] * generator**i."""

    rows: list[list[Coefficient]]
    denominator: list[Coefficient]
    variable: str
    algebra: str
    generator: str | None


def is_symbolic(value: Any) -> bool:
    """Whether `value` is an expression or an equation of Sage's with a variable in it."""
    return (
        package_of(value) == "sage" and hasattr(value, "is_relational") and bool(value.variables())
    )


def is_rational_function(value: Any) -> bool:
    return (
        package_of(value) == "sage"
        and hasattr(value, "denominator")
        and not hasattr(value, "variable_name")
        and hasattr(value.denominator(), "variable_name")
    )


def as_polynomial(value: Any) -> Any:
    """A rational function whose denominator is a number, as a polynomial. Any other value stays."""
    if is_rational_function(value) and value.denominator().degree() == 0:
        return value.numerator() / value.denominator()[0]
    return value


def from_ore_algebra(value: Any) -> OreOperator:
    if (ring := _ring_of(value.parent())) is None:
        raise GcrdError(f"{value} is not a differential operator or a recurrence")
    functions = value.list()
    rows = _in_integers(functions)
    if rows is None:
        return OreOperator(*_cleared(functions), ring[0], ring[1], ring[2])
    return OreOperator(rows, [1], *ring)


@lru_cache
def _ring_of(parent: Any) -> tuple[str, str, str | None] | None:
    """The variable, the algebra and any other generator of one of ore_algebra's rings."""
    for test, (algebra, generator) in _GENERATORS.items():
        # Each test gives the variable, or False.
        if (variable := getattr(parent, test)()) is not False:
            return str(variable), algebra, generator
    return None


def _in_integers(functions: list[Any]) -> list[list[Any]] | None:
    """The rows of polynomials over ZZ, or over QQ with integer coefficients."""
    if not functions or not hasattr(functions[0], "variable_name"):
        return None
    ring = type(functions[0].base_ring()).__name__
    is_whole = ring.startswith("RationalField") and all(p.denominator() == 1 for p in functions)
    if not (is_whole or ring.startswith("IntegerRing")):
        return None
    return [list(map(index, polynomial.list())) for polynomial in functions]


def _cleared(functions: list[Any]) -> tuple[list[list[Coefficient]], list[Coefficient]]:
    """The numerators over one denominator, and that denominator."""
    if not any(map(is_rational_function, functions)):
        return [coefficients(polynomial) for polynomial in functions], [1]
    common = reduce(lambda a, b: a.lcm(b), (function.denominator() for function in functions))
    numerators = (f.numerator() * (common // f.denominator()) for f in functions)
    if common.degree() == 0:
        # Over the integers, a number too can be a denominator.
        return [coefficients(numerator / common[0]) for numerator in numerators], [1]
    return [coefficients(numerator) for numerator in numerators], coefficients(common)


def to_ore_algebra(
    rows: Sequence[Sequence[Exact]],
    denominator: Sequence[Exact],
    variable: str,
    algebra: str,
    parent: Any,
) -> Any:
    if parent is None:
        from ore_algebra import OreAlgebra

        ring = _field_of([*rows, denominator])[variable]
        base = ring.fraction_field() if len(denominator) > 1 else ring
        parent = OreAlgebra(base, _generator(base.gen(), algebra))
    elif (of_parent := _ring_of(parent)) is None or of_parent[1:] != (algebra, None):
        raise GcrdError(f"the generator of {parent} is not that of this operator")
    else:
        variable = of_parent[0]
    base = parent.base_ring()
    is_whole = len(denominator) == 1 and set(map(type, chain(*rows))) == {int}
    if is_whole and hasattr(base.gen(), "variable_name"):
        return parent([base(list(row)) for row in rows])
    return _in_fractions(rows, denominator, variable, parent)


def _field_of(rows: Sequence[Sequence[Exact]]) -> Any:
    """The rationals, or Q(i) if some coefficient is complex."""
    if not any(c.imag for c in chain(*rows)):
        from sage.rings.rational_field import QQ

        return QQ
    from sage.rings.number_field.number_field import QuadraticField

    return QuadraticField(-1, "I")


def _in_fractions(
    rows: Sequence[Sequence[Exact]], denominator: Sequence[Exact], variable: str, parent: Any
) -> Any:
    from sage.rings.rational_field import QQ

    field = _field_of([*rows, denominator])

    def number(c: Exact | ComplexFraction) -> Any:
        real, imag = (QQ(Fraction(part).as_integer_ratio()) for part in (c.real, c.imag))
        return real + imag * field.gen() if imag else real

    def polynomial(row: Sequence[Exact]) -> Any:
        return field[variable](list(map(number, row)))

    below = polynomial(denominator)
    return parent(
        [polynomial(row) / below if len(denominator) > 1 else polynomial(row) for row in rows]
    )


def _generator(variable: Any, algebra: str) -> Any:
    """ore_algebra misreads a name of over three letters, unless it comes with its rule."""
    name = f"{'S' if algebra == 'shift' else 'D'}{variable}"
    if len(name) <= 3:
        return name
    if algebra == "shift":
        return name, {variable: variable + 1}, {}
    return name, {}, {variable: variable.parent().one()}
