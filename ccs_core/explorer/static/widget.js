// A story or a panel as an anywidget.
import { course, lessonsFrom } from "./course.js";
import { mount } from "./deck.js";

const build = (specText, stateText, host) => mount(JSON.parse(specText), JSON.parse(stateText), host);

/** Draw from the page's own HTML, before Voila has started. Requests wait for the kernel. */
export function preview(host, specText, stateText) {
  if (host.querySelector(".ccs-ui")) return;
  const shown = build(specText, stateText, host);
  (window.ccsPreviews ??= new Map()).set(specText, shown);
  return shown.preview?.() ?? shown.draw();
}

function render({ model, el }) {
  const [spec, closed] = [model.get("_spec"), new AbortController()];
  el.classList.add("ccs-host");
  // A preview stays where it is. Moving it would take its focus, and end a presentation.
  const shown = window.ccsPreviews?.get(spec) ?? build(spec, model.get("_state"), el);
  window.ccsPreviews?.delete(spec);
  shown.connect(model, closed.signal);
  course.connect(lessonsFrom(model));
  return () => closed.abort();
}

export default { render };
