"""The scenes as a room sees them, and the tours through them."""

import json
import re
from xml.etree import ElementTree

import plotly.graph_objects as go
import pytest

import ccs_core as ccs
from ccs_core.experiments.claims import CLAIMS
from ccs_core.explorer import Beat, Chart, Picture, Scene, Slider, Story, Team
from ccs_core.explorer.course.tours import load_tours
from ccs_core.explorer.figures.view import to_json
from ccs_core.explorer.scenes.stored import stored_story
from docs.write_tours import PAGE, rewritten

from .lessons import CURRENT, beats, panels, scenes

TOURS = load_tours(CURRENT)


def on_screen(scene, beat):
    """The words of a beat, with the terms that it defines marked. Evidence opens only on a click."""
    drawn, spec = json.loads(to_json(beat.describe())), scene.describe()
    cards = [card[key] for card in drawn["cards"] for key in ("title", "text")]
    chart = re.findall(r'"(?:name|text)":"([^"]*)"', to_json(drawn["chart"]))
    labels = [control.label for control in scene.controls.values()]
    parts = [
        *(spec[key] for key in ("title", "text", "rule", "meaning")),
        drawn["caption"],
        drawn["picture"] or "",
    ]
    if board := drawn.get("board"):
        parts += [words for _, words in board["given"]] if not drawn["step"] else []
        parts += [step[key] for step in board["steps"][: drawn["step"]] for key in ("claim", "worked")]
    text = " ".join([*parts, *cards, *chart, *labels, str(drawn["table"]), *beat.guesses])
    return re.sub(r"<(?!/?dfn)[^>]*>", " ", text)


@pytest.mark.parametrize("name", scenes())
def test_a_scene_is_short_and_sound_at_its_extremes(name):
    page, scene = scenes()[name]
    settings = [{key: value} for key, control in scene.controls.items() for value in control.extremes]
    settings += [
        {key: control.extremes[0] for key, control in scene.controls.items() if control.extremes}
    ] * bool(settings)
    settings += [{key: each.choices[-1]} for key, each in scene.controls.items() if isinstance(each, Team)]
    for shown in [beats(name), *(scene.beats(**each) for each in settings)]:
        for beat in shown:
            assert len(f"{scene.text} {beat.caption}".split()) <= (95 if hasattr(beat, "board") else 50)
            assert not re.search(r"\b(nan|inf)\b|\de[-+]\d|\$|\*\*|\{\w", on_screen(scene, beat))
            assert (beat.chart is None or not beat.table) and "No room for" not in on_screen(scene, beat)
    for beat in beats(name):
        assert beat.chart is None or go.Figure(json.loads(to_json(beat.chart))).layout.title.text
    if scene.sandbox:
        home, panel = panels()[scene.sandbox]
        assert home == page and scene.preset in ("", *panel.presets)


# Each was worked out apart from its scene: by hand, or in test_exercises.py.
ANSWERS = {
    "neighbour": "It tilts",
    "settles": "3",
    "counterexample": "Under half",
    "unravel": "Almost none",
    "departure": "All, or nearly all",
    "karate": "Under 50%",
    "against_a_contest": "Tullock",
    "least": "Nobody",
    "pay_for_help": "Both",
}


def test_every_bet_has_its_picture_and_then_its_answer():
    bets = {name: beats(name) for name in scenes() if any(beat.guesses for beat in beats(name))}
    assert {name: "".join(beat.answer for beat in shown[1:]) for name, shown in bets.items()} == ANSWERS
    assert all(shown[0].guesses and shown[0].picture for shown in bets.values())


@pytest.mark.parametrize(
    "name, said",
    [
        ("cycle", ["0.91", "35%", "50%", "100%"]),
        ("hire", ["1.7", "0.6", "1.7"]),
        ("hidden_clique", ["team of 4", "overflows", "of 4"]),
        ("counterexample", ["91%", "0.54 + 0.54", "0.5", "0.491 + 0.491", "1.1", "45%"]),
        (
            "tables_up",
            ["0.25 with help and 1 without", "0.375", "0.25 brings a welfare of 0.6", "0.8", "brings 1.4"],
        ),
        ("unravel", ["100 to 31", "31 to 11", "11 to 5", "1 is left"]),
        ("repair", ["0.22", "37%", "45%"]),
        ("theorem_9_in_brief", ["45%", "91%"]),
        ("supermodular", ["3 times", "both are indifferent", "never meet"]),
        ("fraction", ["0.002", "500"]),
        ("traffic", ["1.11", "1.5", "1.44", "does not fit", "traffic is 2. That fits"]),
        ("trap", ["It stops at", "all 1,000 would sustain themselves"]),
    ],
)
def test_the_captions_have_the_numbers_worked_out_by_hand(name, said):
    assert re.search(".*".join(map(re.escape, said)), " ".join(beat.caption for beat in beats(name)))


