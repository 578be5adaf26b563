"""The notebooks' panels, run without a kernel or a browser."""

import ast
import json
from functools import cache
from itertools import islice

from ccs_core.explorer import Panel

from ..driver import NOTEBOOKS, ROOT


@cache
def panels():
    """Each panel by its name, with the notebook that holds it."""
    found = {}
    for name in NOTEBOOKS:
        scope = {}
        for cell in json.loads((ROOT / "notebooks" / name).read_bytes())["cells"]:
            if cell["cell_type"] == "code":
                *statements, last = ast.parse("".join(cell["source"])).body
                exec(compile(ast.Module(statements, []), name, "exec"), scope)
                panel = eval(compile(ast.Expression(last.value), name, "eval"), scope)
                assert isinstance(panel, Panel) and panel.name not in found
                found[panel.name] = name, panel
    return found


def view_at(name, views=None, **values):
    """The panel's view at these values and the defaults. A lesson that yields stops after `views`."""
    presenter = panels()[name][1]._presenter
    lesson = presenter.lesson
    if presenter.streams:
        presenter.lesson = lambda **values: islice(lesson(**values), views)
    try:
        presenter.change(values, base=presenter.defaults)
        presenter.wait()
    finally:
        presenter.lesson = lesson
    assert presenter.fresh and not presenter.error, (values, presenter.notice)
    return presenter.view
