"""A student changes a number in an open cell. The cells and scenes below follow, or say why they cannot."""

import json
import random
import re
from functools import cache

import pytest

from ccs_core.explorer import Beat, Scene
from ccs_core.explorer.figures.view import to_json

from ..driver import NOTEBOOKS
from .edits import Notebook, is_open, numbers, with_number
from .lessons import CURRENT, RELEASED

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
notebook = cache(Notebook)
# A scene takes seconds in these lessons, so they get fewer edits than the usual 20.
FEWER_EDITS = {"07": 10, "08": 5, "14": 3}


def lesson(number, folder=CURRENT):
    return notebook(next(folder.glob(f"{number:02}_*.ipynb")))


def words(scene, beat):
    drawn = json.loads(to_json(beat.describe()))
    chart = re.findall(r'"(?:name|text)":(\[.*?\]|".*?")', to_json(drawn["chart"]))
    parts = scene.text, scene.rule, scene.meaning, drawn["picture"] or "", drawn["table"], drawn["cards"]
    return " ".join(re.sub("<[^>]*>", " ", " ".join(map(str, [*parts, *chart, beat.caption]))).split())


def runs_off(chart):
    figure = json.loads(to_json(chart))
    for axis in "xy":
        ends = figure["layout"].get(f"{axis}axis", {}).get("range")
        lines = [trace[axis] for trace in figure["data"] if ends and trace["type"] == "scatter"]
        if any(
            not min(ends) <= round(x, 9) <= max(ends) + 1e-9 for line in lines for x in line if x is not None
        ):
            return True
    return False