TERMS = {
    **{
        word: rf"(?i)\b{word}" for word in ("effort", "attention", "spillover", "welfare", "utilit", "regret")
    },
    **{
        word: rf"(?i)\b{word}"
        for word in ("equilibri", "price", "clique", "ceiling", "traffic", "normalised")
    },
    **{
        word: rf"\b{word}\b"
        for word in ("Tullock", "Winner-Takes-All", "PRA", "NSR", "HOP", "GCS", "β", "N", "r")
    },
    "quality": r"(?i)\bqualit",
    "share": r"(?i)\bshares?\b",
    "q*": r"q\s*\*",
    "Assumption 1": "Assumption 1",
}


@pytest.mark.parametrize("tour", TOURS)
def test_each_term_is_defined_before_a_tour_uses_it(tour):
    before = TOURS["seminar"]["stops"] if tour == "further" else []
    names = [stop["scene"] for stop in before + TOURS[tour]["stops"]]
    screens = [(name, on_screen(scenes()[name][1], beat)) for name in names for beat in beats(name)]
    undefined = {}
    for term, pattern in TERMS.items():
        name, first = next(((name, text) for name, text in screens if re.search(pattern, text)), (None, ""))
        if name and not re.search(pattern, " ".join(re.findall("<dfn>(.*?)</dfn>", first))):
            undefined[term] = name
    assert undefined == {}


@pytest.mark.parametrize(
    "tour, minutes, last",
    [("reviewer", 10, "requests"), ("seminar", 90, "take_home"), ("seminar-short", 60, "take_home")],
)
def test_a_tour_takes_its_time_and_ends_on_a_summary(tour, minutes, last):
    stops = TOURS[tour]["stops"]
    assert sum(stop["minutes"] for stop in stops) == minutes and stops[-1]["scene"] == last
    assert all(
        scenes()[stop["scene"]][0] == stop["page"] and scenes()[stop["scene"]][1].notes for stop in stops
    )


def test_the_reviewer_has_at_most_twenty_screens_and_a_thousand_words():
    shown = [scenes()[stop["scene"]][1] for stop in TOURS["reviewer"]["stops"]]
    screens = [beat for scene in shown for beat in beats(scene.name)]
    cards = [card for beat in screens if isinstance(beat.picture, list) for card in beat.picture]
    words = [f"{scene.title} {scene.text} {scene.meaning}" for scene in shown]
    words += [beat.caption for beat in screens] + [f"{card.title} {card.text}" for card in cards]
    assert len(screens) <= 20 and len(" ".join(words).split()) <= 1000


def test_every_scene_is_in_a_tour_but_those_on_your_own_work():
    toured = {stop["scene"] for tour in TOURS.values() for stop in tour["stops"]}
    left = {
        name for name, (page, _) in scenes().items() if name not in toured and page[:2] not in ("08", "14")
    }
    assert left == {"other_rules", "how_hard"}, "their proofs have taken their places"


def test_the_short_seminar_sums_up_only_what_it_has_shown():
    names = [stop["scene"] for stop in TOURS["seminar-short"]["stops"]]
    text = [" ".join(on_screen(scenes()[name][1], beat) for beat in beats(name)) for name in names]
    story, summary = " ".join(text[:-3]), " ".join(text[-3:])
    for words in ("tree", "HOP", "Theorem 12", "Theorem 9", "Tullock", "margin", "exact costs"):
        assert words in story or words not in summary, words


def test_the_manual_has_the_tours_as_they_are():
    assert PAGE.read_text(encoding="utf-8") == rewritten(), "run python -m docs.write_tours"


def test_the_claims_link_to_scenes_that_exist():
    links = [claim.lesson.split("#scene=") for claim in CLAIMS if "#scene=" in claim.lesson]
    assert links and all(scenes()[name][0] == page for page, name in links)


