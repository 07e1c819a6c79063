"""The Python samples of the README and the docs, and the worked example."""

import doctest
import runpy
from pathlib import Path

import pytest

import gcrd

PACKAGE = Path(__file__).parent.parent
ROOT = PACKAGE.parent.parent


@pytest.mark.parametrize(
    "page",
    [
        "README.md",
        "docs/python.md",
        "docs/precise.md",
        "docs/recurrences.md",
        PACKAGE / "README.md",
    ],
)
def test_samples(page):
    text = (ROOT / page).read_text(encoding="utf-8").replace("```", "")
    test = doctest.DocTestParser().get_doctest(text, {}, str(page), str(page), 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert attempted and not failed


def test_docstrings():
    assert doctest.testmod(gcrd) == (0, 2)


def test_the_worked_example():
    answer = runpy.run_path(PACKAGE / "examples/minimal_equation.py")["minimal_equation"]()
    assert answer.status == "found"
    assert answer.gcrd.to_numpy().ravel() == pytest.approx([1.5, -1, -1, 1], abs=1e-6)
