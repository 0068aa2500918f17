"""The strict build, its links and its coverage. None of this needs a browser."""

import inspect

import pytest

import stablefp
from tests.site.build import hook_module
from tests.site.links import Document, broken_links

pytestmark = pytest.mark.xdist_group("site")


def public_names():
    """The exports, and each method or property that one of the package's classes gives them."""
    for name in stablefp.__all__:
        yield f"stablefp.{name}"
        for owner in getattr(getattr(stablefp, name), "__mro__", ()):
            if owner.__module__.startswith("stablefp."):
                for member, value in vars(owner).items():
                    descriptor = inspect.isroutine(value) or isinstance(value, property)
                    if descriptor and not member.startswith("_"):
                        yield f"stablefp.{name}.{member}"


def test_every_link_and_anchor_resolves(site):
    assert broken_links(site) == []


def test_the_link_check_finds_each_kind_of_fault(tmp_path):
    (tmp_path / "other").mkdir()
    (tmp_path / "other/index.html").write_text('<h1 id="here"></h1>')
    (tmp_path / "index.html").write_text(
        '<a href="other/#here"></a><a href="other/#gone"></a><a href="gone/"></a>'
        '<a href="https://example.invalid/"></a><script src="//example.invalid/a.js"></script>'
    )
    assert broken_links(tmp_path) == [
        "missing anchor: other/#gone in index.html",
        "missing file: gone/ in index.html",
        "outside resource: //example.invalid/a.js in index.html",
    ]


def test_every_public_name_is_in_the_interface(site):
    names = set(public_names())
    # An inherited method, a class method, a property and a cached one: none may be overlooked.
    kinds = "Extrema.sample_dask", "StableProcess.from_scipy", "FirstPassage.time", "Law.dist"
    assert {f"stablefp.{name}" for name in kinds} <= names
    pages = (site / "interface").rglob("index.html")
    assert names - {anchor for page in pages for anchor in Document(page).anchors} == set()


def test_every_figure_is_on_a_page(site):
    drawn = {folder.name for folder in (site / "assets/figures").iterdir()}
    assert drawn == set(hook_module("drawings").FIGURES)