def test_a_list_and_a_displayed_formula_get_lines_of_their_own():
    caption = Beat(None, "So:\n1. $a$ <b>\n2. two\n$$x ≤ 1$$ and\nso on").describe()["caption"]
    assert caption.count('class="ccs-item') == 3 and "$" not in caption and "<b>" not in caption
    assert "ccs-item" not in Beat(None, "It is at most\n1. So it fits.").describe()["caption"]


@pytest.mark.parametrize(
    "guesses, answer, shown", [([0, 1], 0, "0"), ([0.0, 0.5], 0, "0"), (["a"], None, "")]
)
def test_a_number_can_be_a_bets_answer(guesses, answer, shown):
    asked, told = Scene("T")(lambda: [Beat(guesses=guesses), Beat(answer=answer)]).beats()
    assert told.describe()["answer"] == shown and shown in ("", asked.describe()["guesses"][0])


def test_a_bet_reaches_the_phones_in_plain_letters():
    bet = Beat(None, r"Is her **share** $p_i \le \frac12$, or $5?", guesses=["$x^2$", "$a<b$"]).describe()
    assert (bet["question"], bet["guesses"]) == ("Is her share pᵢ ≤ 1/2, or $5?", ["x²", "a < b"])


def widths(picture, kind):
    boxes = ElementTree.fromstring(picture.svg()).iter("rect")
    return [float(box.get("width")) for box in boxes if box.get("class") == kind]


def test_the_bar_is_drawn_to_scale():
    game = ccs.theorem_9_example()
    paid = Picture(game, [1, 0], ccs.ProvisionalAllocation([0.5, 0.25]))
    (whole,) = widths(paid, "track")
    assert widths(paid, "reserved") == pytest.approx([whole / 2, whole / 4], abs=3)
    assert widths(paid, "paid") == pytest.approx([whole / 4, 0])
    alone = ccs.graph_game([0.5, 0.5], [[0, 0], [0, 0]], [0.27, 0.27])
    assert widths(Picture(alone, [1, 1], "prices"), "overflow") == pytest.approx([0.08 * whole])
    assert widths(Picture(game, [1, 1], "prices"), "overflow") == [0]


def test_names_and_captions_stay_text():
    game = ccs.Game(ccs.GraphQuality([1, 1], [[0, 1], [1, 0]]), ccs.PowerCost([1, 1]), ["<b>", '"&'])
    drawn = Beat(
        Picture(game, [1, 1], ccs.Tullock(), notes=["<i>", ""]), r"<b> $\text{<img src=x>}$ $5 or $6"
    ).describe()
    assert {"<b>", '"&', "<i>"} <= set(ElementTree.fromstring(drawn["picture"]).itertext())
    assert not re.search("<(b|img)", drawn["caption"]) and "$5 or $6" in drawn["caption"]


@pytest.mark.parametrize(
    "make, cause",
    [
        (lambda game: Story(), "one or more"),
        (lambda game: Story(Scene("T")), "decorated"),
        (lambda game: Story(Scene("T")(lambda: [])), "no beat"),
        (lambda game: Story(Scene("T")(lambda: ["text"])), "must yield a Beat"),
        (lambda game: Story(Scene("T")(lambda: [Beat(None, answer="x")])), "not one of the guesses"),
        (lambda game: Picture(game, [1]), "efforts must list 2"),
        (lambda game: Picture(game, [1, 1], "tullock"), "bar must be"),
        (lambda game: Picture(game, [1, 1], show=["share"]).svg(), "not 'share'"),
        (lambda game: Picture(game, [1, 1], notes=["one"]), "notes must have 2"),
        (lambda game: Chart("T").line([1], [1], style="red"), "style must"),
    ],
)
def test_an_authors_mistake_is_named(make, cause):
    with pytest.raises(ValueError, match=cause):
        make(ccs.tullock_example())


def test_an_export_stores_every_setting_of_a_scene():
    @Scene("T", controls={"x": Slider("x", 0.1, 0, 0.3, 0.1), "team": Team("Team", 2)})
    def scene(x, team):
        yield Beat(None, f"{x} {team}")

    scenes, parts = json.loads(stored_story(Story(scene)).data).values()
    said = {parts[shown[0]["caption"]] for _, shown in scenes["scene"]}
    assert said == {f"{x} {team}" for x in (0.0, 0.1, 0.2, 0.3) for team in [(), (0,), (1,), (0, 1)]}
