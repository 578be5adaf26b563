// The teacher's page tells the room what is on the screen, and hears the answers. Python scores them.
import { button, make } from "../static/dom.js";
import { fitText } from "../static/fit.js";

/**
 * @import { Deck } from "../static/chapters.js"
 * @typedef {{lesson: string, scene: string, game?: boolean, round: number, choices: string[], text: string, setting?: string}} QuestionKey
 * @typedef {QuestionKey & {seats: number, answers: Record<string, number>}} Tally
 * @typedef {QuestionKey & {open: boolean, notes: string | string[], answer?: string}} Shown
 * @typedef {{guesses: string[], answer: string, question: string, asks: boolean, reveals: boolean}} RoomBeat
 * @typedef {{spec: {question: string}, choices: string[], open: boolean, answer: HTMLElement, votes: HTMLElement}} PanelBet
 * @typedef {{spec: {name: string}, bet?: PanelBet, state: {answer?: {value: unknown}}}} BetPanel
 */

const ROOM_ROUTE = "/ccs/room";
const ROOM_EVERY_MS = 250;
const MOST_IN_SPLIT = 6;
export const NOT_HERS = "This page does not run the room. In the terminal, open the link after “Run the room from”.";
const NOBODY_JOINS =
  "If phones cannot open it, put them on this computer's network, and let Python through its firewall. " +
  "A campus network may keep devices apart: then use a phone's hotspot, or a tunnel with --room-url.";

/**
 * The bet that this beat asks or reveals. One that never gets an answer is revealed by the beat after it.
 * @param {RoomBeat[]} beats
 * @param {number} at
 */
function betAt(beats, at) {
  const bets = beats.slice(0, at + 1).filter(({ guesses }) => guesses.length);
  const bet = bets.at(-1);
  if (!bet) return null;
  const asked = beats.indexOf(bet);
  const next = beats.findIndex((each, k) => k > asked && (each.answer || each.guesses.length));
  if (at !== asked && at !== (beats[next]?.answer ? next : asked + 1)) return null;
  const [open, { answer }] = [at === asked, beats[at]];
  return { round: bets.length, choices: bet.guesses, text: bet.question, open, answer, notes: answer && !open ? `The answer: ${answer}` : "" };
}

/**
 * The controls that have been moved, for the beats that are shown. Another setting makes another question.
 * @param {{settled: Record<string, unknown>, spec: {defaults?: Record<string, unknown>}}} scene
 */
function settingOf({ settled, spec }) {
  const moved = Object.entries(settled).filter(([key, value]) => String(value) !== String(spec.defaults?.[key]));
  return moved.map(([key, value]) => `${key} = ${value}`).join(", ");
}

/**
 * Whether this beat or one of the next two has to do with the phones, which then ask more often.
 * @param {Deck} deck
 */
function questionIsNear({ stop, stops, index, beat }) {
  /** @type {RoomBeat[]} */
  const ahead = [...(stop.scene?.beats?.slice(beat) ?? []), ...(stops[index + 1]?.scene?.beats ?? [])];
  return ahead.slice(0, 3).some(({ guesses, answer, asks, reveals }) => guesses.length || answer || asks || reveals);
}

/**
 * A choice that outlives a reload, and is first set to `value` if there is one. A browser that blocks cookies keeps none.
 * @param {string} name
 * @param {string} [value]
 */
function remembered(name, value) {
  try {
    if (value !== undefined) sessionStorage.setItem(`ccs-room-${name}`, value);
    return sessionStorage.getItem(`ccs-room-${name}`);
  } catch {
    return value;
  }
}

class Projector {
  constructor() {
    this.page = String(Math.random());
    /** @type {{leads: boolean, seats: number, questions: Tally[], code: string} | null} */
    this.heard = null;
    /** @type {{link: string, square: string}[]} */
    this.links = [];
    /** @type {Deck | null} */
    this.deck = null;
    /** @type {Deck | null} */
    this.inviting = null;
    /** @type {HTMLElement | null} */
    this.votes = null;
    this.place = "";
    this.address = remembered("address");
    this.simulated = remembered("simulated") === "true";
    /** The scores that the server has. */
    this.filed = new WeakSet();
    this.busy = this.again = this.lost = false;
    this.timer = 0;
    this.dialog = make("dialog", { className: "ccs-ui ccs-invitation", "aria-label": "Join the room" });
  }

