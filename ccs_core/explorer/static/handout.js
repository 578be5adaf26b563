// A story on paper: each scene as it ends, or as it stands at its bet, with all answers at the end of the page.
import { boardOf } from "./board.js";
import { make } from "./dom.js";
import { Slide } from "./slide.js";

export function handout(story, place) {
  const answers = [];
  const sheet = (scene, index, home) => {
    const slide = new Slide();
    home.append(slide.element);
    slide.show(scene, index).catch(() => {});
    return slide;
  };
  const list = (beats) => make("ol", {}, ...beats.filter(({ caption, step }) => caption && step !== 0).map(({ caption, step }) => make("li", { innerHTML: caption })));
  const paper = (...children) => make("div", { className: "ccs-ui ccs-handout", "aria-hidden": "true", inert: true }, ...children);
  const [front, back] = [paper(), paper(make("h2", {}, "Answers"))];
  (place.closest(".ccs-widget") ?? place).after(front);
  (place.closest("main") ?? place.parentElement).append(back);

  for (const scene of story.scenes) {
    const beats = scene.done ? (scene.beats ?? []) : [];
    const places = (wanted) => beats.flatMap((beat, k) => (wanted(beat) ? [k] : []));
    const [bet] = places(({ guesses }) => guesses.length);
    const last = bet ?? beats.length - 1;
    const slide = sheet(scene, last, front);
    if (!scene.done) slide.caption.textContent = "This scene is still being computed. Ctrl-P waits for it.";
    if (last > 0) slide.body.before(list(beats.slice(0, last)));
    if (beats[last]?.board) slide.body.before(make("div", { className: "ccs-board" }, ...boardOf(beats[last].board, 0)));
    if (bet === undefined) continue;
    // The next scene may give the bet away, so it starts a new page.
    slide.element.classList.add("bet");
    // Each answer has its own picture, and so has the end of the scene.
    let from = bet;
    for (const at of new Set([...places(({ answer }) => answer), beats.length - 1])) {
      answers.push([scene, at, beats.slice(from, at)]);
      from = at + 1;
    }
  }
  for (const [scene, at, before] of answers) sheet(scene, at, back).body.before(list(before));
  for (const details of document.querySelectorAll(".ccs-prose details")) {
    const label = details.previousElementSibling?.querySelector("strong:first-child")?.textContent;
    const [summary, ...rest] = details.cloneNode(true).children;
    const part = paper(make("h3", {}, /^\d+\.$/.test(label) ? `Exercise ${label}` : summary.textContent), ...rest);
    // A folded proof stays where it is.
    if (summary.textContent.trim() === "Answer") back.append(...part.children);
    else details.after(part);
  }
  if (back.children.length === 1) back.remove();
}
