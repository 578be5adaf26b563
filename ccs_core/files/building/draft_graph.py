"""Where every reader puts its players and edges, so that all are merged and reported alike."""

import math
import re
import unicodedata
from array import array
from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import chain, islice, starmap

import networkx as nx
import numpy as np

from ...model.numbers import Floats, Indices
from ..advice import NO_WEIGHTS, Advice, answer, ask, doubt, listing, some_of, unknown_direction
from ..amounts import DecimalMark, amount, as_whole, at, is_missing, is_number
from ..deciding.vocabulary import SAID, is_tag
from ..decoding.encodings import plain
from ..decoding.lines import Row
from ..limits import MAX_EDGES, MAX_PLAYERS, within
from ..options import ReadOptions
from ..report import ReadReport

EdgeArrays = tuple[Indices, Indices, Floats]

UNWEIGHTED = math.nan
POINT = DecimalMark(".", "", ())
PLAIN = re.compile(r"[0-9.eE+-]+")
ALIKE = "Names that differ only in case, width or a full stop, kept apart"
TIMES = ("time", "start", "end")
ROUNDED = re.compile(r"\d([.,]\d+)?(E\+\d\d|e\+(1[5-9]|[2-9]\d))")
# What an edge says of its own direction.
UNDIRECTED, DIRECTED, UNSAID = 0, 1, 2


class Players(dict[str, int]):
    """Each name's number. Looking up a new name adds it."""

    def __missing__(self, name: str) -> int:
        number = self[name] = len(self)
        if number >= MAX_PLAYERS:
            within(number + 1, MAX_PLAYERS, "players")
        return number


