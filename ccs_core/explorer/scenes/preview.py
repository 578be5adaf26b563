"""A scene that ends a notebook's cell shows itself, so that its author sees a change by running that cell."""

import ast
import linecache
import os
from collections.abc import Callable
from typing import Any

from IPython.core.getipython import get_ipython

from ..course.offstage import made_offstage
from ..course.sharing import UNDER_VOILA

# One of these is set in a kernel that runs a notebook for the dashboard or for an export.
PAGE_VARIABLES = (UNDER_VOILA, "CCS_PAGE")


def in_notebook() -> bool:
    """A page and a tour show each scene once, in its `Story`."""
    on_page = any(name in os.environ for name in PAGE_VARIABLES) or made_offstage.get() is not None
    return get_ipython() is not None and not on_page


def ends_its_cell(function: Callable[..., Any]) -> bool:
    """Whether the cell's last statement is this decorated `def`, which Jupyter itself would not show."""
    code = getattr(function, "__code__", None)
    if code is None or function.__module__ != "__main__":
        return False
    try:
        statements = ast.parse("".join(linecache.getlines(code.co_filename))).body
    except SyntaxError:
        return False
    match statements[-1:]:
        case [ast.FunctionDef(decorator_list=[first, *_])]:
            return first.lineno == code.co_firstlineno
    return False
