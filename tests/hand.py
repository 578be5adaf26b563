"""A reader's hand. It scrolls only by the wheel or a finger, and presses only what is in sight and uncovered.

A locator's own click scrolls by script, and so reaches what no reader can.
Here a locator only says where to look.
"""

from pathlib import Path
from typing import Any

from playwright.sync_api import Locator, Page, expect

# What is left of a small laptop and of a phone, once the browser has its bars.
LAPTOP: Any = {"viewport": {"width": 1280, "height": 600}}
PHONE: Any = {"viewport": {"width": 390, "height": 664}, "has_touch": True, "is_mobile": True}
MOST_SCROLLS, MOST_IN_VAIN = 60, 3
SWIPE_PX, SWIPE_STEPS = 300, 6
THUMB_PX, MARGIN_PX = 16, 20

# Where the element is, once it has come to rest.
LOOK = """async (element) => {
  const frame = () => new Promise(requestAnimationFrame);
  const place = () => JSON.stringify(element.getClientRects()[0]);
  for (let last, still = 0; still < 3; last = place(), await frame()) {
    still = last === place() ? still + 1 : 0;
  }
  const { left, right, top, bottom } = element.getClientRects()[0];
  const [x, y] = [(left + right) / 2, (top + bottom) / 2];
  const whole = (top >= -1 && bottom <= innerHeight + 1) || bottom - top > innerHeight / 2;
  return { x, y, left, right, top, seen: whole && element.contains(document.elementFromPoint(x, y)) };
}"""


class OutOfReach(AssertionError):
    pass


class Hand:
    """A finger on a page that was made with `has_touch`, and otherwise a mouse."""

    def __init__(self, page: Page) -> None:
        self.page = page
        self.finger = (
            page.context.new_cdp_session(page) if page.evaluate("navigator.maxTouchPoints") else None
        )

    def look(self, target: Locator) -> dict[str, Any]:
        expect(target).to_be_visible()
        return target.evaluate(LOOK)

    def sees(self, target: Locator) -> bool:
        return self.look(target)["seen"]

    def scroll(self, x: float, y: float, right: float, down: float) -> None:
        """With the pointer or the finger at (x, y)."""
        if self.finger:
            right, down = (max(-SWIPE_PX, min(each, SWIPE_PX)) for each in (right, down))
            return self.stroke(x, y, x - right, y - down)
        self.page.mouse.move(x, y)
        self.page.mouse.wheel(right, down)

    def stroke(self, x: float, y: float, to_x: float, to_y: float) -> None:
        parts = [k / SWIPE_STEPS for k in range(1, SWIPE_STEPS + 1)]
        path = [{"x": x + (to_x - x) * part, "y": y + (to_y - y) * part} for part in parts]
        if not self.finger:
            self.page.mouse.move(x, y)
            self.page.mouse.down()
            self.page.mouse.move(to_x, to_y, steps=SWIPE_STEPS)
            return self.page.mouse.up()
        self.finger.send(
            "Input.dispatchTouchEvent", {"type": "touchStart", "touchPoints": [{"x": x, "y": y}]}
        )
        for point in path:
            self.finger.send("Input.dispatchTouchEvent", {"type": "touchMove", "touchPoints": [point]})
        # A finger that rests before it lifts does not fling the page.
        self.page.wait_for_timeout(100)
        self.finger.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    def reach(self, target: Locator) -> dict[str, Any]:
        """Scroll until it is in sight, and say where it is."""
        width, height = self.page.evaluate("[innerWidth, innerHeight]")
        at, in_vain = self.look(target), 0
        for _ in range(MOST_SCROLLS):
            if at["seen"]:
                return at
            x, y = at["x"], at["y"]
            if 0 < y < height and not MARGIN_PX < x < width - MARGIN_PX:
                self.scroll(width / 2, y, x - width / 2, 0)
            else:
                # Low on the screen, since a phone keeps a figure at its top.
                self.scroll(max(MARGIN_PX, min(x, width - MARGIN_PX)), height / 2, 0, y - 0.7 * height)
            at = self.look(target)
            in_vain = in_vain + 1 if (x, y) == (at["x"], at["y"]) else 0
            if in_vain > MOST_IN_VAIN:
                break
        raise OutOfReach(f"{target} stays at ({at['x']:.0f}, {at['y']:.0f}), out of sight or covered")

    def click(self, target: Locator) -> None:
        at = self.reach(target)
        (self.page.touchscreen.tap if self.finger else self.page.mouse.click)(at["x"], at["y"])

    def press(self, within: Locator | Page, name: str) -> None:
        self.click(within.get_by_role("button", name=name, exact=True).first)

    def drag(self, slider: Locator, part: float) -> None:
        """Take the thumb to this part of its track."""
        at = self.reach(slider)
        now = slider.evaluate("({ value, min, max }) => (value - min) / (max - min)")
        start, length = at["left"] + THUMB_PX / 2, at["right"] - at["left"] - THUMB_PX
        self.stroke(start + now * length, at["y"], start + part * length, at["y"])

    def upload(self, field: Locator, file: Path) -> None:
        with self.page.expect_file_chooser() as dialog:
            self.click(field)
        dialog.value.set_files(file)

    def scroll_over(self, figure: Locator) -> float:
        """How far the page goes back up, for a small turn or swipe on the middle of the figure."""
        at = self.reach(figure)
        self.scroll(at["x"], at["y"], 0, -100)
        self.page.wait_for_timeout(200)
        return self.look(figure)["y"] - at["y"]

    def read_through(self) -> None:
        """To the foot of the page, and back to its top."""
        self.reach(self.page.locator("body > footer"))
        self.reach(self.page.locator(".ccs-brand"))