  async start() {
    document.addEventListener("ccs-drawn", (event) => {
      const { deck } = /** @type {CustomEvent} */ (event).detail;
      if (deck.presenting || (deck.story && !this.deck?.presenting)) this.deck = deck;
      if (!this.heard) return;
      this.draw();
      this.sync();
    });
    // The page that the teacher turns to asks for the phones again.
    for (const type of ["focus", "visibilitychange"]) window.addEventListener(type, () => (this.place = ""));
    // A student who has only the class's token gets no links, and so plays with simulated creators.
    if (!(await this.findLinks())) return;
    await this.sync();
    this.deck?.draw();
  }

  async findLinks() {
    const reply = await fetch(`${ROOM_ROUTE}/links`).catch(() => null);
    if (reply?.ok) this.links = (await reply.json()).links;
    return reply?.ok;
  }

  get invited() {
    return this.links.find(({ link }) => link === this.address) ?? this.links[0];
  }

  /**
   * Show the invitation while it is among this deck's covers. The computer may have joined another network since the last time.
   * @param {Deck} deck
   */
  async invite(deck) {
    if (deck.covers.has("invitation") === (this.inviting === deck)) return;
    this.inviting = this.inviting === deck ? null : deck;
    if (!this.inviting) return this.dialog.close();
    await this.findLinks();
    if (this.inviting !== deck) return;
    const options = this.links.map(({ link }) => make("option", { selected: link === this.invited.link }, link));
    const addresses = make("select", { onchange: () => (this.address = remembered("address", addresses.value)) }, ...options);
    const simulate = make("input", { type: "checkbox", checked: this.simulated, onchange: () => (this.simulated = remembered("simulated", String(simulate.checked)) === "true") });
    const actions = [
      make("label", { hidden: options.length < 2 }, "Address ", addresses),
      make("label", {}, simulate, " Play the games with simulated creators"),
      make("a", { href: `${ROOM_ROUTE}/answers.csv`, download: "answers.csv" }, "Download the answers"),
      Object.assign(button("Close (J)", () => deck.press("invitation")), { autofocus: true }),
    ];
    const advice = make("p", { className: "ccs-advice" }, NOBODY_JOINS);
    this.dialog.replaceChildren(make("div", { className: "ccs-join" }), advice, make("div", { className: "ccs-row" }, ...actions));
    document.body.appendChild(this.dialog).showModal();
    this.draw();
  }

  /**
   * What is on the screen, and where its votes go. `shown` is undefined until Python has said what it is.
   * @returns {{shown?: Shown | null, votes?: HTMLElement, place?: string}}
   */
  look() {
    const { deck } = this;
    if (!deck?.stop) return {};
    const lesson = deck.stop.page ?? "";
    const panel = /** @type {{ccsPanel?: BetPanel} | null} */ (document.querySelector(".ccs-panel.presenting"))?.ccsPanel;
    if (panel) {
      const { bet, spec, state } = panel;
      if (!bet || (!bet.open && bet.answer.hidden)) return { shown: null, place: spec.name };
      const answer = bet.open ? "" : String(state.answer?.value ?? "");
      const asked = { lesson, scene: spec.name, round: 1, choices: bet.choices, text: bet.spec.question, open: bet.open };
      return { shown: { ...asked, answer, notes: answer && `The answer: ${answer}` }, votes: bet.votes, place: `${spec.name} ${bet.open}` };
    }
    const scene = deck.stop.scene;
    if (!scene?.beats || (scene.spec.room && !scene.scored && !this.simulated)) return {};
    const at = Math.min(deck.beat, scene.beats.length - 1);
    const round = scene.phones?.beat === at ? scene.phones.shown : null;
    const asked = round ?? betAt(scene.beats, at);
    if (!asked && scene.beats[at].asks && !this.simulated) return {};
    return { shown: asked && { ...asked, lesson, scene: scene.spec.name, setting: settingOf(scene) }, votes: deck.slide.votes, place: `${lesson} ${scene.spec.name} ${at}` };
  }

  async sync() {
    this.again = this.busy;
    if (this.busy) return;
    this.busy = true;
    clearTimeout(this.timer);
    // A page that is still loading leaves the room as it is, so a reload closes no question.
    const { shown, place } = this.look();
    const ready = shown !== undefined && !document.hidden;
    const presents = Boolean(this.deck?.presenting && (ready || this.heard?.leads));
    const moved = ready && `${place} ${presents}` !== this.place;
    const soon = Boolean(this.deck?.stop && questionIsNear(this.deck));
    const scores = (this.deck?.stops ?? []).map(({ scene }) => scene?.scores).filter((each) => each && !this.filed.has(each));
    const body = JSON.stringify({ page: this.page, moved, presents, ready, soon, shown: shown ?? null, scores: scores.flat() });
    try {
      const headers = { "Content-Type": "application/json" };
      this.heard = await (await fetch(ROOM_ROUTE, { method: "POST", headers, body })).json();
      if (moved) this.place = `${place} ${presents}`;
      for (const each of scores) this.filed.add(each);
      // A server that has been restarted has a new code.
      if (!this.links[0]?.link.endsWith(this.heard?.code ?? "")) await this.findLinks();
      this.lost = false;
    } catch {
      this.lost = true;
    }
    this.busy = false;
    this.timer = setTimeout(() => this.sync(), this.again ? 0 : ROOM_EVERY_MS);
    this.draw();
  }

