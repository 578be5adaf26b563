// Native inputs, which bring their own labels and keyboard handling.
// Each builder returns its parts, and a function that shows a value from the kernel.
import { button, make } from "./dom.js";

const rounded = (value) => String(Number(Number(value).toPrecision(6)));

function slider(id, attributes, oninput) {
  const input = make("input", { id, type: "range", ...attributes, oninput: () => oninput(Number(input.value)) });
  const output = make("span", { className: "ccs-value", "aria-hidden": "true" });
  const place = (position, text) => {
    input.value = position;
    input.setAttribute("aria-valuetext", text);
    output.textContent = text;
  };
  return { input, output, place };
}

const BUILDERS = {
  Slider({ low, high, step }, id, set) {
    const { input, output, place } = slider(id, { min: low, max: high, step }, set);
    return { beside: [output], below: [input], show: (value) => place(value, rounded(value)) };
  },

  Scale({ stops }, id, set) {
    const { input, output, place } = slider(id, { min: 0, max: stops.length - 1 }, (index) => set(stops[index]));
    const show = (value) => {
      const distances = stops.map((stop) => Math.abs(stop - value));
      place(distances.indexOf(Math.min(...distances)), rounded(value));
    };
    return { beside: [output], below: [input], show };
  },

  Stepper({ last, label }, id, set) {
    let steps = 0;
    let timer = null;
    const go = (step) => set(step >= steps && steps ? last : step);
    const pause = () => {
      timer = clearInterval(timer);
      play.textContent = "Play";
    };
    const { input, output, place } = slider(id, { min: 0, max: 0 }, (step) => (pause(), go(step)));
    const advance = () => (Number(input.value) < steps && input.isConnected ? go(Number(input.value) + 1) : pause());
    const play = button("Play", () => {
      if (timer) return pause();
      go(Number(input.value) < steps ? Number(input.value) + 1 : 0);
      timer = setInterval(advance, Math.max(150, Math.min(700, 12000 / steps)));
      play.textContent = "Pause";
    });
    play.title = `Play or pause: ${label}`;
    const show = (value, view) => {
      input.max = steps = view?.steps ?? 0;
      place(Math.min(value, steps), `${Math.min(value, steps)} of ${steps}`);
    };
    return { beside: [output], below: [input, play], show };
  },

  Seed({ high }, id, set) {
    const input = make("input", { id, type: "number", min: 0, max: high, onchange: () => set(input.value) });
    const next = button("New draw", () => set((Number(input.value) + 1) % (high + 1)));
    return { beside: [input, next], show: typed(input) };
  },

  Choice({ options }, id, set) {
    const items = options.map(([value, text]) => make("option", { value }, text));
    const select = make("select", { id, onchange: () => set(select.value) }, ...items);
    return { below: [select], show: (value) => (select.value = value) };
  },

  Toggle(_, id, set) {
    const input = make("input", { id, type: "checkbox", role: "switch", onchange: () => set(input.checked) });
    return { beside: [input], show: (value) => (input.checked = value) };
  },

  Team(_, id, set) {
    return { beside: [button("Start again", () => set([]), { id, "aria-label": "Start again" })], show() {} };
  },

  Text({ hint }, id, set) {
    const input = make("input", { id, type: "text", placeholder: hint, onchange: () => set(input.value) });
    return { below: [input], show: typed(input) };
  },

  Upload({ label }, id, set, upload) {
    const onchange = () => {
      if (input.files[0]) upload(input.files[0]);
      input.value = "";
    };
    const input = make("input", { id, type: "file", onchange });
    const name = make("span");
    const remove = button("Remove", () => set(null), { "aria-label": `Remove: ${label}` });
    const show = (value) => {
      name.textContent = value ?? "Choose or drop a file";
      remove.hidden = !value;
    };
    return { below: [make("div", { className: "ccs-drop" }, input, name), remove], show };
  },
};

/** Shows a value in a text box, but not over what the reader is still typing. */
function typed(input) {
  let typing = false;
  input.addEventListener("input", () => (typing = true));
  for (const event of ["change", "blur"]) input.addEventListener(event, () => (typing = false), true);
  return (value) => typing || (input.value = value);
}

/** The controls in their order, with each named group folded away. */
export function buildControls(controls, set, upload) {
  const element = make("div", { className: "ccs-fields" });
  const groups = {};
  const fields = Object.entries(controls).map(([key, control]) => {
    const id = `ccs-${Math.random().toString(36).slice(2)}`;
    const parts = BUILDERS[control.kind](control, id, (value) => set(key, value), (file) => upload(key, file));
    const field = make(
      "div",
      { className: `ccs-field${control.half ? " half" : ""}`, "data-key": key },
      make("div", {}, make("label", { htmlFor: id }, control.label), ...(parts.beside ?? [])),
      ...(parts.below ? [make("div", {}, ...parts.below)] : []),
    );
    if (control.fixed) {
      field.title = "This control needs Python.";
      field.classList.add("fixed");
      for (const input of field.querySelectorAll("input, select, button")) input.disabled = true;
    }
    if (control.group && !groups[control.group]) {
      groups[control.group] = make("div", { className: "ccs-fields" });
      element.append(make("details", {}, make("summary", {}, control.group), groups[control.group]));
    }
    (groups[control.group] ?? element).append(field);
    return { key, field, show: parts.show };
  });

  const show = (values, view) => {
    for (const { key, field, show } of fields) {
      field.hidden = !applies(controls[key], values) || Boolean(view?.unused.includes(key));
      show(values[key], view);
    }
  };
  return { element, show };
}

export function applies({ when }, values) {
  const matches = (value, wanted) => (typeof wanted === "boolean" ? Boolean(value) === wanted : [wanted].flat().includes(value));
  return [when].flat().some((one) => Object.entries(one).every(([other, wanted]) => matches(values[other], wanted)));
}

/** The settings as a sentence, for paper. Those that are folded away count only if they were changed. */
export function settingsInWords({ controls, defaults }, values, view) {
  const words = Object.entries(controls)
    .filter(([key, control]) => applies(control, values) && !view?.unused.includes(key) && ![null, ""].includes(values[key]))
    .filter(([key, { group }]) => !group || values[key] !== defaults[key])
    .map(([key, { kind, label, options }]) => {
      const value = values[key];
      const texts = {
        Choice: () => new Map(options).get(value),
        Toggle: () => (value ? "yes" : "no"),
        Stepper: () => Math.min(value, view?.steps ?? 0),
      };
      return `${label}: ${texts[kind]?.() ?? value}`;
    });
  return words.length ? `${words.join(". ")}.` : "";
}
