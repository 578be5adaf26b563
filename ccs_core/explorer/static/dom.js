// Elements, tables, downloads and the clipboard.
import { lessonLink } from "./link.js";

export const TONES = { good: "✓ ", warn: "△ ", bad: "✗ " };

/** An element with properties and children. Strings become text nodes, never markup. */
export function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (name.startsWith("aria-") || name.startsWith("data-") || name === "role") element.setAttribute(name, value);
    else element[name] = value;
  }
  element.append(...children);
  return element;
}

export function button(text, onclick, properties = {}) {
  return make("button", { type: "button", onclick, ...properties }, text);
}

/** JupyterLab and Notebook would take these keys. Their shortcuts match whatever has the focus, unless it has this mark. */
export function keepKeys(element) {
  element.addEventListener("focusin", ({ target }) => target.setAttribute("data-lm-suppress-shortcuts", "true"));
  element.addEventListener("keydown", (event) => event.stopPropagation());
}

export function saveFile(name, bytes) {
  // Excel reads a CSV file as UTF-8 only if it starts with a byte-order mark.
  const url = URL.createObjectURL(new Blob(name.endsWith(".csv") ? ["\ufeff", bytes] : [bytes]));
  make("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 10000);
}

/** A row of one cell is a heading. `open` holds the headings whose folded rows the reader has opened. */
export function tableOf([header, ...rows], open) {
  const cell = (tag, value, column) => {
    const { text, note, link, tone } = typeof value === "object" ? value : { text: String(value) };
    const mark = TONES[tone]?.replace(" ", "\u00a0") ?? "";
    const main = link ? make("a", lessonLink(link), text) : make("span", { className: tone ?? "" }, mark + text);
    return make(tag, { "data-title": header[column]?.text ?? header[column] ?? "" }, main, ...(note ? [make("small", {}, note)] : []));
  };
  const lines = rows.map((cells) => make("tr", {}, ...cells.map((value, k) => cell(cells.length < header.length ? "th" : "td", value, k))));
  rows.forEach(([{ text, folds }], k) => {
    const heading = lines[k].querySelector("th");
    heading?.setAttribute("colspan", header.length);
    if (!folds) return;
    const show = () => {
      toggle.setAttribute("aria-expanded", open.has(text));
      for (const line of lines.slice(k + 1, k + 1 + folds)) Object.assign(line, { className: "folded", hidden: !open.has(text) });
    };
    const toggle = button(text, () => show(open.delete(text) || open.add(text)));
    heading.firstChild.replaceWith(toggle);
    show();
  });
  const titles = header.map((value) => cell(value ? "th" : "td", value));
  return make("table", {}, make("thead", {}, make("tr", {}, ...titles)), make("tbody", {}, ...lines));
}

/** Unfold a table's row, mark it and bring it into sight. */
export function revealRow(row) {
  let heading = row;
  while (heading && !heading.querySelector("th button")) heading = heading.previousElementSibling;
  if (row.hidden) heading.querySelector("button").click();
  row.parentElement.querySelector("[aria-current]")?.removeAttribute("aria-current");
  row.setAttribute("aria-current", "true");
  row.querySelector("a").focus({ preventScroll: true });
  row.scrollIntoView({ block: "center" });
}

export async function copyText(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // The clipboard API needs https or loopback, which a class on a local network does not have.
    const focused = document.activeElement;
    const area = make("textarea", { value: text, style: "position: fixed; opacity: 0" });
    document.body.append(area);
    area.select();
    const copied = document.execCommand("copy");
    area.remove();
    focused?.focus();
    return copied;
  }
}
