"""Sharing with a class: logging in, what a visitor may do, and a full house."""

import os
import re

import pytest
from playwright.sync_api import expect

from ..driver import FILE_LIMIT, START, assert_live, dashboard, kernel_of, panel, ready
from ..hand import Hand
from ..teacher import write_notebook
from ..visitor import Visitor

LESSON, SETTINGS = "03_pra_equilibrium.ipynb", "#pra.p1=0.1&pra.p3=0.25"


@pytest.fixture(scope="module")
def shared(browser):
    with dashboard("--host", "127.0.0.1") as server:
        yield server


def submit(page, token):
    page.get_by_label("Token").fill(token)
    with page.expect_navigation(wait_until="commit"):
        page.get_by_role("button", name="Open").click()


@pytest.mark.parametrize(
    "link, landing",
    [
        (f"/voila/render/{LESSON}{SETTINGS}", LESSON + SETTINGS),
        (f"/voila/render/{LESSON}?token=expired{SETTINGS}", LESSON + SETTINGS),
        ("/?token=expired#ring.strength=0.3", f"{START}#ring.strength=0.3"),
        ("/login?next=//elsewhere.example/", START),
    ],
)
def test_logging_in_keeps_the_page_and_its_settings(page, shared, link, landing):
    page.goto(shared.origin + link)
    expect(page.get_by_role("heading", name="Join the class")).to_be_visible()
    expect(page.get_by_text("The token in your link is wrong")).to_have_count(int("token=" in link))
    submit(page, "wrong é")
    expect(page.get_by_role("alert")).to_contain_text("That token is wrong")
    submit(page, f" {shared.query.removeprefix('token=')} ")
    page.wait_for_url(shared.page(landing), wait_until="domcontentloaded")

    assert page.goto(f"{shared.origin}/logout").ok and "You are logged out" in page.inner_text("main")
    page.goto(shared.origin)
    expect(page.get_by_role("heading", name="Join the class")).to_be_visible()


def test_a_full_house_is_explained_and_a_place_that_comes_free_opens_the_link(page):
    cramped = "capacity.MAX_OPEN_PAGES = 2\n" + (FILE_LIMIT.format(256) if os.name == "posix" else "")
    with (
        dashboard("--host", "127.0.0.1", first=cramped) as server,
        Visitor(server) as first,
        Visitor(server) as second,
    ):
        assert first.open().status == second.open().status == 200
        assert page.goto(server.page(f"{LESSON}?{server.query}{SETTINGS}")).status == 503
        expect(page.get_by_role("alert")).to_contain_text("limit of 2 open pages")
        first.leave()
        page.get_by_role("button", name="Try again").click()
        expect(panel(page, "pra").get_by_label("Share p₃")).to_have_value("0.25")
        assert page.url == server.page(LESSON + SETTINGS)
        # With every place taken, she can still move on, since her own comes free.
        page.get_by_role("link", name="CCS Explorer").click()
        assert_live(page)
        assert server.complaints() == []


RUN_CODE = """([id, code]) => new Promise((done) => {
  const socket = new WebSocket(`ws://${location.host}/api/kernels/${id}/channels`);
  const send = (msg_type, content) => socket.send(JSON.stringify({
    channel: "shell", content, metadata: {}, parent_header: {},
    header: { msg_type, msg_id: msg_type, session: "test", username: "", version: "5.3" },
  }));
  socket.onopen = () => (send("execute_request", { code, silent: false }), send("comm_info_request", {}));
  socket.onmessage = ({ data }) => JSON.parse(data).header.msg_type === "comm_info_reply" && done();
})"""


def test_a_class_can_only_use_the_pages(page, shared, tmp_path):
    assert re.search(r"\?token=[\w-]{16}", shared.link)
    page.goto(shared.link)
    expect(page).to_have_url(shared.page(START))
    assert_live(page)

    for path in (
        "/voila/tree",
        "/voila/api/contents",
        f"/voila/files/{START}",
        "/api/contents",
        "/api/kernels",
    ):
        assert page.request.get(shared.origin + path).status == 404
    scripts = page.locator("script[src$='/voila.js']").get_attribute("src").removesuffix("voila.js")
    for path in (
        f"{scripts}..%2Findex.html.j2",
        "/voila/render/..%2Fpyproject.toml",
        "/voila/templates/ccs/static/..%2Findex.html.j2",
    ):
        assert not page.request.get(shared.origin + path).ok
    page.evaluate(RUN_CODE, [kernel_of(page, shared)[0], f"open({str(tmp_path / 'ran')!r}, 'w')"])
    assert not (tmp_path / "ran").exists()


LATE = """import pathlib, time
from ccs_core.explorer import Beat, Panel, Scene, Slider, Story, View
while pathlib.Path(".hold").exists():
    time.sleep(0.05)
@Scene("One")
def one():
    yield Beat(None, "WORDS")
@Scene("Two")
def two():
    yield Beat(None, "The second scene.")
@Scene("Three")
def three():
    while not panel.values["n"] > 2:
        time.sleep(0.05)
    yield Beat(None, f"Hers is {panel.values['n']}.")
panel = Panel("p", lambda n: View([{"data": [{"y": [n]}]}], f"n is {n}"), {"n": Slider("Size", 2, 1, 9)})
display(Story(one, two, three), panel)"""


def test_the_next_visitor_sees_the_scenes_at_once_but_nothing_old_and_nothing_of_anothers(
    page, newcomer, tmp_path
):
    write_notebook(tmp_path / "a.ipynb", LATE)
    with dashboard("--host", "127.0.0.1", "--dir", str(tmp_path)) as server:
        first = newcomer()
        first.goto(server.link)
        deck = ready(first.locator(".ccs-deck"))
        Hand(first).press(deck, "Next")
        expect(deck).to_contain_text("The second scene.")
        panel(first).get_by_label("Size").fill("7")
        Hand(first).press(deck, "Next")
        expect(deck).to_contain_text("Hers is 7.")

        (tmp_path / ".hold").touch()
        page.goto(server.link, wait_until="commit")
        deck = page.locator(".ccs-deck")
        expect(deck).to_contain_text("WORDS")
        expect(deck.get_by_text("Waiting for Python…")).to_be_visible()
        assert kernel_of(first, server)[0] not in page.content() and "Hers is" not in page.content()
        Hand(page).press(deck, "Next")
        expect(deck).to_contain_text("The second scene.")
        page.get_by_label("Size").fill("3")
        (tmp_path / ".hold").unlink()
        expect(panel(page)).to_contain_text("n is 3")
        assert deck.get_attribute("data-scene") == "two" and deck.locator(".ccs-waiting").is_hidden()

        write_notebook(tmp_path / "a.ipynb", LATE.replace('"WORDS"', "f'At {time.time()}'"))
        times = []
        for visitor in first, page:
            visitor.goto("about:blank")
            assert "WORDS" not in Visitor(server).fetch(f"/voila/render/a.ipynb?{server.query}").text
            visitor.goto(server.link, wait_until="commit")
            times.append(ready(visitor.locator(".ccs-deck")).locator(".ccs-caption").inner_text())
        assert times[0] != times[1]
