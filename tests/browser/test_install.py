"""Binder's build and the installed package, in a new environment. Run with `pytest --install`."""

import os
import shutil
import subprocess
import sys

import pytest
import yaml

from ..driver import NOTEBOOKS, ROOT, free_port, panel, running, wait_for
from .test_hosting import assert_live, gone, kernel_of

pytestmark = pytest.mark.install


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A git repository of the working tree."""
    folder = tmp_path_factory.mktemp("repository")
    listed = subprocess.check_output(["git", "ls-files", "-co", "--exclude-standard"], cwd=ROOT, text=True)
    for name in listed.splitlines():
        if (ROOT / name).exists():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    for command in ("init -q", "add .", "-c user.name=test -c user.email=test@example.org commit -qm copy"):
        subprocess.run(["git", *command.split()], cwd=folder, check=True)
    return folder


@pytest.fixture(scope="module")
def programs(browser, tmp_path_factory):
    """The bin folder of an environment that holds only what binder/environment.yml lists."""
    folder = tmp_path_factory.mktemp("environment")
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    requirements = yaml.safe_load((ROOT / "binder/environment.yml").read_text())["dependencies"][-1]["pip"]
    subprocess.run([folder / "bin/pip", "install", "-q", *requirements], check=True)
    yield folder / "bin"
    shutil.rmtree(folder)


def test_repo2docker_reads_the_configuration(repository):
    pytest.importorskip("repo2docker")
    command = [
        sys.executable,
        "-m",
        "repo2docker",
        "--no-build",
        "--user-id=1000",
        "--user-name=reader",
        repository,
    ]
    recipe = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert all(part in recipe for part in ("binder/environment.yml", "binder/postBuild"))


def test_binder(page, programs, repository):
    env = {"PATH": f"{programs}{os.pathsep}{os.environ['PATH']}"}
    subprocess.run([repository / "binder/postBuild"], cwd=repository, env=os.environ | env, check=True)
    command = [programs / "jupyter-server", "--ip=127.0.0.1", f"--port={free_port()}", "--allow-root"]
    command += ["--ServerApp.base_url=/user/reader/", "--IdentityProvider.token=letmein"]
    with running(*command, cwd=repository, env=env) as server:
        page.goto(f"{server.origin}/user/reader/voila/render/notebooks/00_start.ipynb?token=letmein")
        assert_live(page)
        assert page.request.get(f"{server.origin}/user/reader/ccs/plotly.min.js").ok
        for notebook in NOTEBOOKS[1:]:
            _, left = kernel_of(page, server)
            page.locator("a[rel=next]").click()
            page.wait_for_url(f"**/user/reader/voila/render/notebooks/{notebook}")
            page.locator("[data-connected] .js-plotly-plot").first.wait_for()
            wait_for(gone([left]), 30)


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_package_serves_every_page(page, programs, repository, tmp_path, source):
    def pip(*arguments):
        subprocess.run([programs / "pip", "-q", *arguments], check=True, cwd=tmp_path)

    package = f"git+{repository.as_uri()}"
    if source == "wheel":
        pip("wheel", "--no-deps", repository)
        (package,) = tmp_path.glob("*.whl")
    pip("install", "--force-reinstall", "--no-deps", package)
    with running(programs / "ccs", "--no-browser", "--port", "0", cwd=tmp_path) as server:
        for notebook in NOTEBOOKS:
            page.goto(server.page(notebook))
            page.locator("[data-connected] .js-plotly-plot").first.wait_for()
        page.goto(server.link)
        assert_live(page)
        assert panel(page).locator(".ccs-notice").is_hidden()
    home = {"HOME": str(tmp_path)}
    with running(programs / "ccs", "lab", "--no-browser", f"--port={free_port()}", cwd=tmp_path, env=home):
        assert sorted(path.name for path in (tmp_path / "ccs-notebooks").iterdir()) == NOTEBOOKS
