"""A talk with phones: bets, both games, and what happens to phones in a real room."""

import csv
import re
import shutil

import pytest
from playwright.sync_api import expect

from ..driver import PATIENCE, ROOT, dashboard, kernel_of, kill, serious_faults, slide
from ..hand import LAPTOP, PHONE, Hand
from ..phones import room_link
from ..teacher import write_notebook

GAMES = "13_the_room.ipynb"
SCENE = '''from ccs_core.explorer import Beat, Scene, Story
@Scene("Her bet")
def hers():
    """Her words."""
    yield Beat(None, "Is <b>1</b> more?", guesses=["Yes", "<i>No</i>"])
    yield Beat(None, "Think.")
    yield Beat(None, "It is.", answer="Yes")
Story(hers)'''
ASKING = r"""from ccs_core.explorer import Beat, Scene, Slider, Story
@Scene("Even?", controls={"n": Slider("Number", 3, 1, 9)})
def even(n):
    yield Beat(None, rf"Is {n} even, or $p_i \le \frac12$?", guesses=["Yes", "No"])
    yield Beat(None, answer=["Yes", "No"][n % 2])
Story(even)"""
PANEL = """from ccs_core.explorer import Bet, Panel, Slider, View
Panel("old", lambda: View([]), {}, bet=Bet("How many?", Slider("Guess", 0, 0, 20), lambda: (7, "Seven.")))"""
TOUR = f"""[talk]
heading = "Her talk"
stops = [{{ page = "0.ipynb" }}, {{ page = "{GAMES}" }}, {{ page = "2.ipynb" }}]
[plain]
stops = [{{ page = "1.ipynb" }}, {{ page = "{GAMES}" }}]"""


@pytest.fixture
def device():
    return LAPTOP


@pytest.fixture
def room(browser, tmp_path):
    write_notebook(tmp_path / "0.ipynb", SCENE)
    write_notebook(tmp_path / "1.ipynb", ASKING)
    write_notebook(tmp_path / "2.ipynb", PANEL)
    shutil.copy(ROOT / "notebooks" / GAMES, tmp_path)
    (tmp_path / "tours.toml").write_text(TOUR)
    with dashboard("--room", "127.0.0.1", "--dir", str(tmp_path)) as server:
        yield server
        # One test kills a kernel.
        assert [line for line in server.complaints() if "restarted failed" not in line] == []


@pytest.fixture
def join(browser, room):
    """Gives a phone that has opened the link, and has the next seat."""
    contexts, problems = [], []

    def join():
        contexts.append(browser.new_context(**PHONE))
        phone = contexts[-1].new_page()
        phone.set_default_timeout(PATIENCE * 1000)
        phone.on("pageerror", lambda error: problems.append(error))
        phone.goto(room_link(room))
        expect(phone.get_by_text(f"Seat {len(contexts)}", exact=True)).to_be_visible()
        return phone

    yield join
    for context in contexts:
        context.close()
    assert problems == []


def choose(phone, question, choice):
    expect(phone.get_by_role("heading")).to_have_text(question)
    expect(phone.get_by_role("button", name=choice, exact=True)).to_be_enabled()
    Hand(phone).press(phone, choice)
    expect(phone.get_by_role("status")).to_contain_text(f"You chose “{choice}”")


def press(page, times=1):
    for _ in range(times):
        slide(page)
        page.keyboard.press("PageDown")


def says(page, *words):
    for each in words:
        expect(page.locator(".presenting, body:not(.ccs-page) main")).to_contain_text(each)


