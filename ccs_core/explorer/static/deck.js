// A list of stops and the place in it: a lesson's scenes, a tour, or the panels of a page.
// A `guest` is a scene that a link names, but the tour lacks. A proof takes the place of the stops, which wait in `home`.
import { chapterLabel, contentsOf, trackOf } from "./chapters.js";
import { Covers, KEYS } from "./clicker.js";
import { course } from "./course.js";
import { button, keepKeys, make } from "./dom.js";
import { fitText, forgetFit, keepFitted } from "./fit.js";
import { LOST, NEVER, waitingNote, watchKernel } from "./kernel.js";
import { IN_NOTEBOOK } from "./link.js";
import { Panel } from "./panel.js";
import { presentation } from "./present.js";
import { printer } from "./printing.js";
import { NOT_HERS, projector } from "../room/projector.js";
import { Slide } from "./slide.js";
import { speaker } from "./speaker.js";
import { Story } from "./story.js";

const PREPARE_AFTER_MS = 1500;

class Deck {
  /** Without a `story`, it is seen only while it presents. */
  constructor(story) {
    Object.assign(this, { story, stops: [], covers: new Covers() });
    this.slide = new Slide({ guessed: () => this.press("next"), explain: (name) => this.cover("evidence", name) });
    this.notice = make("p", { className: "ccs-notice", role: "alert", hidden: true });
    this.overlay = make("div", { className: "ccs-overlay", role: "dialog", tabIndex: -1, hidden: true });
    this.join = make("div", { className: "ccs-join ccs-strip" });
    this.track = make("div", { className: "ccs-track", "aria-hidden": "true" });
    this.chapter = make("span", { className: "ccs-chapter" });
    this.count = make("span", { className: "ccs-count" });
    const pressing = (text, action, more) => button(text, () => this.press(action), more);
    this.buttons = {
      list: pressing("Scenes", "list", { "aria-keyshortcuts": "L" }),
      quit: button("End the tour", () => presentation.endTour(this)),
      keys: pressing("?", "keys", { className: "ccs-help", "aria-label": "Keys", title: "Keys" }),
      print: pressing("Print", "print", { className: "ccs-print", hidden: IN_NOTEBOOK }),
      invitation: pressing("Join", "invitation", { "aria-keyshortcuts": "J" }),
      proof: pressing("Proof", "proof", { "aria-keyshortcuts": "P" }),
      sandbox: pressing("Sandbox", "sandbox", { "aria-keyshortcuts": "S" }),
      present: button("Present", () => presentation.toggle(this)),
      back: pressing("Back", "back"),
      next: pressing("Next", "next", { className: "ccs-next" }),
    };
    const { list, ...others } = this.buttons;
    const bar = make("div", { className: "ccs-bar" }, list, make("div", { className: "ccs-where" }, this.chapter, this.track), this.count, ...Object.values(others));
    this.element = make("section", { className: "ccs-ui ccs-screen ccs-deck", "aria-label": "Scenes", tabIndex: -1 }, this.notice, this.slide.element, this.overlay, this.join, story ? waitingNote() : "", bar);
    this.element.ccsDeck = this;
    keepKeys(this.element);
    keepFitted(this.element, (this.fitted = [this.slide.element, this.overlay]));
    if (story) this.playOwn();
    // A deck with no story of its own has no kernel to watch, but its tour needs the page's.
    else watchKernel({}, NEVER, { lost: (is) => ((this.lost = is), this.draw()) });
  }

  connect(model, signal) {
    this.story.connect(model, signal);
    this.element.dataset.connected = "";
    const lost = (is) => ((this.lost = is), this.draw());
    watchKernel(model, signal, { lost, back: () => this.story.askAgain() });
    if (IN_NOTEBOOK) return;
    setTimeout(() => this.prepare(), PREPARE_AFTER_MS);
  }

  get presenting() {
    return presentation.deck === this;
  }

  get sandbox() {
    return this.covers.get("sandbox");
  }

