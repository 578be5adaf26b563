// A page's state lives after the # of its address, as panel.setting=value pairs.
// The server never sees it, and it survives a login redirect.

const LAB_PATH = /\/(lab|doc)(\/workspaces\/[^/]+)?\/tree\//;
// The keys that say where a presentation stands. A scene's own sliders are among them, as in set-r=0.75.
export const SHOW_KEY = /^(present|tour|stop|back|lesson|scene|beat|sandbox|evidence|proof|step|set-[^.]+)$/;
// In a notebook the code says what the settings are, so there the address is read once and never written.
export const IN_NOTEBOOK = !document.body.classList.contains("ccs-page");

export function linkEntries() {
  return [...new URLSearchParams(location.hash.slice(1))];
}

/** The panel's values in the address, or null if it has none. */
export function readLink(name) {
  const own = linkEntries().filter(([key]) => key.startsWith(`${name}.`));
  return own.length ? Object.fromEntries(own.map(([key, value]) => [key.slice(name.length + 1), value])) : null;
}

/** Whether the address opens at this panel: it does at the one that it names first. */
export function linkStartsAt(name) {
  return linkEntries()[0]?.[0].split(".")[0] === name;
}

/** The address with these values for the panel. All are written, so a change of defaults can't alter it. */
export function linkWith(spec, values) {
  const own = Object.entries(values)
    .filter(([key, value]) => spec.controls[key].kind !== "Upload" || value)
    .map(([key, value]) => [`${spec.name}.${key}`, typeof value === "boolean" || spec.controls[key].kind === "Upload" ? Number(Boolean(value)) : value]);
  const kept = (key) => (key.includes(".") ? !key.startsWith(`${spec.name}.`) : SHOW_KEY.test(key));
  const others = linkEntries().filter(([key]) => kept(key));
  const url = new URL(location.href);
  url.searchParams.delete("token");
  url.hash = new URLSearchParams([...own, ...others]).toString();
  return url.href;
}

/**
 * On Binder and JupyterHub an address is one person's, so a link to share goes by the host, to the dashboard page.
 * `ccsHost` comes from hosting/settings.py. Only JupyterLab and Notebook give the model a notebook's path.
 */
export function lastingLink(href, model) {
  const { baseUrl, ccsHost } = JSON.parse(document.getElementById("jupyter-config-data")?.textContent ?? "{}");
  if (!ccsHost?.binder && !ccsHost?.hub) return href;
  const { pathname, hash } = new URL(href);
  const notebook = model?.widget_manager?.context?.path?.split("/").map(encodeURIComponent).join("/");
  const page = notebook ? `voila/render/${notebook}` : pathname.slice(baseUrl.length);
  if (ccsHost.binder) return `${ccsHost.binder}?urlpath=${encodeURIComponent(page + hash)}`;
  return new URL(`${ccsHost.hub}${page}?settings=${encodeURIComponent(hash.slice(1))}`, href).href;
}

/** The address without a presentation's place, or with a new one. */
export function linkShowing(href, place = {}) {
  const url = new URL(href);
  const settings = [...new URLSearchParams(url.hash.slice(1))].filter(([key]) => !SHOW_KEY.test(key));
  url.hash = new URLSearchParams([...Object.entries(place).filter(([, value]) => value !== undefined), ...settings]).toString();
  return url.href;
}

/** JupyterLab would open a lesson unrun, so from there a link goes to its dashboard page. */
export function lessonLink(target) {
  const page = window.ccsExported ? target.replace(".ipynb", ".html") : target;
  const href = new URL(page, location.href.replace(LAB_PATH, "/voila/render/")).href;
  return { href, target: LAB_PATH.test(location.pathname) ? "_blank" : "_self" };
}
