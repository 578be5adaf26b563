"""What a tour must do on any host."""

from urllib.parse import urlencode

from playwright.sync_api import expect

from ccs_core.explorer.course.tours import OURS, RELEASED, load_tours, read_toml

from ..driver import NOTEBOOKS, PROJECTOR, ROOT, give_tour, ready, serious_faults, slide
from ..hand import Hand

OVERFLOW = """(shown) => Math.max(
  ...[shown, ...shown.querySelectorAll(".ccs-side, .ccs-main, .ccs-slide, .ccs-front, .ccs-body, .ccs-rule")]
    .flatMap(e => [e.scrollHeight - e.clientHeight, e.scrollWidth - e.clientWidth]))"""
STATE = f"""(shown) => {{
  const texts = document.createTreeWalker(shown, NodeFilter.SHOW_TEXT);
  const [sizes, chapter] = [[], shown.querySelector(".ccs-chapter")];
  while (texts.nextNode()) {{
    const {{ data, parentElement: owner }} = texts.currentNode;
    const scale = owner.closest(".ccs-picture")?.getScreenCTM().a ?? 1;
    const size = scale * parseFloat(getComputedStyle(owner).fontSize);
    if (data.trim() && owner.checkVisibility()) sizes.push(size);
  }}
  return {{
    scene: shown.dataset.scene,
    chapter: chapter.checkVisibility() ? chapter.textContent : "",
    smallest: Math.min(...sizes),
    overflow: ({OVERFLOW})(shown),
    problem: shown.querySelector(".ccs-notice").textContent,
    whole: Boolean(document.fullscreenElement && window.unloaded === false),
  }};
}}"""
PLAYING = "({ ccsDeck: { tour, stop } }) => [tour.name, stop.scene?.beats && stop.scene.spec.name]"
OUR_TOURS = list(read_toml(OURS))
RELEASED_TOURS = read_toml(ROOT / "tests/data/tours-6679bc3.toml")
AUDITED = {"outline", "worry", "winner_takes_all", "other_rules", "hire", "nowhere", "verdict", "take_home"}
# A screen in CSS pixels, and the smallest text allowed on it. The last is 1366 × 768 under a zoom of 150%.
SCREENS = {(1920, 1080): 20, (1366, 768): 14, (1024, 768): 14, (911, 512): 9}


def screens_of(tour):
    chapters = any(stop["chapter"] for stop in tour["stops"])
    front = ["title", "outline"][: 1 + chapters] if tour.get("heading") else []
    return front + [stop["scene"] for stop in tour["stops"]]


def play_by_hand(hand, deck):
    """Each beat from here to the last, by the Next button. With a mouse, none of them needs the wheel."""
    onward = deck.locator(".ccs-next")
    while True:
        yield ready(deck)
        assert hand.finger or (hand.sees(onward) and deck.evaluate(OVERFLOW) <= 1), deck.evaluate(STATE)
        if deck.locator(".ccs-track i").last.evaluate("last => last.style.cssText.includes('100%')"):
            return
        drawn = deck.get_attribute("data-drawn")
        hand.click(onward)
        expect(deck).not_to_have_attribute("data-drawn", drawn)


def unfit_scenes(page, start, name, screen):
    """Give the tour. Returns each scene that overflows this screen, or whose text is too small on it."""
    if not page.url.startswith(start):
        page.goto(start)
        page.evaluate("window.unloaded = false")
    page.set_viewport_size(dict(zip(PROJECTOR, screen, strict=True)))
    page.locator(".ccs-deck").wait_for()
    hand, tour, seen = Hand(page), load_tours(ROOT / "notebooks")[name], []
    unfit = {}
    chapters = {stop["scene"]: stop["chapter"] for stop in tour["stops"]}
    hand.click(page.get_by_role("link", name=tour["title"]))
    page.wait_for_function("document.fullscreenElement")
    for shown in give_tour(page):
        state = shown.evaluate(STATE)
        assert state["whole"] and not state["problem"], state
        # On a 4:3 screen, a proof's picture gives way to its board.
        least = 11 if (name, screen) == ("proofs", (1024, 768)) else SCREENS[screen]
        if state["overflow"] > 1 or state["smallest"] < least:
            unfit[state["scene"]] = f"{state['overflow']} px over, text of {state['smallest']:.1f} px"
        if state["scene"] in AUDITED - set(seen) and screen == (1366, 768):
            assert serious_faults(page) == []
        seen.append(state["scene"])
        assert chapters.get(state["scene"], "") in state["chapter"], state
    assert list(dict.fromkeys(seen)) == screens_of(tour)
    page.keyboard.press("l")
    titles = slide(page).locator(".ccs-overlay li button")
    assert titles.evaluate_all("all => all.every(e => e.scrollWidth <= e.clientWidth)"), "a title is cut"
    assert hand.sees(titles.last) and "…" not in "".join(titles.all_inner_texts())
    for _ in ("the list", "the tour"):
        page.keyboard.press("Escape")
    page.wait_for_function("!document.fullscreenElement")
    hand.read_through()
    return [f"{scene} at {screen}: {fault}" for scene, fault in unfit.items()]


def go(page, **place):
    """Follow a link to a scene, without loading the page again."""
    page.evaluate("place => location.hash = place", urlencode(place))
    expect(page.locator(".presenting")).to_have_attribute("data-scene", place["scene"])
    return slide(page)


def follow_released_links(page):
    """To each scene of each released tour, wherever that scene is now."""
    for name in ("reviewer", "seminar", "seminar-short"):
        for stop in RELEASED_TOURS[name.removesuffix("-short")]["stops"]:
            if not (stop.get("optional") and name.endswith("-short")):
                shown = go(page, tour=name, lesson=stop["page"], scene=stop["scene"])
                assert shown.evaluate(PLAYING) == [name, stop["scene"]]
    shown = go(page, tour="seminar", lesson=NOTEBOOKS[11], scene="trap", beat=2)
    assert shown.get_attribute("data-beat") == "2"


def follow_numbered_links(page, notebook):
    """The older links, such as #tour=seminar&stop=3, that lead to the page that is open."""
    for name, tour in RELEASED_TOURS.items():
        scenes = {stop["scene"] for stop in tour["stops"] if stop["page"] == notebook}
        for number, (_, scene) in enumerate(read_toml(RELEASED)[name]["numbered"], start=1):
            if scene in scenes:
                page.evaluate("place => location.hash = place", f"tour={name}&stop={number}")
                page.wait_for_function("name => ccsPresentation.deck?.tour.name === name", arg=name)
                expect(page.locator(".presenting")).to_have_attribute("data-scene", scene)
                assert slide(page).evaluate(PLAYING) == [name, scene]


def play_both_games(page):
    shown = go(page, tour="seminar", lesson=NOTEBOOKS[2], scene="winner_takes_all")
    shown.get_by_label("Your effort", exact=True).press("End")
    expect(shown).to_contain_text("That gap of 0.50 is your regret")
    shown = go(page, tour="seminar", lesson=NOTEBOOKS[4], scene="hire")
    for creator, said in (4, "welfare of 0.2"), (5, "do not fit"), (3, "found the best team"):
        shown.get_by_role("button", name=f"Hire creator {creator}").press("Space")
        expect(shown.locator(".ccs-caption")).to_contain_text(said)
    shown = go(page, tour="seminar", lesson=NOTEBOOKS[4], scene="hidden_clique")
    for creator in (1, 3, 4, 6):
        shown.get_by_role("button", name=f"Hire creator {creator}").click()
    expect(shown).to_contain_text("A clique of 4 fills the bar exactly")