  get leadsToSandbox() {
    return !(this.presenting || this.tour || this.home || (IN_NOTEBOOK && this.stops.length === 1));
  }

  get index() {
    return this.stops.indexOf(this.stop);
  }

  playOwn() {
    this.play(this.story.scenes.map((scene) => ({ page: course.here, name: scene.spec.name, scene })), null);
    this.go(this.stops[0]);
  }

  play(stops, tour) {
    Object.assign(this, { stops, tour, home: null });
    for (const front of this.fitted.splice(2)) front.remove();
    for (const stop of stops.filter(({ front }) => front)) {
      this.fitted.push((stop.screen = stop.front()));
      this.slide.element.after(stop.screen);
      // The room's invitation joins the title later.
      new MutationObserver(() => stop.screen.hidden || fitText(stop.screen)).observe(stop.screen, { childList: true, subtree: true });
    }
    for (const stop of stops.filter(({ page }) => page === course.here)) {
      stop.scene ??= this.story?.scenes.find(({ spec }) => spec.name === stop.name);
    }
  }

  /** A stop that names no scene stands for all of its lesson's. A lesson with no scenes shows its panels. */
  async fill(page) {
    const { scenes, panels, problem } = await course.lesson(page, this.element);
    const whole = () => (scenes.length ? scenes.map((scene) => ({ name: scene.spec.name, scene })) : panels.map((panel) => ({ name: panel.name, panel })));
    const waiting = this.stops.filter((stop) => stop.page === page && !(stop.scene || stop.panel || stop.problem));
    const chosen = waiting.includes(this.stop) && !this.stop.guest ? this.stop : waiting.find(({ guest }) => !guest);
    for (const stop of waiting) {
      const at = this.stops.indexOf(stop);
      const named = stop.guest || (stop.name && scenes.length);
      const found = whole().filter(({ name, panel }) => !named || name === stop.name || (panel && name === stop.sandbox));
      // An older copy of our lesson lacks the newer scenes, and one that has only panels shows them once.
      const needless = scenes.length ? stop.ours && !found.length && !problem : stop !== chosen && !stop.guest;
      if (needless && this.stops.length > 1) {
        this.stops.splice(at, 1);
        if (stop === this.stop) this.go(this.stops[at] ?? this.stops.at(-1));
        continue;
      }
      const [first, ...rest] = found.map((each) => ({ page, chapter: stop.chapter, minutes: stop.minutes && stop.minutes / found.length, ...each }));
      Object.assign(stop, first ?? { problem: problem || `${page} has no scene${stop.name ? ` called ${stop.name}` : ""}.` });
      this.stops.splice(at + 1, 0, ...rest);
    }
    for (const { link, scene } of this.stops) if (link && scene) link.textContent = scene.spec.title;
  }

  /** A guest stands where it stood when it was part of the tour, or else before the summary. */
  admit(page, name, sandbox) {
    const at = this.stops.findIndex((stop) => stop.page && stop.name === this.tour.left?.[name]) + 1 || this.stops.length - 1;
    const guest = { page, name, sandbox, guest: true, chapter: this.stops[Math.max(at - 1, 0)].chapter };
    this.stops.splice(at, 0, guest);
    return guest;
  }

  /** Compute what lies ahead, one scene at a time, so that no step has to wait. */
  async prepare() {
    if (this.preparing) return;
    this.preparing = true;
    const waits = ({ scene, panel, problem }) => !(scene?.done || panel || problem);
    // After the next few scenes come the lessons, which are quick and have the titles for the list.
    const order = () => {
      const [behind, ahead] = [this.stops.slice(0, this.index).reverse(), this.stops.slice(this.index)];
      return [...ahead.slice(0, 3), ...[...ahead, ...behind].filter(({ scene }) => !scene), ...ahead, ...behind];
    };
    for (let stop; (stop = order().find(waits)); ) {
      await (stop.scene ? stop.scene.load() : this.fill(stop.page));
    }
    this.preparing = false;
    this.element.dataset.prepared = this.tour?.name ?? "";
  }

