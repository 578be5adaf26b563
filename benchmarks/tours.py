"""From a press of the clicker to the painted beat, and from a step of each scene's slider to its redraw.

The speaker starts as soon as the page responds, and stays on each beat for the seconds given (default: 1).
Then she asks to print each tour as soon as it has opened, with nothing computed.
"""

import sys
import time
from statistics import median

from playwright.sync_api import Page

from tests.driver import START, chromium, dashboard, slide

# A scene that is still being computed counts until it is complete. Its words and drafts show sooner.
TIMED = """async (deck, key) => {
  const input = key && deck.querySelector(`[data-key=${key.name}] input`);
  const start = performance.now();
  const paint = () => new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
  const until = (ready) => new Promise((done) => {
    const watch = new MutationObserver(() => ready() && done(watch.disconnect()));
    watch.observe(deck, { attributeFilter: ["data-drawn"] });
  }).then(paint).then(() => performance.now() - start);
  const drawn = until(() => deck.ccsDeck.stop.scene?.beats);
  const complete = until(() => deck.getAttribute("aria-busy") === "false");
  if (input) input.stepUp(key.direction), input.dispatchEvent(new Event("input"));
  else deck.dispatchEvent(new KeyboardEvent("keydown", { key: "PageDown", bubbles: true }));
  return [await drawn, await complete, deck.dataset.scene];
}"""


def steps(page: Page, name: str, pause: float) -> None:
    page.locator(".ccs-deck[data-connected]").wait_for()
    page.locator(f'.ccs-tours a[href$="={name}"]').click()
    times = []
    while slide(page).locator(".ccs-next").is_enabled():
        page.wait_for_timeout(1000 * pause)
        times.append(slide(page).evaluate(TIMED, None))
    drawn, complete = (max(times, key=lambda each: each[k]) for k in (0, 1))
    print(
        f"{name}: {len(times)} steps, median {median(each[0] for each in times):.0f} ms, at most "
        f"{drawn[0]:.0f} ms ({drawn[2]}); complete after at most {complete[1]:.0f} ms ({complete[2]})"
    )


def sliders(page: Page) -> None:
    """Going back through the tour, so that all has been computed."""
    seen = set()
    while (shown := slide(page)).get_by_role("button", name="Back", exact=True).is_enabled():
        scene = shown.get_attribute("data-scene")
        for field in [] if scene in seen else shown.locator(".ccs-field:has([type=range])").all():
            way = field.locator("input").evaluate(
                "({ value, min, step }) => value - min < 1.5 * step ? 1 : -1"
            )
            keys = [
                {"name": field.get_attribute("data-key"), "direction": way * k} for k in (1, 1, -1, -1) * 3
            ]
            times = [shown.evaluate(TIMED, key)[1] for key in keys]
            print(f"{scene}, {keys[0]['name']}: median {median(times):.0f} ms, at most {max(times):.0f} ms")
        seen.add(scene)
        page.keyboard.press("PageUp")


def printing(page: Page) -> None:
    page.locator(".presenting").wait_for()
    page.evaluate("() => { window.print = () => (window.asked = true) }")
    start = time.perf_counter()
    page.keyboard.press("Control+p")
    page.get_by_role("progressbar", name="Progress").wait_for()
    shown = time.perf_counter() - start
    page.wait_for_function("window.asked", timeout=120_000)
    done, slides = time.perf_counter() - start, page.locator(".ccs-slides .ccs-slide").count()
    print(f"printing {slides} slides: progress shows after {shown:.1f} s, and the dialog after {done:.1f} s")


if __name__ == "__main__":
    with dashboard() as server, chromium() as browser:
        page = browser.new_page(viewport={"width": 1920, "height": 1080})
        for tour in ("reviewer", "seminar", "proofs", "further"):
            page.goto("about:blank")
            page.goto(server.page(START))
            steps(page, tour, float(sys.argv[1]) if sys.argv[1:] else 1)
            sliders(page)
        for tour in ("reviewer", "seminar"):
            page.goto("about:blank")
            page.goto(server.page(f"{START}#tour={tour}"))
            printing(page)
