"""Who has a seat, what is asked, and what each seat has answered. It is all in memory, and nowhere else."""

import time
from dataclasses import dataclass, field
from itertools import count
from typing import Any

from ...files.export import to_csv

MAX_SEATS = 1000
# A phone may save up its allowance for a burst of taps.
REQUESTS_A_SECOND, BURST = 10, 30
# The seconds between a phone's requests while a question is open or near, and at other times.
BUSY_SECONDS, IDLE_SECONDS = 3, 10
# After so much silence, the teacher's page gives way to another. After more, its question closes.
SILENT_SECONDS, CLOSED_SECONDS = 3, 10
COLUMNS = ["lesson", "scene", "round", "question", "seats", "seat", "answer", "role", "rule", "payoff"]


class Refusal(ValueError):
    """Its reason is for a student to read, and its `status` is that of HTTP."""

    def __init__(self, status: int, reason: str) -> None:
        super().__init__(reason)
        self.status = status


@dataclass
class Seat:
    number: int
    allowance: float = BURST
    counted: float = field(default_factory=time.monotonic)

    def count_request(self) -> None:
        now = time.monotonic()
        self.allowance = min(BURST, self.allowance + REQUESTS_A_SECOND * (now - self.counted))
        self.counted = now
        if self.allowance < 1:
            raise Refusal(429, f"This phone has asked more than {REQUESTS_A_SECOND} times a second.")
        self.allowance -= 1


@dataclass
class Question:
    """A bet, or a round of a `game`, as it was asked: with its `text`, and the `setting` of its scene.

    `answers` maps seats to places in `choices`, and `changes` counts their changes. Once it has been closed
    on some answers it is `settled`, and then only another answer changes the number of `seats` that played.
    `active` are the seats that seemed to be in use before the first answer, among which roles are dealt.
    """

    id: int
    lesson: str
    scene: str
    game: bool
    round: int
    choices: tuple[str, ...]
    text: str
    setting: str
    seats: int = 0
    answers: dict[int, int] = field(default_factory=dict)
    changes: int = 0
    settled: bool = False
    active: list[int] = field(default_factory=list)


