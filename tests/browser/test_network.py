"""Pages over a bad network: a slow one, and one that stops WebSockets."""

from contextlib import ExitStack

from playwright.sync_api import expect

from ..driver import assert_live, panel
from .proxy import proxy

RECORD_NOTICES = """new MutationObserver(() => {
  const shown = document.querySelector("body > [role=alert]:not([hidden])");
  if (shown) sessionStorage.notice = shown.id;
}).observe(document, { subtree: true, attributeFilter: ["hidden"] });"""


def assert_light_then_cached(page, network):
    """`page` has just arrived with an empty cache. It ends on the start page."""
    panel(page)
    assert 1e6 < network.downloaded < 4e6
    fetched, network.downloaded, network.requested = set(network.requested), 0, []
    with page.expect_navigation():
        page.get_by_role("link", name="CCS Explorer").click()
    assert_live(page)
    assert network.downloaded < 4e5
    assert [path for path in fetched.intersection(network.requested) if ".js" in path or ".css" in path] == []


def test_a_slow_link_loads_a_light_page_with_no_alarm_and_the_next_from_the_cache(newcomer, server):
    page = newcomer()
    page.add_init_script(RECORD_NOTICES)
    with proxy(server.origin) as network:
        network.bytes_per_second = 250_000
        page.goto(f"{network.origin}/voila/render/07_gcs_vs_equal.ipynb")
        assert_light_then_cached(page, network)
        assert page.evaluate("sessionStorage.notice") is None
        page.goto("about:blank")


def test_blocked_websockets_are_announced_until_they_get_through(newcomer, server):
    with ExitStack() as stack:
        opened = []
        for fate, only in [("hold", b""), ("mute", b"/channels"), ("refuse", b"")]:
            page, network = newcomer(), stack.enter_context(proxy(server.origin))
            network.websockets, network.only = fate, only
            page.goto(network.origin, wait_until="commit")
            opened.append(page)
            stack.callback(page.goto, "about:blank")
        for page in opened:
            expect(page.get_by_text("block WebSockets")).to_be_visible()
            expect(page.locator("#ccs-lost")).to_be_hidden()
        network.websockets = "pass"
        assert_live(page)
        expect(page.get_by_text("block WebSockets")).to_be_hidden()
