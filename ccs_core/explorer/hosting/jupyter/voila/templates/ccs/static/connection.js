// Minding a page's kernel: say when it is lost or cannot be reached, and stop it when the page is left.
(() => {
  const { base, binder } = document.currentScript.dataset;
  const CHECK_MS = 5000;
  const MISSES_ALLOWED = 2;
  const SILENCE_MS = 7000;

  // A server that was out of reach may come back. A kernel that is gone never does.
  let [misses, gone, blocked, live, leaving] = [0, false, false, false, false];
  function announce() {
    if (leaving) return;
    const lost = gone || misses >= MISSES_ALLOWED;
    document.getElementById("ccs-lost").hidden = !lost;
    document.getElementById("ccs-blocked").hidden = lost || live || !blocked;
    if (lost === document.body.hasAttribute("data-lost")) return;
    document.body.toggleAttribute("data-lost", lost);
    window.dispatchEvent(new Event("ccs-line"));
  }
  window.addEventListener("ccs-kernel-lost", () => ((gone = true), announce()));
  // Voila stops the kernel as soon as a link is followed, which is no news unless the page then stays.
  window.addEventListener("beforeunload", () => {
    leaving = true;
    setTimeout(() => ((leaving = false), announce()), CHECK_MS * 3);
  });

  // A socket counts as blocked if it stays silent for long after a plain request, sent with it, has been
  // answered. On a slow link that request is slow too.
  const PlainSocket = WebSocket;
  function watch(socket, answered) {
    let heard = false;
    socket.addEventListener("message", () => ((heard = true), (blocked = false), answered?.(), announce()), { once: true });
    fetch(`${base}voila/templates/ccs/static/icon.svg`, { cache: "no-store" }).then(
      () => setTimeout(() => ((blocked ||= !heard), announce()), SILENCE_MS),
      () => {},
    );
  }
  // Voila opens its socket only once all its scripts have come, so one of our own goes first.
  watch(new PlainSocket(`${location.origin.replace("http", "ws")}${base}ccs/hello`));
  window.WebSocket = class extends PlainSocket {
    constructor(...parameters) {
      super(...parameters);
      if (!live) watch(this, () => (live = true));
      // A server that stops closes its sockets, long before two checks have missed it.
      this.addEventListener("close", () => live && ((misses = MISSES_ALLOWED), announce()));
    }
  };

  window.ccsLaunchAgain = () =>
    location.assign(`${binder}?urlpath=${encodeURIComponent(location.pathname.slice(base.length) + location.hash)}`);

  window.ccsWatchKernel = async (id) => {
    // The server wants a cookie repeated in the request, and Voila's page does not set one.
    const xsrf = () => document.cookie.match(/\b_xsrf=([^;]*)/)?.[1];
    const random = [...crypto.getRandomValues(new Uint8Array(16))].map((byte) => byte.toString(16).padStart(2, "0"));
    if (!xsrf()) document.cookie = `_xsrf=${random.join("")}; path=${base}; SameSite=Lax`;
    window.addEventListener("pagehide", () => {
      const form = new FormData();
      form.append("_xsrf", xsrf());
      navigator.sendBeacon(`${base}voila/api/shutdown/${id}`, form);
    });

    while (!gone) {
      await new Promise((wake) => setTimeout(wake, CHECK_MS));
      // The check must not keep an idle server from its host's culling. While the page loads, it waits its turn.
      const answer = await fetch(`${base}api/kernels/${id}?no_track_activity=1`, {
        cache: "no-store",
        headers: { "X-XSRFToken": xsrf() },
        signal: live ? AbortSignal.timeout(CHECK_MS * 2) : null,
      }).catch(() => null);
      misses = answer?.ok ? 0 : misses + 1;
      gone ||= answer?.status === 404;
      announce();
    }
  };
})();
