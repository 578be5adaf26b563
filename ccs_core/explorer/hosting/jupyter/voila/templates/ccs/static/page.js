// What a dashboard page does beside Voila: tidy its address, draw early, and recover a failed start.
(() => {
  const { plotly } = document.currentScript.dataset;
  const RETRIES = 3;

  // Voila calls this while a slow cell runs.
  window.voila_heartbeat = () => {};

  window.ccsPlotlyRequest = new Promise((onload, onerror) =>
    document.head.append(Object.assign(document.createElement("script"), { src: plotly, onload, onerror })),
  );

  const address = new URL(location.href);
  // JupyterHub's login drops a fragment, so links to a hub carry it in the query.
  address.hash ||= address.searchParams.get("settings") ?? "";
  // The login cookie has taken over, and the address may be on a projector or be copied.
  for (const name of ["token", "joined", "settings"]) address.searchParams.delete(name);
  history.replaceState(history.state, "", address);

  // A page restored by the Back button has lost its kernel.
  window.addEventListener("pageshow", (event) => event.persisted && location.reload());

  // Voila takes longer to start than a figure takes to draw, so the first panel does not wait for it.
  let drawnEarly = false;
  window.ccsDrawEarly = async (output) => {
    const panel = JSON.parse(output.firstChild.textContent).metadata?.ccs;
    if (!panel || drawnEarly) return;
    drawnEarly = true;
    document.head.append(Object.assign(document.createElement("style"), { textContent: panel.css }));
    const module = import(URL.createObjectURL(new Blob([panel.esm], { type: "text/javascript" })));
    const ready = await Promise.all([module, window.ccsPlotlyRequest]).catch(() => null);
    ready?.[0].preview(output, panel.spec, panel.state);
  };

  // The widget libraries give up after two seconds, which an overloaded computer can exceed.
  const retries = history.state?.ccsRetries ?? 0;
  let retrying = false;
  function retry() {
    if (retrying) return;
    retrying = true;
    if (retries >= RETRIES) return window.dispatchEvent(new Event("ccs-kernel-lost"));
    history.replaceState({ ...history.state, ccsRetries: retries + 1 }, "");
    location.reload();
  }
  window.addEventListener("unhandledrejection", ({ reason }) => /Failed to initialize model/.test(reason) && retry());
  const starting = setInterval(() => {
    const waiting = [...document.querySelectorAll(".ccs-widget:not(:has([data-connected]))")];
    if (waiting.some((output) => output.textContent.includes("Error displaying widget"))) retry();
    if (!waiting.length && document.readyState === "complete") clearInterval(starting);
  }, 1000);
})();
