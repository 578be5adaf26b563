"""The claims page is an index of the paper that leads with what is wrong, in words that a newcomer can read."""

import re

import pytest

import ccs_core as ccs
from ccs_core.experiments.claims import CLAIMS, LEMMAS, OURS, RESULTS, check_claims
from ccs_core.explorer.figures import claims as draw

from ..explorer.lessons import scenes
from .test_claims import MADE_TRUE, ROWS

SLIPS = ["Lemma 22", "Lemma 29", "Lemma 31"]


@pytest.fixture(scope="module")
def findings():
    return dict(check_claims(2))


def rows(findings):
    """Each row by its first cell."""
    return {first.text: (first, *others) for first, *others in draw.table(findings)[1:]}


def changed(findings, result, verdict):
    return {**findings, ROWS[result]: findings[ROWS[result]]._replace(verdict=verdict)}


def test_another_seed_gives_the_same_verdicts_with_the_slow_ones_last(findings):
    verdicts = {claim.result: found.verdict for claim, found in findings.items()}
    assert verdicts == {result: MADE_TRUE.get(result, ["consistent"])[0] for result in ROWS}
    assert list(verdicts)[-3:] == ["Section 6: welfare", "Section 6: workers", "Section 6: baseline"]


def test_the_evidence_is_short_and_plain(findings):
    for claim, found in findings.items():
        # A count, "k of n", reads as one number. The name of a result is none.
        text = re.sub(r"\d+ of (?=\d)|(Lemma|Theorem) \d+", "", found.evidence)
        assert len(re.findall(r"\d[\d,.]*", text)) <= (5 if claim.result == "Theorem 9" else 4), text
        assert len(re.findall(r"\.( |$)", text)) <= 2 and len(text.split()) <= 40, text
        assert set(re.findall(r"[A-Z]{2,}", text)) <= {"PRA", "NSR", "HOP", "GCS"}, text
        assert not re.search(r"\de[-+]?\d|\bnan\b|\binf\b|[{}]", text), text


# The numbered items, as the paper prints them. Theorem 12's lemmas are moved up to it.
PAPER = """Theorem 1, Theorem 2, Assumption 1, Example 1, Example 2, Lemma 3, Definition 1, Proposition 4,
Definition 2, Theorem 5, Definition 3, Definition 4, Theorem 6, Theorem 7, Corollary 8, Definition 5,
Algorithm 1, Theorem 9, Lemma 10, Theorem 11, Definition 6, Algorithm 2, Observation 1, Theorem 12, Lemma 22,
Lemma 23, Lemma 24, Lemma 25, Lemma 26, Lemma 27, Lemma 28, Lemma 29, Lemma 30, Lemma 31, Corollary 13,
Corollary 14, Definition 7, Lemma 15, Lemma 16, Theorem 17, Lemma 18, Algorithm 3, Algorithm 4, Algorithm 5,
Lemma 19, Lemma 20, Theorem 21, Remark 1, Remark 2"""


def test_the_index_has_every_numbered_item_in_order_and_all_its_links_lead_somewhere(findings):
    index = rows(findings)
    assert [name for name in index if re.fullmatch(r"\w+ \d+", name)] == re.findall(r"\w+ \d+", PAPER)
    assert ROWS.keys() <= index.keys()
    for name in re.findall(r"\w+ \d+", PAPER):
        item, statement, scene, proof, verdict = index[name]
        assert statement and (not item.note or item.note in ccs.__all__)
        for page, _, shown in (
            each.link.partition("#scene=") for each in (scene, proof) if hasattr(each, "link")
        ):
            assert scenes()[shown][0] == page
        if re.match("Theorem|Lemma|Prop|Cor|Obs", name):
            assert proof and (verdict != "–" or name == "Theorem 2")
    assert index["The lemmas behind Theorem 12"][0].folds == 10 and index["Beyond the paper"][0].folds == len(
        OURS
    )
    assert re.fullmatch(r"No fault in \d+ checks", index["Lemma 19"][-1].text)


