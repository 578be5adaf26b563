// The panel as an anywidget.

/** Draw a panel from the page's own HTML, before Voila has started. Requests wait for the kernel. */
export function preview(host, specText, stateText) {
  if (host.querySelector(".ccs-panel")) return;
  const panel = new Panel(JSON.parse(specText), JSON.parse(stateText));
  panel.previewed = true;
  window.ccsPreview = panel;
  host.append(panel.element);
  panel.followLink();
  return panel.show();
}

export default {
  render({ model, el }) {
    const spec = JSON.parse(model.get("_spec"));
    const early = window.ccsPreview;
    const panel = early?.spec.name === spec.name && !early.model ? early : new Panel(spec, JSON.parse(model.get("_state")));
    const focused = document.activeElement;
    const closed = new AbortController();
    el.classList.add("ccs-host");
    el.append(panel.element);
    if (panel.element.contains(focused)) requestAnimationFrame(() => focused.focus({ preventScroll: true }));
    panel.connect(model, closed.signal);
    // The widget joins the page only after this returns, and a presentation may be waiting for it.
    requestAnimationFrame(() => presentation.follow());
    return () => closed.abort();
  },
};
