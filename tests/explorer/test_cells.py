"""What a page shows of a cell. tests/browser/test_own_lessons.py looks at the result."""

import base64

import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from ccs_core.explorer.figures.formulas import with_plain_formulas
from ccs_core.explorer.hosting import prose
from ccs_core.explorer.hosting.cells import cell_parts
from ccs_core.explorer.hosting.formulas import Typesetter
from ccs_core.explorer.hosting.outputs import PLOTLY
from ccs_core.explorer.hosting.pages import notebooks


@pytest.fixture
def shown(tmp_path):
    def show(cell):
        return BeautifulSoup("".join(cell_parts(cell, 3, tmp_path / "a.ipynb")), "html.parser")

    return show


def giving(data, **metadata):
    return new_code_cell(outputs=[new_output("display_data", data, metadata=metadata)])


@pytest.mark.parametrize(
    "text",
    [
        "![](a%20b.png)",
        "![](./a%20b.png?raw=true)",
        "![][x]\n\n[x]: <a b.png>",
        "<center><IMG SRC='a b.png' srcset='far.png 2x'></center>",
        "| x |\n|---|\n| ![](in/../a%20b.png) |",
    ],
)
def test_an_image_of_the_folder_goes_into_the_page(shown, tmp_path, text):
    (tmp_path / "a b.png").write_bytes(b"dots")
    for cell in (new_markdown_cell(text), giving({"text/markdown": text})):
        image = shown(cell).img
        assert image["src"] == f"data:image/png;base64,{base64.b64encode(b'dots').decode()}"
        assert "srcset" not in image.attrs


@pytest.mark.parametrize(
    "text, why",
    [
        ("![](/tmp/a.png)", "outside"),
        ("![](%2E%2E/a.png)", "outside"),
        ("![](large.png)", "too much"),
        ("<video><source src='gone.mp4'></video>", "cannot be read"),
        ("<iframe src='slides.pdf'></iframe>", "is no image"),
        ("<script src='//far.invalid/a.js'></script>", "another host"),
        ("<link rel=stylesheet href='https://far.invalid/a.css'>", "another host"),
        ("```mermaid\ngraph LR\n```", "Only JupyterLab"),
    ],
)
def test_a_note_stands_for_what_cannot_go_in(shown, tmp_path, monkeypatch, text, why):
    monkeypatch.setattr(prose, "MAX_MEGABYTES", 1e-6)
    (tmp_path / "large.png").write_bytes(b"dots")
    page = shown(new_markdown_cell(text))
    assert why in page.select_one(".ccs-absent:not(video *)").text and not page.select("[src], link")


def test_outputs_of_other_kinds(shown):
    assert shown(giving({"image/png": "AA=="}, **{"image/png": {"width": 40}})).img["width"] == "40"
    assert shown(giving({"image/svg+xml": "<svg/>"})).img["src"] == "data:image/svg+xml;base64,PHN2Zy8+"
    assert str(shown(giving({"text/html": "</div></div><b>open"}))) == "<b>open</b>"
    assert "needs another host" in shown(giving({PLOTLY: {"data": [{"type": "choropleth"}]}})).text
    assert shown(giving({PLOTLY: {"data": [{"type": "heatmap"}]}})).select(".ccs-figure")
    assert "a.ipynb: cell 3 cannot be shown" in shown(giving({PLOTLY: {"data": [1]}})).text
    printed = [new_output("stream", text=text) for text in ("1%\r", "\x1b[1mdone\x1b[0m\n", "next")]
    assert str(shown(new_code_cell(outputs=printed))) == "<pre>done\nnext</pre>"
    warned = shown(new_code_cell(outputs=[new_output("stream", name="stderr", text="/home/her")])).text
    assert "warnings" in warned and "/home" not in warned


def test_a_cell_for_the_notebook_only_shows_nothing_but_an_unexpected_error(shown):
    outputs = [new_output("stream", text="hello"), new_output("error", ename="KeyError", evalue="'<q>'")]
    cell = new_code_cell(outputs=outputs, metadata={"tags": ["notebook-only"]})
    assert shown(cell).text == "a.ipynb: cell 3 failed (KeyError: '<q>')"
    cell.metadata.tags.append("raises-exception")
    assert shown(cell).text == ""


@pytest.mark.parametrize(
    "text, drawn, rows",
    [
        (r"$a < b$", "a<b", 0),
        (r"<div>\(a\)</div>", "a", 0),
        (r"$$\begin{aligned} a &= b \\ c &= d \end{aligned}$$", "a=bc=d", 2),
        (r"\begin{gather*} a \\ b \end{gather*}", "ab", 2),
        (r"\begin{equation} a \label{first} \end{equation}", "a", 0),
        (r"$\newcommand{\W}{\omega}$ $\W$", "ω", 0),
        (r"$\text{<b>}$", "<b>", 0),
    ],
)
def test_an_export_draws_formulas(shown, text, drawn, rows):
    Typesetter().typeset(page := shown(new_markdown_cell(text)))
    formula = page.select("math")[-1]
    assert formula.text == page.text.strip() == drawn and len(formula.select("mtr")) == rows


@pytest.mark.parametrize("tex, why", [(r"\unheard x", r"\unheard is not known"), ("x^", "not complete")])
def test_an_export_says_why_it_cannot_draw_a_formula(shown, tex, why):
    Typesetter().typeset(page := shown(new_markdown_cell(f"${tex}$")))
    assert page.code.text == tex and why in page.text


def test_only_a_figures_words_are_searched_for_formulas():
    figure = {"name": r"$\sqrt{n}$", "ticktext": [r"$\bar{x}$"], "hovertemplate": "$%{x}<br>$%{y}"}
    assert with_plain_formulas(figure) == figure | {"name": "√<i>n</i>", "ticktext": ["x\u0304"]}


def test_pages_are_in_the_order_that_people_count(tmp_path):
    names = ["index", "01 a", "2 b", "10 a", "apples", "Bees"]
    for name in [*names, "._apples"]:
        (tmp_path / f"{name}.ipynb").touch()
    (tmp_path / "folder.ipynb").mkdir()
    assert [path.stem for path in notebooks(tmp_path)] == names
