"""The package, installed outside the checkout. test_firefox.py goes through all its pages."""

import pytest

from ..driver import NOTEBOOKS, assert_live, free_port, panel, running

pytestmark = pytest.mark.install


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_package_has_the_dashboard_and_the_notebooks(page, installed, tmp_path, source):
    with running(*installed[source], "--no-browser", "--port", "0", cwd=tmp_path) as server:
        page.goto(server.link)
        assert_live(page)
        assert panel(page).locator(".ccs-notice").is_hidden()
        assert server.complaints() == []
    lab = [*installed[source], "lab", "--no-browser", f"--port={free_port()}"]
    with running(*lab, cwd=tmp_path, env={"HOME": str(tmp_path)}):
        assert sorted(path.name for path in (tmp_path / "ccs-notebooks").iterdir()) == NOTEBOOKS
