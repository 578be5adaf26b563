"""The life of the server and its kernels, sharing with a class, and JupyterLab."""

import json
import re
import signal
import socket
import sys
import urllib.error
import urllib.request

import psutil
import pytest
from playwright.sync_api import expect

from ccs_core.explorer.hosting.pages import copy_notebooks

from ..driver import CCS, dashboard, free_port, panel, plotted, running, settled, wait_for

START = "00_start.ipynb"


def status(url, **options):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        with direct.open(urllib.request.Request(url, **options)) as answer:
            answer.read()
            return answer.status
    except urllib.error.HTTPError as error:
        return error.code


def kernel_of(page, server):
    kernel_id = json.loads(page.locator("#jupyter-config-data").text_content())["kernelId"]
    return kernel_id, next(each for each in server.kernels() if kernel_id in " ".join(each.cmdline()))


def gone(processes):
    return lambda: not any(each.is_running() and each.status() != psutil.STATUS_ZOMBIE for each in processes)


def assert_live(page):
    shown = panel(page)
    shown.get_by_role("button", name="Reset").click()
    before = plotted(settled(shown))
    shown.get_by_role("button", name="No spillovers").click()
    assert plotted(settled(shown)) != before


def test_a_busy_port_leaving_a_page_and_ctrl_c(page):
    with (
        socket.create_server(("127.0.0.1", 0)) as taken,
        dashboard("--port", str(taken.getsockname()[1])) as server,
    ):
        assert (
            server.link.startswith("http://127.0.0.1:") and f":{taken.getsockname()[1]}/" not in server.link
        )
        page.goto(server.link)
        panel(page)
        _, first = kernel_of(page, server)
        page.get_by_role("link", name="1 Spillovers").first.click()
        panel(page, "tilt")
        wait_for(gone([first]), 30)

        family = server.kernels()
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(30) == 0 and "Traceback" not in server.log.read_text()
        wait_for(gone(family), 5)
        expect(page.get_by_role("button", name="Reload")).to_be_visible()


def test_a_dead_kernel_is_announced_and_a_reload_keeps_the_state(page, server):
    page.goto(server.page(f"{START}#ring.strength=0.3"))
    panel(page)
    kernel_of(page, server)[1].kill()
    page.get_by_role("button", name="Reload").click()
    expect(page.locator("#ccs-lost")).to_be_hidden()
    expect(panel(page).locator(".ccs-words")).to_contain_text("6 of the 6 work")


def test_a_widget_that_fails_to_start_is_retried(page, server):
    page.add_init_script(
        """if (!history.state?.ccsRetries) addEventListener("DOMContentLoaded", () =>
             document.querySelector(".ccs-widget").replaceChildren("Error displaying widget"))"""
    )
    page.goto(server.page(START))
    page.locator("[data-connected]").wait_for()
    assert_live(page)


def test_only_abandoned_kernels_are_culled(page):
    hasty = (
        "from ccs_core.explorer.hosting import settings, dashboard; settings.CULL_AFTER_SECONDS = 12; "
        "dashboard.serve(None, 0, open_browser=False)"
    )
    with running(sys.executable, "-c", hasty) as server:
        page.goto(server.link)
        panel(page)
        _, watched = kernel_of(page, server)
        (abandoned,) = wait_for(lambda: set(server.kernels()) - {watched})
        assert status(server.page(START)) == 200
        (spare,) = wait_for(lambda: set(server.kernels()) - {watched, abandoned})
        wait_for(gone([abandoned]))
        assert_live(page)
        page.wait_for_timeout(8000)
        page.reload()
        assert_live(page)
        assert kernel_of(page, server)[1] == spare


