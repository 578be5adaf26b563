// The line to Python, which a story and a panel both need.
import { make } from "./dom.js";
import { IN_NOTEBOOK } from "./link.js";

const KEEP_ALIVE_MS = 60_000;
export const NEVER = new AbortController().signal;
export const LOST = IN_NOTEBOOK
  ? "The kernel has been restarted or has stopped, so these controls do nothing. Run the cells again."
  : "Python has stopped, or cannot be reached. What was computed still plays, but the controls do nothing. Once ccs runs, a reload keeps your place.";

/** The styles show this until its story or its panel is connected. */
export const waitingNote = () => make("span", { className: "ccs-chip ccs-waiting" }, "Waiting for Python…");

export function tell(model, message, buffers) {
  try {
    model?.send(message, undefined, buffers);
  } catch {
    // The host has closed the kernel, as Voila does as soon as a link is followed.
    window.dispatchEvent(new Event("ccs-kernel-lost"));
  }
}

/** A restarted kernel has forgotten its widgets, and a dropped connection may have lost a request. */
export function watchKernel(model, signal, { lost, back }) {
  const kernel = model.widget_manager?.kernel;
  // On a page, connection.js is the judge, also for the lessons that speak through another's kernel.
  const follow = () => lost(document.body.hasAttribute("data-lost"));
  if (!IN_NOTEBOOK) window.addEventListener("ccs-line", follow, { signal });
  follow();
  const changed = (_, status) => {
    if (status === "connected") back();
    if (!["autorestarting", "restarting", "dead", "disconnected"].includes(status)) return;
    if (IN_NOTEBOOK) lost(true);
    window.dispatchEvent(new Event("ccs-kernel-lost"));
  };
  const sources = [kernel?.statusChanged, kernel?.connectionStatusChanged];
  sources.forEach((source) => source?.connect(changed));
  // Some hosts, Binder among them, stop a silent kernel even while its page is open.
  const keepAlive = kernel && setInterval(() => tell(model, { type: "ping" }), KEEP_ALIVE_MS);
  signal.addEventListener("abort", () => {
    sources.forEach((source) => source?.disconnect(changed));
    clearInterval(keepAlive);
  });
}

/** As much of a widget's model as a story or a panel uses. */
export class Model {
  constructor(state, send) {
    Object.assign(this, { state, listeners: [] });
    if (send) this.send = send;
  }

  get() {
    return this.state;
  }

  on(event, listener) {
    this.listeners.push([event, listener]);
  }

  off() {}

  /** A message from Python: a new state, or anything else. */
  deliver(message, buffers) {
    const event = message.type === "state" ? "change:_state" : "msg:custom";
    if (message.type === "state") this.state = message.state;
    for (const [name, listener] of this.listeners) if (name === event) listener(message, buffers);
  }
}
