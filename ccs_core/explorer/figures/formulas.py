"""TeX where it cannot be typeset: in plotly's figures, on a phone, and in a file."""

import re
from html import escape, unescape
from typing import Any
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

# As in Pandoc, a formula hugs its dollars, so that "$5 and $6" stays text.
FORMULA = re.compile(r"\$(?=\S)([^$]+)(?<=\S)\$(?!\d)")
# The converter knows `align`, but not these relatives of it.
LIKE_ALIGN = re.compile(r"(\\(?:begin|end))\{(?:aligned|eqnarray|gather|gathered|multline)\*?\}")
LABEL = re.compile(r"\\label\{[^}]*\}")
# The keys under which a figure has words to show.
WORDS = ("text", "name", "ticktext", "labels")
ACCENTS = {"¯": "\u0304", "―": "\u0305", "^": "\u0302", "~": "\u0303", "˙": "\u0307", "→": "\u20d7"}
SCRIPT = re.compile(r"<(su[bp])>((?:(?!<su).)*?)</\1>")
SMALL = {
    "sub": dict(zip("0123456789ijkn", "₀₁₂₃₄₅₆₇₈₉ᵢⱼₖₙ", strict=True)),
    "sup": dict(zip("0123456789*∗", "⁰¹²³⁴⁵⁶⁷⁸⁹**", strict=True)),
}


def mathml(tex: str, display: str = "inline") -> Element:
    try:
        root = convert_to_element(LIKE_ALIGN.sub(r"\1{align*}", LABEL.sub("", tex)), display=display)
    except Exception:  # Its errors have no common class.
        raise ValueError("it is not complete") from None
    for node in root.iter():
        # What the converter does not know, it passes through as a name.
        if node.tag == "mi" and re.fullmatch(r"\\[a-zA-Z]+|&", node.text or ""):
            raise ValueError(f"{node.text} is not known")
        node.text = unescape(node.text or "")
    return root


def as_text(words: str) -> str:
    r"""With each formula in ordinary letters, or as it was written if it needs more than a line.

    >>> as_text(r"Is $p_i \le \frac12$, or $x^{a+b}$ < $5?")
    'Is pᵢ ≤ 1/2, or x^(a+b) < $5?'
    """

    def script(found: re.Match[str]) -> str:
        small, inside = SMALL[found[1]], found[2]
        if set(inside) <= set(small):
            return "".join(small[each] for each in inside)
        return f"{'_' if found[1] == 'sub' else '^'}({inside})"

    def formula(found: re.Match[str]) -> str:
        text = re.sub("</?i>", "", _plain_or_as_written(found))
        while SCRIPT.search(text):
            text = SCRIPT.sub(script, text)
        return unescape(text)

    return FORMULA.sub(formula, re.sub(r"\$\$(.+?)\$\$", lambda found: f"${found[1].strip()}$", words))


def with_plain_formulas(part: Any, key: str = "") -> Any:
    r"""A figure with its formulas in the few tags that plotly draws itself.

    >>> with_plain_formulas({"title": {"text": r"$\alpha_i^2 \le \frac{1}{n+1}$ for $5 or $6"}})
    {'title': {'text': '<i>α</i><sub><i>i</i></sub><sup>2</sup> ≤ 1/(<i>n</i>+1) for $5 or $6'}}
    """
    if isinstance(part, dict):
        return {name: with_plain_formulas(each, name) for name, each in part.items()}
    if isinstance(part, list):
        return [with_plain_formulas(each, key) for each in part]
    if isinstance(part, str) and key in WORDS:
        return FORMULA.sub(_plain_or_as_written, part.replace("$$", "$") if part.count("$$") == 2 else part)
    return part


def _plain_or_as_written(found: re.Match[str]) -> str:
    try:
        return _plain(mathml(found[1]))
    except ValueError:
        return found[0]


def _plain(node: Element) -> str:
    def grouped(part: Element) -> str:
        return f"({_plain(part)})" if len(part) > 1 and part.tag == "mrow" else _plain(part)

    text = escape(node.text or "", quote=False)
    match node.tag, list(node):
        case "mi", [] if len(text) == 1:
            return f"<i>{text}</i>"
        case "mo", [] if node.text in tuple("=<>≤≥≠≈∈"):
            return f" {text} "
        case "mspace", []:
            return " "
        case "mover", [base, accent] if accent.text in ACCENTS:
            return "".join(base.itertext()) + ACCENTS[accent.text]
        case "msub" | "munder", [base, low]:
            return f"{_plain(base)}<sub>{_plain(low)}</sub>"
        case "msup" | "mover", [base, high]:
            return f"{_plain(base)}<sup>{_plain(high)}</sup>"
        case "msubsup" | "munderover", [base, low, high]:
            return f"{_plain(base)}<sub>{_plain(low)}</sub><sup>{_plain(high)}</sup>"
        case "mfrac", [top, bottom] if not node.attrib:
            return f"{grouped(top)}/{grouped(bottom)}"
        case "msqrt", [body]:
            return f"√{grouped(body)}"
        case "mtable" | "mroot" | "mfrac", _:
            raise ValueError("it needs more than a line")
    return text + "".join(map(_plain, node))
