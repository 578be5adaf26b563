// The panel: sends the reader's requests to the kernel one at a time, and shows what comes back.
import { Bet, unfinishedChips } from "./bet.js";
import { applies, buildControls, settingsInWords } from "./controls.js";
import { button, copyText, keepKeys, make, revealRow, saveFile, tableOf } from "./dom.js";
import { LOST, tell, waitingNote, watchKernel } from "./kernel.js";
import { IN_NOTEBOOK, lastingLink, linkShowing, linkStartsAt, linkWith, readLink } from "./link.js";
import { loadPlotly, Plot } from "./plots.js";
import { Sheet } from "./upload.js";

const CHUNK_BYTES = 1_000_000;
const LINK_DELAY_MS = 300;
const PEEK_DELAY_MS = 1500;

export class Panel {
  constructor(spec, state) {
    this.model = null;
    this.spec = spec;
    this.state = state;
    this.queue = [];
    this.sent = null;
    this.plots = [];
    this.build();
  }

  build() {
    const { spec } = this;
    this.controls = buildControls(
      spec.controls,
      (key, value) => this.change(key, value),
      (key, file) => this.upload(key, file),
    );
    this.bet = spec.bet && new Bet(spec.bet, this);
    this.sheet = new Sheet((values) => this.request({ type: "change", values }));
    this.unfolded = new Set();
    this.presets = spec.presets.map(([name, values]) => button(name, () => this.restore(values)));
    this.copy = button("Copy link", () => this.copyLink());
    this.figures = make("div", { className: "ccs-figures", style: `--height: ${spec.height}px` });
    this.notice = make("p", { className: "ccs-notice", role: "alert", hidden: true });
    this.bar = make("progress", { "aria-label": "Progress" });
    const stop = button("Stop", () => this.request({ type: "cancel" }));
    this.progress = make("div", { className: "ccs-progress" }, this.bar, stop);
    this.again = button("Run again", () => this.request({ type: "change", values: {} }));
    this.headline = make("strong");
    this.text = make("span");
    this.unfinished = make("span");
    const words = make("p", { className: "ccs-words", "aria-live": "polite" }, this.unfinished, this.headline, " ", this.text);
    this.table = make("div", { className: "ccs-table", tabIndex: 0, role: "group", "aria-label": "Results", hidden: true });
    this.downloads = make("div", { className: "ccs-row ccs-downloads" });
    this.settings = make("p", { className: "ccs-settings" });
    this.stage = make("div", { className: "ccs-stage" });
    const running = spec.streams && !spec.exported;
    const actions = [button("Reset", () => this.restore({})), this.copy, button("Present", () => this.element.dispatchEvent(new Event("ccs-present", { bubbles: true })))];
    const side = [waitingNote(), this.controls.element, make("div", { className: "ccs-row ccs-actions" }, ...actions)];
    if (running) side.push(make("div", { className: "ccs-row ccs-running" }, this.again, this.progress));
    side.push(spec.exported ? make("p", { className: "ccs-exported" }, ...spec.exported()) : this.downloads);
    this.results = [this.figures, words, this.table];
    this.element = make(
      "section",
      { tabIndex: -1, className: `ccs-ui ccs-panel${spec.streams ? " streams" : ""}`, "data-panel": spec.name, "data-drawn": 0, "aria-busy": "true" },
      this.stage,
      make("div", { className: "ccs-presets", role: "group", "aria-label": "Presets" }, ...this.presets),
      make("div", { className: "ccs-side" }, ...side),
      make("div", { className: "ccs-main" }, this.notice, this.sheet.element, ...(this.bet?.parts ?? []), this.settings, ...this.results),
    );
    this.element.ccsPanel = this;
    this.bet?.ask();
    keepKeys(this.element);
  }

  connect(model, signal) {
    this.model = model;
    this.element.dataset.connected = "";
    const received = () => this.receive();
    const download = (message, buffers) => message.type === "download" && saveFile(message.name, buffers[0]);
    model.on("change:_state", received);
    model.on("msg:custom", download);
    window.addEventListener("hashchange", () => this.followLink(), { signal });
    window.addEventListener("popstate", () => (this.touched = false), { signal });
    const theme = new MutationObserver(() => this.plots.forEach((plot) => plot.refit()));
    theme.observe(document.body, { attributeFilter: ["data-jp-theme-light"] });
    const start = () => {
      sight.disconnect();
      const starting = [this.sent, ...this.queue].some((message) => ["change", "restore", "upload"].includes(message?.type));
      if (!this.state.started && !starting) this.request({ type: "change", values: {} });
    };
    const sight = new IntersectionObserver((entries) => entries.some((entry) => entry.isIntersecting) && start());
    if (!this.state.started) sight.observe(this.element);
    // A panel out of sight gets its first view all the same, so that the page prints whole and never grows.
    // An eager one has that already, and goes on to its end.
    const peek = setTimeout(() => (this.state.view ? start() : this.sent || this.request({ type: "peek" })), PEEK_DELAY_MS);
    signal.addEventListener("abort", () => {
      model.off("change:_state", received);
      model.off("msg:custom", download);
      clearTimeout(peek);
      [theme, sight].forEach((observer) => observer.disconnect());
      this.plots.forEach((plot) => plot.remove());
    });
    watchKernel(model, signal, { lost: (lost) => this.lose(lost), back: () => this.sendAgain() });
    // A preview has read the link already, and the reader may have moved on since.
    if (!this.previewed) this.followLink();
    this.receive();
  }

