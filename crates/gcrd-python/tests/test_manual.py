"""The Python samples of the README and the docs."""

import doctest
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
        "docs/factoring.md",
        "docs/guessing.md",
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