def test_a_full_house_is_refused_with_the_reason(page):
    small = (
        "from ccs_core.explorer.hosting import kernels, dashboard; kernels.MAX_OPEN_PAGES = 1; "
        "dashboard.serve(None, 0, open_browser=False)"
    )
    with running(sys.executable, "-c", small) as server:
        assert status(server.page(START)) == 200
        assert page.goto(server.page(START)).status == 503
        expect(page.locator("main")).to_contain_text("limit of 1 open pages")


def test_loopback_answers_only_to_its_own_name(server):
    assert status(server.page(START), headers={"Host": "elsewhere.example"}) == 403


RUN_CODE = """([id, code]) => new Promise((done) => {
  const socket = new WebSocket(`ws://${location.host}/api/kernels/${id}/channels`);
  const send = (msg_type, content) => socket.send(JSON.stringify({
    channel: "shell", content, metadata: {}, parent_header: {},
    header: { msg_type, msg_id: msg_type, session: "test", username: "", version: "5.3" },
  }));
  socket.onopen = () => (send("execute_request", { code, silent: false }), send("comm_info_request", {}));
  socket.onmessage = ({ data }) => JSON.parse(data).header.msg_type === "comm_info_reply" && done();
})"""


def test_a_class_needs_the_token_and_can_only_use_the_pages(page, tmp_path):
    with dashboard("--host", "127.0.0.1") as server:
        assert re.search(r"\?token=[\w-]{16}", server.link)
        for address in (server.origin, server.origin + "/?token=wrong"):
            page.goto(address)
            expect(page.get_by_role("heading", name="Join the class")).to_be_visible()
        page.goto(server.link)
        assert_live(page)
        assert "token" not in page.url

        for path in (
            "/voila/tree",
            "/voila/api/contents",
            f"/voila/files/{START}",
            "/api/contents",
            "/api/kernels",
        ):
            assert page.request.get(server.origin + path).status == 404
        for path in ("/voila/render/..%2Fpyproject.toml", "/voila/templates/ccs/static/..%2Findex.html.j2"):
            assert not page.request.get(server.origin + path).ok
        page.evaluate(RUN_CODE, [kernel_of(page, server)[0], f"open({str(tmp_path / 'ran')!r}, 'w')"])
        assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize("served", [True, False], ids=["ccs lab", "plain jupyter lab"])
def test_jupyterlab_and_its_dark_theme(page, tmp_path, served):
    theme = tmp_path / "settings/@jupyterlab/apputils-extension/themes.jupyterlab-settings"
    theme.parent.mkdir(parents=True)
    theme.write_text('{"theme": "JupyterLab Dark"}')
    env = {
        "JUPYTERLAB_SETTINGS_DIR": str(tmp_path / "settings"),
        "JUPYTERLAB_WORKSPACES_DIR": str(tmp_path / "spaces"),
    }
    command = [*CCS, "lab", "--dir", str(tmp_path / "mine")]
    if not served:
        # Without our server extension, plotly.js has to come from the kernel.
        copy_notebooks(tmp_path / "mine")
        command = [
            sys.executable,
            "-m",
            "jupyterlab",
            "--allow-root",
            "--LabApp.news_url=None",
            f"mine/{START}",
        ]
        command += [
            "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
            "--LabApp.extension_manager=readonly",
        ]
        command += [f"--LabApp.default_url=/lab/tree/{START}"]
    with running(*command, "--no-browser", f"--port={free_port()}", cwd=tmp_path, env=env) as server:
        page.goto(server.link)
        page.get_by_text("(ipykernel) | Idle").wait_for()
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.locator(
            '.lm-Menu [data-command="runmenu:run-all"], .lm-Menu [data-command="notebook:run-all-cells"]'
        ).click()
        page.locator(".ccs-panel").wait_for(state="attached")
        assert_live(page)
        slider = panel(page).get_by_label("Spillover strength")
        slider.press("ArrowRight")
        expect(slider).to_have_value("0.01")
        paper = page.locator(".js-plotly-plot").first.evaluate("p => p._fullLayout.paper_bgcolor")
        assert paper == "#15191f"
