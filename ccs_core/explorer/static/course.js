// The scenes and panels of every lesson. Other lessons come to this page, since leaving it would end full screen.
import { make } from "./dom.js";
import { Model, NEVER, tell } from "./kernel.js";
import { Panel } from "./panel.js";
import { Story } from "./story.js";

class Course {
  constructor() {
    this.lessons = new Map();
    this.connected = new Promise((connect) => (this.connect = connect));
    this.here = (document.body.dataset.page ?? decodeURIComponent(location.pathname.split("/").at(-1))).replace(/\.html$/, ".ipynb").normalize();
  }

  /** Resolves to {scenes, panels, problem}. A panel is {name, get}, and is built only when it is asked for. */
  lesson(page, near) {
    if (page === this.here) return this.own(near);
    if (!this.lessons.has(page)) this.lessons.set(page, this.fetch(page));
    return this.lessons.get(page);
  }

  /** JupyterLab has several notebooks in one document, so `near` says which. */
  async own(near) {
    const waiting = ".ccs-widget:not(:has(.ccs-ui))";
    while (document.readyState === "loading" || document.querySelector(waiting)) await new Promise((wake) => setTimeout(wake, 50));
    const found = [...(near?.closest(".jp-Notebook") ?? document).querySelectorAll(".ccs-ui:not(.ccs-offstage *)")];
    const panels = found.flatMap(({ ccsPanel }) => (ccsPanel ? [{ name: ccsPanel.spec.name, get: () => ccsPanel }] : []));
    return { scenes: found.flatMap(({ ccsDeck }) => ccsDeck?.story?.scenes ?? []), panels, problem: "" };
  }

  async fetch(page) {
    const { parts, problem } = await (await this.connected)(page);
    const lesson = { scenes: [], panels: [], problem };
    for (const { spec, model } of parts) {
      if (spec.scenes) {
        const story = new Story(spec, null);
        story.connect(model, NEVER);
        lesson.scenes.push(...story.scenes);
        continue;
      }
      let panel = null;
      const build = () => {
        panel = new Panel(spec, JSON.parse(model.get("_state")));
        panel.offstage = true;
        this.offstage(panel.element);
        panel.connect(model, NEVER);
        return panel;
      };
      lesson.panels.push({ name: spec.name, get: () => panel ?? build() });
    }
    return lesson;
  }

  offstage(element) {
    (this.wings ??= document.body.appendChild(make("div", { className: "ccs-offstage" }))).append(element);
  }
}

/** Lessons from the page's kernel, whose widgets speak through `host`. */
export function lessonsFrom(host) {
  return (page) =>
    new Promise((resolve) => {
      let models = [];
      host.on("msg:custom", (message, buffers) => {
        if (message.page !== page) return;
        if (message.type === "relay") return models[message.index].deliver(message.message, buffers);
        const send = (index) => (message, _, buffers) => tell(host, { type: "relay", page, index, message }, buffers);
        models = message.parts.map(({ state }, index) => new Model(state, send(index)));
        resolve({ parts: message.parts.map(({ spec }, k) => ({ spec: JSON.parse(spec), model: models[k] })), problem: message.problem });
      });
      tell(host, { type: "lesson", page });
    });
}

// In JupyterLab each widget loads these files anew, and all share one course.
export const course = (window.ccsCourse ??= new Course());
