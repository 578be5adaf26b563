// The whole screen, and the place in the address.
//   #scene=price&beat=2                      a lesson's scene, and with present=scenes on the whole screen
//   #tour=seminar&lesson=03_…&scene=price    a tour, which present=0 pauses and sandbox=1 has left for a question
//   …&set-r=0.75&evidence=1:Why              with a slider moved and a card's evidence open, or at proof=…&step=2
//   #tour=seminar&scene=outline              its outline, which is in no lesson
//   #present=2                               the page's second panel
//   #tour=seminar&stop=3                     as released, when each stop was a panel
import { stopsOf } from "./chapters.js";
import { actionOf } from "./clicker.js";
import { course } from "./course.js";
import { make } from "./dom.js";
import { IN_NOTEBOOK, lessonLink, linkEntries, linkShowing, readLink, SHOW_KEY } from "./link.js";
import { speaker } from "./speaker.js";

const LINK_AFTER_MS = 150;

const placeInLink = () => JSON.stringify(linkEntries().filter(([key]) => SHOW_KEY.test(key)));

class Presentation {
  constructor() {
    Object.assign(this, { deck: null, staged: null, tours: {} });
    window.addEventListener("keydown", (event) => this.key(event), true);
    // In full screen the browser keeps Esc for itself, so we see only that it has left. The talk goes on in the window.
    document.addEventListener("fullscreenchange", () => {
      const escaped = !(document.fullscreenElement || this.exiting) && document.hasFocus();
      this.exiting = false;
      if (escaped && this.deck?.covers.top) this.deck.press("leave");
    });
    for (const type of ["wheel", "pointerdown"]) window.addEventListener(type, () => (this.slipped = null), { capture: true, passive: true });
    // A click on the black screen only brings the slide back.
    window.addEventListener("click", () => this.deck?.covers.has("black") && this.deck.press("black"), true);
    document.addEventListener("ccs-present", ({ target }) => this.begin(target.ccsPanel));
    window.addEventListener("hashchange", () => this.follow());
    window.addEventListener("popstate", () => clearTimeout(this.linking));
    document.addEventListener("click", (event) => this.linked(event));
  }

  key(event) {
    const on = (selector) => event.target.closest?.(selector);
    const [talk, inside] = [this.staged?.isConnected ? this.deck : this.slipped, on(".ccs-deck")?.ccsDeck];
    const deck = talk ?? inside ?? (this.joined && !IN_NOTEBOOK && (this.own ?? this.spare));
    const typing = on("input:not([type=range], [type=checkbox]), textarea, [contenteditable=true]");
    const focus = typing ? "text" : on("input, select") ? "slider" : on("button, summary, [role=button]") ? "button" : "";
    const action = actionOf(event, talk ? "talk" : inside ? "scenes" : "page", focus);
    if (action !== "leave") this.slipped = null;
    if (!deck || !(deck.actions[action] || (event.key === "Escape" && deck.covers.top)) || event.defaultPrevented) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    if (talk && !talk.presenting && !["leave", "print"].includes(action)) this.toggle(talk);
    deck.press(action ?? "leave");
  }

  /** Esc may have been a slip. Until the reader turns to the page, the clicker still goes on with the talk. */
  escape() {
    this.slipped = this.deck;
    this.toggle(this.deck);
  }

