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

    expect.set_options(timeout=25_000)
    context, strays = browser.new_context(viewport={"width": 1366, "height": 768}), []
    context.set_default_timeout(120_000)
    context.on(
        "request",
        lambda each: (
            strays.append(each.url)
            if not each.url.removeprefix("blob:").startswith(server.url + "/") or each.method != "GET"
            else None
        ),
    )
    context.on("weberror", lambda each: strays.append(str(each.error)))
    server.refused.clear()
    yield context.new_page()
    context.close()
    assert strays == []
