"""SymPy objects as text for the reader. Imported only once such an object turns up."""

from typing import Any

import sympy
from sympy.core.function import AppliedUndef
from sympy.holonomic import DifferentialOperator, HolonomicFunction
from sympy.holonomic.recurrence import HolonomicSequence, RecurrenceOperator

from ._native import NotationError, parse
from ._scalars import DOUBLE_BITS, spelled


def to_text(value: Any) -> tuple[str, str | None]:
    """The text, and the name of the variable where the text has `t` in its place."""
    if isinstance(value, HolonomicFunction):
        value = value.annihilator
    if isinstance(value, HolonomicSequence):
        value = value.recurrence
    if isinstance(value, DifferentialOperator | RecurrenceOperator):
        ring = value.parent.base
        _refuse_finite_field(value, getattr(ring, "dom", ring))
        generator = f"{'S_' if isinstance(value, RecurrenceOperator) else 'D'}{ring.gens[0]}"
        return _sum([ring.to_sympy(row) for row in value.listofpoly], generator), None
    if isinstance(value, sympy.Poly):
        _refuse_finite_field(value, value.domain)
        value = value.as_expr()
    if not isinstance(value, sympy.Expr | sympy.Equality):
        raise TypeError(f"cannot make an operator of SymPy's {type(value).__name__}")
    if functions := value.atoms(AppliedUndef):
        return _equation(value, functions)
    # SymPy reorders products of commuting symbols, so the coefficients are put on the left here.
    for symbol in sorted(value.free_symbols, key=lambda symbol: str(symbol.name)):
        if symbol.is_commutative and _is_derivation(symbol.name):
            expression = value.lhs - value.rhs if isinstance(value, sympy.Equality) else value
            polynomial = expression.as_poly(symbol)
            if polynomial is None:
                raise NotationError(f"{value} is not a polynomial in {symbol}")
            return _sum(polynomial.all_coeffs()[::-1], symbol.name), None
    return _exact_text(value), None


def _refuse_finite_field(value: Any, domain: Any) -> None:
    if domain.is_FiniteField:
        raise NotationError(
            f"{value} is over a finite field, so its coefficients are not real numbers"
        )


def _equation(value: Any, functions: set[Any]) -> tuple[str, str]:
    """SymPy knows the function and the variable, so their names need no guessing."""
    function, *others = sorted(functions, key=str)
    if others := [other for other in others if other.func != function.func]:
        raise NotationError(f"{others[0]} is a second unknown function, beside {function}")
    variables = {symbol for term in functions for symbol in term.free_symbols}
    if len(variables) != 1 or any(len(term.args) != 1 for term in functions):
        raise NotationError(f"{function} must be a function of the variable alone")
    (variable,) = variables
    for term in functions:
        if not (term.args[0] - variable).is_Integer:
            raise NotationError(
                f"{term} must be a function of the variable alone, or of it plus an integer"
            )
    if parameters := sorted(map(str, value.free_symbols - {variable})):
        raise NotationError(
            f"`{parameters[0]}` is a parameter, beside the variable `{variable}`; give it a number"
        )
    t = sympy.Symbol("t")
    terms = {term: sympy.Function("y")(term.args[0].xreplace({variable: t})) for term in functions}
    renamed = value.xreplace(terms | {variable: t})
    return _exact_text(renamed), str(variable.name)


def _is_derivation(name: str) -> bool:
    try:
        return len(parse(name, False, None)["rows"]) > 1
    except NotationError:
        return False


def _sum(coefficients: list[Any], derivation: str) -> str:
    return " + ".join(f"({_exact_text(c)})*{derivation}^{i}" for i, c in enumerate(coefficients))


def _exact_text(expression: Any) -> str:
    """Like str, but with every digit of each float. Irrational numbers become floats."""
    literals = {
        part: sympy.Symbol(f"({_decimal(part)})")
        for part in sympy.preorder_traversal(expression)
        if isinstance(part, sympy.Expr) and part.is_number and part.is_real and not part.is_Rational
    }
    return str(expression.xreplace(literals))


def _decimal(number: Any) -> str:
    bits = max([DOUBLE_BITS, *(part._prec for part in number.atoms(sympy.Float))])
    rounded = sympy.Float(number.evalf(bits // 3 + 8), precision=bits)
    decimal = spelled(number if number.is_Float else rounded)
    return repr(decimal) if isinstance(decimal, float) else f"{decimal:e}"
