// A lesson's scenes, with the beats that Python has sent for each.
import { tell } from "./kernel.js";

class Scene {
  constructor(spec, story) {
    Object.assign(this, { spec, story, values: { ...spec.defaults }, settled: spec.defaults, latest: null, done: false, problem: "", guess: null });
    // A game is computed first with simulated creators, and then again each time that the room's answers change.
    Object.assign(this, { heard: null, scored: null, rehearsal: null });
  }

  /** Paper gets the simulated game, unless the room has played. */
  get simulated() {
    const played = this.scored?.questions.some(({ answers }) => Object.keys(answers).length);
    return Boolean(this.spec.room) && (!this.scored || (Boolean(document.querySelector(".ccs-handout, .ccs-slides")) && !played));
  }

  /** Whether the beats are still those of other values than the controls show. */
  get stale() {
    return JSON.stringify(this.values) !== JSON.stringify(this.settled);
  }

  /** Whether answers have come since the rounds were scored. */
  get unscored() {
    const changes = (room) => String(room?.questions.map((each) => each.changes).filter(Boolean) ?? "");
    return Boolean(this.scored && this.heard) && changes(this.heard) !== changes(this.scored);
  }

  get beats() {
    return (this.simulated && this.rehearsal) || this.latest;
  }

  hear(room) {
    if (!this.done || JSON.stringify(room) === JSON.stringify(this.heard)) return;
    this.heard = room;
    if (this.ticket) this.moved = true;
    else this.ask();
  }

  /** Resolves once the beats are complete. */
  load() {
    if (!this.done && !this.ticket) this.ask();
    return this.done ? Promise.resolve() : (this.loading ??= new Promise((loaded) => (this.loaded = loaded)));
  }

  /** While Python works, a drag keeps only its latest value. */
  set(changes) {
    if (Object.entries(changes).every(([key, value]) => JSON.stringify(value) === JSON.stringify(this.values[key]))) return;
    Object.assign(this.values, changes);
    this.dragged = true;
    if (this.ticket) this.moved = true;
    else this.ask();
    this.onchange?.();
  }

  ask() {
    Object.assign(this, { ticket: Math.random(), moved: false, asked: this.heard, askedAt: { ...this.values } });
    tell(this.story.model, { type: "scene", ticket: this.ticket, name: this.spec.name, values: this.values, room: this.heard });
  }

  receive({ beats, phones, scores, done, problem }) {
    this.problem = problem ?? "";
    // While answers arrive, a beat that is the same as before is not drawn again.
    if (this.asked) beats = beats?.map((beat, k) => (JSON.stringify(beat) === JSON.stringify(this.latest?.[k]) ? this.latest[k] : beat));
    // A draft does not replace finished beats, or a drag would flicker.
    if (beats && (done || !this.done)) Object.assign(this, { latest: beats, phones, scores, scored: this.asked, settled: this.askedAt ?? this.settled });
    if (beats && done && !this.asked) this.rehearsal = beats;
    if (done) {
      Object.assign(this, { done, ticket: null });
      this.loaded?.();
      if (this.moved) this.ask();
    }
    this.onchange?.();
  }
}

export class Story {
  constructor(spec, opening) {
    this.spec = spec;
    this.scenes = spec.scenes.map((each) => new Scene(each, this));
    if (!opening) return;
    this.scenes[0].receive(opening);
    // A page that the server has kept comes with the scenes that earlier visitors had computed.
    for (const scene of this.scenes) {
      const known = window.ccsKnown?.[`${spec.name}.${scene.spec.name}`];
      if (known && !scene.done) scene.receive(known);
    }
  }

  connect(model, signal) {
    this.model = model;
    const received = ({ type, ticket, result }) =>
      type === "scene" && this.scenes.find((scene) => scene.ticket === ticket)?.receive(JSON.parse(result));
    model.on("msg:custom", received);
    signal.addEventListener("abort", () => model.off("msg:custom", received));
    this.askAgain();
  }

  askAgain() {
    for (const scene of this.scenes) if (scene.ticket) scene.ask();
  }
}
