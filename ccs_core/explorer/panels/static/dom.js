// The files of the panel are joined into one module, in the order that panel.py lists them.

/** An element with properties and children. Strings become text nodes, never markup. */
function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (name.startsWith("aria-") || name.startsWith("data-") || name === "role") element.setAttribute(name, value);
    else element[name] = value;
  }
  element.append(...children);
  return element;
}

function button(text, onclick, properties = {}) {
  return make("button", { type: "button", onclick, ...properties }, text);
}

function saveFile(name, bytes) {
  // Excel reads a CSV file as UTF-8 only if it starts with a byte-order mark.
  const url = URL.createObjectURL(new Blob(name.endsWith(".csv") ? ["\ufeff", bytes] : [bytes]));
  make("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 10000);
}

function tableOf(rows) {
  const cell = (tag, value) => {
    const { text, note, link, tone } = typeof value === "object" ? value : { text: String(value) };
    const mark = { good: "✓ ", warn: "△ ", bad: "✗ " }[tone] ?? "";
    const main = link ? lessonLink(link, text) : make("span", { className: tone ?? "" }, mark + text);
    return make(tag, {}, main, ...(note ? [make("small", {}, note)] : []));
  };
  const row = (tag, cells) => make("tr", {}, ...cells.map((value) => cell(tag, value)));
  return make(
    "table",
    {},
    make("thead", {}, row("th", rows[0])),
    make("tbody", {}, ...rows.slice(1).map((cells) => row("td", cells))),
  );
}
