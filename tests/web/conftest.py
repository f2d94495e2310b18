import os

import pytest

from tests.web.driving import CHROMIUM, chromium, served


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """The site lies in a subfolder."""
    if not CHROMIUM:
        (pytest.fail if os.getenv("KRAXIS_REQUIRE_ALL") else pytest.skip)(
            "Chromium is not installed, so the page is not tested"
        )
    from web.build import build

    root = tmp_path_factory.mktemp("www")
    build(root / "tools/my kraxis")
    with served(root) as running:
        running.site, running.home = root / "tools/my kraxis", f"{running.url}/tools/my%20kraxis/"
        yield running


@pytest.fixture(scope="session")
def browser(server):
    with chromium() as running:
        yield running


@pytest.fixture
def page(browser, server):
    """Afterwards, nothing was thrown and no request left the origin."""
    from playwright.sync_api import expect

    expect.set_options(timeout=60_000)
    context, faults = browser.new_context(viewport={"width": 1366, "height": 768}), []
    context.set_default_timeout(120_000)
    page = context.new_page()
    page.origin, requests = server.url, []
    context.on("request", lambda each: requests.append(f"{each.method} {each.url.removeprefix('blob:')}"))
    context.on("weberror", lambda each: faults.append(str(each.error)))
    server.refused.clear()
    yield page
    context.close()
    assert faults + [each for each in requests if not each.startswith(f"GET {page.origin}/")] == []
