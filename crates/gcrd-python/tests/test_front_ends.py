"""The command line, batch and Python agree, and their identities hold for the operators as typed.

The oracle is SymPy's field of rational functions, on which an operator is a list of coefficients.
"""

import dataclasses
import itertools
import json
import os
import random
import shutil
import subprocess
from fractions import Fraction

import numpy as np
import pytest
import sympy

import gcrd

BINARY = os.environ.get("GCRD_BINARY") or shutil.which("gcrd")
FIELD, T = sympy.field("t", sympy.QQ)

pytestmark = [
    pytest.mark.skipif(BINARY is None, reason="needs the binary, as `cargo xtask test` gives it"),
    pytest.mark.filterwarnings("ignore:.*(denominators|more digits)"),
]


def polynomial(coefficients):
    return sum(
        (sympy.QQ(*Fraction(c).as_integer_ratio()) * T**j for j, c in enumerate(coefficients)),
        FIELD(0),
    )


def operator(rows):
    return [polynomial(row) for row in rows]


def add(*operators):
    return [sum(column) for column in itertools.zip_longest(*operators, fillvalue=FIELD(0))]


class Ring:
    def __init__(self, generator):
        self.generator = generator

    def shifted(self, f):
        if self.generator == "D":
            return add([FIELD(0), *f], [c.diff(T) for c in f])
        return [FIELD(0), *(substituted(c, T.numer + 1) for c in f)]

    def times(self, left, *others):
        if not others:
            return left
        product, shift = [], self.times(*others)
        for c in left:
            product, shift = add(product, [c * term for term in shift]), self.shifted(shift)
        return product

    def adjoint(self, f):
        result = []
        for i, c in reversed(list(enumerate(f))):
            mirrored = (-1) ** i * c if self.generator == "D" else substituted(c, -T.numer)
            result = add(self.shifted(result), [mirrored])
        return result


def substituted(function, value):
    above, below = (part.compose(T.numer, value) for part in (function.numer, function.denom))
    return FIELD(above) / FIELD(below)


def assert_same(left, right, accuracy):
    """Exactly for accuracy 0, and else at a point, relative to the largest coefficient."""
    difference = add(left, [-c for c in right])
    if accuracy == 0:
        assert not any(difference)
        return
    point = sympy.QQ(13, 17)
    errors, sizes = ([abs(c.numer(point) / c.denom(point)) for c in f] for f in (difference, left))
    assert max(errors) <= sympy.QQ(1, accuracy) * max(sizes)


class Problem:
    """Operands for one command, as text and for the oracle."""

    def __init__(self, command, numbers, has_denominators, generator):
        self.rng = random.Random(f"{command} {numbers} {has_denominators} {generator}")
        self.command, self.numbers, self.ring = command, numbers, Ring(generator)
        self.settings = {"digits": 10} if numbers == "decimal" and command in SEARCHES else {}
        common = self.factor(has_denominators and command in ("divide", "gcld"))
        is_single = command in ("adjoint", "convert", "primitive", "factor")
        count = 1 if is_single else {"lclm": 3, "bezout": 3}.get(command, 2)
        products = [[self.factor(has_denominators), common] for _ in range(count)]
        if command == "gcld":
            products = [factors[::-1] for factors in products]
        if command == "divide":
            products[1] = [common]
        if command == "primitive":
            products[0] = [("t + 7", [T + 7]), products[0][0]]
        self.texts = ["*".join(f"({text})" for text, _ in factors) for factors in products]
        self.typed = [self.ring.times(*(value for _, value in factors)) for factors in products]

    def number(self):
        digits = {"exact": 0, "decimal": 2, "long": 24}[self.numbers]
        decimals = "".join(self.rng.choices("123456789", k=digits))
        return f"{self.rng.randint(1, 9)}.{decimals}" if digits else f"{self.rng.randint(1, 30)}/7"

    def factor(self, has_denominator):
        a, b, pole = self.number(), self.number(), self.rng.randint(2, 5)
        text, value = f"{a}*t + {b}", polynomial([b, a])
        if has_denominator:
            text, value = f"({text})/(t + {pole})", value / (T + pole)
        if self.command == "gcd":
            return text, [value]
        return f"{self.ring.generator} + {text}", [value, FIELD(1)]

    def from_command_line(self):
        flags = [f"--{name}={value}" for name, value in self.settings.items()]
        run = subprocess.run(
            [BINARY, self.command, *self.texts, *flags, "--json"], capture_output=True, text=True
        )
        return (
            json.loads(run.stdout)
            if run.returncode == 0
            else run.stderr.removeprefix("error: ").strip()
        )

    def from_batch(self):
        line = json.dumps({"command": self.command, "operators": self.texts, **self.settings})
        result = json.loads(
            subprocess.run([BINARY, "batch"], input=line, capture_output=True, text=True).stdout
        )
        return result.get("message", result)

    def from_python(self):
        takes_list = self.command in ("find", "profile", "solutions", "gcld", "gcd")
        try:
            return getattr(gcrd, self.command)(
                *([self.texts] if takes_list else self.texts), **self.settings
            )
        except gcrd.GcrdError as error:
            return str(error)


