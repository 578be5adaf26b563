"""The figure and the table for `09_claims`."""

import re
from collections.abc import Iterable, Mapping, Sequence

from ...experiments.claims import CLAIMS, LEMMAS, OURS, RESULTS, Claim, Finding
from ...experiments.claims.paper import INDEX
from .theme import EQUAL, LIMIT, OPTIMUM, RESTING, Figure, axis, dots, faded, figure, line
from .view import Cell

PAPER = (*RESULTS, *LEMMAS)
WRONG, UNCHECKED = ("counterexample", "not reproduced", "slip"), "not yet checked"
LESSONS = "00_start 01_spillovers 02_instability 03_pra_equilibrium 04_hardness 05_bounded_spillovers"
PAGES = {name[:2]: name for name in f"{LESSONS} 06_tree_hop 07_gcs_vs_equal 15_proofs".split()}
TONES = {
    "consistent": "good",
    "caveat": "warn",
    "slip": "warn",
    "counterexample": "bad",
    "not reproduced": "bad",
    "our fault": "",
}
MARKS = {
    "consistent": OPTIMUM._replace(symbol="circle"),
    "caveat": EQUAL._replace(symbol="triangle-up"),
    "slip": EQUAL._replace(symbol="diamond-open"),
    "counterexample": LIMIT._replace(symbol="x"),
    "not reproduced": LIMIT._replace(symbol="square"),
    "our fault": RESTING._replace(symbol="square-open"),
    UNCHECKED: RESTING,
}
# Where each result is drawn: above those on which it rests.
PLACES = {
    "Section 6: welfare": (8.4, 3.3),
    "Section 6: workers": (10.4, 3.3),
    "Section 6: baseline": (12.4, 3.3),
    "Corollary 13": (8.4, 2.65),
    "Theorem 12": (10.4, 2.2),
    "Proposition 4": (0, 3.3),
    "Theorem 6": (0, 2.2),
    "Corollary 8": (1.4, 3.3),
    "Theorem 7": (1.4, 2.2),
    "Theorem 17": (2.75, 3.3),
    "Theorem 9": (6.8, 3.3),
    "Theorem 11": (5.45, 3.3),
    "Corollary 14": (4.1, 3.3),
    "Lemma 16": (1.4, 1.1),
    "Lemma 10": (6.8, 2.2),
    "Theorem 5": (4.1, 1.1),
    "Lemma 15": (4.1, 0),
    "Lemma 3": (2.4, 0),
    **{f"Lemma {k}": (7.3 + 1.25 * (k - 22), 1) for k in range(22, 27)},
    **{f"Lemma {k}": (x, 0) for k, x in ((30, 6.6), (29, 8.1), (28, 9.5), (27, 10.9), (31, 12.3))},
}
SHORT = {
    "Theorem ": "Thm ",
    "Proposition ": "Prop ",
    "Corollary ": "Cor ",
    "Lemma ": "L",
    "Section 6: ": "§6 ",
}


def structure(findings: Mapping[Claim, Finding]) -> Figure:
    """The verdicts on the paper's results, with a line from each to those that its proof uses."""
    ends = [
        place
        for claim in PAPER
        for below in claim.rests_on
        for place in (PLACES[claim.result], PLACES[below], (None, None))
    ]
    edges = {"color": faded(RESTING, 0.55), "dash": "solid", "width": 1.3}
    x, y = zip(*ends, strict=True)
    traces = [line(x, y, RESTING, line=edges, hoverinfo="skip", hovertemplate=None)]
    for verdict, style in MARKS.items():
        if not (marked := _with(findings, PAPER, verdict)):
            continue
        x, y = zip(*(PLACES[claim.result] for claim in marked), strict=True)
        trace = dots(x, y, style, verdict, size=17, mode="markers+text", hoverinfo="text", hovertemplate=None)
        names = [re.sub("|".join(SHORT), lambda word: SHORT[word[0]], claim.result) for claim in marked]
        trace["text"] = [
            name.replace(" ", "<br>") if up > 3 else name for name, up in zip(names, y, strict=True)
        ]
        trace["textposition"] = [
            "top center" if up > 3 else "middle right" if up > 2 else "bottom center" for up in y
        ]
        trace["hovertext"] = [f"{claim.result}: {claim.statement}" for claim in marked]
        trace["customdata"] = [claim.result for claim in marked]
        traces.append(trace)
    x_axis, y_axis = axis(None, -0.6, 13.4, visible=False), axis(None, -0.6, 4.3, visible=False)
    return figure("Each result, above those that it rests on. L is a lemma", traces, x_axis, y_axis)


