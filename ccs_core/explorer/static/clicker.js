// The keys of a talk, and what lies on top of its scene. This touches no page, so its tests need no browser.

/**
 * @typedef {{key: string, code?: string, shiftKey?: boolean, ctrlKey?: boolean, metaKey?: boolean, altKey?: boolean}} Press
 * @typedef {"page" | "scenes" | "talk"} Reach Anywhere on the page, with the focus in its scenes, or during a talk.
 * @typedef {"text" | "slider" | "button" | ""} Focus
 */

/** @type {Reach[]} */
const REACHES = ["page", "scenes", "talk"];

/**
 * Each action, its keys with how far each reaches, and its line in the list under "?".
 * @type {[string, Record<string, Reach>, string, string][]}
 */
export const KEYS = [
  ["next", { pagedown: "talk", " ": "scenes", arrowright: "scenes" }, "PageDown, Space or →", "the next beat"],
  ["back", { pageup: "talk", "shift- ": "scenes", arrowleft: "scenes" }, "PageUp or ←", "the beat before"],
  ["list", { l: "scenes" }, "L", "the list of scenes"],
  ["proof", { p: "scenes" }, "P", "the scene's proof, and back"],
  ["sandbox", { s: "scenes" }, "S", "the scene's sandbox, and back"],
  ["notes", { n: "scenes" }, "N", "your notes and a clock, in a second window"],
  ["black", { b: "talk", ".": "talk" }, "B or the full stop", "a black screen, and back"],
  ["invitation", { j: "page" }, "J", "how phones join, with ccs --room"],
  ["screen", { f: "page" }, "F", "full screen again"],
  ["print", { "ctrl-p": "page" }, "Ctrl-P", "print the slides"],
  ["leave", { escape: "scenes" }, "Esc", "close what is on top, or leave"],
  ["keys", { "?": "scenes" }, "?", "this list"],
];

/**
 * The keys that a control keeps for itself. PageDown is a clicker's, so none keeps that.
 * @type {Record<Focus, RegExp>}
 */
const KEPT = { text: /^(.|shift- |arrow.*)$/, slider: /^( |shift- |arrow.*)$/, button: /^( |shift- )$/, "": /^$/ };

/**
 * A Latin layout has its letters wherever it likes. On any other, a key is named by its place.
 * @param {Press} press
 */
function nameOf({ key = "", code = "", shiftKey, ctrlKey, metaKey }) {
  const foreign = /^(Dead|Process|Unidentified)$|[^ -~]/.test(key);
  const byPlace = code === "Period" ? "." : code === "Slash" && shiftKey ? "?" : code.match(/^Key(.)$/)?.[1];
  const name = ((foreign && byPlace) || key).toLowerCase();
  return ctrlKey || metaKey ? `ctrl-${name}` : shiftKey && name === " " ? "shift- " : name;
}

/**
 * The action that a key asks for, if any.
 * @param {Press} press
 * @param {Reach} reach
 * @param {Focus} focus
 */
export function actionOf(press, reach, focus) {
  const name = nameOf(press);
  if (press.altKey || KEPT[focus].test(name)) return undefined;
  return KEYS.find(([, keys]) => Object.hasOwn(keys, name) && REACHES.indexOf(keys[name]) <= REACHES.indexOf(reach))?.[0];
}

/**
 * What covers the scene, from the bottom up: a sandbox, then one of the list, the keys, a piece of evidence and the
 * invitation, and then the black screen. Each is stored under the name of its action, with what it shows.
 * @extends {Map<string, unknown>}
 */
export class Covers extends Map {
  get top() {
    return [...this.keys()].at(-1);
  }

  /**
   * Lift what this action lifts. Returns whether the action is still to be carried out.
   * @param {string} action
   */
  makeWay(action) {
    const { top } = this;
    if (!top || ["notes", "screen", "print"].includes(action)) return true;
    // The clicker takes a cover away, and leaves the talk where it was.
    if (top === "black" || [top, "next", "back", "leave"].includes(action)) return !this.delete(top);
    if (action !== "black" && top !== "sandbox") this.delete(top);
    return !this.has(action);
  }
}
