// How an upload is read: its first rows, a role to choose for each column, any readings left open, and any doubts.
import { button, make } from "./dom.js";

export class Sheet {
  constructor(apply) {
    this.apply = apply;
    this.element = make("details", { className: "ccs-sheet", open: true, hidden: true });
  }

  show(sheet) {
    if (this.shown === JSON.stringify(sheet)) return;
    this.shown = JSON.stringify(sheet);
    this.element.hidden = !sheet;
    if (!sheet) return;
    const { title, evidence, header, rows, roles, choices, doubts } = sheet;
    const selects = roles.map((options, k) => {
      const onchange = () => this.apply(options[select.selectedIndex][1]);
      const select = make("select", { onchange, "aria-label": `Role of column ${k + 1}` }, ...options.map(([name]) => make("option", {}, name)));
      return select;
    });
    const line = (tag, cells) => make("tr", {}, ...cells.map((cell) => make(cell ? tag : "td", {}, cell)));
    const head = make("thead", {}, ...[selects, header].filter((cells) => cells.length).map((cells) => line("th", cells)));
    const table = make("table", {}, head, make("tbody", {}, ...rows.map((cells) => line("td", cells))));
    const buttons = (ways) =>
      make("div", { className: "ccs-row", role: "group", "aria-label": "Ways to read the file" }, ...ways.map(([name, values]) => button(name, () => this.apply(values))));
    this.element.open ||= choices.length + doubts.length > 0;
    this.element.replaceChildren(
      make("summary", {}, title),
      ...doubts.map(([text, ways]) => make("div", { className: "ccs-doubt" }, make("div", { role: "status" }, text), buttons(ways))),
      buttons(choices),
      make("div", { className: "ccs-rows", tabIndex: 0, role: "group", "aria-label": "First rows", hidden: !rows.length }, table),
      make("p", {}, evidence),
    );
  }
}
