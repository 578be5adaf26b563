"""The package, installed outside the checkout. test_export.py goes through all its pages."""

import doctest
import re
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import expect

from ccs_core import __version__

from ..driver import NOTEBOOKS, ROOT, free_port, panel, running, slide
from ..teacher import write_notebook

pytestmark = pytest.mark.install
MANUAL = (ROOT / "docs/lessons.md").read_text(encoding="utf-8")
HERS = "20_margins.ipynb"


def follow_the_manual(folder):
    cells = [example.source for example in doctest.DocTestParser().get_examples(MANUAL)]
    write_notebook(folder / HERS, "".join(cells), "story")
    (folder / "tours.toml").write_text(
        re.search(r"```toml\n(.*?)```", MANUAL, re.DOTALL)[1], encoding="utf-8"
    )


def assert_her_lesson_works(page):
    panel(page, "mine").get_by_role("button", name="Reset").click()
    expect(panel(page, "mine")).to_contain_text("GCS pays 57")
    expect(page.locator(".ccs-deck").first).to_contain_text("With a margin of 0%, 57 work")


def our_files(ccs, folder):
    """The package as that command installed it: its code, notebooks, requirements and scripts."""
    script = "import ccs_core; print(ccs_core.__file__)"
    printed = subprocess.check_output([*ccs[:-1], "python", "-c", script], cwd=folder, text=True)
    site = Path(printed.strip()).parents[1]
    paths = [*site.glob("ccs_core/**/*.*"), *site.glob("ccs_explorer-*/METADATA")]
    paths += site.glob("ccs_explorer-*/entry_points.txt")
    return site, {str(path.relative_to(site)): path.read_bytes() for path in paths if path.suffix != ".pyc"}


def test_git_installs_the_same_files_as_the_wheel(installed, tmp_path):
    """So all that is tested of the wheel holds for both."""
    assert __version__ in subprocess.check_output([*installed["git"], "--version"], cwd=tmp_path, text=True)
    (here, from_git), (there, from_wheel) = (
        our_files(installed[each], tmp_path) for each in ("git", "wheel")
    )
    assert len({here, there, ROOT}) == 3
    assert {f"ccs_core/notebooks/{name}" for name in NOTEBOOKS} < from_git.keys() == from_wheel.keys()
    assert [name for name in from_git if from_git[name] != from_wheel[name]] == []


def test_a_lesson_from_the_manual_reaches_the_dashboard_a_tour_and_an_export(page, installed, tmp_path):
    ccs, folder = installed["wheel"], tmp_path / "ccs-notebooks"
    # With another home, uv would fetch everything again.
    cache = subprocess.check_output([ccs[0], "cache", "dir"], text=True).strip()
    home = {"HOME": str(tmp_path), "UV_CACHE_DIR": cache}
    with running(*ccs, "lab", "--no-browser", f"--port={free_port()}", cwd=tmp_path, env=home):
        assert sorted(path.name for path in folder.iterdir()) == [*NOTEBOOKS, "problems"]
    follow_the_manual(folder)

    with running(*ccs, "--dir", folder, "--no-browser", "--port", "0", cwd=tmp_path) as server:
        page.goto(server.page(HERS))
        assert_her_lesson_works(page)
        page.evaluate("location.hash = 'tour=seminar&lesson=20_margins.ipynb&scene=margin'")
        expect(slide(page)).to_contain_text("What a margin costs")
        page.goto("about:blank")
        assert server.complaints() == []

    # Exporting our lessons takes minutes, and test_export.py does that.
    for name in NOTEBOOKS:
        write_notebook(folder / name) if name.startswith("07") else (folder / name).unlink()
    subprocess.run([*ccs, "export", "--dir", folder, "--out", "site"], cwd=tmp_path, check=True)
    page.goto((tmp_path / "site/20_margins.html").as_uri())
    assert_her_lesson_works(page)
