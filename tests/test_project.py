"""The layout and the promises of the project."""

import ast
import inspect
import json
import re
import sys
import tomllib
from graphlib import TopologicalSorter
from importlib.metadata import packages_distributions
from importlib.util import resolve_name

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import ccs_core as ccs
from ccs_core import explorer

from .driver import NOTEBOOKS, ROOT

MAY_IMPORT = {"model": set()}
MAY_IMPORT["equilibrium"] = {"model"}
MAY_IMPORT["instances"] = MAY_IMPORT["design"] = MAY_IMPORT["contests"] = {"model", "equilibrium"}
MAY_IMPORT["optimum"] = {"model", "equilibrium", "design"}
MAY_IMPORT["files"] = {"model", "instances"}
MAY_IMPORT["experiments"] = set(MAY_IMPORT)
MAY_IMPORT["explorer"] = set(MAY_IMPORT)
DASHBOARD_LIBRARIES = {"plotly", "ipywidgets", "anywidget", "voila"}
ONLY_ON_POSIX = {"curses", "fcntl", "grp", "pty", "pwd", "readline", "resource", "termios", "tty"}
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
REQUIRED = {each.name: each.specifier for each in map(Requirement, PROJECT["dependencies"])}


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_imports_run_one_way(layer):
    for path in (ROOT / "ccs_core" / layer).rglob("*.py"):
        depth = len(path.relative_to(ROOT / "ccs_core").parts)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == depth:
                assert node.module.split(".")[0] in MAY_IMPORT[layer] | {layer}, path
            elif isinstance(node, ast.Import | ast.ImportFrom) and layer != "explorer":
                name = getattr(node, "module", None) or node.names[0].name
                assert name.split(".")[0] not in DASHBOARD_LIBRARIES, path


FLOORS = [
    "file_names",
    "assets",
    "figures",
    "course",
    "widget",
    "panels",
    "room",
    "scenes",
    "exercise",
    "hosting",
]


def test_the_explorers_imports_go_only_down_its_floors_and_never_in_a_circle():
    """Those inside a function count, and so do those that only a type checker follows."""
    imports = {}
    for path in (ROOT / "ccs_core/explorer").rglob("[!_]*.py"):
        *package, name = path.relative_to(ROOT).with_suffix("").parts
        used = imports[".".join([*package, name])] = set()
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), ".".join(package))
                used |= {module, *(f"{module}.{each.name}" for each in node.names)}
    for module, used in imports.items():
        floors = [FLOORS.index(each.split(".")[2]) for each in (module, *used & imports.keys())]
        assert floors[0] == max(floors), module
    assert "ccs_core.explorer.scenes.beat" in imports["ccs_core.explorer.scenes.story"]
    TopologicalSorter(imports).prepare()


def test_no_annotation_uses_a_name_that_its_class_defines():
    """From Python 3.14, `set[str]` in a class that has a method `set` means that method."""
    for path in (ROOT / "ccs_core").rglob("*.py"):
        for owner in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(owner, ast.ClassDef):
                defined = {getattr(each, "name", "") for each in owner.body}
                for each in owner.body:
                    if isinstance(each, ast.Assign | ast.AnnAssign) and each.value:
                        defined |= names_in(getattr(each, "targets", None) or [each.target])
                hints = (
                    getattr(each, key, 0) for each in ast.walk(owner) for key in ("annotation", "returns")
                )
                assert not defined & names_in(filter(None, hints)), f"{path}: {owner.name}"


def names_in(nodes):
    return {each.id for node in nodes for each in ast.walk(node) if isinstance(each, ast.Name)}


def test_nothing_that_pytest_collects_imports_what_windows_lacks():
    for path in [*ROOT.glob("*.py"), *(ROOT / "ccs_core").rglob("*.py"), *(ROOT / "tests").rglob("*.py")]:
        for node in ast.parse(path.read_bytes()).body:
            if isinstance(node, ast.Import | ast.ImportFrom):
                assert (getattr(node, "module", None) or node.names[0].name) not in ONLY_ON_POSIX, path


def test_the_two_lists_of_requirements_agree():
    text = (ROOT / "environment.yml").read_text()
    python, _, from_pip = yaml.safe_load(text)["dependencies"]
    assert from_pip["pip"] == PROJECT["dependencies"]
    assert python.removeprefix("python=") == PROJECT["requires-python"].removeprefix(">=")
    assert python in yaml.safe_load((ROOT / "binder/environment.yml").read_text())["dependencies"]


def test_every_package_that_we_import_is_declared_with_a_lower_bound():
    imported = set()
    for path in (ROOT / "ccs_core").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {each.name.split(".")[0] for each in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module.split(".")[0])
    owners = packages_distributions()
    needed = {canonicalize_name(owners[name][0]) for name in imported - sys.stdlib_module_names}
    assert "numpy" in needed and needed - REQUIRED.keys() == set()
    assert [name for name, allowed in REQUIRED.items() if ">=" not in str(allowed)] == []


def test_binders_constraints_are_allowed_versions_of_all_but_jupyterlab():
    _, *lines = (ROOT / "binder/constraints.txt").read_text().splitlines()
    assert [line for line in lines if not re.fullmatch(r"[\w.-]+==[\w.]+", line)] == []
    pinned = dict(line.split("==") for line in lines)
    assert not pinned.keys() & {"jupyterlab", "notebook", "jupyterhub"}
    assert REQUIRED.keys() - pinned.keys() == {"jupyterlab"}, "run binder/refresh"
    assert [name for name in REQUIRED.keys() & pinned.keys() if pinned[name] not in REQUIRED[name]] == []


def test_the_citation_is_of_this_version_and_of_the_paper():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text(encoding="utf-8"))
    assert citation["version"] == ccs.__version__
    assert citation["preferred-citation"]["identifiers"][0]["value"] in PROJECT["description"]


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_notebooks_are_stored_clean_and_are_on_the_map(name):
    notebook = json.loads((ROOT / "notebooks" / name).read_bytes())
    assert "widgets" not in notebook["metadata"] and notebook["metadata"]["title"]
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in notebook["cells"])
    assert name == NOTEBOOKS[0] or f"({name})" in (ROOT / "notebooks" / NOTEBOOKS[0]).read_text(
        encoding="utf-8"
    )


def test_released_names_and_arguments_are_kept():
    released = json.loads((ROOT / "tests/data/released-interface.json").read_text())
    for module in (ccs, explorer):
        for name, arguments in released[module.__name__].items():
            assert name in module.__all__
            if arguments is not None:
                assert (
                    list(inspect.signature(getattr(module, name)).parameters)[: len(arguments)] == arguments
                )


def test_every_exported_name_is_documented():
    manual = "".join((ROOT / f"docs/{name}.md").read_text("utf-8") for name in ("library", "lessons"))
    assert [name for name in ccs.__all__ + explorer.__all__ if not re.search(rf"`{name}\b", manual)] == []
