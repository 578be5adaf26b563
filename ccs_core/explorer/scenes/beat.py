"""A beat: what one press of the clicker shows."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from ..figures.formulas import as_text
from ..figures.table import as_rows
from ..figures.view import as_figure
from ..room.rounds import Round
from .picture import Picture
from .words import marked_up


@dataclass(frozen=True)
class Card:
    """One of a few points on a screen: a `title`, some `text`, and perhaps a small `picture` without words.

    `tone` colours it, and is "good", "warn" or "bad". `evidence` maps a button's name to the paragraphs that
    a click on it opens. Give a `Beat` a list of cards in place of its picture.

    >>> Beat([Card("PRA settles", "It always has an equilibrium.", tone="good")]).picture[0].title
    'PRA settles'
    """

    title: str
    text: str = ""
    picture: Picture | None = None
    _: KW_ONLY
    tone: str = ""
    evidence: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def describe(self) -> dict[str, Any]:
        return {
            "title": marked_up(self.title),
            "text": marked_up(self.text),
            "picture": self.picture and self.picture.svg(wordless=True),
            "tone": self.tone,
            "evidence": list(self.evidence.items()),
        }


@dataclass(frozen=True)
class Beat:
    """What one press of the clicker shows: a `picture`, or some cards, and a `caption` on what changed.

    The picture may be None. Beside it may stand a `chart`, which is a `Chart` or a plotly figure, and a
    `table`, which is a pandas table, a dict of columns, or a list of rows with the header first.

    With `guesses` the caption is a bet, and a later beat gives the right guess as its `answer`. A beat that
    ignores the scene's controls is `fixed`, which hides them. One with `progress` below 1 is a draft, shown
    while the rest is computed. `ours` marks a result that is not the paper's, such as "measured".
    In a game with the room, a beat `asks` the phones to play a `Round`, and a later one `reveals` it.

    >>> Beat(None, "Two sizes.", table={"N": [10, 100], "at work": [4, 57]}).table
    [['N', 'at work'], [10, 4], [100, 57]]
    """

    picture: Picture | Sequence[Card] | None = None
    caption: str = ""
    _: KW_ONLY
    chart: Any = None
    table: Any = ()
    guesses: Sequence[str] = ()
    answer: str = ""
    fixed: bool = False
    progress: float = 1
    ours: str = ""
    asks: Round | None = None
    reveals: Round | None = None

    def __post_init__(self) -> None:
        cards = self.picture if isinstance(self.picture, Sequence) else [self.picture]
        if not isinstance(self.picture, Picture | None) and not all(isinstance(c, Card) for c in cards):
            kind = type(self.picture).__name__
            raise ValueError(f"a Beat starts with a Picture, a list of Cards or None, not a {kind}")
        object.__setattr__(self, "table", as_rows(self.table))
        if not all(isinstance(each, Round | None) for each in (self.asks, self.reveals)):
            raise ValueError("a Beat asks or reveals one of the rounds that room.play yields")
        if self.reveals and self.reveals.problem:
            object.__setattr__(self, "caption", self.reveals.problem)

    def describe(self) -> dict[str, Any]:
        drawn = isinstance(self.picture, Picture)
        return vars(self) | {
            "picture": self.picture.svg() if isinstance(self.picture, Picture) else None,
            "cards": [] if drawn else [card.describe() for card in self.picture or ()],  # type: ignore[union-attr]
            "caption": marked_up(self.caption),
            "question": " ".join(as_text(self.caption).replace("**", "").split()) if self.guesses else "",
            "guesses": [*map(_label, self.guesses)],
            "answer": "" if self.answer is None else _label(self.answer),
            "chart": None if self.chart is None else as_figure(self.chart),
            "asks": self.asks is not None,
            "reveals": self.reveals is not None,
        }


def _label(guess: Any) -> str:
    """A guess may be a number, and 0 is as good an answer as any."""
    return as_text(guess) if isinstance(guess, str) else str(guess).removesuffix(".0")
