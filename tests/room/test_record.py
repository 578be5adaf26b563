"""An answer belongs to the question that was asked, and a shown result changes only if an answer does."""

import csv
import json
from types import SimpleNamespace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ccs_core.explorer import Room
from ccs_core.explorer.figures.view import to_json
from ccs_core.explorer.room import seats

from .test_rounds import lesson

BET = {"lesson": "a", "scene": "s", "round": 1, "choices": ["Rest", "Work"], "open": True, "notes": ""}


class Talk:
    """A hall, a scene, and what the teacher's page does between them."""

    def __init__(self, name, phones=0):
        self.hall, self.scene, self.at, self.page = seats.Hall(), lesson()[name], 0, 0
        for _ in range(phones):
            self.join()

    def join(self):
        self.hall.seat(str(len(self.hall.seats)))
        self.sync()

    def sync(self):
        """Twice, since a round that has just closed is scored once more."""
        for _ in range(2):
            questions = [each for each in json.loads(to_json(self.hall.record())) if each["game"]]
            room = Room({"seats": len(self.hall.seats), "questions": questions})
            self.beat = beat = list(self.scene.drafts_and_beats({}, room))[self.at]
            self.shown = (beat.asks or beat.reveals)._on_phones(revealed=not beat.asks)
            self.hall.led_by(str(self.page), moved=True, presents=True)
            self.hall.show(self.shown | {"lesson": "a", "scene": "s"})
        scores = json.loads(to_json([each._scores() for each in room.rounds]))
        self.hall.scores |= {(asked, changes): rows for asked, changes, rows in scores}

    def move(self, by):
        self.at = min(max(self.at + by, 0), 5)
        self.sync()

    def answer(self, seat, choice):
        self.hall.answer(seat, {"question": self.hall.current.id, "choice": choice})

    def rows(self, number):
        return [row for row in csv.DictReader(self.hall.as_csv().splitlines()) if row["round"] == str(number)]


EVENTS = st.sampled_from(["join", "next", "next", "back", "reload"]) | st.tuples(
    st.integers(0, 5), st.integers(0, 1)
)


@pytest.mark.parametrize("name", ["coordinate", "play_a_contest"])
@settings(max_examples=12)
@given(events=st.lists(EVENTS, min_size=8, max_size=14))
def test_a_shown_result_changes_only_if_an_answer_does(name, events):
    talk, given_answers, results = Talk(name, phones=3), {}, {}
    talk.answer(1, 1), talk.answer(2, 0)
    given_answers[1] = {1: 1, 2: 0}
    for event in [*events, "next", "join", "back", "next"]:
        number = talk.shown["round"]
        if isinstance(event, tuple):
            seat, mine = event[0] % len(talk.hall.seats) + 1, given_answers.setdefault(number, {})
            if talk.beat.asks and mine.get(seat) != event[1]:
                talk.answer(seat, event[1])
                mine[seat] = event[1]
                results.pop(number, None)
            elif mine.get(seat) != event[1]:
                with pytest.raises(seats.Refusal, match="Too late"):
                    talk.answer(seat, event[1])
        elif event == "join":
            talk.join()
        else:
            talk.page += event == "reload"
            talk.move({"next": 1, "back": -1, "reload": 0}[event])
        number = talk.shown["round"]
        filed = {int(row["seat"]): talk.shown["choices"].index(row["answer"]) for row in talk.rows(number)}
        assert filed == given_answers.get(number, {})
        if talk.beat.reveals and filed:
            now = talk.beat.caption, talk.shown["notes"], talk.rows(number)
            assert results.setdefault(number, now) == now


def test_a_late_phone_changes_no_score_until_it_answers():
    talk = Talk("coordinate", phones=4)
    talk.move(4)
    for seat, choice in (1, 1), (2, 0), (4, 1):
        talk.answer(seat, choice)
    talk.move(1)
    # Two of three work. Under the wide margin, working pays if 0.4 × 5/4 do.
    expected = ["4", "4", "Work", "4", "prices with a wide margin", pytest.approx(10 * (2 / 3) / 0.5 - 10)]
    for step in talk.sync, talk.join, lambda: talk.move(-1), talk.sync:
        step()
        *row, payoff = [*talk.rows(3)[-1].values()][4:]
        assert [*row, float(payoff)] == expected
    assert "Working costs you" in talk.hall.seen_from(5)["question"]["note"]
    talk.answer(5, 1)
    assert {row["payoff"] for row in talk.rows(3)} == {""}
    talk.move(1)
    assert float(talk.rows(3)[-1]["payoff"]) == pytest.approx(10 * (3 / 4) / 0.48 - 10)


@pytest.fixture
def hall():
    hall = seats.Hall()
    hall.seat("one"), hall.led_by("page", moved=True, presents=True)
    return hall


@pytest.mark.parametrize("change", [{"text": "Is 4 even?"}, {"setting": "r = 0.7"}, {"game": True}])
def test_other_words_another_setting_or_a_round_make_another_question(hall, change):
    hall.show(first := BET | {"text": "Is 3 even?"})
    hall.answer(1, {"question": hall.current.id, "choice": 1})
    hall.show(first | change)
    assert hall.seen_from(1)["question"]["chosen"] is None
    assert hall.as_csv().splitlines()[1:] == ["a,s,1,Is 3 even?,1,1,Work,,,"]


def test_an_answer_sent_twice_counts_once_and_a_late_one_says_which_counts(hall):
    hall.show(BET | {"text": ""})
    hall.answer(1, sent := {"question": hall.current.id, "choice": 1})
    hall.show(None)
    hall.answer(1, sent)
    with pytest.raises(seats.Refusal, match=r"Too late.*“Work” counts"):
        hall.answer(1, sent | {"choice": 0})


def test_a_question_closes_when_its_page_has_gone_and_phones_then_ask_less(hall, monkeypatch):
    hall.show(BET | {"text": ""})
    before, later = hall.seen_from(1), seats.time.monotonic() + 11
    monkeypatch.setattr(seats, "time", SimpleNamespace(monotonic=lambda: later))
    after = hall.seen_from(1)
    assert [(each["question"]["open"], each["wait"]) for each in (before, after)] == [(True, 3), (False, 10)]
    assert hall.led_by("the first tab", moved=False, presents=False, ready=True)


def test_a_seat_that_sat_out_a_round_gives_up_its_role_in_the_next():
    talk = Talk("play_a_contest", phones=4)
    for _ in range(2):
        talk.answer(2, 3), talk.answer(4, 3)
        talk.move(1)
        problem, roles = talk.beat.reveals.problem, [row["role"] for row in talk.rows(talk.shown["round"])]
        talk.move(1)
    assert (problem, roles) == ("", ["1", "2"]) and [row["role"] for row in talk.rows(1)] == ["2", "2"]
