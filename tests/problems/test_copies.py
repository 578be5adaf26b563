"""The students' copy: what reaches her, and what nbgrader makes of the teacher's."""

import csv
import json
import os
import re
import shutil
import subprocess
import sys
from urllib.request import urlopen

import pytest

from ccs_core.explorer.hosting.pages import copy_notebooks, pages

from ..driver import CCS, NOTEBOOKS, ROOT, free_port, running
from ..explorer.lessons import cells

NAME = "problem_set.ipynb"
STUDENTS, TEACHERS = ROOT / "notebooks/problems" / NAME, ROOT / "notebooks/problems/source" / NAME
MANUAL = (ROOT / "docs/problems.md").read_text(encoding="utf-8")


def test_her_folder_gets_no_solutions_no_further_page_and_keeps_her_work(tmp_path):
    copy_notebooks(tmp_path)
    (hers,) = tmp_path.rglob(NAME)
    assert hers.read_bytes() == STUDENTS.read_bytes() and b"SOLUTION" not in hers.read_bytes()
    assert [page["file"] for page in pages(tmp_path)] == NOTEBOOKS
    hers.write_text("her work")
    assert copy_notebooks(tmp_path) == ([], [f"problems/{NAME}"]) and hers.read_text() == "her work"


@pytest.mark.install
def test_ccs_lab_in_a_checkout_does_not_list_the_solutions():
    with running(*CCS, "lab", "--no-browser", f"--port={free_port()}") as server:
        listed = json.load(urlopen(f"{server.origin}/api/contents/problems?{server.query}"))["content"]
    assert [each["name"] for each in listed] == [NAME]


def test_it_imports_only_public_names():
    code = "\n".join(cell["source"] for cell in cells(TEACHERS))
    assert set(re.findall(r"ccs_core[\w.]*", code)) == {"ccs_core", "ccs_core.explorer"}


@pytest.mark.install
def test_the_manuals_commands_make_her_copy_and_mark_it(tmp_path):
    uv, env = [pytest.importorskip("uv").find_uv_bin(), "--quiet", "--no-python-downloads"], tmp_path / "env"
    nbgrader = re.search(r'"(nbgrader>=.*?)"', MANUAL)[1]
    subprocess.run([*uv, "venv", "--python", sys.executable, env], check=True)
    subprocess.run([*uv, "pip", "install", "--python", env, nbgrader, "-e", ROOT], check=True)
    for folder, copy in ("source", TEACHERS), ("submitted/solved", TEACHERS), ("submitted/blank", STUDENTS):
        (tmp_path / folder / "ccs").mkdir(parents=True)
        shutil.copy(copy, tmp_path / folder / "ccs")
    active = os.environ | {"PATH": f"{env / 'bin'}{os.pathsep}{os.environ['PATH']}"}
    # Without bytecode, each command would compile all its imports again.
    active.pop("PYTHONDONTWRITEBYTECODE", None)
    for command in re.findall(r"(?m)^nbgrader [^#\n]*", MANUAL):
        subprocess.run(command.split(), cwd=tmp_path, env=active, check=True)

    made = tmp_path / "release/ccs" / NAME
    assert cells(STUDENTS) == cells(made), f"the students' copy is out of date: replace it by {made}"
    with (tmp_path / "grades.csv").open() as file:
        marks = {row["student_id"]: (row["score"], row["max_score"]) for row in csv.DictReader(file)}
    assert marks == {"solved": ("20.0", "20.0"), "blank": ("0.0", "20.0")}
    shutil.rmtree(env)
