"""The notebooks' scenes and panels, run without a kernel or a browser."""

import json
from functools import cache
from itertools import islice

from ccs_core.explorer import Panel, Story

from ..driver import NOTEBOOKS, ROOT

CURRENT = ROOT / "notebooks"
RELEASES = "fb05da0", "6df00bb", "6679bc3", "776d8ab"
RELEASED = [ROOT / f"tests/data/notebooks-{commit}" for commit in RELEASES]


def cells(path):
    return [cell | {"source": "".join(cell["source"])} for cell in json.loads(path.read_bytes())["cells"]]


@cache
def run(path):
    """The names that the notebook defines, and the widgets that it makes."""
    scope, made = {}, []
    Panel.on_widget_constructed(made.append)
    try:
        for cell in cells(path):
            if cell["cell_type"] == "code":
                exec(compile(cell["source"], path.name, "exec"), scope)
    finally:
        Panel.on_widget_constructed(None)
    return scope, made


def defined_in(lesson):
    return run(CURRENT / NOTEBOOKS[lesson])[0]


@cache
def panels(folder=CURRENT):
    """Each panel by its name, with the notebook that holds it."""
    made = ((path.name, each) for path in sorted(folder.glob("*.ipynb")) for each in run(path)[1])
    return {each.name: (page, each) for page, each in made if isinstance(each, Panel)}


@cache
def scenes():
    """Each scene by its name, with the notebook that holds it."""
    made = ((page, each) for page in NOTEBOOKS for each in run(CURRENT / page)[1])
    stories = [(page, each) for page, each in made if isinstance(each, Story)]
    return {name: (page, scene) for page, story in stories for name, scene in story.scenes.items()}


@cache
def beats(name):
    return scenes()[name][1].beats()


def view_at(name, views=None, folder=CURRENT, **values):
    """The panel's view at these values and the defaults. A lesson that yields stops after `views`."""
    presenter = panels(folder)[name][1]._presenter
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