  /** A click toggles, so repeating one that did arrive would undo it. */
  sendAgain() {
    if (!this.sent) return;
    this.queue.unshift(this.sent.type === "click" ? { type: "change", values: {} } : this.sent);
    this.sent = null;
    this.sendNext();
  }

  lose(lost) {
    if (lost === Boolean(this.lost)) return;
    this.lost = this.controls.element.inert = lost;
    this.show();
  }

  preview() {
    this.previewed = true;
    this.followLink();
    return this.show();
  }

  /** What a clicker steps through: the bet, its answer, and the presets. */
  get steps() {
    const { bet, presets, defaults } = this.spec;
    const first = bet?.shows ?? {};
    const differs = (preset) => JSON.stringify({ ...defaults, ...preset }) !== JSON.stringify({ ...defaults, ...first });
    const rest = presets.map(([, preset]) => preset).filter(differs).map((preset) => ({ preset }));
    return [...(bet ? [{ ask: true }] : []), { preset: first, reveal: Boolean(bet) }, ...rest];
  }

  step(index) {
    const { ask, reveal, preset } = this.steps[index];
    if (reveal) return this.bet.reveal(null);
    this.bet?.skip(true);
    this.restore(preset ?? {});
    if (ask) this.bet.ask();
  }

  /** The heading and the buttons that it has on the whole screen. */
  frame(deck) {
    const headings = [...document.querySelectorAll("h1, h2")].filter((each) => !each.closest(".ccs-ui"));
    const above = !this.offstage && headings.findLast((each) => each.compareDocumentPosition(this.element) & Node.DOCUMENT_POSITION_FOLLOWING);
    const title = deck.sandbox ? `Sandbox: ${deck.stop.scene.spec.title}` : above ? above.textContent.replace("¶", "") : (deck.tour?.title ?? "");
    const count = make("span", {}, `Step ${Math.min(deck.beat + 1, deck.length)} of ${deck.length}`);
    const moves = deck.sandbox
      ? [button("Back to the scene (S)", () => deck.press("sandbox"))]
      : [count, button("Back", () => deck.press("back")), button("Next", () => deck.press("next"))];
    const focused = this.stage.contains(document.activeElement);
    this.stage.replaceChildren(make("h2", {}, title), make("div", { className: "ccs-row" }, ...moves, button("Leave", () => deck.buttons.present.click())));
    if (focused) this.element.focus({ preventScroll: true });
  }

  followLink() {
    const values = readLink(this.spec.name);
    if (values) {
      this.bet?.skip();
      this.request({ type: "restore", values });
      if (IN_NOTEBOOK) history.replaceState(history.state, "", linkWith(this.spec, {}));
    }
    this.wantsScroll = !this.offstage && linkStartsAt(this.spec.name);
    this.scrollToLink();
  }

  scrollToLink() {
    if (this.wantsScroll) this.element.scrollIntoView({ block: "start" });
  }

  /** Whatever the reader does lifts a bet, so that nobody is held up. */
  touch() {
    this.touched = true;
    this.bet?.skip();
  }

  change(key, value) {
    this.touch();
    const last = this.queue.at(-1);
    // While the kernel works, a drag keeps only its latest value.
    if (last?.type === "change") last.values[key] = value;
    else this.request({ type: "change", values: { [key]: value } });
    this.controls.show(this.values(), this.state.view);
  }

  restore(values) {
    this.touch();
    this.request({ type: "restore", values });
  }

  async upload(key, file) {
    const { limit } = this.spec.controls[key];
    this.touch();
    if (file.size > limit) {
      return this.warn(`${file.name} is over this page's limit of ${limit / 1e6} MB. The command ccs solve reads larger files.`);
    }
    const bytes = await file.arrayBuffer().catch(() => this.warn(`${file.name} could not be read.`));
    if (!bytes) return;
    for (let offset = 0; offset < bytes.byteLength; offset += CHUNK_BYTES) {
      this.request({ type: "chunk", offset, buffer: bytes.slice(offset, offset + CHUNK_BYTES) });
    }
    this.request({ type: "upload", key, name: file.name, size: bytes.byteLength });
  }

  request(message) {
    this.queue.push(message);
    this.sendNext();
  }

  sendNext() {
    if (!this.model || this.sent || !this.queue.length) return;
    this.sent = { ...this.queue.shift(), ticket: Math.random() };
    const { buffer, ...message } = this.sent;
    this.element.setAttribute("aria-busy", "true");
    tell(this.model, message, buffer && [buffer]);
  }