  /** A `beat` past the end means the last. */
  async go(stop, beat = 0) {
    if (this.home?.stops.includes(stop)) Object.assign(this, { stops: this.home.stops, home: null });
    const elsewhere = this.stop && stop !== this.stop;
    Object.assign(this, { stop, beat });
    this.covers.clear();
    if (elsewhere) this.showTop();
    if (!(stop.scene || stop.panel || stop.problem)) {
      this.draw();
      await this.fill(stop.page);
      if (stop !== this.stop) return;
    }
    if (stop.scene) {
      stop.scene.onchange = () => stop === this.stop && (this.draw(), presentation.rememberSliders(this));
      stop.scene.load();
    }
    await this.draw();
  }

  /** On a phone a scene is taller than the screen, and the reader may have scrolled down the last one. */
  showTop() {
    this.element.scrollTop = this.slide.element.scrollTop = 0;
    if (!this.presenting && this.element.getBoundingClientRect().top < 0) this.element.scrollIntoView();
  }

  /** The number of beats here. A panel has one for its bet, one for the answer and one for each preset. */
  get length() {
    return this.stop.panel?.get().steps.length ?? this.stop.scene?.beats?.length ?? 1;
  }

  /** What each action of clicker.js does here. One that cannot be done leaves its key to the browser. */
  get actions() {
    const covering = (name) => () => this.cover(name);
    const invitation = projector && (projector.heard ? covering("invitation") : () => this.warn(NOT_HERS));
    if (!this.stop) return { invitation };
    return {
      next: () => this.move(1),
      back: () => this.move(-1),
      list: covering("list"),
      keys: covering("keys"),
      black: covering("black"),
      invitation,
      proof: (this.home || this.stop.scene?.spec.proof?.length) && (() => this.toggleProof()),
      sandbox: this.stop.scene && !this.stop.front && (this.stop.scene.spec.sandbox || !this.stop.scene.beats?.[0].board) && (() => this.openSandbox()),
      notes: () => this.openNotes(),
      screen: () => (this.presenting ? presentation.fullScreen() : presentation.toggle(this)),
      print: printer.decks.length && !IN_NOTEBOOK && (() => printer.print()),
      leave: () => (this.home ? this.toggleProof() : this.presenting && presentation.escape()),
    };
  }

  /** A key or a button, in either window. */
  press(action) {
    const { top } = this.covers;
    // Not for a press in the speaker's window, which full screen might cover.
    if (this.presenting && ["next", "back"].includes(action) && document.hasFocus()) presentation.fullScreen();
    const goesOn = this.covers.makeWay(action);
    if (top !== this.covers.top) this.cover();
    if (goesOn) (this.actions[action] || (() => {}))();
  }

  /** Put something on top of the scene, or only show what is there now. */
  cover(name, shown = true) {
    if (name) this.covers.set(name, shown);
    this.draw();
    if (this.stop && (this.story || this.presenting)) presentation.remember(this);
  }

  move(direction) {
    // Until a scene has come, nobody knows how many beats a press would skip.
    const { scene, panel, problem } = this.stop;
    if (!(scene?.done || panel || problem || this.lost) && (direction > 0 || this.beat > 0)) return;
    const { bet } = this.stop.panel?.get() ?? {};
    // The room may have answered a panel's bet without the clicker.
    const answered = direction > 0 && !this.beat && bet && !bet.open && !bet.answer.hidden;
    const beat = Math.min(this.beat, this.length - 1) + direction + (answered ? 1 : 0);
    const next = this.stops[this.index + direction];
    const within = beat >= 0 && beat < this.length;
    if (within) this.jump(this.stop, beat);
    else if (next) this.jump(next, direction > 0 ? 0 : Infinity);
    else if (this.home) this.toggleProof();
    else if (direction > 0 && this.leadsToSandbox) this.openSandbox();
  }

