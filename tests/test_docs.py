"""The examples in the manual and the docstrings all run."""

import doctest
import importlib
import inspect
import pkgutil
import re
import shlex

import pytest

import ukbws_verify
from ukbws_verify import verify
from ukbws_verify.cli import main

from .support import ROOT, SMALL

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text_of(page):
    return page.read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", text_of(page), re.DOTALL)


def with_blocks(language):
    return pytest.mark.parametrize(
        "page", [p for p in PAGES if blocks(p, language)], ids=lambda p: p.name
    )


@with_blocks("pycon")
def test_python_examples(page):
    examples = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(page, "pycon")), {}, page.name, None, 0
    )
    assert doctest.DocTestRunner().run(examples).failed == 0


@with_blocks("console")
def test_command_examples(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for example in re.split(r"(?m)^\$ (?:\.venv/bin/)?ukbws ", "".join(blocks(page, "console")))[
        1:
    ]:
        command, _, expected = example.partition("\n")
        main(
            [
                str(ROOT / word) if word.startswith("docs/") else word
                for word in shlex.split(command)
            ]
        )
        assert capsys.readouterr().out == expected


def test_the_example_certificate():
    (example,) = blocks(ROOT / "docs" / "certificates.md", "json")
    assert verify(SMALL, example).value == 43


def test_docstrings():
    names = [each.name for each in pkgutil.walk_packages(ukbws_verify.__path__, "ukbws_verify.")]
    results = [doctest.testmod(importlib.import_module(name)) for name in names]
    assert sum(result.attempted for result in results) > 10
    assert not any(result.failed for result in results)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, anchor in re.findall(r"\]\(([^)#]+)(?:#([^)]+))?\)", text_of(page)):
        assert (page.parent / path).exists(), path
        if anchor:
            assert re.search(
                rf"(?mi)^#+ {anchor.replace('-', ' ')}$", text_of(page.parent / path)
            ), anchor


def test_the_map_names_real_tests():
    tests = "".join(text_of(path) for path in (ROOT / "tests").glob("test_*.py"))
    for name in re.findall(r"`(test_\w+)`", text_of(ROOT / "docs" / "proofs.md")):
        assert f"def {name}(" in tests


@pytest.mark.parametrize("module", ["", ".goals", ".smt", ".symbolic", ".strategies", ".plots"])
def test_every_export_is_in_the_reference(module):
    reference = text_of(ROOT / "docs" / "api.md")
    for name in importlib.import_module("ukbws_verify" + module).__all__:
        assert re.search(rf"`(\w+\.)?{name}[`(.]", reference), name


def public_objects():
    for module in "", ".goals", ".smt", ".symbolic", ".strategies", ".plots":
        loaded = importlib.import_module("ukbws_verify" + module)
        for name in loaded.__all__:
            if inspect.isfunction(each := getattr(loaded, name)) or inspect.isclass(each):
                yield pytest.param(each, id=name)


@pytest.mark.parametrize("public", list(public_objects()))
def test_help_is_enough_to_work_from(public):
    text = public.__doc__
    assert ">>> " in text
    if inspect.isfunction(public):
        assert "Returns:" in text
    if inspect.isfunction(public) or (
        "__init__" in vars(public) and public is not ukbws_verify.Status
    ):
        for argument in inspect.signature(public).parameters:
            assert argument.startswith("_") or re.search(rf"(?m)^ +\**{argument}: ", text), argument
