"""Binder and JupyterHub, in an environment that is built as Binder builds it. Run with `pytest --install`."""

import json
import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib.resources import files
from urllib.parse import parse_qs, quote, urlsplit

import pytest
from playwright.sync_api import expect

from ..driver import (
    NOTEBOOKS,
    ROOT,
    START,
    assert_live,
    copied_link,
    free_port,
    gone,
    kernel_of,
    kill,
    panel,
    run_all_cells,
    running,
    wait_for,
)
from ..teacher import LESSON, write_lessons
from ..visitor import fetch
from .proxy import proxy
from .test_network import assert_light_then_cached
from .test_own_lessons import assert_all_is_shown

pytestmark = pytest.mark.install

# Those of repo2docker's base packages that run the server, which have the same names on conda-forge and PyPI.
BASE = (
    "jupyterlab|notebook|jupyterhub|jupyter_server|jupyterlab_server|jupyter_client|ipykernel|ipywidgets|"
    "jupyterlab_widgets|jupyter-offlinenotebook|jupyter-resource-usage|tornado|psutil"
)
LAUNCH_HOST, REQUEST = "http://127.0.0.1:9/", "v2/gh/owner/repo/fb05da0"
# As in mybinder.org's own settings.
CULLING = {"cull_idle_timeout": 600, "cull_interval": 60, "cull_connected": True}


def base_versions():
    lock = files(pytest.importorskip("repo2docker")) / "buildpacks/conda/environment.py-3.11-linux-64.lock"
    found = re.findall(rf"/({BASE})(?:-base)?-([\d.]+)-", lock.read_text())
    return [f"{name}=={version}" for name, version in found]


@pytest.fixture(scope="module")
def image(browser, uv, repository, tmp_path_factory):
    """The PATH of repo2docker's base, as postBuild leaves it."""
    base = base_versions()
    assert len(base) == BASE.count("|") + 1
    # uv is quicker than pip with the large packages. The last two are for a teacher's own lesson.
    large = ["--constraint", ROOT / "binder/constraints.txt", "scipy", "plotly", "matplotlib", "pandas"]
    folder = tmp_path_factory.mktemp("image")
    path = {"PATH": f"{folder / 'bin'}{os.pathsep}{os.environ['PATH']}"}
    for command in (
        [*uv, "venv", "--seed", "--python", sys.executable, folder],
        [*uv, "pip", "install", "--python", folder, *base],
        [*uv, "pip", "install", "--python", folder, *large],
        [repository / "binder/postBuild"],
    ):
        subprocess.run(command, cwd=repository, env=os.environ | path | {"PIP_COMPILE": "no"}, check=True)
    yield path
    shutil.rmtree(folder)
    subprocess.run(["git", "restore", "."], cwd=repository, check=True)


