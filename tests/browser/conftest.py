import shutil
import subprocess
import sys
from urllib.parse import urlsplit

import pytest

from ..driver import PATIENCE, PROJECTOR, ROOT, NoChromium, chromium, dashboard

CLIPBOARD = ["clipboard-read", "clipboard-write"]


@pytest.fixture(scope="package")
def browser():
    try:
        # The same engine, without a toolbar to draw for each page.
        with chromium("chromium-headless-shell") as browser:
            yield browser
    except NoChromium as reason:
        pytest.skip(str(reason))


@pytest.fixture(scope="package")
def server(browser):
    with dashboard() as server:
        yield server


@pytest.fixture(scope="package")
def screen():
    if not (shutil.which("Xvfb") and shutil.which("pdftotext")):
        pytest.skip("a real window needs Xvfb and pdftotext")
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1366x768x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        yield f":{server.stdout.readline().strip()}"
        server.terminate()


@pytest.fixture(scope="package")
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


@pytest.fixture(scope="package")
def uv():
    """The start of a uv command that uses no other Python."""
    return [pytest.importorskip("uv").find_uv_bin(), "--quiet", "--no-python-downloads"]


@pytest.fixture(scope="package")
def installed(uv, repository, tmp_path_factory):
    """The `ccs` command as uvx runs it, from "wheel" and from "git", with only what the package requires."""
    folder = tmp_path_factory.mktemp("wheel")
    subprocess.run([*uv, "build", "--python", sys.executable, "--out-dir", folder, repository], check=True)
    packages = {"wheel": next(folder.glob("*.whl")), "git": f"git+{repository.as_uri()}"}
    commands = {
        source: [*uv, "tool", "run", "--python", sys.executable, "--from", package, "ccs"]
        for source, package in packages.items()
    }
    # A slow download must not count against a server's time to start.
    subprocess.run([*commands["wheel"], "--version"], check=True, cwd=folder)
    return commands


@pytest.fixture
def newcomer(browser):
    """Makes pages with their own cookies and cache."""
    pages = []

    def make():
        pages.append(browser.new_page(viewport=PROJECTOR, permissions=CLIPBOARD))
        pages[-1].set_default_timeout(PATIENCE * 1000)
        return pages[-1]

    yield make
    for page in pages:
        page.goto("about:blank")
        page.close()


@pytest.fixture
def device():
    """The screen of `page`. A test may take another as a parameter."""
    return {"viewport": PROJECTOR}


@pytest.fixture
def page(browser, device):
    """A page that fails its test on a script error or a request to another host, which cannot be found."""
    # A glide would be painted many times over, with no graphics card.
    context = browser.new_context(**{"reduced_motion": "reduce"} | device, permissions=CLIPBOARD)
    context.set_default_timeout(PATIENCE * 1000)
    page, problems = context.new_page(), []

    def note_if_foreign(request):
        if urlsplit(request.url).hostname not in ("127.0.0.1", "localhost", None):
            problems.append(request.url)

    context.on("request", note_if_foreign)
    page.on("pageerror", lambda error: problems.append(f"{error}\n{error.stack}"))
    yield page
    seen = list(problems)
    page.goto("about:blank")
    context.close()
    assert seen == []
