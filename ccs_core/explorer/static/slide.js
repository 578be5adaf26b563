// One beat of one scene, on the screen or on paper. Python has escaped all the markup that it sends.
import { answerChips, chip, unfinishedChips } from "./bet.js";
import { boardOf } from "./board.js";
import { buildControls } from "./controls.js";
import { button, make, tableOf, TONES } from "./dom.js";
import { fitText, forgetFit } from "./fit.js";
import { loadPlotly, Plot } from "./plots.js";

/** Make `node` like `wanted`, keeping its elements, so that they glide and keep the focus. */
function morph(node, wanted) {
  if (node.nodeName !== wanted.nodeName) return node.replaceWith(wanted);
  if (node.nodeType === Node.TEXT_NODE) return void (node.data = wanted.data);
  for (const { name } of [...node.attributes]) if (!wanted.hasAttribute(name)) node.removeAttribute(name);
  for (const { name, value } of wanted.attributes) if (node.getAttribute(name) !== value) node.setAttribute(name, value);
  const [old, fresh] = [[...node.childNodes], [...wanted.childNodes]];
  fresh.forEach((child, k) => (old[k] ? morph(old[k], child) : node.append(child)));
  old.slice(fresh.length).forEach((child) => child.remove());
}

export class Slide {
  /** `guessed()` follows a bet, and `explain(title)` opens a card's evidence. Paper has neither. */
  constructor({ guessed, explain } = {}) {
    Object.assign(this, { guessed, explain });
    for (const part of ["source", "rule", "board", "picture-place", "cards", "table", "knobs", "guesses", "votes"]) {
      this[part.replace("-place", "")] = make("div", { className: `ccs-${part}` });
    }
    this.title = make("h2");
    this.text = make("p");
    this.caption = make("p", { className: "ccs-caption", "aria-live": "polite" });
    this.plot = new Plot();
    this.body = make("div", { className: "ccs-body" }, this.board, this.picture, this.cards, this.plot.element, this.table);
    this.foot = make("div", { className: "ccs-foot" }, this.caption, this.guesses, this.votes, this.knobs);
    this.element = make(
      "div",
      { className: "ccs-slide" },
      make("div", { className: "ccs-head" }, make("div", {}, this.source, this.title, this.text), this.rule),
      this.body,
      this.foot,
    );
    this.picture.onclick = this.picture.onkeydown = (event) => {
      const disc = event.target.closest("[data-pick]");
      if (!disc || (event.key && !["Enter", " "].includes(event.key))) return;
      event.preventDefault();
      const key = Object.keys(this.scene.spec.controls).find((key) => this.scene.spec.controls[key].kind === "Team");
      const team = new Set(this.scene.values[key]);
      team.delete(Number(disc.dataset.pick)) || team.add(Number(disc.dataset.pick));
      if (key) this.scene.set({ [key]: [...team].sort((a, b) => a - b) });
    };
  }

  enter(scene) {
    const { title, text, rule, meaning, controls } = scene.spec;
    this.scene = scene;
    this.title.textContent = title;
    this.text.innerHTML = text;
    this.rule.innerHTML = rule && `${rule}<p>${meaning}</p>`;
    this.controls = buildControls(controls, (key, value) => scene.set({ [key]: value }));
    this.knobs.replaceChildren(this.controls.element);
    this.picture.replaceChildren();
    forgetFit(this.element);
  }

  /** Resolves once it is drawn. Until its beats have come, a scene shows its words. */
  async show(scene, index, lost = false) {
    if (scene !== this.scene) this.enter(scene);
    const beats = scene.beats ?? [];
    const waiting = lost ? "This scene needs Python." : scene.story && !scene.story.model ? "Waiting for Python…" : "Computing…";
    const beat = (!(beats[index]?.reveals && scene.unscored) && beats[index]) || { caption: scene.problem ? "" : waiting, cards: [], table: [], guesses: [] };
    const ours = beat.ours || scene.spec.ours;
    const badge = ours ? [make("b", {}, `Ours, beyond the paper: ${ours}`)] : [];
    if (scene.spec.room) badge.push(make("b", {}, scene.simulated ? "Simulated creators, not people" : "One room: an illustration, not a study"));
    this.source.replaceChildren(scene.spec.source ?? "", ...badge);
    // Numbers never stand as new under a control that has moved on. Without Python, the control goes back to them.
    this.controls.show(lost ? scene.settled : scene.values);
    this.knobs.inert = lost;
    this.element.classList.toggle("stale", Boolean(scene.stale && beats.length && !lost));
    this.element.classList.toggle("proof", Boolean(beat.board));
    this.body.dataset.waiting = scene.problem ? "From an earlier setting" : waiting;
    this.knobs.hidden = beat.fixed || !Object.keys(scene.spec.controls).length;
    // The picture keeps its place in the beats that have nothing beside it.
    this.body.classList.toggle("split", !beat.board && beats.some((each) => each.picture && (each.chart || each.table.length)));
    this.foot.classList.toggle("tall", Object.keys(scene.spec.controls).length > 0 || beats.some((each) => each.guesses.length || each.asks));
    this.plot.element.hidden = !beat.chart;
    if (beat !== this.beat) this.showBeat((this.beat = beat), scene);
    fitText(this.element);
    if (!beat.chart) return;
    this.plot.set(beat.chart);
    if (!window.Plotly) await loadPlotly(scene.story.model, scene.story.spec.plotly);
    await this.plot.refit();
  }

  showBeat({ picture, cards, table, caption, guesses, answer, progress, board, step }, scene) {
    this.board.replaceChildren(...(board ? boardOf(board, step) : []));
    this.picture.hidden = !picture;
    const drawn = make("div", { innerHTML: picture ?? "" }).firstChild;
    if (drawn && this.picture.firstChild) morph(this.picture.firstChild, drawn);
    else this.picture.replaceChildren(drawn ?? "");
    this.cards.replaceChildren(...cards.map((card, place) => this.card(card, place)));
    this.table.replaceChildren(...(table.length ? [tableOf(table, new Set())] : []));
    const guess = (option) => () => this.guessed?.((scene.guess = option));
    this.guesses.replaceChildren(...guesses.map((option) => button(option, guess(option))));
    if (guesses.length && this.guessed) scene.guess = null;
    const chips = guesses.length ? [chip("Your bet", "", "bet")] : answer ? answerChips(this.guessed ? scene.guess : null, answer) : [];
    this.caption.replaceChildren(...unfinishedChips(progress), ...chips, " ", make("span", { innerHTML: caption }));
  }

  card({ title, text, picture, tone, evidence }, place) {
    const items = evidence.map(([name]) => button(name, () => this.explain?.(`${place + 1}:${name}`)));
    return make(
      "div",
      { className: `ccs-card ${tone}` },
      make("div", { innerHTML: picture ?? "", hidden: !picture }),
      make("h3", { innerHTML: (TONES[tone] ?? "") + title }),
      make("div", {}, make("p", { innerHTML: text }), make("div", { className: "ccs-row" }, ...items)),
    );
  }
}
