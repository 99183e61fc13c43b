import os
import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

import pytest


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="session")
def site(pytestconfig):
    """The address of the built book, under a sub-path as on most hosts."""
    build = pytestconfig.rootpath / "_build"
    if not (build / "html" / "index.html").exists():
        pytest.fail("The book is not built. Run: python tasks.py book")
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=build)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/html"
        server.shutdown()


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    names = ["chromium", "chromium-browser", "google-chrome", "chrome", "msedge"]
    path = os.environ.get("SHRIMPLIB_BROWSER") or next(filter(None, map(shutil.which, names)), None)
    if not path:
        pytest.fail("No browser found. Set SHRIMPLIB_BROWSER to Chromium, Chrome or Edge.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def page(browser):
    """A page that blocks other hosts, and lists in ``problems`` whatever goes wrong."""
    context = browser.new_context(viewport={"width": 1280, "height": 900})
    page = context.new_page()
    page.problems = []

    def block(route):
        page.problems.append(f"request to {route.request.url}")
        route.abort()

    context.route(lambda url: urlsplit(url).hostname not in (None, "127.0.0.1"), block)
    page.on("pageerror", lambda error: page.problems.append(str(error)))
    page.on("response", lambda r: r.status >= 400 and page.problems.append(f"{r.status} {r.url}"))
    yield page
    context.close()
