// A story on paper: each scene as it ends, or as it stands at its bet, with all answers at the end of the page.

function handout(story, place) {
  const answers = [];
  const sheet = (scene, index, home) => {
    const slide = new Slide();
    home.append(slide.element);
    slide.show(scene, index).catch(() => {});
    return slide;
  };
  const list = (beats) => make("ol", {}, ...beats.map(({ caption }) => make("li", { innerHTML: caption })));
  const paper = (...children) => make("div", { className: "ccs-ui ccs-handout", "aria-hidden": "true", inert: true }, ...children);
  const [front, back] = [paper(), paper(make("h2", {}, "Answers"))];
  (place.closest(".ccs-widget") ?? place).after(front);
  (place.closest("main") ?? place.parentElement).append(back);

  for (const scene of story.scenes) {
    const beats = scene.done ? (scene.beats ?? []) : [];
    const bet = beats.findIndex(({ guesses }) => guesses.length);
    const last = bet < 0 ? beats.length - 1 : bet;
    const slide = sheet(scene, last, front);
    if (!scene.done) slide.caption.textContent = "This scene is still being computed. Ctrl-P waits for it.";
    if (last > 0) slide.body.before(list(beats.slice(0, last)));
    if (bet >= 0) answers.push([scene, beats.slice(bet + 1, -1)]);
  }
  for (const [scene, between] of answers) sheet(scene, scene.beats.length - 1, back).body.before(list(between));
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
