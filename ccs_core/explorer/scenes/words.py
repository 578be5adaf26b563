"""A scene's sentences as HTML. **Stars** mark a term where it is defined, and $dollars$ a formula in TeX."""

import html
import re
from functools import lru_cache

from latex2mathml.converter import convert

from ..figures.formulas import FORMULA

DISPLAYED = re.compile(r"\$\$(.+?)\$\$", re.DOTALL)
# The converter takes a sign that is typed as itself for a letter, and leaves no space around it.
SIGNS = str.maketrans({"≤": r"\le ", "≥": r"\ge ", "≠": r"\ne ", "≈": r"\approx ", "∈": r"\in ", "−": "-"})
ITEM = re.compile(r"^\s*(?=[-*] |\d\. )", re.MULTILINE)
# A line could break between a formula and its full stop.
STOPPED = re.compile(r"<math (?:(?!</math>).)*</math>[.,;:)]+")
TAG = re.compile(r"(</?m[a-z]+(?: [a-z]+=\"[^\"<>]*\")*(?: ?/)?>)")


def marked_up(text: str) -> str:
    """Two or more lines that start with "- " or "1. " are a list, and $$a formula$$ gets a line of its own.
    All else stays text.

    >>> marked_up("A **price** is <b>1</b>")
    'A <dfn>price</dfn> is &lt;b&gt;1&lt;/b&gt;'
    """
    first, *items = ITEM.split(text)
    if len(items) < 2:
        return _paragraph(text)
    lines = (re.sub(r"^[-*] (\(\w\))?", lambda found: found[1] or "• ", item) for item in items)
    return _paragraph(first) + "".join(f'<span class="ccs-item">{_paragraph(line)} </span>' for line in lines)


def _paragraph(text: str) -> str:
    line = '<span class="ccs-item ccs-display">{}</span>'
    return "".join(
        line.format(_formula(part.strip())) if k % 2 else _inline(part)
        for k, part in enumerate(DISPLAYED.split(text))
    )


def _inline(text: str) -> str:
    parts = FORMULA.split(" ".join(text.split()))
    joined = "".join(_formula(part) if k % 2 else html.escape(part) for k, part in enumerate(parts))
    joined = STOPPED.sub(r'<span class="ccs-whole">\g<0></span>', joined)
    return re.sub(r"\*\*(.+?)\*\*(?!\*)", r"<dfn>\1</dfn>", joined)


@lru_cache(maxsize=500)
def _formula(tex: str) -> str:
    try:
        parts = TAG.split(convert(tex.translate(SIGNS)))
    except Exception:
        raise ValueError(f"the formula ${tex}$ is not TeX that can be drawn") from None
    # The converter passes whatever \text{} holds through as markup.
    return "".join(part if k % 2 else part.replace("<", "&lt;") for k, part in enumerate(parts))
