"""TeX where there is no MathJax to draw it: in the text of an export."""

import re
from html import escape, unescape
from xml.etree.ElementTree import tostring

from bs4 import BeautifulSoup

from ..figures.formulas import mathml
from .outputs import note

IN_TEXT = re.compile(
    r"\$\$(?P<dollars>.+?)\$\$|\\\[(?P<brackets>.+?)\\\]"
    r"|(?P<environment>\\begin\{(?P<name>[a-z]+\*?)\}.*?\\end\{(?P=name)\})"
    r"|\$(?P<inline>[^$]+)\$|\\\((?P<round>.+?)\\\)",
    re.DOTALL,
)
VERBATIM = ["code", "pre", "script", "style", "textarea", "math", "svg"]


class Typesetter:
    """Turns a page's formulas into MathML, which browsers draw with no script and no fonts to fetch."""

    def __init__(self) -> None:
        self._definitions = ""

    def typeset(self, soup: BeautifulSoup) -> None:
        for text in soup.find_all(string=IN_TEXT):
            if not text.find_parent(VERBATIM) and not text.PREFIX:
                html = IN_TEXT.sub(self._formula, escape(str(text), quote=False))
                text.replace_with(BeautifulSoup(html, "html.parser"))

    def _formula(self, found: re.Match[str]) -> str:
        kind = str(found.lastgroup)
        tex = unescape(found[kind])
        try:
            root = mathml(self._definitions + tex, "inline" if kind in ("inline", "round") else "block")
        except ValueError as why:
            return note(f"is a formula that this copy cannot draw: {why}.", tex)
        # A formula that shows nothing defines commands for the later ones.
        if not any(root.itertext()):
            self._definitions += tex + " " if re.search(r"command|\\def|Operator", tex) else ""
        return tostring(root, encoding="unicode", method="html")
