// What a dashboard page does beside Voila: tidy its address, draw early, and recover a failed start.
(() => {
  const { plotly } = document.currentScript.dataset;
  // The names in hosting/internals.py.
  const internals = JSON.parse(document.currentScript.dataset.internals);
  const RETRIES = 3;
  const HEAD_START_MS = 1000;
  const WIDGET_START_MS = 60_000;

  // Voila calls this while a slow cell runs.
  window[internals.heartbeat] = () => {};

  document.head.append(Object.assign(document.createElement("link"), { rel: "preload", as: "script", href: plotly }));
  let drawsNow;
  const firstPainted = new Promise((painted) => {
    drawsNow = () => requestAnimationFrame(() => setTimeout(painted));
    setTimeout(painted, HEAD_START_MS);
  });
  window.ccsPlotlyRequest = firstPainted.then(
    () => new Promise((onload, onerror) => document.head.append(Object.assign(document.createElement("script"), { src: plotly, onload, onerror }))),
  );

  const address = new URL(location.href);
  // JupyterHub's login drops a fragment, so links to a hub carry it in the query.
  address.hash ||= address.searchParams.get("settings") ?? "";
  // The login cookie has taken over, and the address may be on a projector or be copied.
  for (const name of ["token", "joined", "settings"]) address.searchParams.delete(name);
  history.replaceState(history.state, "", address);

  // A page restored by the Back button has lost its kernel.
  window.addEventListener("pageshow", (event) => event.persisted && location.reload());

  // Voila takes longer to start than a figure takes to draw, so the story, the first panel and
  // the one that a link names do not wait for it.
  let [drawn, panels] = [null, 0];
  async function draw(output, widget, isStory) {
    const ready = await Promise.all([window.ccsModule, isStory || window.ccsPlotlyRequest]).catch(() => null);
    await ready?.[0]?.preview(output, widget.spec, widget.state);
  }
  window.ccsDrawEarly = (output) => {
    const widget = JSON.parse(output.firstChild.textContent).metadata?.ccs;
    if (!widget) return;
    // Only the first brings the scripts and the styles.
    if (widget.esm) {
      document.head.append(Object.assign(document.createElement("style"), { textContent: widget.css }));
      window.ccsModule = import(URL.createObjectURL(new Blob([widget.esm], { type: "text/javascript" })));
      window.ccsModule.then(drawsNow);
    }
    const { scenes, name } = JSON.parse(widget.spec);
    if (scenes || !panels++ || location.hash.startsWith(`#${name}.`)) drawn = Promise.all([drawn, draw(output, widget, scenes)]);
  };

  // The server showed this page before its kernel had started. Now it says what the ids are: the kernel's, and each widget's.
  window.ccsAdopt = (ids) => {
    const named = (text) => text.replace(/ccs-id-(\d+)-/g, (_, place) => ids[place]);
    for (const holder of document.querySelectorAll("#jupyter-config-data, .ccs-output > script")) holder.textContent = named(holder.textContent);
    for (const { dataset } of document.querySelectorAll("[data-model]")) dataset.model = named(dataset.model);
    window.ccsWatchKernel(ids[0]);
  };

  // Voila waits for the page's load event, even if its scripts arrive after that, and then never starts.
  const listen = window.addEventListener.bind(window);
  listen("load", () => {
    window.addEventListener = (type, listener, ...options) =>
      type === "load" ? void setTimeout(() => listener(new Event("load"))) : listen(type, listener, ...options);
  });

  // The first figure has the processor to itself. But on a slow link, Voila's scripts must be on their way.
  window.ccsStartVoila = async () => {
    const holder = document.getElementById("jupyter-config-data");
    const config = JSON.parse(holder.textContent);
    // A widget that is not ours may hold anything that JupyterLab can draw.
    if (document.querySelector(".ccs-output:not(.ccs-widget)")) holder.textContent = JSON.stringify({ ...config, federated_extensions: config.ccs.extensions });
    await Promise.race([drawn, new Promise((waited) => setTimeout(waited, HEAD_START_MS))]).catch(() => {});
    for (const name of internals.scripts) document.head.append(Object.assign(document.createElement("script"), { src: `${config.fullStaticUrl}/${name}`, async: false }));
  };

  // anywidget gives up too soon for a busy computer, or for a few FigureWidgets, which each load plotly.js.
  const timeout = AbortSignal.timeout.bind(AbortSignal);
  AbortSignal.timeout = (ms) => timeout(ms === internals.startMs ? WIDGET_START_MS : ms);

  // The last resort, for a widget that has failed to start.
  const retries = history.state?.ccsRetries ?? 0;
  let retrying = false;
  function retry() {
    if (retrying) return;
    retrying = true;
    if (retries >= RETRIES) return window.dispatchEvent(new Event("ccs-kernel-lost"));
    history.replaceState({ ...history.state, ccsRetries: retries + 1 }, "");
    location.reload();
  }
  window.addEventListener("unhandledrejection", ({ reason }) => String(reason).includes(internals.timedOut) && retry());

  // ipywidgets stops waiting for a model while the browser is busy reading a large one. A second try finds it.
  async function drawAgain(output) {
    const { model } = output.dataset;
    delete output.dataset.model;
    const manager = window[internals.app][internals.manager];
    const { luminoWidget } = await manager.create_view(await manager.get_model(model));
    for (const each of [...output.childNodes]) if (each.textContent.startsWith(internals.failed)) each.remove();
    luminoWidget.constructor.attach(luminoWidget, output);
  }
  const starting = setInterval(() => {
    const waiting = [...document.querySelectorAll(".ccs-output[data-model]:not(:has([data-connected]))")];
    for (const output of waiting) if (output.textContent.includes(internals.failed)) drawAgain(output).catch(retry);
    if (!waiting.length && document.readyState === "complete") clearInterval(starting);
  }, 1000);
})();
