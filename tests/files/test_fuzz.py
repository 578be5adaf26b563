"""Whatever the bytes, the outcome is a sound graph or a ValueError.

CCS_FUZZ sets the number of damaged files, for a longer run.
"""

import math
import os
import random
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pytest

from ccs_core.explorer.panels.uploads import ROLES, with_role
from ccs_core.files.advice import NeedsOption
from ccs_core.files.networks import File, parse_network
from ccs_core.files.options import ALLOWED, ReadOptions
from ccs_core.files.preview import preview

from .dialects import DIALECTS, random_graph
from .test_deciding import ASKED, READ
from .test_doubts import DOUBTED

BITS = [
    *(bytes([byte]) for byte in b"\n\r\t ,;|\"'#%*[]{}<>/:=-.019\0\xe9\xff"),
    *(
        word.encode()
        for word in ("NA", "Total", "1e999", "-1", "99999999999", "9" * 5000, "source", "null", "²", "٣")
    ),
]
OPTIONS = ALLOWED | {
    "source": (1, 2, "from", "column 9"),
    "target": (1, 3, "to", ""),
    "weight": (False, 1, 3, "weight"),
    "encoding": ("cp1252", "utf-16", "hex"),
    "sheet": ("Ties",),
}


@pytest.fixture(scope="module")
def samples():
    contents = [path.read_bytes() for path in sorted(Path(__file__).parent.glob("[af]*/*.*"))]
    contents += [write(random_graph(0, numbered=True)) for write in DIALECTS.values()]
    contents += [case[0] for case in (*READ.values(), *ASKED.values(), *DOUBTED.values())]
    return [
        content.encode() if isinstance(content, str) else content
        for content in contents
        if len(content) < 9000
    ]


def damaged(rng, samples):
    content = rng.choice(samples)
    for _ in range(rng.choice([0, 1, 1, 2, 5])):
        place, other = rng.randint(0, len(content)), rng.choice([content, rng.choice(samples)])
        start = rng.randint(0, len(other))
        insert = rng.choice(
            [b"", rng.choice(BITS), rng.choice(BITS), other[start : start + rng.randint(1, 40)]]
        )
        content = content[:place] + insert + content[place + rng.choice([0, 0, 1, 3, 20, 10_000]) :]
    return File("damaged", content)


def check(file, nodes, options, rng):
    shown = preview(file, options)
    assert all(len(row) == len(shown.roles) for row in shown.rows)
    if shown.roles and rng.random() < 0.2:
        options = replace(options, **with_role(shown, rng.randrange(len(shown.roles)), rng.choice(ROLES)))
    with suppress(ValueError):
        try:
            graph = parse_network(file, nodes, options)
        except NeedsOption as question:
            choice = rng.choice(question.choices).options if question.choices else {}
            graph = parse_network(file, nodes, replace(options, **choice))
        for doubt in graph.graph["report"].doubts:
            assert "rounded" in doubt or (getattr(options, doubt.option) is None and doubt.choices)
        assert len(graph) and all(isinstance(name, str) for name in graph)
        assert all(u != v and 0 < weight < math.inf for u, v, weight in graph.edges(data="weight"))


def test_damaged_files_are_read_or_refused(samples):
    for seed in range(int(os.environ.get("CCS_FUZZ", 3000))):
        rng = random.Random(seed)
        file, nodes = damaged(rng, samples), damaged(rng, samples) if rng.random() < 0.2 else None
        names = rng.sample(sorted(OPTIONS), rng.choice([0, 0, 1, 2]))
        options = ReadOptions(**{name: rng.choice(OPTIONS[name]) for name in names})
        try:
            check(file, nodes, options, rng)
        except Exception as error:
            error.add_note(f"seed {seed}: {file.content[:300]!r} with {options}")
            raise
