"""SymPy objects as text for the reader. Imported only once such an object turns up."""

from typing import Any

import sympy
from sympy.holonomic import DifferentialOperator, HolonomicFunction

from ._native import NotationError, parse


def to_text(value: Any) -> str:
    if isinstance(value, HolonomicFunction):
        value = value.annihilator
    if isinstance(value, DifferentialOperator):
        ring = value.parent.base
        return _sum([ring.to_sympy(row) for row in value.listofpoly], f"D{ring.gens[0]}")
    if isinstance(value, sympy.Poly):
        value = value.as_expr()
    if not isinstance(value, sympy.Expr | sympy.Equality):
        raise TypeError(f"cannot make an operator of SymPy's {type(value).__name__}")
    # SymPy reorders products of commuting symbols, so the coefficients are put on the left here.
    for symbol in value.free_symbols:
        if symbol.is_commutative and _is_derivation(symbol.name):
            polynomial = value.as_poly(symbol)
            if polynomial is None:
                raise NotationError(f"{value} is not a polynomial in {symbol}")
            return _sum(polynomial.all_coeffs()[::-1], symbol.name)
    return _exact_text(value)


def _is_derivation(name: str) -> bool:
    try:
        return len(parse(name)[0]) > 1
    except NotationError:
        return False


def _sum(coefficients: list[Any], derivation: str) -> str:
    return " + ".join(f"({_exact_text(c)})*{derivation}^{i}" for i, c in enumerate(coefficients))


def _exact_text(expression: Any) -> str:
    """Like str, but with enough digits for each float to come back unchanged."""
    longer = {number: sympy.Float(number, 17) for number in expression.atoms(sympy.Float)}
    return str(sympy.sstr(expression.xreplace(longer), full_prec=True))
