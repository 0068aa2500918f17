"""Every result of the paper has a row on the map, a heading, a function and a doctest."""

import doctest
import functools
import re
from pathlib import Path

import pytest

from stablefp import reference

PAGES = Path(__file__).parents[2] / "docs" / "paper"

RESULTS = [
    "Theorem 1",
    *(f"Corollary {n}" for n in range(2, 7)),
    *(f"Proposition {n}" for n in range(7, 11)),
    *(f"Lemma {n}" for n in range(11, 22)),
    "The Lévy measure",
    "The series for g",
    "The series for f",
    "Kendall's identity",
    "The moments of g",
    "The moments of f",
    "The Mittag-Leffler function",
    "The resolvent",
    "Simon's formula",
    "The series of derivatives",
    "The double series",
    "The occupation density",
    "Scaling",
    "The Brownian limit",
    "The arcsine law",
    "The infimum by duality",
    "The renewal density",
    "The ladder exponent",
    "The position and the jump",
    "Rejection for a sum of positive parts",
    "The positive parts",
    "The accept-or-reject step",
    "A sampler that finishes",
]


def read(page):
    return (PAGES / page).read_text(encoding="utf-8")


def resolve(name):
    return functools.reduce(getattr, name.removeprefix("stablefp.reference.").split("."), reference)


def shown_in(text):
    return [resolve(name) for name in re.findall(r"^::: (stablefp\.reference\.\S+)", text, re.M)]


def has_doctest(function):
    """Whether an example calls the function, and any example checks an output."""
    examples = doctest.DocTestParser().get_examples(function.__doc__ or "")
    run = [example for example in examples if doctest.SKIP not in example.options]
    return any(f"{function.__name__}(" in e.source for e in run) and any(e.want for e in run)


@pytest.mark.parametrize("result", RESULTS)
def test_a_result_has_its_row_heading_function_and_doctest(result):
    title = re.escape(result)
    row = re.search(rf"^\| \[{title}\]\((\S+\.md)#\S+\) \|.*\|(.*)\|$", read("index.md"), re.M)
    assert row, "no row on the map"
    section = re.search(rf"^## {title}\n(.*?)(?=^## |\Z)", read(row[1]), re.M | re.S)
    assert section, f"no heading in {row[1]}"
    names = re.findall(r"`([\w.]+)`", row[2])
    assert names, "no function on the map"
    for name in names:
        assert resolve(name) in shown_in(section[1]), f"{name} is not under the heading"
        assert has_doctest(resolve(name)), f"{name} has no doctest"


@pytest.mark.parametrize("module", ["preliminaries", "theorem1", "corollaries", "lemmas"])
def test_every_function_is_on_a_page_with_a_doctest(module):
    shown = [item for page in PAGES.glob("*.md") for item in shown_in(read(page))]
    for name in resolve(module).__all__:
        item = resolve(f"{module}.{name}")
        assert item in shown, name
        assert isinstance(item, type) or has_doctest(item), name
