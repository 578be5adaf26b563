// Stories and panels without a kernel. This computes nothing: each request gets the nearest state that `ccs export` stored.
import { course } from "./course.js";
import { mount } from "./deck.js";
import { make } from "./dom.js";
import { Model, NEVER } from "./kernel.js";
import { runScript } from "./plots.js";

const NO_DATA = "The stored states could not be loaded. Is the data folder beside this page?";
const loading = {};

function stored(address) {
  return (loading[address] ??= runScript(address).then(() => window.ccsStates[address]));
}

class StoredStory extends Model {
  constructor(spec) {
    super(null);
    this.spec = spec;
  }

  async send({ ticket, name, values }) {
    const find = ({ scenes, parts }) => {
      const [, beats] = scenes[name].find(([settings]) => JSON.stringify(settings) === JSON.stringify(values)) ?? [];
      const unpacked = (beat) => Object.fromEntries(Object.entries(beat).map(([key, place]) => [key, parts[place]]));
      return beats ? { beats: beats.map(unpacked) } : { problem: "That setting needs Python." };
    };
    const result = await stored(this.spec.data).then(find, () => ({ problem: NO_DATA }));
    this.deliver({ type: "scene", ticket, result: JSON.stringify({ ...result, done: true }) });
  }
}

class StoredPanel extends Model {
  constructor(spec, state) {
    super(JSON.stringify(state));
    Object.assign(this, { spec, shown: state });
  }

  async send({ type, values, ticket }) {
    if (ticket === undefined) return;
    let notice = type === "click" ? "Clicking a figure of the sandbox needs Python." : "";
    if (type === "change" || type === "restore") {
      const move = (data) => this.move(data, type === "change" ? this.shown.values : this.spec.defaults, values);
      notice = await stored(this.spec.data).then(move, () => NO_DATA);
    }
    setTimeout(() => this.deliver({ type: "state", state: JSON.stringify({ ...this.shown, notice, ticket }) }));
  }

  /** What was asked for counts most, and then what the reader had set before. */
  move({ states, parts }, base, asked) {
    const wanted = { ...base, ...asked };
    const gap = (key, values) => {
      const { kind, stops, low, high } = this.spec.controls[key] ?? {};
      const [a, b] = [values[key], wanted[key]];
      if (!kind || a === b || (typeof a !== "string" && b !== "" && Number(a) === Number(b))) return 0;
      const span = stops ? stops.at(-1) - stops[0] : high - low;
      const distance = (Math.abs(a - b) / span || 1) + 0.01;
      return kind === "Stepper" ? 0.001 : Math.min(distance, 1);
    };
    const total = (values) => Object.keys(wanted).reduce((sum, key) => sum + gap(key, values) * (key in asked ? 1e6 : 1), 0);
    const { values, view } = states.reduce((best, each) => (total(each.values) < total(best.values) ? each : best));
    const figures = view.figures.map(({ data, layout }) => ({ data: data.map((k) => parts[k]), layout: parts[layout] }));
    this.shown = { ...this.shown, values, view: { ...view, figures, table: parts[view.table] } };
    const exact = Object.keys(wanted).every((key) => gap(key, values) <= (key in asked ? 0 : 0.001));
    return exact ? "" : "That exact setting needs Python. This is the nearest one that was stored.";
  }
}

function modelled({ spec, state }) {
  if (spec.scenes) return { spec, model: new StoredStory(spec) };
  const needs = [Object.values(spec.controls).some(({ fixed }) => fixed) && "Grey controls", spec.clickable && "Clicks on its figures"];
  spec.exported = () => [
    `This copy steps through stored results. ${needs.filter(Boolean).map((what) => `${what} need Python. `).join("")}`,
    make("a", { href: "#live" }, "Get the live version."),
  ];
  return { spec, model: new StoredPanel(spec, state) };
}

window.ccsExported = true;
window.ccsPlotlyRequest = Promise.resolve();
course.connect((page) => stored(window.ccsLessons[page]).then((parts) => ({ parts: parts.map(modelled) }), () => ({ parts: [], problem: NO_DATA })));
for (const host of document.querySelectorAll(".ccs-widget")) {
  const part = JSON.parse(host.firstElementChild.textContent);
  const { spec, model } = modelled(part);
  mount(spec, part.state, host).connect(model, NEVER);
}