  /** A tour can start on any page, and only this click may ask for the whole screen. */
  linked(event) {
    const link = event.target.closest?.(".ccs-tours a");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey || !this.joined) return;
    event.preventDefault();
    if (IN_NOTEBOOK) return void window.open(lessonLink(link.getAttribute("href")).href);
    history.pushState(history.state, "", link.hash);
    speaker.setClock(null);
    this.follow();
    this.fullScreen();
  }

  /** A story or a panel has come to the page. */
  join(spec, deck, newDeck) {
    Object.assign(this, { joined: true, newDeck, tours: spec.tours, problems: spec.problems });
    this.own ??= deck;
    if (!IN_NOTEBOOK) this.follow();
  }

  get spare() {
    if (!this.spareDeck) course.offstage((this.spareDeck = this.newDeck()).element);
    return this.spareDeck;
  }

  async follow() {
    const place = Object.fromEntries(linkEntries().map(([key, value]) => [key, value.normalize()]));
    const asked = placeInLink() + Boolean(this.own);
    if (asked === this.followed || IN_NOTEBOOK) return;
    this.followed = asked;
    const beat = place.back ? Infinity : Math.max(parseInt(place.beat) - 1 || 0, 0);
    if (Object.hasOwn(this.tours, place.tour ?? "")) return this.followTour(place, beat);
    if (parseInt(place.present) > 0 || place.present === "last") {
      const { panels } = await course.own();
      const panel = panels.at(parseInt(place.present) - 1 || (place.present === "last" ? -1 : 0));
      return panel && this.begin(panel.get());
    }
    const deck = this.own;
    if (this.deck && (this.deck !== deck || place.present !== "scenes")) this.release();
    if (!deck) return;
    if (deck.tour || deck.home) deck.playOwn();
    const stop = deck.stops.find(({ name }) => name === place.scene);
    if (place.present === "scenes") this.deck = deck;
    deck.go(stop ?? deck.stop, stop ? beat : deck.beat);
    if (place.tour) deck.warn([`There is no tour called ${place.tour}`, ...this.problems].join(". ") + ".");
    if (stop) await this.resume(deck, place);
    if (place.sandbox && this.deck) deck.openSandbox(false);
  }

  /** A link's sliders, its evidence and its proof. Python checks the values. */
  async resume(deck, place) {
    const { scene } = deck.stop;
    if (place.proof && scene?.spec.proof?.length) await deck.toggleProof(place.proof, Math.max(parseInt(place.step) || 0, 0));
    const read = (text, usual) => (typeof usual === "string" ? text : Array.isArray(usual) ? (text.match(/\d+/g) ?? []).map(Number) : Number(text));
    const linked = Object.entries(deck.stop.scene?.spec.defaults ?? {}).filter(([key]) => `set-${key}` in place);
    const value = ([key, usual]) => [key, typeof usual === "boolean" ? place[`set-${key}`] === "true" : read(place[`set-${key}`], usual)];
    if (linked.length) deck.stop.scene.set(Object.fromEntries(linked.map(value)));
    if (place.evidence) deck.cover("evidence", place.evidence);
  }

  async followTour(place, beat) {
    const [deck, tour] = [this.own ?? this.spare, { ...this.tours[place.tour], name: place.tour }];
    if (deck.tour?.name !== tour.name) deck.play(stopsOf(tour), tour);
    Object.assign(deck, { stops: (deck.home ?? deck).stops, home: null });
    if (this.deck && (this.deck !== deck || place.present === "0")) this.release();
    if (place.present !== "0") this.deck = deck;
    const [sandbox, name] = tour.numbered?.[place.stop - 1] ?? [undefined, place.scene];
    const page = sandbox ? course.here : place.lesson;
    const onPage = () => deck.stops.filter((stop) => stop.page === page);
    const named = () => onPage().filter((stop) => stop.name === name || (sandbox && stop.panel?.name === sandbox));
    const first = named()[0] ?? (page && name ? deck.admit(page, name, sandbox) : (onPage()[0] ?? deck.stops[0]));
    await deck.go(first, beat);
    if (deck.stop !== first) return deck.prepare();
    // Only now is it known what the lesson has. The tour may play all of it, and a copy may have only panels.
    const own = named().find(({ guest }) => !guest) ?? (first.problem && onPage().find(({ panel }) => panel));
    if (first.guest && own) {
      deck.stops.splice(deck.index, 1);
      await deck.go(own, beat);
    }
    const set = readLink(sandbox ?? deck.stop.panel?.name);
    if (deck.stop.panel && !set) deck.stop.panel.get().step(Math.min(beat, deck.length - 1));
    await this.resume(deck, place);
    if (deck.stop.scene && !deck.stop.front && (place.sandbox || set)) deck.openSandbox(false, sandbox);
    deck.prepare();
  }

  /** A panel's Present button: it goes on from what the panel shows now, or from where a tour was left. */
  async begin(panel) {
    const deck = this.spare;
    if (deck.tour && deck.stop.panel?.get() === panel) return this.toggle(deck);
    this.fullScreen();
    const { panels } = await course.own(panel.element);
    deck.play(panels.map((each) => ({ page: course.here, name: each.name, panel: each })), null);
    const shown = panel.steps.findIndex(({ preset }) => preset && panel.isAt(preset));
    this.deck = deck;
    deck.go(deck.stops.find((stop) => stop.panel.get() === panel), panel.bet?.open ? 0 : Math.max(shown, panel.bet ? 1 : 0));
    this.remember(deck);
  }

  toggle(deck) {
    if (this.deck === deck) {
      const shown = deck.sandbox ?? deck.stop.panel?.get();
      this.release();
      (shown && !shown.offstage ? shown : deck).element.scrollIntoView({ block: shown ? "start" : "nearest" });
    } else {
      this.deck = deck;
      deck.draw();
      deck.prepare();
      this.fullScreen();
    }
    this.remember(deck);
  }

  endTour(deck) {
    deck.playOwn();
    this.remember(deck);
  }

  release() {
    const { deck } = this;
    deck.covers.clear();
    this.stage(deck, undefined, false);
    this.deck = null;
    deck.draw();
    this.exitFullScreen();
  }

  /** Leave full screen without leaving the presentation. A browser would do so anyway, to show another window. */
  exitFullScreen() {
    if (!document.fullscreenElement || this.exiting) return;
    this.exiting = true;
    document.exitFullscreen();
  }

  /** Put the deck on the whole screen, or a panel in its place. */
  stage(deck, panel, on = true) {
    const element = on ? (panel ?? deck).element : null;
    if (on && panel) {
      panel.frame(deck);
      if (deck.stop.chapter) panel.stage.firstChild.after(make("span", { className: "ccs-chapter" }, deck.chapter.textContent));
    }
    if (element === this.staged) return;
    for (const [each, shown] of [[this.staged, false], [element, true]].filter(([each]) => each)) {
      // Its place stays open, so that the page is where it was afterwards.
      each.parentElement.style.minHeight = shown ? `${each.offsetHeight}px` : "";
      each.classList.toggle("presenting", shown);
      // A popover lies above everything, whatever JupyterLab has wrapped it in.
      each.popover = shown ? "manual" : null;
      // A widget inside a box joins the page a moment after it is drawn.
      if (shown && each.isConnected) each.showPopover?.();
      else if (shown) requestAnimationFrame(() => each.isConnected && each.popover && each.showPopover?.());
    }
    document.documentElement.classList.toggle("ccs-presenting", on);
    (element ?? deck.element).focus({ preventScroll: true });
    [this.staged, element].forEach((each) => each?.ccsPanel?.plots.forEach((plot) => plot.refit()));
    this.staged = element;
  }

  fullScreen() {
    if (!document.fullscreenElement) document.documentElement.requestFullscreen?.().catch(() => {});
  }

  /** A presentation's new scene is a new entry of the history, so Back returns to the last one. */
  remember(deck, anew = false) {
    if (IN_NOTEBOOK) return;
    const { tour, sandbox, presenting, home, covers } = deck;
    const { stop, beat } = home ?? deck;
    const at = { scene: stop.name, ...(beat === Infinity ? { back: 1 } : { beat: beat + 1 }), ...(sandbox && { sandbox: 1 }), evidence: covers.get("evidence") };
    if (home) Object.assign(at, { proof: deck.stop.name, step: Math.min(deck.beat, deck.length - 1) });
    const { values = {}, spec } = deck.stop.scene ?? {};
    for (const [key, value] of Object.entries(values)) if (String(value) !== String(spec.defaults[key])) at[`set-${key}`] = String(value);
    let place = presenting ? { ...at, present: "scenes" } : at;
    if (tour) place = { tour: tour.name, lesson: stop.page, ...at, ...(!presenting && { present: 0 }) };
    else if (!deck.story) place = presenting ? { present: deck.index + 1 } : {};
    history[anew && presenting ? "pushState" : "replaceState"](history.state, "", linkShowing(location.href, place));
    this.followed = placeInLink() + Boolean(this.own);
  }

  /** Browsers limit how often the address may change, so a drag writes it only when it pauses. */
  rememberSliders(deck) {
    clearTimeout(this.linking);
    if (deck.stop.scene.dragged) this.linking = setTimeout(() => this.remember(deck), LINK_AFTER_MS);
  }
}

export const presentation = (window.ccsPresentation ??= new Presentation());
