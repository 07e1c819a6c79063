"""The Python samples of the README and the docs."""

import doctest
import re
from pathlib import Path

import pytest

import gcrd

PACKAGE = Path(__file__).parent.parent
ROOT = PACKAGE.parent.parent
PAGES = [ROOT / "README.md", PACKAGE / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def blocks(page, language):
    pattern = rf"^```{language}\n(.*?)^```"
    return re.findall(pattern, page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


def name_of(page):
    return str(page.relative_to(ROOT))


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")], ids=name_of)
def test_samples(page):
    samples = blocks(page, "python")
    assert all(sample.startswith(">>> ") for sample in samples)
    test = doctest.DocTestParser().get_doctest("\n".join(samples), {}, name_of(page), str(page), 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert attempted and not failed


def test_docstrings():
    assert doctest.testmod(gcrd) == (0, 2)