# Released copies of the lesson call it by this name.
instances = structure


def _with(findings: Mapping[Claim, Finding], claims: Iterable[Claim], *verdicts: str) -> list[Claim]:
    """The claims that have these verdicts, verdict by verdict."""
    states = {claim: findings[claim].verdict if claim in findings else UNCHECKED for claim in claims}
    return [claim for verdict in verdicts for claim, state in states.items() if state == verdict]


def summary(findings: Mapping[Claim, Finding]) -> tuple[str, str]:
    """What is wrong in the paper, and then the rest. There is no verdict until every check has run."""
    if len(findings) < len(CLAIMS):
        return "No verdict yet.", f"{len(findings)} of the {len(CLAIMS)} checks have run."

    def named(claims: Iterable[Claim], *verdicts: str) -> str:
        return ", ".join(claim.result for claim in _with(findings, claims, *verdicts))

    def sentences(*parts: tuple[str, str]) -> str:
        return " ".join(f"{title}: {names}." for title, names in parts if names)

    def holding(claims: Sequence[Claim]) -> str:
        caveats, plain = (len(_with(findings, claims, verdict)) for verdict in ("caveat", "consistent"))
        return f"no fault found in {plain + caveats} of {len(claims)}, {caveats} of them with a caveat"

    wrong = sentences(
        ("Counterexample", named(PAPER, "counterexample")),
        ("Not reproduced", named(PAPER, "not reproduced")),
        ("Slips in a proof", named(PAPER, "slip")),
    )
    survives = named(LEMMAS, *WRONG) and "Theorem 12" in named(RESULTS, "consistent", "caveat")
    return (
        wrong or "Nothing wrong was found in the paper.",
        ("Theorem 12 seems to survive the faults in its lemmas. " if survives else "")
        + sentences(
            ("No verdict, since our own check broke", named(CLAIMS, "our fault")),
            ("Wrong among our own results", named(OURS, *WRONG)),
            ("The paper's main results", holding(RESULTS)),
            ("Ours", holding(OURS)),
        ),
    )


def table(findings: Mapping[Claim, Finding]) -> list[list[str | Cell]]:
    """The index of the paper, with Theorem 12's lemmas folded under it, and then our own results."""
    claims = {claim.result: claim for claim in CLAIMS}

    def scene(words: str, place: str) -> Cell:
        return Cell(words, link=f"{PAGES[place[:2]]}.ipynb#scene={place[3:]}")

    def verdict(name: str, note: str = "") -> Cell:
        if not (found := findings.get(claims[name])):
            return Cell("Not yet checked")
        return Cell(found.summary, note or found.evidence, tone=TONES[found.verdict])

    def row(name: str, item: Mapping[str, str]) -> list[str | Cell]:
        claim, proof, through = claims.get(name), item.get("proof", ""), item.get("through", "")
        return [
            Cell(name, item.get("function", ""), link=claim.lesson if claim else ""),
            Cell(claim.statement, claim.method) if claim else item["says"],
            scene("Scene", item["scene"]) if "scene" in item else "",
            scene("Proof", f"15 {proof}") if proof.startswith("proof_") else proof,
            verdict(through or name, through and f"Checked with {through}.") if claim or through else "–",
        ]

    def fold(
        title: str, folded: Sequence[Claim], note: str, item: Mapping[str, str]
    ) -> list[list[str | Cell]]:
        # What changes stays out of the title, by which the page remembers an opened fold.
        wrong = ", ".join(claim.result for claim in _with(findings, folded, *WRONG, "our fault"))
        heading = Cell(title, f"{note}{wrong and f' See {wrong}.'}", folds=len(folded))
        return [[heading], *(row(claim.result, item) for claim in folded)]

    rows: list[list[str | Cell]] = [
        ["Item and function", "Statement, and our check", "Scene", "Proof", "Verdict"]
    ]
    for section, items in INDEX.items():
        rows.append([Cell(section)])
        for name, item in items.items():
            rows.append(row(name, item))
            if name == "Theorem 12":
                rows += fold(
                    "The lemmas behind Theorem 12", LEMMAS, "Lemmas 22 to 31.", item | {"function": ""}
                )
    return rows + fold("Beyond the paper", OURS, f"{len(OURS)} results that the paper does not claim.", {})
