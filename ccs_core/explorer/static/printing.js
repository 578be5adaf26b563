// What a page prints: a tour or a presentation as slides, and otherwise its handout.
// Both are laid out only for as long as the page is printed.
import { chapterLabel } from "./chapters.js";
import { button, make } from "./dom.js";
import { fitText } from "./fit.js";
import { handout } from "./handout.js";
import { IN_NOTEBOOK } from "./link.js";
import { Slide } from "./slide.js";

/** @import { Deck, Stop } from "./chapters.js" */

const PRINT_POLL_MS = 100;
// Only a page's own rule can choose the paper, so this comes and goes with the slides.
const SLIDE_PAPER = "@page { size: 1280px 720px; margin: 0; }";

/**
 * Draw a beat as a slide of 16:9, at the end of `home`. Resolves to the slide, once its chart is drawn too.
 * @param {HTMLElement} home
 * @param {Deck} deck
 * @param {Stop} stop
 * @param {number} beat
 */
export async function drawSheet(home, deck, stop, beat) {
  const slide = new Slide();
  const shown = stop.front?.() ?? slide.element;
  const count = `${deck.stops.indexOf(stop) + 1} of ${deck.stops.length}`;
  const bar = make("div", { className: "ccs-bar" }, make("span", { className: "ccs-chapter" }, chapterLabel(deck, stop)), make("span", {}, count));
  home.append(make("div", { className: "ccs-ui ccs-screen" }, shown, bar));
  if (stop.front) fitText(shown);
  else if (stop.scene?.done && stop.scene.beats) await slide.show(stop.scene, beat).catch(() => {});
  else slide.caption.textContent = whyNoSlide(stop);
  return slide;
}

/**
 * One page for each beat, so that a bet comes before its answer. It yields the part that is done.
 * @param {Deck} deck
 * @returns {Generator<number>}
 */
function* layOutSlides(deck) {
  const { stops } = deck;
  const home = make("div", { className: "ccs-slides", "aria-hidden": "true", inert: true }, make("style", {}, SLIDE_PAPER));
  document.body.append(home);
  for (const [place, stop] of stops.entries()) {
    const beats = stop.scene?.done ? (stop.scene.beats ?? []) : [];
    for (let beat = 0; beat < Math.max(beats.length, 1); beat++) drawSheet(home, deck, stop, beat);
    yield (place + 1) / stops.length;
  }
}

/** @param {Stop} stop */
function whyNoSlide({ page, name, scene, panel, problem }) {
  if (panel) return `Here the tour shows the sandbox “${name}” of ${page}, which needs the live page.`;
  return problem || scene?.problem || `“${scene?.spec.title ?? name ?? page}” is still being computed. Ctrl-P waits for it.`;
}

/** @returns {Deck[]} */
function decksOnPage() {
  return [...document.querySelectorAll(".ccs-deck")].map((element) => /** @type {Element & {ccsDeck: Deck}} */ (element).ccsDeck);
}

class Printer {
  constructor() {
    /** @type {Generator<number> | null} */
    this.paper = null;
    /** @type {HTMLElement | null} */
    this.status = null;
  }

  listen() {
    // The browser's own menu does not wait, so it gets all that has been computed by then.
    window.addEventListener("beforeprint", () => {
      this.paper ??= this.layOut();
      while (!this.paper.next().done);
    });
    // Not when print media ends, since the dialog leaves it between its passes.
    window.addEventListener("afterprint", () => this.clear());
  }

  /** The deck whose slides are wanted, if any. */
  get talk() {
    return decksOnPage().find((deck) => deck.tour || (deck.presenting && deck.story));
  }

  get decks() {
    return this.talk ? [this.talk] : decksOnPage().filter((deck) => deck.story);
  }

  /** @returns {Generator<number>} */
  *layOut() {
    if (this.talk) return yield* layOutSlides(this.talk);
    for (const deck of this.decks) handout(deck.story, deck.element);
    yield 1;
  }

  /** The part of what will be printed that has been computed. Without Python, there is no more to wait for. */
  computed() {
    if (document.readyState === "loading") return 0;
    const stops = this.decks.flatMap((deck) => (deck.lost ? [] : deck.stops));
    const done = stops.filter(({ scene, panel, problem }) => scene?.done || panel || problem).length;
    const table = !this.talk && document.querySelector(".ccs-panel[aria-busy=true]:not(.stale) .ccs-table a");
    return table || done < stops.length ? done / (stops.length + 1) : 1;
  }

  /** Wait for every scene, with progress in view, and then open the dialog. */
  async print() {
    if (this.status) return;
    const [words, bar] = [make("span"), make("progress", { "aria-label": "Progress" })];
    const status = make("div", { className: "ccs-printing", role: "status" }, words, bar, button("Cancel", () => this.clear()));
    this.status = status;
    const { element } = this.talk ?? this.decks[0];
    element.append(status);
    // Or else the speaker's next Space would press Print again.
    element.focus({ preventScroll: true });
    /**
     * Resolves to whether she still wants to print.
     * @param {string} doing
     * @param {number} part
     * @param {number} ms
     */
    const report = async (doing, part, ms) => {
      words.textContent = doing;
      bar.value = part;
      await new Promise((wake) => setTimeout(wake, ms));
      return this.status === status;
    };
    while (this.computed() < 1) {
      for (const deck of this.decks) deck.prepare();
      if (!(await report("Computing the scenes to print…", this.computed(), PRINT_POLL_MS))) return;
    }
    this.paper = this.layOut();
    for (const part of this.paper) if (!(await report("Laying out the pages…", part, 0))) return;
    if (!(await report("Opening the print dialog…", 1, PRINT_POLL_MS))) return;
    status.remove();
    this.status = null;
    window.print();
  }

  clear() {
    this.status?.remove();
    this.status = this.paper = null;
    for (const part of document.querySelectorAll(".ccs-handout, .ccs-slides")) part.remove();
  }
}

export const printer = new Printer();
if (!IN_NOTEBOOK) printer.listen();
