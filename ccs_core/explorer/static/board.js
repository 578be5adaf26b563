// A proof's blackboard: first its hypotheses, and then its steps so far. Python has escaped the markup and judged each step.
import { make } from "./dom.js";

/**
 * @typedef {{name: string, claim: string, worked: string, holds: boolean | null, uses: string[], lit: boolean}} Step
 * @typedef {{given: [string, string][], dropped: string[], steps: Step[]}} Board
 */

/**
 * Steps to come are there but unseen, so that nothing moves or shrinks when they appear.
 * @param {Board} board
 * @param {number} shown How many steps are in view.
 */
export function boardOf({ given, dropped, steps }, shown) {
  /** @param {string} name */
  const hypothesis = (name) => {
    const className = `ccs-chip${steps[shown - 1]?.uses.includes(name) ? " used" : ""}`;
    return make("b", { className }, ...(dropped.includes(name) ? [make("s", {}, name), " dropped"] : [name]));
  };
  if (!shown) return [make("dl", {}, ...given.flatMap(([name, words]) => [make("dt", {}, hypothesis(name)), make("dd", { innerHTML: words })]))];
  const lines = steps.map(({ name, claim, worked, holds, lit }, k) => {
    const verdict = holds === null ? [] : [make("b", { className: holds ? "good" : "bad" }, holds ? "✓ true here" : "✗ false here"), " "];
    const numbers = make("small", {}, ...verdict, make("span", { innerHTML: worked }), ...(lit ? [" ", make("mark", {}, "the sliders' case")] : []));
    const state = k + 1 === shown ? { "aria-current": "step" } : { className: k < shown ? "" : "coming" };
    return make("li", state, make("b", {}, name), make("div", {}, make("p", { innerHTML: claim }), numbers));
  });
  return [make("p", { className: "ccs-given" }, ...given.map(([name]) => hypothesis(name))), make("ol", {}, ...lines)];
}
