// One panel on the whole screen, stepped through with a clicker.
// The place is in the address, as #present=1 or #tour=seminar&stop=3, so it survives a change of page.

class Presentation {
  constructor() {
    this.panel = null;
    window.addEventListener("keydown", (event) => this.key(event), true);
    // In full screen, the browser keeps Esc for itself.
    document.addEventListener("fullscreenchange", () => document.fullscreenElement || this.leaving || this.end());
  }

  /** Every panel of the page, in order. One that has not arrived yet is `undefined`. */
  panels() {
    const places = [...document.querySelectorAll(".ccs-widget, .ccs-panel:not(.ccs-widget *)")];
    return places.map((place) => place.ccsPanel ?? place.querySelector(".ccs-panel")?.ccsPanel);
  }

  /** The Present button: start from what the panel shows now. */
  begin(panel) {
    this.stop = this.tour = null;
    history.replaceState(history.state, "", linkShowing(location.href, { present: this.panels().indexOf(panel) + 1 }));
    this.enter(panel);
    this.step = panel.bet?.open ? 0 : Math.max(this.steps.findIndex(({ preset }) => preset && panel.isAt(preset)), panel.bet ? 1 : 0);
    this.caption();
    this.fullScreen();
  }

  /** Go where the address says, as soon as that panel is on the page. */
  follow() {
    const place = Object.fromEntries(linkEntries());
    const tour = Object.hasOwn(TOURS, place.tour ?? "") ? TOURS[place.tour] : null;
    const index = Number(place.stop ?? 1) - 1;
    const stop = tour?.stops[index];
    const panels = this.panels();
    const loaded = document.readyState !== "loading";
    const numbered = place.present === "last" ? loaded && panels.at(-1) : panels[Number(place.present) - 1];
    const panel = stop ? panels.find((each) => each?.spec.name === stop.panel) : numbered;
    if (!panel || (panel === this.panel && stop === (this.stop ?? undefined))) return;
    Object.assign(this, { tour: stop && tour, tourName: place.tour, stop, index });
    this.enter(panel);
    // A reload keeps the settings that the speaker had reached.
    if (readLink(panel.spec.name)) this.caption((this.step = panel.bet && (!tour || tour.bets) ? 1 : 0));
    else this.go(place.back ? this.steps.length - 1 : 0);
  }

  enter(panel) {
    this.release();
    this.panel = panel;
    const { bet, presets } = panel.spec;
    const named = this.stop ? presets.filter(([name]) => this.stop.presets?.includes(name)) : presets;
    const order = ([name]) => this.stop?.presets.indexOf(name) ?? 0;
    const shown = named.sort((a, b) => order(a) - order(b)).map(([, preset]) => preset);
    const asks = bet && (!this.tour || this.tour.bets);
    const first = asks ? bet.shows : this.stop && shown.length ? shown[0] : {};
    const same = (a, b) => JSON.stringify({ ...panel.spec.defaults, ...a }) === JSON.stringify({ ...panel.spec.defaults, ...b });
    const rest = shown.filter((preset) => !same(preset, first)).map((preset) => ({ preset }));
    this.steps = [...(asks ? [{ ask: true }] : []), { preset: first, reveal: asks }, ...rest];

    const headings = [...document.querySelectorAll("h1, h2")].filter((each) => !each.closest(".ccs-panel"));
    const above = headings.findLast((each) => each.compareDocumentPosition(panel.element) & Node.DOCUMENT_POSITION_FOLLOWING);
    this.point = make("p");
    this.count = make("span");
    const buttons = [button("Back", () => this.move(-1)), button("Next", () => this.move(1)), button("Leave", () => this.end())];
    const question = make("div", {}, make("h2", {}, above?.textContent.replace("¶", "") ?? ""), this.point);
    panel.stage.replaceChildren(question, make("div", { className: "ccs-row" }, this.count, ...buttons));
    this.setStage(true);
  }

  setStage(on) {
    const { element, stage, plots } = this.panel;
    // Its place stays open, so that the page is where it was afterwards.
    element.parentElement.style.minHeight = on ? `${element.offsetHeight}px` : "";
    stage.hidden = !on;
    element.classList.toggle("presenting", on);
    document.documentElement.classList.toggle("ccs-presenting", on);
    // A popover lies above everything, whatever JupyterLab has wrapped it in.
    element.popover = on ? "manual" : null;
    if (on) {
      element.showPopover?.();
      element.tabIndex = -1;
      element.focus({ preventScroll: true });
    }
    plots.forEach((plot) => plot.refit());
  }

  release() {
    if (this.panel) this.setStage(false);
    this.panel = null;
  }

  end() {
    const { panel } = this;
    if (!panel) return;
    this.release();
    history.replaceState(history.state, "", linkShowing(location.href));
    if (document.fullscreenElement) document.exitFullscreen();
    panel.element.scrollIntoView({ block: "start" });
  }

  fullScreen() {
    if (!document.fullscreenElement) document.documentElement.requestFullscreen?.().catch(() => {});
  }

  key(event) {
    const direction = { PageDown: 1, PageUp: -1 }[event.key];
    if (!this.panel?.element.isConnected || !(direction || event.key === "Escape")) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    if (direction) this.move(direction);
    else this.end();
  }

  move(direction) {
    // A new page has lost the full screen, and only a press may ask for it again.
    this.fullScreen();
    const { bet } = this.panel;
    // The room may have answered the bet, or gone past it, without the clicker.
    if (direction > 0 && this.steps[this.step].ask && !bet.open && !bet.answer.hidden) this.step += 1;
    if (this.steps[this.step + direction]) return this.go(this.step + direction);
    const back = direction < 0 ? { back: 1 } : {};
    if (this.tour) {
      const next = this.tour.stops[this.index + direction];
      if (next) this.open(lessonLink(next.page).href, { tour: this.tourName, stop: this.index + direction + 1, ...back });
      else if (direction > 0) this.end();
      return;
    }
    const place = this.panels().indexOf(this.panel) + direction;
    const page = document.querySelector(`footer a[rel=${direction > 0 ? "next" : "prev"}]`);
    const more = place >= 0 && (place < this.panels().length || document.readyState === "loading");
    if (more) this.open(location.href, { present: place + 1, ...back });
    else if (page) this.open(page.href, { present: direction > 0 ? 1 : "last", ...back });
    else if (direction > 0) this.end();
  }

  open(href, place) {
    const url = new URL(linkShowing(href.split("#")[0], place));
    if (url.pathname === location.pathname) {
      history.replaceState(history.state, "", url);
      return this.follow();
    }
    this.leaving = true;
    location.assign(url);
  }

  go(step) {
    const { ask, reveal, preset } = this.steps[(this.step = step)];
    const { panel } = this;
    if (ask) {
      panel.restore({});
      panel.bet.ask();
    } else if (reveal) {
      panel.bet.reveal(null);
    } else {
      panel.bet?.skip(true);
      panel.restore(preset);
    }
    this.caption();
  }

  caption() {
    const stops = this.tour ? `Stop ${this.index + 1} of ${this.tour.stops.length}, step` : "Step";
    this.count.textContent = `${stops} ${this.step + 1} of ${this.steps.length}`;
    this.point.textContent = this.stop?.point ?? "";
  }
}

// Each widget loads this file anew, and all share one presentation.
const presentation = (window.ccsPresentation ??= new Presentation());
