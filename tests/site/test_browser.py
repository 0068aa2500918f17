"""The site as a reader meets it, in headless Chromium."""

from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.site.build import PAGES, build_page

pytestmark = pytest.mark.xdist_group("site")

FIND_FAULTS = Path(__file__).with_name("faults.js").read_text(encoding="utf-8")
PHONE, DESKTOP = {"width": 360, "height": 740}, {"width": 1280, "height": 800}


@contextmanager
def visit(browser, address, path, viewport=DESKTOP, **options):
    """An open page, and a list that collects its errors. No request leaves `address`."""
    errors = []

    def block(route):
        errors.append(f"outside request: {route.request.url}")
        route.abort()

    def on_console(message):
        if message.type == "error":
            errors.append(f"console error: {message.text} {message.location['url']}")

    with browser.new_context(viewport=viewport, **options) as context:
        context.route(lambda url: not url.startswith(address), block)
        page = context.new_page()
        page.on("console", on_console)
        page.on("pageerror", lambda error: errors.append(f"script error: {error}"))
        page.goto(address + path)
        page.evaluate("async () => { await MathJax.startup.promise }")
        yield page, errors


def faults(browser, address, path):
    with visit(browser, address, path, PHONE) as (page, errors):
        return page.evaluate(FIND_FAULTS) + errors


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path or "front")
def test_the_page_is_sound_on_a_phone(browser, address, path):
    assert faults(browser, address, path) == []


def test_a_bad_page_shows_each_kind_of_fault(browser, serve, tmp_path):
    # A second server of our own stands for another host.
    elsewhere = serve(tmp_path)
    bad = rf"""
# A bad page

An unknown macro, $\nosuchmacro x$, and a formula that is never closed: $\alpha

<span class="arithmatex">x + y</span>
<div style="width: 600px">Too wide</div>
<img src="missing.png">
<script src="{elsewhere}script.js"></script>
<script>undefinedFunction()</script>
"""
    result = build_page(bad, tmp_path)
    assert result.returncode == 0, result.stderr
    assert {fault.split(":")[0] for fault in faults(browser, serve(tmp_path / "site"), "")} == {
        "TeX error",
        "raw TeX",
        "not typeset",
        "overflow",
        "no alt text",
        "bad image",
        "console error",
        "outside request",
        "script error",
    }


def test_search_leads_to_the_page(browser, address):
    with visit(browser, address, "") as (page, errors):
        page.get_by_role("textbox", name="Search").press_sequentially("stabledist", delay=20)
        page.locator(".md-search-result__link[href*='guides/parameters/']").first.click()
        page.wait_for_url("**/guides/parameters/**")
        assert page.locator("h1").first.inner_text().startswith("Converting parameters")
        assert errors == []


def test_search_results_have_their_maths_typeset(browser, address):
    with visit(browser, address, "") as (page, errors):
        page.get_by_role("textbox", name="Search").press_sequentially("mixture", delay=20)
        results = page.locator(".md-search-result__list")
        results.locator("mjx-container:visible").first.wait_for()
        assert "\\" not in results.inner_text()
        assert results.locator("mjx-merror").count() == 0
        assert errors == []


def shown(figure):
    return [image.get_attribute("src") for image in figure.locator("img:visible").all()]


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_each_slider_shows_one_frame_in_the_theme(browser, address, theme):
    with visit(browser, address, "start/laws/", color_scheme=theme) as (page, errors):
        figures = page.locator("figure:has(.slider)").all()
        assert figures
        for figure in figures:
            slider, seen = figure.get_by_role("slider"), [shown(figure)]
            for key, alpha in ("Home", "1.05"), ("ArrowRight", "1.1"), ("End", "1.99"):
                slider.press(key)
                assert figure.locator("output").inner_text() == alpha
                for image in figure.locator("img:visible").all():
                    assert f"alpha = {alpha}" in image.get_attribute("alt")
                seen.append(shown(figure))
            images = [source for frame in seen for source in frame]
            assert len(set(images)) == 4 * len(seen[0]) > 0
            assert all(source.endswith(f"#only-{theme}") for source in images)
        assert errors == []


def test_the_copy_button_gives_code_that_runs(browser, address):
    permissions = ["clipboard-read", "clipboard-write"]
    with visit(browser, address, "guides/parameters/", permissions=permissions) as (page, _):
        page.get_by_title("Copy to clipboard").first.click()
        code = page.evaluate("navigator.clipboard.readText()")
    names = {}
    exec(code, names)
    assert names["X"].alpha == 1.7
