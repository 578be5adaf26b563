"""The life of the server and its kernels, and JupyterLab."""

import signal
import socket
import sys

import pytest
from playwright.sync_api import expect

from ccs_core.explorer.hosting.pages import copy_notebooks

from ..driver import (
    CCS,
    START,
    assert_a_preset_redraws,
    assert_live,
    dashboard,
    free_port,
    gone,
    kernel_of,
    not_on_windows,
    panel,
    run_all_cells,
    running,
    wait_for,
)
from ..visitor import fetch
from .proxy import proxy


@not_on_windows
def test_a_busy_port_leaving_a_page_and_ctrl_c_with_kernels_over_tcp(page):
    as_on_windows = "dashboard.socket_folder = lambda: None"
    with (
        socket.create_server(("127.0.0.1", 0)) as taken,
        dashboard("--port", str(taken.getsockname()[1]), first=as_on_windows) as server,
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
        assert server.process.wait(30) == 0 and server.complaints() == []
        wait_for(gone(family), 5)
        expect(page.get_by_role("button", name="Reload")).to_be_visible()


def test_a_dead_kernel_is_announced_and_a_reload_keeps_the_state(page, server):
    page.goto(server.page(f"{START}#ring.strength=0.3"))
    panel(page)
    kernel_of(page, server)[1].kill()
    page.get_by_role("button", name="Reload").click()
    expect(page.locator("#ccs-lost")).to_be_hidden()
    expect(panel(page).locator(".ccs-words")).to_contain_text("6 of the 6 work")


def test_a_page_that_stays_after_it_began_to_leave_says_so_without_a_script_error(page, server):
    page.goto(server.page(START))
    shown = panel(page)
    page.evaluate("dispatchEvent(new Event('beforeunload'))")
    # The controls may be inert already, and so this does not wait for them.
    shown.get_by_role("button", name="No spillovers", include_hidden=True).dispatch_event("click")
    expect(page.get_by_role("button", name="Reload")).to_be_visible()


def test_a_widget_that_fails_to_start_is_retried(page, server):
    page.add_init_script(
        """if (!history.state?.ccsRetries) addEventListener("DOMContentLoaded", () =>
             document.querySelector(".ccs-widget").replaceChildren("Error displaying widget"))"""
    )
    page.goto(server.page(START))
    expect(page.locator(".ccs-deck")).to_have_attribute("data-connected", "")
    assert_live(page)


@pytest.mark.install
def test_only_abandoned_kernels_are_culled(page, newcomer):
    hasty = "dashboard.CULL_AFTER_SECONDS, dashboard.CULL_EVERY_SECONDS = 15, 1"
    with dashboard(first=hasty) as server, proxy(server.origin) as network:
        page.goto(server.link)
        panel(page)
        network.websockets, unconnected = "hold", newcomer()
        unconnected.goto(network.origin)
        kept = {kernel_of(each, server)[1] for each in (page, unconnected)}
        (abandoned,) = wait_for(lambda: set(server.kernels()) - kept)
        assert fetch(server.page(START)).status == 200
        (spare,) = wait_for(lambda: set(server.kernels()) - kept - {abandoned})
        wait_for(gone([abandoned]))
        assert kept < set(server.kernels())
        assert_live(page)
        page.wait_for_timeout(10_000)
        page.reload()
        assert_live(page)
        assert kernel_of(page, server)[1] == spare


def test_loopback_answers_only_to_its_own_name(server):
    assert fetch(server.page(START), headers={"Host": "elsewhere.example"}).status == 403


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
        run_all_cells(page)
        assert_a_preset_redraws(page)
        shown = panel(page)
        expect(shown).to_contain_text("2 of the 6 work")
        slider = shown.get_by_label("Spillover strength")
        slider.press("ArrowRight")
        expect(slider).to_have_value("0.01")
        paper = page.locator(".js-plotly-plot").first.evaluate("p => p._fullLayout.paper_bgcolor")
        assert paper == "#15191f"
        if served:
            assert page.get_by_text("Jupyter news").count() == 0
            assert server.complaints() == []
