// The speaker's second window: her notes, the next beat, and a clock against the plan.
// It is an empty window that this page fills, so it needs no server, no kernel and no messages.
import { chapterLabel, minutesOf } from "./chapters.js";
import { actionOf } from "./clicker.js";
import { button, make } from "./dom.js";
import { LOST } from "./kernel.js";
import { IN_NOTEBOOK } from "./link.js";
import { drawSheet } from "./printing.js";

/** @import { Deck, Stop } from "./chapters.js" */

const CLOCK_TICK_MS = 500;
/** The next beat is drawn after the room has seen this one. */
const PREVIEW_AFTER_MS = 150;
const SHEET_PX = 1280;

/**
 * Such as 7:05.
 * @param {number} minutes
 */
function onTheClock(minutes) {
  const seconds = Math.floor(minutes * 60 + 0.01);
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
}

/**
 * The minutes of the talk at which the present scene should begin and end.
 * @param {Deck} deck
 */
function plannedFor(deck) {
  const { stops, stop } = deck.home ?? deck;
  const index = stops.indexOf(stop);
  return [minutesOf(stops.slice(0, index)), minutesOf(stops.slice(0, index + 1))];
}

/**
 * The stop and the beat that the next press brings, if there is one.
 * @param {Deck} deck
 * @returns {[Stop | undefined, number]}
 */
function beatAfter({ stops, stop, index, beat, length, home }) {
  if (beat + 1 < length) return [stop, beat + 1];
  return home && !stops[index + 1] ? [home.stop, Math.min(home.beat, home.stop.scene.beats?.length - 1)] : [stops[index + 1], 0];
}

/**
 * A style sheet for another window. It goes by the rules, since those of plotly.js are in no element's text.
 * @param {CSSStyleSheet} sheet
 */
function copyOfSheet(sheet) {
  if (sheet.href) return make("link", { rel: "stylesheet", href: sheet.href });
  return make("style", {}, [...sheet.cssRules].map((rule) => rule.cssText).join("\n"));
}

class Speaker {
  constructor() {
    /** @type {Window | null} */
    this.window = null;
    /** @type {Deck | null} */
    this.deck = null;
    /**
     * When minute 0 of a tour was. The browser's history keeps it through a reload.
     * @type {{tour?: string, start: number} | undefined}
     */
    this.clock = history.state?.ccsClock;
    this.previewing = 0;
    /** @type {Set<CSSStyleSheet>} */
    this.copied = new Set();
    this.parts = {
      clock: make("b", { role: "timer" }),
      pace: make("b"),
      plan: make("span"),
      where: make("span", { className: "ccs-chapter" }),
      title: make("h1"),
      caption: make("p"),
      notes: make("div", { className: "ccs-notes" }),
      coming: make("h2"),
      next: make("div", { className: "ccs-coming", inert: true }),
      blank: button("", () => this.deck?.presenting && this.deck.press("black")),
      list: make("nav", { className: "ccs-overlay", "aria-label": "Scenes", hidden: true }),
      hint: make("p"),
    };
    document.addEventListener("ccs-drawn", (event) => this.follow(/** @type {CustomEvent} */ (event).detail.deck));
    // Each entry of the history has the clock of its own day, so Back must be told of the present one.
    window.addEventListener("popstate", () => this.keepClock());
    // Its buttons would outlive the page that they drive.
    window.addEventListener("pagehide", () => this.window?.close());
  }

  get isOpen() {
    return Boolean(this.window && !this.window.closed);
  }

  /**
   * Returns whether the browser allowed it.
   * @param {Deck} deck
   */
  open(deck) {
    this.deck = deck;
    if (!this.isOpen) {
      this.window = window.open("", "", "popup,width=1100,height=620");
      if (!this.window) return false;
      this.furnish(this.window);
    }
    this.window?.focus();
    this.show(deck);
    return true;
  }

  /** @param {Window} other */
  furnish(other) {
    const { clock, pace, plan, where, title, caption, notes, coming, next, blank, hint, list } = this.parts;
    const moves = [
      button("Set the clock to this scene", () => this.deck && this.setClock(this.deck)),
      blank,
      button("Scenes (L)", () => this.showList(list.hidden)),
      button("Back", () => this.deck?.press("back")),
      button("Next", () => this.deck?.press("next")),
    ];
    // A button that kept the focus would take the next Space for itself.
    for (const each of moves) each.onmousedown = (/** @type {Event} */ event) => event.preventDefault();
    // Without a doctype the window would be laid out in quirks mode.
    other.document.write('<!DOCTYPE html><html lang="en"><title>Notes · CCS Explorer</title><body>');
    other.document.close();
    this.copied.clear();
    list.hidden = true;
    this.copyStyles(other);
    other.document.body.className = "ccs-ui ccs-speaker";
    other.document.body.append(
      make("header", {}, clock, make("div", {}, pace, plan), make("div", { className: "ccs-row" }, ...moves)),
      list,
      make("main", {}, make("section", { tabIndex: 0 }, where, title, caption, notes), make("section", {}, coming, next, hint)),
    );
    other.addEventListener("keydown", (event) => this.passOn(event));
    other.addEventListener("resize", () => this.scalePreview());
    // A reload would leave it empty.
    other.addEventListener("pagehide", () => other.close());
    other.setInterval(() => this.showClock(), CLOCK_TICK_MS);
  }

  /** @param {Window} other */
  copyStyles(other) {
    for (const sheet of document.styleSheets) {
      if (!this.copied.has(sheet)) other.document.head.append(copyOfSheet(sheet));
      this.copied.add(sheet);
    }
  }

