"""One coefficient out of a number of any library: kept whole, or refused with the cause."""

import math
import numbers
import re
from collections.abc import Mapping
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ._native import GcrdError
from ._numbers import (
    Coefficient,
    ComplexFraction,
    Number,
    Rounded,
    from_parts,
    from_text,
    simplest,
    to_float,
    to_text,
)

DOUBLE_BITS = 53


class CoefficientError(GcrdError, TypeError):
    """A coefficient is not a number that can stand there."""


def package_of(value: Any) -> str:
    return type(value).__module__.partition(".")[0]


def coefficient(value: Any) -> Coefficient:
    """`value` as a real or complex coefficient, with the errors of `number`."""
    if type(value) in (int, float) or (parts := _complex_parts(value)) is None:
        return number(value)
    return from_parts(number(parts[0]), number(parts[1]))


def _complex_parts(value: Any) -> tuple[Any, Any] | None:
    """The real and the imaginary part, if `value` is of a complex type."""
    if isinstance(value, Mapping) and value.keys() == {"re", "im"}:
        return value["re"], value["im"]
    if isinstance(value, ComplexFraction):
        return value.real, value.imag
    if isinstance(value, numbers.Real) or value is np.ma.masked or not hasattr(value, "conjugate"):
        return None
    if package_of(value) == "sympy":
        return value.as_real_imag() if value.is_number and not value.is_real else None
    refuse_finite_field(value)
    if _has_variables(value) or not hasattr(value, "imag") or isinstance(value, Decimal):
        return None
    real, imag = (part() if callable(part) else part for part in (value.real, value.imag))
    return real, imag


def number(value: Any) -> Number:
    """`value` as a real number. Raises TypeError or ValueError for what is no number at all."""
    if isinstance(value, float):
        return float(value) + 0.0
    if type(value) is int:
        return value
    if isinstance(value, str):
        is_exact = re.fullmatch(r"\s*[-+]?\d+(/0*[1-9]\d*)?\s*", value)
        return from_text(value) if is_exact else number(Decimal(value))
    value = unwrapped(value)
    _refuse_unless_real(value)
    if isinstance(value, numbers.Integral) or _is_of_flint(value, "fmpz"):
        return int(value)
    if isinstance(value, numbers.Rational) or _is_of_flint(value, "fmpq"):
        parts: list[Any] = [value.numerator, value.denominator]  # Sage's are methods
        above, below = (int(part() if callable(part) else part) for part in parts)
        return simplest(Fraction(above, below))
    decimal = spelled(value)
    return Rounded(decimal) if isinstance(decimal, Decimal) else decimal


def unwrapped(value: Any) -> Any:
    """The plain number that a constant of Sage's symbolic ring, or of an exact ring, holds."""
    if package_of(value) != "sage" or isinstance(value, numbers.Rational):
        return value
    if hasattr(value, "is_relational"):
        return value.pyobject() if value.is_numeric() else value
    from sage.rings.rational_field import QQ

    try:
        ring = value.parent()
        return QQ(value) if ring.is_exact() and ring.characteristic() == 0 else value
    except (AttributeError, TypeError, ValueError):
        return value


def as_text(value: Any) -> str:
    """A number as the reader takes it, with all its digits. Text stays."""
    if isinstance(value, str):
        return value
    value = unwrapped(value)
    plain = number(value)
    if isinstance(plain, Rounded):
        return f"{spelled(value):e}"
    return repr(plain) if isinstance(plain, float) else to_text(plain)


def spelled(value: Any) -> Decimal | float:
    """A binary number longer than a double is, like a float, the shortest decimal that gives it."""
    double = to_float(value)
    if not math.isfinite(double):
        return double
    if isinstance(value, Decimal):
        return value
    ratio, bits = binary(value)
    if bits <= DOUBLE_BITS:
        return double
    digits = int(bits * math.log10(2)) - 1
    while True:
        decimal = Context(prec=digits).divide(ratio.numerator, ratio.denominator)
        if abs(Fraction(decimal) - ratio) * 2**bits <= abs(ratio):
            return decimal
        digits += 1


def binary(value: Any) -> tuple[Fraction, int]:
    """The value of a floating-point number and its precision, which is 0 for other numbers."""
    if isinstance(value, np.floating):
        return Fraction(*value.as_integer_ratio()), np.finfo(type(value)).nmant + 1
    if package_of(value) == "sage" and hasattr(value, "lower"):
        value = value.mid() if hasattr(value, "mid") else value.center()  # a ball or an interval
    if package_of(value) == "sage" and hasattr(value, "exact_rational"):
        return Fraction(number(value.exact_rational())), int(value.prec())
    # mpmath's form is also that of SymPy, gmpy2 and python-flint.
    if isinstance(parts := getattr(value, "_mpf_", None), tuple):
        sign, mantissa, exponent, length = map(int, parts)
        owners = [(value, "_prec"), (value, "precision"), (getattr(value, "context", None), "prec")]
        bits = max(length, *(getattr(owner, name, 0) for owner, name in owners))
        return (-1) ** sign * mantissa * Fraction(2) ** exponent, bits
    return Fraction(0), 0


def _is_of_flint(value: Any, name: str) -> bool:
    return package_of(value) == "flint" and type(value).__name__ == name


def _refuse_unless_real(value: Any) -> None:
    if value is np.ma.masked:
        raise CoefficientError("a coefficient is masked; fill it in")
    refuse_finite_field(value)
    is_complex = isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real)
    if is_complex or hasattr(value, "_mpc_") or getattr(value, "is_real", None) is False:
        raise CoefficientError(f"{value} is not a real number, as it must be here")
    if getattr(value, "free_symbols", None) or _has_variables(value):
        raise CoefficientError(f"the coefficient {value} has a parameter; give it a number")
    if package_of(value) == "sage" and _has_variables(getattr(value, "denominator", int)()):
        raise CoefficientError(f"{value} is a rational function; give the operator as text")


def _has_variables(value: Any) -> bool:
    return package_of(value) == "sage" and hasattr(value, "variables") and bool(value.variables())


def refuse_finite_field(value: Any) -> None:
    """Refuses residues, and polynomials and matrices of them, which would pass for integers."""
    package, name = package_of(value), type(value).__name__
    if package == "sage":
        ring = value.parent()
        is_modular = hasattr(ring, "characteristic") and ring.characteristic() != 0
    elif package == "flint":
        is_modular = "mod" in name or name.startswith("fq")
    else:
        is_modular = package == "sympy" and isinstance(
            getattr(value, "mod", None), numbers.Integral
        )
    if is_modular:
        raise CoefficientError(
            f"{value} is over a finite field or modulo an integer, not over the real numbers"
        )