  /** The kernel's values, under the changes that it has not yet confirmed. */
  values() {
    const waiting = [this.sent, ...this.queue].filter((message) => message?.type === "change");
    return Object.assign({}, this.state.values, ...waiting.map((message) => message.values));
  }

  receive() {
    this.state = JSON.parse(this.model.get("_state"));
    if (this.state.ticket === this.sent?.ticket) this.sent = null;
    this.sendNext();
    clearTimeout(this.linkTimer);
    // If she follows a link or goes back meanwhile, her last move is not written into that address.
    if (this.touched && !IN_NOTEBOOK) this.linkTimer = setTimeout(() => this.touched && history.replaceState(history.state, "", this.link()), LINK_DELAY_MS);
    this.show();
  }

  link() {
    return linkWith(this.spec, this.isAt({}) && !this.uploaded() ? {} : this.state.values);
  }

  uploaded() {
    return Object.entries(this.spec.controls).some(([key, { kind }]) => kind === "Upload" && this.state.values[key]);
  }

  /** An upload, and a control that is not shown, make no difference. */
  isAt(preset) {
    const { values } = this.state;
    const counts = (control) => control.kind !== "Upload" && applies(control, values);
    return Object.entries({ ...this.spec.defaults, ...preset }).every(([key, value]) => values[key] === value || !counts(this.spec.controls[key]));
  }

  async copyLink() {
    const link = lastingLink(linkShowing(linkWith(this.spec, this.values())), this.model);
    if (!(await copyText(link))) return this.warn(`Copy this link: ${link}`);
    if (this.uploaded()) this.warn("The link holds the settings, but not the uploaded file.");
    this.copy.textContent = "Copied";
    setTimeout(() => (this.copy.textContent = "Copy link"), 1500);
  }

  warn(text) {
    this.notice.textContent = text;
    this.notice.hidden = !text;
  }

  async show() {
    const { state } = this;
    const { view, running } = state;
    this.controls.show(this.lost ? state.values : this.values(), view);
    this.spec.presets.forEach(([, values], k) => this.presets[k].setAttribute("aria-pressed", this.isAt(values)));
    this.warn(this.lost ? LOST : state.notice);
    this.bet?.show(state.answer);
    this.sheet.show(state.upload);
    this.settings.textContent = settingsInWords(this.spec, state.values, view);
    this.progress.hidden = !running;
    this.again.hidden = running;
    if (state.fresh && view.progress !== null) this.bar.value = view.progress;
    else this.bar.removeAttribute("value");
    this.element.classList.toggle("stale", Boolean(this.lost || (view && !state.fresh)));
    if (view) await this.showView(view);
    if (state !== this.state) return;
    this.element.setAttribute("aria-busy", !this.model || Boolean(this.sent) || running || !state.started);
    if (!view) return;
    this.scrollToLink();
    this.wantsScroll &&= !this.touched && (!this.model || Boolean(this.sent));
    this.element.dataset.drawn = Number(this.element.dataset.drawn) + 1;
  }

  async showView(view) {
    [this.headline.textContent, this.text.textContent] = [view.headline, view.text];
    this.unfinished.replaceChildren(...unfinishedChips(view.progress));
    if (this.tabled !== JSON.stringify(view.table)) {
      this.tabled = JSON.stringify(view.table);
      this.table.hidden = !view.table.length;
      this.table.replaceChildren(...(view.table.length ? [tableOf(view.table, this.unfolded)] : []));
    }
    if (this.offered !== String(view.downloads)) {
      this.offered = String(view.downloads);
      const fetch = (name) => () => tell(this.model, { type: "download", name });
      this.downloads.replaceChildren(...view.downloads.map((name) => button(`Download ${name}`, fetch(name))));
    }

    const letters = view.figures.map((_, k) => String.fromCharCode(97 + k));
    const rows = (view.layout || letters.join("")).split("/");
    this.figures.hidden = !letters.length;
    this.figures.style.setProperty("--areas", rows.map((row) => `"${[...row].join(" ")}"`).join(" "));
    this.plots.splice(letters.length).forEach((plot) => plot.remove());
    view.figures.forEach((figure, k) => {
      if (!this.plots[k]) {
        this.plots[k] = new Plot((point) => this.clicked(k, point));
        this.plots[k].element.style.setProperty("--area", letters[k]);
        this.figures.append(this.plots[k].element);
      }
      this.plots[k].set(figure);
    });
    try {
      await loadPlotly(this.model, this.spec.plotly);
      await Promise.all(this.plots.map((plot) => plot.draw()));
    } catch (error) {
      this.warn(`A figure could not be drawn (${error.message ?? "plotly.js did not load"}).`);
    }
  }

  /** A trace that is drawn away from its true place gives that place as its `meta`. A point that names a row opens it. */
  clicked(figure, { x, y, customdata, data }) {
    const row = [...this.table.querySelectorAll("tbody tr")].find((row) => row.querySelector("td a")?.textContent === customdata);
    if (row) return revealRow(row);
    if (!this.spec.clickable) return;
    this.touch();
    this.request({ type: "click", figure, x, y, data: customdata, ...data.meta });
  }
}