  /** A move that the reader makes. */
  async jump(stop, beat) {
    const elsewhere = stop !== this.stop;
    const going = this.go(stop, beat);
    presentation.remember(this, elsewhere);
    await going;
    if (stop === this.stop && this.presenting) stop.panel?.get().step(Math.min(beat, this.length - 1));
  }

  /** Go to the scene's proof, or to the part of it with this name. Or come back. */
  async toggleProof(name, step = 0) {
    const { stops, stop, beat, home } = this;
    if (home) return this.jump(home.stop, home.beat);
    this.home = { stops, stop, beat };
    this.stops = stop.proof ??= stop.scene.spec.proof.map(([page, name]) => ({ page: page || stop.page, name, guest: true }));
    await this.jump(this.stops.find((each) => each.name === name) ?? this.stops[0], step);
    this.prepare();
  }

  /** On the page the sandbox is further down. Otherwise it takes the screen, until the next press. */
  async openSandbox(preset = true, sandbox = this.stop.scene.spec.sandbox) {
    const { stop } = this;
    const name = stop.scene.spec.preset;
    const { panels } = await course.lesson(stop.page, this.element);
    const panel = (panels.find((each) => each.name === sandbox) ?? panels[0])?.get();
    if (stop !== this.stop) return;
    if (!panel) return this.warn(IN_NOTEBOOK ? "Run the sandbox's cell first." : "This lesson has no sandbox.");
    // It opens on the scene's game. What the speaker sets there stays, until that game changes.
    const hers = Object.entries(stop.scene.values).filter(([key]) => key in panel.spec.controls);
    const settings = { ...new Map(panel.spec.presets).get(name), ...Object.fromEntries(hers) };
    const game = JSON.stringify([stop.name, settings]);
    if (preset && (name || hers.length) && panel.openedFor !== game) panel.restore(settings);
    panel.openedFor = game;
    if (!this.presenting && !panel.offstage) return panel.element.scrollIntoView({ block: "start" });
    this.covers.clear();
    if (!this.presenting) presentation.toggle(this);
    this.cover("sandbox", panel);
  }

  /** The list of scenes, for this window or the speaker's. */
  contents(chosen = () => {}) {
    const { stops, stop: current } = this.home ?? this;
    return contentsOf(stops, (stop) => {
      const title = stop.scene?.spec.title ?? stop.name?.replaceAll("_", " ") ?? stop.page;
      stop.link = button(title, () => (this.jump(stop, 0), chosen()), stop === current ? { "aria-current": "step" } : {});
      return make("li", {}, stop.link);
    });
  }

  /** The list, the keys or a card's evidence, whichever is among the covers. A link may name evidence that is still to come. */
  drawOverlay(beat) {
    const { covers, overlay } = this;
    const cards = this.stop.scene?.beats?.[beat]?.cards ?? [];
    const evidence = cards.flatMap((card, k) => card.evidence.filter(([name]) => `${k + 1}:${name}` === covers.get("evidence")))[0];
    const label = covers.has("list") ? (this.tour?.title ?? "Scenes") : covers.has("keys") ? "Keys" : evidence?.[0];
    const stays = !overlay.hidden && label === overlay.getAttribute("aria-label");
    overlay.hidden = label === undefined;
    if (stays || overlay.hidden) return;
    const key = ([, , keys, what]) => make("li", {}, make("kbd", {}, keys, make("i", {}, ":")), ` ${what}`);
    const content = evidence?.[1].map((text) => make("p", {}, text)) ?? [covers.has("list") ? this.contents() : make("ul", { className: "ccs-keys" }, ...KEYS.map(key))];
    overlay.setAttribute("aria-label", label);
    overlay.replaceChildren(make("h2", {}, label), ...content, button("Back to the scene", () => this.press("leave")));
    return true;
  }

  openNotes() {
    if (!speaker.isOpen) presentation.exitFullScreen();
    if (!speaker.open(this)) this.warn("The browser has blocked the window for your notes. Allow pop-ups for this page, and press N again.");
  }