  draw() {
    const { heard, deck } = this;
    if (!heard) return;
    for (const stop of deck?.stops ?? []) {
      const scene = stop.scene;
      if (!scene?.spec.room) continue;
      const mine = String([stop.page, scene.spec.name, true, settingOf({ spec: scene.spec, settled: scene.values })]);
      const questions = heard.questions.filter((each) => String([each.lesson, each.scene, each.game, each.setting]) === mine);
      const beat = stop === deck?.stop ? Math.min(deck.beat, (scene.beats?.length ?? 1) - 1) : -1;
      scene.hear(this.simulated ? null : { seats: heard.seats, questions, beat });
    }
    const { link, square } = this.invited;
    const address = link.replace("http://", "");
    for (const place of document.querySelectorAll(".ccs-join:not(.ccs-slides *)")) {
      const joined = `${heard.seats} ${heard.seats === 1 ? "has" : "have"} joined`;
      const words = make("div", {}, make("p", {}, "Join from your phone"), make("p", { className: "ccs-address" }, address), make("p", { role: "status" }, joined));
      this.fill(place, ...(this.lost ? [make("p", { role: "status" }, "The room has stopped.")] : [make("img", { src: square, alt: `QR code of ${address}` }), words]));
    }
    const { shown, votes } = this.look();
    if (votes !== this.votes) this.votes?.replaceChildren();
    this.votes = votes ?? null;
    if (votes) this.fill(votes, ...(shown ? this.count(shown, address) : []));
  }

  /**
   * While a question is open, only how many have answered. At a bet's reveal, the split.
   * @param {Shown} shown
   * @param {string} address
   */
  count(shown, address) {
    const { leads = false, seats = 0, questions = [] } = this.heard ?? {};
    /** @param {QuestionKey} each */
    const key = (each) => JSON.stringify([each.lesson, each.scene, Boolean(each.game), each.round, each.choices, each.text, each.setting ?? ""]);
    const answers = Object.values(questions.find((each) => key(each) === key(shown))?.answers ?? {});
    if (shown.open) {
      if (this.lost || !leads) return [this.lost ? "The room has stopped." : "The phones follow another window."];
      return [make("b", { "data-votes": answers.length }, `${answers.length} of ${seats} have answered`), `Join at ${address} (J)`];
    }
    if (shown.game) return [];
    if (!answers.length) return ["Nobody in the room answered."];
    const split = shown.choices.map((choice, k) => ({ choice, votes: answers.filter((each) => each === k).length }));
    const commonest = [...split].sort((a, b) => b.votes - a.votes).slice(0, MOST_IN_SPLIT);
    const listed = split.length > MOST_IN_SPLIT ? split.filter((each) => each.votes && commonest.includes(each)) : split;
    const rest = answers.length - listed.reduce((sum, each) => sum + each.votes, 0);
    const bars = [...listed, ...(rest ? [{ choice: "Others", votes: rest }] : [])].map(({ choice, votes }) =>
      make("span", { className: "ccs-split", style: `--part: ${(100 * votes) / answers.length}%` }, make("b", {}, `${choice === shown.answer ? "✓ " : ""}${choice}`), ` · ${votes}\u00a0${votes === 1 ? "vote" : "votes"}`),
    );
    return ["The room:", ...bars];
  }

  /**
   * @param {Element} place
   * @param {(Node | string)[]} children
   */
  fill(place, ...children) {
    const fresh = make("div", {}, ...children);
    if (fresh.innerHTML === place.innerHTML) return;
    place.replaceChildren(...fresh.childNodes);
    const slide = place.closest(".ccs-slide");
    if (slide instanceof HTMLElement) fitText(slide);
  }
}

export const projector = JSON.parse(document.getElementById("jupyter-config-data")?.textContent ?? "{}").ccsHost?.room ? new Projector() : null;
projector?.start();