class Hall:
    def __init__(self) -> None:
        self.seats: dict[str, Seat] = {}
        self.questions: dict[tuple[Any, ...], Question] = {}
        self.current: Question | None = None
        self.soon, self._open, self._ids = False, False, count()
        # What the phones say under the question: one note for all, or a list with one for each seat.
        self._notes: str | list[str] = ""
        # Each seat's role, rule and payoff, by a question's id and its number of changes.
        self.scores: dict[tuple[int, int], dict[str, list[Any]]] = {}
        self._leader, self._leader_presents, self._leader_heard = "", False, -float("inf")

    @property
    def open(self) -> bool:
        return self._open and time.monotonic() < self._leader_heard + CLOSED_SECONDS

    def seat(self, phone: str) -> int:
        """The number of this phone's seat, from 1. It gets the next one if it has none."""
        if phone not in self.seats:
            if len(self.seats) >= MAX_SEATS:
                raise Refusal(503, f"The room is full: it has {MAX_SEATS:,} seats.")
            self.seats[phone] = Seat(len(self.seats) + 1)
            if self.current and self.open and not self.current.settled:
                self.current.seats = len(self.seats)
        self.seats[phone].count_request()
        return self.seats[phone].number

    def answer(self, seat: int, given: Any) -> None:
        if not isinstance(given, dict) or any(type(given.get(k)) is not int for k in ("question", "choice")):
            raise Refusal(400, "An answer needs a question and a choice, both as whole numbers.")
        asked = next((each for each in self.questions.values() if each.id == given["question"]), None)
        # A phone sends an answer again if the reply was lost, and by then the question may have closed.
        if asked and asked.answers.get(seat) == given["choice"]:
            return
        if not (asked and asked is self.current and self.open):
            kept = asked and seat in asked.answers and f" “{asked.choices[asked.answers[seat]]}” counts."
            raise Refusal(409, f"Too late: that question had closed.{kept or ' You have no answer to it.'}")
        if not 0 <= given["choice"] < len(asked.choices):
            raise Refusal(400, f"That is not one of the {len(asked.choices)} choices.")
        asked.answers[seat], asked.seats, asked.changes = given["choice"], len(self.seats), asked.changes + 1

    def seen_from(self, seat: int) -> dict[str, Any]:
        """All that a phone is told. It has nothing of any other seat."""
        view = {"seat": seat, "wait": BUSY_SECONDS if self.open or self.soon else IDLE_SECONDS}
        if not (asked := self.current):
            return view | {"question": None}
        note = self._notes if isinstance(self._notes, str) else "".join(self._notes[seat - 1 : seat])
        shown = {"id": asked.id, "text": asked.text, "choices": asked.choices, "open": self.open}
        return view | {"question": shown | {"note": note, "chosen": asked.answers.get(seat)}}

    def led_by(self, page: str, *, moved: bool, presents: bool, ready: bool = False) -> bool:
        """The phones follow the teacher's page that moved last, but leave a presentation only for another."""
        gone = time.monotonic() > self._leader_heard + SILENT_SECONDS
        takes_over = (
            (moved or presents or ready) if gone else moved and (presents or not self._leader_presents)
        )
        if takes_over or page == self._leader:
            self._leader, self._leader_presents, self._leader_heard = page, presents, time.monotonic()
        return page == self._leader

    def show(self, shown: dict[str, Any] | None) -> None:
        """Put a question on the phones, open or not. None closes the one that they have."""
        last = self.current
        if shown:
            about = str(shown["lesson"]), str(shown["scene"]), bool(shown.get("game")), int(shown["round"])
            key = *about, (*map(str, shown["choices"]),), str(shown["text"]), str(shown.get("setting", ""))
            notes = shown["notes"]
            self._notes = [*map(str, notes)] if isinstance(notes, list) else str(notes)
            # A slider asks a new question at each stop, and those that nobody answered are not kept.
            self.questions = {k: each for k, each in self.questions.items() if each.answers or k == key}
            self.current = self.questions.setdefault(key, Question(next(self._ids), *key))
        self._open = bool(shown and shown["open"])
        if last and last.answers and not (last is self.current and self._open):
            last.settled = True
        if (now := self.current) and self._open and not now.settled:
            now.seats, now.active = len(self.seats), now.active if now.answers else self._active(now)

    def _active(self, now: Question) -> list[int]:
        """Those whose phones still ask, and who did not sit out the round before."""
        before = now.lesson, now.scene, True, now.round - 1
        rounds = [q for q in self.questions.values() if (q.lesson, q.scene, q.game, q.round) == before]
        idle = {seat for q in rounds[-1:] for seat in range(1, q.seats + 1) if seat not in q.answers}
        lately = time.monotonic() - 2 * IDLE_SECONDS
        return [
            seat.number for seat in self.seats.values() if seat.counted > lately and seat.number not in idle
        ]

    def record(self) -> list[dict[str, Any]]:
        """For the teacher's page. While a question is open, whoever has a seat is asked it."""
        asking = self.current if self.open else None
        return [
            vars(q) | ({"seats": len(self.seats)} if q is asking else {}) for q in self.questions.values()
        ]

    def as_csv(self) -> str:
        """A bet has no role, rule or payoff. Nor has a round whose answers came after it was last scored."""
        rows = []
        for q in self.questions.values():
            scores, text = self.scores.get((q.id, q.changes), {}), q.text + (q.setting and f" ({q.setting})")
            for seat, choice in sorted(q.answers.items()):
                asked = [q.lesson, q.scene, q.round, text, q.seats]
                rows.append([*asked, seat, q.choices[choice], *scores.get(str(seat), [""] * 3)])
        return to_csv(COLUMNS, rows)
