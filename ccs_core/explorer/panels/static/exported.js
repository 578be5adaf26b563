// The panel without a kernel. It computes nothing: each request gets the nearest state that `ccs export` stored.

class StoredModel {
  constructor(spec, state) {
    Object.assign(this, { spec, state, listeners: [] });
  }

  get() {
    return JSON.stringify(this.state);
  }

  on(event, listener) {
    if (event === "change:_state") this.listeners.push(listener);
  }

  off() {}

  async send({ type, values, ticket }) {
    if (ticket === undefined) return;
    let notice = type === "click" ? "Clicking a figure needs Python." : "";
    if (type === "change" || type === "restore") {
      try {
        notice = this.move(await this.stored(), type === "change" ? this.state.values : this.spec.defaults, values);
      } catch {
        notice = "The stored states could not be loaded. Is the data folder beside this page?";
      }
    }
    this.state = { ...this.state, notice, ticket };
    setTimeout(() => this.listeners.forEach((listener) => listener()));
  }

  stored() {
    return (this.loading ??= runScript(this.spec.data).then(() => window.ccsStates[this.spec.data]));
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
    this.state = { ...this.state, values, view: { ...view, figures, table: parts[view.table] } };
    const exact = Object.keys(wanted).every((key) => gap(key, values) <= (key in asked ? 0 : 0.001));
    return exact ? "" : "That exact setting needs Python. This is the nearest one that was stored.";
  }
}

window.ccsExported = true;
window.ccsPlotlyRequest = Promise.resolve();
for (const host of document.querySelectorAll(".ccs-widget")) {
  const { spec, state } = JSON.parse(host.firstElementChild.textContent);
  const limited = Object.values(spec.controls).some(({ fixed }) => fixed);
  spec.exported = () => [
    `This copy steps through stored results. ${limited ? "Grey controls need Python. " : ""}`,
    make("a", { href: "#live" }, "Get the live version."),
  ];
  const panel = new Panel(spec, state);
  host.append(panel.element);
  panel.connect(new StoredModel(spec, state), new AbortController().signal);
}
