"""For .ci/lowest and .ci/conda. Other tests visit these pages too, so this runs only when it is named."""

import pytest
from playwright.sync_api import expect

from ..driver import CCS, NOTEBOOKS, all_panels, free_port, running, settled


@pytest.mark.parametrize("command", [[], ["lab"]], ids=["ccs", "ccs lab"])
def test_every_page_draws_and_the_terminal_stays_quiet(page, command):
    with running(*CCS, *command, "--no-browser", f"--port={free_port()}") as server:
        for notebook in NOTEBOOKS:
            page.goto(server.page(f"{notebook}?{server.query}"))
            for shown in all_panels(page):
                expect(settled(shown).locator(".js-plotly-plot .main-svg").first).to_be_attached()
            expect(page.locator(".ccs-failed, .ccs-absent, [role=alert]:visible:not(:empty)")).to_have_count(
                0
            )
        page.goto("about:blank")
        assert server.complaints() == [], server.log.read_text()