class DraftGraph:
    """Collects a network in arrays. `directed` is what the file says of edges that don't say themselves."""

    def __init__(self, options: ReadOptions, format: str, directed: bool | None) -> None:
        self.options, self.format, self.directed = options, format, directed
        # A matrix read as undirected lists each edge twice.
        self.mirrored = False
        # GEXF gives an edge without a weight a weight of 1, so there even bare repeats add up.
        self.repeats_add = False
        self.players = Players()
        self.values: dict[str, dict[int, float]] = {"quality": {}, "cost": {}}
        self.sources, self.targets = array("i"), array("i")
        self.weights, self.kinds = array("d"), array("b")
        self.notes: dict[str, None] = {}
        self.doubts: dict[str, Advice] = {}
        # The names or cells that each note lists.
        self.listed: defaultdict[str, list[str]] = defaultdict(list)

    def note(self, *texts: str | None) -> None:
        for text in filter(None, texts):
            if isinstance(text, Advice) and text.option and text.choices:
                self.doubt(text)
            else:
                self.notes[text] = None

    def doubt(self, *doubts: Advice) -> None:
        """Keep those whose option is not given."""
        self.doubts |= {str(d): d for d in doubts if getattr(self.options, d.option, None) is None}

    def beside(self, row: Row, width: int, harmless: bool) -> None:
        """Cells beyond a table's `width` may be `harmless` sums or notes. Otherwise a cell has slipped."""
        for cell in filter(None, row.cells[width:]):
            if not harmless:
                said = f"line {row.line}: {cell[:60]!r} lies beyond the table's {width} columns"
                raise ValueError(f"{said}; put quotes around a cell that holds the separator")
            self.listed["Cells beside the table, not used"].append(cell)

    def kind(self, word: str) -> int:
        """What a word for a direction says. An unknown one says nothing."""
        if word and word not in SAID and len(self.doubts) < 3:
            self.doubt(unknown_direction(repr(word[:30])))
        return SAID.get(word, UNSAID)

    def unused(self, attributes: dict[str, str]) -> None:
        """Tell of the edges' other attributes, each with one of its values. Numbers may be the weights."""
        names = sorted(attributes)
        if names:
            self.note(Advice(f"Edge attributes not used: {some_of(names)}; ", "weight", " can name one."))
        amounts = [n for n in names if is_number(attributes[n]) and not (is_tag(n) or n in TIMES)]
        if amounts and np.isnan(self.weights).all():
            choices = (answer(f"the weights are in {name[:30]!r}", weight=name) for name in amounts[:4])
            said = f"{amounts[0][:30]!r} holds numbers that were not used as weights"
            self.doubt(doubt(said, *choices, NO_WEIGHTS))

    def numbered_players(self, count: int, prefix: str = "") -> None:
        within(len(self.players) + count, MAX_PLAYERS, "players")
        for number in range(1, count + 1):
            self.players[f"{prefix}{number}"]

    def weight(self, text: str, line: int | None, mark: str = ".") -> float:
        """NA is no edge, as 0 is."""
        value = 0 if text and is_missing(text) else amount(text, "weight", line, mark)
        if value < 0 and not self.options.negative and self.options.weight is not False:
            raise ask(
                f"{at(line)}the weight {text[:60]!r} is negative, and a spillover cannot be",
                answer("leave out the negative edges", negative="drop"),
                NO_WEIGHTS,
            )
        return value

    def weights_of(self, texts: Sequence[str], lines: Iterable[int], mark: DecimalMark) -> list[float]:
        """`weight` for many cells, of which an empty one has none. Plain numbers are converted at once."""
        joined = "".join(texts)
        if not joined:
            return [UNWEIGHTED] * len(texts)
        if PLAIN.fullmatch(joined) and mark.of(joined) == ".":
            with suppress(ValueError):
                values = list(map(float, texts))
                if min(values) >= 0 and max(values) < math.inf:
                    return values
        cells = zip(texts, lines, strict=False)
        return [self.weight(text, line, mark.of(text)) if text else UNWEIGHTED for text, line in cells]

    def value(self, player: int, field: str, text: str, line: int | None, mark: DecimalMark = POINT) -> None:
        """Give a player her "quality" or her "cost", unless it is missing."""
        if not is_missing(text):
            value = self.values[field][player] = amount(text, field, line, mark.of(text))
            if value < 0 or (value == 0 and field == "cost"):
                problem = "is negative" if value else "must be above 0"
                raise ValueError(f"{at(line)}the {field} {text[:60]!r} {problem}")

    def edge(self, source: int, target: int, weight: float = UNWEIGHTED, kind: int = UNSAID) -> None:
        self.sources.append(source)
        self.targets.append(target)
        self.weights.append(weight)
        self.kinds.append(kind)
        if len(self.kinds) > MAX_EDGES:
            within(len(self.kinds), MAX_EDGES, "edges")

    def edges(self, sources: list[int], targets: list[int], weights: list[float], kinds: list[int]) -> None:
        within(len(self.kinds) + len(kinds), MAX_EDGES, "edges")
        self.sources.fromlist(sources)
        self.targets.fromlist(targets)
        self.weights.fromlist(weights)
        self.kinds.fromlist(kinds)

    def fan(self, source: int, targets: list[int], weights: Sequence[float] = (), kind: int = UNSAID) -> None:
        """Edges from one player to many."""
        n = len(targets)
        self.edges([source] * n, targets, list(weights) or [UNWEIGHTED] * n, [kind] * n)

    def expect_edges(self, declared: int | None) -> None:
        if declared not in (None, len(self.kinds)):
            self.note(f"The file declares {declared:,} edges but lists {len(self.kinds):,}.")

    def rename(self, labels: dict[int, str]) -> None:
        """Call players by their labels, unless that would merge two of them."""
        if labels:
            names = Players((plain(labels.get(k, "")).strip() or name, k) for name, k in self.players.items())
            if len(names) < len(self.players):
                self.note("Some labels repeat, so players go by their ids.")
            else:
                self.players = names

    def renumber(self, players: Players, numbers: list[int]) -> None:
        """Replace the players. `numbers` has the new number of each old one."""
        self.players, new = players, np.array(numbers, np.intc)
        self.sources, self.targets = (
            array("i", new[np.asarray(ends)].tobytes()) for ends in (self.sources, self.targets)
        )
        self.values = {
            f: {numbers[k]: x for k, x in known.items() if numbers[k] >= 0}
            for f, known in self.values.items()
        }

    def merge_whole_numbers(self) -> None:
        """pandas writes 2 as 2.0 in a column with a gap, and R writes 100000 as 1e+05."""
        if not all(map(str.isdecimal, self.players)) and all(as_whole(n).isdecimal() for n in self.players):
            merged = Players()
            numbers = [merged[as_whole(name)] for name in self.players]
            if len(merged) < len(numbers):
                self.note("Ids such as 2 and 2.0 are taken as one player.")
                self.renumber(merged, numbers)

    def graph(self) -> nx.Graph:
        if not self.players:
            raise ValueError("the file holds no players")
        names, self.players = list(self.players), Players()
        self._note_lookalikes(names)
        self.note(*starmap(listing, self.listed.items()))
        self._doubt_rounded(names)
        directed = self._settle_direction()
        self_loops, (sources, targets, weights) = self._kept(directed)
        repeats, (sources, targets, weights) = self._merged((sources, targets, weights), directed)
        graph = nx.DiGraph() if directed else nx.Graph()
        graph.add_nodes_from(names)
        for field, known in self.values.items():
            nx.set_node_attributes(graph, {names[player]: value for player, value in known.items()}, field)
        _add_edges(graph, sources, targets, weights)
        counts = len(names), len(weights), directed, self_loops, repeats
        graph.graph["report"] = ReadReport(self.format, *counts, (*self.notes,), (*self.doubts.values(),))
        return graph

    def _note_lookalikes(self, names: list[str]) -> None:
        first: dict[str, str] = {}
        for name in names[:100_000]:
            twin = first.setdefault(unicodedata.normalize("NFKC", name).casefold().rstrip("."), name)
            if twin != name:
                self.listed[ALIKE].append(f"{twin} / {name}")

    def _doubt_rounded(self, names: list[str]) -> None:
        """A spreadsheet shows a long id as 1.29403E+18, and keeps only its first 15 digits."""
        rounded = [name for name in names if "+" in name and ROUNDED.fullmatch(name)]
        long = [name for name in names if len(name) > 15 and name.isdecimal()]
        if rounded or re.fullmatch("000+", "".join(name[15:] for name in long)):
            name = rounded[0] if rounded else f"{long[0][:30]} ({float(long[0]):.5E})"
            said = f"the id {name} seems rounded, as by Excel, so that several players may have become one"
            self.doubt(Advice(f"{said}; export the ids again as text", ""))

    def _settle_direction(self) -> bool:
        """Whether the graph is directed. If so, an edge whose kind is left UNDIRECTED goes both ways."""
        kinds, default, wanted = np.asarray(self.kinds), self.directed is not False, self.options.directed
        if wanted is None and self.directed is None and (kinds == UNSAID).all():
            said = "The file gives no direction, so each edge is taken to help its target. If that is wrong"
            self.note(Advice(said, "", "", [answer("each edge helps both ends", directed=False)]))
        kinds[kinds == UNSAID] = default
        if wanted is not None:
            kinds[:] = default = bool(wanted)
        if kinds.any() and not kinds.all():
            self.note("Directed and undirected edges are mixed: each undirected one counts both ways.")
        return bool(kinds.any()) if len(kinds) else default

    def _kept(self, directed: bool) -> tuple[int, EdgeArrays]:
        """The number of self-loops, and the other edges that have any weight."""
        u, v, w, kinds = map(np.asarray, (self.sources, self.targets, self.weights, self.kinds))
        if self.options.weight is False:
            w = np.full(len(w), UNWEIGHTED)
        blank = np.isnan(w) & (self.options.blank == "drop" and not np.isnan(w).all())
        for dropped, what in (w == 0, "weight 0 or NA"), (w < 0, "a negative weight"), (blank, "no weight"):
            if dropped.any():
                self.note(f"Pairs with {what}, left out: {dropped.sum():,}.")
        counted = ~(blank | (w <= 0))
        self_loops, kept = int(((u == v) & counted).sum()), (u != v) & counted
        if self_loops and not kept.any():
            raise ValueError("each edge is a self-loop, so this is no network; is it a node table?")
        if len(kept) and not kept.any():
            self.doubt(doubt("no edge is left, since no weight is above 0", NO_WEIGHTS))
        rows = np.repeat(np.arange(len(u)), kept * (1 + directed * (kinds == UNDIRECTED)))
        back = np.diff(rows, prepend=-1) == 0
        return self_loops, (np.where(back, v[rows], u[rows]), np.where(back, u[rows], v[rows]), w[rows])

    def _merged(self, edges: EdgeArrays, directed: bool) -> tuple[int, EdgeArrays]:
        """The number of repeats, and each pair once, in the order of the file. Bare repeats count once."""
        u, v, w = edges
        low, high = (u, v) if directed else (np.minimum(u, v), np.maximum(u, v))
        _, first, pair = np.unique(low.astype(np.int64) << 32 | high, return_index=True, return_inverse=True)
        bare = np.flatnonzero(np.isnan(w))
        once = bare if self.repeats_add else bare[np.unique(pair[bare], return_index=True)[1]]
        if 0 < len(bare) < len(w):
            self.note(f"Edges without a weight, counted as 1: {len(once):,}.")
        w[bare] = 0
        w[once] = 1
        sums, repeats = np.bincount(pair, w).astype(float), len(w) - len(first)
        if self.mirrored:
            twice = sums / 2 == w[first]
            sums[twice], repeats = w[first][twice], repeats - int(twice.sum())
        if not np.isfinite(sums).all():
            raise ValueError("the weights of a repeated edge add up to more than any finite number")
        order = np.argsort(first)
        return repeats, (u[first[order]], v[first[order]], sums[order])


def _add_edges(graph: nx.Graph, sources: Indices, targets: Indices, weights: Floats) -> None:
    """What `add_edges_from` does, but one player's neighbours at a time, which takes a third as long.

    It fills networkx's private dictionaries, so a test compares the result with networkx's own.
    """
    names = np.array(list(graph), dtype=object)
    data = np.empty(len(weights), dtype=object)
    by_source = np.argsort(sources, kind="stable")
    data[by_source] = np.fromiter(({"weight": w} for w in map(float, weights[by_source])), object, len(data))
    if graph.is_directed():
        sides = [(graph._succ, sources, targets), (graph._pred, targets, sources)]
    else:
        sides = [(graph._adj, np.c_[sources, targets].ravel(), np.c_[targets, sources].ravel())]
    for adjacency, near, far in sides:
        order = np.argsort(near, kind="stable")
        entries = chain.from_iterable(
            zip(names[far[part]], data[part if graph.is_directed() else part // 2], strict=True)
            for part in np.array_split(order, len(order) // 1000 + 1)
        )
        for neighbours, count in zip(adjacency.values(), np.bincount(near).tolist(), strict=False):
            neighbours.update(islice(entries, count))