@pytest.fixture(scope="module")
def binder(image, repository, tmp_path_factory):
    """The host's settings are read before the environment's, so ours could override them."""
    folder = tmp_path_factory.mktemp("host")
    (folder / "jupyter_server_config.json").write_text(json.dumps({"MappingKernelManager": CULLING}))
    env = image | {
        "BINDER_LAUNCH_HOST": LAUNCH_HOST,
        "BINDER_REQUEST": "v2/gh/owner/repo/HEAD",
        "BINDER_PERSISTENT_REQUEST": REQUEST,
        "JUPYTER_CONFIG_DIR": str(folder),
        "JUPYTER_PREFER_ENV_PATH": "1",
    }
    command = ["jupyter-lab", "--no-browser", "--ip=127.0.0.1", f"--port={free_port()}", "--allow-root"]
    command += ["--ServerApp.base_url=/user/reader/", "--IdentityProvider.token=letmein"]
    command += ["--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    with running(*command, cwd=repository, env=env) as server:
        yield server


def launched(link, server):
    """Where Binder sends a reader who follows `link`, once her server is up."""
    assert link.startswith(f"{LAUNCH_HOST}{REQUEST}?") and "letmein" not in link and "#" not in link
    path, _, fragment = parse_qs(urlsplit(link).query)["urlpath"][0].partition("#")
    return f"{server.origin}/user/reader/{path}?token=letmein#{fragment}"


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


def test_binder_has_the_problem_set_without_its_solutions(image, repository):
    assert [path.name for path in (repository / "notebooks/problems").iterdir()] == ["problem_set.ipynb"]


def test_binders_packages_agree(image):
    check = subprocess.run(["pip", "check"], env=os.environ | image, capture_output=True, text=True)
    assert check.returncode == 0, check.stdout


def test_binder_gets_the_tested_versions_and_keeps_its_jupyterlab(image):
    listed = subprocess.check_output(["pip", "list", "--format=freeze"], env=os.environ | image, text=True)
    there = set(listed.lower().replace("_", "-").split())
    pinned = set(re.findall(r"^\S+==\S+", (ROOT / "binder/constraints.txt").read_text(), re.MULTILINE))
    own = {each for each in base_versions() if each.startswith(("jupyterlab=", "notebook="))}
    assert len(own) == 2 and (pinned | own) - there == set()


def test_her_own_lesson_on_binder(page, binder, repository):
    folder = write_lessons(repository / "hers/lessons")
    try:
        page.goto(f"{binder.origin}/user/reader/voila/render/hers/lessons/{quote(LESSON)}?token=letmein")
        assert_all_is_shown(page, live=True)
    finally:
        shutil.rmtree(folder.parent)


def test_every_page_on_binder_under_its_own_culling(page, binder):
    page.goto(f"{binder.origin}/user/reader/voila/render/notebooks/{START}?token=letmein")
    assert_live(page)
    assert page.request.get(f"{binder.origin}/user/reader/ccs/plotly.min.js").ok
    _, left = kernel_of(page, binder)
    page.locator("a[rel=next]").click()
    page.wait_for_url(f"**/user/reader/voila/render/notebooks/{NOTEBOOKS[1]}")
    page.locator("[data-connected] .js-plotly-plot").first.wait_for()
    wait_for(gone([left]), 30)
    others = [page.url.replace(NOTEBOOKS[1], f"{name}?token=letmein") for name in NOTEBOOKS[2:]]
    with ThreadPoolExecutor(2) as pool:
        for answer in pool.map(fetch, others):
            assert "ccs-output ccs-widget" in answer.text and 'class="ccs-failed"' not in answer.text
    assert "idle durations > 600 seconds at 60 second intervals" in binder.log.read_text()


@pytest.mark.parametrize("view", ["lab/tree", "notebooks"])
def test_a_link_copied_on_binder_launches_the_page_with_its_settings(newcomer, binder, view):
    page = newcomer()
    page.goto(f"{binder.origin}/user/reader/{view}/notebooks/{START}?token=letmein")
    run_all_cells(page)
    slider = panel(page).get_by_label("Spillover strength")
    slider.click()
    clicked = float(slider.input_value())
    for key in ("ArrowRight", "ArrowUp", "ArrowUp", "ArrowDown", "ArrowRight", "ArrowLeft"):
        page.keyboard.press(key)
    expect(slider).to_have_value(f"{clicked + 0.02:.2g}")
    slider.fill("0.3")
    link = copied_link(panel(page))
    assert launched(link, binder).endswith(f"/voila/render/notebooks/{START}?token=letmein#ring.strength=0.3")
    if view == "notebooks":
        return

    reviewer = newcomer()
    reviewer.goto(launched(link, binder))
    expect(panel(reviewer).locator(".ccs-words")).to_contain_text("6 of the 6 work")
    assert copied_link(panel(reviewer)) == link
    kernel_of(reviewer, binder)[1].kill()
    reviewer.route(f"{LAUNCH_HOST}**", lambda route: route.fulfill(body="Binder"))
    reviewer.get_by_role("button", name="Start a new Binder session").click()
    expect(reviewer).to_have_url(link)


@pytest.fixture
def hub(image, repository, tmp_path):
    npm = shutil.which("npm") or pytest.skip("JupyterHub's proxy needs npm")
    subprocess.run(
        [npm, "install", "--silent", "--prefix", tmp_path, "configurable-http-proxy@5"], check=True
    )
    port = free_port()
    settings = {
        "JupyterHub": {
            "bind_url": f"http://127.0.0.1:{port}/course/",
            "hub_bind_url": f"http://127.0.0.1:{free_port()}",
            "authenticator_class": "dummy",
            "spawner_class": "simple",
        },
        "Authenticator": {"allow_all": True},
        "ConfigurableHTTPProxy": {
            "command": [str(tmp_path / "node_modules/.bin/configurable-http-proxy")],
            "api_url": f"http://127.0.0.1:{free_port()}",
        },
        "SimpleLocalProcessSpawner": {"home_dir_template": str(tmp_path / "{username}")},
        "Spawner": {
            "args": ["--allow-root"],
            "notebook_dir": str(repository),
            "default_url": f"/voila/render/notebooks/{START}",
            "env_keep": ["PATH"],
            "http_timeout": 90,
        },
    }
    (tmp_path / "hub.json").write_text(json.dumps(settings))
    with running("jupyterhub", "--config", "hub.json", cwd=tmp_path, env=image) as server:
        wait_for(lambda: "JupyterHub is now running" in server.log.read_text())
        server.link = f"http://127.0.0.1:{port}/course/"
        yield server
        # A hub takes long to stop its servers in good order.
        kill([server.process, *server.kernels()])


def log_in(page, link, name, network=None):
    page.goto(link)
    page.get_by_label("Username").fill(name)
    if network:
        network.downloaded = 0  # The hub's own page is not ours to weigh.
    page.get_by_label("Password").press("Enter")
    page.wait_for_url(f"**/user/{name}/voila/render/**")


def test_jupyterhub(page, newcomer, hub):
    with proxy(hub.origin) as network:
        teacher = newcomer()
        log_in(teacher, f"{network.origin}/course/", "teacher", network)
        assert_light_then_cached(teacher, network)
        with teacher.expect_response("**/api/kernels/*no_track_activity*") as check:
            panel(teacher).get_by_label("Spillover strength").fill("0.3")
        assert check.value.status == 200

        log_in(page, copied_link(panel(teacher)), "student")
        expect(panel(page).locator(".ccs-words")).to_contain_text("6 of the 6 work")
        assert page.url.endswith(f"/{START}#ring.strength=0.3")
        assert teacher.locator("[role=alert]:visible").count() == 0
        _, left = kernel_of(teacher, hub)
        teacher.goto("about:blank")
        wait_for(gone([left]), 30)
