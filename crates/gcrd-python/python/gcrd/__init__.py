"""The nearest differential operators that share solutions, and the operator of those solutions.

>>> import gcrd
>>> print(gcrd.find(["D^2", "(D + 1)*(t*D - 1)"]).gcrd)
t*D - 1
"""

from ._calls import Settings
from ._functions import (
    adjoint,
    bezout,
    convert,
    divide,
    factor,
    find,
    gcd,
    gcld,
    guess,
    lclm,
    primitive,
    product,
    profile,
    solutions,
)
from ._native import GcrdError, NotationError, __version__
from ._operator import Operator
from ._recurrence import Recurrence
from ._results import (
    Answer,
    Bezout,
    Checked,
    Cofactor,
    Division,
    ExactResult,
    Factor,
    Guess,
    Lclm,
    LeftAnswer,
    PolynomialGcd,
    PreciseResult,
    Primitive,
    Profile,
    ProfileEntry,
    Rejection,
    Root,
    Solution,
    Solutions,
    Statistics,
)

__all__ = [
    "Answer",
    "Bezout",
    "Checked",
    "Cofactor",
    "Division",
    "ExactResult",
    "Factor",
    "GcrdError",
    "Guess",
    "Lclm",
    "LeftAnswer",
    "NotationError",
    "Operator",
    "PolynomialGcd",
    "PreciseResult",
    "Primitive",
    "Profile",
    "ProfileEntry",
    "Recurrence",
    "Rejection",
    "Root",
    "Settings",
    "Solution",
    "Solutions",
    "Statistics",
    "__version__",
    "adjoint",
    "bezout",
    "convert",
    "divide",
    "factor",
    "find",
    "gcd",
    "gcld",
    "guess",
    "lclm",
    "primitive",
    "product",
    "profile",
    "solutions",
]