  /**
   * Her own list of scenes, which the room does not see.
   * @param {boolean} shown
   */
  showList(shown) {
    const { list } = this.parts;
    list.hidden = !shown;
    list.replaceChildren(shown ? this.deck?.contents(() => this.showList(false)) : "");
    list.querySelector("[aria-current]")?.focus();
  }

  /**
   * A key does here what it does on the slides. Some clickers send F5, to start a show.
   * @param {KeyboardEvent} event
   */
  passOn(event) {
    const pressesButton = /** @type {Element} */ (event.target).matches("button") && [" ", "Enter"].includes(event.key);
    if (pressesButton) return;
    const [action, { list }] = [actionOf(event, "talk", ""), this.parts];
    if (action === "list" || (action === "leave" && !list.hidden)) return this.showList(list.hidden);
    if (action) this.showList(false);
    const slides = document.querySelector(".presenting") ?? this.deck?.element;
    if (!slides?.dispatchEvent(new KeyboardEvent("keydown", event)) || event.key === "F5") event.preventDefault();
  }

  /**
   * The clock starts at the first scene that is presented, whether or not the window is open.
   * @param {Deck} deck
   */
  follow(deck) {
    if (deck.presenting) {
      this.deck = deck;
      if (this.clock && this.clock.tour !== deck.tour?.name) this.clock = undefined;
      if (!this.clock && !deck.stop.front) this.setClock(deck);
    }
    if (deck === this.deck && this.isOpen) this.show(deck);
  }

  /** @param {Deck | null} deck Without one, or on a title screen or an outline, the clock goes back to 0 and waits. */
  setClock(deck) {
    this.clock = deck && !deck.stop.front ? { tour: deck.tour?.name, start: Date.now() - plannedFor(deck)[0] * 60_000 } : undefined;
    this.keepClock();
    this.showClock();
  }

  keepClock() {
    if (!IN_NOTEBOOK) history.replaceState({ ...history.state, ccsClock: this.clock }, "");
  }

  showClock() {
    if (!this.deck || !this.isOpen) return;
    const { clock, pace, plan, blank, hint } = this.parts;
    const now = this.clock ? (Date.now() - this.clock.start) / 60_000 : 0;
    const [from, to] = plannedFor(this.deck);
    const whole = minutesOf((this.deck.home ?? this.deck).stops);
    const [late, early] = [now - to, from - now].map((minutes) => (this.clock && whole ? Math.floor(minutes) : 0));
    clock.textContent = onTheClock(now);
    const verdict = late > 0 ? `${late} min behind` : early > 0 ? `${early} min ahead` : whole ? "On time" : "";
    pace.textContent = this.clock ? verdict : "Starts with the first scene";
    pace.className = late > 0 ? "bad" : "good";
    plan.textContent = to > from ? `This scene: ${onTheClock(from)} to ${onTheClock(to)}, of ${onTheClock(whole)}` : "";
    blank.textContent = this.deck.covers.has("black") ? "The screen is black. Show it (B)" : "Black screen (B)";
    hint.textContent =
      (this.deck.lost && LOST) ||
      (this.deck.covers.top && "Something covers the scene. The next press takes it away.") ||
      (document.fullscreenElement ? "" : "For full screen, move the slides to the projector and press F in their window.");
  }

  /** @param {Deck} deck */
  show(deck) {
    const { where, title, caption, notes } = this.parts;
    const { stop, length } = deck;
    const beat = Math.min(deck.beat, length - 1);
    where.textContent = chapterLabel(deck, stop);
    title.textContent = `${stop.scene?.spec.title ?? stop.name ?? ""}${length > 1 ? ` (${beat + 1}\u00a0of\u00a0${length})` : ""}`;
    // Python has escaped the caption.
    caption.innerHTML = stop.scene?.beats?.[beat]?.caption ?? "";
    notes.textContent = stop.scene?.spec.notes ?? "";
    this.showClock();
    const turn = ++this.previewing;
    this.window?.setTimeout(() => turn === this.previewing && this.preview(deck, turn), PREVIEW_AFTER_MS);
  }

  /**
   * plotly.js draws only in its own window, so the slide is drawn here, out of sight, and copied over.
   * @param {Deck} deck
   * @param {number} turn
   */
  async preview(deck, turn) {
    const page = beatAfter(deck)[0]?.page;
    if (page) await deck.fill(page);
    const [stop, beat] = beatAfter(deck);
    await stop?.scene?.load();
    const home = document.body.appendChild(make("div", { className: "ccs-preview", "aria-hidden": "true", inert: true }));
    const slide = stop && turn === this.previewing ? await drawSheet(home, deck, stop, beat) : null;
    if (turn === this.previewing && this.window && this.isOpen) {
      this.copyStyles(this.window);
      this.parts.coming.textContent = stop ? (beat ? "Next beat" : "Next scene") : "This is the last beat";
      this.parts.next.replaceChildren(...home.cloneNode(true).childNodes);
      this.scalePreview();
    }
    slide?.plot.remove();
    home.remove();
  }

  scalePreview() {
    this.parts.next.style.setProperty("--scale", String(this.parts.next.clientWidth / SHEET_PX));
  }
}

// In JupyterLab each widget loads these files anew, and all share one window.
const shared = /** @type {{ccsSpeaker?: Speaker}} */ (window);
shared.ccsSpeaker ??= new Speaker();
export const speaker = shared.ccsSpeaker;
