"""The Python samples of the manual and the docstrings, and the worked examples."""

import doctest
import inspect
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import gcrd

PACKAGE = Path(__file__).parent.parent
ROOT = PACKAGE.parent.parent
EXAMPLES = ROOT / "docs/examples"
WORKED_PAGES = sorted(EXAMPLES.glob("*.md"))
ALL_PAGES = [*ROOT.glob("*.md"), PACKAGE / "README.md", *ROOT.glob("docs/**/*.md")]
WITHOUT_EXAMPLE = {"GcrdError", "NotationError", "Settings", "__version__"}


def blocks(page, language):
    pattern = rf"^```{language}\n(.*?)^```"
    return re.findall(pattern, page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


def name_of(page):
    return str(page.relative_to(ROOT))


def assert_runs(text, name, names):
    test = doctest.DocTestParser().get_doctest(text, names, name, name, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert attempted and not failed


def output_of(script, directory):
    environment = os.environ | {"MPLBACKEND": "Agg"}
    command = [sys.executable, script]
    return subprocess.check_output(command, cwd=directory, env=environment, encoding="utf-8")


@pytest.mark.parametrize(
    "page",
    [page for page in sorted(ALL_PAGES) if page not in WORKED_PAGES and blocks(page, "python")],
    ids=name_of,
)
def test_samples(page):
    samples = blocks(page, "python")
    assert all(sample.startswith(">>> ") for sample in samples)
    assert_runs("\n".join(samples), name_of(page), {})


@pytest.mark.parametrize("page", WORKED_PAGES, ids=name_of)
def test_a_worked_example_shows_its_script_and_output(page, tmp_path):
    script = EXAMPLES / f"{page.stem.replace('-', '_')}.py"
    (excerpt,) = blocks(page, "python")
    assert excerpt in script.read_text(encoding="utf-8")
    assert blocks(page, "text") == [output_of(script, tmp_path)]
    (plot,) = tmp_path.glob("*.png")
    assert f"]({plot.name})" in page.read_text(encoding="utf-8")


def test_the_picture_of_the_readme_is_drawn(tmp_path):
    output_of(EXAMPLES / "shared_solution.py", tmp_path)
    assert (tmp_path / "shared_solution.png").is_file()


def test_the_data_of_the_examples_come_from_their_script(tmp_path):
    output_of(EXAMPLES / "make_data.py", tmp_path)
    made = list(tmp_path.iterdir())
    assert len(made) == len(WORKED_PAGES)
    for path in made:
        assert path.read_text() == (EXAMPLES / path.name).read_text(), path.name


@pytest.mark.parametrize("name", sorted(set(gcrd.__all__) - WITHOUT_EXAMPLE))
def test_each_docstring_ends_with_an_example(name):
    text = inspect.cleandoc(getattr(gcrd, name).__doc__)
    assert text.split("\n\n")[-1].startswith(">>> ")
    assert_runs(text, name, {"gcrd": gcrd})


def test_the_docstring_of_the_package():
    assert_runs(gcrd.__doc__, "gcrd", {})
