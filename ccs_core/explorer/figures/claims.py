"""The figure and the table for `09_claims`."""

import re
from collections.abc import Mapping

from ...experiments.claims import CLAIMS, Claim, Finding
from ..panels.view import Cell
from .theme import LIMIT, WORKING, Figure, axis, bars, figure

TONES = {"consistent": "good", "caveat": "warn", "counterexample": "bad", "not reproduced": "bad"}


def instances(findings: Mapping[Claim, Finding]) -> Figure:
    short = {"Theorem": "Thm", "Proposition": "Prop.", "Corollary": "Cor.", "Section 6:": "§6"}
    names = [re.sub("|".join(short), lambda word: short[word[0]], claim.result) for claim in CLAIMS]
    done = [findings.get(claim) for claim in CLAIMS]
    traces = [
        bars(names, [each.agreeing if each else 0 for each in done], WORKING, "bear the claim out"),
        bars(names, [each.instances - each.agreeing if each else 0 for each in done], LIMIT, "contradict it"),
    ]
    x = axis(None, type="category", tickfont={"size": 11})
    return figure("Cases checked", traces, x, axis(None, rangemode="tozero"), barmode="stack")


def table(findings: Mapping[Claim, Finding]) -> list[list[str | Cell]]:
    rows: list[list[str | Cell]] = [["Result", "Claim, and how we check it", "Verdict and evidence"]]
    for claim in CLAIMS:
        found = findings.get(claim)
        verdict = (
            Cell(found.summary, found.evidence, tone=TONES[found.verdict])
            if found
            else Cell("Not yet checked")
        )
        rows.append([Cell(claim.result, link=claim.lesson), Cell(claim.statement, claim.method), verdict])
    return rows
