"""Every result shows in a notebook, as LaTeX that is well formed."""

import dataclasses
import re

import pytest

import gcrd

PAIR = ["D_x_1^2 - 1", "(x_1 + 1)*(D_x_1 - 1)"]


def with_parts(result):
    yield result
    for field in dataclasses.fields(result):
        value = getattr(result, field.name)
        for part in value if isinstance(value, list) else [value]:
            if dataclasses.is_dataclass(part):
                yield from with_parts(part)


@pytest.mark.parametrize(
    "call",
    [
        lambda: gcrd.find(PAIR),
        lambda: gcrd.find(PAIR, digits=20),
        lambda: gcrd.lclm(*PAIR),
        lambda: gcrd.bezout(*PAIR),
        lambda: gcrd.primitive(PAIR[1]),
        lambda: gcrd.product(*PAIR),
        lambda: gcrd.profile(PAIR),
        lambda: gcrd.solutions(PAIR, initial=1),
        lambda: gcrd.gcd(["x_1^2 - 1.001", "x_1 - 1"]),
    ],
)
def test_no_text_has_a_sign_of_mathematics(call):
    for part in with_parts(call()):
        latex = part._repr_latex_()
        assert latex.count("{") == latex.count("}") and latex.count("$") == 2
        assert not re.search(r"\\text\{[^}]*[_^]", latex), latex


def test_a_profile_is_a_table():
    latex = gcrd.profile(PAIR)._repr_latex_()
    assert r"\text{order} & \text{lower bound} & \text{distance} \\ \text{1} &" in latex


def test_any_name_is_escaped():
    assert gcrd.Operator([[0, 1]], "a%b")._repr_latex_() == r"$\mathit{a\%b}$"
