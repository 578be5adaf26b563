"""The Jupyter settings that the dashboard, `ccs lab` and Binder share.

This module is also a Jupyter Server extension, which serves plotly.js as a file that browsers cache.
"""

import os
import re
from pathlib import Path
from typing import Any

from jupyter_server.utils import url_path_join
from tornado.web import StaticFileHandler
from traitlets.config import Config

from ..panels.assets import PLOTLY_ROUTE, plotly_script
from .pages import pages

DATA_FOLDER = Path(__file__).parent / "jupyter"
# Only a kernel with no page connected is culled. The wait lets a dropped connection come back.
CULL_AFTER_SECONDS = 120
# Every other JupyterLab extension would only slow a page down.
EXTENSIONS = [
    "anywidget",
    "@jupyter-widgets/jupyterlab-manager",
    "@voila-dashboards/widgets-manager7",
    "@voila-dashboards/widgets-manager8",
]


def configure(config: Config, *, cull: bool = True) -> Config:
    """Point Voila at our template, and have abandoned kernels stopped if `cull`."""
    searched = [str(DATA_FOLDER), *filter(None, os.environ.get("JUPYTER_PATH", "").split(os.pathsep))]
    os.environ["JUPYTER_PATH"] = os.pathsep.join(dict.fromkeys(searched))
    config.ServerApp.jpserver_extensions = {__name__: True}
    config.VoilaConfiguration.update(
        template="ccs",
        allow_template_override="NO",
        allow_theme_override="NO",
        extension_allowlist=EXTENSIONS,
        page_config_hook=_page_config,
    )
    if cull:
        config.MappingKernelManager.update(cull_idle_timeout=CULL_AFTER_SECONDS, cull_interval=15)
    return config


def _page_config(
    page: dict[str, Any], *, settings: dict[str, Any], notebook_path: str, **_: Any
) -> dict[str, Any]:
    root = Path(settings["contents_manager"].root_dir).resolve()
    notebook = root / notebook_path
    folder = notebook.parent.resolve()
    listed = pages(folder) if folder.is_relative_to(root) else []
    # Without these two, Voila uses its own copy of MathJax, and not one from another host.
    offline = {"fullMathjaxUrl": None, "mathjaxConfig": None}
    return {**page, **offline, "ccs": {"pages": listed, "current": notebook.name, "plotly": PLOTLY_ROUTE}}


def plotly_route(base_url: str) -> tuple[str, type[StaticFileHandler], dict[str, str]]:
    folder, name = PLOTLY_ROUTE.split("/")
    pattern = url_path_join(re.escape(base_url), folder, f"({re.escape(name)})")
    return pattern, StaticFileHandler, {"path": str(plotly_script().parent)}


def _load_jupyter_server_extension(server: Any) -> None:
    server.web_app.add_handlers(".*$", [plotly_route(server.base_url)])
