"""The words by which programs and people name columns."""

import re
from collections.abc import Iterable

from ..amounts import MISSING
from ..decoding.lines import Row

ENDS = " ".join(
    f"source{x}-target{x} from{x}-to{x} src{x}-dst{x} source{x}-destination{x}"
    for x in ("", "id", "node", "nodeid", "name")
)
ENDS += "".join(f" {x}1-{x}2 {x}a-{x}b" for x in ("node", "id", "vertex", "player"))
ENDS += " src-dest origin-destination sender-receiver ego-alter"
# Some are also names or codes, such as DE, so they count only in the first row.
TRANSLATED = (
    " desde-hasta desde-hacia de-a de-para de-à de-vers von-nach von-zu von-an da-a van-naar fra-til "
    "från-till od-do z-do от-до от-кому из-в від-до από-προς honnan-hova dela-la origen-destino "
    "origem-destino origine-destination origine-destinazione quelle-ziel source-cible bron-doel źródło-cel"
)
# Pairs such as source_user and target_user, or Neo4j's _start and _end.
OPPOSITES = {"source": "target", "from": "to", "start": "end", "src": "dst"}
WEIGHTS = ("weight", "weights", "edgeweight", "spillover", "strength", "value", "w")
DIRECTIONS = {"directed": True, "undirected": False, "mutual": False}
SAID = DIRECTIONS | {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
DIRECTED = re.compile(r"(is|un)?direct(ed|ion)")
# Parts of the words for a direction, in short and in other languages.
ARROWS = re.compile(
    r"(?i)dir[eiz]|^(un)?dir$|orient|richt|kierow|напр|ориент|向|mutu|recipro|symm|both|way|[<>→↔]"
)
TICKS = frozenset("xX✓✔")
UNTICKED = MISSING | {"0", "n", "no", "f", "false", "nein", "non", "✗"}
NAMES = ("id", "name", "node", "label", "player", "creator", "nodeid", "index")
FIELDS = {"quality": ("quality", "intrinsicquality", "intrinsic", "q"), "cost": ("cost", "costs", "c")}

# What a column of players is often called. These words show a header, but not which end is which.
PARTY = re.compile(
    r"(node|vertex|player|person|people|user|actor|author|agent|member|student|pupil|teacher|employee|manager|boss"
    r"|friend|partner|neighbou?r|contact|character|hero|gene|protein|country|city|firm|company|group|club|team|item"
    r"|parent|child|head|tail|source|target|from|to|start|end|origin|dest|destination|ego|alter|name|id|creator|fan"
    r"|(follow|mentor|ment|call|nominat|nomin|advis|lend|borrow|send|receiv|export|import|buy|sell|suppli|custom"
    r"|help|cit|pay|giv|employ|report|winn|los|supervis|lead|retweet|own)(er|or|ee|ed|ing)|recipient|respondent"
    r"|subject|object|donor|predator|prey|von|nach|quelle|ziel|origen|destino)s?(id|name)?(\d*|[ab])"
)
# Those of them that are seldom the same kind of thing as the other end.
THING = re.compile(r"group|club|team|item|firm|company|city|country|gene|protein")
# What a table of players says about each.
TRAIT = re.compile(
    r"label|name|type|kind|group|class|category|cluster|community|age|sex|gender|size|degree|description|tags"
    r"|quality|cost|q|c|x|lat|latitude|pos"
)
# Numbers that are no weights.
TAG = re.compile(r"(edge|link|row|[sgu]?u|[fo])?(id|key|type|layer|index)|year|date|timestamp|ts|unixtime")
ECONOMY = re.compile(r"(?i)demand|export|consum|output|househ|govern|invest|final|capital|stock|invent")
TOTAL = re.compile(
    r"(?i)(grand |sub-?)?(totals?|totale|totaal|summe|gesamt|insgesamt)([ :._(].*)?|.*[ ._]totals?"
    r"|((row|col|column)[ ._]?)?(sums?|totals?):?|(gross )?(out|in)put|all|somme|suma"
    r"|итого|всего|合计|总计|合計"
)
# One name in a cell that lists several.
LISTED = re.compile(r"[^,;|\[\]'\"\s](?:[^,;|\[\]'\"]*[^,;|\[\]'\"\s])?")
ROW_INDEX = re.compile(r"|Unnamed: \d+(\.\d+)?|\.\.\.\d+")
LEVELS = (["", ""], ["level_0", "level_1"])
TYPED = re.compile(r":(int|long|short|byte|float|double|boolean|string)$")


def key(cell: str) -> str:
    """A column's name without case, spaces, punctuation, a unit in brackets or Neo4j's type.

    >>> key("Weight (kg)"), key("weight:float"), key("personId:START_ID(Person)")
    ('weight', 'weight', 'startid')
    """
    cell = TYPED.sub("", re.sub(r"\(.*\)", "", cell[:200].lower()))
    return re.sub(r"^.*:(?=(start_|end_)?id$)|[\W_]", "", cell)


def column_of(row: Row, names: Iterable[str]) -> int | None:
    """The column of the first of `names` that the row holds."""
    keys = [key(cell) for cell in row.cells[:1000]]
    return next((keys.index(name) for name in names if name in keys), None)


def is_total(cell: str) -> bool:
    return TOTAL.fullmatch(cell[:100]) is not None


def is_tag(name: str) -> bool:
    """Whether numbers so headed are ids or times, as under suid, tie_id or tieID, but not under paid."""
    return bool(TAG.fullmatch(key(name)) or re.search(r"([\W_](?i:id)|[a-z]I[dD])$", name[-9:]))


def named_ends(row: Row, ends: str = ENDS) -> tuple[int, int] | None:
    keys, pairs = [key(cell) for cell in row.cells[:100]], (pair.split("-") for pair in ends.split())
    return next(((keys.index(a), keys.index(b)) for a, b in pairs if a in keys and b in keys), None)


def any_ends(row: Row) -> tuple[int, int] | None:
    """The `named_ends` in any language, or else two columns whose names differ only in opposites."""
    if named := named_ends(row, ENDS + TRANSLATED):
        return named
    keys = [key(cell) for cell in row.cells[:100]]
    for first, second in OPPOSITES.items():
        for place, name in enumerate(keys):
            other = name.replace(first, second, 1)
            if (name.startswith(first) or name.endswith(first)) and other in keys:
                return place, keys.index(other)
    return None


def two_kinds(first: str, second: str) -> bool:
    """Whether two columns may be called after different kinds of thing, and not after two roles of one kind.

    >>> two_kinds("userId", "movieId"), two_kinds("student", "friend")
    (True, False)
    """
    kinds = {re.sub(r"(id|name)?(\d+|[ab])?$", "", key(name)) for name in (first, second)}
    roles = all(PARTY.fullmatch(kind) and not THING.fullmatch(kind) for kind in kinds)
    return len(kinds) > 1 and min(map(len, kinds)) > 1 and not roles


def is_serial(cells: list[str]) -> bool:
    """Whether these are the default labels of R, pandas or Excel: V1, V2, … or 0, 1, …"""
    stem = re.match(r"(?i)(V|X|Var|col(umn)?[ _]?|field_?|_c)?(?=[01]$)", cells[0]) if cells else None
    if stem is None:
        return False
    return all(cell == f"{stem[0]}{k}" for k, cell in enumerate(cells, int(cells[0][-1])))


def style(cell: str) -> str:
    """The kinds of character in a cell.

    >>> style("Ada Lee"), style("user_12")
    ('Aa Aa', 'a_9')
    """
    kinds = ("9" if c.isdigit() else "A" if c.isupper() else "a" if c.isalpha() else c for c in cell[:40])
    return re.sub(r"(.)\1+", r"\1", "".join(kinds))