def test_what_is_wrong_comes_first(findings):
    headline, text = draw.summary(findings)
    assert headline == f"Counterexample: Theorem 9, Lemma 25. Slips in a proof: {', '.join(SLIPS)}."
    assert "survive" in text and f"{len(RESULTS) - 1} of {len(RESULTS)}" in text


def test_the_page_follows_the_verdicts(findings):
    other = changed(changed(findings, "Theorem 9", "consistent"), "Theorem 12", "not reproduced")
    assert [rows(other)[name][-1].tone for name in ("Theorem 9", "Theorem 12")] == ["good", "bad"]
    headline, text = draw.summary(other)
    assert "Not reproduced: Theorem 12." in headline and "survive" not in text


def test_a_failure_of_ours_is_not_hidden(findings):
    other = changed(findings, OURS[-1].result, "counterexample")
    assert (
        OURS[-1].result in rows(other)["Beyond the paper"][0].note
        and OURS[-1].result in draw.summary(other)[1]
    )


def test_a_check_that_breaks_is_no_verdict_on_the_paper(findings, said):
    other = changed(findings, "Theorem 5", "our fault")
    headline, text = draw.summary(other)
    assert "Theorem 5" not in headline and "our own check broke: Theorem 5" in text
    (screen,) = said("verdict", other)
    assert (
        "No verdict on the main message" in screen and "doubt" not in screen and "One theorem fails" in screen
    )


def test_there_is_no_verdict_before_the_last_check(findings):
    assert rows({})["Theorem 9"][-1].text == "Not yet checked"
    for count in range(len(CLAIMS)):
        words = draw.summary(dict(list(findings.items())[:count]))
        assert words == ("No verdict yet.", f"{count} of the {len(CLAIMS)} checks have run.")


def test_each_node_names_its_row(findings):
    nodes = {
        result: (trace["name"], (x, y))
        for trace in draw.structure(findings)["data"][1:]
        for result, x, y in zip(trace["customdata"], trace["x"], trace["y"], strict=True)
    }
    paper = (*RESULTS, *LEMMAS)
    assert nodes == {claim.result: (findings[claim].verdict, draw.PLACES[claim.result]) for claim in paper}
    assert len({place for _, place in nodes.values()}) == len(paper)


@pytest.fixture
def said(monkeypatch):
    """The words on each screen of a scene, given these findings."""

    def words(name, findings):
        scene = scenes()[name][1]
        monkeypatch.setitem(scene.play.__globals__, "run", lambda seed: (list(findings.items()), None))
        cards = [" ".join(f"{card.title}: {card.text}" for card in beat.picture) for beat in scene.beats()]
        return [f"{scene.title}. {scene.text} {text}" for text in cards]

    return words


@pytest.mark.parametrize("name, most", [("verdict", 55), ("requests", 65)])
def test_the_reviewer_gets_one_short_screen(findings, said, name, most):
    (screen,) = said(name, findings)
    assert len(screen.split()) <= most


@pytest.mark.parametrize(
    "name, words, result, verdict",
    [
        ("verdict", "The main message stands", "Theorem 5", "counterexample"),
        ("verdict", "One theorem fails", "Theorem 11", "counterexample"),
        ("verdict", "is false as stated", "Theorem 9", "not reproduced"),
        ("verdict", "GCS nears the best", "Theorem 12", "not reproduced"),
        ("verdict", "22, 25, 29", "Lemma 25", "consistent"),
        ("requests", "divided by 1 + β", "What NSR guarantees", "counterexample"),
        ("requests", "four lemmas", "Lemma 22", "consistent"),
        ("requests", "randomise", "Tossing coins", "counterexample"),
        ("additions", "shut out", "Two communities", "not reproduced"),
    ],
)
def test_the_scenes_follow_the_checks(findings, said, name, words, result, verdict):
    assert words in " ".join(said(name, findings))
    assert words not in " ".join(said(name, changed(findings, result, verdict)))
