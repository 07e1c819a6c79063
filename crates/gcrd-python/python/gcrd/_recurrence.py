"""The Recurrence class."""

from typing import Any

from ._operator import Operator


class Recurrence(Operator):
    """A linear recurrence with polynomial coefficients: an operator in S, with S*n = (n + 1)*S.

    It can be made of a string in ``Sn`` or in ``a(n + 1)``, of rows (``rows[i][j]`` is the
    coefficient of n^j S^i), of an expression or equation of SymPy or Sage, or of a recurrence of
    ``sympy.holonomic`` or ore_algebra. Every function takes recurrences in the place of operators,
    and returns them.

    >>> gcrd.Recurrence("a(n+1) = (n + 1)*a(n)").rows
    [[-1.0, -1.0], [1.0]]
    """

    _algebra = "shift"
    _usual_variable = "n"

    def to_sympy(self, function: Any = None) -> Any:
        """The recurrence applied to ``function``, which is ``a(n)`` by default."""
        import sympy

        function, n = self._applied_to(function, "a")
        terms = (p * function.subs(n, n + i) for i, p in enumerate(self._polynomials(n)))
        return sympy.Add(*terms)

    def to_holonomic(self) -> Any:
        """The recurrence as a ``sympy.holonomic.recurrence.RecurrenceOperator``."""
        from sympy.holonomic.recurrence import RecurrenceOperator, RecurrenceOperators

        n, base = self._sympy_ring()
        return RecurrenceOperator(self._polynomials(n), RecurrenceOperators(base, f"S{n}")[0])


Operator._kinds[Recurrence._algebra] = Recurrence