  warn(text) {
    this.notice.textContent = text;
    this.notice.hidden = !text;
  }

  async draw() {
    const { stop, index, presenting, buttons, home } = this;
    document.documentElement.classList.toggle("ccs-blank", Boolean(presentation.deck?.covers.has("black")));
    projector?.invite(this);
    if (!stop) return;
    const focused = this.element.contains(document.activeElement);
    const beat = Math.min(this.beat, this.length - 1);
    const ends = index === this.stops.length - 1 && beat === this.length - 1;
    const turn = (this.turn = Symbol());
    this.element.setAttribute("aria-busy", "true");
    Object.assign(this.element.dataset, { scene: stop.name ?? "", beat: beat + 1 });
    this.count.textContent = this.stops.length > 1 ? `${index + 1} of ${this.stops.length}` : `Step ${beat + 1} of ${this.length}`;
    const done = (k) => (k < index ? 1 : k > index ? 0 : (beat + 1) / this.length);
    this.track.replaceChildren(...trackOf(this.stops, done));
    this.chapter.textContent = chapterLabel(this, stop);
    const names = { list: "Scenes", sandbox: "Sandbox", invitation: "Join", proof: home ? "End the proof" : "Proof" };
    for (const [action, name] of Object.entries(names)) {
      buttons[action].textContent = presenting ? `${name} (${buttons[action].getAttribute("aria-keyshortcuts")})` : name;
      buttons[action].hidden = !this.actions[action] || (action === "invitation" && !projector.heard);
    }
    buttons.present.textContent = presenting ? "Leave (Esc)" : "Present";
    // A tour with no title screen invites the room on its first.
    this.join.hidden = !(presenting && this.tour && !this.tour.heading && !home && !index && !beat);
    buttons.keys.hidden = !presenting;
    buttons.quit.hidden = presenting || !this.tour;
    buttons.back.disabled = !index && !beat && !home;
    buttons.next.disabled = ends && !this.leadsToSandbox && !home;
    const opened = this.drawOverlay(beat);
    this.warn((this.lost && LOST) || stop.problem || stop.scene?.problem || "");
    const shown = this.overlay.hidden ? (stop.screen ?? this.slide.element) : this.overlay;
    for (const part of this.fitted) part.hidden = part !== shown;
    if (presenting) presentation.stage(this, this.overlay.hidden ? (this.sandbox ?? stop.panel?.get()) : null);
    if (opened) forgetFit(shown);
    if (opened || shown === stop.screen) fitText(shown);
    if (opened) (shown.querySelector("[aria-current]") ?? shown).focus({ preventScroll: true });

    stop.blank ??= { spec: { title: "", text: "", rule: "", controls: {} }, values: {}, settled: {} };
    stop.blank.problem = stop.problem || stop.panel;
    const drawing = this.slide.show(stop.scene ?? stop.blank, beat, this.lost).catch((error) => this.warn(`A figure could not be drawn (${error.message}).`));
    // The control that had the focus may have gone with its beat.
    const active = document.activeElement;
    if (focused && (!this.element.contains(active) || active.disabled || !active.getClientRects().length) && !active.closest(".presenting")?.ccsPanel) {
      this.element.focus({ preventScroll: true });
    }
    await drawing;
    if (turn !== this.turn) return;
    const waiting = stop.scene ? !stop.scene.done || Boolean(stop.scene.ticket) : !(stop.panel || stop.problem);
    this.element.setAttribute("aria-busy", waiting);
    this.element.dataset.drawn = Number(this.element.dataset.drawn ?? 0) + 1;
    this.element.dispatchEvent(new CustomEvent("ccs-drawn", { bubbles: true, detail: { deck: this, beat } }));
  }
}

/** Put a story or a panel on the page. */
export function mount(spec, state, host) {
  const shown = spec.scenes ? new Deck(new Story(spec, state)) : new Panel(spec, state);
  host.append(shown.element);
  presentation.join(spec, spec.scenes && shown, () => new Deck(null));
  return shown;
}