SEARCHES = ["find", "profile", "solutions", "divide", "lclm", "gcld", "bezout", "primitive", "gcd"]
SEARCHES += ["factor"]
COMMANDS = [*SEARCHES, "product", "adjoint", "convert"]
KINDS = list(itertools.product(["exact", "decimal", "long"], [False, True], ["D", "St"]))


def assert_agrees(value, data):
    """`value` of Python holds what `data` of JSON does, wherever they share a field."""
    if isinstance(value, gcrd.Operator):
        rows = data if isinstance(data[0], list) else [data]
        assert value == type(value)(rows)
    elif dataclasses.is_dataclass(value):
        names = {field.name for field in dataclasses.fields(value)} & data.keys()
        # Python gives the cofactors of an exact GCD together with their denominators.
        for name in names - (
            {"cofactors", "denominator"}
            if isinstance(value, gcrd.ExactResult) and data.keys() & {"gcd", "content"}
            else set()
        ):
            assert_agrees(getattr(value, name), data[name])
    elif isinstance(value, list | np.ndarray):
        for item, datum in zip(value, data, strict=True):
            assert_agrees(item, datum)
    else:
        assert value == data


@pytest.mark.parametrize("kind", KINDS, ids=str)
@pytest.mark.parametrize("command", COMMANDS)
def test_the_three_front_ends_agree(command, kind):
    problem = Problem(command, *kind)
    printed, line, value = problem.from_command_line(), problem.from_batch(), problem.from_python()
    if command == "gcd" and kind[1]:
        assert printed == line == value == "input 1 has a denominator, so it is not a polynomial"
        return
    if command == "factor" and kind[2] == "St" and kind[0] != "exact":
        assert printed == line == value and "not a recurrence" in value
        return
    assert {**printed, "id": None, "seconds": 0} == {**line, "seconds": 0}
    if command == "convert":
        printed = printed.get("exact", printed)["operator"]
    elif command == "solutions":
        assert value.values.tolist() == [y["values"] for y in printed["basis"]]
    assert_agrees(value, printed)


@pytest.mark.parametrize("kind", KINDS, ids=str)
def test_show_gives_the_rows_of_python(kind):
    problem = Problem("show", *kind)
    kind = gcrd.Operator if kind[2] == "D" else gcrd.Recurrence
    rows = [kind(text).rows for text in problem.texts]
    assert problem.from_command_line() == problem.from_batch()["operators"] == rows


def sides(problem, result):
    """Both sides of each identity of `result`, with the typed operators in it."""
    times, typed, command = problem.ring.times, problem.typed, problem.command
    is_exact = "exact" in result
    fields = result["exact"] if is_exact else result
    # The rounded fields speak of the cleared operators: `cleared_by` times the typed ones.
    cleared_by = [[polynomial([1] if is_exact else q)] for q in result.get("cleared_by", [])]
    cleared = [
        times(*((f, q) if command == "gcld" else (q, f)))
        for f, q in zip(typed, cleared_by, strict=False)
    ]
    cofactors = [
        ([polynomial(part["denominator"])], operator(part["numerator"]))
        for part in fields.get("cofactors", [fields["quotient"]] if command == "divide" else [])
    ]
    if command in ("find", "factor"):
        return [
            (times(q, f), times(u, operator(fields.get("gcrd") or fields["factor"])))
            for f, (q, u) in zip(cleared, cofactors, strict=True)
        ]
    if command == "gcld":
        return [
            (times(f, q), times(operator(fields["gcld"]), u))
            for f, (q, u) in zip(cleared, cofactors, strict=True)
        ]
    if command == "lclm":
        return [
            (times(q, operator(fields["lclm"])), times(u, f))
            for f, (q, u) in zip(cleared, cofactors, strict=True)
        ]
    if command == "divide":
        return [(times(cofactors[0][0], cleared[0]), times(cofactors[0][1], typed[1]))]
    if command == "bezout":
        terms = map(times, map(operator, fields["multipliers"]), cleared)
        divisor = operator(fields.get("answer", fields)["gcrd"])
        return [(add(*terms), times([polynomial(fields["scale"])], divisor))]
    denominator = [polynomial(fields.get("denominator", [1]))]
    if command == "primitive":
        return [
            (
                times(denominator, cleared[0]),
                times([polynomial(fields["content"])], operator(fields["primitive"])),
            )
        ]
    expected = times(*typed) if command == "product" else problem.ring.adjoint(typed[0])
    return [(times(denominator, expected), operator(fields["operator"]))]


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind[1]], ids=str)
@pytest.mark.parametrize(
    "command", ["find", "gcld", "lclm", "bezout", "divide", "primitive", "product", "adjoint"]
)
def test_each_identity_holds_for_the_operators_as_typed(command, kind):
    problem = Problem(command, *kind)
    result = problem.from_command_line()
    assert result.get("status", "found") == "found"
    assert result.get("order", 1) == (4 if command == "lclm" else 1)
    for left, right in sides(problem, result):
        assert_same(left, right, 0 if "exact" in result else 10**7)


@pytest.mark.parametrize("numbers", ["exact", "decimal"])
def test_a_factor_is_one_of_the_operator_as_typed(numbers):
    problem = Problem("factor", numbers, True, "D")
    result = problem.from_command_line()
    ((left, right),) = sides(problem, result)
    assert result["order"] == 1
    assert_same(left, right, 0 if "exact" in result else 10**7)
