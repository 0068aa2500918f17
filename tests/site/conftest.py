"""The built site, a server for it, and a browser.

Each test module here is in the xdist group "site", so that the site is built once.
"""

import os
import shutil
import threading
from contextlib import ExitStack
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from tests.site.build import ROOT, build

BROWSER_NAMES = "chromium", "chromium-browser", "google-chrome", "chrome"


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    result = build(ROOT / "mkdocs.yml", folder)
    assert result.returncode == 0, result.stderr
    return folder


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *args):
        pass


@pytest.fixture(scope="session")
def serve():
    """A function that serves a folder on loopback, and returns its address."""
    with ExitStack() as stack:

        def start(folder):
            handler = partial(QuietHandler, directory=folder)
            server = stack.enter_context(ThreadingHTTPServer(("127.0.0.1", 0), handler))
            threading.Thread(target=server.serve_forever, daemon=True).start()
            stack.callback(server.shutdown)
            return f"http://127.0.0.1:{server.server_port}/"

        yield start


@pytest.fixture(scope="session")
def address(serve, site):
    return serve(site)


def unavailable(cause):
    message = f"the site's browser tests (maths, console, search, sliders, phone width): {cause}"
    if os.environ.get("STABLEFP_REQUIRE_BROWSER") == "1":
        pytest.fail(f"STABLEFP_REQUIRE_BROWSER=1, but cannot run {message}", pytrace=False)
    pytest.skip(f"skipped {message}")


# Not for the session: Playwright's event loop would stay running under the other tests.
@pytest.fixture(scope="module")
def browser():
    setting = os.environ.get("STABLEFP_BROWSER")
    path = next(filter(None, map(shutil.which, [setting] if setting else BROWSER_NAMES)), None)
    if path is None:
        unavailable(
            f"STABLEFP_BROWSER={setting} is not a program"
            if setting
            else "Chromium is not on PATH; install it, or set STABLEFP_BROWSER to its path"
        )
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        unavailable("Playwright is not installed; it is in the dependency group 'browser'")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])
        yield chromium
        chromium.close()
