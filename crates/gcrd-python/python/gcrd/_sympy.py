"""SymPy objects as text for the reader. Imported only once such an object turns up."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

import sympy
from sympy.core.function import AppliedUndef
from sympy.holonomic import DifferentialOperator, HolonomicFunction
from sympy.holonomic.recurrence import HolonomicSequence, RecurrenceOperator

from ._native import NotationError, parse
from ._numbers import to_text as fraction_text
from ._scalars import DOUBLE_BITS, spelled

# Python's limit on the digits of an int in text can be set as low as 640 digits.
_MOST_PRINTED_BITS = 2000


def to_text(
    value: Any, parameters: Mapping[str, str], generator: str | None = None
) -> tuple[str, str | None]:
    """The text, and the name of the variable where the text has `t` in its place.

    `generator` is the caller's name for the derivation or the shift.
    """
    if isinstance(value, HolonomicFunction):
        # At a singular point they are a dict, of the coefficients for each exponent.
        derivatives = value.y0 if isinstance(value.y0, list) else []
        places = (
            f"y^({k})({exact_text(sympy.sympify(value.x0))})" for k in range(len(derivatives))
        )
        return _with_values(value.annihilator, places, derivatives), None
    if isinstance(value, HolonomicSequence):
        places = (f"a({k})" for k in range(len(value.u0)))
        return _with_values(value.recurrence, places, value.u0), None
    if isinstance(value, DifferentialOperator | RecurrenceOperator):
        ring = value.parent.base
        _refuse_finite_field(value, getattr(ring, "dom", ring))
        name = f"{'S_' if isinstance(value, RecurrenceOperator) else 'D'}{ring.gens[0]}"
        return _sum([ring.to_sympy(row) for row in value.listofpoly], name), None
    if isinstance(value, sympy.Poly):
        _refuse_finite_field(value, value.domain)
        value = value.as_expr()
    if not isinstance(value, sympy.Expr | sympy.Equality):
        raise TypeError(f"cannot make an operator of SymPy's {type(value).__name__}")
    if functions := value.atoms(AppliedUndef):
        named = (symbol for symbol in value.free_symbols if symbol.name in parameters)
        return _equation(value, functions, {s: parameters[s.name] for s in named})
    # SymPy reorders products of commuting symbols, so the coefficients are put on the left here.
    for symbol in sorted(value.free_symbols, key=lambda symbol: str(symbol.name)):
        if symbol.is_commutative and (symbol.name == generator or _is_derivation(symbol.name)):
            expression = value.lhs - value.rhs if isinstance(value, sympy.Equality) else value
            polynomial = expression.as_poly(symbol)
            if polynomial is None:
                raise NotationError(f"{value} is not a polynomial in {symbol}")
            return _sum(polynomial.all_coeffs()[::-1], symbol.name), None
    return exact_text(value), None


def _with_values(operator: Any, places: Iterable[str], values: Iterable[Any]) -> str:
    equations = (
        f"{place} = {exact_text(sympy.sympify(v))}" for place, v in zip(places, values, strict=True)
    )
    return "; ".join([to_text(operator, {})[0], *equations])


def _refuse_finite_field(value: Any, domain: Any) -> None:
    if domain.is_FiniteField:
        raise NotationError(
            f"{value} is over a finite field, so its coefficients are not real numbers"
        )


def _equation(value: Any, functions: set[Any], parameters: Mapping[Any, str]) -> tuple[str, str]:
    """The text of an equation in y(t), and the name that SymPy has for its variable."""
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
    if unset := sorted(map(str, value.free_symbols - {variable, *parameters})):
        raise NotationError(
            f"`{unset[0]}` is a parameter, beside the variable `{variable}`; "
            f"give it a number, as by set={{{unset[0]!r}: 1}}"
        )
    t = sympy.Symbol("t")
    terms = {term: sympy.Function("y")(term.args[0].xreplace({variable: t})) for term in functions}
    values = {symbol: sympy.Symbol(f"({text})") for symbol, text in parameters.items()}
    renamed = value.xreplace(terms | values | {variable: t})
    return exact_text(renamed), str(variable.name)


def _is_derivation(name: str) -> bool:
    try:
        return parse(name, "{}", None)["table"].order > 0
    except NotationError:
        return False


def _sum(coefficients: list[Any], derivation: str) -> str:
    return " + ".join(f"({exact_text(c)})*{derivation}^{i}" for i, c in enumerate(coefficients))


def exact_text(expression: Any) -> str:
    """Like str, but with every digit of each float. Irrational numbers become floats, but for
    those that the reader has."""
    literals = {
        part: sympy.Symbol(f"({_literal(part)})")
        for part in sympy.preorder_traversal(expression)
        if isinstance(part, sympy.Expr)
        and part.is_number
        and (part.is_real or not _is_arithmetic(part))
        and not _is_readable(part)
    }
    long_numbers = {
        part: sympy.Symbol(f"({fraction_text(Fraction(part.p, part.q))})")
        for part in expression.atoms(sympy.Rational)
        if max(abs(part.p), part.q).bit_length() > _MOST_PRINTED_BITS
    }
    return str(expression.xreplace(literals | long_numbers))


def _is_arithmetic(number: Any) -> bool:
    return bool(number.is_Add or number.is_Mul or (number.is_Pow and number.exp.is_Integer))


def _is_readable(number: Any) -> bool:
    """Whether it is made of fractions, pi and I, by arithmetic and square roots of real numbers."""
    is_root = number.is_Pow and (2 * number.exp).is_Integer and number.base.is_real
    is_composed = (is_root or _is_arithmetic(number)) and all(map(_is_readable, number.args))
    return bool(number.is_Rational or number in (sympy.pi, sympy.I) or is_composed)


def _literal(number: Any) -> str:
    """A number in decimals. One that is not finite keeps its name, for the reader to refuse."""
    if number.is_real:
        return _decimal(number)
    if not number.is_finite:
        return str(number)
    real, imag = map(_decimal, number.as_real_imag())
    return f"{real} + ({imag})*sqrt(-1)"


def _decimal(number: Any) -> str:
    bits = max([DOUBLE_BITS, *(part._prec for part in number.atoms(sympy.Float))])
    rounded = sympy.Float(number.evalf(bits // 3 + 8), precision=bits)
    decimal = spelled(number if number.is_Float else rounded)
    return repr(decimal) if isinstance(decimal, float) else f"{decimal:e}"
