// A panel's bet: a card over its results, and then the reader's guess beside the answer.
import { buildControls } from "./controls.js";
import { button, make } from "./dom.js";

export function chip(label, value, className = "") {
  return make("span", { className: `ccs-chip ${className}` }, `${label} `, make("b", {}, value));
}

export function answerChips(guess, answer) {
  const said = guess === null ? [] : [guess === answer ? chip("✓ You said", guess, "right") : chip("You said", guess), " "];
  return [...said, chip("Answer:", answer, "right")];
}

export function unfinishedChips(progress) {
  return (progress ?? 1) < 1 ? [chip("Unfinished", "", "unfinished"), " "] : [];
}

/** A slider's values, or about a thousand of them. */
function sliderStops({ low, high, step }) {
  const steps = Math.floor((high - low) / step + 1e-9);
  const stride = Math.ceil(steps / 1000) || 1;
  return Array.from({ length: Math.floor(steps / stride) + 1 }, (_, k) => String(Number((low + k * stride * step).toPrecision(12))));
}

export class Bet {
  constructor(spec, panel) {
    Object.assign(this, { spec, panel, open: false, guess: null });
    const { options, slider: range } = spec;
    // A room votes on these, and projector.js writes its count in `votes`.
    this.choices = options?.map(String) ?? sliderStops(range);
    this.votes = make("div", { className: "ccs-votes" });
    let choices = options?.map((option) => button(option, () => this.reveal(option)));
    if (range) {
      let number = range.value;
      const control = buildControls({ guess: range }, (_, value) => control.show({ guess: (number = value) }));
      control.show({ guess: number });
      choices = [control.element, button("That is my guess", () => this.reveal(number))];
    }
    this.card = make(
      "div",
      { className: "ccs-bet", role: "group", "aria-label": "Predict" },
      make("p", {}, make("small", {}, "Predict"), spec.question),
      make("div", { className: "ccs-row" }, ...choices),
      button("Skip, and show me", () => this.reveal(null), { className: "ccs-quiet" }),
    );
    this.words = make("p", { role: "status" });
    const close = button("×", () => this.skip(true), { className: "ccs-quiet", "aria-label": "Close the answer" });
    this.answer = make("div", { className: "ccs-answer", tabIndex: -1, hidden: true }, this.words, close);
    this.parts = [this.card, this.answer];
  }

  cover(open) {
    this.open = open;
    this.card.hidden = !open;
    (open ? this.card : this.words).append(this.votes);
    this.panel.element.classList.toggle("betting", open);
    for (const part of this.panel.results) part.inert = open;
  }

  ask() {
    this.cover(true);
    this.answer.hidden = true;
  }

  /** An answer stays on the page, so that nothing moves under the reader's hand. */
  skip(close = false) {
    this.cover(false);
    this.answer.hidden ||= close;
  }

  reveal(guess) {
    const focused = this.card.contains(document.activeElement);
    this.guess = guess;
    this.panel.restore(this.spec.shows);
    this.panel.request({ type: "answer" });
    this.answer.hidden = false;
    this.written = null;
    this.show(this.panel.state.answer);
    if (focused) this.answer.focus({ preventScroll: true });
  }

  show(answer) {
    if (this.answer.hidden || this.written === Boolean(answer)) return;
    this.written = Boolean(answer);
    const truth = answer ? [...answerChips(this.guess, answer.value), " ", answer.why] : ["Working it out…"];
    this.words.replaceChildren(make("small", {}, this.spec.question), ...truth, ...(this.open ? [] : [this.votes]));
  }
}
