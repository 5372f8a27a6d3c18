"""The manual's examples and the package's own documentation."""

import doctest
import inspect
from pathlib import Path

import exsa


def test_the_examples_print_what_the_manual_says(tmp_path, monkeypatch):
    page = (Path(__file__).parents[2] / "docs" / "python.md").read_text().replace("```", "")
    monkeypatch.chdir(tmp_path)
    Path("one.fa").write_text(">a\nCCGATTACACC\n")
    Path("two.fa").write_text(">b\nTGTAATCGG\n")
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(page, {}, "", "", 0))
    assert outcome.failed == 0 < outcome.attempted


def test_all_that_is_public_has_a_docstring(command):
    public = [getattr(exsa, name) for name in exsa.__all__]
    public += [value for name, value in vars(exsa.Index).items() if not name.startswith("_")]
    assert [value for value in public if not inspect.getdoc(value)] == []
    assert command("--version") == [(f"exsa {exsa.__version__}",)]
