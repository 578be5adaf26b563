"""The figure and the table for `09_claims`."""

import re
from collections import Counter
from collections.abc import Mapping

from ...experiments.claims import LEMMAS, OURS, RESULTS, Claim, Finding
from ..panels.view import Cell
from .theme import EQUAL, LIMIT, OPTIMUM, RESTING, Figure, axis, dots, faded, figure, line

TONES = {
    "consistent": "good",
    "caveat": "warn",
    "slip": "warn",
    "counterexample": "bad",
    "not reproduced": "bad",
}
MARKS = {
    "consistent": OPTIMUM._replace(symbol="circle"),
    "caveat": EQUAL._replace(symbol="triangle-up"),
    "slip": EQUAL._replace(symbol="diamond-open"),
    "counterexample": LIMIT._replace(symbol="x"),
    "not reproduced": LIMIT._replace(symbol="square"),
    "not yet checked": RESTING,
}
# Where each result is drawn: above those on which it rests.
PLACES = {
    "Section 6: welfare": (8.4, 3.3),
    "Section 6: workers": (10.4, 3.3),
    "Section 6: baseline": (12.4, 3.3),
    "Corollary 13": (8.4, 2.2),
    "Theorem 12": (10.4, 2.2),
    "Proposition 4": (0, 3.3),
    "Theorem 6": (0, 2.2),
    "Theorem 7": (1.4, 3.3),
    "Theorem 17": (2.75, 3.3),
    "Theorem 9": (6.8, 3.3),
    "Theorem 21": (5.45, 3.3),
    "Corollary 14": (4.1, 3.3),
    "Lemma 16": (1.4, 2.2),
    "Lemma 10": (6.8, 2.2),
    "Theorem 5": (4.1, 1.1),
    "Lemma 15": (4.1, 0),
    "Lemma 3": (2.4, 0),
    **{f"Lemma {k}": (7.3 + 1.25 * (k - 22), 1) for k in range(22, 27)},
    **{f"Lemma {k}": (x, 0) for k, x in ((30, 6.6), (29, 8.1), (28, 9.5), (27, 10.9), (31, 12.3))},
}
SHORT = {
    "Theorem ": "Thm<br>",
    "Proposition ": "Prop<br>",
    "Corollary ": "Cor<br>",
    "Lemma ": "L",
    "Section 6: ": "§6<br>",
}


def structure(findings: Mapping[Claim, Finding]) -> Figure:
    """The verdicts on the paper's results, with a line from each to those that its proof uses."""
    claims = (*RESULTS, *LEMMAS)
    ends = [
        place
        for claim in claims
        for below in claim.rests_on
        for place in (PLACES[claim.result], PLACES[below], (None, None))
    ]
    edges = {"color": faded(RESTING, 0.55), "dash": "solid", "width": 1.3}
    x, y = zip(*ends, strict=True)
    traces = [line(x, y, RESTING, line=edges, hoverinfo="skip", hovertemplate=None)]
    for verdict, style in MARKS.items():
        marked = [
            claim
            for claim in claims
            if (findings[claim].verdict if claim in findings else "not yet checked") == verdict
        ]
        if not marked:
            continue
        x, y = zip(*(PLACES[claim.result] for claim in marked), strict=True)
        trace = dots(x, y, style, verdict, size=17, mode="markers+text", hoverinfo="text", hovertemplate=None)
        trace["text"] = [
            re.sub("|".join(SHORT), lambda word: SHORT[word[0]], claim.result) for claim in marked
        ]
        trace["textposition"] = [
            "top center" if height > 3 else "top right" if height > 2 else "bottom center" for height in y
        ]
        trace["hovertext"] = [f"{claim.result}: {claim.statement}" for claim in marked]
        traces.append(trace)
    x_axis, y_axis = axis(None, -0.6, 13.4, visible=False), axis(None, -0.6, 4.3, visible=False)
    return figure("Each result, above those that it rests on. L is a lemma", traces, x_axis, y_axis)


# Released copies of the lesson call it by this name.
instances = structure


def summary(findings: Mapping[Claim, Finding]) -> tuple[str, str]:
    def named(claims: tuple[Claim, ...], *verdicts: str) -> str:
        return ", ".join(
            claim.result for claim in claims if claim in findings and findings[claim].verdict in verdicts
        )

    def checked(claims: tuple[Claim, ...]) -> str:
        return f"{sum(claim in findings for claim in claims)} of {len(claims)}"

    count = Counter(findings[claim].verdict for claim in RESULTS if claim in findings)
    sentences = {
        "Counterexample": named((*RESULTS, *LEMMAS, *OURS), "counterexample"),
        "Not reproduced": named((*RESULTS, *LEMMAS, *OURS), "not reproduced"),
        "Slips that Theorem 12 seems to survive": named(LEMMAS, "slip"),
    }
    return (
        f"{checked(RESULTS)} main results checked: {count['consistent']} consistent, "
        f"{count['caveat']} with a caveat, and {count['counterexample']} with a counterexample.",
        "".join(f"{title}: {names}. " for title, names in sentences.items() if names)
        + f"Also checked: {checked(LEMMAS)} lemmas behind Theorem 12, and {checked(OURS)} results of ours.",
    )


def table(findings: Mapping[Claim, Finding]) -> list[list[str | Cell]]:
    def row(claim: Claim) -> list[str | Cell]:
        found = findings.get(claim)
        verdict = (
            Cell(found.summary, found.evidence, tone=TONES[found.verdict])
            if found
            else Cell("Not yet checked")
        )
        return [Cell(claim.result, link=claim.lesson), Cell(claim.statement, claim.method), verdict]

    rows: list[list[str | Cell]] = [["Result", "Claim, and how we check it", "Verdict and evidence"]]
    for claim in RESULTS:
        rows.append(row(claim))
        if claim.result == "Theorem 12":
            rows += [[Cell("Lemmas 22 to 31, one by one", folds=len(LEMMAS))], *map(row, LEMMAS)]
    return [
        *rows,
        [Cell("Beyond the paper", "These results are ours. The paper claims none of them.")],
        *map(row, OURS),
    ]
