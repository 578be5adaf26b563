// What a dashboard page does beside Voila: draw early, recover a failed start, and mind its kernel.
(() => {
  const { base, plotly } = document.currentScript.dataset;
  const CHECK_MS = 5000;
  const MISSES_ALLOWED = 2;
  const RETRIES = 3;

  // Voila calls this while a slow cell runs.
  window.voila_heartbeat = () => {};

  window.ccsPlotlyRequest = new Promise((onload, onerror) =>
    document.head.append(Object.assign(document.createElement("script"), { src: base + plotly, onload, onerror })),
  );

  // The login cookie has taken over, and the address may be on a projector or be copied.
  const address = new URL(location.href);
  address.searchParams.delete("token");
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

  window.ccsWatchKernel = (id) => {
    // The server wants a cookie repeated in the request, and Voila's page does not set one.
    const xsrf = () => document.cookie.match(/\b_xsrf=([^;]*)/)?.[1];
    const random = [...crypto.getRandomValues(new Uint8Array(16))].map((byte) => byte.toString(16).padStart(2, "0"));
    if (!xsrf()) document.cookie = `_xsrf=${random.join("")}; path=${base}; SameSite=Lax`;
    window.addEventListener("pagehide", () => {
      const form = new FormData();
      form.append("_xsrf", xsrf());
      navigator.sendBeacon(`${base}voila/api/shutdown/${id}`, form);
    });

    // A server that was out of reach may come back. A kernel that is gone never does.
    let [misses, gone] = [0, false];
    const announce = () => (document.getElementById("ccs-lost").hidden = !gone && misses < MISSES_ALLOWED);
    window.addEventListener("ccs-kernel-lost", () => ((gone = true), announce()));
    setInterval(async () => {
      const options = { cache: "no-store", signal: AbortSignal.timeout(CHECK_MS * 2) };
      const answer = await fetch(`${base}api/kernels/${id}`, options).catch(() => null);
      misses = answer?.ok ? 0 : misses + 1;
      gone ||= answer?.status === 404;
      announce();
    }, CHECK_MS);
  };
})();