def sound(shown):
    """All that is printed and on the screen, once it has passed the checks that every edit must."""
    assert not re.search(r"\bnan\b", shown.printed)
    said = []
    for scene, beats in shown.scenes.values():
        assert beats and any(beat.guesses for beat in beats) == any(beat.answer for beat in beats)
        assert not any(beat.chart is not None and runs_off(beat.chart) for beat in beats), scene.name
        said += [words(scene, beat) for beat in beats]
    assert not re.search(r"\b(nan|inf)\b", " ".join(said))
    return " ".join([*shown.printed.split(), *said])


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_sample_of_edits_is_followed_or_refused_in_the_open_cell(name):
    book, edits = notebook(CURRENT / name), []
    for at, source in enumerate(book.sources):
        # The numbers beside an Exercise are its marking scheme.
        if is_open(book.cells[at]) and "Exercise(" not in source:
            for node in (node for node, is_setting in numbers(source) if is_setting):
                x = node.value
                values = {0, 1, 2 * x, *([x // 2, x // 5] if isinstance(x, int) else [x / 2, x / 10, 0.9])}
                edits += [(at, node, value) for value in sorted(values - {x})]
    followed = 0
    for at, node, value in random.Random(name).sample(edits, min(FEWER_EDITS.get(name[:2], 20), len(edits))):
        edited = with_number(book.sources[at], node, value)
        print("Trying:", edited.splitlines()[node.lineno - 1])
        followed += bool(sound(book.edit(at, edited)))
    assert followed


def shows(number, old, new, expected, stale):
    said = sound(lesson(number).replace(old, new))
    assert [each for each in expected if each not in said] == [], said
    assert [each for each in stale if each in said] == [], said


# The lesson, an edit, what must then be shown, and what must be gone.
@pytest.mark.parametrize(
    "number, old, new, expected, stale",
    [
        (1, "q=[0.5],", "q=[0.9],", ["An effort of 0.6 makes a quality of 0.54"], ["quality of 0.3"]),
        (1, "[0.4, 0]]", "[0, 0]]", ["does not apply here: creator 1 gives creator 2 no help"], ["tilts"]),
        (1, "d=0.05,", "d=0.5,", ["d = 0.5 and α = 0.45, creator 2's effort never"], ["The dip"]),
        (2, "q2=0,", "q2=0.5,", ["does not apply here: taking turns settles", "Yes, at"], ["So she stops"]),
        (
            3,
            "[0.2] * five.n",
            "[0.1] * five.n",
            ["a share of 0.1", "prices of 1, 2, 3, 4 and 5"],
            ["wait for"],
        ),
        (3, "K = 0.5, 2", "K = 0.5, 3", ["Paying p·Q³", "quality³ passes too"], ["Q²"]),
        (4, "0.14, 0.15]", "0.14, 0.9]", ["The best team gives 1.4."], ["costliest"]),
        # The root's price is 2, so she rests. Then 2 takes 0.75 and 4 takes 0.25, and they make 0.2 + 0.8.
        (6, "q=[0.4,", "q=[0.1,", ["rest, as her price is 2", "She rests", "Welfare is 1."], ["1.8"]),
        (
            7,
            "R = 0.5",
            "R = 0.9",
            ["a random 90%", "Predicted: 90 at work", "buys r·N = 900"],
            ["half of the o"],
        ),
        (7, "N = 100", "N = 20", ["of 20 creators", "Predicted: 10 at work", "The 2 cheapest"], ["The ten"]),
        (8, "SEED = 0", "SEED = 2", ["hired with seed 2"], ["seed 0"]),
        (10, "100, r=0.5), ccs", "100, r=1), ccs", ["spends more, but gets no more"], ["But for the same"]),
        (12, "e = 0.01", "e = 0.2", ["costs up to 20% off", "a margin of 25.00%"], ["1% off", "1.01%"]),
        (13, "[0.6, 0.4]", "[0.7, 0.3]", ["0.35 of 0.7"], ["of 0.6", "0.6 and 0.4"]),
        (13, "margin=0.25", "margin=0.1", ["takes 45% of the bar. Work pays if 91% work"], ["25%", "52%"]),
        (15, "q=[0.5, 1]", "q=[0.25, 1]", ["q = 0.25"], ["q = 0.5"]),
    ],
)
def test_the_words_and_numbers_follow_an_edit(number, old, new, expected, stale):
    shows(number, old, new, expected, stale)


RACE, PAIR = "q1=0.5, q2=1, g21=0, c1=0.5, c2=0.5", "g=[[0, 0.05], [0.05, 0]]"
TRIO = "ccs.greatest_equilibrium(trio(), shares=[0.3, 0.3, 0.3])"
FAMILY = "[[0, 0, 0, 0], [0.4, 0, 0, 0], [0.2, 0, 0, 0], [0, 0.6, 0, 0]]"
THREE = "ccs.graph_game([1 / 3] * 3, (1 - np.eye(3)) / 3, [0.15, 0.3, 0.45])"


# What each exercise's folded answer says. Those that only move a sandbox are in test_exercises.py.
@pytest.mark.parametrize(
    "number, old, new, expected, stale",
    [
        (1, "5, 1, 0.5", "5, 1, 0.75", ["0.75, my effort of 1 yields 0.6."], []),
        (2, RACE, "q1=1, q2=1, g21=0, c1=0.5, c2=0.5", ["This game has one, at 1 and 1."], ["has none"]),
        (2, RACE, "q1=1, q2=1, g21=0, c1=0.55, c2=0.55", ["provably has none"], []),
        (2, "c2=0.25)", "c2=0.8)", ["No. Halving her effort", "This is your game"], ["the paper's game"]),
        (3, TRIO, "print(ccs.greatest_equilibrium(trio(), [0.3, 0.3, 0.25]).efforts)", ["[1. 1. 1.]"], []),
        (3, TRIO, "print(ccs.least_equilibrium(trio(), [0.3, 0.34, 0.3]).efforts)", ["[1. 1. 1.]"], []),
        (4, "(1, 2), (0, 2), ", "(1, 2), ", ["[0, 1, 2] is no clique, and needs a budget of 1.33"], []),
        (5, PAIR, "g=[[0, 0.04], [0.04, 0]]", ["β = 0.08", "0.5 + 0.5 fits", "Theorem 9 fails"], []),
        (5, PAIR, "g=[[0, 0.039], [0.039, 0]]", ["does not apply here: NSR gets 100%"], ["Theorem 9 fails"]),
        (5, "STEP = 0.01", "STEP = 0.001", ["NSR got 45% of that"], []),
        (6, "BUDGETS = 0.25,", "BUDGETS = 0.1,", ["steps of 0.1", "She keeps 0.3"], ["steps of 0.25"]),
        # The prices are 0.5, 0.75, 0.5 and 1, so 1 and 3 are hired.
        (6, FAMILY, "np.zeros((4, 4))", ["Creator 1 is a leaf", "Welfare is 0.8."], ["with help and"]),
        (7, "Q_STAR = 1", "Q_STAR = 0.5", ["Predicted: 25 at work, and a welfare of 0.78"], []),
        (7, "SPARSE = 0.8, 0.4", "SPARSE = 0.5, 0.25", ["r = 0.25", "about an eighth"], ["r = 0.4"]),
        (7, "leaver = 0.14", "leaver = 0.1", ["paying 10% over each price"], ["14%"]),
        (10, "100, r=0.5), ccs", "100, r=0.5, q_star=0.5), ccs", ["Tullock gets 12.1", "PRA, 100 work"], []),
        (11, "between = 0 ", "between = 0.5 ", ["a welfare of 2.", "no team does better"], ["only her own"]),
        (
            11,
            "[0.5, 0.5])\n",
            "[0.2, 0.5])\n",
            ["0.2 and 0.5", "settles at the efforts 0 and 1"],
            ["half of"],
        ),
        (
            11,
            "PULL = 1 ",
            "PULL = 4.5 ",
            ["1.5, and traffic is 3.", "stops at 3", "T = 1 + 4.5"],
            ["stays at"],
        ),
        (11, "PULL = 1 ", "PULL = 4.4 ", ["stops at 1", "yesterday's traffic of 1.49"], ["by itself"]),
        (12, "ccs.random_game(400, r=0.5)", THREE, ["GCS hires 3, and the chain 2", '"3","0","1.33"'], []),
        (12, "e = 0.01", "e = 0.1", ["a margin of 11.11%", '"81"'], []),
        (13, "margin=0.25", "margin=1", ["takes 83% of the bar. Work pays if 50% work"], ["52%"]),
        (15, "LOWER = 1, 0.8", "LOWER = 6 / 7, 0.8", ["Prices: 1 "], ["Prices: 1.17"]),
    ],
)
def test_an_exercises_edit_gives_its_answer(number, old, new, expected, stale):
    shows(number, old, new, expected, stale)


def test_an_invalid_game_is_refused_in_the_cell_that_builds_it():
    shown = lesson(1).replace("d=0.2, alpha=0.095", "d=0, alpha=0.095")
    assert "prior_data must be above 0" in shown.refusal and not shown.scenes


def given_away(book):
    """For each bet, the numbers that first appear after it, but are printed since the scene before it."""

    def figures(text):
        return {float(each) for each in re.findall(r"\d+\.?\d*", text)}

    leaks, printed = {}, ""
    book.scope.update(book.scopes[-1])
    for source, output in zip(book.sources, book.printed, strict=True):
        printed += output
        if "@Scene(" in source and "guesses=" in source:
            scene = book.scope[re.findall(r"@Scene\(.*?\ndef (\w+)", source, re.DOTALL)[0]]
            beats = scene.beats()
            asked, told = (
                next(k for k, b in enumerate(beats) if getattr(b, key)) for key in ("guesses", "answer")
            )
            before, after = (
                figures(" ".join(words(scene, b) for b in beats[: k + 1])) for k in (asked, told)
            )
            leaks[scene.name] = (after - before) & figures(printed)
        printed *= "@Scene(" not in source
    return leaks


def test_no_open_cell_gives_away_the_bet_below_it():
    leaks = {name: each for page in NOTEBOOKS for name, each in given_away(notebook(CURRENT / page)).items()}
    assert len(leaks) >= 9 and {name: each for name, each in leaks.items() if each} == {}


def test_that_check_notices_the_bets_that_a_release_gave_away():
    leaks = {
        name for k in (1, 3, 5, 7, 10) for name, each in given_away(lesson(k, RELEASED[3])).items() if each
    }
    assert leaks == {"neighbour", "settles", "counterexample", "unravel", "departure", "against_a_contest"}


def test_a_scene_fills_in_its_text_and_may_end_on_a_reason():
    @Scene("T", fill={"n": 3})
    def scene():
        """Here are {n} creators."""
        yield Beat(None, "First.")
        return "nobody works."

    assert scene.text == "Here are 3 creators."
    assert [beat.caption for beat in scene.beats()] == [
        "First.",
        "This scene does not apply here: nobody works.",
    ]
