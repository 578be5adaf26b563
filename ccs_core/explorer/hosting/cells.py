"""What a page shows of a cell that has run, on the dashboard and in an export alike."""

import json
import re
from collections.abc import Iterator, Mapping
from html import escape
from itertools import groupby
from pathlib import Path
from typing import Any

from nbconvert.filters import strip_ansi

from ..figures.formulas import with_plain_formulas
from .outputs import PLOTLY, WIDGET, Output, displayed, note
from .prose import data_address, from_markdown, self_contained

# Cells with this tag run everywhere, but are shown only in a notebook.
NOTEBOOK_ONLY = "notebook-only"
IMAGES = ("image/svg+xml", "image/png", "image/jpeg", "image/gif", "image/webp")
# Of the forms that an output comes in, the first of these is shown.
FORMS = (PLOTLY, "text/html", "text/markdown", "text/latex", *IMAGES, "application/json")
OVERWRITTEN = re.compile(r"^.*\r(?=.)", re.MULTILINE)
MAP_TRACE = re.compile(r"(scatter|density)(geo|map.*)|choropleth.*")
PLOTLY_CONFIG = {"responsive": True, "typesetMath": False, "displaylogo": False, "showSendToCloud": False}
FIGURE = """<div class="ccs-figure"></div><script>{
  const place = document.currentScript.previousElementSibling;
  addEventListener("DOMContentLoaded", () => ccsPlotlyRequest.then(() => Plotly.newPlot(place, %s)));
}</script>"""


def cell_parts(cell: Mapping[str, Any], place: int, notebook: Path) -> Iterator[str | Output]:
    """Pieces of HTML, and the outputs that are widgets, which each host shows in its own way."""
    tags = cell["metadata"].get("tags", ())
    outputs = cell.get("outputs", [])
    if cell["cell_type"] == "markdown":
        outputs = [displayed("text/markdown", cell["source"])]
    if NOTEBOOK_ONLY in tags:
        outputs = [each for each in outputs if "ename" in each and "raises-exception" not in tags]
    for output in _joined(outputs):
        if WIDGET in output.get("data", ()):
            yield output
        elif output["output_type"] == "error":
            yield _alert(failure(notebook.name, place, output["ename"], output["evalue"]))
        else:
            try:
                yield self_contained(_html(output), notebook.parent, cell.get("attachments", {}))
            except Exception as error:  # Voila would wait for the rest of the page for ever.
                yield _alert(f"{notebook.name}: cell {place} cannot be shown ({error!r})")


def failure(notebook: str, place: int, kind: str, message: str) -> str:
    return f"{notebook}: cell {place} failed ({kind}: {strip_ansi(message)})"


def _alert(text: str) -> str:
    return f'<p class="ccs-failed" role="alert"><code>{escape(text)}</code></p>'


def _joined(outputs: list[Output]) -> Iterator[Output]:
    """Printed text comes in pieces."""
    for stream, group in groupby(outputs, key=lambda output: output.get("name")):
        if stream:
            yield {"output_type": "stream", "name": stream, "text": "".join(each["text"] for each in group)}
        else:
            yield from group


def _html(output: Output) -> str:
    if output.get("name") == "stderr":
        return note("This cell also wrote warnings or progress, which only JupyterLab shows.")
    data = output["data"] if "data" in output else {"text/plain": output["text"]}
    form = next((form for form in FORMS if form in data), None) or min(
        data.keys() - {"text/plain"}, default=""
    )
    content = data.get(form or "text/plain", "")
    if form == PLOTLY:
        return _figure(content)
    if form in IMAGES:
        return _image(form, content, output.get("metadata", {}))
    match form:
        case "text/html":
            return content
        case "text/markdown":
            return from_markdown(content)
        case "text/latex":
            return f"<p>{escape(content)}</p>"
        case "application/json":
            return f"<pre>{escape(json.dumps(content, indent=2, ensure_ascii=False))}</pre>"
        case "":
            return f"<pre>{escape(OVERWRITTEN.sub('', strip_ansi(content)))}</pre>"
    return note("is a kind of output that only JupyterLab shows.", form)


def _figure(figure: dict[str, Any]) -> str:
    if any(MAP_TRACE.fullmatch(trace.get("type", "")) for trace in figure.get("data", ())):
        return note("This map needs another host, and these pages load nothing from there.")
    whole = with_plain_formulas(figure) | {"config": figure.get("config", {}) | PLOTLY_CONFIG}
    return FIGURE % json.dumps(whole).replace("<", "\\u003c")


def _image(form: str, content: str, metadata: Mapping[str, Any]) -> str:
    address = data_address(form, content.encode()) if "svg" in form else f"data:{form};base64,{content}"
    given = {"alt": "A figure", **metadata, **metadata.get(form, {})}
    attributes = (
        f'{name}="{escape(str(given[name]))}"' for name in ("alt", "width", "height") if name in given
    )
    return f'<p><img src="{address}" {" ".join(attributes)}></p>'
