"""The names that other packages do not promise to keep. A failure here says which has gone."""

import ast
from functools import cache
from importlib.metadata import files

import pytest
from jupyter_client import AsyncKernelManager

from ccs_core.explorer.hosting import internals

from .driver import ROOT

# Modules and scripts that cannot import hosting/internals.py use these.
PRIVATE_ATTRIBUTES = {
    "_worksheet_path": "openpyxl",
    "_adj": "networkx",
    "_succ": "networkx",
    "_pred": "networkx",
}
NEEDED = {
    "voila": [
        *internals.VOILA_SCRIPTS,
        f"window.{internals.HEARTBEAT}(",
        internals.OUTPUT_TYPE,
        f"div.{internals.TYPESET_CLASS}",
        internals.APP,
        f".{internals.MANAGER}=",
        *internals.FILE_ROUTES,
        "VOILA_KERNEL_ID",
    ],
    "anywidget": [internals.WIDGET_TIMED_OUT, f"AbortSignal.timeout({internals.WIDGET_START_MS})"],
    "jupyterlab_widgets": [internals.WIDGET_FAILED, "get kernel()", "get context()"],
    "jupyterlab": [internals.NEWS_PLUGIN, "data-lm-suppress-shortcuts"],
    "plotly": ["data-unformatted", "main-svg"],
}
NAMES = [(package, name) for package, names in NEEDED.items() for name in names]
NAMES += [(package, f".{name}") for name, package in PRIVATE_ATTRIBUTES.items()]
OF_NAMED_TUPLES = {"_replace", "_make", "_asdict", "_fields"}


@cache
def source_of(package):
    return b"".join(path.read_binary() for path in files(package) if path.suffix in (".py", ".js", ".j2"))


@pytest.mark.parametrize("package, name", NAMES)
def test_a_name_that_we_need_is_still_there(package, name):
    if name.encode() not in source_of(package):
        pytest.fail(f"{package} no longer has {name}")


def test_a_kernels_client_can_be_configured():
    """Or else our setting is ignored in silence, and a page with `interact` now and then hangs."""
    assert "client_factory" in AsyncKernelManager.class_traits(config=True)


def test_no_other_private_name_is_read():
    ours, read = set(), set()
    for path in (ROOT / "ccs_core").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef):
                ours.add(node.name)
            elif isinstance(node, ast.Name):
                ours.add(node.id)
            elif isinstance(node, ast.Attribute):
                (read if isinstance(node.ctx, ast.Load) else ours).add(node.attr)
    private = {name for name in read - ours if name.startswith("_") and not name.endswith("_")}
    assert private - OF_NAMED_TUPLES <= PRIVATE_ATTRIBUTES.keys()