def test_a_talk_with_phones(page, room, join):
    page.goto(room.page("0.ipynb#tour=talk"))
    one, two, sleeper, leaver = (join() for _ in range(4))
    says(page, "4 have joined", room_link(room).removeprefix("http://"))

    press(page)
    for phone, guess in (one, "<i>No</i>"), (one, "Yes"), (two, "Yes"), (leaver, "<i>No</i>"):
        choose(phone, "Is <b>1</b> more?", guess)
    expect(page.locator("[data-votes]")).to_have_text("3 of 4 have answered")
    assert serious_faults(one) == []
    page.keyboard.press("j")
    expect(page.get_by_role("dialog", name="Join the room")).to_contain_text("4 have joined")
    # The first press takes the invitation away.
    press(page, 2)
    says(sleeper, "Closed")
    assert "answer" not in one.locator("main").inner_text() + slide(page).inner_text()
    press(page)
    says(page, "✓ Yes · 2 votes", "<i>No</i> · 1 vote")
    says(one, "The answer: Yes")

    sleeper.context.set_offline(True)
    says(sleeper, "cannot be reached")
    press(page)
    says(two, "You are creator 2", "You pay 25 points × your effort")
    for phone, effort in (one, "0.5"), (two, "0.5"), (leaver, "1"):
        choose(phone, "Round 1", effort)
    leaver.close()
    two.reload()
    says(two, "You chose “0.5”")
    sleeper.context.set_offline(False)
    choose(sleeper, "Round 1", "0")
    page.reload()
    expect(page.locator("[data-votes]")).to_have_text("4 of 4 have answered")
    press(page)
    # Creator 1 gets 1/(1 + 2x₂) if she works at all, and ½ if not. So 0.5 gets (50 + 33.3)/2 − 12.5.
    says(one, "You got 29.2 points", "“0” would have got you 50.")
    says(sleeper, "You got 50 points", "No choice would have done better")
    # Creator 2 gets ½ against either, less 12.5. With 0.25 she would get (33.3 + 50)/2 − 6.25, which is less.
    says(two, "You got 37.5 points", "No choice would have done better: “0.75” would have got you 36.2.")
    # Welfare is x₁(½ + x₂), with means of 0.25 and 0.75.
    says(page, "4 of 4 answered", "Welfare is 0.31", "2 of 4 would have gained", "One room")

    press(page)
    for phone in one, sleeper:
        choose(phone, "Round 2", "1")
    press(page)
    says(page, "Nobody answered as creator 2")
    press(page, 2)
    says(page, "Nobody answered, so")
    press(page)
    choose(one, "Round 4", "1")
    choose(two, "Round 4", "0.75")
    press(page)
    # Under PRA they get 60 × ½ − 25, and 40 × 0.75 − 18.75.
    says(one, "You got 5 points")
    says(two, "You got 11.2 points", "“1” would have got you 15.")
    says(sleeper, "You did not answer")

    press(page, 4)
    says(one, "Working costs you 10 points")
    late = join()
    says(late, "It earns you 12.5 ×", "at least 80%")
    for phone, choice in (one, "Work"), (two, "Rest"), (sleeper, "Work"), (late, "Work"):
        choose(phone, "Round 1", choice)
    press(page)
    # Three of the four who answered work, so each gets 12.5 × 0.75 − 10. Seat 2 would have made it all four.
    says(late, "You got −0.625 points", "“Rest” would have got you 0.")
    says(two, "You got 0 points", "“Work” would have got you 2.5.")
    says(page, "4 of 5 answered. Of them, 3 worked.")

    page.keyboard.press("j")
    with page.expect_download() as download:
        Hand(page).click(page.get_by_role("link", name="Download the answers"))
    rows = csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines())
    columns = "seat", "answer", "role", "payoff"
    assert [" ".join(map(row.get, columns)) for row in rows if row["rule"] == "prices with a margin"] == [
        "1 Work 1 -0.625",
        "2 Rest 2 0",
        "3 Work 3 -0.625",
        "5 Work 5 -0.625",
    ]
    Hand(page).click(page.get_by_label("simulated creators"))
    page.keyboard.press("j")
    page.reload()
    says(page, "Simulated creators, not people", "replies best to the last round")

    page.keyboard.press("l")
    page.locator(".ccs-overlay li button").last.click()
    late.get_by_role("combobox", name="How many?").select_option("7")
    expect(page.locator("[data-votes]")).to_have_text("1 of 5 have answered")
    page.keyboard.press("PageDown")
    says(page, "✓ 7 · 1 vote")
    late.reload()
    expect(late.get_by_role("combobox")).to_have_value("7")


def test_a_room_whose_surroundings_fail(page, room, join):
    page.add_init_script(
        "Object.defineProperty(window, 'sessionStorage', {get() { throw new Error('blocked') }})"
    )
    page.goto(room.page("0.ipynb#tour=plain"))
    says(page, room_link(room).removeprefix("http://"))
    one, two = join(), join()
    Hand(page).press(slide(page), "Join (J)")
    expect(page.get_by_role("dialog", name="Join the room")).to_contain_text("2 have joined")
    page.keyboard.press("b")
    expect(page.get_by_role("dialog", name="Join the room")).to_have_css("background-color", "rgb(0, 0, 0)")
    press(page, 2)

    # A tunnel loses her first try, and a translator rewrites her page.
    one.route(
        "**/seat", lambda route: route.fulfill(status=502, content_type="text/plain", body="Bad"), times=2
    )
    choose(one, "Is 3 even, or pᵢ ≤ 1/2?", "Yes")
    one.get_by_role("heading").evaluate("h => h.textContent = 'Translated'")
    choose(one, "Translated", "No")
    expect(page.locator("[data-votes]")).to_have_text("1 of 2 have answered")
    slide(page).get_by_label("Number").fill("4")
    expect(page.locator("[data-votes]")).to_have_text("0 of 2 have answered")

    press(page, 2)
    for phone in one, two:
        choose(phone, "Round 1", "0.5")
    expect(page.locator("[data-votes]")).to_have_text("2 of 2 have answered")
    slide(page)
    kill([kernel_of(page, room)[1]])
    two.route("**/seat", lambda route: route.abort())
    Hand(two).press(two, "1")
    choose(one, "Round 1", "1")
    says(page, "Python has stopped")
    page.keyboard.press("PageDown")
    says(page, "This scene needs Python")
    says(one, "Closed")
    two.unroute("**/seat")
    says(two, "“1”, for “Round 1”, did not count. Too late", "“0.5” counts")


def test_paper_has_the_simulated_games_until_the_room_has_played(page, room):
    page.goto(room.page(GAMES))
    expect(page.locator("[data-votes]")).to_have_text("0 of 0 have answered")
    page.evaluate("() => { window.print = () => (window.asked = true) }")
    page.keyboard.press("Control+p")
    page.wait_for_function("window.asked")
    printed = " ".join(page.locator(".ccs-handout").all_text_contents())
    assert printed.count("Simulated creators, not people") == 2 and not re.search(
        "Nobody ans|not a study", printed
    )
