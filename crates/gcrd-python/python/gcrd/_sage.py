"""The operators of Sage's ore_algebra, in and out. Sage is imported only to make one."""

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from typing import Any, NamedTuple

from ._foreign import coefficients
from ._native import GcrdError
from ._numbers import Exact, Number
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

    rows: list[list[Number]]
    denominator: list[Number]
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
    for test, (algebra, generator) in _GENERATORS.items():
        # Each test gives the variable, or False.
        if (variable := getattr(value.parent(), test)()) is not False:
            return OreOperator(*_cleared(value.list()), str(variable), algebra, generator)
    raise GcrdError(f"{value} is not a differential operator or a recurrence")


def _cleared(functions: list[Any]) -> tuple[list[list[Number]], list[Number]]:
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
    from sage.rings.rational_field import QQ

    ring = QQ[variable]
    if parent is None:
        from ore_algebra import OreAlgebra

        base = ring.fraction_field() if len(denominator) > 1 else ring
        parent = OreAlgebra(base, _generator(base.gen(), algebra))
    elif (of_parent := parent.is_S() if algebra == "shift" else parent.is_D()) is False:
        raise GcrdError(f"the generator of {parent} is not that of this operator")
    else:
        ring = QQ[str(of_parent)]

    def polynomial(row: Sequence[Exact]) -> Any:
        return ring([QQ(Fraction(c).as_integer_ratio()) for c in row])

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
