"""The nearest differential operators that share solutions, and the operator of those solutions.

>>> import gcrd
>>> print(gcrd.find(["D^2", "(D + 1)*(t*D - 1)"]).gcrd)
t*D - 1
"""

from ._functions import (
    Settings,
    adjoint,
    bezout,
    divide,
    find,
    gcd,
    gcld,
    lclm,
    primitive,
    product,
    profile,
    solutions,
)
from ._native import GcrdError, NotationError
from ._operator import Operator
from ._results import (
    Answer,
    Bezout,
    Checked,
    Cofactor,
    Division,
    Lclm,
    LeftAnswer,
    PolynomialGcd,
    Primitive,
    Profile,
    ProfileEntry,
    Solutions,
)

__all__ = [
    "Answer",
    "Bezout",
    "Checked",
    "Cofactor",
    "Division",
    "GcrdError",
    "Lclm",
    "LeftAnswer",
    "NotationError",
    "Operator",
    "PolynomialGcd",
    "Primitive",
    "Profile",
    "ProfileEntry",
    "Settings",
    "Solutions",
    "adjoint",
    "bezout",
    "divide",
    "find",
    "gcd",
    "gcld",
    "lclm",
    "primitive",
    "product",
    "profile",
    "solutions",
]
