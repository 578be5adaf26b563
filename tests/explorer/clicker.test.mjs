// The keys and the covers, with no browser. Run by test_scripts.py, or by: node --test tests/explorer/clicker.test.mjs
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

// Older versions of Node take a .js file for a module only beside a package.json.
const source = readFileSync(new URL("../../ccs_core/explorer/static/clicker.js", import.meta.url));
const { actionOf, Covers, KEYS } = await import(`data:text/javascript;base64,${source.toString("base64")}`);

const inTalk = (press, focus = "") => actionOf(press, "talk", focus);

test("a letter works on any layout", () => {
  for (const key of ["b", "B", "נ", "и", "β", "Process"]) assert.equal(inTalk({ key, code: "KeyB" }), "black");
  assert.equal(inTalk({ key: "ץ", code: "Period" }), "black");
  assert.equal(inTalk({ key: "؟", code: "Slash", shiftKey: true }), "keys");
  assert.equal(inTalk({ key: "з", code: "KeyP", ctrlKey: true }), "print");
  // Dvorak has its L where others have P.
  assert.equal(inTalk({ key: "l", code: "KeyP" }), "list");
});

test("the browser keeps its shortcuts, and a control its own keys", () => {
  for (const press of [{ key: "l", ctrlKey: true }, { key: "s", metaKey: true }, { key: "ArrowLeft", altKey: true }, { key: "constructor" }, {}]) {
    assert.equal(inTalk(press), undefined);
  }
  const taken = (focus) => ["PageDown", " ", "ArrowRight", "s"].map((key) => Boolean(inTalk({ key }, focus)));
  assert.deepEqual(taken("text"), [true, false, false, false]);
  assert.deepEqual(taken("slider"), [true, false, false, true]);
  assert.deepEqual(taken("button"), [true, false, true, true]);
});

test("outside a talk, the page still scrolls", () => {
  assert.equal(actionOf({ key: "PageDown" }, "scenes", ""), undefined);
  assert.equal(actionOf({ key: " " }, "page", ""), undefined);
  assert.equal(actionOf({ key: "j" }, "page", ""), "invitation");
});

/** Press each action as a deck does. Returns what is then on top, and how far the talk has moved. */
function after(actions) {
  const [covers, moves] = [new Covers(), []];
  for (const action of actions) {
    if (!covers.makeWay(action)) continue;
    if (["list", "keys", "evidence", "invitation", "sandbox", "black"].includes(action)) covers.set(action, true);
    else moves.push(action);
  }
  return [[...covers.keys()], moves];
}

test("covers stack, and the clicker takes them away one at a time", () => {
  assert.deepEqual(after(["invitation", "black"]), [["invitation", "black"], []]);
  assert.deepEqual(after(["invitation", "black", "list"]), [["invitation"], []]);
  assert.deepEqual(after(["sandbox", "list", "keys"]), [["sandbox", "keys"], []]);
  assert.deepEqual(after(["sandbox", "list", "next", "next", "next"]), [[], ["next"]]);
  assert.deepEqual(after(["list", "leave"]), [[], []]);
  assert.deepEqual(after(["black", "notes", "screen"]), [["black"], ["notes", "screen"]]);
});

test("after any four keys, four presses go on with the talk", () => {
  const actions = KEYS.map(([action]) => action);
  for (let code = 0; code < actions.length ** 4; code++) {
    const slips = [0, 1, 2, 3].map((place) => actions[Math.floor(code / actions.length ** place) % actions.length]);
    const [covers, moves] = after([...slips, "next", "next", "next", "next"]);
    assert.ok(!covers.length && moves.at(-1) === "next", String(slips));
  }
});
