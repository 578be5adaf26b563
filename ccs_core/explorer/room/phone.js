// A phone keeps asking what to show, so it catches up by itself after a sleep. It needs only Safari 14.
(() => {
  /** @typedef {{id: number, text: string, choices: string[], open: boolean, note: string, chosen: number | null}} Asked */
  const [SOONEST_MS, GIVE_UP_MS, MOST_BUTTONS] = [1000, 5000, 12];
  const address = `${location.pathname.replace(/\/$/, "")}/seat`;
  /** @param {string} id */
  const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
  /** @type {{question: number, choice: number, about: string} | null} */
  let unsent = null;
  let [built, busy, timer, refused] = [-1, false, 0, ""];
  // After any news it asks again soon, and then ever more rarely, down to the pace that the room has set.
  let [pause, longest, news] = [SOONEST_MS, SOONEST_MS, ""];
  const said = new Map();

  /**
   * Words that were written again would be repeated by a screen reader, and would undo a translation.
   * @param {string} id
   * @param {string} words
   */
  function say(id, words) {
    if (said.get(id) !== words) part(id).textContent = words;
    said.set(id, words);
  }

  /** @param {Asked} asked */
  function build({ id, text, choices }) {
    /** @param {number} choice */
    const choose = (choice) => {
      [unsent, refused] = [{ question: id, choice, about: `“${choices[choice]}”, for “${text}”, did not count.` }, ""];
      say("status", "Sending…");
      talk();
    };
    built = id;
    part("choices").textContent = "";
    part("choices").className = choices.length > 2 && choices.every((words) => words.length < 7) ? "short" : "";
    if (choices.length > MOST_BUTTONS) {
      const list = part("choices").appendChild(document.createElement("select"));
      list.append(Object.assign(new Option("Choose…"), { disabled: true, selected: true }), ...choices.map((words) => new Option(words)));
      list.setAttribute("aria-labelledby", "question");
      list.onchange = () => choose(list.selectedIndex - 1);
      return;
    }
    choices.forEach((words, k) => {
      part("choices").append(Object.assign(document.createElement("button"), { textContent: words, onclick: () => choose(k) }));
    });
  }

  /** @param {{seat: number, question: Asked | null}} view */
  function show({ seat, question }) {
    say("seat", `Seat ${seat}`);
    say("question", question ? question.text : "You have a seat. Questions will appear here.");
    if (!question) return;
    if (question.id !== built) build(question);
    const { choices, chosen, open, note } = question;
    say("note", note);
    const yours = chosen === null ? "" : `You chose “${choices[chosen]}”, and it counts. `;
    if (!unsent) say("status", yours + (!open ? "Closed: look at the projector." : yours ? "You can still change it." : "Choose one."));
    part("choices").querySelectorAll("button, select").forEach((control, k) => {
      control.toggleAttribute("disabled", !open);
      if (control.matches("button")) control.setAttribute("aria-pressed", String(k === chosen));
      // Not while nothing has changed, since she may have the list open.
      else if (!unsent && said.get("list") !== `${built} ${chosen}`) Object.assign(control, { selectedIndex: (chosen ?? -1) + 1 });
    });
    said.set("list", unsent || refused ? "" : `${built} ${chosen}`);
  }

  /** One request at a time, so that the last tap is the last to arrive. An answer that got no reply is sent again. */
  async function talk() {
    if (busy) return;
    busy = true;
    clearTimeout(timer);
    const [sent, giveUp] = [unsent, new AbortController()];
    timer = setTimeout(() => giveUp.abort(), GIVE_UP_MS);
    try {
      const reply = await fetch(address, { signal: giveUp.signal, ...(sent && { method: "POST", body: JSON.stringify(sent, ["question", "choice"]) }) });
      const text = await reply.text();
      // A tunnel may answer in the room's place, with a page of its own.
      if (!reply.ok && !reply.headers.has("CCS-Room")) throw new Error(text);
      const view = reply.ok && JSON.parse(text);
      if (unsent === sent && reply.status !== 429) unsent = null;
      if (view) show(view);
      // This stays until she next chooses, even under a new question.
      else if (sent && !unsent) refused = `${sent.about} ${text}`;
      say("problem", view || (sent && !unsent) ? refused : text);
      [pause, longest, news] = [text === news ? pause * 1.5 : SOONEST_MS, 1000 * (view.wait ?? 10), text];
    } catch {
      say("problem", `The room cannot be reached. This page keeps trying, and your seat is kept.${unsent ? " Your answer will be sent again." : ""}`);
      pause *= 1.5;
    }
    clearTimeout(timer);
    busy = false;
    if (unsent) timer = setTimeout(talk, unsent === sent ? SOONEST_MS : 0);
    else if (!document.hidden) timer = setTimeout(talk, Math.min(pause, longest));
  }

  document.addEventListener("visibilitychange", () => document.hidden || talk());
  window.addEventListener("online", talk);
  talk();
})();
