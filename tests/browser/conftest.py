from urllib.parse import urlsplit

import pytest

from ..driver import PATIENCE, PROJECTOR, NoChromium, chromium, dashboard


@pytest.fixture(scope="package")
def browser():
    try:
        with chromium() as browser:
            yield browser
    except NoChromium as reason:
        pytest.skip(str(reason))


@pytest.fixture(scope="package")
def server(browser):
    with dashboard() as server:
        yield server


@pytest.fixture
def page(browser):
    """A page that fails its test on a script error or a request to another host, which is never sent."""
    context = browser.new_context(viewport=PROJECTOR, permissions=["clipboard-read", "clipboard-write"])
    context.set_default_timeout(PATIENCE * 1000)
    page, problems = context.new_page(), []

    def refuse(route):
        problems.append(route.request.url)
        route.abort()

    context.route(lambda url: urlsplit(url).hostname not in ("127.0.0.1", "localhost", None), refuse)
    page.on("pageerror", lambda error: problems.append(f"{error}\n{error.stack}"))
    yield page
    seen = list(problems)
    page.goto("about:blank")
    context.close()
    assert seen == []
