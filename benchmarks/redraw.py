"""From a slider's step to the painted result, timed inside the browser. Arguments pick panels by name."""

import sys
from statistics import median

from tests.driver import PROJECTOR, chromium, dashboard, panel, settled

# Page and state, panel, slider.
CASES = (
    ("00_start.ipynb", "ring", "strength"),
    ("01_spillovers.ipynb", "tilt", "others"),
    ("01_spillovers.ipynb", "assumption", "d"),
    ("02_instability.ipynb", "contest", "c2"),
    ("03_pra_equilibrium.ipynb", "pra", "p3"),
    ("03_pra_equilibrium.ipynb", "signs", "g12"),
    ("04_hardness.ipynb", "clique", "density"),
    ("04_hardness.ipynb#clique.reveal=1", "clique", "density"),
    ("04_hardness.ipynb", "knapsack", "capacity"),
    ("05_bounded_spillovers.ipynb", "nsr", "beta"),
    ("06_tree_hop.ipynb", "hop", "strength"),
    ("07_gcs_vs_equal.ipynb", "gcs", "r"),
    ("07_gcs_vs_equal.ipynb#gcs.n=1000", "gcs", "r"),
    ("08_your_network.ipynb", "yours", "strength"),
    ("10_contests_vs_pra.ipynb", "duel", "r"),
    ("11_open_questions.ipynb", "communities", "across"),
    ("12_objections.ipynb", "objections", "margin"),
    ("14_your_rule.ipynb", "rules", "power"),
    ("14_your_rule.ipynb#rules.power=2.5", "rules", "power"),
)
STEP = """async (panel, [key, direction]) => {
  const input = panel.querySelector(`[data-key=${key}] input`);
  const start = performance.now();
  await new Promise((done) => {
    // Lesson 8 goes on to its slower algorithms, so there the first new view counts.
    const isNew = () => !panel.ccsPanel.sent && panel.ccsPanel.state.fresh;
    const watch = new MutationObserver(() => isNew() && done(watch.disconnect()));
    watch.observe(panel, { attributeFilter: ["data-drawn"] });
    input.stepUp(direction);
    input.dispatchEvent(new Event("input"));
  });
  await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
  return performance.now() - start;
}"""


def main() -> None:
    with dashboard() as server, chromium() as browser:
        page = browser.new_page(viewport=PROJECTOR)
        for address, name, key in (case for case in CASES if case[1] in (sys.argv[1:] or case)):
            page.goto("about:blank")
            page.goto(server.page(address))
            shown = panel(page, name)
            page.wait_for_timeout(8000)  # The next spare kernel starts meanwhile.
            times = [
                settled(shown).evaluate(STEP, [key, direction]) for direction in ([1] * 4 + [-1] * 4) * 3
            ]
            print(
                f"{address:36} {name:10} median {median(times):4.0f} ms, at most {max(times):4.0f} ms",
                flush=True,
            )


if __name__ == "__main__":
    main()
