// Drawing figures with plotly.js, in the colours of the page's theme.
import { button, make } from "./dom.js";

export function runScript(src) {
  return new Promise((onload, onerror) => document.head.append(make("script", { src, onload, onerror })));
}

/** Load plotly.js once a page: as a cached file where our server offers it, or else from the kernel. */
export function loadPlotly(model, route) {
  const config = JSON.parse(document.getElementById("jupyter-config-data")?.textContent ?? "{}");
  const fromKernel = () =>
    new Promise((resolve) => {
      model.on("msg:custom", (message, buffers) => message.type === "plotly" && resolve(buffers[0]));
      model.send({ type: "plotly" });
    }).then((bytes) => runScript(URL.createObjectURL(new Blob([bytes], { type: "text/javascript" }))));
  window.ccsPlotly ??= (window.ccsPlotlyRequest ?? runScript((config.baseUrl ?? "/") + route)).catch(fromKernel);
  return window.ccsPlotly;
}

const TEXT_PX = 13;
const PHONE_PX = 620;

/** Reading a style makes the browser lay the page out, so it is read once and not for every figure. */
function themeOf(element) {
  const style = getComputedStyle(element);
  const [color, paper, grid] = ["--ink", "--paper", "--grid"].map((name) => style.getPropertyValue(name).trim());
  const font = { size: TEXT_PX };
  const axis = { gridcolor: grid, linecolor: grid, zerolinecolor: grid, automargin: true, title: { font } };
  const layout = {
    font: { color, family: style.fontFamily, ...font },
    hoverlabel: { font },
    paper_bgcolor: paper,
    plot_bgcolor: paper,
    xaxis: axis,
    yaxis: axis,
  };
  const zoom = element.closest(".presenting, .ccs-slide") ? parseFloat(style.fontSize) / TEXT_PX : innerWidth < PHONE_PX ? 0.8 : 1;
  return { template: { layout }, zoom, width: element.clientWidth, height: element.clientHeight };
}

/** The figure with its text, marks, lines and margins so many times as large, and all its text of one size at least. */
function zoomed(value, zoom, key = "", parent = "") {
  if (Array.isArray(value)) return value.map((each) => zoomed(each, zoom, key, parent));
  if (value && typeof value === "object") {
    return Object.fromEntries(Object.entries(value).map(([name, each]) => [name, zoomed(each, zoom, name, key)]));
  }
  if (typeof value !== "number") return value;
  if (key === "size" && parent.endsWith("font")) return Math.max(value, TEXT_PX) * zoom;
  const inPixels = parent === "margin" || (parent === "line" && key === "width") || /^(size|thickness|standoff|arrowwidth|[xy]gap)$/.test(key);
  return inPixels ? value * zoom : value;
}

/** One figure with its caption and its download buttons. */
export class Plot {
  constructor(onClick) {
    this.onClick = onClick;
    this.title = make("span");
    this.canvas = make("div", { className: "ccs-plot", role: "img" });
    this.buttons = ["svg", "png"].map((format) => button(format.toUpperCase(), () => this.download(format)));
    this.element = make("figure", {}, make("figcaption", {}, this.title, ...this.buttons), this.canvas);
    this.observer = new ResizeObserver(() => this.refit());
    this.observer.observe(this.canvas);
  }

  set(figure) {
    this.figure = figure;
    const title = figure.layout?.title?.text ?? "Figure";
    if (title === this.title.textContent) return;
    this.title.textContent = title;
    this.canvas.setAttribute("aria-label", title);
    for (const each of this.buttons) each.setAttribute("aria-label", `Download as ${each.textContent}: ${title}`);
  }

  /** After a change of size or of theme. */
  refit() {
    this.theme = null;
    return this.draw();
  }

  async draw() {
    if (!this.figure || !window.Plotly) return;
    const { template, zoom, width, height } = (this.theme ??= themeOf(this.canvas));
    if (!width) return;
    const { title, ...layout } = this.figure.layout ?? {};
    let figure = { data: this.figure.data, layout: { ...layout, template } };
    if (zoom !== 1) figure = zoomed(figure, zoom);
    const wanted = JSON.stringify({
      data: figure.data,
      layout: { ...figure.layout, width, height, uirevision: title?.text ?? "" },
      config: { displayModeBar: false, typesetMath: false, showTips: false, showAxisDragHandles: false },
    });
    if (wanted === this.drawn) return;
    const first = !this.drawn;
    this.drawn = wanted;
    await window.Plotly.react(this.canvas, JSON.parse(wanted));
    // Paper has another width, and no time to draw again. This lets the drawing shrink to it.
    for (const svg of this.canvas.querySelectorAll(".main-svg")) svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
    if (first && this.onClick) this.canvas.on("plotly_click", ({ points }) => this.onClick(points[0]));
  }

  /** The caption is outside the plot on the page, so the image gets it back as a title. */
  download(format) {
    const text = this.title.textContent;
    const [settings, headline] = [".ccs-settings", ".ccs-words strong"].map((part) => this.element.closest(".ccs-panel")?.querySelector(part).textContent ?? "");
    const lines = (`${settings}\n${headline}`.match(/\S.{0,109}(?=\s|$)/g) ?? []).map((line) => line.replaceAll("<", "&lt;"));
    const layout = { ...structuredClone(this.figure.layout ?? {}), template: themeOf(this.canvas).template };
    layout.title = { text: text.replaceAll("<", "&lt;"), subtitle: { text: lines.join("<br>") }, x: 0.02, y: 0.98, yanchor: "top" };
    layout.margin = { ...layout.margin, t: 75 + 20 * lines.length, r: 30 };
    const filename = `${text} ${settings}`.toLowerCase().replace(/[^a-z0-9]+/g, "-").slice(0, 200).replace(/^-|-$/g, "");
    const size = { width: 800, height: 520, scale: format === "png" ? 2 : 1 };
    window.Plotly.downloadImage({ data: structuredClone(this.figure.data), layout }, { format, filename, ...size });
  }

  remove() {
    this.observer.disconnect();
    window.Plotly?.purge(this.canvas);
    this.element.remove();
  }
}
